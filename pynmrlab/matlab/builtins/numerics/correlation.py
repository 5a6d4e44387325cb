"""Covariance, correlation and principal components."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import column, flat, real, split_flags
from pynmrlab.matlab.builtins.numerics.shapes import matrix
from pynmrlab.matlab.builtins.numerics.statistics import is_biased
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import Value, count_of

_ROWS = ("all", "complete", "pairwise")


def _observations(x: Value, y: Value = None) -> Array:
    """One variable in each column: those of a matrix, or x(:) beside y(:)."""
    array = arguments.floating(x)
    if y is not None:
        if count_of(y) != array.size:
            raise arguments.refusal("y", f"{array.size} numbers, as x is", y)
        return np.stack([flat(array), flat(arguments.floating(y))], axis=1)
    if array.ndim > 2:
        raise arguments.refusal("The data", "a matrix", x)
    return column(array) if len(array) == 1 or array.shape == (0, 0) else array


@builtin("cov")
def covariance(x: Value, *rest: Value) -> Value:
    """C = cov(x, [y], [w], ['omitrows']): the covariance of columns; w = 1 divides by n."""
    (y, flag), flags = split_flags(rest, ("includenan", "omitrows"), 2)
    if flag is None and y is not None and count_of(y) == 1 and count_of(x) != 1:
        y, flag = None, y
    table = _observations(x, y)
    if "omitrows" in flags:
        table = table[~np.isnan(table).any(axis=1)]
    count = len(table)
    centred = table - table.sum(axis=0) / count
    return centred.conj().T @ centred / (count - (count > 1 and not is_biased(flag)))


def _pearson(a: Array, b: Array) -> tuple[Array, Array]:
    """The correlation of each column of a with each of b, and its two-sided p-value."""
    from scipy.special import betainc

    a, b = (table - table.sum(axis=0) / len(table) for table in (a, b))
    r = (a / np.linalg.norm(a, axis=0)).conj().T @ (b / np.linalg.norm(b, axis=0))
    r = np.where(np.abs(r) > 1, np.sign(r), r)
    return r, betainc((len(a) - 2) / 2, 0.5, 1 - np.minimum(np.abs(r), 1) ** 2)


def _correlations(a: Array, b: Array, kind: str, rows: str) -> tuple[Array, Array]:
    if rows == "complete":
        whole = ~(np.isnan(a).any(axis=1) | np.isnan(b).any(axis=1))
        a, b = a[whole], b[whole]
    if rows == "pairwise" or kind == "Kendall":
        pairs = [_pair(x, y, kind, rows) for x in a.T for y in b.T]
        r, p = np.array(pairs).T.reshape(2, a.shape[1], b.shape[1])
        return r, p
    if kind == "Spearman":
        from scipy.stats import rankdata

        a, b = rankdata(a, axis=0), rankdata(b, axis=0)
    return _pearson(a, b)


def _pair(x: Array, y: Array, kind: str, rows: str) -> Sequence[Any]:
    if kind != "Kendall":
        return [part.item() for part in _correlations(column(x), column(y), kind, "complete")]
    from scipy.stats import kendalltau

    with warnings.catch_warnings(action="ignore"):
        return tuple(kendalltau(x, y, nan_policy="omit" if rows == "pairwise" else "propagate"))


def _with_unit_diagonal(r: Array, p: Array) -> tuple[Array, Array]:
    for result in (r, p):
        np.fill_diagonal(result, np.where(np.isnan(r.diagonal()), np.nan, 1))
    return r, p


@builtin("corrcoef", outputs=2)
def correlation_matrix(x: Value, *rest: Value) -> Value:
    """[R, P] = corrcoef(x, [y], ['Rows', 'complete']): correlations of columns, and p-values."""
    table = _observations(x, rest[0] if len(rest) % 2 else None)
    rows = arguments.choice(arguments.options(rest[len(rest) % 2 :], Rows="all")["Rows"], _ROWS)
    return _with_unit_diagonal(*_correlations(table, table, "Pearson", rows))


@builtin("corr", outputs=2)
def correlation(x: Value, *rest: Value, nargout: int) -> Value:
    """[r, p] = corr(x, [y], ['Type', 'Spearman'], ['Rows', 'complete']): columns correlated."""
    a = arguments.floating(x)
    b = arguments.floating(rest[0]) if len(rest) % 2 else a
    if len(a) != len(b) or max(a.ndim, b.ndim) > 2:
        raise MatlabError(f"x and y must be matrices of equal height, not {len(a)} and {len(b)}.")
    chosen = arguments.options(rest[len(rest) % 2 :], Type="Pearson", Rows="all")
    kind = arguments.choice(chosen["Type"], ("Pearson", "Spearman", "Kendall"), "The type")
    if nargout > 1 and kind != "Pearson":
        # MATLAB switches between permutation counts and approximations, by rules of its own.
        raise UnsupportedError(f"The p-value of {kind}'s correlation", "Ask for one output.")
    r, p = _correlations(a, b, kind, arguments.choice(chosen["Rows"], _ROWS))
    return (r, p) if len(rest) % 2 else _with_unit_diagonal(r, p)


@builtin("pca", outputs=6)
def principal_components(x: Value, *rest: Value) -> Value:
    """[coeff, score, latent, t2, explained, mu] = pca(X, ['NumComponents', k]): of rows of X."""
    chosen = arguments.options(rest, NumComponents=None, Centered=True)
    table = matrix(real(x))
    if not np.isfinite(table).all():
        raise UnsupportedError("pca of data with NaN or Inf", "Remove those rows first.")
    centred = bool(arguments.scalar(chosen["Centered"], "Centered"))
    centre, freedom = table.mean(axis=0) * centred, len(table) - centred
    left, values, right = np.linalg.svd(table - centre, full_matrices=False)
    left, values, loadings = left[:, :freedom], values[:freedom], right[:freedom].T
    # The largest loading of each component is positive.
    signs = np.sign(loadings[np.abs(loadings).argmax(axis=0), np.arange(values.size)])
    significant = values > values[0] * max(table.shape) * np.finfo(table.dtype).eps
    count = chosen["NumComponents"]
    kept = slice(None if count is None else arguments.integer(count, "NumComponents", least=1))
    return (
        (loadings * signs)[:, kept],
        (left * values * signs)[:, kept],
        column(values**2 / freedom),
        column((left[:, significant] ** 2).sum(axis=1) * freedom),
        column(100 * values**2 / (values**2).sum()),
        centre,
    )
