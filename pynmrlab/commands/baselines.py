"""Baseline correction of arrays and of data sets."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.registry import command
from pynmrlab.commands.traces import Traces
from pynmrlab.dsp.baselines.fit import BaselineOptions, find_baseline
from pynmrlab.dsp.baselines.points import chi_squared
from pynmrlab.model.kinds import Number, Whole
from pynmrlab.processing.steps import apply_step
from pynmrlab.session.workspace import Workspace

Method = Literal["flatt", "poly", "spline", "whittaker"]


@command("baseline", outputs=["chi2"])
def chi2_flatt(x: Traces, n: Annotated[int, Whole(1)]) -> Array:
    """FLATT's chi-squared vector, which is low on the baseline and high on lines.

    At each point it is the mean squared residual of a straight line through the 2n+1 points
    around it, in the real part. The first and last n points take the nearest whole window's.

    Example:
        [fid, spc] = makespc([-155 57 231], 500, 1024, 0.3, 0.05);
        chi2 = chi2_flatt(spc, 12);
    """
    size = x.data.shape[-1]
    if 2 * n + 1 > size:
        raise NmrlabError(
            f"chi2_flatt: n is {n}, so the window of {2 * n + 1} points is longer than the "
            f"spectrum of {size}. Choose a smaller n."
        )
    return x.like(chi_squared(x.data.real, n))


@command("baseline", outputs=["y", "baseline"])
def flatten2(
    x: Traces,
    n: int | None = None,
    tau: float = 4,
    terms: int | None = None,
    *,
    span: Annotated[float, Number(1e-6, 1)] = 1,
) -> tuple[Array, Array]:
    """Flatten the baseline of each trace by FLATT. Peaks may have either sign.

    n      half the width of the chi-squared window, in points; by default from the data
    tau    points are baseline where chi-squared is below tau times that of the noise
    terms  pairs of sines and cosines fitted beside a straight line. By default each trace
           takes as few as it needs, or a polynomial if that does with fewer numbers.
    span   the share of the full spectral width that x covers, if it is a strip; for TPPI,
           half of that

    Only the real part changes.

    Example:
        [fid, spc] = makespc([-155 57 201], 500, 2048, 0.5, 0.05);
        fid(2) = fid(2) + 40;
        [y, baseline] = flatten2(real(fftshift(fft(fid))));
    """
    return _subtracted(x, BaselineOptions("flatt", n, tau, terms), span)


@command("baseline", outputs=["y", "baseline"])
def baseline2(
    x: Traces,
    method: Method = "flatt",
    *,
    n: int | None = None,
    tau: float = 4,
    terms: int | None = None,
    order: int | None = None,
    pieces: int | None = None,
    stiffness: float | None = None,
) -> tuple[Array, Array]:
    """Flatten the baseline of each trace with a curve of your choice.

    Every method finds the baseline points as flatten2 does, with n and tau, so peaks may have
    either sign. Each has one option of its own, whose default comes from the data:
        flatt      terms: pairs of sines and cosines, beside a straight line
        poly       order: of the polynomial
        spline     pieces: equal pieces of a cubic spline
        whittaker  stiffness: the length in points within which the curve cannot bend

    Only the real part changes.

    Example:
        [fid, spc] = makespc([-155 57 201], 500, 2048, 0.5, 0.05);
        [y, baseline] = baseline2(spc, 'poly', 'order', 2);
    """
    return _subtracted(x, BaselineOptions(method, n, tau, terms, order, pieces, stiffness))


def _subtracted(x: Traces, options: BaselineOptions, span: float = 1) -> tuple[Array, Array]:
    baseline = find_baseline(x.data, options, span)
    return x.like(x.data - baseline), x.like(baseline)


@command("processing")
def absc(
    workspace: Workspace,
    dims: Sequence[int] | None = None,
    *,
    method: Method | None = None,
    n: int | None = None,
    tau: float | None = None,
    terms: int | None = None,
    order: int | None = None,
    pieces: int | None = None,
    stiffness: float | None = None,
) -> None:
    """Flatten the baseline of the current spectrum, by default in every frequency dimension.

    The options are those of baseline2, and the method is flatt unless you choose another.
    Strips and TPPI are allowed for. To have xfb and tf do this each time, set PROC.AUTOBSL to 1,
    with any options in the struct PROC.ABS.

    Example:
        makeser demo hsqc; re demo; xfb
        absc
        absc(1, 'method', 'poly', 'order', 3)
    """
    options = {"method": method, "n": n, "tau": tau, "terms": terms}
    options |= {"order": order, "pieces": pieces, "stiffness": stiffness}
    workspace.put(
        workspace.current, apply_step(workspace.processed(), "absc", dims=dims, **options)
    )
