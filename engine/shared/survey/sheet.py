"""Keeps the score sheet and the indicators in step while a case is being put together."""

from ...model.case import Case, Row, cell_text, is_blank
from ..hierarchy.outline import read_outline


def leaves_to_score(case: Case) -> list[str]:
    """The IDs of the lowest indicators that are not given as memberships."""
    given = _filled(case, "memberships")
    return [leaf for leaf in read_outline(case.rows("indicators")).leaf_ids if leaf not in given]


def unlisted_indicators(case: Case) -> list[str]:
    """The names that have scores, but no row among the indicators."""
    listed = {cell_text(row.get("id")) for row in case.rows("indicators")}
    return [name for name in _filled(case, "scores") if name not in listed]


def indicators_from_scores(case: Case) -> Case:
    """Make the score sheet's rows the lowest indicators, as after importing one into a blank template."""
    outline = read_outline(case.rows("indicators"))
    scored = [*_filled(case, "scores"), *_filled(case, "memberships")]
    needed = {node for name in scored if name in outline.nodes for node in outline.tree.lineage(outline.nodes[name])}
    dropped = {outline.ids[node] for node in range(len(outline.ids)) if node not in needed}

    def is_kept(row: Row, *columns: str) -> bool:
        return not any(cell_text(row.get(column)) in dropped for column in columns)

    added: list[Row] = [{"id": name} for name in unlisted_indicators(case)]
    naming_columns = {
        "indicators": ["id"],
        "scores": ["indicator"],
        "memberships": ["indicator"],
        "comparisons": ["a", "b"],
    }
    for table, columns in naming_columns.items():
        case = case.with_table(table, (row for row in case.rows(table) if is_kept(row, *columns)))
    return case.with_table("indicators", [*case.rows("indicators"), *added])


def _filled(case: Case, table: str) -> dict[str, None]:
    """The indicators that have any figure in a table, in order and each once."""
    rows = (row for row in case.rows(table) if not is_blank({**row, "indicator": None}))
    names = (cell_text(row.get("indicator")) for row in rows)
    return dict.fromkeys(filter(None, names))
