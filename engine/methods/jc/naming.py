"""What a variable is called outside its formulas: by its label where it has one, and else by its name."""

from collections import Counter
from dataclasses import dataclass

from ...model.inputs import Inputs, Record
from ...text.wording import quoted, shorten
from .model import is_random

PARAMETERS = {"mean": "mean", "std": "standard deviation"}


@dataclass(frozen=True)
class Naming:
    variable: Record
    label: str  # blank where the user gave none

    def __str__(self) -> str:
        return self.label or self.variable["name"]

    @property
    def in_sentence(self) -> str:
        """A label is quoted, since it may have several words and a capital."""
        return f"“{self.label}”" if self.label else str(self)

    @property
    def in_formulas(self) -> str:
        """For a message that sends the user to a formula, where only the name can be found."""
        return quoted(self.variable["name"]) + (f" ({self.label})" if self.label else "")

    def parameter(self, column: str) -> str:
        """The word for its cell in the column "mean" or "std"."""
        return PARAMETERS[column] if is_random(self.variable) else "value"

    def by_name(self, column: str) -> str:
        """Such as "Mean of S"."""
        return f"{self.parameter(column).capitalize()} of {self.variable['name']}"

    def heading(self, column: str) -> str:
        """For a slider or a bar: "Strength", or "Strength: standard deviation"."""
        if not self.label:
            return self.by_name(column)
        return self.label if column == "mean" else f"{self.label}: {PARAMETERS[column]}"

    def with_unit(self, text: str) -> str:
        return text + (f" ({self.variable['unit']})" if self.variable["unit"] else "")


def namings(inputs: Inputs) -> dict[str, Naming]:
    """By name. A label that would stand for two variables has each one's name added."""
    variables = inputs.tables["variables"]
    labels = [shorten(each["label"] or "") for each in variables]
    uses = Counter(label or each["name"] for each, label in zip(variables, labels, strict=True))
    return {
        each["name"]: Naming(each, f"{label} ({each['name']})" if uses[label] > 1 else label)
        for each, label in zip(variables, labels, strict=True)
    }
