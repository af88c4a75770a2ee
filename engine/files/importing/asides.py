"""Headers and rows that people keep beside their data. Read as one more expert or item, they would skew the result."""

import re

from ...model.schema import fold

_WHOLE_HEADERS = frozenset(
    ("", "no", "nr", "sn", "item", "index", "number", "name", "indicatorname", "min", "max", "sum", "sd", "cv", "unit")
)
_WORDS = re.compile(
    r"\b(weights?|priority|rank|mean|average|avg|median|minimum|maximum|total|subtotal|std|stdev|deviation|variance"
    r"|description|guidance|parent|category|timestamp|date|notes?|remarks?|comments?)\b|^group$"
    r"|名称|序号|编号|备注|说明|权重|平均|均值|合计|总分|总计|标准差|排名",
    re.IGNORECASE,
)
_SUMMARIES = frozenset(("total", "totals", "grandtotal", "subtotal", "sum", "average", "合计", "总计", "小计", "平均"))


def is_aside(header: str) -> bool:
    return fold(header) in _WHOLE_HEADERS or bool(_WORDS.search(header.replace("_", " ")))


def is_summary(row_name: str) -> bool:
    return fold(row_name) in _SUMMARIES


def is_mean(header: str) -> bool:
    return bool(re.search(r"\b(mean|average|avg)\b|平均|均值", header.replace("_", " "), re.IGNORECASE))
