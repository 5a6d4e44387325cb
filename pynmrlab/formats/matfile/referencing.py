"""Tying an imported REF to the carrier, so that it survives another size or strip."""

import math

from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.axis import Grid, Reference
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.layout import grid_of, layout_of
from pynmrlab.model.proc import Proc, Quadrature


def with_grids(dataset: Dataset, remarks: list[str]) -> Dataset:
    """Add the GRID that the stored PROC describes. No point of MAT changes its ppm."""
    lengths = dataset.spectrum().shape[::-1] if dataset.MAT.size else ()
    for dimension in range(1, max(len(lengths), dataset.dimensions) + 1):
        proc = dataset.PROC[dimension - 1]
        points = lengths[dimension - 1] if dimension <= len(lengths) else None
        is_array = dimension > 1 and (
            dimension > dataset.ACQUS[0].DIM or proc.INC == Quadrature.NONE
        )
        if is_array:
            rows = Grid(points, 1, points, 0, 1) if points and not proc.REF else ()
            proc = proc.replace(GRID=rows)
        elif proc.REF:
            proc = _with_grid(dataset, dimension, points)
        if points and not is_array and (not proc.REF or Reference(*proc.REF).points != points):
            remarks.append(
                f"PROC({dimension}).REF does not describe the stored MAT, which so has no ppm "
                "axis. Set REF, or process the set again."
            )
        dataset = dataset.with_proc(dimension, proc)
    return dataset


def _with_grid(dataset: Dataset, dimension: int, points: int | None) -> Proc:
    proc, acqus = dataset.PROC[dimension - 1], dataset.ACQUS[dimension - 1]
    reference = Reference(*proc.REF)
    first, last = proc.STRIP
    kept = last - max(1, first) + 1
    if points == kept and 1 < kept < reference.points and last <= reference.points:
        # REF was left describing the full spectrum.
        size = reference.points
        width = reference.hz_per_point * (kept - 1)
        reference = reference._replace(
            point=reference.point - max(1, first) + 1, points=kept, width=width
        )
        grid = _grid(proc, size, dimension)
    elif math.isclose(reference.width, acqus.SW_h, rel_tol=min(0.1, 1.5 / reference.points) + 1e-3):
        grid = _grid(proc.replace(STRIP=(0, 0)), reference.points, dimension)
    else:
        grid = _stored_grid(dataset, dimension)
    proc = proc.replace(REF=reference)
    if grid is None or grid.points != reference.points:
        return proc
    carrier_ppm = float(reference.to_ppm(grid.carrier_point))
    if not math.isfinite(carrier_ppm):
        return proc
    return proc.replace(GRID=grid._replace(carrier_mhz=acqus.SFO1, carrier_ppm=carrier_ppm))


def _grid(proc: Proc, size: int, dimension: int) -> Grid | None:
    try:
        return grid_of(proc, size, dimension)
    except NmrlabError:
        return None


def _stored_grid(dataset: Dataset, dimension: int) -> Grid | None:
    try:
        return layout_of(dataset, dimension).grid
    except NmrlabError:
        return None
