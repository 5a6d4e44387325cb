"""Variables to and from files."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import real
from pynmrlab.matlab.builtins.numerics.shapes import matrix
from pynmrlab.matlab.builtins.system.folders import path_of
from pynmrlab.matlab.builtins.system.tables import (
    number_in,
    numbered_lines,
    refuse_decimal_commas,
    write_text,
)
from pynmrlab.matlab.builtins.texts.patterns import compile_pattern
from pynmrlab.matlab.builtins.texts.printf import format_text
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.matfile.reader import read_variables
from pynmrlab.matlab.matfile.writer import Parts, encode, write_variables
from pynmrlab.matlab.values import Value, normalize

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_TEXT_FLAGS = ("-ascii", "-double", "-tabs")
_SAVE_FLAGS = ("-mat", "-append", "-struct", "-regexp", "-v6", "-v7", "-v7.3", "-nocompression")


class _Request:
    """The file, the flags and the variables that the words of `load` or `save` name."""

    def __init__(self, values: Sequence[Value], allowed: Sequence[str]) -> None:
        words = [arguments.text(value, "Each argument") for value in values]
        self.flags = {arguments.choice(word, allowed) for word in words if word.startswith("-")}
        name, *self.patterns = [word for word in words if not word.startswith("-")] or ["matlab"]
        self.path = path_of(name)

    def wants(self, name: str) -> bool:
        return not self.patterns or any(self._fits(name, pattern) for pattern in self.patterns)

    def _fits(self, name: str, pattern: str) -> bool:
        if "-regexp" in self.flags:
            return bool(compile_pattern(pattern, 0).search(name))
        return fnmatchcase(name, pattern)

    def select(self, variables: dict[str, Value]) -> tuple[dict[str, Value], list[str]]:
        """The variables in the order asked for, and the patterns that none fits."""
        groups = {p: [name for name in variables if self._fits(name, p)] for p in self.patterns}
        names = [name for group in groups.values() for name in group] if groups else variables
        return {name: variables[name] for name in names}, [p for p in groups if not groups[p]]


def _read_numbers(path: Path) -> Array:
    lines = [(number, line.partition("%")[0]) for number, line in numbered_lines(path)]
    refuse_decimal_commas(path, lines)
    rows: list[list[complex]] = []
    for number, line in lines:
        row = [number_in(field, path, number) for field in re.findall(r"[^\s,;]+", line)]
        if row and rows and len(row) != len(rows[0]):
            raise MatlabError(
                f"{path}, line {number}, has {len(row)} numbers, but those above have "
                f"{len(rows[0])}. Mend it, or use readmatrix."
            )
        rows += [row] if row else []
    return np.array(rows).reshape(len(rows), len(rows[0]) if rows else 0)


@builtin("load")
def load(*words: Value, nargout: int, interpreter: Interpreter) -> Value:
    """s = load(file, [names...]): the variables of a .mat file, or the numbers of a text file."""
    request = _Request(words, ("-ascii", "-mat", "-regexp"))
    path = request.path
    if not path.suffix and (path.with_suffix(".mat").is_file() or not path.is_file()):
        path = path.with_suffix(".mat")
    if not path.is_file():
        raise MatlabError(f"{path} does not exist. Check the path.", "MATLAB:load:couldNotReadFile")
    if "-ascii" in request.flags or not ("-mat" in request.flags or path.suffix.lower() == ".mat"):
        numbers = _read_numbers(path)
        if nargout:
            return numbers
        name = re.sub(r"\W", "_", path.stem, flags=re.ASCII)
        variables = {name if name[0].isalpha() else f"X{name}": normalize(numbers)}
    else:
        skipped: dict[str, str] = {}
        stored = read_variables(path, request.wants, skipped.__setitem__)
        variables, missing = request.select(stored)
        if skipped:
            where, what = next(iter(skipped.items()))
            more = f", as are {len(skipped) - 1} more" * (len(skipped) > 1)
            interpreter.warn(
                f"{path}: {where} ({what}) is loaded as []{more}.", "pynmrlab:notLoaded"
            )
        for name in missing:
            interpreter.warn(f"Variable '{name}' not found.", "MATLAB:load:variableNotFound")
    if nargout:
        return variables
    for name, value in variables.items():
        if name in interpreter.host.variables:
            interpreter.host.variables[name].load(value, path)
        else:
            interpreter.set_variable(name, value)
    return None


def _as_text(variables: dict[str, Value], flags: set[str]) -> str:
    template, mark = "%25.16e" if "-double" in flags else "%16.7e", "\t" * ("-tabs" in flags)
    rows = (row for name, value in variables.items() for row in matrix(real(value, name), name))
    return "".join(format_text(template + mark, [row[None]]) + "\n" for row in rows)


def _stored(
    variables: dict[str, Value], interpreter: Interpreter, *, named: bool
) -> dict[str, Parts]:
    stored = {}
    for name, value in variables.items():
        try:
            stored[name] = encode(name, value)
        except UnsupportedError as error:
            if named:
                raise
            interpreter.warn(f"{name} is not saved. {error.message}", "pynmrlab:notSaved")
    return stored


def _refuse_to_lose(where: str, what: str) -> None:
    raise UnsupportedError(f"Appending to a file that holds {what} ({where})", "Save a new file.")


@builtin("save", outputs=0)
def save(*words: Value, interpreter: Interpreter) -> None:
    """save(file, [names...], ['-ascii', '-double', '-tabs'], ['-append'], ['-struct', 's']).

    As in MATLAB, this replaces the file whatever NMRPAR.OVERWRITE is. For data sets, see browse.
    """
    request = _Request(words, (*_SAVE_FLAGS, *_TEXT_FLAGS))
    path, flags = request.path, request.flags
    if path.suffix.lower() in (".h5", ".hdf5"):
        raise MatlabError(f"This writes .mat files. For an archive, type: browse save {path}")
    variables = interpreter.variables() | interpreter.host_variables(request.patterns)
    if "-struct" in flags:
        struct = variables.get(request.patterns.pop(0)) if request.patterns else None
        if not isinstance(struct, dict):
            raise MatlabError("After -struct must come the name of a single struct.")
        variables = struct
    variables, missing = request.select(variables)
    if missing:
        raise MatlabError(f"Variable '{missing[0]}' not found.", "MATLAB:save:variableNotFound")
    if flags & set(_TEXT_FLAGS):
        write_text(path, _as_text(variables, flags), append="-append" in flags)
        return
    path = path if path.suffix else path.with_suffix(".mat")
    stored = _stored(variables, interpreter, named=bool(request.patterns))
    if "-append" in flags and path.exists():
        earlier = read_variables(path, lambda _: True, _refuse_to_lose)
        stored = _stored(earlier, interpreter, named=True) | stored
    if "-v7.3" in flags:
        interpreter.warn(f"{path} is written as version 7, not 7.3.", "pynmrlab:matVersion")
    write_variables(path, stored, compressed=not flags & {"-v6", "-nocompression"}, overwrite=True)
