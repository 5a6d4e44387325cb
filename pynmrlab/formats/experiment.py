"""Finding the experiment that a path means, and reading it in its format."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from pynmrlab.base.errors import NmrlabError, nearest
from pynmrlab.formats.bruker.processed import read_processed, stored_dimensions
from pynmrlab.formats.bruker.reader import chosen_procno, read_bruker
from pynmrlab.formats.nmrpipe.header import number_type
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset

if TYPE_CHECKING:
    from pynmrlab.formats.zipped import Zip


def read_experiment(path: Path, procno: int | None = None) -> Dataset:
    """The experiment at `path`: its folder, anything inside that, or the same within a zip."""
    archive = _zip_at(path)
    if archive is None:
        dataset, origin = _read(path, procno)
    else:
        with archive.unpacked() as inner:
            dataset, origin = _read(inner, procno)
        top = inner.parents[len(archive.place) - 1] if archive.place else inner
        origin = archive.file / Path(os.path.abspath(origin)).relative_to(os.path.abspath(top))
    whole = Path(os.path.abspath(origin))
    dataset = dataset.replace(NAME=_name(whole), SOURCE=dataset.SOURCE.replace(path=str(whole)))
    parameters = {"path": str(whole), "procno": dataset.SOURCE.procno}
    return dataset.with_step("re", history.READ, parameters)


@contextmanager
def reachable(path: Path, is_wanted: Callable[[str], bool]) -> Iterator[Path]:
    """An experiment's folder; for one in a zip, a temporary copy of the wanted files."""
    archive = _zip_at(path)
    if archive is None:
        yield path
    else:
        with archive.unpacked(is_wanted) as folder:
            yield folder


def experiment_numbers(folder: Path) -> list[int]:
    """The numbered folders inside a data set's folder or zip, in numeric order."""
    archive = _zip_at(folder)
    if archive is not None:
        names = archive.folders(archive.place)
    else:
        names = [p.name for p in folder.iterdir() if p.is_dir()] if folder.is_dir() else []
    return sorted(int(name) for name in names if name.isdecimal())


def _zip_at(path: Path) -> "Zip | None":
    for file in (path, *path.parents):
        if file.suffix.lower() == ".zip" and file.is_file():
            from pynmrlab.formats.zipped import Zip

            return Zip(file, path.relative_to(file).parts)
    return None


def _name(origin: Path) -> str:
    name, above = (part.removesuffix(".zip") for part in (origin.name, origin.parent.name))
    return f"{above}/{name}" if name.isdecimal() and name == origin.name else name


def _read(path: Path, procno: int | None) -> tuple[Dataset, Path]:
    """The data set, and the folder or file that holds it."""
    if not path.exists():
        raise _not_found(path)
    if path.suffix.lower() in (".h5", ".hdf5", ".mat") and path.is_file():
        raise NmrlabError(f"{path} is a saved session, not an experiment. Use: browse load {path}")
    # A Bruker fid starts with zeros too, and so could pass for NMRPipe's by chance.
    if not (path.name in ("fid", "ser") and (path.parent / "acqus").exists()) and number_type(path):
        return _nmrpipe(path, procno)
    folder, named_procno = _experiment_folder(path)
    procno = named_procno if procno is None else procno
    has_raw_data = any((folder / name).is_file() for name in ("fid", "ser"))
    if (folder / "procpar").is_file() and not (folder / "acqus").exists():
        from pynmrlab.formats.varian.reader import read_varian

        _check_procno(folder, procno, "Varian data has one set of parameters", (0, 1))
        return read_varian(folder, use_stored=procno != 0), folder
    if not has_raw_data and (processed := _processed(folder, procno)):
        return processed, folder
    if has_raw_data or (folder / "acqus").exists():
        return read_bruker(folder, procno), folder
    from pynmrlab.formats.nmrpipe.reader import file_in

    if path.is_dir() and (file := file_in(path)):
        return _nmrpipe(file, procno)
    raise _no_experiment(path)


def _nmrpipe(path: Path, procno: int | None) -> tuple[Dataset, Path]:
    from pynmrlab.formats.nmrpipe.reader import read_nmrpipe

    _check_procno(path, procno, "NMRPipe data has no stored parameters", (0,))
    return read_nmrpipe(path), path


def _check_procno(path: Path, procno: int | None, cause: str, allowed: tuple[int, ...]) -> None:
    if procno is not None and procno not in allowed:
        raise NmrlabError(f"{path} has no procno {procno}: {cause}. Leave procno out.")


def _processed(folder: Path, procno: int | None) -> Dataset | None:
    """The stored spectrum of a folder without raw data, if it has one."""
    if stored_dimensions(folder):
        _check_procno(folder, procno, "it is a single folder of processed data", (0,))
        return read_processed(folder, folder, 0)
    if not (folder / "pdata").is_dir():
        return None
    numbers = [chosen_procno(folder, procno)] if procno else experiment_numbers(folder / "pdata")
    for number in numbers:
        if stored_dimensions(folder / "pdata" / str(number)):
            return read_processed(folder / "pdata" / str(number), folder, number)
    return None


def _not_found(path: Path) -> NmrlabError:
    parent = next(folder for folder in path.absolute().parents if folder.is_dir())
    match = nearest(path.absolute().relative_to(parent).parts[0], os.listdir(parent))
    hint = (
        f"Did you mean {match}?"
        if match
        else f"Check the path; the working folder is {Path.cwd()}."
    )
    return NmrlabError(f"{path} does not exist. {hint}")


def _experiment_folder(path: Path) -> tuple[Path, int | None]:
    """The experiment's folder, and the procno if the path leads into one."""
    folder = path if path.is_dir() else path.parent
    whole = Path(os.path.abspath(folder))
    if whole.name == "pdata":
        return whole.parent, None
    if whole.parent.name == "pdata" and whole.name.isdecimal():
        return whole.parents[1], int(whole.name)
    return folder, None


def _no_experiment(path: Path) -> NmrlabError:
    numbers = experiment_numbers(path)
    if numbers:
        listed = ", ".join(map(str, numbers[:12])) + ", ..." * (len(numbers) > 12)
        return NmrlabError(
            f"{path} holds the experiments {listed}. Read one with: re {path} {numbers[0]}; "
            "or all with relist."
        )
    inner = sorted(p for p in path.iterdir() if p.is_dir()) if path.is_dir() else []
    return NmrlabError(
        f"{path} is no experiment: it has no acqus, procpar, Bruker spectrum or NMRPipe data. "
        f"Give the folder that holds it{f', perhaps {inner[0]}' if inner else ''}."
    )
