"""What one method's case gives to another's, such as a leak frequency for each tag.

A `Slot` names the class of product that it takes, and each method lists those that it gives. So a holder reads the
product, and never asks which method it holds. The products themselves are declared in `shared/products.py`.
"""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Product:
    """The part that every product has: whom the case can serve."""

    refusal: str = ""  # It says why the case can serve nobody, with the remedy.
    # For a case that has figures for named items: each of them, with a blank or the reason why it cannot be served.
    items: Mapping[str, str] | None = None

    def lacks(self, item: str) -> str:
        """Why the case cannot serve this item of its holder, or a blank if it can. It completes “The case has …”."""
        return "" if self.items is None else self.items.get(item, "no data")
