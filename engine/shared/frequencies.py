"""The settings and the headline figure of the methods that correct a generic frequency."""

from ..model.result import Headline
from ..model.schema import Column
from ..text.wording import frequency, once_in


def factor_column(name: str, label: str, note: str, default: float | None = 1.0) -> Column:
    return Column(name, label, "number", note, default=default, at_least=1e-9, at_most=1e9)


GENERIC_FREQUENCY = Column(
    "generic_frequency",
    "Generic frequency",
    "number",
    "How often equipment of this type leaks across the industry, such as 1e-4.",
    "per year",
    at_least=1e-30,
    at_most=1_000,
)
YEARS = Column(
    "years",
    "Period covered",
    "number",
    "The period in which the failure probability applies.",
    "years",
    default=1.0,
    at_least=1e-6,
    at_most=1e6,
)
EQUIPMENT_FACTOR = factor_column("equipment_factor", "Equipment factor", "For its condition and service; 1 is average.")
MANAGEMENT_FACTOR = factor_column("management_factor", "Management factor", "For safety management; 1 is average.")


def frequency_headline(label: str, per_year: float | None, meaning: str) -> Headline:
    if per_year is None:
        return Headline(label, None, "Not given", "needs a generic frequency", meaning)
    return Headline(label, per_year, frequency(per_year), f"per year: {once_in(per_year)}", meaning, "lower", frequency)
