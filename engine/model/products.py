"""What one method's case gives to another's, such as a leak frequency for each tag.

A `Slot` names the class of product that it takes, and a method's `product.py` makes the one that it gives. So a holder
reads the product, and never asks which method it holds. The classes are declared in `shared/products.py`.
"""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Product:
    """The part that every product has: whom the case can serve, and which of its warnings matter to them."""

    refusal: str = ""  # It says why the case can serve nobody, with the remedy.
    # For a case that has figures for named items: each item, with a blank or with what the case lacks for it.
    items: Mapping[str, str] | None = None
    unlisted: str = "no data"  # what it lacks for any other item
    beside_the_point: frozenset[str] = frozenset()  # the codes of warnings that do not bear on what it gives

    def lacks(self, item: str) -> str:
        """Why the case cannot serve this item of its holder, or a blank if it can. It completes “The case has …”."""
        return "" if self.items is None else self.items.get(item, self.unlisted)
