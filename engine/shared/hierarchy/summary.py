"""What is compared between two weighed hierarchies. Items are known by their IDs, so a reworded name moves nothing."""

from ...maths.tree import TOP
from ...model.summary import Finding
from .outline import TOP_LABEL
from .weights import Hierarchy


def titles(hierarchy: Hierarchy) -> dict[str, str]:
    outline = hierarchy.outline
    return {outline.id_of(TOP): TOP_LABEL, **dict(zip(outline.ids, outline.labels, strict=True))}


def inconsistent(hierarchy: Hierarchy) -> Finding:
    """A group whose judgements were deleted, or no longer form a loop, has not become consistent."""
    id_of, judged = hierarchy.outline.id_of, hierarchy.judged
    untested = (node for node in hierarchy.groups if node not in judged or judged[node].adjusted_ratio is None)
    return Finding(
        "inconsistent",
        "judged inconsistently",
        tuple(id_of(node) for node, each in judged.items() if each.is_inconsistent),
        tuple(map(id_of, untested)),
        tuple(map(id_of, hierarchy.groups)),
    )
