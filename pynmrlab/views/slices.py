"""The part of a data set that one picture shows: a line, rows, a plane or a projection."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array, RealArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.dsp.noise import noise_level
from pynmrlab.model.axis import Axis, Grid, Reference, axis_of
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.disp import Disp
from pynmrlab.processing.replay import before_denoising, is_denoised
from pynmrlab.processing.sampling import measured_share
from pynmrlab.views.contours import Heights, Surface
from pynmrlab.views.figures import nucleus_label

RANGE_FIELDS = {1: "xlim", 2: "ylim", 3: "zlim"}
_DELAY_LISTS = {"vdlist": "Delay (s)", "vplist": "Pulse length (s)", "vclist": "Count"}


@dataclass(frozen=True)
class Ruler:
    """An axis in the unit in which it is drawn."""

    axis: Axis
    unit: str
    doubt: str = ""
    """Why the axis is in points, if its ppm are unknown."""

    @classmethod
    def of(cls, dataset: Dataset, dimension: int, unit: str) -> "Ruler":
        try:
            axis = axis_of(dataset, dimension)
        except NmrlabError as error:
            count = dataset.spectrum().shape[-dimension]
            points = Reference(1, 1, count, -max(1, count - 1), 1)
            axis = Axis(dimension, "", points, Grid(count, 1, count, 1, 1))
            return cls(axis, "points", "" if unit == "points" else str(error))
        return cls(axis, unit if axis.is_spectrum else "row")

    def at(self, index: ArrayLike) -> Array:
        """The coordinate of an index."""
        if self.unit in ("points", "row"):
            return np.asarray(np.add(index, 1.0))
        return self.axis.to_ppm(index) * (self.axis.reference.mhz if self.unit == "Hz" else 1)

    def index(self, coordinate: ArrayLike) -> Array:
        """The inverse of `at`, not rounded."""
        return np.asarray((np.asarray(coordinate) - self.at(0)) / (self.at(1) - self.at(0)))

    def nearest(self, coordinate: float) -> int:
        return int(self.nearest_points(coordinate))

    def nearest_points(self, coordinates: ArrayLike) -> Array:
        return np.asarray(np.rint(self.index(coordinates)).clip(0, self.axis.points - 1), int)

    def limits(self, span: tuple[float, float]) -> tuple[float, float]:
        """For a plot of these indices. Point 1, at the highest ppm, is left or at the bottom."""
        margin = 0.5 * (span[0] == span[1])
        return float(self.at(span[0] - margin)), float(self.at(span[1] + margin))

    @property
    def whole(self) -> tuple[float, float]:
        return self.limits((0, self.axis.points - 1))

    @property
    def coordinates(self) -> Array:
        return self.at(np.arange(self.axis.points))

    @property
    def label(self) -> str:
        return "Row" if self.unit == "row" else nucleus_label(self.axis.nucleus, self.unit)

    @property
    def range_field(self) -> str:
        return RANGE_FIELDS[self.axis.dimension]

    def reading(self, coordinate: float) -> str:
        """A coordinate in words, such as "¹H 8.250 ppm"."""
        if self.unit == "row":
            return f"row {self.nearest(coordinate) + 1}"
        name = nucleus_label(self.axis.nucleus).rpartition(" ")[0]
        return f"{name} {coordinate:z.{3 if self.unit == 'ppm' else 1}f} {self.unit}".lstrip()

    def span(self, disp: Disp) -> tuple[float, float]:
        """The first and last index that DISP asks for; all, if that range holds no data."""
        first, last = np.sort(self.axis.to_index(disp[self.range_field])).tolist()
        if not any(disp[self.range_field]) or self.misses(disp):
            return 0, self.axis.points - 1
        return first, last

    def misses(self, disp: Disp) -> bool:
        """Whether DISP asks for a range that holds no data."""
        first, last = np.sort(self.axis.to_index(disp[self.range_field]))
        is_empty = first == last and self.axis.is_spectrum
        return any(disp[self.range_field]) and (
            is_empty or last < 0 or first > self.axis.points - 1
        )

    def points_in(self, span: tuple[float, float]) -> slice:
        """The points within a span of indices, of which there is at least one."""
        first = int(np.clip(np.ceil(span[0] - 1e-6), 0, self.axis.points - 1))
        return slice(first, int(np.clip(span[1] + 1 + 1e-6, first + 1, self.axis.points)))


# Spikes that survive denoising reach about this many times the noise that there was.
_DENOISED_MULTIPLE = 3
_MOST_REPLAYED = 2**23


class Sheet:
    """The real values of a line, or of a plane as (y, x)."""

    def __init__(self, values: Array) -> None:
        self.values = values.real

    @cached_property
    def surface(self) -> Surface:
        return Surface(self.values)


class Source:
    """A spectrum, and what has been worked out from it. It holds for as long as MAT does."""

    def __init__(self, dataset: Dataset) -> None:
        self._matrix, self._spectrum = dataset.MAT, dataset.spectrum()
        self._dataset = dataset
        self._sheets: dict[object, Sheet] = {}

    def is_of(self, dataset: Dataset) -> bool:
        return dataset.MAT is self._matrix and dataset.spectrum().strides == self._spectrum.strides

    @cached_property
    def heights(self) -> Heights:
        heights = Heights.of(self._spectrum, measured_share(self._dataset))
        if self._spectrum.size > _MOST_REPLAYED or not is_denoised(self._dataset):
            return heights
        spikes = _DENOISED_MULTIPLE * noise_level(before_denoising(self._dataset).spectrum())
        return heights._replace(floor=max(heights.floor, min(spikes, 0.7 * heights.tallest)))

    def sheet(self, order: tuple[int, ...], planes: slice, keep: int = 4) -> Sheet:
        """The data with these dimensions as x, y and depth; of a 3D, `planes` projected."""
        key = (order, planes.start, planes.stop)
        if key not in self._sheets:
            data = self._spectrum.transpose([len(order) - dimension for dimension in order[::-1]])
            while len(self._sheets) >= keep:
                del self._sheets[next(iter(self._sheets))]
            self._sheets[key] = Sheet(skyline(data[planes]) if data.ndim == 3 else data)
        return self._sheets[key]


def skyline(planes: Array) -> RealArray:
    """For each point, the value furthest from zero among the planes, with its sign."""
    highs, lows = np.zeros((2, *planes.shape[1:]))
    for slab in blocks.slabs(planes):
        values = blocks.take(planes, slab).real
        highs[slab[1:]] = np.fmax(highs[slab[1:]], np.fmax.reduce(values))
        lows[slab[1:]] = np.fmin(lows[slab[1:]], np.fmin.reduce(values))
    return np.asarray(np.where(highs >= -lows, highs, lows))


def rulers_of(dataset: Dataset, unit: str) -> list[Ruler]:
    """The axes as a picture has them: horizontal, then vertical and through the planes."""
    count = dataset.spectrum().ndim
    rows, columns, planes = dataset.AXES if count == 3 else (2, 1, 3)
    rulers = [Ruler.of(dataset, dimension, unit) for dimension in (columns, rows, planes)[:count]]
    # An array of spectra is stepped through or stacked, wherever it lies in MAT.
    return sorted(rulers, key=lambda ruler: not ruler.axis.is_spectrum)


def delays_of(dataset: Dataset, ruler: Ruler) -> tuple[str, Array] | None:
    """The name and values of the list that was stepped along an array, if there is just one."""
    lists = [(name, dataset.ACQUS[0][field]) for field, name in _DELAY_LISTS.items()]
    fitting = [(name, values) for name, values in lists if len(values) == ruler.axis.points]
    return fitting[0] if len(fitting) == 1 and not ruler.axis.is_spectrum else None
