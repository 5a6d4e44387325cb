"""The processing parameters that the spectrometer stored, as PROC."""

from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base.errors import warn
from pynmrlab.formats.bruker.parameters import ParameterFile
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.axis import Reference
from pynmrlab.model.layout import LARGEST_FACTOR, SAME_NUCLEUS
from pynmrlab.model.proc import MAX_POINTS, Phasing, Proc, Quadrature, Solvent

STORED_NAMES = ("procs", "proc2s", "proc3s")
_REMEDY = "Restore it, or read without stored parameters: re FOLDER procno 0"
_WINDOWS = ("none", "em", "gm", "sine", "qsine")
_POLYNOMIAL_ORDER = 5
_FORWARD, _BACKWARD, _MIRROR = (1, 2), (3, 4), (5, 6)


def read_stored(path: Path, acqus: ParameterFile) -> ParameterFile | None:
    """A file of stored parameters, unless it is missing or was left over from another nucleus."""
    if not path.exists():
        return None
    stored = ParameterFile.read(path, _REMEDY)
    if not stored.is_closed:
        for key in ("SF", "SI", "WDW"):
            stored.number(key)
    is_direct = path.name == STORED_NAMES[0]
    if is_direct and not was_transformed(stored) and not _is_same_nucleus(stored, acqus):
        warn(f"{path} was never used on this data, and is for another nucleus. Defaults are used.")
        return None
    return stored


def was_transformed(stored: ParameterFile) -> bool:
    return stored.whole("FT_mod", 1) != 0


def _is_same_nucleus(stored: ParameterFile, acqus: ParameterFile) -> bool:
    carrier = acqus.number("SFO1", 0)
    return abs(stored.number("SF", carrier) - carrier) <= SAME_NUCLEUS * carrier


def zero_frequency(stored: ParameterFile | None, acqus: ParameterFile, *, quiet: bool) -> float:
    """The MHz of 0 ppm: SF, which carries the referencing, or else the unreferenced BF1."""
    if stored and "SF" in stored.values:
        if _is_same_nucleus(stored, acqus):
            return stored.number("SF")
        if not quiet:
            warn(
                f"SF in {stored.path} does not fit the carrier in {acqus.path.name}, so the axis "
                "is left unreferenced. Reference it with calib."
            )
    base, carrier = acqus.number("BF1", 0, 0), acqus.number("SFO1", 0)
    if abs(base - carrier) <= SAME_NUCLEUS * carrier:
        return base
    return carrier - acqus.number("O1", 0, -1e6 * carrier, 1e6 * carrier) * 1e-6


def stored_proc(stored: ParameterFile, acqus: Acqus, mode: Quadrature | None, points: int) -> Proc:
    """PROC for a dimension with `points` time points; `mode` is None in dimension 1."""
    fields = _lengths(stored, mode, points)
    used = min(points, fields["TDEFF"] or points)
    fields |= _offset_and_solvent(stored, acqus, used) | _window(stored) | _phase(stored)
    for key, setting in (("TILT", "tilt"), ("SYMM", "symmetrisation")):
        if stored.whole(key, 0):
            _cannot_honour(stored, key, f"The {setting} is left out.")
    return Proc(
        fields,
        INC=Quadrature.STATES if mode is None else mode,
        FCOR=stored.number("FCOR", 0.5),
        PKNL=mode is not None or stored.whole("PKNL", 1) != 0,
        REVERT=stored.whole("REVERSE", 0) != 0,
    )


def _cannot_honour(stored: ParameterFile, key: str, consequence: str) -> None:
    warn(f"{key} {stored.values[key]} in {stored.path} cannot be honoured. {consequence}")


def _lengths(stored: ParameterFile, mode: Quadrature | None, points: int) -> dict[str, Any]:
    rows = 2 if mode is None else mode.rows
    effective = stored.whole("TDeff", 0, 0, 4 * MAX_POINTS) // rows
    prediction, offset = stored.whole("ME_mod", 0), stored.whole("TDoff", 0) // rows
    fields: dict[str, Any] = {"TDEFF": effective if effective < points else 0}
    if prediction in _FORWARD + _MIRROR and effective > points:
        fields["LP"] = min(effective, MAX_POINTS)
        if prediction in _MIRROR:
            _cannot_honour(stored, "ME_mod", "Forward-backward prediction is used; see LP_TYPE.")
    if prediction in _BACKWARD and 0 < offset < points:
        fields["LPB"] = offset
    elif offset:
        _cannot_honour(stored, "TDoff", "The FID is not shifted.")
    if "LP" in fields or "LPB" in fields:
        fields["LP_POLES"] = min(stored.whole("NCOEF", 0, 0), points // 3)
    length = fields.get("LP") or fields["TDEFF"] or points
    return fields | _sizes(stored, -(-length // 2) if mode == Quadrature.TPPI else length)


def _sizes(stored: ParameterFile, length: int) -> dict[str, Any]:
    kept = stored.whole("SI", low=1, high=MAX_POINTS)
    size = max(kept, stored.whole("FTSIZE", 0, 0, MAX_POINTS))
    if kept == size and not stored.whole("FTSIZE", 0):
        kept = min(size, stored.whole("STSI", 0, 0) or size)
    first = stored.whole("STSR", 0, 0, size - kept) if kept < size else 0
    fields: dict[str, Any] = {
        "ZF": size,
        "STRIP": (first + 1, first + kept) if kept < size else (0, 0),
    }
    if size <= LARGEST_FACTOR:  # so small a ZF is a factor
        fields["ZF"] = max(1, size >> (length - 1).bit_length())
        if length > size:
            fields |= {"TDEFF": size, "LP": 0}
    return fields


def _offset_and_solvent(stored: ParameterFile, acqus: Acqus, points: int) -> dict[str, Any]:
    correction = stored.whole("BC_mod", 0)
    if correction in (1, 2):
        return {"BC": points // 4}
    if correction > 2 and stored.number("COROFFS", 0):
        _cannot_honour(stored, "COROFFS", "No solvent filter is applied; see SMO and SVDSOL.")
        return {}
    if correction in (3, 4):
        return {"SMO": Solvent.SMO, "SMO_order": _POLYNOMIAL_ORDER}
    width = stored.number("BCFW", 0) * acqus.SF
    if correction in (5, 6) and width > 0:
        widest = (points - acqus.GRPDLY) // 4
        half_width = max(1, round(min(0.65 * acqus.SW_h / width, widest)))
        return {"SMO": Solvent.SOL, "SOL": (half_width, half_width, 0)}
    if correction:
        _cannot_honour(stored, "BC_mod", "The FID is not corrected; see BC and SMO.")
    return {}


def _window(stored: ParameterFile) -> dict[str, Any]:
    code, shift = stored.whole("WDW", 0), stored.number("SSB", 0)
    name = _WINDOWS[code] if 0 <= code < len(_WINDOWS) else ""
    broadening, top = stored.number("LB", 0), stored.number("GB", 0)
    if not name or (name == "gm" and not (0 < top <= 1 and broadening <= 0)):
        _cannot_honour(stored, "WDW", "No window is applied; choose one with edp and WDWF.")
        name = "none"
    return {
        "WDWF": name,
        "LB": broadening,
        "GB": top if 0 < top <= 1 else Proc.GB.default,
        "SSB": 180 / shift if shift >= 2 else 0,
    }


def _phase(stored: ParameterFile) -> dict[str, Any]:
    mode = Phasing(stored.whole("PH_mod", 1, 0, 3))
    if mode != Phasing.PHASE:  # any stored angles are stale
        return {"PHASE": mode}
    sign = 1 if stored.is_from_metabolab else -1
    return {
        "PH0": sign * stored.number("PHC0", 0) + 0.0,
        "PH1": sign * stored.number("PHC1", 0) + 0.0,
    }


def check_axis(stored: ParameterFile, proc: Proc) -> None:
    """Warn if the spectrometer showed its spectrum on another axis than SF and the width give."""
    has_spectrum = any((stored.path.parent / name).exists() for name in ("1r", "2rr", "3rrr"))
    left, width, zero = (stored.number(key, 0) for key in ("OFFSET", "SW_p", "SF"))
    if not (has_spectrum and width > 0 and zero > 0) or stored.is_from_metabolab:
        return
    reference = Reference(*proc.REF)
    theirs = left - np.array([0, 1 - 1 / reference.points]) * width / zero
    distance = abs(reference.to_point(theirs) - [1, reference.points]).max()
    if distance > 2:
        warn(
            f"OFFSET and SW_p in {stored.path} put the axis up to {distance:.0f} points from where "
            "SF and the acquisition put it. The latter are used; check the referencing."
        )
