"""Knows the columns and rows that people keep beside their data, such as remarks, weights and totals.

Read as one more expert or item, they would skew the result.
"""

import re

from ...model.schema import fold

_WHOLE_HEADERS = frozenset(
    ("", "no", "nr", "sn", "item", "index", "number", "name", "indicatorname", "min", "max", "sum", "sd", "cv", "unit")
)
_WORDS = re.compile(
    r"\b(weights?|priority|rank|mean|average|avg|median|minimum|maximum|total|subtotal|std|stdev|deviation|variance"
    r"|description|guidance|parent|category|timestamp|date|e-?mail|notes?|remarks?|comments?|target|benchmark|gap"
    r"|goal|baseline|threshold|limit|consensus|overall|previous|last year)\b"
    r"|^group$|名称|序号|编号|备注|说明|权重|平均|均值|合计|总分|总计|标准差|排名|目标",
    re.IGNORECASE,
)
_SUMMARY = "(grand |sub-? ?)?totals?|sum|summe|gesamt|итого|всего|average|合 ?计|总 ?计|小 ?计|总和|平均值?"
_WHOLE_SUMMARY = re.compile(rf"({_SUMMARY}|∑)\W*(\(.*\)|（.*）)?", re.IGNORECASE)
_SUMMARY_WORD = re.compile(rf"(?<![a-z])({_SUMMARY}|all|overall|mean)(?![a-z])|^(system|plant|site|系统|全厂)$")


def is_non_data_header(header: str) -> bool:
    return fold(header) in _WHOLE_HEADERS or bool(_WORDS.search(header.replace("_", " ")))


def is_non_data_row(row_name: str) -> bool:
    """The whole name must match, since “Max” and “ann@email.org” may well be experts who answered."""
    return bool(_WORDS.fullmatch(row_name))


def is_remark(header: str) -> bool:
    return bool(re.search(r"\b(notes?|remarks?|comments?)\b|备注|说明", header, re.IGNORECASE))


def is_mean(header: str) -> bool:
    return bool(re.search(r"\b(mean|average|avg)\b|平均|均值", header.replace("_", " "), re.IGNORECASE))


def is_summary(row_name: str) -> bool:
    return bool(_WHOLE_SUMMARY.fullmatch(row_name))


def hints_at_summary(row_name: str) -> bool:
    """Whether the name has a word such as “total”. That is only a hint: “Total flow meter” has one too."""
    return bool(_SUMMARY_WORD.search(row_name.lower()))
