"""Finding the experiment that a path means, and reading it in its format."""

import os
from pathlib import Path

from pynmrlab.base.errors import NmrlabError, nearest
from pynmrlab.formats.bruker.reader import read_bruker
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset

_BRUKER_FILES = ("acqus", "fid", "ser")


def read_experiment(path: Path, procno: int | None = None) -> Dataset:
    """The experiment at `path`: its folder, or anything inside that."""
    if not path.exists():
        raise _not_found(path)
    folder, named_procno = _bruker_folder(path)
    dataset = read_bruker(folder, named_procno if procno is None else procno)
    whole = Path(os.path.abspath(folder))
    name = f"{whole.parent.name}/{whole.name}" if whole.name.isdecimal() else whole.name
    dataset = dataset.replace(NAME=name, SOURCE=dataset.SOURCE.replace(path=str(whole)))
    parameters = {"path": str(whole), "procno": dataset.SOURCE.procno}
    return dataset.with_step("re", history.READ, parameters)


def experiment_numbers(folder: Path) -> list[int]:
    """The numbered folders inside a data set's folder, in numeric order."""
    return sorted(int(p.name) for p in folder.iterdir() if p.name.isdecimal() and p.is_dir())


def _not_found(path: Path) -> NmrlabError:
    parent = next(folder for folder in path.absolute().parents if folder.is_dir())
    match = nearest(path.absolute().relative_to(parent).parts[0], os.listdir(parent))
    hint = (
        f"Did you mean {match}?"
        if match
        else f"Check the path; the working folder is {Path.cwd()}."
    )
    return NmrlabError(f"{path} does not exist. {hint}")


def _bruker_folder(path: Path) -> tuple[Path, int | None]:
    """The experiment's folder, and the procno if the path leads into one."""
    folder = path if path.is_dir() else path.parent
    whole = Path(os.path.abspath(folder))
    if whole.name == "pdata":
        return whole.parent, None
    if whole.parent.name == "pdata" and whole.name.isdecimal():
        return whole.parents[1], int(whole.name)
    if any((folder / name).exists() for name in _BRUKER_FILES):
        return folder, None
    if path.suffix.lower() in (".h5", ".hdf5", ".mat"):
        raise NmrlabError(f"{path} is a saved session, not an experiment. Use: browse load {path}")
    numbers = experiment_numbers(path) if path.is_dir() else []
    if numbers:
        listed = ", ".join(map(str, numbers[:12])) + ", ..." * (len(numbers) > 12)
        raise NmrlabError(
            f"{path} holds the experiments {listed}. Read one with: re {path} {numbers[0]}; "
            "or all with relist."
        )
    raise NmrlabError(f"{path} is no experiment: it has no acqus. Give the folder that holds it.")
