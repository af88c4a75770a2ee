"""Units as they stand in headers and cells: h, /yr, per 10⁶ hours, mils, k$, 万元."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from .numbers import NumberError, parse_number

MONEY = "money"  # a dimension, and the name of a unit that stands for any currency
_YEAR = 365.25 * 24
_PSI = 6894.757293168


@dataclass(frozen=True)
class Unit:
    size: float  # in hours, millimetres, pascals, newtons or units of the currency
    dimension: str = ""  # empty for a bare multiple, such as "thousands"
    currencies: frozenset[str] = frozenset()  # those that its sign may stand for; empty for any currency

    def factor_to(self, other: "Unit") -> float | None:
        """What a figure in this unit is multiplied by to be in the other. None where it cannot be converted."""
        if not self.dimension:
            return self.size
        is_foreign = self.currencies and other.currencies and not self.currencies & other.currencies
        return None if is_foreign or self.dimension != other.dimension else self.size / other.size


# By dimension, the size of each unit. A key lists the unit's spellings, with spaces between them.
_SIZES: dict[str, dict[str, float]] = {
    "time": {
        "s sec second seconds 秒": 1 / 3600,
        "min mins minute minutes 分钟": 1 / 60,
        "h hr hrs hour hours 小时 时": 1,
        "d day days 天 日": 24,
        "wk week weeks 周": 168,
        "mo month months 月 个月": _YEAR / 12,
        "a y yr yrs year years annum 年": _YEAR,
    },
    "/time": {"annual annually yearly": 1 / _YEAR, "fit": 1e-9, "fpmh": 1e-6},
    "length": {
        "µm μm um 微米": 1e-3,
        "mm millimetre millimetres millimeter millimeters 毫米": 1,
        "cm 厘米": 10,
        "m metre metres meter meters 米": 1e3,
        "mil mils thou": 0.0254,
        'in inch inches " ″ 英寸': 25.4,
        "ft": 304.8,
    },
    "length/time": {"mpy": 0.0254 / _YEAR, "ipy": 25.4 / _YEAR, "mmpy": 1 / _YEAR},
    "pressure": {
        "pa": 1,
        "kpa": 1e3,
        "mpa n/mm2 n/mm² 兆帕": 1e6,
        "gpa": 1e9,
        "bar": 1e5,
        "psi": _PSI,
        "ksi": 1e3 * _PSI,
    },
    "force": {"n": 1, "kn": 1e3, "mn": 1e6},
    "mass": {
        "kg kgs kilogram kilograms 千克 公斤": 1,
        "t te mt tonne tonnes 吨": 1e3,  # A ton is left out, since it has three sizes.
        "lb lbs lbm 磅": 0.45359237,
    },
    "": {"- – 1 no nos # count number qty pcs times 次 台 个": 1, "% percent pct": 0.01},
}
_CODES = "usd eur gbp cny jpy cad aud nzd sgd hkd chf inr krw rub brl mxn nok sek dkk pln zar sar aed"
_CURRENCIES = {code: code for code in _CODES.split()} | {
    **dict.fromkeys(("$", "dollar", "dollars"), "usd cad aud nzd sgd hkd mxn"),
    **dict.fromkeys(("us$", "美元"), "usd"),
    **dict.fromkeys(("€", "euro", "euros", "欧元"), "eur"),
    **dict.fromkeys(("rmb", "yuan", "元", "人民币"), "cny"),
    **dict.fromkeys(("¥", "￥"), "cny jpy"),
    "£": "gbp",
    "₹": "inr",
    MONEY: "",
}
_UNITS = {
    name: Unit(size, dimension)
    for dimension, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
} | {name: Unit(1, MONEY, frozenset(codes.split())) for name, codes in _CURRENCIES.items()}
_MULTIPLES = {
    **dict.fromkeys(("k", "thousand", "thousands", "000", "'000", "000s", "'000s", "1,000", "千"), 1e3),
    **dict.fromkeys(("million", "millions", "mio", "mln", "百万"), 1e6),
    **dict.fromkeys(("billion", "billions", "bn"), 1e9),
    "万": 1e4,
    "亿": 1e8,
}
_MULTIPLES_OF_MONEY = {"m": 1e6, "mm": 1e6, "mn": 1e6, "b": 1e9}  # Apart from money, these are units such as metres.
_COUNTED = re.compile(r"(?:failures?|leaks?|events?|次)(?= ?(?:/|per |每))")
_PER = re.compile(r"/|\bper\b|每")
_INVERSE = re.compile(r"(.*[^\W\d]) ?(?:\^?[-−]1|⁻¹)")
_LONGEST = 40


@lru_cache(maxsize=1_000)
def parse_unit(text: str, dimension: str = "") -> Unit | None:
    """None for text that is no known unit. `dimension` is the one expected, which tells millions from metres."""
    text = " ".join(text.lower().replace("’", "'").replace("％", "%").replace("／", "/").split())
    text = re.sub("metric ton(ne)?", "tonne", text)
    text = _COUNTED.sub("", text.replace("p.a.", "annual").removeprefix("in ").removesuffix(".")).strip()
    if not text or len(text) > _LONGEST:
        return None
    unit = _multiplied(text, dimension)
    if unit:
        return unit
    # Otherwise it may be one unit over another, such as mm/yr or h⁻¹.
    inverse = _INVERSE.fullmatch(text)
    above, *below = ["", inverse[1]] if inverse else [part.strip() for part in _PER.split(text)]
    if len(below) != 1:
        return None
    top, bottom = _multiplied(above or "1", dimension), _multiplied(below[0], "")
    if top and bottom and bottom.dimension:
        return Unit(top.size / bottom.size, f"{top.dimension}/{bottom.dimension}")
    return None


def currency_in(text: str) -> str:
    """The currency of a unit such as k$ or “EUR million”, or a blank."""
    unit = parse_unit(text, MONEY)
    names = (name for name in _CURRENCIES if unit and unit.currencies and name in text.lower())
    name = max(names, key=len, default="")
    return name.upper() if len(name) <= 3 else name


def _multiplied(text: str, dimension: str) -> Unit | None:
    """A unit with or without a multiple, which money may have on either side."""
    if dimension == MONEY and text in _MULTIPLES_OF_MONEY:
        return Unit(_MULTIPLES_OF_MONEY[text])
    if text in _UNITS:
        return _UNITS[text]
    size = _multiple(text, "")
    if size:
        return Unit(size)
    for at in range(1, len(text)):
        first, second = text[:at].strip().removesuffix(" of"), text[at:].strip(" ,")
        for multiple, name in ((first, second), (second, first)):
            unit = _UNITS.get(name)
            if unit and (name is second or unit.dimension == MONEY):
                size = _multiple(multiple, unit.dimension)
                if size:
                    return replace(unit, size=size * unit.size)
    return None


def _multiple(text: str, dimension: str) -> float | None:
    """The size of a multiple: a word such as “thousand”, or a power of ten in any spelling. None for other text."""
    text = text.lstrip("×x* ").removesuffix(".")
    words = _MULTIPLES | _MULTIPLES_OF_MONEY if dimension == MONEY else _MULTIPLES
    if text in words:
        return words[text]
    with suppress(NumberError):
        size = parse_number(re.sub("^e", "1e", re.sub("^10[-−]", "10^-", text)), ".")
        return size if f"{size:e}".startswith("1.000000e") and "%" not in text else None
    return None
