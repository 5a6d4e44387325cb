"""Synthetic FIDs."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.registry import command
from pynmrlab.dsp.simulation import decaying_lines
from pynmrlab.model.kinds import Number, Whole
from pynmrlab.model.proc import MAX_POINTS


@command("arrays", outputs=["fid", "spc"])
def makespc(
    freqs: Sequence[float],
    sw: Annotated[float, Number(1e-9)],
    n: Annotated[int, Whole(1, MAX_POINTS)],
    T2: Array | None = None,
    noise: Annotated[float, Number(0)] = 0,
    *,
    amplitudes: Array | None = None,
    phases: Array | None = None,
    lineshape: Literal["lorentzian", "gaussian", "voigt"] = "lorentzian",
    seed: Annotated[int, Whole(0)] | None = None,
) -> tuple[Array, Array]:
    """Make a column FID of n points, the sum of exp(2*pi*i*f*t - t/T2), and its spectrum.

    freqs and the spectral width sw are in Hz, T2 in seconds and phases in degrees. T2, amplitudes
    and phases are one value, or one for each line; T2 is a fifth of the FID unless given. noise is
    the standard deviation of the real and of the imaginary part, and seed makes it repeatable. A
    gaussian line decays as exp(-(t/T2)^2), and a voigt line as the product of both. spc is
    fftshift(fft(fid)), so positive frequencies lie to the right.

    Example:
        [fid, spc] = makespc([-155 57 231], 500, 128, 0.14, 0.3, 'seed', 1);
    """
    count = len(freqs)
    decay = _each(T2, n / sw / 5, count, "T2")
    angles = _each(phases, 0, count, "phases")
    if np.iscomplexobj(decay) or not (decay > 0).all():
        raise NmrlabError("makespc: T2 must be above 0 seconds. For no decay, give Inf.")
    fid = decaying_lines(
        np.arange(n) / sw,
        np.array(freqs, float),
        _each(amplitudes, 1, count, "amplitudes") * np.exp(1j * np.pi / 180 * angles),
        (lineshape != "gaussian") / decay,
        (lineshape != "lorentzian") / decay**2,
    )
    if noise:
        fid += noise * np.random.default_rng(seed).standard_normal(2 * n).view(complex)
    return fid, np.fft.fftshift(np.fft.fft(fid))


def _each(values: Array | None, default: float, count: int, name: str) -> Array:
    values = np.array([default], float) if values is None else values.ravel()
    if values.size not in (1, count):
        raise NmrlabError(
            f"makespc: {name} has {values.size} values for {count} lines. Give one, or one each."
        )
    return np.broadcast_to(values, count)
