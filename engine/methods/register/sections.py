"""Leak frequencies by section and hole size, as a quantitative risk assessment takes them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...model.inputs import Inputs
from ...model.result import Notice
from ...model.schema import fold
from ...text.wording import listing, quoted
from .checks import types_by_name
from .declarations import HOLES
from .starters import by_type, counted_as, starter_name


def section_table(items: pd.DataFrame, inputs: Inputs) -> pd.DataFrame:
    """A row for each section, the one that leaks most often first."""
    holes = inputs.tables["holes"]
    sizes = [size for size in holes[0] if size != "type"]
    types, type_names = pd.factorize(items["type"].fillna(""))
    rows = by_type(holes, "type")
    listed = {fold(row["type"]) for row in holes}  # A row for the site's own name comes first.
    own_names = counted_as(inputs.tables["type_names"], inputs.tables["types"])
    meant = (name if fold(name) in listed else own_names.get(fold(name), name) for name in type_names)
    found = (rows.get(fold(name)) or rows.get(starter_name(name)) for name in meant)
    # A type with no row has all of its frequency in the last column, which is that of leaks that are not split.
    figures = np.array([[*(row[size] or 0 for size in sizes), 0] if row else [0] * len(sizes) + [1] for row in found])
    shares = figures / figures.sum(axis=1, keepdims=True)

    sections, names = pd.factorize(items["section"].astype(items["tag"].dtype).fillna(items["tag"]))
    frequency = items["corrected_frequency"].to_numpy()
    split = np.column_stack([np.bincount(sections, frequency * share[types]) for share in shares.T])
    total = np.bincount(sections, frequency)
    order = np.argsort(-total, kind="stable")
    # A size that the user names like one of the other columns must not hide it.
    headings = [f"{size} (yours)" if size in ("section", "not_split", "total") else size for size in sizes]
    by_size = dict(zip([*headings, "not_split"], split[order].T, strict=True))
    return pd.DataFrame({"section": names[order], **by_size, "total": total[order]})


def section_notices(items: pd.DataFrame, inputs: Inputs) -> Iterator[Notice]:
    counted = items[["tag", "type"]][items["is_starter"] & (items["quantity"] != 1)]
    types = types_by_name(inputs)
    named = zip(counted["tag"], counted["type"], strict=True)
    pipes = [tag for tag, name in named if starter_name(types[fold(name)]["name"]) == "pipe"]
    if pipes:
        message = (
            f"The starter figure for Pipe is per item, not per metre, and it is multiplied by the quantity of "
            f"{listing(pipes)}. If that is a length, add a type with your own figure per metre."
        )
        yield Notice("warning", "starter_per_item", message)
    if not HOLES.uses_preset(inputs.case):
        names = {*items["type"].dropna().unique(), *(row["name"] for row in inputs.tables["types"])}
        known = {*map(fold, names), *map(starter_name, names)}
        if unused := [quoted(row["type"]) for row in inputs.tables["holes"] if fold(row["type"]) not in known]:
            message = f"Hole sizes are given for {listing(unused)}, but there is no such type. Check the spelling."
            yield Notice("warning", "unused_holes", message)
