"""Solvent removal and analysis by discrete wavelets: wavewat, mra and svdhaar."""

from pathlib import Path
from typing import Annotated, Literal

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.commands.registry import command
from pynmrlab.commands.traces import Traces
from pynmrlab.dsp.onset import first_point
from pynmrlab.dsp.wavelets.filters import find_wavelet
from pynmrlab.dsp.wavelets.svdhaar import solvent_components, spectrum_without_solvent
from pynmrlab.dsp.wavelets.transform import dyadic_levels, multiresolution
from pynmrlab.dsp.wavelets.wavewat import Notch, remove_coarse_levels
from pynmrlab.model.kinds import Number, Whole
from pynmrlab.processing import wavelets
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.figures import present
from pynmrlab.views.wavelets import levels_figure


@command("wavelets", outputs=["y"])
def wavewat(
    x: Traces,
    ZF: Annotated[int, Whole(0)] = 2,
    M: Annotated[int, wavelets.LEVEL] = 7,
    type: Annotated[str, wavelets.FAMILY] = "Daubechies",
    par: Annotated[int, wavelets.PARAMETER] | None = None,
    mirror: bool = True,
    delay: Annotated[float, Number(0)] = 0,
) -> Array:
    """Remove the solvent line at the carrier from each FID, by WAVEWAT.

    The FID is padded to N points, a power of two, and lengthened ZF times (0, 1, 2, 4, ...; unless
    ZF is 0 its last point is subtracted first). With mirror, its reversed copy is put in front.
    The coarsest 2^M coefficients of its wavelet transform are then dropped. The first delay
    points, those of a digital filter (ACQUS.GRPDLY), are left as they are.

    The notch reaches SW·2^M/(4·ZF·N) Hz to each side of the carrier, and twice as far without
    mirror. For SW 8000 Hz and N 1024 that is 125 Hz at ZF 2 and M 7, 62 Hz at ZF 2 and M 6 or at
    ZF 4 and M 7, and 250 Hz at ZF 2 and M 8. Each doubling of N halves it, so a long FID needs a
    larger M. Longer filters give it steeper sides.

    type and par are qmf_type and par of waveshrink; par is 10 by default, and 3 for a Coiflet.
    To filter while processing, set SMO to wavewat, and WW to [ZF M type par mirror].

    Example:
        fid = 1000 * makespc(0, 8000, 1024, 0.05) + makespc(200, 8000, 1024, 0.05);
        y = wavewat(fid, 2, 7, 'Symmlet', 8);
    """
    wavelet = find_wavelet(type, 10 if par is None and type != "Coiflet" else par)
    return x.like(remove_coarse_levels(x.data, Notch(ZF, M, wavelet, mirror), delay))


@command("wavelets", outputs=["levels"])
def mra(
    workspace: Workspace,
    fid: Traces,
    qmf_type: Annotated[str, wavelets.FAMILY] = "Symmlet",
    par: Annotated[int, wavelets.PARAMETER] | None = None,
    L: Annotated[int, wavelets.LEVEL] = 0,
    *,
    mirror: bool = False,
    file: Path | None = None,
    nargout: int = 1,
) -> Array | None:
    """Split a FID or a spectrum into its wavelet levels: Mallat's multiresolution analysis.

    levels has one column for each level, and the columns sum to the input. The first is the
    approximation by 2^L scaling functions. Levels L, L+1, ... J-1 follow, where 2^J points hold
    the input. Level j has the frequencies from 2^(j-J-1) to 2^(j-J) of the spectral width, on
    both sides of the carrier. For a matrix, levels(:,:,k) belongs to column k.

    qmf_type and par are as in waveshrink. The transform is periodic, so a FID's sudden start shows
    at both ends of every level; 'mirror' avoids that by putting the reversed FID in front. With no
    output, the real parts are plotted; 'file' writes that plot as PNG, PDF or SVG.

    Example:
        fid = 5 * makespc(2, 2000, 512, 0.1) + makespc(300, 2000, 512, 0.05);
        levels = mra(fid, 'Symmlet', 8, 3);
    """
    points = fid.data.shape[-1]
    if dyadic_levels(points) <= L:
        raise NmrlabError(
            f"mra: L is {L}, but {points} points have only {dyadic_levels(points)} levels."
            " Lower L, or give a longer trace."
        )
    traces = np.concatenate([fid.data[..., ::-1], fid.data], axis=-1) if mirror else fid.data
    parts = multiresolution(traces, find_wavelet(qmf_type, par), L + mirror)[..., -points:]
    if file or not nargout:
        present(workspace, levels_figure(fid.single(), parts, L), "mra", file)
    return np.moveaxis(parts, (-1, -2), (0, 1)) if nargout else None


@command("wavelets", outputs=["spc", "svd_only"])
def svdhaar(
    fid: Traces,
    remove: Annotated[int, Whole(0)] = 4,
    m: Annotated[int, Whole(2)] = 100,
    shifts: Annotated[int, Whole(0)] = 200,
    *,
    thr: Annotated[float | str, wavelets.THRESHOLD] = "universal",
    weight: Annotated[float, wavelets.WEIGHT] = 1,
    thr_type: Literal["hard", "soft"] = "hard",
    L: Annotated[int, wavelets.LEVEL] | None = None,
    delay: Annotated[float, Number(0)] = 0,
) -> tuple[Array, Array]:
    """Remove a large solvent line by SVD, then the noise by shift-averaged Haar shrinkage.

    This is the method of Kim, Kim, Lee and Won (2003). The remove largest singular values of the
    FID's Toeplitz matrix of m rows are set to zero, so the solvent may lie anywhere. A warning
    says when they include another line. The spectrum, fftshift(fft(...)), is then shrunk with Haar
    wavelets, and averaged over shifts circular shifts; 0 leaves that out. spc is the complex
    spectrum, and svd_only is the same before shrinkage. Shrinkage does not depend on the phase,
    so phase the result afterwards.

    thr is 'universal', for σ·sqrt(2·ln n) with σ from the finest level, or a uniform threshold in
    the units of the spectrum. weight multiplies either. L is as in waveshrink. Give the FID as
    recorded, with no window or zero filling, and with a digital filter's delay (ACQUS.GRPDLY).

    Example:
        fid = 500 * makespc(-700, 5000, 2048, 0.05) + makespc([300 900], 5000, 2048, 0.1, 0.05);
        spc = svdhaar(fid, 1, 100, 200, 'weight', 0.8);
    """
    points = fid.data.shape[-1] - first_point(delay)
    values = max(min(m, points - m + 1), 0)
    if remove and remove >= values:
        raise NmrlabError(
            f"svdhaar: {max(points, 0)} points in m = {m} rows give {values}"
            f" singular values, too few to remove {remove}. Lower remove, or bring m nearer to"
            " half the points."
        )
    if points < 1:
        raise NmrlabError(f"svdhaar: delay is {delay:g}, which leaves no points. Lower it.")
    spectra = spectrum_without_solvent(fid.data, remove, m, delay)
    if remove > 1 and (own := int(solvent_components(fid.data, remove, m, delay).min())) < remove:
        warn(
            f"svdhaar: only {own} of the {remove} components removed lie at the solvent, so other"
            f" lines were cut too. To keep them, set remove to {own}."
        )
    options = {"qmf_type": "Haar", "thr_type": thr_type, "L": L, "thr": thr, "weight": weight}
    options |= {"shifts": shifts, "normalize": int(thr == "universal")}
    shrunk = wavelets.shrink_array("svdhaar", spectra, [-1], options) if shifts else spectra.copy()
    return fid.like(shrunk), fid.like(spectra)
