"""Paths, folders, and whole files."""

from __future__ import annotations

import datetime
import glob
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.system.clock import date_text, serial_of
from pynmrlab.matlab.builtins.texts.each import change_each, measure_each
from pynmrlab.matlab.builtins.texts.joining import append
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import EMPTY, ObjectArray, Value, count_of, is_numeric, make_structs

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_LISTING = ("name", "folder", "date", "bytes", "isdir", "datenum")
# On Windows, a network path begins with two.
_REPEATED_SEPARATOR = re.compile(r"(?<=.)\\(?:\.?\\)+" if os.name == "nt" else r"/(?:\.?/)+")


def path_of(value: Value) -> Path:
    """A file name, with ~ for the home folder."""
    name = arguments.text(value, "The file name")
    if not name:
        raise arguments.refusal("The file name", "some text", value)
    return Path(os.path.expanduser(name))


def cause_of(error: OSError, path: Path) -> str:
    """The user's words for a failed operation on a file."""
    advice = "Check the path and its permissions."
    if os.sep == "/" and "\\" in str(path):
        advice = "Write / between folders, or use fullfile."
    return f"{error.filename or path}: {error.strerror or error}. {advice}"


def _matching(path: Path) -> list[Path]:
    """The files that a name stands for. Only * is a wildcard."""
    pattern = glob.escape(str(path)).replace("[*]", "*")
    return sorted(map(Path, glob.glob(pattern, recursive=True)))


def _with_status(action: Callable[[], object], path: Path, nargout: int) -> Value:
    """With outputs, failure is a status and a message. Without, it is an error."""
    try:
        action()
    except OSError as error:
        if not nargout:
            raise MatlabError(cause_of(error, path), "MATLAB:OSError") from None
        return False, cause_of(error, path), "MATLAB:OSError"
    return (True, "", "") if nargout else None


@builtin("pwd")
def working_folder() -> Value:
    """folder = pwd: the working folder."""
    return os.getcwd()


@builtin("cd", "chdir")
def change_folder(folder: Value = None, *, nargout: int) -> Value:
    """old = cd([folder]): changes the working folder."""
    try:
        before = os.getcwd()
    except FileNotFoundError:
        before = ""
    if folder is None:
        return before
    _with_status(lambda: os.chdir(path_of(folder)), path_of(folder), 0)
    return before if nargout else None


@builtin("mkdir", outputs=3)
def make_folder(
    first: Value, name: Value = None, *, nargout: int, interpreter: Interpreter
) -> Value:
    """[ok, message] = mkdir([parent], name): makes a folder, and those above it."""
    path = path_of(first if name is None else full_name(first, name))
    if not path.is_dir():
        return _with_status(lambda: path.mkdir(parents=True), path, nargout)
    outcome = "Directory already exists.", "MATLAB:MKDIR:DirectoryExists"
    if nargout:
        return True, *outcome
    interpreter.warn(*outcome)
    return None


@builtin("rmdir", outputs=3)
def remove_folder(folder: Value, flag: Value = None, *, nargout: int) -> Value:
    """[ok, message] = rmdir(folder, ['s']): removes an empty folder; with 's', its contents too."""
    path = path_of(folder)
    remove = shutil.rmtree if flag is not None and arguments.choice(flag, ["s"]) else os.rmdir
    return _with_status(lambda: remove(path), path, nargout)


@builtin("delete", outputs=0)
def delete(first: Value, *others: Value, interpreter: Interpreter) -> None:
    """delete(file, ...): removes files; * is a wildcard. Given a graphics object, removes that."""
    if isinstance(first, ObjectArray) or is_numeric(first):
        from pynmrlab.matlab.builtins.graphics.calls import graphics
        from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic

        for graphic in graphics(interpreter, first, Graphic):
            graphic.delete()
        return
    for name in (
        name for value in (first, *others) if count_of(value) for name in arguments.texts(value)
    ):
        files = [path for path in _matching(path_of(name)) if not path.is_dir()]
        if not files and "*" not in name:
            interpreter.warn(f"File '{name}' not found.", "MATLAB:DELETE:FileNotFound")
        for path in files:
            _with_status(path.unlink, path, 0)


def _copy(source: Path, target: Path) -> None:
    if source.is_dir():
        if target.resolve().is_relative_to(source.resolve()):
            raise OSError("a folder cannot be copied into itself")
        shutil.copytree(source, target, dirs_exist_ok=True)
    else:
        shutil.copy2(source, target)


def _move(source: Path, target: Path) -> None:
    shutil.move(source, target / source.name if target.is_dir() else target)


def _transfer(name: str, verb: str, carry: Callable[[Path, Path], None]) -> Callable[..., Value]:
    def compute(source: Value, target: Value = ".", flag: Value = "f", *, nargout: int) -> Value:
        origin, goal = path_of(source), path_of(target)
        arguments.choice(flag, ["f"])

        def carry_all() -> None:
            if "*" not in str(origin):
                return carry(origin, goal)
            if not (found := _matching(origin)):
                raise OSError("no file matches")
            goal.mkdir(parents=True, exist_ok=True)
            for path in found:
                carry(path, goal / path.name if carry is _copy else goal)

        return _with_status(carry_all, origin, nargout)

    usage = f"[ok, message] = {name}(source, target): {verb} files or a folder."
    return builtin(name, outputs=3, help=usage)(compute)


_TRANSFERS = (_transfer("copyfile", "copies", _copy), _transfer("movefile", "moves", _move))


def _entry(folder: Path, name: str) -> dict[str, Value]:
    path = os.path.join(folder, name)
    known: list[Value] = ["", EMPTY, False, EMPTY]
    if os.path.exists(path):
        status, is_folder = os.stat(path), os.path.isdir(path)
        changed = serial_of(datetime.datetime.fromtimestamp(int(status.st_mtime)))
        known = [
            date_text(changed, 0.0),
            0.0 if is_folder else status.st_size * 1.0,
            is_folder,
            changed,
        ]
    return dict(zip(_LISTING, [name, os.path.abspath(folder), *known], strict=True))


@builtin("dir")
def list_folder(name: Value = ".", *, nargout: int, interpreter: Interpreter) -> Value:
    """files = dir([folder or pattern]): name, folder, date, bytes, isdir and datenum of each."""
    path = path_of(name or ".")
    if path.name in ("*", "*.*") and path.parent.is_dir():
        path = path.parent
    if path.is_dir():
        entries = [_entry(path, entry) for entry in sorted([".", "..", *os.listdir(path)])]
    else:
        entries = [_entry(found.parent, found.name) for found in _matching(path)]
    if nargout:
        return make_structs(_LISTING, entries, (len(entries), 1))
    interpreter.write("".join(f"{entry['name']}\n" for entry in entries))
    return None


@builtin("ls")
def list_names(name: Value = ".", *, nargout: int, interpreter: Interpreter) -> Value:
    """text = ls([folder or pattern]): the names of the files, one to a line."""
    path = path_of(name)
    found = [entry.name for entry in _matching(path / "*")] if path.is_dir() else _matching(path)
    listing = "".join(f"{entry}\n" for entry in found)
    if nargout:
        return listing
    interpreter.write(listing)
    return None


@builtin("fullfile")
def full_name(first: Value, *others: Value) -> Value:
    """path = fullfile(folder, ..., name): the parts joined by the file separator."""
    parts = [part for part in (first, *others) if count_of(part)] or [""]
    # NUL, which no path holds, marks the joints, so that an empty first part adds no separator.
    joined = append(*[piece for part in parts for piece in (part, "\0")][:-1])

    def tidy(text: str) -> str:
        text = text.strip("\0").replace("\0", os.sep).replace("/", os.sep)
        return _REPEATED_SEPARATOR.sub(lambda _: os.sep, text)

    return change_each(joined, tidy)


def _parts(path: str) -> tuple[str, str, str]:
    cut = max(path.rfind(os.sep), path.rfind("/"))
    folder, file = path[: max(cut, 0)], path[cut + 1 :]
    if cut == 0 or (os.sep != "/" and folder.endswith(":")):
        folder = path[: cut + 1]
    dot = file.rfind(".") if "." in file else len(file)
    return folder, file[:dot], file[dot:]


@builtin("fileparts", outputs=3)
def file_parts(path: Value) -> Value:
    """[folder, name, extension] = fileparts(path): the parts of a path."""

    def part(number: int) -> Value:
        return change_each(path, lambda text: _parts(text)[number])

    return part(0), part(1), part(2)


@builtin("isfile")
def is_file(path: Value) -> Value:
    """tf = isfile(path): whether it names a file."""
    return measure_each(path, lambda name: os.path.isfile(os.path.expanduser(name)), bool)


@builtin("isfolder", "isdir")
def is_folder(path: Value) -> Value:
    """tf = isfolder(path): whether it names a folder."""
    return measure_each(path, lambda name: os.path.isdir(os.path.expanduser(name)), bool)


@builtin("tempname")
def temporary_name(folder: Value = None) -> Value:
    """path = tempname([folder]): an unused name for a temporary file."""
    parent = tempfile.gettempdir() if folder is None else path_of(folder)
    return os.path.join(parent, f"tp{os.urandom(12).hex()}")


@builtin("getenv")
def environment_variable(name: Value) -> Value:
    """text = getenv(name): a variable of the environment, or ''."""
    return os.environ.get(arguments.text(name, "The name"), "")


def _fact(name: str, what: str, answer: Callable[[], Value]) -> Callable[[], Value]:
    return builtin(name, help=f"{name}: {what}.")(answer)


_FACTS = (
    _fact("filesep", "the character between folders in a path", lambda: os.sep),
    _fact("pathsep", "the character between paths in a list", lambda: os.pathsep),
    _fact("tempdir", "the folder for temporary files", lambda: tempfile.gettempdir() + os.sep),
    _fact("ispc", "whether this is Windows", lambda: os.name == "nt"),
    _fact("isunix", "whether this is Linux or macOS", lambda: os.name == "posix"),
    _fact("ismac", "whether this is macOS", lambda: sys.platform == "darwin"),
)
