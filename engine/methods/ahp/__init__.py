"""Weights of criteria, and priorities of alternatives, by the analytic hierarchy process."""

from ...method import Method
from ..hierarchy import declarations as tree
from ..hierarchy.weights import hierarchy_problems, hierarchy_work
from . import ranking, what_if

METHOD = Method(
    name="ahp",
    title="AHP weights",
    question="Which factors matter most, and which option should we choose?",
    source="Saaty 1980",
    settings=tree.SETTINGS,
    tables=(tree.INDICATORS, tree.COMPARISONS, tree.EXPERTS, tree.ALTERNATIVES),
    value_labels={
        "top_indicator": "Weightiest indicator",
        "top_weight": "Its overall weight",
        "largest_cr": "Largest consistency ratio",
        "best_alternative": "Best alternative",
        "random_index": "Random index used",
    },
    outputs=ranking.OUTPUTS | tree.OUTPUTS | what_if.OUTPUTS,
    samples=("tank-criteria", "process-risk-weights", "inspection-options"),
    compute=ranking.compute,
    what_if=what_if.what_if,
    check=hierarchy_problems,
    work=hierarchy_work,
    blank_tables={"indicators": [{"id": f"C{number}", "name": f"Criterion {number}"} for number in (1, 2, 3)]},
)
