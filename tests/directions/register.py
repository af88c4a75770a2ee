from dataclasses import replace

from engine.evaluation import preview
from engine.methods.register.declarations import SCOPES, SLOTS
from engine.model.attachments import attach

from ..engine.methods.walls import STEEL, day, line
from .rules import NAME, REFERENCE, better, idle, moves, worse


def prepare(case):
    return preview(case) or case


def badness(result):
    return result.values["total_risk"]


def _planned(result, row):
    return result.values["planned_risk"]


def _unlimited(case):
    """With limits, more money or a cheaper action may rightly leave more risk in all."""
    return case.with_table("limits", []).with_settings(tolerable_risk=None)


def _ample(case):
    """Every item then takes its strongest action."""
    return _unlimited(case).with_settings(budget=1e9)


def _categories(column):
    return lambda result, row: result.tables["equipment"][column].map(lambda each: ord(str(each))).sum()


def _planless(case):
    """Choosing the plan takes a third of the time, and only the rules for actions and the budget look at it."""
    return case.with_table("actions", [])


def _scored(case):
    rows = ({**row, "management_factor": None, "management_score": 400} for row in case.rows("equipment"))
    return _planless(case).with_table("equipment", rows)


def _unscored(case):
    rows = ({**row, "management_score": None} for row in case.rows("equipment"))
    return _planless(case).with_table("equipment", rows)


def _with(settings=None, cells=None, **tables):
    """Gives a sample what a rule needs, whatever it holds already."""

    def prepare(case):
        case = _planless(case).with_settings(**settings or {})
        case = case.with_table("equipment", ({**row, **(cells or {})} for row in case.rows("equipment")))
        for name, rows in tables.items():
            case = case.with_table(name, rows)
        return case

    return prepare


def _by_fluid(*rules):
    return _with(cells={"consequence": None, "consequence_category": None, "fluid": "X", "inventory": 9}, fluids=rules)


_COSTED = _with(cells={"consequence": 1e6})
_LETTERED = _with(cells={"consequence": None, "consequence_category": "B"})
_TWO_RULES = _by_fluid({"fluid": "X", "consequence": 1e4}, {"fluid": "X", "inventory_from": 10, "consequence": 1e6})
_ONE_LETTER = _by_fluid({"fluid": "X", "consequence_category": "B"})
_LIMITED = _with(
    {"tolerable_risk": 1e9}, {"consequence": 1e6}, limits=[{"consequence_category": "C", "frequency": 1e-4}]
)
_INSPECTED = _with(
    {"as_of": day(14), "turnaround": day(17), "following_turnaround": day(21)},
    {"last_inspected": day(12), "interval_years": 6},
)
_SPLIT = _with(cells={"type": "Vessel"}, holes=[{"type": "Vessel", "small": 3, "rupture": 1}])


def _thinning(case):
    """Its first item gets a wall that thins, and every other date is set aside."""
    tag = case.rows("equipment")[0]["tag"]
    walls = line({"a": [10, 9]}, 14, STEEL)
    walls = replace(walls, tables={name: [{**row, "tag": tag} for row in rows] for name, rows in walls.tables.items()})
    dates = {"as_of": day(16), "turnaround": day(24), "following_turnaround": None}
    return attach(SLOTS, _with(dates, {"consequence": 1e6})(case), "Thinning wall", walls, [tag])


def _strictness(result, row):
    return -result.tables["equipment"]["limit"].sum()


def _urgency(result, row):
    return -result.tables["equipment"]["scope"].map(list(SCOPES).index).sum()


def _earliness(result, row):
    return -result.detail.items["due"].sum()


def _share_of_its_size(result, row):
    return result.tables["sections"][row["column"]].sum()


RULES = {
    "as_of": worse(values=(day(20),), prepare=_thinning),
    "turnaround": worse(
        values=(day(25),), prepare=_thinning, badness=lambda result, row: result.values["risk_at_turnaround"]
    ),
    "following_turnaround": better(values=(day(17.5),), prepare=_INSPECTED, badness=_urgency),
    "tolerable_risk": better(prepare=_with({"tolerable_risk": 1}, {"consequence": 1e6}), badness=_strictness),
    "equipment.fluid": better(values=("Unknown",), prepare=_TWO_RULES),
    "equipment.inventory": worse(prepare=_TWO_RULES),
    "equipment.consequence_category": worse(values=("D",), prepare=_LETTERED),
    "equipment.quantity": worse(blank=1, prepare=_COSTED),
    "equipment.section": idle("Another section", prepare=_planless),
    "equipment.last_inspected": worse(values=(day(0),), prepare=_INSPECTED, badness=_earliness),
    "equipment.interval_years": worse(values=(0.1,), prepare=_INSPECTED, badness=_earliness),
    "fluids.fluid": REFERENCE,
    "fluids.inventory_from": worse(values=(lambda start: start and start / 2,), prepare=_TWO_RULES),
    "fluids.consequence_category": worse(values=("D",), prepare=_ONE_LETTER),
    "fluids.consequence": worse(prepare=_TWO_RULES),
    "limits.consequence_category": REFERENCE,
    "limits.frequency": better(prepare=_LIMITED, badness=_strictness),
    "holes.type": REFERENCE,
    "holes.*": worse(prepare=_SPLIT, badness=_share_of_its_size),
    "currency": idle("USD"),
    "budget": better(badness=_planned, prepare=_unlimited),
    "management_offset": worse(blank=1, prepare=_scored),
    "management_slope": better(blank=0.002, prepare=_scored),
    "equipment.tag": NAME,
    "equipment.name": idle("Another name", prepare=_planless),
    "equipment.area": idle("Another area", prepare=_planless),
    "equipment.consequence": worse(),
    "equipment.type": moves("Tank bottom", prepare=_planless),
    "equipment.generic_frequency": worse(blank=1e-4, prepare=_planless),
    "equipment.equipment_factor": worse(blank=1, prepare=_planless),
    "equipment.management_factor": worse(blank=1, prepare=_unscored),
    "equipment.management_score": better(prepare=_scored),
    "equipment.grey_score": worse(blank=2.9, prepare=_planless),
    "equipment.grey_case": REFERENCE,
    "mechanisms.tag": REFERENCE,
    "mechanisms.name": idle("Another name"),
    "mechanisms.probability": worse(),
    "mechanisms.years": better(),
    "mechanisms.case": REFERENCE,
    "actions.tag": REFERENCE,
    "actions.name": idle("Another name", badness=_planned),
    "actions.cost": worse(values=(1e12,), badness=_planned, prepare=_ample),
    "actions.frequency_factor": worse(badness=_planned, prepare=_ample),
    "actions.consequence_factor": worse(badness=_planned, prepare=_ample),
    "type_names.name": REFERENCE,
    "type_names.type": REFERENCE,
    "types.name": REFERENCE,
    "types.generic_frequency": worse(prepare=_planless),
    "categories.category": REFERENCE,
    "categories.frequency": better(values=(lambda limit: 9 * limit,), badness=_categories("probability_category")),
    "categories.consequence": better(
        badness=_categories("consequence_category"), prepare=_with(cells={"consequence": 1.1e5})
    ),
}
