"""The baseline of spectra with peaks of either sign."""

from dataclasses import dataclass

import numpy as np

from pynmrlab.base.arrays import Array, BoolArray, RealArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.parallel import map_traces
from pynmrlab.dsp.baselines import curves
from pynmrlab.dsp.baselines.feet import line_feet
from pynmrlab.dsp.baselines.points import (
    choose_half_widths,
    end_points,
    level_points,
    straight_points,
)

METHODS = {"flatt": "terms", "poly": "order", "spline": "pieces", "whittaker": "stiffness"}
"""Each method, and the option that says how freely its curve may bend."""

FEWEST_POINTS = 8
_PASSES = 4
_NEGLIGIBLE = 1e-3
_BLOCK_POINTS = 2**16


@dataclass(frozen=True)
class BaselineOptions:
    """How to find a baseline. What is None comes from the data."""

    method: str = "flatt"
    n: int | None = None
    """Half the width of the χ² window, in points."""
    tau: float = 4.0
    terms: int | None = None
    order: int | None = None
    pieces: int | None = None
    stiffness: float | None = None

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise NmrlabError(
                f"method is {self.method!r}, but must be one of {', '.join(METHODS)}."
            )
        for method, name in METHODS.items():
            if method != self.method and getattr(self, name) is not None:
                raise NmrlabError(
                    f"{name} belongs to the method {method}, but the method is {self.method}. "
                    f"Use {METHODS[self.method]}, or change the method."
                )

    def check(self, size: int) -> None:
        """Refuse options that traces of `size` points cannot bear."""
        if size < FEWEST_POINTS:
            raise NmrlabError(
                f"The spectrum has {size} points, but a baseline needs at least {FEWEST_POINTS}. "
                "Traces are the columns of a matrix."
            )
        ranges = {
            "n": (2, (size - 1) // 2),
            "tau": (1, 1e6),
            "terms": (0, min(50, (size - 3) // 2)),
            "order": (0, min(50, size - 1)),
            "pieces": (1, min(200, size // 2)),
            "stiffness": (1, size / 4),
        }
        for name, (least, most) in ranges.items():
            value = getattr(self, name)
            if value is not None and not least <= value <= most:
                raise NmrlabError(
                    f"{name} is {value:g}, but must be from {least} to {most:g} "
                    f"for a spectrum of {size} points."
                )


def find_baseline(spectra: Array, options: BaselineOptions, span: float = 1.0) -> RealArray:
    """The baseline of the real part of each trace of (..., points), found from that trace alone.

    `span` is the share of FLATT's longest period that a trace covers: less than 1 for a strip,
    and half of that for TPPI.
    """
    size = spectra.shape[-1]
    options.check(size)
    curve = _curve(size, options, span)

    def fit_block(block: Array) -> RealArray:
        traces = np.array(block.real, float)
        if not np.isfinite(traces).all():
            raise NmrlabError("The spectrum holds NaN or Inf. Replace those values first.")
        offsets = np.median(traces, axis=-1, keepdims=True)
        traces -= offsets
        scales = np.abs(traces).max(axis=-1, keepdims=True)
        traces /= np.where(scales > 0, scales, 1)
        half_widths = np.full(len(traces), options.n) if options.n else choose_half_widths(traces)
        for half_width in np.unique(half_widths):
            alike = half_widths == half_width
            traces[alike] = _fit(traces[alike], curve, int(half_width), options.tau)
        return np.asarray(traces * scales + offsets)

    return map_traces(fit_block, spectra, max(1, _BLOCK_POINTS // size), "baseline")


def flattened(spectra: Array, options: BaselineOptions, span: float = 1.0) -> Array:
    """The spectra without their baselines. An imaginary part stays as it is."""
    result = spectra - find_baseline(spectra, options, span)
    return result.astype(np.result_type(spectra, np.float32), copy=False)


def _curve(size: int, options: BaselineOptions, span: float) -> curves.Curve:
    if options.method == "flatt":
        return curves.flatt(size, options.terms, span)
    if options.method == "poly":
        return curves.polynomial(size, options.order)
    if options.method == "spline":
        return curves.spline(size, options.pieces)
    return curves.whittaker(size, options.stiffness)


def _fit(traces: RealArray, curve: curves.Curve, half_width: int, tau: float) -> RealArray:
    """Fit and choose points in turns: a steep roll hides the noise until most of it is gone."""
    # At first even the most curved stretch of the roll must pass as straight.
    points, variances = straight_points(traces, half_width, 3 * tau)
    baseline = _harmless(curve(traces, points, variances), traces, points)
    # A curve fits worst at its ends. If they were dropped for that, it would only stray further.
    ends = points.copy()
    ends[:, half_width:-half_width] = False
    bare = ~(ends[:, 0] & ends[:, -1])
    if bare.any():
        ends[bare] |= end_points((traces - baseline)[bare], half_width, tau)
        points |= ends
        baseline = _harmless(curve(traces, points, variances), traces, points)
    first = points
    for _ in range(_PASSES - 1):
        residuals = traces - baseline
        straight, variances = straight_points(residuals, half_width, tau)
        feet = line_feet(residuals, first | straight, variances, half_width, curve)
        points = ends | (straight & level_points(residuals - feet, points, half_width))
        # With next to no noise, the curve's own small misfit must not pass for signal.
        near = np.abs(residuals) <= _NEGLIGIBLE * np.ptp(baseline, axis=-1, keepdims=True)
        points |= near & (variances < (_NEGLIGIBLE * baseline.std(axis=-1, keepdims=True)) ** 2)
        baseline = _harmless(curve(traces - feet, points, variances), traces, points)
    return baseline


def _harmless(baselines: RealArray, traces: RealArray, points: BoolArray) -> RealArray:
    """A constant for each curve that strays more between the points than it helps at them."""
    counts = np.maximum(points.sum(axis=-1, keepdims=True), 1)
    constants = (baselines * points).sum(axis=-1, keepdims=True) / counts
    misfits = np.abs(traces - baselines)
    help_ = ((np.abs(traces - constants) - misfits) * points).sum(axis=-1)
    held = np.where(points, baselines, constants)
    tame = np.clip(baselines, held.min(axis=-1, keepdims=True), held.max(axis=-1, keepdims=True))
    harm = np.maximum(misfits - np.abs(traces - tame), 0).sum(axis=-1)
    return np.where((harm > 1.5 * help_)[:, None], constants, baselines)
