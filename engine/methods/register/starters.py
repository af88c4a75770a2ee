"""The figures that come with the register, and the other names by which plants know its types."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from ...model.case import Row, cell_text
from ...model.inputs import Record
from ...model.schema import fold

TypeRow = TypeVar("TypeRow", bound=Row)

_USUAL_FREQUENCY: Row = {"generic_frequency": 3.06e-5}
_USUAL_TYPES = (
    "Vessel",
    "Exchanger",
    "Pump",
    "Pipe",
    "Column",
    "Reactor",
    "Drum",
    "Filter",
    "Air cooler",
    "Compressor",
)
HOLE_SIZES: Row = {
    "small": 8e-6,
    "medium": 2e-5,
    "large": 2e-6,
    "rupture": 6e-7,
}  # about 6, 25 and 100 mm, and full bore

PRESETS: Mapping[str, Sequence[Row]] = {
    "types": (
        *({"name": name, **_USUAL_FREQUENCY} for name in _USUAL_TYPES),
        {"name": "Tank shell", "generic_frequency": 1e-4},
        {"name": "Tank bottom", "generic_frequency": 7.2e-4},
    ),
    "categories": (
        {"category": 1, "frequency": 3.06e-5, "consequence": 1e4},
        {"category": 2, "frequency": 3.06e-4, "consequence": 1e5},
        {"category": 3, "frequency": 3.06e-3, "consequence": 1e6},
        {"category": 4, "frequency": 3.06e-2, "consequence": 1e7},
    ),
    "holes": tuple({"type": name, **HOLE_SIZES} for name in _USUAL_TYPES),
}

# “Tank” and 储罐 are left out, since they do not say whether the shell, the bottom or a pressure vessel is meant.
_ALSO_CALLED = {
    "Vessel": "Pressure vessel, Vessels, Pressure vessels, Sphere, 容器, 压力容器, 球罐",
    "Exchanger": "Heat exchanger, Exchangers, Heat exchangers, Condenser, Reboiler, 换热器, 热交换器, 冷凝器, 再沸器",
    "Pump": "Pumps, Centrifugal pump, 泵, 机泵, 离心泵",
    "Pipe": "Piping, Pipes, Pipework, 管道, 管线, 压力管道, 工艺管道",
    "Column": "Columns, Tower, Towers, Distillation column, 塔, 塔器, 塔设备, 精馏塔, 蒸馏塔, 吸收塔, 汽提塔",
    "Reactor": "Reactors, 反应器, 反应釜, 聚合釜",
    "Drum": "Drums, Knockout drum, KO drum, Separator, 分离器, 分离罐, 分液罐, 缓冲罐, 回流罐",
    "Filter": "Filters, Strainer, 过滤器",
    "Air cooler": "Air coolers, Air-cooled exchanger, Fin fan, Fin fan cooler, 空冷器, 空气冷却器",
    "Compressor": "Compressors, 压缩机",
    "Tank shell": "罐壁, 储罐罐壁",
    "Tank bottom": "Tank floor, 罐底, 储罐罐底, 储罐底板",
}
_STARTER_OF = {fold(other): fold(name) for name, others in _ALSO_CALLED.items() for other in (name, *others.split(","))}
_FREQUENCIES = {fold(str(row["name"])): row["generic_frequency"] for row in PRESETS["types"]}


def by_type(rows: Sequence[TypeRow], column: str) -> dict[str, TypeRow]:
    """These rows, as typed or parsed, by each name that an item can use for the type in their `column`, after `fold`.

    The other names of a starter type lead to its row, unless they are listed themselves.
    """
    listed = {fold(cell_text(row[column])): row for row in rows if row.get(column)}
    return {other: listed[name] for other, name in _STARTER_OF.items() if name in listed} | listed


def counted_as(type_names: Sequence[Row], types: Sequence[Row]) -> dict[str, str]:
    """By the `fold` of each of the site's own names, the type that it counts as. A listed type stays itself."""
    listed = {fold(cell_text(row.get("name"))) for row in types}
    said = {fold(cell_text(row.get("name"))): cell_text(row.get("type")) for row in type_names}
    return {own: name for own, name in said.items() if own and name and own not in listed}


def known_types(types: Sequence[TypeRow], type_names: Sequence[Row]) -> dict[str, TypeRow]:
    """The rows of Types as `by_type` gives them, and also by the site's own names."""
    known = by_type(types, "name")
    own_names = counted_as(type_names, types).items()
    return known | {own: known[fold(name)] for own, name in own_names if fold(name) in known}


def starter_name(type_name: str) -> str:
    """The starter type that this is a name of, or else the name itself, spelled as `fold` gives it."""
    return _STARTER_OF.get(fold(type_name), fold(type_name))


def is_starter(row: Record) -> bool:
    """Whether a row of Types has both the name and the frequency that it came with. Any other is the user's own."""
    return bool(_FREQUENCIES.get(fold(row["name"])) == row["generic_frequency"])
