"""A file of any format as sheets of cells. Each is read once, however often the options change."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Protocol

from ....model import limits
from ....model.problems import InputError
from ....text.wording import did_you_mean, quoted
from .archive import as_input_error, open_archive
from .cells import Sheet
from .decoding import Decoded, decode
from .delimited import DELIMITERS, find_delimiter, split
from .html import html_sheet, is_html

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_QUICKLY_READ = 500_000  # bytes


class _Workbook(Protocol):
    names: list[str]
    hidden: set[str]

    def sheet(self, name: str) -> Sheet: ...


class Source:
    def __init__(self, data: bytes) -> None:
        if len(data) > limits.UPLOAD_BYTES:
            raise InputError(f"The file is larger than the limit of {limits.UPLOAD_BYTES / 1e6:.0f} MB. Split it.")
        self.data, self.is_workbook = data, data.startswith((_ZIP, _XLS))
        self._sheets: dict[str, Sheet] = {}
        self._decoded: tuple[str | None, Decoded] | None = None

    @property
    def sheet_names(self) -> list[str]:
        return self._workbook.names if self.is_workbook else []

    @cached_property
    def is_utf8(self) -> bool:
        return len(self.data.decode(errors="ignore").encode()) == len(self.data)

    def sheet(self, name: str) -> Sheet:
        if name not in self.sheet_names:
            raise InputError(f"The workbook has no sheet {quoted(name)}. {did_you_mean(name, self.sheet_names)}")
        if name not in self._sheets:
            if sum(sheet.size for sheet in self._sheets.values()) > 2 * limits.CELLS:
                raise InputError(f"The workbook passes the limit of {limits.CELLS:,} cells. Copy out the table alone.")
            with as_input_error():
                sheet = self._sheets[name] = self._workbook.sheet(name)
            sheet.is_hidden = name in self._workbook.hidden
            sheet.notes.append(f"Read from the sheet {quoted(name)}.")
            if sheet.is_hidden:
                sheet.doubts.append(f"The sheet {quoted(name)} is hidden, and is used all the same.")
        return self._sheets[name]

    def is_empty(self, name: str) -> bool:
        """As far as is known: a large workbook is not read for this alone."""
        if len(self.data) < _QUICKLY_READ:
            with suppress(InputError):
                self.sheet(name)
        return name in self._sheets and not self._sheets[name].rows

    def text_sheet(self, encoding: str | None, fit: Callable[[Sequence[str]], int]) -> Sheet:
        """`fit` says how well a line serves as the header."""
        if self._decoded is None or self._decoded[0] != encoding:
            self._decoded, self._sheets = (encoding, decode(self.data, encoding)), {}
        decoded = self._decoded[1]
        delimiter = "" if is_html(decoded.text) else find_delimiter(decoded.text, fit)
        if delimiter not in self._sheets:
            sheet = self._sheets[delimiter] = split(decoded.text, delimiter) if delimiter else html_sheet(decoded.text)
            form = f", separated by {DELIMITERS[delimiter]}" if delimiter else ", with tables in HTML"
            sheet.notes.append(f"Read as {decoded.encoding} text{form if len(sheet.extent.columns) > 1 else ''}.")
            sheet.doubts += filter(None, [decoded.doubt])
        return self._sheets[delimiter]

    @cached_property
    def _workbook(self) -> _Workbook:
        with as_input_error():  # the readers are slow to import, and rarely needed
            if self.data.startswith(_XLS):
                from .xls import Xls

                return Xls(self.data)
            if "content.xml" in open_archive(self.data).namelist():
                from .ods import Ods

                return Ods(self.data)
            from .xlsx import Xlsx

            return Xlsx(self.data)
