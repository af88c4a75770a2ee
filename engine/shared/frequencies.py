"""The settings and the headline figure of the methods that correct a generic frequency."""

from dataclasses import replace

from ..model.result import Headline
from ..model.schema import Column
from ..text.wording import frequency, once_in


def factor_column(name: str, label: str, note: str) -> Column:
    return Column(name, label, "number", note, default=1.0, at_least=1e-9, at_most=1e9)


GENERIC_FREQUENCY = Column(
    "generic_frequency",
    "Generic frequency",
    "number",
    "How often equipment of this type leaks across the industry, such as 1e-4.",
    "per year",
    at_least=1e-30,
    at_most=1_000,
    aliases=(
        *("generic failure frequency", "generic leak frequency", "gff", "base frequency", "同类设备失效频率"),
        *("通用失效频率", "同类失效频率", "通用失效概率", "通用频率", "基础泄漏频率", "基础频率"),
    ),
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
    aliases=("period", "年限", "年数"),
)
EQUIPMENT_FACTOR = replace(
    factor_column("equipment_factor", "Equipment factor", "For its condition and service; 1 is average."),
    aliases=("equipment modification factor", "设备修正系数", "设备修正因子", "设备系数"),
)
MANAGEMENT_FACTOR = replace(
    factor_column("management_factor", "Management factor", "For safety management; 1 is average."),
    aliases=("management systems factor", "fms", "管理修正系数", "管理系统评价系数", "管理系数"),
)


def frequency_headline(label: str, per_year: float | None, meaning: str) -> Headline:
    if per_year is None:
        return Headline(label, None, "Not given", "needs a generic frequency", meaning)
    return Headline(label, per_year, frequency(per_year), f"per year: {once_in(per_year)}", meaning, "lower", frequency)
