"""Factorisations of a matrix."""

import warnings

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import column, split_flags
from pynmrlab.matlab.builtins.numerics.linear_algebra import (
    float_matrix,
    is_hermitian,
    rank_tolerance,
    singular_values,
)
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import Value, is_text


def _is_economical(option: Value) -> bool:
    if is_text(option):
        arguments.choice(option, ["econ"])
    elif option is not None and arguments.scalar(option, "The option") != 0:
        raise arguments.refusal("The option", "0 or 'econ'", option)
    return option is not None


def _svd(array: Array, *, full: bool) -> tuple[Array, Array, Array]:
    check_size([max(array.shape) if full else 1] * 2, array.itemsize)
    left, values, right = np.linalg.svd(array, full_matrices=full)
    return left, values, right.conj().T


@builtin("svd", outputs=3)
def singular_value_decomposition(x: Value, option: Value = None, *, nargout: int) -> Value:
    """s = svd(A): the singular values. [U, S, V] = svd(A, ['econ']) gives A = U*S*V'."""
    array, economical = float_matrix(x, finite=True), _is_economical(option)
    if nargout < 2:
        return column(singular_values(array))
    # svd(A, 0) trims only a tall matrix.
    trimmed = economical and (is_text(option) or array.shape[0] > array.shape[1])
    left, values, right = _svd(array, full=not trimmed)
    middle = np.zeros((left.shape[1], right.shape[1]), values.dtype)
    np.fill_diagonal(middle, values)
    return left, middle, right


@builtin("svds", outputs=3)
def largest_singular_values(x: Value, count: Value = 6.0, *, nargout: int) -> Value:
    """s = svds(A, [k=6]): the k largest singular values; or [U, S, V]."""
    k = arguments.integer(count, "k", least=0)
    if nargout < 2:
        return column(singular_values(x)[:k])
    left, values, right = _svd(float_matrix(x, finite=True), full=False)
    return left[:, :k], np.diag(values[:k]), right[:, :k]


@builtin("null")
def null_space(x: Value) -> Value:
    """Z = null(A): orthonormal columns with A*Z = 0."""
    array = float_matrix(x, finite=True)
    _, values, right = _svd(array, full=array.shape[0] < array.shape[1])
    return right[:, (values > rank_tolerance(array, values)).sum() :]


@builtin("orth")
def column_space(x: Value) -> Value:
    """Q = orth(A): orthonormal columns that span those of A."""
    array = float_matrix(x, finite=True)
    left, values, _ = _svd(array, full=False)
    return left[:, values > rank_tolerance(array, values)]


def _eigenpairs(a: Array, b: Array | None) -> tuple[Array, Array]:
    from scipy import linalg

    if is_hermitian(a) and (b is None or (is_hermitian(b) and np.linalg.eigvalsh(b)[0] > 0)):
        values, vectors = linalg.eigh(a, b, driver="ev" if b is None else "gv")
    else:
        values, vectors = linalg.eig(a, b)
        if b is not None:
            vectors = vectors / (np.abs(vectors.real) + np.abs(vectors.imag)).max(axis=0)
    return values, vectors


@builtin("eig", outputs=2)
def eigenvalues(x: Value, *rest: Value, nargout: int) -> Value:
    """e = eig(A, [B]): the eigenvalues. [V, D] = eig(A, [B]) gives A*V = B*V*D."""
    (other,), flags = split_flags(rest, ("vector", "matrix"), 1)
    second = None if other is None else float_matrix(other, square=True, finite=True)
    values, vectors = _eigenpairs(float_matrix(x, square=True, finite=True), second)
    as_matrix = "matrix" in flags or (nargout > 1 and not flags)
    result = np.diag(values) if as_matrix else column(values)
    return (vectors, result) if nargout > 1 else result


@builtin("chol", outputs=2)
def cholesky(x: Value, side: Value = "upper", *, nargout: int) -> Value:
    """[R, p] = chol(A, ['lower']): R'*R = A. p is 0 if A is positive definite."""
    from scipy.linalg import get_lapack_funcs

    array = float_matrix(x, square=True)
    lower = arguments.choice(side, ["upper", "lower"]) == "lower"
    factor, failed_at = get_lapack_funcs("potrf", (array,))(array, lower=lower)
    if failed_at and nargout < 2:
        raise MatlabError("The matrix must be positive definite.", "MATLAB:posdef")
    return (factor[: failed_at - 1, : failed_at - 1] if failed_at else factor), int(failed_at)


@builtin("lu", outputs=3)
def lower_upper(x: Value, *, nargout: int) -> Value:
    """[L, U, P] = lu(A): L*U = P*A. With two outputs, L*U = A."""
    from scipy import linalg

    array = float_matrix(x, finite=True)
    if nargout < 2:
        with warnings.catch_warnings(action="ignore"):
            return linalg.lu_factor(array)[0]
    permutation, lower, upper = linalg.lu(array)
    return (permutation @ lower, upper) if nargout == 2 else (lower, upper, permutation.T)


@builtin("qr", outputs=3)
def orthogonal_triangular(x: Value, option: Value = None, *, nargout: int) -> Value:
    """[Q, R, P] = qr(A, ['econ' or 0]): A*P = Q*R. After 0, P is a vector of columns."""
    from scipy import linalg

    array, economical = float_matrix(x, finite=True), _is_economical(option)
    check_size([1 if economical else len(array)] * 2, array.itemsize)
    parts = linalg.qr(array, mode="economic" if economical else "full", pivoting=nargout > 2)
    if nargout < 3:
        return tuple(parts) if nargout == 2 else parts[1]
    as_vector = economical and not is_text(option)
    return *parts[:2], parts[2] + 1.0 if as_vector else np.eye(array.shape[1])[:, parts[2]]
