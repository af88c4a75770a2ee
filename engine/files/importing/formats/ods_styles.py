"""What the styles of an ods workbook say about its cells and sheets."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

_STYLE, _TABLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("style", "table", "datastyle")
)
_A_STYLE = f"{_STYLE}style"
STYLE_TAGS = (_A_STYLE, f"{_NUMBER}number-style", f"{_NUMBER}currency-style")


@dataclass(frozen=True)
class Style:
    number_format: str = ""  # as Excel writes one, and only where it prints words
    is_raised: bool = False
    is_struck: bool = False
    is_hidden: bool = False


_PLAIN = Style()


class Styles:
    def __init__(self) -> None:
        self._styles: dict[str | None, Style] = {}
        self._formats: dict[str | None, str] = {}

    def get(self, name: str | None) -> Style:
        return self._styles.get(name, _PLAIN)

    def read(self, element: Element) -> None:
        name = element.get(f"{_STYLE}name", "")
        if element.tag == _A_STYLE:
            self._styles[name] = self._style(element)
        elif (positive := element.find(f"{_STYLE}map")) is not None:  # the style itself is for negatives or zero
            self._formats[name] = self._formats.get(positive.get(f"{_STYLE}apply-style-name"), "")
        else:
            words = "".join(each.text or "" for each in element).strip()
            # It is shown divided, by a factor or by a point that is set among its digits.
            is_scaled = any(each.get(f"{_NUMBER}display-factor") or len(each) for each in element)
            self._formats[name] = f'0"{words}"' if words and not is_scaled else ""

    def _style(self, element: Element) -> Style:
        parent = self.get(element.get(f"{_STYLE}parent-style-name"))
        said = {key: text for each in element for key, text in each.items()}
        lines = [said[key] for part in ("style", "type") if (key := f"{_STYLE}text-line-through-{part}") in said]
        data_style = element.get(f"{_STYLE}data-style-name")
        return Style(
            self._formats.get(data_style, "") if data_style else parent.number_format,
            is_raised=bool(re.match("super|[1-9]", said.get(f"{_STYLE}text-position", "0"))),
            is_struck="none" not in lines if lines else parent.is_struck,
            is_hidden=said.get(f"{_TABLE}display") == "false",
        )
