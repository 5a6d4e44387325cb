"""Finding the phases of a data set.

The lines are read from a transform at fixed phases, so the result does not depend on where the
search starts, and a second search moves nothing.
"""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.dsp import phase_fit
from pynmrlab.dsp.line_phases import line_phases
from pynmrlab.model.axis import Axis, axes_of, planned_axis
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.layout import LARGEST_FACTOR, layout_of, with_axes
from pynmrlab.model.proc import Phasing, Quadrature
from pynmrlab.processing.hypercomplex import indirect_modes, parts_axis, points_axis
from pynmrlab.processing.phasing import at_present_phases, check_phasable, complex_spectrum
from pynmrlab.processing.provenance import can_replay
from pynmrlab.processing.transform import parts_of, transformed_dimensions

Angles: TypeAlias = dict[int, tuple[float, float]]

_MOST_VALUES = 400_000
_MOST_TRACES = 400
_WATER_PPM = 0.2
_WATER_TRUST = 0.01
# With as much below the baseline as above, the sign is left as it is.
_CLEAR_MAJORITY = 0.05
_LEAST_POINTS = 128


def with_found_phases(dataset: Dataset) -> Dataset:
    """The data set with angles in each PROC that asks for them. MAT is left alone."""
    asking = [k for k in transformed_dimensions(dataset) if dataset.PROC[k - 1].AUTOPHASE]
    dimensions = [k for k in asking if not dataset.PROC[k - 1].is_magnitude]
    if _is_phase_twisted(dataset):
        warn("A QF or J-resolved spectrum cannot be phased, so AUTOPHASE is cleared.")
        dimensions = []
    totals = _from_raw_data(dataset, dimensions) if dimensions else {}
    for dimension in asking:
        proc = dataset.PROC[dimension - 1].replace(AUTOPHASE=0)
        if dimension in totals:
            ph0, ph1 = totals[dimension]
            proc = proc.replace(PH0=ph0, PH1=ph1, PHASE=Phasing.PHASE)
        dataset = dataset.with_proc(dimension, proc)
    return dataset


def find_phases(dataset: Dataset, dimensions: Sequence[int]) -> Angles:
    """The angles to add in these dimensions of a processed set."""
    for dimension in dimensions:
        check_phasable(dataset, dimension)
    present = {k: (dataset.PROC[k - 1].PH0, dataset.PROC[k - 1].PH1) for k in dimensions}
    if can_replay(dataset):
        maker = at_present_phases(dataset, list(dimensions))
        if _is_phase_twisted(maker):
            raise NmrlabError(
                "A QF or J-resolved spectrum has twisted lines, which no phase corrects. "
                "Show its magnitude with: edp 2 PHASE magnitude"
            )
        totals = _from_raw_data(maker, dimensions)
    else:
        totals = _from_spectrum(dataset, present)
    return {k: (totals[k][0] - ph0, totals[k][1] - ph1) for k, (ph0, ph1) in present.items()}


def _is_phase_twisted(dataset: Dataset) -> bool:
    return any(mode.is_phase_modulated for mode in indirect_modes(dataset))


def _from_raw_data(dataset: Dataset, dimensions: Sequence[int]) -> Angles:
    present = {k: (dataset.PROC[k - 1].PH0, dataset.PROC[k - 1].PH1) for k in dimensions}
    # A delay of many dwells, as after an echo, is too far off to be searched for.
    fixed = {k: (0.0, 720.0 * round(ph1 / 720)) for k, (_, ph1) in present.items()}
    for dimension in transformed_dimensions(dataset):
        proc = dataset.PROC[dimension - 1]
        # Predicted points have phases of their own.
        changes = {"LP": 0, "CADZOW": 0, **_sizes(dataset, dimension, dimension in fixed)}
        if dimension in fixed:
            changes |= {"PH0": 0, "PH1": int(fixed[dimension][1]), "PHASE": Phasing.PHASE}
        dataset = dataset.with_proc(dimension, proc.replace(changes))
    dataset = with_axes(dataset)
    axes = [planned_axis(dataset, k) for k in range(1, dataset.dimensions + 1)]
    return _Search(dataset, parts_of(dataset, dimensions), axes, fixed, present).result()


def _sizes(dataset: Dataset, dimension: int, is_searched: bool) -> dict[str, object]:
    """Enough points to see a line's shape; in 3D no more, as all eight parts are held."""
    layout, proc = layout_of(dataset, dimension), dataset.PROC[dimension - 1]
    size, least = layout.grid.size, _LEAST_POINTS
    if dataset.dimensions == 3:
        least //= 2
        if layout.grid.points == size:
            size = min(size, max(least, 2 << (layout.used - 1).bit_length()))
    if is_searched and size < least:
        size = least
    if size == layout.grid.size:
        return {"ZF": size if size > LARGEST_FACTOR else proc.ZF}
    return {"ZF": size, "STRIP": (0, 0)}


def _from_spectrum(dataset: Dataset, present: Angles) -> Angles:
    """Without raw data, each dimension's imaginary part comes from MAT."""
    axes = axes_of(dataset)
    totals: Angles = {}
    for dimension, angles in present.items():
        spectrum = complex_spectrum(dataset, dimension)
        cube = spectrum[(None,) * (3 - spectrum.ndim)][:, None, :, None, :, None]
        parts = np.concatenate([cube.real, cube.imag], parts_axis(dimension))
        one = {dimension: angles}
        totals |= _Search(dataset, parts, axes, one, one).result(
            may_invert=dimension == min(present)
        )
    return totals


class _Search:
    """`parts` is a hypercomplex spectrum at the phases `applied`; `present` are those in PROC."""

    def __init__(
        self, dataset: Dataset, parts: Array, axes: list[Axis], applied: Angles, present: Angles
    ) -> None:
        self.dataset, self.parts, self.axes = dataset, parts, axes
        self.applied, self.present = applied, present
        self.added: Angles = dict.fromkeys(applied, (0.0, 0.0))

    def result(self, *, may_invert: bool = True) -> Angles:
        first, *others = sorted(self.applied)
        # The first dimension goes again once the others are absorptive, and decides the sign.
        order = [first, *others, first] if others else [first]
        found = {k: self._fit(k, may_invert and k == first) for k in order}
        if not any(found.values()):
            warn("No line stands out of the noise, so the phases are left as they are.")
        return {k: self._total(k) if found[k] else self.present[k] for k in found}

    def _total(self, dimension: int) -> tuple[float, float]:
        (ph0, ph1), (more0, more1) = self.applied[dimension], self.added[dimension]
        near = self.present[dimension][0]
        return round(near + math.remainder(ph0 + more0 - near, 360), 2), round(ph1 + more1, 2)

    def _fit(self, dimension: int, decides_sign: bool) -> bool:
        ballot = self._ballot(dimension, self.parts)
        ph0, ph1 = np.subtract(self.present[dimension], self.applied[dimension]).tolist()
        if ballot is None:
            self.added[dimension] = ph0, ph1
            return False
        if dimension == 1:
            vote = phase_fit.direct_fit(ballot, -self.applied[1][1], ph1)
        else:
            vote = phase_fit.indirect_fit(ballot, self._usual(dimension), ph1)
        middle = float(self.axes[dimension - 1].fractions.mean())
        is_far = math.cos(math.radians(vote.ph0 - ph0 + (vote.ph1 - ph1) * middle)) < 0
        ph0 = vote.ph0 + 180 * is_far
        if decides_sign:
            relaxed = self._ballot(dimension, self._most_relaxed()) if self._has_delays() else None
            ph0 += 180 * ((relaxed or ballot).uprightness(ph0, vote.ph1) < -_CLEAR_MAJORITY)
        self.added[dimension] = ph0, vote.ph1
        return True

    def _usual(self, dimension: int) -> list[tuple[float, float]]:
        """What a first increment of zero, half or one dwell needs, less what is applied."""
        ph0, ph1 = self.applied[dimension]
        if self.dataset.PROC[dimension - 1].INC == Quadrature.TPPI:
            usual = [(0, 0), (-45, 90), (0, 180)]
        else:
            usual = [(0, 0), (-90, 180), (0, 360), (90, -180)]
        return [(zero - ph0, first - ph1) for zero, first in usual]

    def _has_delays(self) -> bool:
        is_array = len(self.axes) == 2 and not self.axes[1].is_spectrum
        return is_array and self.dataset.ACQUS[0].vdlist.size > 0

    def _most_relaxed(self) -> Array:
        """The row with the longest delay, which is upright in an inversion recovery too."""
        start, rows = self.axes[1].grid.first - 1, self.parts.shape[2]
        row = int(np.resize(self.dataset.ACQUS[0].vdlist, start + rows)[start:].argmax())
        return self.parts[:, :, row : row + 1]

    def _ballot(self, dimension: int, parts: Array) -> phase_fit.Ballot | None:
        traces, trust = self._strongest(dimension, parts)
        axis = self.axes[dimension - 1]
        lines = line_phases(traces, axis.fractions, trust)
        if not lines.weight.size:
            return None
        if dimension == 1:
            lines = lines._replace(weight=lines.weight * self._dryness(lines.position))
        return phase_fit.Ballot(lines)

    def _dryness(self, fractions: Array) -> Array:
        """Trust along dimension 1: what is left of suppressed water has a phase of its own."""
        acqus = self.dataset.ACQUS[0]
        distance = abs(fractions - 0.5) * acqus.SW_h
        is_wet = (distance < _WATER_PPM * acqus.SFO1) & (acqus.NUC in ("1H", ""))
        return np.where(is_wet, _WATER_TRUST, 1.0)

    def _strongest(self, dimension: int, parts: Array) -> tuple[Array, Array]:
        """The traces with the sharpest features, and the trust in each."""
        points = parts.shape[points_axis(dimension)]
        count = max(4, min(_MOST_TRACES, _MOST_VALUES // points))
        dryness = self._dryness(self.axes[0].fractions)
        traces, trust, rank = np.empty((0, points), complex), np.empty(0), np.empty(0)
        for index in blocks.slabs(parts, (1, 3, 5, points_axis(dimension))):
            block = self._complex_along(dimension, blocks.take(parts, index), index)
            columns = dryness[index[4]] if dimension > 1 else np.ones(1)
            more_trust = np.broadcast_to(columns, block.shape[:-1]).ravel()
            more = block.reshape(-1, points)
            if len(more) == 1 and not len(traces) and parts.size == 2 * points:
                return more, more_trust
            sharpness = abs(np.diff(more, 2)) * (dryness[1:-1] ** 2 if dimension == 1 else 1)
            rank = np.concatenate([rank, sharpness.max(axis=1, initial=0) * more_trust**2])
            best = np.sort(np.argsort(-rank, kind="stable")[:count])
            old, new = best[best < len(traces)], best[best >= len(traces)] - len(traces)
            traces = np.concatenate([traces[old], more[new]])
            trust, rank = np.concatenate([trust[old], more_trust[new]]), rank[best]
        return traces, trust

    def _complex_along(self, dimension: int, block: Array, index: blocks.Index) -> Array:
        """Traces along one dimension, last, with the real part of the others as phased so far."""
        for other, (ph0, ph1) in self.added.items():
            if other != dimension:
                fractions = self.axes[other - 1].fractions[index[points_axis(other)]]
                angles = np.radians(ph0 + ph1 * fractions).reshape(-1, *[1] * (2 * other - 1))
                real, imaginary = np.split(block, 2, parts_axis(other))
                block = real * np.cos(angles) + imaginary * np.sin(angles)
        real, imaginary = np.split(block, 2, parts_axis(dimension))
        cube: Array = (real + 1j * imaginary)[:, 0, :, 0, :, 0]
        return np.moveaxis(cube, 3 - dimension, -1)
