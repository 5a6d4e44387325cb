"""Fitting models to data."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import column, flat, given, real, vector
from pynmrlab.matlab.builtins.numerics.linear_algebra import float_matrix
from pynmrlab.matlab.builtins.numerics.randomness import student_quantile
from pynmrlab.matlab.builtins.numerics.solver_options import Search, get_option
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import EMPTY, Value, normalize, size_text

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_ALGORITHMS = ("trust-region-reflective", "levenberg-marquardt")
_STEPS = (1.5e-8, 1.5e-5, 1.5e-2, 15.0, 1.5e4)
# SciPy's reasons for stopping, as MATLAB's exit flags.
_EXIT_FLAGS = {0: 0.0, 1: 1.0, 2: 3.0, 3: 2.0, 4: 3.0}


def _bound(value: Value, count: int, absent: float) -> Array:
    limits = flat(real(value, "Each bound"))
    if limits.size > count:
        raise arguments.refusal("Each bound", f"at most {count} numbers", value)
    return np.concatenate([limits, np.full(count - limits.size, absent)])


def _slopes(residuals: Callable[[Array], Array], x: Array, low: Array, high: Array) -> Array:
    """The Jacobian by forward differences. A step whose effect is lost in rounding is enlarged."""
    here, columns = residuals(x), []
    for place, value in enumerate(x):
        room = max(high[place] - value, low[place] - value, key=abs)
        for fraction in _STEPS:
            moved = x.copy()
            moved[place] += np.copysign(min(fraction * max(abs(value), 1), abs(room)), room)
            change = residuals(moved) - here
            if not np.linalg.norm(change) < 1e-12:
                break
        columns.append(np.nan_to_num(change / (moved[place] - value), posinf=0, neginf=0))
    return np.stack(columns, axis=1)


def _with_fitted_amplitudes(
    residuals: Callable[[Array], Array], x: Array, low: Array, high: Array
) -> Array:
    """The start, with the best values for linear parameters that are far too small.

    Scripts start amplitudes at 1 for spectra of 1e9, from where the other parameters would run off.
    """
    here, slopes = residuals(x), _slopes(residuals, x, low, high)
    steps = np.nan_to_num(-(here @ slopes) / (slopes**2).sum(axis=0))
    linear = np.zeros(x.size, bool)
    for place in np.flatnonzero(np.abs(steps) > 10):
        moved = x.copy()
        moved[place] = np.clip(x[place] + steps[place], low[place], high[place])
        expected = slopes[:, place] * (moved - x)[place]
        miss = np.linalg.norm(residuals(moved) - here - expected)
        linear[place] = miss < 0.01 * np.linalg.norm(expected)
    better = x.copy()
    better[linear] -= np.linalg.lstsq(slopes[:, linear], here)[0]
    better = np.clip(better, low, high)
    return better if np.linalg.norm(residuals(better)) < np.linalg.norm(here) else x


def _fit(
    search: Search, residuals: Callable[[Array], Array], start: Value, lower: Value, upper: Value
) -> tuple[Value, ...]:
    """x, resnorm, residual, exitflag, output, lambda and jacobian."""
    from scipy.optimize import least_squares

    shape, count = real(start, "x0").shape, real(start).size
    low, high = _bound(lower, count, -np.inf), _bound(upper, count, np.inf)
    if (low > high).any():
        raise MatlabError(f"The lower bound of parameter {(low > high).argmax() + 1} is too high.")
    x, free = np.clip(flat(real(start)), low, high), low < high
    first = residuals(x.reshape(shape, order="F"))
    if not np.isfinite(first).all():
        raise MatlabError("The function gives NaN or Inf at the start. Check x0 and the data.")
    # The tolerances are relative to the start, for parameters of 1e-10 and of 1e10 alike.
    units, size = np.where(x != 0, np.abs(x), 1)[free], np.linalg.norm(first) or 1.0

    def scaled_residuals(scaled: Array) -> Array:
        x[free] = scaled * units
        values = flat(residuals(x.reshape(shape, order="F")))
        search.traced(float(values @ values))
        return values / size

    algorithm = arguments.choice(get_option(search.options, "Algorithm", "trust"), _ALGORITHMS)
    unbounded = np.isinf(low).all() and np.isinf(high).all() and first.size >= count
    use_marquardt = algorithm == _ALGORITHMS[1] and unbounded
    evaluations = search.limit("MaxFunEvals", 400 * (count + 1)) // (count + 1)
    bounds = low[free] / units, high[free] / units
    found = least_squares(
        scaled_residuals,
        _with_fitted_amplitudes(scaled_residuals, x[free] / units, *bounds),
        jac=lambda scaled: _slopes(scaled_residuals, scaled, *bounds),
        bounds=bounds,
        method="lm" if use_marquardt else "trf",
        x_scale="jac",
        # A looser tolerance can end a fit that starts far too low before it has begun.
        ftol=np.clip(search.number("TolFun", 1), 1e-15, 1e-14),
        xtol=np.clip(search.number("TolX", 1), 1e-15, 1e-10),
        gtol=1e-15,
        max_nfev=max(min(search.limit("MaxIter", 400), evaluations), 1),
    )
    x[free] = found.x * units
    final, jacobian = found.fun * size, np.zeros((first.size, count))
    jacobian[:, free] = found.jac * size / units
    pull, active = 2 * jacobian.T @ final, np.zeros(count)
    active[free] = found.active_mask
    return (
        x.reshape(shape, order="F"),
        final @ final,
        final.reshape(first.shape, order="F"),
        _EXIT_FLAGS[found.status],
        search.report(found.status > 0, found.nfev, _ALGORITHMS[bool(use_marquardt)]),
        {
            "lower": normalize(column(np.where(active < 0, pull, 0))),
            "upper": normalize(column(np.where(active > 0, -pull, 0))),
        },
        jacobian,
    )


@builtin("lsqnonlin", outputs=7)
def smallest_squares(
    function: Value,
    start: Value,
    lower: Value = EMPTY,
    upper: Value = EMPTY,
    options: Value = EMPTY,
    *extras: Value,
    interpreter: Interpreter,
) -> Value:
    """[x, resnorm, r, flag, output, lambda, J] = lsqnonlin(fun, x0, [lb, ub, options]): a fit."""
    search = Search(interpreter, function, options, extras)
    return _fit(search, search.values, start, lower, upper)


@builtin("lsqcurvefit", outputs=7)
def fit_curve(
    function: Value,
    start: Value,
    x: Value,
    y: Value,
    lower: Value = EMPTY,
    upper: Value = EMPTY,
    options: Value = EMPTY,
    *extras: Value,
    interpreter: Interpreter,
) -> Value:
    """[p, resnorm, r, flag, output, lambda, J] = lsqcurvefit(f, p0, x, y, [lb, ub, options]).

    Fits y = f(p, x) by least squares.
    """
    search, measured = Search(interpreter, function, options, (x, *extras)), real(y, "y")

    def residuals(parameters: Array) -> Array:
        model = search.values(parameters)
        if model.shape != measured.shape:
            sizes = f"{size_text(model.shape)}, but y is {size_text(measured.shape)}"
            raise MatlabError(f"The function's result is {sizes}. Give both one shape.")
        return model - measured

    return _fit(search, residuals, start, lower, upper)


def _covariance(jacobian: Array, residuals: Array) -> tuple[Array, float]:
    """The parameters' covariance, and the mean squared error."""
    error = float((residuals**2).sum() / (residuals.size - jacobian.shape[1]))
    inverse = np.linalg.inv(np.linalg.qr(jacobian, mode="r"))
    return inverse @ inverse.T * error, error


@builtin("nlinfit", outputs=5)
def regress_curve(
    x: Value,
    y: Value,
    function: Value,
    start: Value,
    options: Value = EMPTY,
    *,
    nargout: int,
    interpreter: Interpreter,
) -> Value:
    """[p, r, J, covariance, mse] = nlinfit(x, y, f, p0, [options]): fits y = f(p, x)."""
    fitted, _, misfit, *_, jacobian = fit_curve(
        function, start, x, y, EMPTY, EMPTY, options, interpreter=interpreter
    )
    return fitted, -misfit, jacobian, *(_covariance(jacobian, misfit) if nargout > 3 else ())


@builtin("nlparci")
def confidence_intervals(parameters: Value, residuals: Value, *rest: Value) -> Value:
    """ci = nlparci(p, r, 'jacobian', J, ['alpha', 0.05]): confidence intervals; or 'covar', C."""
    if rest and not isinstance(rest[0], str):
        rest = ("jacobian", rest[0], *(("alpha", *rest[1:]) if rest[1:] else ()))
    chosen = arguments.options(rest, jacobian=EMPTY, covariance=EMPTY, alpha=0.05)
    fitted, misfit = flat(real(parameters)), flat(real(residuals))
    covariance = float_matrix(chosen["covariance"])
    if given(chosen["jacobian"]):
        covariance = _covariance(float_matrix(chosen["jacobian"]), misfit)[0]
    if covariance.shape != (fitted.size, fitted.size):
        raise MatlabError(f"Give the Jacobian or the covariance of the {fitted.size} parameters.")
    level = 1 - arguments.scalar(chosen["alpha"], "alpha") / 2
    factor = student_quantile(level, float(misfit.size - fitted.size))
    return column(fitted) + column(np.sqrt(covariance.diagonal())) * factor * [-1, 1]


@builtin("lsqnonneg", outputs=6)
def fit_nonnegative(
    design: Value, target: Value, options: Value = EMPTY, *, interpreter: Interpreter
) -> Value:
    """[x, resnorm, r, flag, output, lambda] = lsqnonneg(C, d): least squares with x >= 0."""
    from scipy.optimize import nnls

    basis, data = float_matrix(real(design, "C"), finite=True), vector(real(target, "d"), "d")
    if len(basis) != data.size:
        raise arguments.refusal("d", f"{len(basis)} numbers, one for each row of C", target)
    search = Search(interpreter, None, options, ())
    # The method is exact, so any tolerance is met.
    x = nnls(basis, data, maxiter=search.limit("MaxIter", 30 * basis.shape[1]))[0]
    misfit = data - basis @ x
    report = search.report(True, 0, "active set")
    del report["iterations"], report["funcCount"]
    return column(x), misfit @ misfit, column(misfit), 1.0, report, column(basis.T @ misfit)
