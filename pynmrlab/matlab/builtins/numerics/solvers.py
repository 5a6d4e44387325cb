"""Minima, zeros and integrals of a user's function."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import flat, real, vector
from pynmrlab.matlab.builtins.numerics.solver_options import Search
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import EMPTY, Value

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_EPSILON = 2.0**-52


@builtin("fminsearch", outputs=4)
def simplex_minimum(
    function: Value, start: Value, options: Value = EMPTY, *extras: Value, interpreter: Interpreter
) -> Value:
    """[x, f, flag, output] = fminsearch(fun, x0, [options]): a local minimum, by Nelder-Mead."""
    from scipy.optimize import minimize

    search, first = Search(interpreter, function, options, extras), real(start, "x0").astype(float)
    settings = {
        "xatol": search.number("TolX", 1e-4),
        "fatol": search.number("TolFun", 1e-4),
        "maxiter": search.limit("MaxIter", 200 * first.size),
        "maxfev": search.limit("MaxFunEvals", 200 * first.size),
    }
    objective = search.objective(first.shape)
    found = minimize(objective, flat(first), method="Nelder-Mead", options=settings)
    report = search.report(found.success, found.nit, "Nelder-Mead simplex")
    return found.x.reshape(first.shape, order="F"), found.fun, float(found.success), report


@builtin("fminbnd", outputs=4)
def bounded_minimum(
    function: Value,
    low: Value,
    high: Value,
    options: Value = EMPTY,
    *extras: Value,
    interpreter: Interpreter,
) -> Value:
    """[x, f, flag, output] = fminbnd(fun, low, high, [options]): a minimum within an interval."""
    from scipy.optimize import minimize_scalar

    search = Search(interpreter, function, options, extras)
    settings = {
        "xatol": search.number("TolX", 1e-4),
        "maxiter": min(search.limit("MaxIter", 500), search.limit("MaxFunEvals", 500)),
    }
    bounds = arguments.scalar(low, "The lower bound"), arguments.scalar(high, "The upper bound")
    found = minimize_scalar(search.objective(()), bounds=bounds, method="bounded", options=settings)
    report = search.report(found.success, found.nit, "golden section and parabolas")
    return found.x, found.fun, float(found.success), report


def _bracket(objective: Callable[[float], float], start: float) -> tuple[float, float]:
    """The ends of an interval, widened around the start until the function changes its sign."""
    step, at_start, ends = abs(start) / 50 or 0.02, objective(start), [start, start]
    while at_start:
        step *= math.sqrt(2)
        for side in (0, 1) if start >= 0 else (1, 0):
            ends[side] = start + (2 * side - 1) * step
            value = objective(ends[side])
            if not math.isfinite(value + step):
                raise MatlabError(
                    f"The function keeps its sign from {ends[0]:g} to {ends[1]:g}, where it is not "
                    "finite. Give an interval over which the sign changes."
                )
            if (value > 0) != (at_start > 0) or not value:
                return ends[0], ends[1]
    return start, start


@builtin("fzero", outputs=4)
def zero(
    function: Value, start: Value, options: Value = EMPTY, *extras: Value, interpreter: Interpreter
) -> Value:
    """[x, f, flag, output] = fzero(fun, x0 or [a b], [options]): where the sign changes."""
    from scipy.optimize import brentq

    search, ends = Search(interpreter, function, options, extras), vector(real(start)).tolist()
    objective = search.objective(())
    if len(ends) not in (1, 2):
        raise arguments.refusal("The start", "one number or two", start)
    low, high = ends if len(ends) == 2 else _bracket(objective, ends[0])
    at_ends = objective(low), objective(high)
    if not np.prod(np.sign(at_ends)) <= 0:
        raise MatlabError(f"The function must differ in sign at {low:g} and at {high:g}.")
    x, details = brentq(
        objective,
        low,
        high,
        xtol=search.number("TolX", _EPSILON),
        maxiter=search.limit("MaxIter", 2000),
        full_output=True,
        disp=False,
    )
    value = objective(x)
    at_pole = abs(value) > max(map(abs, at_ends))
    report = search.report(details.converged, details.iterations, "bisection and interpolation")
    return x, value, -5.0 if at_pole else float(details.converged), report


@builtin("integral", "quadgk")
def integral(
    function: Value, low: Value, high: Value, *rest: Value, interpreter: Interpreter
) -> Value:
    """q = integral(fun, a, b, ['AbsTol', t], ['RelTol', t]): the integral of a function."""
    from scipy.integrate import quad_vec

    def integrand(x: float) -> Value:
        return arguments.floating(interpreter.call_one(function, float(x)), "The function's result")

    chosen = arguments.options(rest, AbsTol=1e-10, RelTol=1e-6)
    area, _, details = quad_vec(
        integrand,
        arguments.scalar(low, "a"),
        arguments.scalar(high, "b"),
        epsabs=arguments.scalar(chosen["AbsTol"], "AbsTol"),
        epsrel=arguments.scalar(chosen["RelTol"], "RelTol"),
        limit=2000,
        points=_first_cuts(arguments.scalar(low), arguments.scalar(high)),
        full_output=True,
    )
    if not details.success:
        interpreter.warn("The integral did not reach its tolerance.", "MATLAB:integral:MaxInterval")
    return area


def _first_cuts(low: float, high: float) -> list[float] | None:
    """Ten intervals from the start, so that a narrow line is not missed."""
    return np.linspace(low, high, 11)[1:-1].tolist() if math.isfinite(high - low) else None
