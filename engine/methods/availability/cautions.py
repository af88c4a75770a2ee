"""The notices of a train: how firm its figures are, what is odd about it, and what is taken for granted."""

from collections.abc import Callable, Iterator

from ...maths.flow_line.estimates import TARGET
from ...model.result import Notice
from ...shared.following import history_notices
from ...shared.slips import doubtful_sums, may_be_thousands
from ...text.wording import count, listing, number, percent, quoted, stated_percent
from .calculation import Production
from .changes import changed_train
from .phrases import tonnes_text
from .plant import Plant, Unit

_RISE_THAT_MATTERS = 0.25  # A rate that could raise the loss by this share is a warning.


def notices(production: Production) -> Iterator[Notice]:
    """Slips in the input come first, since a reader may see only the first warning."""
    plant = production.plant
    yield from doubtful_sums(plant.inputs, "options", "cost")
    margin = plant.inputs.case.settings.get("margin")
    if may_be_thousands(margin):
        message = f"The point in the margin {quoted(margin)} is read as a decimal mark. If it marks thousands, drop it."
        yield Notice("warning", "money_doubtful", message)
    yield from _about_units(plant)
    yield from _about_simulation(production)
    yield from _about_sections(plant)
    yield from _about_few_failures(production)
    yield from history_notices(plant.attached, [unit.record for unit in plant.units])
    yield from _about_options(production)
    yield from _about_sources(plant)
    message = (
        "Repair crews are not limited, and units fail whether or not the plant runs. Rates are constant, feed and "
        "sales are not limited, and lost production is not made up."
    )
    yield Notice("info", "assumptions", message)


def _names(plant: Plant, holds: Callable[[Unit], object]) -> str:
    return listing((unit.name for unit in plant.units if holds(unit)), 4)


def _about_sections(plant: Plant) -> Iterator[Notice]:
    names = listing((section["name"] for section in plant.sections if section["capacity"] < 1), 4)
    if names:
        top = plant.train.top_flow
        message = (
            f"{names} cannot reach the nameplate. Even with nothing down the train makes {stated_percent(top)} of it, "
            f"and that alone is {tonnes_text(plant, 1 - top)} of the yearly loss."
        )
        yield Notice("warning", "below_nameplate", message)
    names = listing(map(plant.section_name, plant.train.tanks_that_cannot_refill), 4)
    if names:
        message = (
            f"With no spare capacity before it, the tank after {names} refills only while the line after it is down. "
            "So it is often low when it is needed. If that part can run above the nameplate, enter its capacity."
        )
        yield Notice("warning", "buffer_cannot_refill", message)


def _about_units(plant: Plant) -> Iterator[Notice]:
    names = _names(plant, lambda unit: unit.row.repair_hours > unit.row.mtbf)
    if names:
        message = f"A repair of {names} takes longer than the time between failures. Check that both are in hours."
        yield Notice("warning", "slow_repair", message)
    names = _names(plant, lambda unit: unit.row.spares and not unit.row.standby and unit.row.start_probability < 1)
    if names:
        message = f"The chance to start is not used for {names}, since Standby is not yes. Set it if the spares wait."
        yield Notice("warning", "sparing_unused", message)
    names = _names(plant, lambda unit: unit.row.count > 1 and unit.row.standby and not unit.record["required"])
    if names:
        message = f"Needed is blank for {names}, so all are needed and none stands by. Enter how many must work."
        yield Notice("warning", "sparing_unused", message)
    names = _names(plant, lambda unit: unit.followed and unit.followed.worsens)
    if names:
        message = f"The record behind {names} is worsening, so its mean rate makes the loss too hopeful."
        yield Notice("warning", "trend", message)
    names = _names(plant, lambda unit: unit.followed and unit.followed.wears_out)
    if names:
        message = f"The record behind {names} shows wear-out. Its mean rate is used, so old units will lose more."
        yield Notice("warning", "wear_out", message)


def _about_simulation(production: Production) -> Iterator[Notice]:
    plant, run = production.plant, production.run
    years, (loss, error) = count(run.years, "simulated year"), run.loss
    if run.is_bound:
        message = f"The tanks covered every stop in {years}. So the loss is an upper bound, at about 95% confidence."
        yield Notice("warning", "loss_is_bound", message)
    elif error and error > TARGET * loss:
        reason = "the tanks' levels were still drifting" if run.is_unsettled else "losses this rare need more"
        message = (
            f"The loss has a standard error of {percent(error / loss, 1)}, where {stated_percent(TARGET)} is sought. "
            f"The work reached its limit after {years}, and {reason}."
        )
        yield Notice("warning", "loss_imprecise", message)
    elif error is not None:
        message = f"The loss comes from {years}, with a standard error of {tonnes_text(plant, error)} a year."
        if production.bad_year_error:
            message += f" That of the bad year is {tonnes_text(plant, production.bad_year_error)}."
        yield Notice("info", "simulated", message)
    if production.bad_year is None:
        yield Notice("info", "no_bad_year", "The units fail too often to simulate enough years to tell a bad one.")


def _about_few_failures(production: Production) -> Iterator[Notice]:
    """The weightiest rate has its figures, and the others that matter are named."""
    if not production.rate_ranges:
        return
    plant, (units, least, most) = production.plant, production.rate_ranges[0]
    ends = tonnes_text(plant, least), tonnes_text(plant, most)
    effect = f"could put the loss anywhere from {ends[0]} to {ends[1]} a year (90% credible)"
    message = (
        f"The rate of {listing((unit.name for unit in units), 3)} rests on {_evidence(units[0].failures or 0)}. "
        f"That alone {'hardly moves the loss' if ends[0] == ends[1] else effect}."
    )
    weighty = [each for each in production.rate_ranges if each.most > (1 + _RISE_THAT_MATTERS) * production.loss]
    others = listing((unit.name for each in weighty[1:] for unit in each.units), 4)
    if others:
        message += f" The same doubt about {others} could also raise it by a quarter or more."
    yield Notice("warning" if weighty else "info", "few_failures", message)


def _evidence(failures: float) -> str:
    """A rate that came from a prior can be worth a fraction of a failure."""
    if not failures:
        return "a record with no failure"
    return f"evidence worth {number(failures)} failures" if failures % 1 else count(int(failures), "failure")


def _about_options(production: Production) -> Iterator[Notice]:
    plant, useful = production.plant, [trial.option for trial in production.options if trial.is_useful]
    if len(production.best_buys) > 1:
        names = listing((quoted(trial.option.name) for trial in production.best_buys), 4)
        yield Notice("info", "close_call", f"{names} are about equally good buys.")
    unpriced = [quoted(option.name) for option in useful if option.cost is None]
    if 0 < len(unpriced) < len(useful):
        message = f"With no cost given, {listing(unpriced, 4)} could not be considered for the best buy."
        yield Notice("warning", "cost_missing", message)
    trains = plant.train, *(changed_train(plant.train, option.changes) for option in useful)
    ideal = {row.name for train in trains for row in train.rows if row.spares and not row.common_cause}
    names = _names(plant, lambda unit: unit.name in ideal)
    if names:
        message = f"No common cause is given for {names}, which flatters spares that share a supply or a design."
        yield Notice("info", "ideal_spares", message)


def _about_sources(plant: Plant) -> Iterator[Notice]:
    for history in plant.attached.results:
        following = [unit for unit in plant.units if unit.record["case"] == history]
        typed = listing((unit.name for unit in following if unit.record["repair_hours"]), 4)
        message = f"The rates and repair times of {listing(unit.name for unit in following)} follow {quoted(history)}"
        yield Notice("info", "source", message + (f", but the repair time of {typed} is as typed." if typed else "."))
