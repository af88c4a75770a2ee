"""A plan in words: the verdict, the headline figures and the notices."""

from collections.abc import Iterator

import pandas as pd

from ...model.result import Headline, Notice
from ...shared.days import to_date
from ...shared.slips import similar_names
from ...text.wording import apart, count, listing, number, quoted, shorten
from .calculation import InspectionPlan, names
from .declarations import CAP_WITHOUT_CLASS, STRENGTHS
from .flags import FLAGS, IN_DOUBT

_NAMED = 6  # the most locations that one notice names
_USUAL_WALLS_MM = 1, 100  # a plant's median wall lies between these


def verdict(plan: InspectionPlan) -> str:
    doubt = "; but check the unit first" if _unit_doubt(plan) else ""
    faster = f", with corrosion {plan.assumed.rate_factor:g} times as fast" if plan.assumed.rate_factor != 1 else ""
    return f"As of {to_date(plan.assumed.as_of)}{faster}, {_news(plan)}{doubt}."


def _news(plan: InspectionPlan) -> str:
    """The body of the verdict. It leads with the worst: walls that are too thin, then overdue, then due next."""
    late = plan.overdue[~plan.overdue["is_thin"]]
    if len(plan.thin) and len(late):
        others = f"{_are(len(late), 'other')} overdue{_by_model(plan, late)}"
        return f"{_too_thin(plan)}, and {others}: {listing(map(shorten, names(late)), 3)}{_worn_out(late)}"
    if len(plan.thin):
        return _too_thin(plan)
    news, conjunction = (_overdue(plan, late), "and") if len(late) else (_due_next(plan), "but")
    left_out = _thin_but_left_out(plan)
    return f"{news}; {conjunction} {left_out}" if left_out else news


def _overdue(plan: InspectionPlan, late: pd.DataFrame) -> str:
    since = f"since {to_date(late['due'].iloc[0])}"
    if late["is_wild"].iloc[0]:
        since += " (by a doubtful reading)"
    if len(late) == 1:
        return f"{_first(late)} has been overdue for inspection {since}{_by_model(plan, late)}{_worn_out(late)}"
    news = f"{_are(len(late))} overdue for inspection{_by_model(plan, late)}"
    return f"{news}, longest {_first(late)} {since}{_worn_out(late)}"


def _due_next(plan: InspectionPlan) -> str:
    unknown = plan.flagged("no_reading", "no_rate")
    if len(unknown):
        subject = f"{_first(unknown)} is" if len(unknown) == 1 else _are(len(unknown))
        return f"{subject} due now, with too few readings to tell how long the wall will last"
    due = plan.coming["due"].iloc[0]
    together = plan.coming[plan.coming["due"] == due]
    others = f" and {len(together) - 1:,} more are" if len(together) > 1 else " is"
    news = f"no location is too thin or overdue, and {_first(together)}{others} due next, on {to_date(due)}"
    doubtful = plan.flagged(*IN_DOUBT)
    if len(doubtful) and not _thin_but_left_out(plan):
        return f"{news}; but the readings at {_place(doubtful)} are in doubt"
    return news


def _by_model(plan: InspectionPlan, late: pd.DataFrame) -> str:
    """Says how many are overdue by the model alone, since an inspector takes “overdue” to mean by the code rule."""
    amount = int((late["code_due"] >= plan.assumed.as_of).sum())
    if not amount:
        return ""
    return " (by the model alone)" if amount == len(late) else f" ({amount:,} by the model alone)"


def _thin_but_left_out(plan: InspectionPlan) -> str:
    later = _locations_of(plan, plan.thin_among(plan.readings[plan.readings["is_late"]]))
    kinds = {"a later": later, "an ignored": plan.flagged("ignored_thin")}
    clauses = [f"{kind} reading at {_place(thin)} is too thin" for kind, thin in kinds.items() if len(thin)]
    return ", and ".join(clauses)


def _locations_of(plan: InspectionPlan, readings: pd.DataFrame) -> pd.DataFrame:
    return plan.locations[plan.locations.index.isin(readings["at"])]


def _place(locations: pd.DataFrame) -> str:
    return _first(locations) if len(locations) == 1 else count(len(locations), "location")


def _too_thin(plan: InspectionPlan) -> str:
    thin = plan.thin
    worst = thin.iloc[0]
    wall, required = apart(worst["thickness"], worst["required"], number, 4)
    doubt = ", a doubtful reading" if worst["is_wild"] else ""
    figures = f"({wall} against {required} {plan.assumed.unit}{doubt})"
    if len(thin) == 1:
        return f"{_first(thin)} is {'below' if worst['thinness'] < 1 else 'at'} its required wall {figures}"
    where = "below" if (thin["thinness"] < 1).all() else "at or below"
    return f"{_are(len(thin))} {where} the required wall, worst {_first(thin)} {figures}"


def _worn_out(late: pd.DataFrame) -> str:
    """Says how many of these walls, though sound when last read, have reached the required wall since."""
    worn = late[late["life_left"] <= 0]
    if worn.empty:
        return ""
    reached = "reached the required wall by now"
    if len(late) == 1:
        return f"; at the present rate it has {reached}"
    doubtful = int(worn["is_wild"].sum())
    how_many = "" if len(worn) == 1 else f"{doubtful:,} "
    doubt = f" ({how_many}by a doubtful reading)" if doubtful else ""
    return f"; at the present rate {len(worn):,} of them {'has' if len(worn) == 1 else 'have'} {reached}{doubt}"


def _are(amount: int, noun: str = "location") -> str:
    return f"{count(amount, noun)} {'is' if amount == 1 else 'are'}"


def _first(locations: pd.DataFrame) -> str:
    return shorten(names(locations.head(1))[0])


def headlines(plan: InspectionPlan) -> Iterator[Headline]:
    def counted(label: str, amount: int, note: str, meaning: str) -> Headline:
        return Headline(label, amount, f"{amount:,}", note, meaning, "lower", lambda change: f"{change:,.0f}")

    whole = count(len(plan.locations), "location")
    thin_too = int(plan.overdue["is_thin"].sum())
    yield counted("Too thin", len(plan.thin), f"of {whole}", "The last reading is at or below the required wall.")
    note = f"including {thin_too:,} too thin" if thin_too else f"on {to_date(plan.assumed.as_of)}"
    yield counted("Overdue", len(plan.overdue), note, "Due before the date of the plan.")
    meaning = "The first date that has not passed: the earlier of the code rule's and the model's."
    if len(plan.coming):
        date = to_date(plan.coming["due"].min())
        yield Headline("Due next", date, date, _first(plan.coming), meaning)
    else:
        yield Headline("Due next", None, "Now", "every location is overdue", meaning)
    flagged = int(plan.flags.any(axis=1).sum())
    yield counted("To look into", flagged, "flagged locations", "Findings lists them, each with its reason.")


def compared_figures(plan: InspectionPlan) -> Iterator[Headline]:
    """Two scenarios may differ only in the date that the walls must last until."""
    until, short_lived = to_date(plan.assumed.last_until), len(plan.short_lived)
    yield Headline("Must last until", until, until)
    yield Headline("Will not last", short_lived, f"{short_lived:,}")


def notices(plan: InspectionPlan) -> Iterator[Notice]:
    if doubt := _unit_doubt(plan):
        yield Notice("warning", "unit_doubtful", doubt)
    for code, flag in FLAGS.items():
        if plan.flags[code].any():
            yield Notice(flag.level, code, f"{flag.summary.format(named(plan.flagged(code)))} {flag.remedy}")
    factor = plan.assumed.rate_factor
    if factor != 1:
        message = f"Every rate is multiplied by {factor:g}. Clear the corrosion rate factor for the plan as measured."
        yield Notice("warning", "rate_factor", message)
    yield from similar_names(zip(plan.locations["tag"].tolist(), plan.locations["cml"].tolist(), strict=True))
    yield from _left_out(plan)
    yield from _equipment_notices(plan)


def named(locations: pd.DataFrame) -> str:
    return listing(names(locations), _NAMED)


def _unit_doubt(plan: InspectionPlan) -> str:
    assumed, wall = plan.assumed, plan.locations["thickness"].dropna()
    if wall.empty:
        return ""
    usual = wall.median()
    least, most = _USUAL_WALLS_MM
    if not least <= usual * assumed.millimetres <= most:
        return (
            f"The median wall is {assumed.wall(usual, 3)}. If the readings are in another unit, set it under Settings."
        )
    if assumed.reading_error > usual / 4:
        error = assumed.wall(assumed.reading_error)
        return f"The reading error of {error} is over a quarter of the median wall. Enter it in the case's unit."
    return ""


def _left_out(plan: InspectionPlan) -> Iterator[Notice]:
    locations, readings, as_of = plan.locations, plan.readings, to_date(plan.assumed.as_of)

    def described(chosen: pd.DataFrame) -> str:
        thin = len(plan.thin_among(chosen))
        places = named(_locations_of(plan, chosen))
        too_thin = f" ({thin:,} at or below the required wall)" if thin else ""
        return f"{count(len(chosen), 'reading')}, at {places}{too_thin}"

    late = readings[readings["is_late"]]
    if len(late):
        message = f"Left out as later than {as_of}: {described(late)}. Correct the dates, or move the date of the plan."
        yield Notice("warning", "after_as_of", message)
    ahead = locations[locations["restart"] > plan.assumed.as_of]
    if len(ahead):
        yield Notice(
            "info", "restart_ahead", f"The restart of {named(ahead)} is after {as_of}, and does not apply yet."
        )
    ignored = readings[readings["is_ignored"]]
    if len(ignored):
        # No list of fillers is complete, so the reader must see which texts were taken as reasons.
        reasons = listing(map(quoted, plan.reasons), 4, "or")
        yield Notice("info", "ignored_readings", f"Ignored with the reason {reasons}: {described(ignored)}.")
    unclear = readings[readings["has_unclear_reason"] & readings["counts"]]
    if len(unclear):
        # A thick reading that was meant to be left out can hide a thin wall, or put off an inspection.
        message = (
            f"Counted, since a word such as “approved” or “verified” under Ignore is no reason: {described(unclear)}. "
            "Clear the word, or write why the reading is to be left out."
        )
        yield Notice("warning", "unclear_reason", message)


def _equipment_notices(plan: InspectionPlan) -> Iterator[Notice]:
    equipment = plan.locations.drop_duplicates("tag").set_index("tag").sort_index()
    tags = equipment.index[equipment["class"].isna()]
    if len(tags):
        message = f"No class is given for {listing(tags)}, so inspections are at most {CAP_WITHOUT_CLASS} years apart."
        yield Notice("info", "no_class", message)
    if plan.unused_tags:
        message = f"Listed under Equipment, but with no reading and so in no plan: {listing(plan.unused_tags)}."
        yield Notice("warning", "unused_equipment", message)
    given = equipment[list(STRENGTHS)].notna()
    tags = equipment.index[given.any(axis=1) & ~given.all(axis=1)]
    if len(tags):
        message = f"There is no damage factor for {listing(tags)}. It needs all three strengths."
        yield Notice("warning", "strengths_missing", message)
    rated = plan.locations[plan.locations["damage_factor"].notna()]
    unrated = plan.locations[plan.locations["rate"].isna() & plan.locations["tag"].isin(rated["tag"])]
    if len(unrated):
        message = (
            f"The damage factor of {listing(sorted(set(unrated['tag'])))} is only a lower bound, since there is no "
            f"corrosion rate for {named(unrated)}."
        )
        yield Notice("warning", "damage_factor_is_lower_bound", message)
    if given.all(axis=1).any():
        message = (
            "The damage factor follows secondary sources on API RP 581 (2016), and was not checked against the "
            "standard. Its factors for dead legs, injection points and monitoring are not applied."
        )
        yield Notice("info", "damage_factor_basis", message)
