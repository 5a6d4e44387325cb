"""`browse export`: files for other programs, in the format that the extension names."""

from collections.abc import Callable
from pathlib import Path

from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.registry import command
from pynmrlab.session.journal import Place
from pynmrlab.session.workspace import Workspace


def _export_mat(workspace: Workspace, file: Path, place: Place | None) -> None:
    from pynmrlab.formats.matfile.writer import write_mat

    places = [place] if place else workspace.places() or [workspace.current]
    datasets = {place: workspace.dataset(place) for place in places}
    current = workspace.current if workspace.current in datasets else places[0]
    write_mat(datasets, current, file, overwrite=bool(workspace.parameters.OVERWRITE))


# A writer gets the place that the user named, or None.
WRITERS: dict[str, Callable[[Workspace, Path, Place | None], None]] = {".mat": _export_mat}


@command("browse", name="browse export", usage="browse export FILE [s e]")
def export(workspace: Workspace, file: Path, s: int | None = None, e: int | None = None) -> None:
    """Write a file for another program, in the format that its extension names.

        .mat   NMRDAT for MATLAB, Octave and SciPy: all sets, or only experiment e of set s

    An existing file is replaced only if NMRPAR.OVERWRITE is 1.

    Example:
        makeser demo hsqc; re demo; xfb;
        browse export study.mat
    """
    writer = WRITERS.get(file.suffix.lower())
    if writer is None:
        raise NmrlabError(
            f"{file} has no extension that browse export knows. Use one of {', '.join(WRITERS)}; "
            "archives are written by browse save."
        )
    writer(workspace, file, None if s is None and e is None else workspace.place(s, e))
    workspace.report(f"Wrote {file}.")
