"""Flattening the baseline of a data set's spectrum."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from pynmrlab.base.blocks import map_blocks
from pynmrlab.base.errors import NmrlabError
from pynmrlab.dsp.baselines.fit import FEWEST_POINTS, METHODS, BaselineOptions, flattened
from pynmrlab.model.axis import Axis, axes_of
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.kinds import Kind, Name, Number, Several, Whole
from pynmrlab.model.plain import is_empty
from pynmrlab.model.proc import Quadrature
from pynmrlab.processing.options import checked_options
from pynmrlab.processing.steps import matrix_step

_KINDS: dict[str, Kind[Any]] = {
    "method": Name(*METHODS),
    "n": Whole(),
    "tau": Number(),
    "terms": Whole(),
    "order": Whole(),
    "pieces": Whole(),
    "stiffness": Number(),
}


def baseline_options(given: Mapping[str, object]) -> BaselineOptions:
    """Checked options from a struct, in which names may have any case and [] is the default."""
    return BaselineOptions(**checked_options("absc", given, _KINDS))


@matrix_step("absc")
def absc(dataset: Dataset, dims: object = None, **options: object) -> Dataset:
    """Subtract the baseline of every trace along `dims`, by default all frequency dimensions."""
    checked = baseline_options(options)
    axes = _chosen_axes(dataset, dims)
    for axis in axes:
        checked.check(axis.points)
    spectrum = dataset.spectrum()
    for axis in axes:
        flatten = partial(flattened, options=checked, span=_span(dataset, axis))
        spectrum = map_blocks(flatten, spectrum, [-axis.dimension], "absc")
    return dataset.with_spectrum(spectrum)


def _chosen_axes(dataset: Dataset, dims: object) -> list[Axis]:
    axes = axes_of(dataset)
    if is_empty(dims):
        usable = [axis for axis in axes if axis.is_spectrum and axis.points >= FEWEST_POINTS]
        return usable or axes[:1]
    numbers = dict.fromkeys(Several(Whole()).check(dims, "absc: dims"))
    chosen = [axes[dataset.check_dimension(number) - 1] for number in numbers]
    for axis in chosen:
        if not axis.is_spectrum:
            raise NmrlabError(
                f"Dimension {axis.dimension} is an array of spectra, so it has no baseline. "
                f"Leave it out of absc, and keep PROC({axis.dimension}).AUTOBSL at 0."
            )
    return chosen


def _span(dataset: Dataset, axis: Axis) -> float:
    """The share of a period that a wrong second time point leaves across the axis."""
    is_real = axis.dimension > 1 and dataset.PROC[axis.dimension - 1].INC == Quadrature.TPPI
    return axis.points / axis.grid.size / (2 if is_real else 1)
