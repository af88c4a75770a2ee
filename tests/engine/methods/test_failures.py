import datetime
import math
import random
import re
from collections import Counter
from itertools import pairwise

import pytest
from scipy import stats

from engine import evaluate, load_case
from engine.methods.failures.kinds import with_kind
from engine.methods.failures.sending import group_record

from ...cases import case, codes, column, refusal, rows

FLEET, NIST = load_case("pump-fleet"), load_case("nist-twenty-units")
DAYS = 1000


def day(number):
    return str(datetime.date(2020, 1, 1) + datetime.timedelta(number))


def log(*events, tags="AB", **settings):
    """Each event is a tag, a day, and perhaps a kind and a downtime."""
    orders = rows("tag date kind down_hours", *((tag, day(at), *rest) for tag, at, *rest in events))
    assets = [{"tag": tag} for tag in tags]
    return case("failures", {"start": day(0), "end": day(DAYS), **settings}, events=orders, assets=assets)


def evenly(tag, failures):
    return [(tag, round((at + 0.5) * DAYS / failures)) for at in range(failures)]


def lives(*hours, **costs):
    groups = [{"name": "All", **costs}]
    return case("failures", lives=[{"hours": each, "failed": "yes"} for each in hours], groups=groups)


def warnings(result):
    return {notice.code for notice in result.warnings}


def test_nist_s_twenty_units():
    group = evaluate(NIST).tables["groups"].iloc[0]
    assert (group["shape"], group["scale"]) == pytest.approx((1.7208, 606.5), rel=1e-4)
    assert (group["failures"], group["hours"]) == (10, 7771)
    bounds = 2 * 7771 / stats.chi2.ppf(0.95, 22), 2 * 7771 / stats.chi2.ppf(0.05, 20)
    assert (group["mtbf_lower"], group["mtbf_upper"]) == pytest.approx(bounds)


def walked(events, installed, removed, running, merge_days):
    """One tag, day by day and hour by hour: its failures, its hours, and its lives with their ages at entry."""
    first, last = max(installed, 0), min(removed, DAYS)
    stops, latest, previous = [], None, -math.inf
    for at in range(first, last + 1):
        for kind, down in sorted((kind, down) for when, kind, down in events if when == at and kind != "ignore"):
            if kind == "failure" and at - previous <= merge_days:
                latest.update(down=max(latest["down"], down), merges_until=at + merge_days)
            else:
                stops.append({"day": at, "failed": kind == "failure", "down": down, "merges_until": at + merge_days})
                latest = stops[-1] if kind == "failure" else latest
            previous = at if kind == "failure" else previous
    outages = [(at, down) for at, kind, down in events if installed <= at < first and kind != "ignore"]
    outages += [(stop["day"], stop["down"]) for stop in stops]
    hours_down = {24 * at + hour for at, down in outages for hour in range(down)}

    def run(start, end):
        return running * sum(hour not in hours_down for hour in range(24 * start, 24 * end))

    marks = [{"day": installed, "failed": False}] * (installed >= 0) + stops + [{"day": last, "failed": False}]
    spans, merges_until = [], first
    for start, end in pairwise(marks):
        merges_until = start["merges_until"] if start["failed"] else merges_until
        spans.append((run(start["day"], end["day"]), end["failed"], run(start["day"], min(merges_until, end["day"]))))
    return [stop for stop in stops if stop["failed"]], run(first, last), spans


@pytest.mark.parametrize("seed", range(8))
def test_a_random_log_agrees_with_a_walk_through_its_days(seed):
    draw, kinds = random.Random(seed), ["failure", "failure", "replacement", "ignore"]
    service = {tag: (draw.randint(-200, 200), draw.randint(800, 1200), draw.choice([1, 0.4])) for tag in "ABCD"}
    events = [
        (draw.choice("ABC"), 5 * draw.randint(-9, 209), draw.choice(kinds), draw.randint(0, 400)) for _ in range(150)
    ]
    assets = rows("tag installed removed running", *((tag, day(a), day(b), c) for tag, (a, b, c) in service.items()))
    result = evaluate(log(*events, merge_days=seed).with_table("assets", assets))
    tags, found = result.tables["assets"].set_index("tag"), result.tables["lives"]
    lateness = variance = 0
    for tag, (installed, removed, running) in service.items():
        own_events = [rest for name, *rest in events if name == tag]
        failures, hours, spans = walked(own_events, installed, removed, running, seed)
        days = [failure["day"] for failure in failures]
        if failures:
            assert tags["mttr"][tag] == pytest.approx(sum(failure["down"] for failure in failures) / len(failures))
        assert (tags["failures"][tag], tags["hours"][tag]) == (len(days), pytest.approx(hours))
        own = found[found["tag"] == tag]
        assert own["hours"].tolist() == pytest.approx([hours for hours, _, _ in spans])
        assert (own["failed"] == "yes").tolist() == [failed for _, failed, _ in spans]
        assert own[["entry", "hours"]].min(axis=1).tolist() == pytest.approx([entry for _, _, entry in spans])
        first, last = max(installed, 0), min(removed, DAYS)
        lateness += sum(at - (first + last) / 2 for at in days)
        variance += len(days) * (last - first) ** 2 / 12
    assert result.tables["groups"]["laplace"][0] == pytest.approx(lateness / math.sqrt(variance))
    counts = column(result, "row_counts", "rows", "use")
    assert sum(counts.values()) == len(events)
    assert Counter(counts) == Counter(result.tables["events"]["use"])
    assert counts["Counted as a failure"] == result.values["failures"]


@pytest.mark.parametrize(
    ("events", "by_failure", "planned"),
    [
        ([("A", 5, "failure", 240), ("A", 7, "failure", 96)], 240, 0),
        ([("A", 5, "failure", 72), ("A", 7, "failure", 96)], 144, 0),
        ([("A", 5, "replacement", 240), ("A", 7, "failure", 96)], 96, 144),
        ([("A", DAYS - 2, "failure", 600)], 48, 0),
        ([("A", -2, "failure", 60), ("A", -1, "ignore", 900), ("A", DAYS + 1, "failure", 9)], 12, 0),
    ],
)
def test_an_hour_down_counts_once_and_only_within_the_log(events, by_failure, planned):
    tag = evaluate(log(*events, tags="A")).tables["assets"].iloc[0]
    assert (tag["down_hours"], tag["planned_hours"]) == (by_failure, planned)
    assert tag["hours"] == 24_000 - by_failure - planned
    assert tag["availability"] == pytest.approx(1 - (by_failure + planned) / 24_000)


def test_the_mean_time_to_repair_is_of_the_failures_that_give_a_downtime():
    events = [("A", 5, "failure", 10), ("A", 5, "failure", 4), ("A", 999, "failure", 50), ("A", 60, "failure")]
    events += [("B", 70, "failure", 0), ("B", 90, "replacement", 200), ("C", 80, "failure")]
    result = evaluate(log(*events, tags="ABC"))
    assert column(result, "assets", "mttr", "tag") == pytest.approx({"A": 30, "B": 0, "C": math.nan}, nan_ok=True)
    assert (result.tables["groups"]["mttr"][0], result.values["mttr"]) == (20, 20)
    assert evaluate(NIST).values["mttr"] is None


def test_with_no_list_of_assets_a_tag_with_only_ignored_orders_adds_no_hours():
    result = evaluate(log(("A", 100), ("B", 200, "replacement"), ("Canteen", 300, "ignore"), tags=""))
    assert (result.values["mtbf"], set(result.tables["assets"]["tag"])) == (48_000, {"A", "B"})
    nothing = evaluate(log(("Canteen", 300, "ignore"), tags=""), what_if=True)
    assert "no running hours" in nothing.verdict
    assert "assets_missing" in warnings(nothing)


def steady_log(seed, mean_days, merge_days):
    """Ten tags that fail as a Poisson process, with costs that would make any wear-out pay."""
    draw, tags = random.Random(seed), "ABCDEFGHIJ"
    events = [(draw.choice(tags), draw.randrange(DAYS)) for _ in range(10 * DAYS // mean_days)]
    costs = [{"name": "All", "planned_cost": 1, "failure_cost": 30}]
    return log(*events, tags=tags, merge_days=merge_days).with_table("groups", costs)


@pytest.mark.parametrize(("mean_days", "merge_days"), [(40, 7), (25, 30), (15, 0)])
def test_neither_merging_nor_whole_days_make_a_constant_rate_wear_out(mean_days, merge_days):
    results = [evaluate(steady_log(seed, mean_days, merge_days)) for seed in range(20)]
    claims = ["wear_out" in codes(result) for result in results]
    assert sum(claims) <= 3  # more has a chance of under 2%, at 5% for each
    assert claims == [any("saves" in notice.message for notice in result.notices) for result in results]
    shapes = [result.tables["groups"]["shape"][0] for result in results]
    assert sum(shapes) / len(shapes) == pytest.approx(1, abs=0.12)


@pytest.mark.parametrize(("down_hours", "merge_days"), [(30, 0), (100, 3), (48, 0)])
def test_nor_does_downtime_that_is_counted_from_a_whole_day(down_hours, merge_days):
    def stops(draw, tag):
        time = 0
        while (time := time + down_hours / 24 + draw.expovariate(1 / 6)) < DAYS:
            yield tag, int(time), "failure", down_hours

    draw = random.Random(1)
    logs = (log(*stops(draw, "A"), *stops(draw, "B"), merge_days=merge_days) for _ in range(12))
    assert sum("wear_out" in codes(evaluate(each)) for each in logs) <= 2  # more has a chance of 2%


def test_a_suspension_within_the_merging_time_is_no_life_of_0_hours():
    assert "zero_lives" not in codes(evaluate(log(("A", 500), ("A", 998), merge_days=7)))


def test_bounds_above_1_on_five_failures_are_not_yet_wear_out():
    result = evaluate(lives(40, 70, 100, 140, 200, planned_cost=1, failure_cost=9))
    assert result.tables["groups"]["shape_lower"][0] > 1
    assert "5 failures cannot rule out chance" in result.verdict
    assert {"age_unproven", "replacement_unproven"} <= set(codes(result))
    assert not re.search("wear|saves", " ".join([result.verdict, *(notice.message for notice in result.notices)]))
    assert "wears_out" not in group_record(result.detail, "Seals", "All").cells


@pytest.mark.parametrize("hours", [(2, 5, 11, 30, 70, 160, 420), (2500, 2600, 2700, 2800, 2900, 2950, 2990)])
def test_a_b10_life_beyond_every_life_is_a_warning_and_no_headline(hours):
    history = lives(*hours)
    survivors = {"hours": 3000, "failed": "no", "count": 1800}
    result = evaluate(history.with_table("lives", [*history.rows("lives"), survivors]))
    assert result.tables["groups"]["b10"][0] > 3000
    assert warnings(result) == {"b10_beyond_lives"}
    assert [each.value for each in result.headlines if each.label == "B10 life"] == [None]
    assert "one in ten fails by" not in result.verdict


def test_with_no_failure_there_is_only_a_lower_bound():
    result = evaluate(log())
    assert (result.values["mtbf"], result.values["mtbf_upper"], result.values["worst_tag"]) == (None, None, None)
    assert result.values["mtbf_lower"] == pytest.approx(48_000 / -math.log(0.05))
    assert "at least 16,000 hours, with 95% confidence" in result.verdict


@pytest.mark.parametrize(
    ("history", "words"),
    [
        (log(("A", 9, "failure", 30), ("A", 600)), "A failed most, with 2 failures and 30 hours down; that is too few"),
        (log(("A", 9), ("B", 600, "failure", 1)), "B had 1 failure and one hour down, and 1 other tag failed as often"),
        (log(*evenly("A", 12), *evenly("B", 9)), "chance alone could explain"),
        (log(*evenly("A", 19), *evenly("B", 1)), "A is the worst tag, with 19 failures and no recorded downtime"),
        (log(*evenly("A", 9), *evenly("B", 6)).with_cells("assets", 2, {"running": 0.01}), "it is B that stands out"),
        (log(*evenly("A", 9)).with_cells("assets", 2, {"group": "Fans"}), "no running hours of like tags"),
        (log(("A", 500), tags="A"), "too few to say"),
        (log(("A", 0, "failure", 1e6), tags="A"), "no running hours"),
        (lives(100, 101, 102, 103), "too few to say whether age matters"),
        (lives(100, 101, 102, 103, 104), "shows wear-out"),
        (lives(20, 90, 100, 250, 400), "no clear effect of age"),
        (lives(0.1, 2, 30, 900, 40_000), "fails most when new"),
        (lives(*[100] * 5), "No Weibull fits"),
    ],
)
def test_the_verdict_claims_no_more_than_the_record_shows(history, words):
    assert words in evaluate(history).verdict


def test_few_failures_give_neither_wear_out_nor_advice():
    result = evaluate(lives(100, 101, 102, 103, planned_cost=1, failure_cost=9))
    assert warnings(result) == {"replacement_unproven"}
    assert not [
        each for each in (result.verdict, *(n.message for n in result.notices)) if "wear" in each or "saves" in each
    ]


def test_a_worsening_group_is_a_warning_and_puts_its_weibull_in_doubt():
    result = evaluate(log(*(("A", at) for at in range(700, 1000, 30))))
    assert "trend" in warnings(result)
    assert "wear_out" not in codes(result)


def test_steady_tags_raise_no_alarm():
    draw, tags = random.Random(2), [f"P{at}" for at in range(200)]
    result = evaluate(log(*((draw.choice(tags), draw.randrange(DAYS)) for _ in range(1200)), tags=tags))
    assert (result.tables["assets"]["laplace"] > 1.96).any()
    assert not result.warnings
    assert "worst" not in result.verdict


@pytest.mark.parametrize(
    ("history", "code"),
    [
        (log(("A", 500), tags=""), "assets_missing"),
        (log(("A", 500), ("A", 1001)), "outside_window"),
        (log(*evenly("A", 30), start=day(-2000)), "log_shorter"),
        (log(("A", 400, "failure"), ("A", 600)), "kind_blank"),
        (log(("A", 500), ("A", 502), ("A", 504), merge_days=3), "merged_events"),
        (log(("A", 500, "failure", 100), ("A", 502, "failure")), "long_downtime"),
        (lives(0, 10, 20), "zero_lives"),
    ],
)
def test_what_would_mislead_is_a_warning(history, code):
    assert code in warnings(evaluate(history))


def test_classing_an_order_type_takes_any_case_and_comes_before_the_plain_words():
    history = log(("A", 100, "pm01"), ("A", 300, "PM01 "), ("A", 500, "Replacement"))
    assert "“pm01”, in 2 rows, is not classed" in refusal(history)
    history = with_kind(history, "PM01", "failure")
    assert evaluate(history).values["failures"] == 2
    assert evaluate(with_kind(history, "replacement", "failure")).values["failures"] == 3


def test_an_ignored_work_order_needs_no_listed_tag():
    assert evaluate(log(("Fence", 100, "ignore"))).values["hours"] == 48_000


@pytest.mark.parametrize(
    ("history", "words"),
    [
        (log(("A", 5), end=None), "setting end: This is blank"),
        (log(end=day(0)), "after the start"),
        (log(("C", 5)), "“C” is not among the assets"),
        (log().with_cells("assets", 1, {"installed": day(9), "removed": day(5)}), "after it was installed"),
        (log().with_table("lives", NIST.rows("lives")), "either the log or the lives"),
        (NIST.with_cells("lives", 1, {"entry": 60}), "at most its age"),
        (FLEET.with_cells("groups", 1, {"name": "Slury pumps"}), "Did you mean “Slurry pumps”?"),
        (case("failures"), "It is empty"),
    ],
)
def test_refusals(history, words):
    assert words in refusal(history)


def test_the_suggestions_do_what_they_say():
    result = evaluate(log(*evenly("A", 6), ("A", 85), ("B", 700)), what_if=True)
    assert [evaluate(each.apply()).values["failures"] for each in result.suggestions] == [4, 7]
    assert ["leaves 4 of" in result.suggestions[0].text, "leaves 7 of" in result.suggestions[1].text] == [True, True]
