"""Linear regression and Student's tests."""

from collections.abc import Sequence

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import Lanes, column, given, real, vector
from pynmrlab.matlab.builtins.numerics.shapes import matrix
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.operators import binary
from pynmrlab.matlab.values import Value, count_of, is_text, normalize, shape_of


def _level(alpha: Value) -> float:
    level = arguments.scalar(alpha, "Alpha")
    if not 0 < level < 1:
        raise arguments.refusal("Alpha", "between 0 and 1", alpha)
    return level


@builtin("regress", outputs=5)
def regression(y: Value, x: Value, alpha: Value = 0.05) -> Value:
    """[b, bint, r, rint, stats] = regress(y, X, [alpha]): fit y = X*b, with confidence intervals.

    stats holds R^2, F, its p-value and the error variance, and needs a column of ones in X.
    """
    from scipy.special import fdtrc, stdtrit

    response, design = vector(real(y, "y"), "y"), matrix(real(x, "X"), "X")
    if len(design) != response.size:
        raise MatlabError(f"X has {len(design)} rows, but y has {response.size} values.")
    used = ~(np.isnan(response) | np.isnan(design).any(axis=1))
    known, count = response[used], design.shape[1]
    freedom = known.size - count
    if freedom < 2 or np.linalg.matrix_rank(design[used]) < count:
        raise UnsupportedError("X with dependent columns, or under 2 spare rows,", "Use X \\ y.")
    q, r = np.linalg.qr(design[used])
    b = np.linalg.solve(r, q.T @ known)
    residuals = response - design @ b
    squares = residuals[used] @ residuals[used]
    variance, reach = squares / freedom, stdtrit(freedom, 1 - _level(alpha) / 2) * np.array([-1, 1])
    errors = np.sqrt(variance * (np.linalg.inv(r) ** 2).sum(axis=1))
    # Each residual is judged by the variance of the fit without its own point.
    free, spread = 1 - (q**2).sum(axis=1), np.full(response.size, np.nan)
    spread[used] = np.sqrt(np.maximum(free * squares - residuals[used] ** 2, 0) / (freedom - 1))
    ratio = ((q @ q.T.dot(known) - known.mean()) ** 2).sum() / (count - 1) / variance
    explained = 1 - squares / ((known - known.mean()) ** 2).sum()
    return (
        column(b),
        column(b) + column(errors) * reach,
        column(residuals),
        column(residuals) + column(spread) * reach,
        np.array([explained, ratio, fdtrc(count - 1, freedom, ratio), variance]),
    )


class _Sample:
    """The count, mean and variance of a vector, or of each column, without NaN."""

    def __init__(self, value: Value) -> None:
        array = matrix(real(value))
        lanes = Lanes(array)
        self.count = (~np.isnan(lanes.data)).sum(axis=-1).astype(float)
        self.mean = np.nansum(lanes.data, axis=-1) / self.count
        squares = np.nansum((lanes.data - self.mean[:, None]) ** 2, axis=-1)
        self.variance = squares / (self.count - 1)
        self.is_row = lanes.axis == 1


def _chosen(rest: Sequence[Value], **more: Value) -> dict[str, Value]:
    """Options as pairs, or in their old order, which starts with alpha."""
    defaults = {"Alpha": 0.05, "Tail": "both", **more}
    if rest and not is_text(rest[0]) and len(rest) <= len(defaults):
        return defaults | {n: v for n, v in zip(defaults, rest, strict=False) if given(v)}
    return arguments.options(rest, **defaults)


def _student(
    difference: Array, error: Array, freedom: Array, chosen: dict[str, Value], offset: float = 0
) -> tuple[Array, Array, Array, dict[str, Value]]:
    from scipy.special import stdtr, stdtrit

    t, level = (difference - offset) / error, _level(chosen["Alpha"])
    tail = arguments.choice(chosen["Tail"], ("both", "left", "right"), "The tail")
    sides = 1 + (tail == "both")
    p = sides * stdtr(freedom, {"both": -np.abs(t), "left": t, "right": -t}[tail])
    reach = stdtrit(freedom, 1 - level / sides) * error
    low = difference - (np.inf if tail == "left" else reach)
    high = difference + (np.inf if tail == "right" else reach)
    details = {"tstat": normalize(t), "df": normalize(freedom)}
    return np.where(np.isnan(p), np.nan, p <= level), p, np.stack([low, high]), details


@builtin("ttest", outputs=4)
def one_sample_test(x: Value, *rest: Value) -> Value:
    """[h, p, ci, stats] = ttest(x, [m or y], ['Alpha', a], ['Tail', t]): one-sample or paired."""
    has_other = bool(rest) and not is_text(rest[0])
    other = rest[0] if has_other and given(rest[0]) else 0.0
    if count_of(other) > 1:
        if shape_of(other) != shape_of(x):
            raise arguments.refusal("y", "of the size of x", other)
        x, other = binary("-", x, other), 0.0
    sample = _Sample(x)
    error, chosen = np.sqrt(sample.variance / sample.count), _chosen(rest[has_other:])
    h, p, interval, details = _student(
        sample.mean, error, sample.count - 1, chosen, arguments.scalar(other)
    )
    details["sd"] = normalize(np.sqrt(sample.variance))
    return h, p, interval.T if sample.is_row else interval, details


@builtin("ttest2", outputs=4)
def two_sample_test(x: Value, y: Value, *rest: Value) -> Value:
    """[h, p, ci, stats] = ttest2(x, y, ['Alpha', a], ['Tail', t], ['Vartype', 'unequal'])."""
    a, b, chosen = _Sample(x), _Sample(y), _chosen(rest, Vartype="equal")
    if a.count.size != b.count.size:
        raise MatlabError("x and y must be vectors, or have the same number of columns.")
    if arguments.choice(chosen["Vartype"], ("equal", "unequal"), "Vartype") == "equal":
        freedom = a.count + b.count - 2
        variances = ((a.count - 1) * a.variance + (b.count - 1) * b.variance) / freedom
        squared = variances * (1 / a.count + 1 / b.count)
    else:
        first, second = a.variance / a.count, b.variance / b.count
        squared, variances = first + second, np.stack([a.variance, b.variance])
        freedom = squared**2 / (first**2 / (a.count - 1) + second**2 / (b.count - 1))
    h, p, interval, details = _student(a.mean - b.mean, np.sqrt(squared), freedom, chosen)
    details["sd"] = normalize(np.sqrt(variances.T if a.is_row else variances))
    return h, p, interval.T if a.is_row else interval, details
