"""The polynomial and convolution solvent filters on arrays."""

from typing import Annotated

from pynmrlab.base.arrays import Array
from pynmrlab.commands.registry import command
from pynmrlab.commands.traces import Traces
from pynmrlab.dsp import solvent
from pynmrlab.model.kinds import Number, Whole
from pynmrlab.model.proc import KERNEL, Proc

_Delay = Annotated[float, Number(0)]


@command("solvent", outputs=["y"])
def smo(x: Traces, order: Annotated[int, Proc.SMO_order.kind] = 7, *, delay: _Delay = 0) -> Array:
    """Remove a solvent line on the carrier by subtracting a polynomial from each FID.

    The first delay points, those of a digital filter, are left alone.

    Example:
        fid = makespc([0 900], 4000, 1024, 0.1, 'amplitudes', [100 1]);
        y = smo(fid, 9);
    """
    return x.like(solvent.subtract_polynomial(x.data, order, delay=delay))


@command("solvent", outputs=["y"])
def sol(
    x: Traces,
    half_width: Annotated[int, Whole(1)] = 32,
    extrapolate: Annotated[int, Whole(0)] = 32,
    type: Annotated[int, KERNEL] = 0,
    *,
    delay: _Delay = 0,
) -> Array:
    """Remove a solvent line on the carrier by subtracting each FID's running mean.

    The mean is over m = -K..K points, K being half_width, with weights exp(-4*m^2/K^2) for type 0
    and a sine bell for type 1. At the ends it continues with its slope over extrapolate points.
    Lines within about sw/K Hz of the carrier lose height. The first delay points, those of a
    digital filter, are left alone.

    Example:
        fid = makespc([0 900], 4000, 1024, 0.1, 'amplitudes', [100 1]);
        y = sol(fid, 16, 16);
    """
    return x.like(
        solvent.subtract_running_mean(x.data, half_width, extrapolate, sine=bool(type), delay=delay)
    )
