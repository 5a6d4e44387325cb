"""Norms, products, inverses and functions of matrices."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import Lanes, column, flat, in_precision_of
from pynmrlab.matlab.builtins.numerics.pairwise import in_common_class
from pynmrlab.matlab.builtins.numerics.shapes import matrix
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.operators import binary
from pynmrlab.matlab.values import Value, is_text, is_vector, size_text

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter


def float_matrix(value: Value, *, square: bool = False, finite: bool = False) -> Array:
    """A matrix of floating-point numbers."""
    array = matrix(arguments.floating(value))
    if square and array.shape[0] != array.shape[1]:
        raise arguments.refusal("The matrix", "square", value)
    if finite and not np.isfinite(array).all():
        raise MatlabError("The matrix must not hold NaN or Inf.", "MATLAB:matrixWithNaNInf")
    return array


def singular_values(value: Value) -> Array:
    """The singular values, largest first, as a 1-D array."""
    return np.linalg.svd(float_matrix(value, finite=True), compute_uv=False)


def rank_tolerance(array: Array, values: Array, tolerance: Value = None) -> float:
    """The size up to which singular values count as zero."""
    if tolerance is not None:
        return arguments.scalar(tolerance, "The tolerance")
    return float(max(array.shape) * np.spacing(values.max(initial=0)))


def _order(kind: Value) -> Value:
    if not is_text(kind):
        return arguments.scalar(kind, "The norm")
    return "fro" if arguments.choice(kind, ["fro", "inf"], "The norm") == "fro" else math.inf


@builtin("norm")
def norm(x: Value, kind: Value = 2.0) -> Value:
    """n = norm(x, [p or 'fro']): the p-norm of a vector or a matrix; by default p = 2."""
    order = _order(kind)
    array = column(arguments.floating(x)) if order == "fro" else float_matrix(x)
    if not array.size or not np.isfinite(array).all():
        return np.abs(array).sum()
    if is_vector(array.shape):
        scale = np.abs(array).max() if order == 2 else 0
        if 0 < scale < 1e-15 or scale > 1e15:  # the squares could leave the range of floats
            return scale * np.linalg.norm(flat(array) / scale)
        return np.linalg.norm(flat(array), 2 if order == "fro" else order)
    if order not in (1, 2, math.inf):
        raise arguments.refusal("The norm of a matrix", "1, 2, Inf or 'fro'", kind)
    return np.linalg.norm(array, order)


@builtin("vecnorm")
def vector_norms(x: Value, order: Value = 2.0, dimension: Value = None) -> Value:
    """n = vecnorm(x, [p], [dim]): the p-norm of each column."""
    lanes = Lanes(arguments.floating(x), dimension, reducing=True)
    return lanes.collapse(np.linalg.norm(lanes.data, arguments.scalar(order, "p"), axis=-1))


def _same_size(a: Value, b: Value, dimension: Value) -> tuple[Array, Array]:
    x, y = arguments.floating(a), arguments.floating(b)
    if dimension is None and is_vector(x.shape) and is_vector(y.shape) and x.shape == y.shape[::-1]:
        x, y = (x, y) if x.shape == y.shape else (x.reshape(1, -1), y.reshape(1, -1))
    if x.shape != y.shape:
        sizes = f"{size_text(x.shape)} and {size_text(y.shape)}"
        raise MatlabError(f"The arrays must have one size, not {sizes}.", "MATLAB:dimagree")
    return in_common_class(x, y)


@builtin("dot")
def dot_product(a: Value, b: Value, dimension: Value = None) -> Value:
    """d = dot(a, b, [dim]): the sum of conj(a).*b."""
    x, y = _same_size(a, b, dimension)
    lanes = Lanes(x.conj() * y, dimension, reducing=True)
    return lanes.collapse(lanes.data.sum(axis=-1))


@builtin("cross")
def cross_product(a: Value, b: Value, dimension: Value = None) -> Value:
    """c = cross(a, b, [dim]): the vector product, along the first dimension of length 3."""
    x, y = _same_size(a, b, dimension)
    axis = [*x.shape, 3].index(3) if dimension is None else arguments.axis(dimension, x.shape)
    if x.shape[axis : axis + 1] != (3,):
        raise arguments.refusal("Each argument", "of length 3 in that dimension", a)
    return np.cross(x, y, axis=axis)


@builtin("kron")
def kronecker_product(a: Value, b: Value) -> Value:
    """K = kron(A, B): blocks of B, each multiplied by an element of A."""
    x, y = float_matrix(a), float_matrix(b)
    check_size(np.multiply(x.shape, y.shape), 16)
    return in_precision_of(np.kron(x, y), x, y)


@builtin("blkdiag")
def block_diagonal(first: Value, *others: Value) -> Value:
    """M = blkdiag(A, B, ...): the matrices along the diagonal of a larger one."""
    from scipy.linalg import block_diag

    blocks = [float_matrix(block) for block in (first, *others)]
    return in_precision_of(block_diag(*blocks), *blocks)


@builtin("trace")
def trace(x: Value) -> Value:
    """t = trace(A): the sum of the diagonal."""
    return float_matrix(x, square=True).trace()


@builtin("det")
def determinant(x: Value) -> Value:
    """d = det(A): the determinant."""
    from scipy.linalg import det

    array = float_matrix(x, square=True)
    return in_precision_of(np.asarray(det(array, check_finite=False)), array)


@builtin("inv")
def inverse(x: Value, *, interpreter: Interpreter) -> Value:
    """B = inv(A): the inverse. To solve equations, A\\b is more accurate."""
    array = float_matrix(x, square=True)
    try:
        result = np.linalg.inv(array)
    except np.linalg.LinAlgError:
        interpreter.warn("Matrix is singular to working precision.", "MATLAB:singularMatrix")
        return np.full(array.shape, np.inf, array.real.dtype)
    if norm(array, 1.0) * norm(result, 1.0) * np.finfo(array.dtype).eps > 1:
        interpreter.warn(
            "Matrix is close to singular or badly scaled. Results may be inaccurate.",
            "MATLAB:nearlySingularMatrix",
        )
    return result


@builtin("pinv")
def pseudoinverse(x: Value, tolerance: Value = None) -> Value:
    """B = pinv(A, [tol]): the Moore-Penrose pseudoinverse."""
    array = float_matrix(x, finite=True)
    left, values, right = np.linalg.svd(array, full_matrices=False)
    kept = values > rank_tolerance(array, values, tolerance)
    return ((left[:, kept] / values[kept]) @ right[kept]).conj().T


@builtin("rank")
def rank(x: Value, tolerance: Value = None) -> Value:
    """r = rank(A, [tol]): the number of singular values above the tolerance."""
    values = singular_values(x)
    return float((values > rank_tolerance(float_matrix(x), values, tolerance)).sum())


@builtin("cond")
def condition_number(x: Value, kind: Value = 2.0) -> Value:
    """c = cond(A, [p]): the condition number in the p-norm."""
    array = float_matrix(x, finite=True)
    return np.abs(np.linalg.cond(array, _order(kind))) if array.size else 0.0


@builtin("rcond")
def reciprocal_condition(x: Value) -> Value:
    """r = rcond(A): the reciprocal of the condition number in the 1-norm."""
    return np.divide(1, condition_number(float_matrix(x, square=True), 1.0))


@builtin("linsolve")
def solve(a: Value, b: Value) -> Value:
    """x = linsolve(A, b): A\\b."""
    return binary("\\", a, b)


@builtin("lscov", outputs=4)
def weighted_least_squares(a: Value, b: Value, weights: Value = None) -> Value:
    """[x, stdx, mse, S] = lscov(A, b, [w]): least squares with weights, and standard errors."""
    design, target = float_matrix(a, finite=True), float_matrix(b)
    if weights is not None:
        if not is_vector(float_matrix(weights).shape):
            raise arguments.refusal("The weights", "a vector", weights)
        roots = np.sqrt(column(float_matrix(weights)))
        design, target = design * roots, target * roots
    if rank(design) < design.shape[1]:
        raise MatlabError("The columns of A are not independent. Remove one, or use pinv.")
    solver = pseudoinverse(design)
    solution = solver @ target
    error = (np.abs(target - design @ solution) ** 2).sum(axis=0) / (len(design) - len(solver))
    spread = solver @ solver.conj().T
    return solution, np.sqrt(np.outer(spread.diagonal(), error)), error, spread * error[0]


def _matrix_function(name: str, what: str) -> Callable[[Value], Value]:
    def compute(x: Value) -> Value:
        from scipy import linalg

        array = float_matrix(x, square=True, finite=True)
        with warnings.catch_warnings(action="ignore"):
            return in_precision_of(getattr(linalg, name)(array), array)

    return builtin(name, help=f"B = {name}(A): the {what} of a matrix.")(compute)


_MATRIX_FUNCTIONS = (
    _matrix_function("expm", "exponential"),
    _matrix_function("logm", "logarithm"),
    _matrix_function("sqrtm", "square root"),
)


@builtin("issymmetric")
def is_symmetric(x: Value) -> Value:
    """tf = issymmetric(A): whether A equals A.'."""
    return np.array_equal(float_matrix(x), float_matrix(x).T)


@builtin("ishermitian")
def is_hermitian(x: Value) -> Value:
    """tf = ishermitian(A): whether A equals A'."""
    return np.array_equal(float_matrix(x), float_matrix(x).conj().T)
