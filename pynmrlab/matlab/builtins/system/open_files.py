"""The files that a script has open."""

import io
import re
import weakref
from pathlib import Path
from typing import BinaryIO

from pynmrlab.base.text import MAX_TEXT_BYTES, decode
from pynmrlab.matlab import arguments
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import Value

FIRST_NUMBER = 3
_BYTE_ORDER_MARK = "\xef\xbb\xbf"
_LINE = re.compile(r"([^\r\n]*)(\r\n?|\n|)")


def characters(raw: str) -> str:
    """Bytes, given as one character each, decoded. Their line ends stay as they are."""
    if raw.isascii():
        return raw
    return "\r".join(decode(part.encode("latin-1")) for part in raw.split("\r"))


class OpenFile:
    """A stream of bytes. Text is read from `content`, where a position counts bytes too."""

    def __init__(self, path: Path, mode: str, order: str, encoding: str = "") -> None:
        self.path, self.mode, self.order, self.encoding = path, mode, order, encoding
        # Without a buffer, a script that stops before fclose has lost nothing.
        kind = mode[0].lower() + "+" * ("+" in mode) + "b"
        self.stream: BinaryIO = open(path, kind, buffering=0)  # type: ignore[assignment]  # noqa: SIM115
        self.close = weakref.finalize(self, self.stream.close)
        self.at_end = False
        self._content: str | None = None

    def check(self, *, writing: bool) -> None:
        """Refuse what the mode does not allow."""
        if not (self.stream.writable() if writing else self.stream.readable()):
            verb, mode = ("write", "w") if writing else ("read", "r")
            raise MatlabError(f"{self.path} is not open to {verb}. Give fopen the mode '{mode}'.")

    def write(self, data: bytes) -> int:
        self.check(writing=True)
        self._content, rest = None, memoryview(data)
        while rest:
            rest = rest[self.stream.write(rest) :]
        return len(data)

    def content(self) -> tuple[str, int]:
        """All the bytes, one character each, and the position at which text goes on."""
        self.check(writing=False)
        position = self.stream.tell()
        if self._content is None or position >= len(self._content):
            self._load(position)
        content = self._content or ""
        return content, max(position, 3) if content.startswith(_BYTE_ORDER_MARK) else position

    def _load(self, position: int) -> None:
        if self.stream.seek(0, io.SEEK_END) > MAX_TEXT_BYTES:
            self.stream.seek(position)
            raise MatlabError(f"{self.path} is too large to read as text. Use fread.")
        self.stream.seek(0)
        raw = self.stream.read(MAX_TEXT_BYTES)
        if b"\0" in raw[:400] and "\0" not in decode(raw[:400]) and not self.stream.writable():
            # UTF-16 or UTF-32: from here on, the file is read as if it were UTF-8.
            raw = decode(raw).encode()
            self.stream = io.BufferedReader(io.BytesIO(raw))
        self._content = raw.decode("latin-1")
        self.stream.seek(position)

    def decoded(self, raw: str) -> str:
        """Part of `content` as text."""
        return (
            raw.encode("latin-1").decode(self.encoding, "replace")
            if self.encoding
            else characters(raw)
        )

    def advance(self, position: int) -> None:
        """Go on from this position in `content`."""
        self.stream.seek(position)
        self.at_end = position >= len(self._content or "")

    def line(self) -> tuple[str, str] | None:
        """The next line and its end, or None after the last."""
        content, position = self.content()
        match = _LINE.match(content, position)
        self.advance(match.end() if match else position)
        return (self.decoded(match[1]), match[2]) if match and match[0] else None


class OpenFiles:
    """An interpreter's files, by the numbers that `fopen` gave."""

    def __init__(self) -> None:
        self.files: dict[int, OpenFile] = {}

    def add(self, file: OpenFile) -> int:
        numbers = range(FIRST_NUMBER, FIRST_NUMBER + len(self.files) + 1)
        number = next(number for number in numbers if number not in self.files)
        self.files[number] = file
        return number

    def get(self, number: Value) -> OpenFile:
        key = arguments.integer(number, "The file identifier")
        if key not in self.files:
            cause = "fopen failed: check the path" if key == -1 else "Open the file with fopen"
            raise MatlabError(f"{key} is not an open file. {cause}.", "MATLAB:badfid_mx")
        return self.files[key]
