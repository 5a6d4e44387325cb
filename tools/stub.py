"""The type stub of the public interface, which gives editors and type checkers every command."""

import inspect
import types
import typing
from collections.abc import Iterator
from typing import Any

from pynmrlab.commands import arguments
from pynmrlab.commands.help import STRUCTS
from pynmrlab.commands.registry import Command, all_commands
from pynmrlab.model import kinds
from pynmrlab.model.dataset import Source
from pynmrlab.model.record import Nested, Record, Records

_HEAD = """\
# Generated from the source by: python3 dev.py docs
from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from typing import Any, Generic, Literal, SupportsIndex, TypeVar, overload

from numpy.typing import ArrayLike, NDArray

from pynmrlab.base.errors import NmrlabError as NmrlabError
from pynmrlab.base.errors import NmrlabWarning as NmrlabWarning
{imports}

__version__: str
_Read = TypeVar("_Read")
_Given = TypeVar("_Given")

class _Field(Generic[_Read, _Given]):
    def __get__(self, struct: object, owner: object = ...) -> _Read: ...
    def __set__(self, struct: object, value: _Given) -> None: ...

class _Struct:
    def __getattr__(self, name: str) -> Any: ...
    def __setattr__(self, name: str, value: object) -> None: ...

class _Dimensions(Generic[_Read]):
    def __call__(self, dimension: SupportsIndex) -> _Read: ...
    def __iter__(self) -> Iterator[_Read]: ...
    def __len__(self) -> int: ...

class _DataSets:
    def __call__(self, s: SupportsIndex = ..., e: SupportsIndex = ...) -> _Dataset: ...
    @property
    def shape(self) -> tuple[int, int]: ...
"""
_SESSION = '''\
class Session:
    """Data sets, settings, variables and undo of their own. Every command is a method."""
    @property
    def NMRDAT(self) -> _DataSets: ...
    @property
    def NMRPAR(self) -> _Parameters: ...
    def eval(self, code: str) -> None:
        """Run code in the prompt's language. Its variables last from call to call."""'''
_ARRAY = "NDArray[Any]"
# What a field of each kind reads as, and what a field or an argument of that kind takes.
_TYPES: dict[type, tuple[str, str]] = {
    kinds.Number: ("float", "float"),
    kinds.Whole: ("int", "SupportsIndex"),
    kinds.Text: ("str", "str"),
    kinds.Code: ("int", "int | str"),
    kinds.Name: ("str", "int | str"),
    kinds.Vector: (_ARRAY, "ArrayLike | Sequence[float | str]"),
    kinds.Several: (_ARRAY, "ArrayLike"),
    kinds.Column: (_ARRAY, "ArrayLike"),
    kinds.Matrix: (_ARRAY, "ArrayLike"),
    kinds.Labels: ("tuple[str, ...]", "Sequence[str]"),
    kinds.Options: ("dict[str, Any]", "Mapping[str, object] | str"),
    arguments._Path: ("str", "str | PathLike[str]"),
    arguments._Flag: ("bool", "int"),
    arguments._Numbers: (_ARRAY, "ArrayLike"),
    arguments._Traces: (_ARRAY, "ArrayLike"),
    kinds.Kind: ("Any", "object"),
}


def text() -> str:
    imports = {"from pynmrlab.model.history import Step as _StepResult"}
    commands = [entry for name, entry in all_commands().items() if " " not in name]
    methods = [line for entry in commands for line in _method(entry, imports)]
    names = ["NMRDAT", "NMRPAR", "eval", *(entry.name for entry in commands)]
    exported = sorted({*names, "NmrlabError", "NmrlabWarning", "Session"} - {"eval", "help", "re"})
    lines = [
        _HEAD.format(imports="\n".join(sorted(imports))),
        *map(_struct, [*STRUCTS.values(), Source]),
        _SESSION,
        *methods,
        "\n_default: Session",
        *(f"{name} = _default.{name}" for name in names),
        "__all__ = [",
        *(f'    "{name}",' for name in exported),
        "]",
    ]
    return "\n".join(lines) + "\n"


def _types(kind: kinds.Kind[Any]) -> tuple[str, str]:
    if isinstance(kind, Nested):
        return f"_{kind.type.__name__}", "object"
    if isinstance(kind, Records):
        name = kind.type.__name__
        return f"_Dimensions[_{name}]" if kind.count else f"tuple[_{name}Result, ...]", "object"
    if isinstance(kind, kinds.Either):
        given = (part for each in kind.kinds for part in _types(each)[1].split(" | "))
        return "Any", " | ".join(dict.fromkeys(given))
    return next(_TYPES[base] for base in type(kind).__mro__ if base in _TYPES)


def _struct(record: type[Record]) -> str:
    lines = [f"class _{record.__name__}(_Struct):"]
    for name, field in record.FIELDS.items():
        lines.append("    {}: _Field[{}, {}]".format(name, *_types(field.kind)))
        lines.append(f'    """{field.help}{f" ({field.unit})" if field.unit else ""}."""')
    return "\n".join(lines) + "\n"


def _method(entry: Command, imports: set[str]) -> Iterator[str]:
    returned = entry.signature.return_annotation
    if len(entry.outputs) > 1:
        both = _result(returned, imports)
        first = _result(typing.get_args(_without_none(returned)[0])[0], imports)
        forms = [
            ("Literal[1] = 1", first),
            (f"Literal[{len(entry.outputs)}]", both),
            ("int", "Any"),
        ]
    else:
        forms = [("int = 1", _result(returned, imports))] if entry.outputs else [("", "None")]
    for nargout, result in forms:
        if len(forms) > 1:
            yield "    @overload"
        yield f"    def {entry.name}({', '.join(_parameters(entry, nargout))}) -> {result}:"
        yield f'        """{entry.summary}"""'


def _parameters(entry: Command, nargout: str) -> list[str]:
    def of_kind(kind: object, stars: str = "") -> list[str]:
        words = []
        for parameter in (p for p in entry.parameters if p.kind is kind):
            given = _types(entry.kinds[parameter.name])[1]
            optional = " | None" if parameter.default is None and given != "object" else ""
            default = "" if parameter.default is parameter.empty else " = ..."
            words.append(f"{stars}{parameter.name.rstrip('_')}: {given}{optional}{default}")
        return words

    kind = inspect.Parameter
    only = of_kind(kind.POSITIONAL_ONLY)
    named = of_kind(kind.KEYWORD_ONLY) + [f"nargout: {nargout}"] * bool(nargout)
    has_actions = any(name.startswith(f"{entry.name} ") for name in all_commands())
    return [
        "self",
        *only,
        *["/"] * bool(only),
        *of_kind(kind.POSITIONAL_OR_KEYWORD),
        *(of_kind(kind.VAR_POSITIONAL, "*") or ["*"] * bool(named)),
        *named,
        *(of_kind(kind.VAR_KEYWORD, "**") or ["**options: object"] * has_actions),
    ]


def _without_none(annotation: Any) -> list[Any]:
    """A command gives None only where no output is asked for, and Python asks for one."""
    is_union = typing.get_origin(annotation) in (typing.Union, types.UnionType)
    parts = typing.get_args(annotation) if is_union else [annotation]
    return [part for part in parts if part is not type(None)]


def _result(annotation: Any, imports: set[str]) -> str:
    parts = _without_none(annotation)
    if len(parts) > 1 or parts[0] is Any:
        return "Any"  # what comes back depends on what went in
    if arguments.is_array(parts[0]):
        return _ARRAY
    kind = typing.get_origin(parts[0]) or parts[0]
    name = kind.__name__
    if kind.__module__ != "builtins":
        name = f"_{name}Result"
        imports.add(f"from {kind.__module__} import {kind.__name__} as {name}")
    inner = ", ".join(_result(part, imports) for part in typing.get_args(parts[0]))
    return f"{name}[{inner}]" if inner else name
