"""`browse export`: files for other programs, in the format that the extension names."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal

from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.files import atomic_write
from pynmrlab.commands.registry import command
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.session.journal import Place
from pynmrlab.session.workspace import Workspace

_NMRPIPE = (".ft1", ".ft2", ".ft3")
_EXTENSIONS = (*_NMRPIPE, ".ucsf", ".list", ".csv", ".m", ".mat")

_Writer = Callable[[Dataset, Path], None]


@command("browse", name="browse export", usage="browse export FILE [s e] ['table', TABLE]")
def export(
    workspace: Workspace,
    file: Path,
    s: int | None = None,
    e: int | None = None,
    *,
    table: Literal["spectrum", "peaks"] | None = None,
) -> None:
    """Write the current set, or experiment e of set s, in the format that the extension names.

        .ft1 .ft2 .ft3  NMRPipe: the real part of a 1D, 2D or 3D spectrum, in one file
        .ucsf           Sparky: a 2D or 3D spectrum
        .list           Sparky: the peaks in PEAK
        .csv            the spectrum with its ppm; or PEAK, if the file's name has "peak" in it.
                        'table' chooses whatever the name: spectrum or peaks.
        .m              a script that rebuilds the set from its raw data
        .mat            NMRDAT for MATLAB, Octave and SciPy: all sets, unless s and e are given

    The axes follow calib, STRIP and xyztranspose. An existing file is replaced only if
    NMRPAR.OVERWRITE is 1.

    Example:
        makeser demo hsqc; re demo; xfb; pp;
        browse export demo.ucsf
        browse export peaks.csv
        browse export study.mat
    """
    extension = file.suffix.lower()
    if extension not in _EXTENSIONS:
        raise NmrlabError(
            f"{file} has no extension that browse export knows. Use one of "
            f"{', '.join(_EXTENSIONS)}; archives are written by browse save."
        )
    if table and extension != ".csv":
        raise NmrlabError(f"'table' is only for .csv files, and not for {file}. Leave it out.")
    place, overwrite = workspace.place(s, e), bool(workspace.parameters.OVERWRITE)
    if extension == ".mat":
        _export_mat(workspace, file, None if s is None else place, overwrite=overwrite)
        workspace.report(f"Wrote {file}.")
        return
    is_peaks = extension == ".list" or (
        extension == ".csv" and (table == "peaks" if table else "peak" in file.stem.lower())
    )
    content = "peaks" if is_peaks else "script" if extension == ".m" else "spectrum"
    dataset = workspace.processed(place) if content == "spectrum" else workspace.dataset(place)
    count = dataset.spectrum().ndim
    if extension in _NMRPIPE and extension != _NMRPIPE[count - 1]:
        raise NmrlabError(f"This is a {count}D spectrum. Name the file {file.stem}.ft{count}.")
    with atomic_write(file, overwrite=overwrite) as partial:
        _writer(extension, is_peaks=is_peaks)(dataset, partial)
    workspace.report(f"Wrote the {content} of NMRDAT({place[0]},{place[1]}) to {file}.")


def _writer(extension: str, *, is_peaks: bool) -> _Writer:
    from pynmrlab.formats import sparky, tables
    from pynmrlab.formats.nmrpipe.writer import write_nmrpipe

    writers: dict[str, _Writer] = {
        ".ucsf": sparky.write_ucsf,
        ".list": sparky.write_peak_list,
        ".csv": tables.write_peak_table if is_peaks else tables.write_spectrum_table,
        ".m": _write_script,
    }
    return writers.get(extension, write_nmrpipe)


def _write_script(dataset: Dataset, path: Path) -> None:
    from pynmrlab.formats.script import check_rebuildable, write_script
    from pynmrlab.processing.provenance import as_transformed

    check_rebuildable(dataset)
    is_transformed = history.last_transform(dataset.HISTORY) is not None
    write_script(dataset, as_transformed(dataset) if is_transformed else dataset, path)


def _export_mat(workspace: Workspace, file: Path, place: Place | None, *, overwrite: bool) -> None:
    from pynmrlab.formats.matfile.writer import write_mat

    places = [place] if place else workspace.places() or [workspace.current]
    datasets = {place: workspace.dataset(place) for place in places}
    current = workspace.current if workspace.current in datasets else places[0]
    write_mat(datasets, current, file, overwrite=overwrite)
