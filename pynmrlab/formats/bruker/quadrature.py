"""How an indirect dimension was recorded, as far as the files tell."""

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import warn
from pynmrlab.formats.bruker.lists import LIST_UNITS
from pynmrlab.formats.bruker.parameters import ParameterFile
from pynmrlab.formats.bruker.stored import was_transformed
from pynmrlab.model.proc import Proc, Quadrature

_QSEQ = 2
_MODES = {
    1: Quadrature.QF,
    3: Quadrature.TPPI,
    4: Quadrature.STATES,
    5: Quadrature.STATES_TPPI,
    6: Quadrature.ECHO_ANTIECHO,
}
_CHOICES = ", ".join(Proc.INC.kind.choices)


def stated_mode(
    acqus: ParameterFile, stored: ParameterFile | None, dimension: int
) -> Quadrature | None:
    """The mode that the files give; None if they leave it open."""
    code = acqus.whole("FnMODE", 0)
    if stored and not was_transformed(stored):
        if code > _QSEQ and code in _MODES:
            name = Proc.INC.kind.text(_MODES[code])
            warn(
                f"The spectrometer did not transform dimension {dimension}, so it is an array "
                f"here too. For a spectrum, type: edp {dimension} INC {name}"
            )
        return Quadrature.NONE
    if code == 0 and stored and "MC2" in stored.values:
        code = stored.whole("MC2") + 1
    if code and code not in _MODES:
        warn(
            f"The quadrature of dimension {dimension} ({'QSEQ' if code == _QSEQ else code} in "
            f"{acqus.path}) is not supported, so it is left as an array. If that is wrong, set it "
            f"with edp {dimension} INC and one of: {_CHOICES}."
        )
        return Quadrature.NONE
    if code <= 1 and not stored:
        has_list = any((acqus.path.parent / name).exists() for name in (*LIST_UNITS, "difflist"))
        if has_list:
            return Quadrature.NONE
        if code:
            warn(
                f"{acqus.path} does not say whether dimension {dimension} is a magnitude spectrum "
                f"or an array. It is read as qf; for an array, type: edp {dimension} INC none"
            )
    return _MODES.get(code)


def guessed_mode(acqus: ParameterFile, fids: Array | None, dimension: int) -> Quadrature:
    """The likeliest mode, with a warning. `fids` are the rows of a 2D."""
    mode = Quadrature.STATES_TPPI
    if acqus.whole("TD") < 2:
        mode = Quadrature.NONE
    elif fids is not None and _rotates(fids[:256:2]):
        mode = Quadrature.ECHO_ANTIECHO
    warn(
        f"{acqus.path} has FnMODE 0 and no stored MC2, so the files leave the quadrature of "
        f"dimension {dimension} open. It is read as {Proc.INC.kind.text(mode)}. If peaks are "
        f"mirrored or shifted, type edp {dimension} INC and one of: {_CHOICES}; "
        "then process again, and phase with apk."
    )
    return mode


def _rotates(rows: Array) -> bool:
    """Whether the lines' phases turn from row to row, as an echo's do, or only their sizes."""
    spectra = np.fft.fft(rows)
    spectra -= spectra.mean(axis=0)
    power = (abs(spectra) ** 2).sum(axis=0)
    # Solvent artefacts lie about the carrier, and noise turns as well, so look at the peaks alone.
    power[abs(np.fft.fftfreq(len(power))) < 0.03] = 0
    peaks = np.argsort(power)[-max(1, len(power) // 50) :]
    return bool(abs((spectra[:, peaks] ** 2).sum(axis=0)).sum() < 0.4 * power[peaks].sum())
