"""The actions of `browse` on archives: save, load and list."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.progress import progress
from pynmrlab.commands.describe import size_text, table
from pynmrlab.commands.registry import command
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import one_line, same, shown
from pynmrlab.session.journal import Place
from pynmrlab.session.workspace import Workspace, checked_place

if TYPE_CHECKING:
    from pynmrlab.formats.archive.reader import Archive, Contents

_EXPORTED = (".mat", ".m", ".csv", ".ucsf", ".ft1", ".ft2", ".ft3")


@command("browse", name="browse save", usage="browse save FILE [s e]")
def save(workspace: Workspace, file: Path, s: int | None = None, e: int | None = None) -> None:
    """Save all data sets, or experiment e of set s, in an HDF5 archive.

    Everything is kept exactly: SER, MAT, the parameters, the history, and the fields that you
    added to NMRDAT and NMRPAR. A name without an extension gets .h5. An existing file is replaced
    only if NMRPAR.OVERWRITE is 1, and only once the new one is whole.

    Example:
        makeser demo hsqc; re demo; xfb;
        browse save study.h5
    """
    from pynmrlab.formats.archive.writer import write_archive

    if file.suffix.lower() in _EXPORTED:
        raise NmrlabError(
            f"browse save writes HDF5 archives, and {file} names another format. End the name "
            f"in .h5, or type: browse export {file}"
        )
    if not file.suffix and not file.is_dir():
        file = file.with_name(file.name + ".h5")
    is_all = s is None and e is None
    places = (workspace.places() if is_all else []) or [workspace.place(s, e)]
    datasets = {place: workspace.dataset(place) for place in places}
    current = workspace.current if workspace.current in datasets else places[0]
    settings = workspace.parameters
    write_archive(file, datasets, current, settings.extras(), overwrite=bool(settings.OVERWRITE))
    workspace.mark_saved(places)
    workspace.report(
        f"Saved {_sets(len(places))} in {file} ({file.stat().st_size / 2**20:.1f} MB)."
    )


@command("browse", name="browse load", usage="browse load FILE [salvage]")
def load(workspace: Workspace, file: Path, *, salvage: bool = False) -> None:
    """Load an archive, or a .mat file that NMRLab saved.

    Each set goes to its stored places if they are free, and otherwise becomes a new set. The data
    set that was current when the file was saved becomes current.

    A damaged archive is refused. With `salvage`, whatever is left of it is loaded, and warnings
    name each loss; the values of a matrix that cannot be read become NaN.

    Example:
        makeser demo hsqc; re demo; xfb; browse save study.h5;
        browse load study.h5
    """
    file, is_archive = recognised(file)
    if is_archive:
        places = _load_archive(workspace, file, salvage)
    elif salvage:
        raise NmrlabError(f"Only an archive can be salvaged. Type: browse load {file}")
    else:
        from pynmrlab.formats.matfile.reader import read_mat

        datasets, current = read_mat(file)
        places = _put_all(workspace, list(datasets), datasets.items(), current)
    workspace.report(
        "Loaded {} from {}. The current one is NMRDAT({},{}): {}".format(
            _sets(len(places)), file, *workspace.current, _short(workspace.dataset().NAME)
        )
    )


@command("browse", name="browse list", usage="browse list FILE")
def list_file(workspace: Workspace, file: Path) -> None:
    """List the data sets in an archive or a .mat file, without loading them.

    Example:
        makeser demo hsqc; re demo; xfb; browse save study.h5;
        browse list study.h5
    """
    file, is_archive = recognised(file)
    if is_archive:
        with _opened(file, glance=True) as archive:
            contents = archive.contents()
        origin, sets = f"saved by {archive.program}", [entry[:5] for entry in contents.sets]
    else:
        from pynmrlab.formats.matfile.reader import read_mat

        origin = "in MATLAB's format"
        sets = [
            (place, dataset.NAME, dataset.SER.shape, dataset.MAT.shape, dataset.COMMENT)
            for place, dataset in read_mat(file)[0].items()
        ]
    rows = [["Set", "Exp", "Name", "SER", "MAT", "Comment"]] + [
        [*map(str, place), _short(name), size_text(ser), size_text(mat), _short(comment)]
        for place, name, ser, mat, comment in sets
    ]
    workspace.say(f"{file}: {_sets(len(sets))}, {origin}\n{table(rows)}")


def recognised(file: Path) -> tuple[Path, bool]:
    """The file, whose extension may be left off, and whether it is an archive or a .mat file."""
    from pynmrlab.base.hdf5 import SIGNATURE

    names = [file, *(Path(f"{file}{extension}") for extension in (".h5", ".mat"))]
    found = next((name for name in names if name.is_file()), None)
    if found is None and file.is_dir():
        raise NmrlabError(f"{file} is a folder. Give a file, or read an experiment with: re {file}")
    if found is None:
        cause = "is not a regular file" if file.exists() else "does not exist"
        raise NmrlabError(f"{file} {cause}. Check the path.")
    with found.open("rb") as stream:
        start = stream.read(128)
    if start.startswith(b"MATLAB") or found.suffix.lower() == ".mat":
        return found, False
    if start.startswith(SIGNATURE):
        return found, True
    if not start:
        raise NmrlabError(f"{found} is empty. Use a backup, or copy it again from where it came.")
    import h5py

    # Another program may have put a block of its own before the signature.
    if not h5py.is_hdf5(found):
        raise NmrlabError(
            f"{found} is neither an archive nor a .mat file, or its start is damaged. Give a file "
            "that browse save or NMRLab wrote; experiments are read with re."
        )
    return found, True


def _short(text: str, limit: int = 60) -> str:
    line = one_line(text[: limit + 1])
    return line if len(line) <= limit else line[: limit - 3] + "..."


def _sets(count: int) -> str:
    return f"{count} data set" + "s" * (count != 1)


@contextmanager
def _opened(file: Path, *, glance: bool = False) -> Iterator["Archive"]:
    from pynmrlab.formats.archive.reader import Damage, open_archive

    try:
        with open_archive(file, glance=glance) as archive:
            yield archive
    except Damage as damage:
        state = "cannot be read" if archive.is_sealed else "is damaged or was altered"
        raise NmrlabError(f"{file} {state}: {damage}. {archive.way_out()}") from None


def _load_archive(workspace: Workspace, file: Path, salvage: bool) -> list[Place]:
    with _opened(file) as archive:
        archive.losses = [] if salvage else None
        contents = archive.contents()
        settings = archive.settings(contents.settings)
        stored = [summary.place for summary in contents.sets]
        places = _put_all(workspace, stored, _datasets(archive, contents), contents.current)
    for loss in archive.losses or ():
        warn(f"{file}: {loss}.")
    if not places:
        raise NmrlabError(f"{file} holds no data set that can be read. Use a backup.")
    if not archive.is_sealed and not archive.losses:
        warn(f"{file} has changed since it was saved, but all that was loaded is as it was saved.")
    if not archive.losses:
        workspace.mark_saved(places)
    _add_settings(workspace, settings)
    return places


def _datasets(archive: "Archive", contents: "Contents") -> Iterator[tuple[Place, Dataset]]:
    with progress("Loading", len(contents.sets)) as advance:
        for summary in contents.sets:
            with archive.salvaging("the data set is lost"):
                yield summary.place, archive.dataset(summary)
            advance(1)


def _put_all(
    workspace: Workspace,
    stored: Sequence[Place],
    datasets: Iterable[tuple[Place, Dataset]],
    current: Place,
) -> list[Place]:
    """Put data sets in one at a time, so that the workspace can move earlier ones to disk."""
    last = max((s for s, _ in [*stored, *workspace.places()]), default=0)
    taken = sorted({place[0] for place in stored if place in workspace})
    moved = {s: last + number for number, s in enumerate(taken, 1)}
    places: dict[Place, Place] = {}
    for (s, e), dataset in datasets:
        places[s, e] = checked_place(moved.get(s, s), e)
        workspace.put(places[s, e], dataset)
    if places:
        workspace.select(places.get(current) or min(places.values()))
    return list(places.values())


def _add_settings(workspace: Workspace, settings: Mapping[str, object]) -> None:
    """`undo` does not cover NMRPAR, so a field that the session has is never replaced."""
    present = workspace.parameters
    for name, value in settings.items():
        if name in present and not same(present[name], value):
            warn(
                f"NMRPAR.{one_line(name)} keeps its value, {shown(present[name])}; the archive "
                f"has {shown(value)}. To get that, load the archive in a new session."
            )
    workspace.parameters = present.replace({k: v for k, v in settings.items() if k not in present})
