"""Giving one experiment of a series the processing parameters of another."""

from typing import NamedTuple

from pynmrlab.base.errors import NmrlabError
from pynmrlab.model import history
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.axis import Grid, Reference, referenced
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.kinds import Number, Vector
from pynmrlab.model.layout import with_axis
from pynmrlab.model.proc import AXIS_FIELDS

_SAME_PPM = 1e-7


class Correction(NamedTuple):
    """How a dimension's referencing departs from the one that was read."""

    ppm: float = 0.0
    mhz_factor: float = 1.0


def corrections_of(dataset: Dataset) -> list[Correction]:
    """What the user changed in the referencing of each dimension."""
    corrections = []
    for dimension in range(1, dataset.dimensions + 1):
        now, as_read = (
            _carrier(dataset, dimension),
            _carrier(_as_read(dataset, dimension), dimension),
        )
        if now is None or as_read is None:
            corrections.append(Correction())
        else:
            corrections.append(Correction(now[0] - as_read[0], now[1] / as_read[1]))
    return corrections


def with_settings_of(dataset: Dataset, model: Dataset, corrections: list[Correction]) -> Dataset:
    """The data set with the model's PROC, but its own referencing plus the model's corrections.

    A dimension that the user referenced in this data set itself stays as it is.
    """
    _check_alike(dataset, model)
    for dimension, proc in enumerate(dataset.PROC[: dataset.dimensions], 1):
        own = set(AXIS_FIELDS)
        # With another experiment's quadrature, the peaks would be mirrored or doubled.
        if len({_stated_mode(each.ACQUS[dimension - 1]) for each in (dataset, model)}) > 1:
            own.add("INC")
        settings = {
            name: item for name, item in model.PROC[dimension - 1].items() if name not in own
        }
        dataset = dataset.with_proc(dimension, proc.replace(settings))
    inherited = _inherited(dataset)
    added = list(inherited)
    for index, (present, wanted) in enumerate(
        zip(corrections_of(dataset), corrections, strict=True)
    ):
        if abs(present.ppm - inherited[index]) < _SAME_PPM < abs(present.ppm - wanted.ppm):
            dataset, added[index] = _corrected(dataset, index + 1, wanted), wanted.ppm
    if added == inherited:
        return dataset
    return dataset.with_step("xfall", history.SETTING, {"ppm": added})


def _stated_mode(acqus: Acqus) -> str:
    """FnMODE; or where that is 0, the stored MC2, which counts the same modes from 0."""
    stored = acqus.PROCS.get("MC2")
    return str(acqus.get("FnMODE") or (stored + 1 if isinstance(stored, int) else None))


def _check_alike(dataset: Dataset, model: Dataset) -> None:
    mine, theirs = (
        f"{each.dimensions}D ({', '.join(a.NUC or '?' for a in each.ACQUS[: each.dimensions])})"
        for each in (dataset, model)
    )
    if mine != theirs:
        raise NmrlabError(
            f"It is {mine}, but the current experiment is {theirs}. Use xfall own, or xfb."
        )


def _inherited(dataset: Dataset) -> list[float]:
    """The correction in ppm that each dimension last took from another experiment."""
    kind = Vector({str(dimension): Number() for dimension in range(dataset.dimensions)})
    for step in reversed(dataset.HISTORY):
        if step.command == "xfall":
            return list(kind.check(step.parameters.get("ppm"), "HISTORY: xfall: ppm"))
    return [0.0] * dataset.dimensions


def _as_read(dataset: Dataset, dimension: int) -> Dataset:
    return dataset.with_proc(dimension, dataset.PROC[dimension - 1].replace(REF=(), GRID=()))


def _carrier(dataset: Dataset, dimension: int) -> tuple[float, float, Grid] | None:
    """The carrier's ppm, the MHz of 0 ppm and the grid; None for an array of spectra."""
    proc = with_axis(dataset, dimension)
    grid = Grid(*proc.GRID)
    return (grid.carrier_ppm, Reference(*proc.REF).mhz, grid) if grid.sense else None


def _corrected(dataset: Dataset, dimension: int, correction: Correction) -> Dataset:
    carrier = _carrier(_as_read(dataset, dimension), dimension)
    if carrier is None:
        return dataset
    ppm, mhz, grid = carrier
    acqus, proc = dataset.ACQUS[dimension - 1], dataset.PROC[dimension - 1]
    fields = referenced(grid, acqus, ppm + correction.ppm, mhz * correction.mhz_factor)
    return dataset.with_proc(dimension, proc.replace(fields))
