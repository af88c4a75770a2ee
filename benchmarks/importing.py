"""How the time of an import grows with its rows, in each format: `python -m benchmarks.importing`."""

import datetime
import gc
import io
import random
import time
import timeit
from collections.abc import Callable, Sequence
from functools import partial

import openpyxl
import xlsxwriter

from engine.files.importing.formats.source import Source
from engine.files.importing.tables import Request, import_tables
from engine.methods import get_method
from engine.model.case import Case, Cell, Row
from engine.text.dates import parse_date
from tests.engine.files.importing import as_csv, as_ods, ods_row

from .timing import on_this_machine

_Lines = Sequence[Sequence[Cell]]
_SIZES = (10_000, 100_000)
_DATES = 200_000


def _register(size: int) -> _Lines:
    draw = random.Random(1)
    header = ["Tag No", "Area", "Type", "Consequence (k$)", "Equipment factor"]
    rows: _Lines = [
        [f"P-{at}", f"Area {at % 40}", "Pump", draw.randint(1, 90_000), round(draw.uniform(0.5, 5), 2)]
        for at in range(size)
    ]
    return [header, *rows]


def _as_xlsx(lines: _Lines) -> bytes:
    with xlsxwriter.Workbook(out := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for at, line in enumerate(lines):
            sheet.write_row(at, 0, line)
    return out.getvalue()


def _import(data: bytes, size: int) -> None:
    case, _ = import_tables(get_method("register").blank(), {"equipment": Request(Source(data))})
    assert len(case.rows("equipment")) == size


def _surveys() -> tuple[Case, bytes]:
    """Five surveys of 20,000 locations in a case, and the sixth in a file."""
    places = [(f"L-{at // 25}", str(at % 25)) for at in range(20_000)]
    history: list[Row] = [
        {
            "tag": tag,
            "cml": cml,
            "date": f"{year}-05-01",
            "thickness": round(12 - (year - 2000) / 10 - at % 90 / 100, 2),
        }
        for year in range(2000, 2020, 4)
        for at, (tag, cml) in enumerate(places)
    ]
    lines = [(tag, cml, "1-May-20", round(0.39 - at % 90 / 2500, 4)) for at, (tag, cml) in enumerate(places)]
    data = as_csv([("Tag", "CML", "Date", "Thickness (in)"), *lines]).encode()
    return Case("thickness", tables={"readings": history}), data


def _add(case: Case, data: bytes) -> Case:
    added, _ = import_tables(case, {"readings": Request(Source(data), mode="add")})
    assert len(added.rows("readings")) == 120_000
    return added


def _processor_seconds(work: Callable[[], object]) -> float:
    """The best of three. An import waits for nothing, so on an idle machine this is also the time that it takes."""
    return min(timeit.repeat(work, "gc.enable()", time.process_time, repeat=3, number=1, globals={"gc": gc}))


def main() -> None:
    writers: dict[str, Callable[[_Lines], bytes]] = {
        "CSV": lambda lines: as_csv(lines).encode(),
        "xlsx": _as_xlsx,
        "ods": lambda lines: as_ods("".join(ods_row(*line) for line in lines)),
    }
    print("| Five columns in | 10,000 rows | 100,000 rows | Ratio |\n|---|---|---|---|")
    for name, write in writers.items():
        small, large = (_processor_seconds(partial(_import, write(_register(size)), size)) for size in _SIZES)
        print(f"| {name} | {small:.2f} s | {large:.2f} s | {large / small:.1f} |")
    book = _as_xlsx(_register(_SIZES[0]))
    ours = _processor_seconds(partial(_import, book, _SIZES[0]))
    theirs = _processor_seconds(
        lambda: list(openpyxl.load_workbook(io.BytesIO(book), read_only=True).worksheets[0].values)
    )
    print(f"\nopenpyxl takes {theirs / ours:.1f} times as long to read only the values of the smaller xlsx")
    case, survey = _surveys()
    first, again = (_processor_seconds(partial(_add, each, survey)) for each in (case, _add(case, survey)))
    print(f"Adding 20,000 readings to 100,000: {first:.2f} s, and the same file again: {again:.2f} s")
    start = datetime.datetime(2000, 1, 1)
    texts = [f"{start + datetime.timedelta(minutes=61 * at):%d.%m.%Y %H:%M}" for at in range(_DATES)]
    print(f"{_DATES:,} different dates with times: {_processor_seconds(lambda: list(map(parse_date, texts))):.2f} s")


if __name__ == "__main__":
    with on_this_machine():
        main()
