"""What questions and replies share: a versioned form for the store, and a token for links and emails."""

import re
import zlib
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, StringConstraints, ValidationError
from pydantic_core import from_json

from ..files.packing import decompressed, from_url_text, to_url_text
from ..files.secret_keys import ID_PATTERN
from ..model.problems import InputError

FORMAT = 1
Id = Annotated[str, StringConstraints(pattern=f"^{ID_PATTERN}$")]


class DocumentPart(BaseModel):
    """Data that may have come from outside, and so is checked strictly."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Document(DocumentPart):
    NOUN: ClassVar[str]  # what error messages call it
    MAX_BYTES: ClassVar[int]  # of its JSON, before compression

    format: Literal[1] = 1

    def packed(self) -> bytes:
        """Its JSON, compressed."""
        text = self.model_dump_json().encode()
        if len(text) > self.MAX_BYTES:
            raise InputError(f"This {self.NOUN} is over the limit of {self.MAX_BYTES // 1000} kB. Shorten its text.")
        return zlib.compress(text, 9)

    def token(self) -> str:
        """The format's number and the packed document, as text with no spaces that is safe in a link."""
        return f"{FORMAT}.{to_url_text(self.packed())}"

    @classmethod
    def unpacked(cls, data: bytes) -> Self:
        try:
            document: Any = from_json(decompressed(data, cls.MAX_BYTES))
        except ValueError:
            raise cls.damaged() from None
        if isinstance(document, dict) and type(document.get("format")) is int and document["format"] > FORMAT:
            raise cls._newer()
        try:
            return cls.model_validate(document)
        except ValidationError:
            raise cls.damaged() from None

    @classmethod
    def from_token(cls, token: str) -> Self:
        version, dot, text = token.partition(".")
        if version != str(FORMAT):
            raise cls._newer() if dot and re.fullmatch("[1-9][0-9]?", version) else cls.damaged()
        try:
            data = from_url_text(text)
        except ValueError:
            raise cls.damaged() from None
        return cls.unpacked(data)

    @classmethod
    def damaged(cls) -> InputError:
        return InputError(f"This {cls.NOUN} is cut short or damaged. Ask for it again, whole.")

    @classmethod
    def _newer(cls) -> InputError:
        return InputError(f"This {cls.NOUN} was made by a newer plantrisk. Upgrade it.")
