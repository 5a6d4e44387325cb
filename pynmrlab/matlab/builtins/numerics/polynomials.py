"""Polynomials, as rows of coefficients with the highest power first."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import column, flat, given, in_precision_of, vector
from pynmrlab.matlab.builtins.numerics.linear_algebra import float_matrix
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.operators import binary
from pynmrlab.matlab.values import Value, is_vector, normalize, shape_of

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_WORST_CONDITION = 1e10


@builtin("polyfit", outputs=3)
def fit(a: Value, b: Value, degree: Value, *, nargout: int, interpreter: Interpreter) -> Value:
    """[p, S, mu] = polyfit(x, y, n): the best polynomial; with mu, in (x - mu(1))/mu(2)."""
    from scipy.linalg import solve_triangular

    x, y = flat(arguments.floating(a)), flat(arguments.floating(b))
    terms = arguments.integer(degree, "The degree", least=0) + 1
    if x.size != y.size:
        raise MatlabError(f"x and y must have one length, not {x.size} and {y.size}.")
    check_size((x.size, terms), 16)
    scaling = np.array([[x.mean()], [x.std(ddof=1)]]) if nargout > 2 else np.array([[0], [1]])
    basis = np.vander((x - scaling[0]) / scaling[1], terms)
    orthogonal, triangle = np.linalg.qr(basis)
    if terms > x.size or not triangle.diagonal().all():
        interpreter.warn(
            "The polynomial is not unique: its degree needs more distinct points.",
            "MATLAB:polyfit:PolyNotUnique",
        )
        coefficients = flat(arguments.floating(binary("\\", basis, column(y))))
    else:
        coefficients = solve_triangular(triangle, orthogonal.conj().T @ y, check_finite=False)
        if np.isfinite(triangle).all() and np.linalg.cond(triangle, 1).real > _WORST_CONDITION:
            interpreter.warn(
                "The polynomial is badly conditioned. Lower its degree, or ask polyfit for mu.",
                "MATLAB:polyfit:RepeatedPointsOrRescale",
            )
    details = {
        "R": normalize(triangle),
        "df": float(max(x.size - terms, 0)),
        "normr": float(np.linalg.norm(y - basis @ coefficients)),
    }
    return in_precision_of(coefficients, x, y), details, scaling


@builtin("polyval", outputs=2)
def evaluate(p: Value, at: Value, fitted: Value = None, mu: Value = None, *, nargout: int) -> Value:
    """[y, delta] = polyval(p, x, [S], [mu]): a polynomial's values, and their standard errors."""
    coefficients, x = vector(p, "p"), arguments.floating(at)
    if given(mu):
        centre, scale = vector(mu, "mu")
        x = (x - centre) / scale
    y = in_precision_of(np.polyval(coefficients, x), coefficients, x)
    if nargout < 2:
        return y
    if not isinstance(fitted, dict):
        raise MatlabError("The second output needs S from polyfit.")
    spread = np.linalg.solve(float_matrix(fitted["R"]).T, np.vander(flat(x), coefficients.size).T)
    errors = np.sqrt((1 + (spread**2).sum(axis=0)) / fitted["df"]) * fitted["normr"]
    return y, errors.reshape(x.shape, order="F")


@builtin("roots")
def roots(p: Value) -> Value:
    """r = roots(p): the roots of a polynomial, as a column."""
    return column(np.roots(vector(float_matrix(p, finite=True), "p")))


@builtin("poly")
def from_roots(x: Value) -> Value:
    """p = poly(r): the polynomial with these roots, or with a matrix's eigenvalues as roots."""
    array = float_matrix(x)
    if array.size and not is_vector(array.shape):
        array = np.linalg.eigvals(float_matrix(x, square=True, finite=True))
    return np.poly(flat(array))


def _trimmed(coefficients: Array) -> Array:
    return np.trim_zeros(coefficients, "f") if coefficients.any() else np.zeros(1)


@builtin("polyder")
def derivative(p: Value, q: Value = 1.0) -> Value:
    """d = polyder(p, [q]): the derivative of a polynomial, or of the product of two."""
    return _trimmed(np.polyder(np.convolve(vector(p), vector(q))))


@builtin("polyint")
def antiderivative(p: Value, constant: Value = 0.0) -> Value:
    """q = polyint(p, [c]): the integral of a polynomial, with the constant c."""
    return np.polyint(vector(p), k=arguments.scalar(constant, "The constant"))


@builtin("deconv", outputs=2)
def divide(u: Value, v: Value) -> Value:
    """[q, r] = deconv(u, v): polynomial division, u = conv(v, q) + r."""
    from scipy.signal import deconvolve

    dividend, divisor = vector(u), vector(v)
    if not divisor[:1].any():
        raise MatlabError("The divisor's first coefficient must not be zero.")
    if divisor.size > dividend.size:
        return 0.0, u
    parts = deconvolve(dividend, divisor)
    return tuple(map(column, parts) if shape_of(u)[0] > 1 else parts)
