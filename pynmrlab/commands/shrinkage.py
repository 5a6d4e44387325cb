"""Wavelet shrinkage: waveshrink on arrays, and denoise on the current spectrum."""

from collections.abc import Sequence
from typing import Annotated

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.storage import release
from pynmrlab.commands.registry import command
from pynmrlab.commands.traces import Traces
from pynmrlab.dsp.noise import noise_level
from pynmrlab.model.dataset import Dataset
from pynmrlab.processing import wavelets
from pynmrlab.processing.steps import apply_step
from pynmrlab.session.workspace import Workspace


@command("wavelets", outputs=["y"])
def waveshrink(
    x: Traces,
    *,
    qmf_type: Annotated[str, wavelets.FAMILY] = "Symmlet",
    par: Annotated[int, wavelets.PARAMETER] | None = None,
    thr_type: Annotated[str, wavelets.RULE] = "hard",
    L: Annotated[int, wavelets.LEVEL] | None = None,
    normalize: Annotated[int, wavelets.NORMALIZE] = 2,
    WT_type: Annotated[str, wavelets.TRANSFORM] = "po",
    thr: Annotated[float | str, wavelets.THRESHOLD] = "universal",
    weight: Annotated[float, wavelets.WEIGHT] = 1,
    shifts: Annotated[int, wavelets.SHIFTS] | None = None,
    dims: Annotated[Sequence[int], wavelets.DIMENSIONS] = (),
) -> Array:
    """Remove noise from each trace by wavelet shrinkage, with WaveLab's conventions.

    Traces may be real or complex, and of any length. The options:

        qmf_type   Haar, Beylkin, Coiflet, Daubechies, Symmlet or Vaidyanathan
        par        Coiflet 1 to 5 (3 by default); Daubechies 4, 6, ... 20 taps (4);
                   Symmlet 4 to 10 (8). The other types have one filter each.
        thr_type   hard or soft at thr; SURE, Hybrid, MinMax or MAD; or auto, which is
                   hard at 3.3 σ and leaves the tops of clear peaks as they were
        L          The coarsest level: 2^L coefficients stay untouched (4)
        normalize  How the noise σ is found. 0: it is 1. 1: from the finest level, which
                   suits white noise only. 2: at each level, which also suits spectra
                   that were windowed or zero-filled.
        WT_type    po, periodised orthogonal; or ti, fully translation-invariant
        thr        A number of σ, or universal: sqrt(2·ln n) for n coefficients
        weight     Multiplies the threshold of any rule
        shifts     Average over only this many circular shifts
        dims       Axes of x to transform together: [1 2] for a 2D spectrum, [1 2 3]
                   for a 3D. By default each column is taken by itself.

    Example:
        [fid, spc] = makespc([-155 57 231], 1000, 1024, 0.05, 0.05);
        y = waveshrink(real(spc), 'qmf_type', 'Daubechies', 'par', 4, 'WT_type', 'ti');
    """
    options = {"qmf_type": qmf_type, "par": par, "thr_type": thr_type, "L": L, "thr": thr}
    options |= {"normalize": normalize, "WT_type": WT_type, "weight": weight, "shifts": shifts}
    if not dims:
        return x.like(wavelets.shrink_array("waveshrink", x.data, [-1], options))
    values = x.like(x.data)
    if max(dims) > values.ndim:
        raise NmrlabError(
            f"waveshrink: dims has {max(dims)}, but x is {values.ndim}D. Leave that one out."
        )
    axes = sorted({dimension - 1 for dimension in dims})
    return wavelets.shrink_array("waveshrink", values, axes, options)


@command("wavelets")
def denoise(
    workspace: Workspace,
    dims: Annotated[Sequence[int], wavelets.DIMENSIONS] | None = None,
    *,
    qmf_type: Annotated[str, wavelets.FAMILY] | None = None,
    par: Annotated[int, wavelets.PARAMETER] | None = None,
    thr_type: Annotated[str, wavelets.RULE] | None = None,
    L: Annotated[int, wavelets.LEVEL] | None = None,
    normalize: Annotated[int, wavelets.NORMALIZE] | None = None,
    WT_type: Annotated[str, wavelets.TRANSFORM] | None = None,
    thr: Annotated[float | str, wavelets.THRESHOLD] | None = None,
    weight: Annotated[float, wavelets.WEIGHT] | None = None,
    shifts: Annotated[int, wavelets.SHIFTS] | None = None,
) -> None:
    """Remove noise from the current spectrum by wavelet shrinkage, and report the noise.

    dims are the dimensions to work along, 1 being the acquisition dimension. By default they are
    all that were transformed, so the spectra of an array are denoised one by one.

    The options are those of waveshrink, with defaults made for processed spectra: Haar wavelets,
    WT_type ti, thr_type auto, the noise measured at each level, and an L that treats the finest 7,
    5 or 4 levels in 1D, 2D or 3D. A weight below 1 is gentler. With thr, the rule is hard unless
    given; with par, shifts or WT_type po, the wavelet is a Symmlet unless given.

    Tall peaks keep their height. Weak ones shrink, and those near the noise may vanish, so
    integrate before denoising. The noise that is reported afterwards is that of the empty regions:
    it is no error bar for a peak. undo, or xfb, brings the noise back; to denoise with every
    transform, set DENOISE with edp.

    Example:
        makeser('hsqc', 'hsqc'); re('hsqc'); xfb;
        denoise
    """
    options = {"qmf_type": qmf_type, "par": par, "thr_type": thr_type, "L": L, "thr": thr}
    options |= {"normalize": normalize, "WT_type": WT_type, "weight": weight, "shifts": shifts}
    before = workspace.processed()
    after = apply_step(before, "denoise", dims=dims, **options)
    workspace.put(workspace.current, after)
    workspace.report(f"Noise: {_noise(before):.4g} before, {_noise(after):.4g} after.")


def _noise(dataset: Dataset) -> float:
    noise = noise_level(dataset.spectrum())
    release(dataset.MAT)
    return noise
