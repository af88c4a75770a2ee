from .hierarchy import IS_SCORED, survey
from .rules import NAME, better, idle, moves, never, worse


def badness(result):
    return -result.values["score"]


def _level(result, row):
    return ["I", "II", "III", "IV"].index(result.values["level"])


RULES = survey(better(), better()) | {
    "membership": moves("published", "worked_example", matters=IS_SCORED),
    "operator": moves("max_min", "max_product", "bounded_sum"),
    "bands.level": NAME,
    "bands.above": worse(badness=_level, matters=never),
    "bands.meaning": idle("Other words"),
}
