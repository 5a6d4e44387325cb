"""Transforms, windows and phases on arrays."""

from collections.abc import Callable
from typing import Annotated

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.registry import command
from pynmrlab.commands.traces import Traces
from pynmrlab.dsp import fourier, windows
from pynmrlab.model.kinds import Number, Whole
from pynmrlab.model.proc import MAX_POINTS, WINDOW, Proc
from pynmrlab.session.workspace import Workspace

_Size = Annotated[int, Whole(1, MAX_POINTS)]
_Axis = Annotated[int, Whole(1, 32)]
_Delay = Annotated[float, Number(0)]


def _along(transform: Callable[..., Array], x: Array, n: int | None, dim: int | None) -> Array:
    x = np.atleast_1d(x)
    axis = (
        next((k for k, length in enumerate(x.shape) if length != 1), 0) if dim is None else dim - 1
    )
    x = x.reshape(x.shape + (1,) * (axis + 1 - x.ndim))
    return transform(x, n, axis) if x.size or n else x


@command("arrays", outputs=["y"])
def fft(x: Array, n: _Size | None = None, dim: _Axis | None = None) -> Array:
    """Fourier transform each column, or along dim, after padding or cutting to n points.

    This is MATLAB's fft. fftshift(fft(SER)) runs from high to low ppm.

    Example:
        y = fft([1 0 0 0])
    """
    return _along(np.fft.fft, x, n, dim)


@command("arrays", outputs=["y"])
def ifft(x: Array, n: _Size | None = None, dim: _Axis | None = None) -> Array:
    """Invert fft, as MATLAB's ifft does.

    Example:
        y = ifft([1 1 1 1])
    """
    return _along(np.fft.ifft, x, n, dim)


@command("arrays", outputs=["y"])
def ift(x: Array, n: _Size | None = None, dim: _Axis | None = None) -> Array:
    """Invert fft. This is NMRLab's name for ifft.

    Example:
        y = ift(fft([1 2 3 4]))
    """
    return ifft(x, n, dim)


@command("arrays", outputs=["spc"])
def dft(x: Traces, delay: _Delay = 0) -> Array:
    """Fourier transform FIDs that lag behind a digital filter by delay points.

    The result is fftshift(fft(x)) times exp(2*pi*i*delay*k/N), k = 0..N-1.

    Example:
        makeser demo 1d
        re demo
        spc = dft(NMRDAT(1,1).SER, NMRDAT(1,1).ACQUS(1).GRPDLY);
    """
    spectra = np.fft.fftshift(np.fft.fft(x.data), axes=-1)
    return x.like(spectra * fourier.phase_factors(_fractions(x), 0, 0, delay))


@command("arrays", outputs=["spc"])
def rft(x: Traces) -> Array:
    """Fourier transform real (TPPI) signals: 2N points give a complex spectrum of N.

    It runs from zero frequency to half the sampling rate. Of a complex x, the real part is taken.

    Example:
        spc = rft(cos(2*pi*0.1*(0:63)));
    """
    return x.like(fourier.real_transform(x.data.real, (x.data.shape[-1] + 1) // 2))


@command("arrays", outputs=["spc"])
def hft(x: Traces) -> Array:
    """Rebuild a complex spectrum from its real part, by a Hilbert transform.

    This is exact if the FID was zero filled to twice its length and its first point is real.

    Example:
        [fid, spc] = makespc([-155 57 231], 500, 512, 0.1);
        again = hft(real(spc));
    """
    return x.like(fourier.from_real_part(x.data.real))


@command("arrays", outputs=["y"])
def phase(x: Traces, ph0: float, ph1: float = 0) -> Array:
    """Multiply point k = 0..N-1 of each spectrum by exp(-i(ph0 + ph1*k/N)), in degrees.

    Example:
        [fid, spc] = makespc([-155 57 231], 500, 512, 0.1);
        y = phase(spc, 90, -20);
    """
    return x.like(x.data * fourier.phase_factors(_fractions(x), ph0, ph1))


def _fractions(x: Traces) -> Array:
    size: int = x.data.shape[-1]
    return np.arange(size) / size


@command("arrays", outputs=["y"], usage="y = wdwf2(x, name, [parameters ...], [name, value, ...])")
def wdwf2(
    workspace: Workspace,
    x: Traces,
    name: Annotated[str, WINDOW],
    first: float | None = None,
    second: float | None = None,
    third: float | None = None,
    /,
    *,
    LB: float | None = None,
    GB: Annotated[float, Proc.GB.kind] | None = None,
    SSB: Annotated[float, Proc.SSB.kind] | None = None,
    sw: Annotated[float, Number(1e-9)] | None = None,
    WDWSIZ: Annotated[int, Proc.WDWSIZ.kind] = 0,
    delay: _Delay = 0,
) -> Array:
    """Multiply each FID by a window function, as WDWF in PROC does.

        wdwf2(x, 'em', LB, sw)       exp(-pi*LB*t)
        wdwf2(x, 'gm', LB, GB, sw)   Lorentz to Gauss, with its top at GB of the FID
        wdwf2(x, 'sine', SSB)        from SSB to 180 degrees; qsine is squared, csine cubed

    LB and the spectral width sw are in Hz. The parameters may also be given by name; LB is 0.3, GB
    0.1 and SSB 90 unless given, and sw that of the current set's dimension 1. WDWSIZ is the
    window's length in points, and delay the digital filter's.

    Example:
        fid = makespc([-155 57 231], 500, 512, 0.1);
        y = wdwf2(fid, 'em', 5, 500);
        y = wdwf2(fid, 'qsine', 'SSB', 60);
    """
    takes = {"none": (), "em": ("LB", "sw"), "gm": ("LB", "GB", "sw")}.get(name, ("SSB",))
    numbers = [number for number in (first, second, third) if number is not None]
    named = {"LB": LB, "GB": GB, "SSB": SSB, "sw": sw}
    given = {key: value for key, value in named.items() if value is not None}
    if len(numbers) > len(takes) or given.keys() - {*takes[len(numbers) :], "sw"}:
        raise NmrlabError(
            f"wdwf2: the {name} window takes {', '.join(takes) or 'nothing'}, each once."
        )
    given |= dict(zip(takes, numbers, strict=False))
    rate = given.pop("sw", workspace.peek(workspace.current).ACQUS[0].SW_h)
    if "sw" in takes and rate <= 0:
        raise NmrlabError(f"wdwf2: {name} needs the spectral width in Hz. Add 'sw' and its value.")
    proc = Proc(given)
    window = windows.Window(name, proc.LB, proc.GB, proc.SSB, WDWSIZ)
    return x.like(x.data * windows.weights(window, x.data.shape[-1], rate, delay=delay))
