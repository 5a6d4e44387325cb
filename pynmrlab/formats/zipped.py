"""Experiments inside a zip file. A path may lead into one, as in study.zip/10."""

import io
import re
import shutil
import stat
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pynmrlab.base.errors import NmrlabError, NmrlabWarning, warn
from pynmrlab.model.plain import shown

MAX_MEMBERS = 200_000
MAX_DEPTH = 32
MAX_UNPACKED_BYTES = 256 * 2**30
# Measured noise packs less than tenfold, and only the zeros of a stopped run pack far better.
MAX_RATIO = 200
ANY_RATIO_BYTES = 512 * 2**20

_MOST_LISTING_BYTES = 32 * 2**20
_COPY_BYTES = 2**20
# The other methods inflate a whole piece at once, however large it turns out to be.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError)
_DATA_NAME = re.compile(r"acqus|procs|procpar|fid|ser|.*\.(fid|ft\d?)")

Parts = tuple[str, ...]


class Zip:
    """A place in a zip. `inner` may leave out the folders that only wrap all the rest."""

    def __init__(self, file: Path, inner: Parts) -> None:
        self.file = file
        with self._opened() as archive:
            listed = archive.infolist()
        if len(listed) > MAX_MEMBERS:
            raise self._refusal(f"has more than the limit of {MAX_MEMBERS} members")
        members = ((self._parts(member), member) for member in listed if not member.is_dir())
        self._members = {
            parts: member
            for parts, member in members
            if parts and not _is_clutter(parts) and not stat.S_ISLNK(member.external_attr >> 16)
        }
        self.place = self._find(inner)

    def _refusal(self, cause: str) -> NmrlabError:
        return NmrlabError(f"{self.file} {cause}. If you trust it, unpack it and read the folder.")

    @contextmanager
    def _opened(self) -> Iterator[zipfile.ZipFile]:
        try:
            with _BoundedFile(self.file) as stream, zipfile.ZipFile(stream) as archive:
                yield archive
        except OverflowError:
            raise self._refusal(
                f"lists its members in more than {_MOST_LISTING_BYTES >> 20} MB"
            ) from None
        except _DAMAGE:
            raise NmrlabError(f"{self.file} is damaged, or is no zip. Copy it again.") from None

    def _parts(self, member: zipfile.ZipInfo) -> Parts:
        name = member.filename.replace("\\", "/")
        parts = tuple(part for part in name.split("/") if part not in ("", "."))
        is_drive = any(re.match(r"[A-Za-z]:", part) for part in parts)
        if name.startswith("/") or ".." in parts or is_drive:
            raise self._refusal(f"has the member {shown(name)}, which lies outside its folder")
        if len(parts) > MAX_DEPTH:
            raise self._refusal(f"has folders nested deeper than the limit of {MAX_DEPTH}")
        return () if name.endswith("/") else parts

    def _below(self, place: Parts) -> Iterator[Parts]:
        return (parts[len(place) :] for parts in self._members if parts[: len(place)] == place)

    def folders(self, place: Parts) -> list[str]:
        return sorted({rest[0] for rest in self._below(place) if len(rest) > 1})

    def _find(self, inner: Parts) -> Parts:
        place: Parts = ()
        while not (inner and any(True for _ in self._below(place + inner))):
            names = self.folders(place)
            files = (rest[0] for rest in self._below(place) if len(rest) == 1)
            if len(names) != 1 or names == ["pdata"] or any(map(_DATA_NAME.fullmatch, files)):
                if inner:
                    raise NmrlabError(f"{self.file} holds no {'/'.join(inner)}. Check the path.")
                break
            place += (names[0],)
        return place + inner

    @contextmanager
    def unpacked(self, is_wanted: Callable[[str], bool] = bool) -> Iterator[Path]:
        """The place in a temporary folder, with the wanted files of its experiment.

        Errors and warnings from within name the zip in the place of that folder.
        """
        root = self.place[:-1] if self.place in self._members else self.place
        root = root[: root.index("pdata")] if "pdata" in root else root
        chosen = [
            root + rest
            for rest in self._below(root)
            if (len(rest) == 1 or rest[0] == "pdata") and is_wanted(rest[-1])
        ]
        with tempfile.TemporaryDirectory(prefix="pynmrlab-") as temporary:
            folder = Path(temporary, "zip")
            with _renamed(str(folder), str(self.file)):
                self._check(chosen, temporary)
                for name in ["", *self.folders(root)]:
                    folder.joinpath(*root, name).mkdir(parents=True, exist_ok=True)
                self._copy(chosen, folder)
                yield folder.joinpath(*self.place)

    def _check(self, chosen: list[Parts], temporary: str) -> None:
        members = [self._members[parts] for parts in chosen]
        size = sum(member.file_size for member in members)
        packed = min(sum(member.compress_size for member in members), self.file.stat().st_size)
        if size > MAX_UNPACKED_BYTES or size > max(ANY_RATIO_BYTES, MAX_RATIO * packed):
            raise self._refusal(
                f"unpacks to {size // 2**20} MB, beyond the limit of {MAX_UNPACKED_BYTES // 2**30} "
                f"GB or {MAX_RATIO} times its size"
            )
        if any(member.flag_bits & 1 or member.compress_type not in _METHODS for member in members):
            raise self._refusal("has a password, or a compression other than deflate")
        if size > shutil.disk_usage(temporary).free:
            raise NmrlabError(
                f"{self.file} unpacks to {size // 2**20} MB, more than "
                f"{Path(temporary).parent} has free. Unpack it elsewhere and read the folder."
            )

    def _copy(self, chosen: list[Parts], folder: Path) -> None:
        with self._opened() as archive:
            for parts in chosen:
                target = folder.joinpath(*parts)
                target.parent.mkdir(parents=True, exist_ok=True)
                with archive.open(self._members[parts]) as source, target.open("xb") as copy:
                    shutil.copyfileobj(source, copy, _COPY_BYTES)


class _BoundedFile(io.FileIO):
    """zipfile reads the list of members whole, before their number can be checked."""

    def read(self, size: int | None = -1, /) -> bytes:
        if size and size > _MOST_LISTING_BYTES:
            raise OverflowError(size)
        return super().read(size)


def _is_clutter(parts: Parts) -> bool:
    return "__MACOSX" in parts or any(part.startswith(".") for part in parts)


@contextmanager
def _renamed(temporary: str, name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", NmrlabWarning)
            yield
    except NmrlabError as error:
        raise NmrlabError(str(error).replace(temporary, name)) from None
    except OSError as error:
        raise NmrlabError(
            f"Cannot unpack {name}: {error.strerror}. Unpack it yourself and read the folder."
        ) from None
    for warning in caught:
        warn(str(warning.message).replace(temporary, name))
