"""The one registry: dispatch, Python names, completion, help and the reference come from here."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from pynmrlab.base.errors import NmrlabError, suggestion
from pynmrlab.commands.arguments import kind_of
from pynmrlab.model.kinds import Kind, Whole, elements, scalar
from pynmrlab.model.plain import is_empty, shown
from pynmrlab.session.workspace import Workspace

FAMILIES = {
    "data": "Reading and listing data",
    "parameters": "Parameters",
    "processing": "Processing data sets",
    "display": "Plots and windows",
    "browse": "The browser, archives and exports",
    "analysis": "Peaks and series",
    "arrays": "Transforms, windows and shifts",
    "solvent": "Solvent filters",
    "prediction": "Linear prediction and SVD",
    "wavelets": "Wavelets",
    "baseline": "Baselines",
    "session": "The session",
}
_Parameter = inspect.Parameter
_Function = TypeVar("_Function", bound=Callable[..., Any])
_registered: dict[str, "Command"] = {}


class Command:
    """A registered function, and how users' arguments reach it."""

    def __init__(
        self,
        function: Callable[..., Any],
        name: str,
        family: str,
        outputs: Sequence[str],
        usage: str,
    ) -> None:
        self.function, self.name, self.family = function, name, family
        self.outputs, self._usage = tuple(outputs), usage

    @cached_property
    def signature(self) -> inspect.Signature:
        return inspect.signature(self.function, eval_str=True)

    @cached_property
    def parameters(self) -> list[_Parameter]:
        """Those that users give. A trailing underscore is no part of a name."""
        supplied = ("workspace", "nargout")
        return [p for p in self.signature.parameters.values() if p.name not in supplied]

    @cached_property
    def kinds(self) -> dict[str, Kind[Any]]:
        return {p.name: kind_of(p.annotation) for p in self.parameters}

    def _of_kind(self, *kinds: object) -> list[_Parameter]:
        return [p for p in self.parameters if p.kind in kinds]

    @property
    def positional(self) -> list[_Parameter]:
        return self._of_kind(_Parameter.POSITIONAL_ONLY, _Parameter.POSITIONAL_OR_KEYWORD)

    @property
    def options(self) -> list[_Parameter]:
        return self._of_kind(_Parameter.KEYWORD_ONLY)

    @cached_property
    def _by_name(self) -> dict[str, _Parameter]:
        named = self._of_kind(_Parameter.POSITIONAL_OR_KEYWORD, _Parameter.KEYWORD_ONLY)
        return {p.name.rstrip("_").lower(): p for p in named}

    @property
    def doc(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def summary(self) -> str:
        return self.doc.partition("\n")[0]

    @property
    def example(self) -> str:
        """The code under "Example:", the last part of every docstring."""
        return inspect.cleandoc("\n" + self.doc.partition("\nExample:\n")[2])

    @property
    def usage(self) -> str:
        """The call as users write it, with optional arguments in brackets."""
        if self._usage:
            return self._usage
        words = [_usage_word(p) for p in self.parameters]
        if " " in self.name:
            return " ".join([self.name, *words])
        results = ", ".join(self.outputs)
        left = f"[{results}] = " if len(self.outputs) > 1 else f"{results} = " if results else ""
        return left + self.name + (f"({', '.join(words)})" if words else "")

    def call(
        self,
        workspace: Workspace,
        arguments: Sequence[object] = (),
        keywords: Mapping[str, object] | None = None,
        *,
        nargout: int = 0,
        quiet: bool = True,
    ) -> tuple[Any, ...]:
        """Run the command as one transaction, and return `nargout` outputs.

        With `nargout` 0 the first output is returned if the command gives one, for `ans`.
        """
        word = scalar(arguments[0]) if arguments else None
        if isinstance(word, str) and f"{self.name} {word.lower()}" in _registered:
            action = _registered[f"{self.name} {word.lower()}"]
            return action.call(workspace, arguments[1:], keywords, nargout=nargout, quiet=quiet)
        nargout = Whole(0).check(nargout, "nargout")
        if nargout > len(self.outputs):
            raise NmrlabError(f"{self.name} has {len(self.outputs)} outputs. Usage: {self.usage}")
        values, named = self._bind(list(arguments), dict(keywords or {}))
        if "workspace" in self.signature.parameters:
            values.insert(0, workspace)
        if "nargout" in self.signature.parameters:
            named["nargout"] = nargout
        result = self._run(workspace, values, named, quiet)
        if result is None or not self.outputs:
            return ()
        return tuple(result[: max(1, nargout)]) if len(self.outputs) > 1 else (result,)

    def _run(
        self, workspace: Workspace, values: list[Any], named: dict[str, Any], quiet: bool
    ) -> Any:
        was_quiet, workspace.quiet = workspace.quiet, quiet
        try:
            with workspace.transaction(self.name), np.errstate(all="ignore"):
                return self.function(*values, **named)
        except MemoryError:
            raise NmrlabError(
                f"{self.name} ran out of memory. Use smaller sizes, or lower NMRPAR.USE_RAM so "
                "that large data goes through the disk."
            ) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            where = f" {error.filename}" if error.filename else " a file"
            cause = error.strerror or str(error).partition("\n")[0]
            raise NmrlabError(f"{self.name} cannot use{where}: {cause}. Check the path.") from None
        finally:
            workspace.quiet = was_quiet

    def _bind(
        self, given: list[object], named: dict[str, object]
    ) -> tuple[list[Any], dict[str, Any]]:
        rest = self._of_kind(_Parameter.VAR_POSITIONAL)
        given = self._with_place_spread(given)
        count = len(given) if rest else self._count_positional(given)
        slots = self.positional
        if count > len(slots) and not rest:
            raise NmrlabError(f"{self.name} got too many arguments. Usage: {self.usage}")
        raw = {p.name: value for p, value in zip(slots, given[:count], strict=False)}
        free: dict[str, object] = {}
        for name, value in [*self._pairs(given[count:]), *named.items()]:
            parameter = self._by_name.get(name.rstrip("_").lower())
            if parameter is None and not self._of_kind(_Parameter.VAR_KEYWORD):
                raise self._no_such_option(name)
            table, key = (raw, parameter.name) if parameter else (free, name)
            if key in table:
                raise NmrlabError(f"{self.name} got {name} twice. Usage: {self.usage}")
            table[key] = value
        values = [self._value(p, raw) for p in slots]
        values += [self._read(p, item) for p in rest for item in given[len(slots) :]]
        return values, {p.name: self._value(p, raw) for p in self.options} | free

    def _with_place_spread(self, given: list[object]) -> list[object]:
        """A set and an experiment may come as one vector, such as NMRPAR.CURSET."""
        if [p.name for p in self.positional[len(given) - 1 :][:2]] != ["s", "e"] or not given:
            return given
        with suppress(ValueError):
            if len(place := elements(given[-1])) == 2:
                return [*given[:-1], *place]
        return given

    def _count_positional(self, given: list[object]) -> int:
        """The number of arguments before the name-value pairs."""
        slots = self.positional
        takes_any_name = bool(self._of_kind(_Parameter.VAR_KEYWORD))
        for index, value in enumerate(map(scalar, given)):
            slot = slots[index] if index < len(slots) else None
            if not isinstance(value, str) or (slot and slot.default is _Parameter.empty):
                continue
            named = self._by_name.get(value.lower())
            has_value = index + 1 < len(given)
            if named and (has_value or named.annotation is bool):
                return index
            may_be_name = value.isidentifier() and (takes_any_name or (self.options and has_value))
            if may_be_name and not (slot and self._takes(slot, value)):
                return index
            if slot is None and self.options and value.isidentifier():
                return index
        return len(given)

    def _takes(self, parameter: _Parameter, value: object) -> bool:
        """Whether text in this position is meant as its value. A choice explains itself if not."""
        kind = self.kinds[parameter.name]
        try:
            kind.read(value, parameter.name)
        except ValueError:
            return bool(kind.choices)
        return True

    def _pairs(self, words: list[object]) -> list[tuple[str, object]]:
        pairs: list[tuple[str, object]] = []
        while words:
            name = scalar(words.pop(0))
            if not isinstance(name, str):
                raise NmrlabError(
                    f"{self.name} expects a name where it got {shown(name)}. Usage: {self.usage}"
                )
            parameter = self._by_name.get(name.lower())
            following = scalar(words[0]) if words else None
            stands_alone = not words or (
                isinstance(following, str) and following.lower() in self._by_name
            )
            if parameter and parameter.annotation is bool and stands_alone:
                pairs.append((name, True))
            elif words:
                pairs.append((name, words.pop(0)))
            elif parameter or self._of_kind(_Parameter.VAR_KEYWORD):
                raise NmrlabError(f"{self.name} needs a value after {name}. Usage: {self.usage}")
            else:
                raise self._no_such_option(name)
        return pairs

    def _no_such_option(self, name: str) -> NmrlabError:
        hint = suggestion(name, (p.name.rstrip("_") for p in self._by_name.values()))
        return NmrlabError(f"{self.name} has no option {shown(name)}.{hint} Usage: {self.usage}")

    def _value(self, parameter: _Parameter, raw: Mapping[str, object]) -> Any:
        is_required = parameter.default is _Parameter.empty
        if parameter.name not in raw and is_required:
            raise NmrlabError(
                f"{self.name} needs {parameter.name.rstrip('_')}. Usage: {self.usage}"
            )
        value = raw.get(parameter.name)
        # As in MATLAB, [] skips an optional argument.
        return (
            parameter.default
            if is_empty(value) and not is_required
            else self._read(parameter, value)
        )

    def _read(self, parameter: _Parameter, value: object) -> Any:
        return self.kinds[parameter.name].check(value, f"{self.name}: {parameter.name.rstrip('_')}")


def _usage_word(parameter: _Parameter) -> str:
    name, default = parameter.name.rstrip("_"), parameter.default
    if parameter.kind is _Parameter.VAR_KEYWORD:
        return "[name, value, ...]"
    if parameter.kind is _Parameter.VAR_POSITIONAL:
        return f"[{name} ...]"
    if parameter.kind is _Parameter.KEYWORD_ONLY:
        if parameter.annotation is bool and default is False:
            return f"['{name}']"
        has_default = default is not None and default is not _Parameter.empty
        return f"['{name}', {shown(default) if has_default else name.upper()}]"
    if default is _Parameter.empty:
        return name
    return f"[{name}]" if default is None else f"[{name}={shown(default)}]"


def command(
    family: str, *, outputs: Sequence[str] = (), name: str = "", usage: str = ""
) -> Callable[[_Function], _Function]:
    """Register a function as a command. A name of two words makes it an action of the first."""
    if family not in FAMILIES:
        raise KeyError(family)

    def register(function: _Function) -> _Function:
        title = name or function.__name__.rstrip("_")
        _registered[title] = Command(function, title, family, outputs, usage)
        return function

    return register


@cache
def _load() -> None:
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        importlib.import_module(f"{__package__}.{module.name}")


def all_commands() -> dict[str, Command]:
    """Every command and action, by name."""
    _load()
    return dict(sorted(_registered.items()))


def find(name: str) -> Command | None:
    _load()
    return _registered.get(name)


def run(workspace: Workspace, name: str, /, *arguments: object, **keywords: object) -> None:
    """Run a command quietly by name: the way for a window or form to act."""
    all_commands()[name].call(workspace, arguments, keywords)
