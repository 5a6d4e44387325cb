"""Text as editors really save it."""

import codecs
from pathlib import Path

from pynmrlab.base.errors import NmrlabError

MAX_TEXT_BYTES = 256 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows-1252, with its five unassigned bytes read as in Latin-1.
_WINDOWS = "".join(bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(256))


def decode(raw: bytes) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or Windows-1252, and end every line with a line feed."""
    return _characters(raw).replace("\r\n", "\n").replace("\r", "\n")


def _characters(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, "replace")
    # Unmarked UTF-16 shows itself by the zero half of each ASCII character.
    even, odd = raw[0:400:2], raw[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 > others.count(0):
            return raw.decode(encoding, "replace")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return codecs.charmap_decode(raw, "strict", _WINDOWS)[0]


def read_text(path: Path, limit: int = MAX_TEXT_BYTES) -> str:
    """The decoded text of a regular file of at most `limit` bytes."""
    try:
        if not path.is_file():
            cause = "is not a regular file" if path.exists() else "does not exist"
            raise NmrlabError(f"{path} {cause}. Check the path.")
        if path.stat().st_size > limit:
            raise NmrlabError(
                f"{path} is larger than the limit of {limit // 2**20} MB for such a file. "
                "Check that it is the right one."
            )
        return decode(path.read_bytes())
    except OSError as error:
        raise NmrlabError(f"Cannot read {path}: {error.strerror}. Check its permissions.") from None
