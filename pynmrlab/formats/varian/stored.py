"""The processing parameters in `procpar`, as PROC.

Those of an indirect dimension have its number as a suffix: lb, lb1, lb2.
"""

import math
from typing import Any

from pynmrlab.base.errors import warn
from pynmrlab.formats.varian.procpar import Procpar
from pynmrlab.formats.varian.quadrature import Recipe
from pynmrlab.model.layout import LARGEST_FACTOR
from pynmrlab.model.proc import MAX_POINTS, Phasing, Proc

_MODES = {"av": Phasing.MAGNITUDE, "pwr": Phasing.POWER}
_LEFT_OUT = {
    "lsfid": "The FID is not shifted.",
    "lsfrq": "The spectrum is not shifted.",
    "phfid": "The FID is not turned; phase with apk.",
    "awc": "No constant is added to the window.",
    "sa": "The FID is used whole; see TDEFF.",
    "ssfilter": "The solvent is not filtered; see SMO.",
}
# gm needs its top after time zero. So small a share of the width changes no line shape.
_EARLIEST_TOP = 1e-3


def stored_proc(procpar: Procpar, suffix: str, recipe: Recipe, rate: float, points: int) -> Proc:
    """PROC for a dimension with `points` time points, sampled at `rate` in Hz."""
    for name, consequence in _LEFT_OUT.items():
        if procpar.active(name + suffix):
            _cannot_honour(procpar, name + suffix, consequence)
    if procpar.text("wtfile" + suffix):
        _cannot_honour(procpar, "wtfile" + suffix, "Its window is left out.")
    fields = _prediction(procpar, suffix, points)
    length = max(points, fields.get("LP", 0))
    size = int(procpar.active("fn" + suffix)) // 2
    fields["ZF"] = min(size, MAX_POINTS) if size > LARGEST_FACTOR else 1
    length = min(length, size) if size > LARGEST_FACTOR else length
    fields |= _window(procpar, suffix, rate, length) | _phase(procpar, suffix, recipe)
    is_half_dwell = bool(suffix) and abs(abs(fields.get("PH1", 0)) - 180) < 45
    first_point = procpar.active("fpmult" + suffix) or (1 if is_half_dwell else 0.5)
    return Proc(fields, INC=recipe.mode, REVERT=recipe.is_mirrored, FCOR=first_point)


def _cannot_honour(procpar: Procpar, name: str, consequence: str) -> None:
    warn(f"{name} in {procpar.path} cannot be honoured. {consequence}")


def _prediction(procpar: Procpar, suffix: str, points: int) -> dict[str, Any]:
    if procpar.text("proc" + suffix) != "lp":
        return {}
    fields: dict[str, Any] = {}
    for index, sense in enumerate(procpar.values("lpopt" + suffix)[:2]):
        start, count, poles = (
            _entry(procpar, name + suffix, index) for name in ("strtext", "lpext", "lpfilt")
        )
        if sense == "f" and start > 3 and count:
            measured = min(start - 1, points)
            fields |= {"TDEFF": measured % points, "LP": min(start - 1 + count, MAX_POINTS)}
        elif sense == "b" and 0 < count == start < points:
            fields["LPB"] = count
        else:
            _cannot_honour(procpar, "lpopt" + suffix, "That prediction is left out; see LP.")
            continue
        fields["LP_POLES"] = min(poles, (fields.get("TDEFF") or points) // 3)
    return fields


def _entry(procpar: Procpar, name: str, index: int) -> int:
    """One of an arrayed count, or the only one; 0 if it is no count."""
    value = (procpar.values(name)[: index + 1] or [0.0])[-1]
    return int(value) if isinstance(value, float) and 0 <= value <= MAX_POINTS else 0


def _window(procpar: Procpar, suffix: str, rate: float, points: int) -> dict[str, Any]:
    """VnmrJ multiplies exp(-pi*lb*t), exp(-((t - gfs)/gf)^2) and sin(pi/2*(t - sbs)/sb)."""
    lb, gf, gfs, sb, sbs = (
        procpar.active(name + suffix) for name in ("lb", "gf", "gfs", "sb", "sbs")
    )
    if sb:
        if lb or gf or not -2 * abs(sb) < sbs <= 0:
            _cannot_honour(procpar, f"The window with sb{suffix}", "A sine bell alone is used.")
        shift = -sbs if -2 * abs(sb) < sbs < 0 else 0.0
        return {
            "WDWF": "qsine" if sb < 0 else "sine",
            "SSB": 90 * shift / abs(sb),
            "WDWSIZ": min(max(1, round((2 * abs(sb) - shift) * rate)), MAX_POINTS),
        }
    if abs(gf) * rate >= 1:
        top, duration = max(gfs, 0) - math.pi * lb * gf**2 / 2, points / rate
        if not 0 <= top <= duration:
            _cannot_honour(procpar, f"lb{suffix} with gf{suffix}", "The Gaussian alone is used.")
            top = gfs
        top = min(max(top, _EARLIEST_TOP * abs(gf)), duration)
        return {"WDWF": "gm", "GB": top / duration, "LB": 2 * top / (math.pi * gf**2)}
    return {"WDWF": "em", "LB": lb} if lb else {}


def _phase(procpar: Procpar, suffix: str, recipe: Recipe) -> dict[str, Any]:
    """rp is the angle at the right edge, and lp what the left edge has more."""
    name = procpar.text("dmg" + suffix) or procpar.text("dmg")
    mode = _MODES.get(name.rstrip("12"), Phasing.PHASE)
    if recipe.mode.is_phase_modulated and mode == Phasing.PHASE:
        mode = Phasing.MAGNITUDE
    if mode != Phasing.PHASE:
        return {"PHASE": mode}
    right, left = procpar.number("rp" + suffix, 0), procpar.number("lp" + suffix, 0)
    # The phases act before the mirroring, on the conjugate signal.
    return {"PH0": 0.0 - right if recipe.is_mirrored else right + left, "PH1": 0.0 - left}
