"""The settings, tables and results of an AHP case."""

from ...model.method import Output
from ...shared.hierarchy import declarations as tree

SETTINGS = tree.SETTINGS
TABLES = (tree.INDICATORS, tree.COMPARISONS, tree.EXPERTS, tree.ALTERNATIVES)
BLANK_TABLES = {"indicators": [{"id": f"C{number}", "name": f"Criterion {number}"} for number in (1, 2, 3)]}

VALUE_LABELS = {
    "top_indicator": "Weightiest indicator",
    "top_weight": "Its overall weight",
    "largest_cr": "Largest consistency ratio",
    "largest_cr_adjusted": "The same, allowing for blank pairs",
    "best_alternative": "Best alternative",
    "random_index": "Random index used",
}
OUTPUTS = {
    "alternatives": Output(
        "Alternatives",
        {"name": "Alternative", "priority": "Priority", "rank": "Rank"},
        percent=("priority",),
        first=("name", "priority"),
    ),
    "alternative_weights": Output(
        "Share of each alternative under each indicator", {"id": "ID", "name": "Indicator"}, "working"
    ),
} | tree.OUTPUTS
NOTICE_CODES = (*tree.NOTICE_CODES, "no_reversal", "drivers_limited")
