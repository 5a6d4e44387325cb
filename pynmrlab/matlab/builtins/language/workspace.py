"""Variables and the search path."""

import gc
import os
import re
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from pynmrlab.matlab.arguments import choice, text, texts
from pynmrlab.matlab.builtins import builtin, find_builtin
from pynmrlab.matlab.errors import UnsupportedError
from pynmrlab.matlab.evaluation.calls import UserFunction
from pynmrlab.matlab.interpreter import Interpreter
from pynmrlab.matlab.syntax.keywords import KEYWORDS
from pynmrlab.matlab.syntax.lexer import NAME
from pynmrlab.matlab.values import (
    Value,
    class_of,
    count_of,
    is_char,
    is_text,
    make_cell,
    make_structs,
    normalize,
    shape_of,
    size_text,
    to_array,
)

_LONGEST_NAME = 63


def _matcher(words: Sequence[str]) -> Callable[[str], bool]:
    """A test for names, from names with * in them, or from patterns after -regexp."""
    split = words.index("-regexp") if "-regexp" in words else len(words)
    names, patterns = words[:split], words[split + 1 :]
    for word in names:
        if word.startswith("-"):
            raise UnsupportedError(f"The option {word}")
    return lambda name: (
        any(fnmatchcase(name, word) for word in names)
        or any(re.search(pattern, name) for pattern in patterns)
    )


def _forget(interpreter: Interpreter, matches: Callable[[str], bool]) -> None:
    frame = interpreter.frame
    for name in filter(matches, [*frame.variables, *frame.linked]):
        frame.variables.pop(name, None)
        frame.linked.pop(name, None)


def _forget_globals(interpreter: Interpreter, matches: Callable[[str], bool]) -> None:
    names = set(filter(matches, interpreter.globals))
    _forget(interpreter, lambda name: name in names and name in interpreter.frame.linked)
    for name in names:
        del interpreter.globals[name]


@builtin("clear")
def clear(*names: Value, interpreter: Interpreter) -> None:
    """clear [name ...], clear all, clear global [name ...], clear functions: remove variables.

    Names may hold *, or follow -regexp. NMRDAT and NMRPAR always stay.
    """
    words = [text(name, "Each name") for name in names]
    keyword = words[0].removeprefix("-") if words else "variables"
    if keyword == "global":
        _forget_globals(interpreter, _matcher(words[1:] or ["*"]))
    elif keyword in ("all", "classes", "functions", "variables"):
        if keyword != "functions":
            _forget(interpreter, bool)
        if keyword in ("all", "classes"):
            interpreter.globals.clear()
        if keyword != "variables":
            interpreter.path.unload()
    else:
        for word in set(words) - set(interpreter.frame.names()):
            interpreter.path.unload(word)
            function = interpreter.frame.unit.functions.get(word)
            if isinstance(function, UserFunction):
                function.unit.persistent.clear()
        _forget(interpreter, _matcher(words))


@builtin("clearvars")
def clear_variables(*names: Value, interpreter: Interpreter) -> None:
    """clearvars [-global] [name ...] [-except name ...]: remove variables."""
    words = [text(name, "Each name") for name in names]
    forget = _forget_globals if "-global" in words else _forget
    words = [word for word in words if word != "-global"]
    split = words.index("-except") if "-except" in words else len(words)
    chosen, kept = _matcher(words[:split] or ["*"]), _matcher(words[split + 1 :])
    forget(interpreter, lambda name: chosen(name) and not kept(name))


@builtin("pack")
def pack() -> None:
    """pack: give unused memory back."""
    gc.collect()


def _listed(interpreter: Interpreter, patterns: Sequence[Value]) -> dict[str, Value]:
    words = [text(pattern, "Each name") for pattern in patterns]
    is_global = words[:1] == ["global"]
    variables = interpreter.globals if is_global else interpreter.variables()
    variables = variables | interpreter.host_variables(words)
    matches = _matcher(words[is_global:] or ["*"])
    return {name: variables[name] for name in sorted(variables) if matches(name)}


@builtin("who")
def who(*patterns: Value, nargout: int, interpreter: Interpreter) -> Value:
    """who [pattern ...], names = who: the names of the variables."""
    names = list(_listed(interpreter, patterns))
    if nargout:
        return make_cell(names, (len(names), 1) if names else (0, 0))
    if names:
        interpreter.write(f"\nYour variables are:\n\n{'  '.join(names)}\n\n")
    return None


def _bytes(value: Value) -> int:
    if isinstance(value, dict):
        return sum(map(_bytes, value.values()))
    array = to_array(value)
    if array.dtype.kind != "O":
        return 2 * count_of(value) if is_char(value) else array.nbytes
    return sum(_bytes(item) for item in array.flat if item is not value)


@builtin("whos")
def whos(*patterns: Value, nargout: int, interpreter: Interpreter) -> Value:
    """whos [pattern ...], s = whos: the name, size, bytes and class of each variable."""
    records = [
        {
            "name": name,
            "size": normalize(to_array(1.0) * shape_of(value)),
            "bytes": float(_bytes(value)),
            "class": class_of(value),
            "global": interpreter.frame.linked.get(name) is interpreter.globals
            or name in interpreter.host.variables,
            "complex": to_array(value).dtype.kind == "c",
        }
        for name, value in _listed(interpreter, patterns).items()
    ]
    if nargout:
        names = ("name", "size", "bytes", "class", "global", "complex")
        return make_structs(names, records, (len(records), 1))
    rows = [("Name", "Size", "Bytes", "Class", "Attributes")] if records else []
    for record in records:
        size = size_text(tuple(map(int, record["size"].flat)))
        attributes = ", ".join(flag for flag in ("global", "complex") if record[flag])
        rows.append((record["name"], size, f"{record['bytes']:.0f}", record["class"], attributes))
    width = max((len(row[0]) for row in rows), default=0)
    for name, size, count, class_name, attributes in rows:
        line = f"  {name:<{width}}  {size:<14}{count:>12}  {class_name:<10}  {attributes}"
        interpreter.write(line.rstrip() + "\n")
    return None


def _file_named(name: str, interpreter: Interpreter) -> Path | None:
    """A script of this name, or any file or folder here or on the path."""
    script = interpreter.path.file_of(name, interpreter.frame.unit.file)
    places = (folder / os.path.expanduser(name) for folder in (Path(), *interpreter.path.folders))
    return script or next((place for place in places if name and os.path.exists(place)), None)


@builtin("exist")
def exist(name: Value, kind: Value = None, *, interpreter: Interpreter) -> Value:
    """n = exist(name, ['var', 'file', 'dir' or 'builtin']).

    1 for a variable, 2 for a file or a command, 5 for a built-in, 7 for a folder, and else 0.
    """
    word = text(name, "The name")
    only = kind and choice(kind, ("variable", "file", "directory", "builtin", "class"), "The kind")
    if only in (None, "variable") and interpreter.frame.lookup(word) is not None:
        return 1
    if only == "directory":
        return 7 if os.path.isdir(os.path.expanduser(word)) else 0
    if only in (None, "file"):
        if file := _file_named(word, interpreter):
            return 7 if file.is_dir() else 2
        if word in interpreter.host.command_names() and not find_builtin(word):
            return 2
        if only is None and word in interpreter.frame.unit.functions | interpreter.path.typed:
            return 2
    if only in (None, "builtin", "file") and NAME.fullmatch(word) and find_builtin(word):
        # Most of these are files in MATLAB, and scripts ask so before they use one.
        return 2 if only == "file" else 5
    return 0


@builtin("which")
def which(name: Value, *, nargout: int, interpreter: Interpreter) -> Value:
    """which name, place = which(name): what a name stands for, or the full path of its file."""
    word = text(name, "The name")
    if interpreter.frame.lookup(word) is not None:
        place = "variable"
    elif (file := _file_named(word, interpreter)) and file.is_file():
        place = str(file.absolute())
    elif word in interpreter.host.command_names():
        place = f"command ({word})"
    else:
        place = f"built-in ({word})" if find_builtin(word) else ""
    if nargout:
        return place
    shown = f"{word} is a variable." if place == "variable" else place or f"'{word}' not found."
    interpreter.write(shown + "\n")
    return None


def _folders(arguments: Sequence[Value]) -> list[Path]:
    parts = (
        part for value in arguments for each in texts(value) for part in each.split(os.pathsep)
    )
    return [Path(part).expanduser().resolve() for part in parts if part]


@builtin("addpath")
def add_path(first: Value, *more: Value, interpreter: Interpreter) -> None:
    """addpath(folder, ..., ['-end']): look for functions and scripts in these folders too."""
    position = more[-1] if more and isinstance(more[-1], str) else ""
    added = _folders([first, *(more[:-1] if position in ("-begin", "-end") else more)])
    for folder in added:
        if not folder.is_dir():
            interpreter.warn(f"addpath: {folder} is not a folder.", "MATLAB:mpath:nameNonexistent")
    added = [folder for folder in added if folder.is_dir()]
    others = [folder for folder in interpreter.path.folders if folder not in added]
    interpreter.path.folders = others + added if position == "-end" else added + others
    interpreter.path.refresh()


@builtin("rmpath")
def remove_path(*folders: Value, interpreter: Interpreter) -> None:
    """rmpath(folder, ...): take folders off the search path."""
    removed = _folders(folders)
    interpreter.path.folders = [f for f in interpreter.path.folders if f not in removed]
    interpreter.path.refresh()


@builtin("path")
def search_path(*folders: Value, interpreter: Interpreter) -> Value:
    """text = path: the search path. path(path, folder) adds a folder at its end."""
    if not folders:
        return os.pathsep.join(map(str, interpreter.path.folders))
    interpreter.path.folders = _folders(folders)
    interpreter.path.refresh()
    return None


@builtin("genpath")
def folder_tree(folder: Value) -> Value:
    """addpath(genpath(folder)): a folder with all the folders inside it."""
    found = []
    for parent, children, _ in os.walk(os.path.expanduser(text(folder, "The folder"))):
        children[:] = sorted(c for c in children if c[0] not in "@+." and c != "private")
        found.append(parent + os.pathsep)
    return "".join(found)


@builtin("rehash")
def rehash(*, interpreter: Interpreter) -> None:
    """rehash: notice new and edited files in the middle of a script."""
    interpreter.path.refresh()


@builtin("isvarname")
def is_variable_name(name: Value) -> Value:
    """isvarname(text): whether a variable may have this name."""
    word = text(name) if is_text(name) else ""
    return bool(NAME.fullmatch(word)) and word not in KEYWORDS and len(word) <= _LONGEST_NAME


@builtin("iskeyword")
def is_keyword(name: Value) -> Value:
    """iskeyword(text): whether the language reserves this word."""
    return is_text(name) and text(name) in KEYWORDS
