"""Points and ppm."""

from typing import Annotated, Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.registry import command
from pynmrlab.model.axis import Reference
from pynmrlab.model.proc import REFERENCE

_Ref = Annotated[Any, REFERENCE]


def _reference(ref: tuple[Any, ...]) -> Reference:
    if not ref or not ref[3]:
        raise NmrlabError("REF is empty or has no width. Pass PROC(dim).REF of a processed set.")
    return Reference(*ref)


@command("processing", outputs=["ppm"])
def points2ppm(points: Array, ref: _Ref) -> Array:
    """Convert points of a spectrum, counted from 1, to ppm.

    ref is PROC(dim).REF, and ppm = ref(1) + (ref(2) - points)*ref(4)/ref(5)/(ref(3) - 1).

    Example:
        makeser demo 1d
        re demo; xfb
        ref = NMRDAT(1,1).PROC(1).REF;
        points2ppm([1 ref(3)], ref)
    """
    ppm: Array = _reference(ref).to_ppm(points)[()]
    return ppm


@command("processing", outputs=["points"])
def ppm2points(ppm: Array, ref: _Ref) -> Array:
    """Convert ppm to the nearest points of a spectrum, counted from 1.

    ref is PROC(dim).REF. A shift outside the spectrum gives a point outside it too.

    Example:
        makeser demo 1d
        re demo; xfb
        ppm2points([4 1], NMRDAT(1,1).PROC(1).REF)
    """
    exact = _reference(ref).to_point(ppm)
    if np.iscomplexobj(exact) or not (abs(exact) < 2**53).all():
        raise NmrlabError("ppm2points: ppm must be real and finite. Leave the other values out.")
    # Halves round away from zero, as in MATLAB.
    points: Array = np.trunc(exact + np.copysign(0.5, exact)).astype(int)[()]
    return points
