"""The account of the columns, cells and sheets of a file that no table took."""

from collections.abc import Iterator, Sequence

from ....text.wording import count, listing, quoted
from ..account import Account
from ..formats.cells import address
from ..layout.found import Layout
from ..target import Target


def account_for_unused(layout: Layout, layouts: Sequence[Layout], target: Target, account: Account) -> None:
    """`layouts` are those of every table that is read from this sheet, with `layout` among them."""
    sheet = layout.sheet
    taken = {head.position for each in layouts if each.block.rows[0] in layout.block.rows for head in each.used}
    unused = [
        head
        for head in layout.heads
        if head.position not in taken and any(sheet.at(row, head.position) is not None for row in layout.rows)
    ]
    if unused:
        offers = (
            f" {quoted(head.text)} may be {quoted(target.columns[head.offer].label)}; if so, choose it."
            for head in unused
            if head.offer
        )
        names = listing((quoted(head.text) if head.text else head.title for head in unused), 30)
        account.leave_out(f"These columns are left out: {names}.{''.join(offers)}")
    if layout is layouts[0] and (outside := list(_outside(layouts))):
        examples = [f"{quoted(sheet.text(*cell))} in {address(*cell)}" for cell in outside[:4]]
        rest = [f"{count(len(outside) - 4, 'more cell')} up to {address(*outside[-1])}"] * (len(outside) > 4)
        blocks = listing(dict.fromkeys(str(each.block) for each in layouts))
        account.warnings.append(f"What stands outside the block {blocks} is left out: {listing([*examples, *rest])}.")


def _outside(layouts: Sequence[Layout]) -> Iterator[tuple[int, int]]:
    sheet, blocks = layouts[0].sheet, [layout.block for layout in layouts]
    whole = [block.rows for block in blocks if block.columns == sheet.extent.columns]
    for row in sheet.filled_rows if whole != [sheet.extent.rows] else ():
        if not any(row in rows for rows in whole):
            spans = [block.columns for block in blocks if row in block.rows]
            yield from ((row, at) for at in sheet.filled(row) if not any(at in span for span in spans))
