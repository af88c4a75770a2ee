from .hierarchy import IS_SCORED, survey
from .rules import idle, moves, never, worse


def badness(result):
    return result.values["score"]


def _frequency(result, row):
    return result.values["corrected_frequency"] or result.values["coefficient"]


RULES = survey(worse(), worse()) | {
    "generic_frequency": worse(badness=_frequency),
    "whitening": moves("published", "centred", matters=IS_SCORED),
    "bands.start": moves(matters=never, badness=_frequency),
    "bands.coefficient": worse(badness=_frequency),
    "bands.end_coefficient": worse(badness=_frequency, matters=never),
    "bands.lower_bound": idle("yes"),
}
