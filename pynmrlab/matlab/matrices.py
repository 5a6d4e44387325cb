"""Matrix division and matrix powers."""

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import warn
from pynmrlab.matlab.errors import MatlabError


def solve(matrix: Array, right: Array) -> Array:
    """`matrix \\ right`: the exact solution, or least squares if the matrix is not square."""
    dtype = np.result_type(matrix, right)
    matrix, right = matrix.astype(dtype, copy=False), right.astype(dtype, copy=False)
    shape = (matrix.shape[1], right.shape[1])
    if not matrix.size or not right.size:
        return np.zeros(shape, dtype)
    if not np.isfinite(matrix).all():
        return np.full(shape, np.nan, dtype)
    return _square(matrix, right) if len(matrix) == shape[0] else _least_squares(matrix, right)


def _square(matrix: Array, right: Array) -> Array:
    from scipy.linalg import get_lapack_funcs

    factorize, estimate, substitute = get_lapack_funcs(("getrf", "gecon", "getrs"), (matrix,))
    factors, pivots, singular = factorize(matrix)
    if singular:
        warn("Matrix is singular to working precision.")
    elif (condition := estimate(factors, np.linalg.norm(matrix, 1))[0]) < _epsilon(matrix):
        warn(f"Matrix is close to singular or badly scaled. RCOND = {condition:e}.")
    solution: Array = substitute(factors, pivots, right)[0]
    return solution


def _least_squares(matrix: Array, right: Array) -> Array:
    """MATLAB's basic solution, with at most rank entries that are not zero: not the shortest."""
    from scipy.linalg import qr, solve_triangular

    orthogonal, triangle, order = qr(matrix, mode="economic", pivoting=True)
    diagonal = np.abs(np.diag(triangle))
    rank = int(np.sum(diagonal > max(matrix.shape) * _epsilon(matrix) * diagonal[0]))
    if rank < min(matrix.shape):
        warn(f"Rank deficient, rank = {rank}.")
    solution = np.zeros((matrix.shape[1], right.shape[1]), matrix.dtype)
    if rank:
        projected = orthogonal[:, :rank].conj().T @ right
        solution[order[:rank]] = solve_triangular(
            triangle[:rank, :rank], projected, check_finite=False
        )
    return solution


def _epsilon(matrix: Array) -> float:
    return float(np.finfo(matrix.dtype).eps)


def matrix_power(base: Array, exponent: Array) -> Array:
    """`base ^ exponent`, where one is a square matrix and the other a scalar."""
    matrix, scalar = (base, exponent) if exponent.size == 1 else (exponent, base)
    if scalar.size != 1 or matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise MatlabError(
            "^ needs a square matrix and a scalar. For the power of each element, use .^",
            "MATLAB:mpower:notScalarAndSquareMatrix",
        )
    number = scalar.item()
    if matrix is base and isinstance(number, float) and number.is_integer():
        if number < 0:
            matrix = solve(matrix, np.eye(len(matrix), dtype=matrix.dtype))
        return np.linalg.matrix_power(matrix, int(abs(number)))
    from scipy.linalg import expm, fractional_matrix_power, logm

    result: Array
    if matrix is exponent:
        result = expm(np.emath.log(number) * matrix)
    elif isinstance(number, complex):
        result = expm(number * logm(matrix))
    else:
        result = fractional_matrix_power(matrix, number)
    return result
