"""The options of the solvers, and what they report."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import given
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import EMPTY, FunctionHandle, Value, normalize

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_NAMES = ("Display", "MaxFunEvals", "MaxIter", "TolFun", "TolX", "Algorithm")
_NEWER_NAMES = {
    "MaxFunctionEvaluations": "MaxFunEvals",
    "MaxIterations": "MaxIter",
    "FunctionTolerance": "TolFun",
    "StepTolerance": "TolX",
}
_SOLVERS = ("fminsearch", "fminbnd", "fzero", "lsqcurvefit", "lsqnonlin", "lsqnonneg", "nlinfit")
_DISPLAYS = ("off", "none", "notify", "final", "iter")
_UNLIMITED = 2**31 - 1


def _name(given_name: Value) -> str:
    name = arguments.choice(given_name, (*_NAMES, *_NEWER_NAMES))
    return _NEWER_NAMES.get(name, name)


def _option(name: Value, value: Value) -> tuple[str, Value]:
    if arguments.text(name, "An option's name").lower() == "largescale":  # Algorithm's old form
        is_on = arguments.choice(value, ("on", "off"), "LargeScale") == "on"
        return "Algorithm", "trust-region-reflective" if is_on else "levenberg-marquardt"
    return _name(name), value


@builtin("optimset", "optimoptions", "statset")
def set_options(*values: Value) -> Value:
    """options = optimset([old], name, value, ...): Display, MaxFunEvals, MaxIter, TolFun, TolX."""
    options: dict[str, Value] = dict.fromkeys(_NAMES, EMPTY)
    rest = list(values)
    if len(rest) % 2 and isinstance(rest[0], str | FunctionHandle):
        solver = rest.pop(0)
        arguments.choice(getattr(solver, "text", solver).lstrip("@"), _SOLVERS, "The solver")
    while rest and (isinstance(rest[0], dict) or not given(rest[0])):
        older = rest.pop(0)
        if isinstance(older, dict):
            options |= {_name(name): value for name, value in older.items() if given(value)}
    if len(rest) % 2:
        raise MatlabError("Options must come in pairs of name and value.", "MATLAB:badArgument")
    return options | dict(map(_option, rest[::2], rest[1::2]))


@builtin("optimget")
def get_option(options: Value, name: Value, default: Value = EMPTY) -> Value:
    """value = optimget(options, name, [default]): one of a solver's options."""
    value = set_options(options)[_name(name)]
    return value if given(value) else default


class Search:
    """One run of a solver: the user's function, the options, and the counts for the report."""

    def __init__(
        self, interpreter: Interpreter, function: Value, options: Value, extras: Sequence[Value]
    ) -> None:
        if given(options) and not isinstance(options, dict):
            raise arguments.refusal("The options", "a struct from optimset", options)
        if isinstance(function, str) and not function.isidentifier():
            raise UnsupportedError(f"The formula '{function}' as text", "Write @(x) ... instead.")
        self.interpreter, self.function, self.extras = interpreter, function, extras
        self.options = set_options(options) if given(options) else set_options()
        self.display = arguments.choice(get_option(self.options, "Display", "notify"), _DISPLAYS)
        self.evaluations = 0

    def number(self, name: str, default: float) -> float:
        """A tolerance."""
        return arguments.scalar(get_option(self.options, name, float(default)), name)

    def limit(self, name: str, default: int) -> int:
        """A limit on a count, which may be Inf."""
        return int(min(self.number(name, default), _UNLIMITED))

    def values(self, x: Array) -> Array:
        """What the user's function gives at x."""
        self.evaluations += 1
        # The solver goes on to change its own array.
        result = self.interpreter.call_one(self.function, normalize(np.array(x)), *self.extras)
        array = arguments.floating(result, "The function's result")
        if array.dtype.kind == "c":
            raise UnsupportedError(
                "A complex result of the function", "Return abs(r), or [real(r); imag(r)]."
            )
        return array.astype(float, copy=False)

    def objective(self, shape: tuple[int, ...]) -> Callable[[Value], float]:
        """The user's function of a flat array, which must give one number."""

        def compute(x: Value) -> float:
            values = self.values(np.reshape(x, shape, order="F"))
            return self.traced(arguments.scalar(values, "The function's result"))

        return compute

    def traced(self, value: float) -> float:
        """Print the value being minimised, if Display is 'iter'."""
        if self.display == "iter":
            self.interpreter.write(f"  evaluation {self.evaluations}: {value:.9g}\n")
        return value

    def report(self, converged: bool, iterations: int, algorithm: str) -> dict[str, Value]:
        """The `output` struct. A search that gave up warns, unless Display is off."""
        message = f"The search ({algorithm}) converged after {self.evaluations} evaluations."
        if not converged:
            message = (
                f"The search ({algorithm}) stopped after {self.evaluations} evaluations without "
                "converging. Start nearer, or raise MaxFunEvals and MaxIter with optimset."
            )
            if self.display not in ("off", "none"):
                self.interpreter.warn(message, "pynmrlab:notConverged")
        elif self.display in ("final", "iter"):
            self.interpreter.write(f"{message}\n")
        return {
            "iterations": float(iterations),
            "funcCount": float(self.evaluations),
            "algorithm": algorithm,
            "message": message,
        }
