"""The SVD methods on arrays: cadzow, cadzow2, nsignals and svdsol."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

import numpy as np

from pynmrlab.base.arrays import Array, IntArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.registry import command
from pynmrlab.commands.traces import Traces
from pynmrlab.dsp import lowrank, signal_count
from pynmrlab.model.kinds import Number, Whole
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.figures import present
from pynmrlab.views.singular_values import singular_value_figure

# The full SVD of a larger matrix takes minutes and gigabytes.
_MOST_VALUES_CADZOW = 4096
_MOST_VALUES_CADZOW2 = 2048
_LEADING_VALUES = 32


@command("prediction", outputs=["y", "sv"])
def cadzow(
    fid: Traces, signals: int, F: float = 1 / 3, *, nargout: int = 1
) -> tuple[Array, Array | None]:
    """Keep or remove the largest components of an FID, exactly as NMRLab does.

    The Hankel matrix has ceil(F·N) columns for N points. Its largest signals singular values are
    kept; a negative number removes them. y is the first column of the result, continued by its
    last row, and sv holds every singular value. cadzow2 averages instead, and leaves less noise.

    Example:
        fid = makespc([-155 57 231], 500, 128, 0.14, 0.3);
        [y, sv] = cadzow(fid, 3, 1/3);
    """
    columns, rank = _matrix_size("cadzow", fid, signals, F)
    if nargout > 1 and rank > _MOST_VALUES_CADZOW:
        raise NmrlabError(
            f"cadzow: sv would need all {rank} singular values, and {_MOST_VALUES_CADZOW} is the "
            "most. Lower F, leave sv out, or use cadzow2, which gives the largest."
        )
    values = fid.like(lowrank.singular_values(fid.data, columns)) if nargout > 1 else None
    return fid.like(lowrank.cadzow_edges(fid.data, signals, columns)), values


@command("prediction", outputs=["y", "sv"])
def cadzow2(
    x: Traces,
    signals: int | Literal["auto"],
    F: float = 1 / 3,
    passes: Annotated[int, Whole(1, 1000)] = 1,
    *,
    nargout: int = 1,
) -> tuple[Array, Array | None]:
    """Remove noise, or the largest lines, from each trace by Cadzow's method.

    Keeps the signals largest components of a Hankel matrix with ceil(F·N) columns, and averages
    its anti-diagonals; this is done passes times. A negative number subtracts those components
    from the trace, and 'auto' keeps those above each trace's noise. A complex line takes one
    component, and a real line two.

    sv holds the singular values of x, largest first. A matrix with more than 2048 gives only the
    largest 32, or as many as signals if that is more.

    Example:
        fid = makespc([-155 57 231], 500, 128, 0.14, 0.3);
        clean = cadzow2(fid, 'auto');
        rest = cadzow2(fid, -1);
    """
    if signals == "auto":
        _check_length("cadzow2 with 'auto'", x)
    asked = 1 if signals == "auto" else signals
    columns, rank = _matrix_size("cadzow2", x, asked, F)
    result = x.like(lowrank.cadzow(x.data, signals, columns, passes))
    if nargout < 2:
        return result, None
    count = max(abs(asked), _LEADING_VALUES) if rank > _MOST_VALUES_CADZOW2 else None
    return result, x.like(lowrank.singular_values(x.data, columns, count))


@command("prediction", outputs=["n"])
def nsignals(
    workspace: Workspace, x: Traces, *, file: Path | None = None, nargout: int = 1
) -> int | IntArray:
    """Count the lines in an FID from the singular values that stand above its noise.

    With no output it also plots the singular values and the noise level; 'file' writes that plot
    as PNG, PDF or SVG. A matrix gives one count for each column, and the plot of the first.

    A line of a real trace has two singular values and counts once, so such a trace needs 2·n as
    the signals of cadzow2. A line that is no Lorentzian may count as several.

    Example:
        fid = makespc([-155 57 231], 500, 128, 0.14, 0.3);
        n = nsignals(fid)
    """
    points = _check_length("nsignals", x)
    counts = np.asarray(signal_count.count_components(x.data))
    is_real = np.isrealobj(x.data)
    if is_real:
        counts = np.asarray((counts + 1) // 2)
    if file is not None or not nargout:
        values, level = signal_count.values_and_noise_level(x.data.reshape(-1, points)[:1])
        title = f"Lines found{' in column 1' if counts.ndim else ''}: {counts.flat[0]}"
        remark = " (a real line has two values)" if is_real else ""
        figure = singular_value_figure(values[0], float(level[0, 0]), title + remark)
        present(workspace, figure, "nsignals", file)
    return counts if counts.ndim else int(counts)


@command("solvent", outputs=["y"], usage="y = svdsol(x, sw, [low high], [components=25])")
def svdsol(
    x: Traces,
    sw: Annotated[float, Number(1e-12)],
    band: Sequence[float] | None = None,
    components: int | None = None,
) -> Array:
    """Remove the solvent from each FID: fit its lines by SVD, and subtract those within a band.

    sw is the sampling rate and [low high] the band, in Hz. By default the band reaches 50 Hz to
    each side of zero, or 4% of sw if that is less. components is the number of lines fitted, inside
    the band and outside it: 25, or a third of the points if that is less.

    A frequency f is that of exp(+2πi·f·t). For SER, ppm = the carrier's ppm - f/MHz, so positive
    is to the right. The FID must start at time zero. For data behind a digital filter, set SMO to
    svdsol with edp, which minds the delay and takes the band in ppm.

    Example:
        fid = 1000*makespc(3, 2000, 512, 0.1) + makespc([-400 250], 2000, 512, 0.1, 0.05);
        y = svdsol(fid, 2000, [-30 30]);
    """
    points = _check_length("svdsol", x)
    if band is None:
        band = (-lowrank.usual_half_band(sw), lowrank.usual_half_band(sw))
    if len(band) != 2 or band[0] == band[1] or max(band) < -sw / 2 or min(band) > sw / 2:
        limits = " ".join(f"{limit:g}" for limit in band[:4])
        raise NmrlabError(
            f"svdsol: the band is [{limits}]. Give a low and a high limit in Hz, "
            f"between {-sw / 2:g} and {sw / 2:g}."
        )
    most = lowrank.most_components(points)
    if components is None:
        components = min(25, points // 3)
    if not 1 <= components <= most:
        raise NmrlabError(
            f"svdsol: components is {components}, but {points} points allow 1 to {most}."
        )
    return x.like(lowrank.remove_band(x.data, min(band) / sw, max(band) / sw, components))


def _matrix_size(name: str, x: Traces, signals: int, fraction: float) -> tuple[int, int]:
    """The Hankel matrix's columns and full rank, once the arguments are seen to fit it."""
    points = x.data.shape[-1]
    if not 0 < fraction <= 1:
        raise NmrlabError(
            f"{name}: F is {fraction:g}, but it is the share of the points that become columns. "
            "Give more than 0 and up to 1, such as 1/3."
        )
    columns = lowrank.column_count(points, fraction)
    rank = lowrank.full_rank(points, columns)
    if not 1 <= abs(signals) <= rank:
        raise NmrlabError(
            f"{name}: signals is {signals}, but {points} points with F = {fraction:.3g} allow "
            f"1 to {rank}, or -1 to -{rank} to remove them."
        )
    return columns, rank


def _check_length(name: str, x: Traces) -> int:
    points: int = x.data.shape[-1]
    if points < signal_count.FEWEST_POINTS:
        raise NmrlabError(
            f"{name} needs traces of at least {signal_count.FEWEST_POINTS} points, and got "
            f"{points}. In a matrix, the traces are the columns."
        )
    return points
