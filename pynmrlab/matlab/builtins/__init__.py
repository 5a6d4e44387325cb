'''MATLAB's built-in functions, one module to a family.

To add one, write a function in any module of this package (or of a package inside it):

    @builtin("cumsum")
    def cumulative_sum(x: Value, dim: Value = None) -> Value:
        """y = cumsum(x, [dim]): the running sum along a dimension."""
        array = numeric(x)
        return np.cumsum(array, axis=arguments.axis(dim, array.shape))

There is no list to edit. A module is imported when one of its names is first used, so import
SciPy and matplotlib inside the functions. The docstring is the help text. Further names are
aliases. To make many from a table, keep the results of `builtin(name, help=...)(function)` in a
module-level tuple, with a function of its own for each.

Arguments are the values of `matlab.values`; read them with `matlab.arguments` and
`matlab.classes`, and never change them in place. The signature gives the allowed count, and any
other count is refused. An argument left out takes its default, usually None. Refuse an unknown
option with `arguments.choice` or `arguments.options`, a form that MATLAB has and we lack with
`UnsupportedError`, and bad input with `MatlabError(message, identifier)`. The built-in's name is
put in front of the message. Call `limits.check_size` before allocating a size that the user gave.
NumPy's floating-point warnings are off.

Return one result, None for no result, or a tuple of up to `outputs` results; asking for more is
refused, and spare ones are dropped. Each goes through `values.normalize`, so NumPy scalars, 1-D
arrays (rows) and Python ints are fine. NumPy's integers keep their class: make indices floats.
Values inside cells and structs must be normalised by the built-in. `raw=True` skips that step and
the name in front of errors, for `complex` and for built-ins that pass on what users' code gave.

Two keyword-only parameters are filled in when the function has them:

    nargout: int                the outputs asked for; 0 in a statement
    interpreter: Interpreter    from `matlab.interpreter`, imported under TYPE_CHECKING

    interpreter.write(text)                         print, so that `evalc` sees it
    interpreter.warn(message, identifier="")        warn, unless `warning off` forbids it
    interpreter.call(function, arguments, nargout)  a handle or a name; gives a list
    interpreter.call_one(function, *arguments)      the same for one output
    interpreter.evaluate(text)                      the value of an expression
    interpreter.variables()                         the caller's variables, as a new dict
    interpreter.set_variable(name, value)
    interpreter.state(OpenFiles)                    this interpreter's one instance of a class

Modules hold no state. Open files, figures and the random generator are classes without
constructor arguments, reached through `interpreter.state`.

Operators are in `matlab.operators` (`binary("+", a, b)`, `unary("-", a)`, and `expand(a, b)` for
implicit expansion of two ndarrays), and `matlab.concatenation.concatenate(axis, values)` joins.
'''

from __future__ import annotations

import importlib
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from pynmrlab.matlab.errors import MatlabError, as_matlab_error
from pynmrlab.matlab.values import Value, normalize

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

Function = TypeVar("Function", bound=Callable[..., Any])

MANY = 10_000
"""For `outputs`: as many as the caller asks for."""

_TAKES_ANY_COUNT = 0x04


class Builtin:
    """A Python function with what the interpreter must know to call it."""

    def __init__(
        self, names: tuple[str, ...], function: Any, outputs: int, help: str, raw: bool
    ) -> None:
        code = function.__code__
        keywords = code.co_varnames[code.co_argcount : code.co_argcount + code.co_kwonlyargcount]
        self.names = names
        self.function = function
        self.outputs = outputs
        self.help = help
        self.raw = raw
        self.least = code.co_argcount - len(function.__defaults__ or ())
        self.most = float("inf") if code.co_flags & _TAKES_ANY_COUNT else code.co_argcount
        self.keywords = [name for name in keywords if name in ("nargout", "interpreter")]

    def call(self, interpreter: Interpreter, arguments: list[Value], nargout: int) -> list[Value]:
        """Run it, and return at most max(nargout, 1) values."""
        if not self.least <= len(arguments) <= self.most or nargout > self.outputs:
            raise self._wrong_count(len(arguments), nargout)
        try:
            if self.keywords:
                supplied = {"nargout": nargout, "interpreter": interpreter}
                result = self.function(*arguments, **{k: supplied[k] for k in self.keywords})
            else:
                result = self.function(*arguments)
            if type(result) is float:
                return [result]
            if result is None:
                return []
            if type(result) is not tuple:
                return [result if self.raw else normalize(result)]
            wanted = result[: nargout or 1]
            return list(wanted if self.raw else map(normalize, wanted))
        except Exception as error:
            if self.raw and isinstance(error, MatlabError):
                raise
            raise self._named(error) from error.__cause__

    def _named(self, error: Exception) -> MatlabError:
        if isinstance(error, MatlabError | RecursionError | MemoryError):
            failure = as_matlab_error(error)
        else:
            failure = MatlabError(str(error) or "failed")
        if not failure.places and not re.match(r"\w+: ", failure.message):
            failure.message = f"{self.names[0]}: {failure.message}"
        return failure

    def _wrong_count(self, inputs: int, nargout: int) -> MatlabError:
        if inputs < self.least:
            cause, identifier = f"not enough input arguments ({inputs})", "MATLAB:minrhs"
        elif inputs > self.most:
            cause, identifier = f"too many input arguments ({inputs})", "MATLAB:maxrhs"
        else:
            cause, identifier = f"too many output arguments ({nargout})", "MATLAB:maxlhs"
        return MatlabError(f"{self.names[0]}: {cause}. See help {self.names[0]}.", identifier)


def builtin(
    *names: str, outputs: int = 1, help: str | None = None, raw: bool = False
) -> Callable[[Function], Function]:
    """Mark a function as the built-in of these names. It stays an ordinary Python function."""

    def mark(function: Function) -> Function:
        vars(function)["builtin"] = Builtin(
            names, function, outputs, help or function.__doc__ or "", raw
        )
        return function

    return mark


@cache
def find_builtin(name: str, *, quickly: bool = False) -> Builtin | None:
    """The built-in of this name. `quickly` looks only in the families that quote the name."""
    hints = (f'builtin("{name}"', f'"{name}"', name)
    sources = _sources()
    likely_first = sorted(
        (module for module in sources if not quickly or hints[1] in sources[module]),
        key=lambda module: [hint not in sources[module] for hint in hints],
    )
    return next((_family(module)[name] for module in likely_first if name in _family(module)), None)


def all_builtins() -> Iterator[tuple[str, Builtin]]:
    """Every name with its built-in. This imports all the families."""
    for module in _sources():
        yield from _family(module).items()


@cache
def _sources() -> Mapping[str, str]:
    folder = Path(__file__).parent
    return {
        ".".join((__name__, *path.relative_to(folder).with_suffix("").parts)): source
        for path in sorted(folder.rglob("*.py"))
        if path.stem != "__init__" and "builtin(" in (source := path.read_text(encoding="utf-8"))
    }


@cache
def _family(module: str) -> Mapping[str, Builtin]:
    found = {}
    for member in vars(importlib.import_module(module)).values():
        for function in member if isinstance(member, tuple | list) else (member,):
            marked = getattr(function, "builtin", None)
            if isinstance(marked, Builtin):
                found.update(dict.fromkeys(marked.names, marked))
    return found
