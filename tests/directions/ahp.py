from .hierarchy import TREE
from .rules import NAME


def badness(result):
    priorities = result.tables["alternatives"]["priority"]
    return priorities.max() if len(priorities) else result.values["top_weight"]


RULES = TREE | {"alternatives.name": NAME}
