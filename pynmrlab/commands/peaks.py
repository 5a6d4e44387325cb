"""Peak picking."""

from typing import Annotated

from pynmrlab.base.errors import warn
from pynmrlab.commands.registry import command
from pynmrlab.model import history
from pynmrlab.model.kinds import Number
from pynmrlab.model.peaks import Peaks
from pynmrlab.processing.peaks import USUAL_THRESHOLD, as_record, is_off_zero, noise_of, pick
from pynmrlab.session.workspace import Workspace


@command("analysis", outputs=["peaks"])
def pp(
    workspace: Workspace, threshold: Annotated[float, Number(1)] = USUAL_THRESHOLD, *, nargout: int
) -> Peaks | None:
    """Pick the peaks of both signs in the current spectrum into PEAK.

    The threshold is in standard deviations of the noise. On a water stripe or a t1 ridge, the
    noise there counts. After non-uniform sampling the noise on a peak counts, which is that of
    the empty regions divided by the share that was measured.

    PEAK, and the result, have NUM and one entry per peak, from high to low ppm:
        X, Y, Z  ppm in dimensions 1, 2 and 3, finer than a point. In an array of spectra, Y or
                 Z is the number of the spectrum.
        HEIGHT   the height at that position, from zero; flatten the baseline first
        VOLUME   the sum over the peak's points
        LABEL    empty, for you to fill

    uicont marks the peaks, and browse export peaks.csv writes them.

    Example:
        makeser demo hsqc; re demo; xfb
        peaks = pp(10);
        disp(peaks.NUM)
    """
    dataset = workspace.processed()
    noise = noise_of(dataset)
    peaks = as_record(pick(dataset, threshold, noise))
    if peaks.NUM and is_off_zero(dataset, threshold * noise.level):
        warn("Most of the spectrum is far from zero, so noise may pass for peaks. Try absc first.")
    if any(dataset.PEAK.LABEL):
        warn("pp replaced a peak list that had labels. Type undo to get it back.")
    picked = dataset.replace(PEAK=peaks).with_step("pp", history.SETTING, {"threshold": threshold})
    workspace.put(workspace.current, picked)
    workspace.report(
        f"{peaks.NUM} peaks, {(peaks.HEIGHT < 0).sum()} of them negative, above {threshold:g} "
        f"times the noise of {noise.level:.3g}."
    )
    return peaks if nargout else None
