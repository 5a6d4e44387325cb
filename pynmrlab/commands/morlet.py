"""Quantification of lines with the Morlet wavelet."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated

import numpy as np

from pynmrlab.base.arrays import Array, RealArray
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.commands.registry import command
from pynmrlab.commands.traces import Traces
from pynmrlab.dsp.onset import first_point
from pynmrlab.dsp.wavelets.lineshapes import LINESHAPES
from pynmrlab.dsp.wavelets.morlet import Finding, quantify
from pynmrlab.dsp.wavelets.ridges import wrapped
from pynmrlab.model.kinds import Name, Number
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.figures import present
from pynmrlab.views.wavelets import scalogram_figure

_SHAPE = Name(*LINESHAPES, aliases={"lorentz": "lorentzian", "gauss": "gaussian"})
_MOST_NAMED = 6


@dataclass(frozen=True)
class MorletLines:
    """A row for each line, and a column for each FID of a matrix."""

    freq: RealArray
    damping: RealArray
    amplitude: RealArray
    phase: RealArray
    gamma: RealArray
    zeta: RealArray
    doubtful: RealArray


@command("wavelets", outputs=["r"])
def morlet(
    workspace: Workspace,
    fid: Traces,
    sw: float,
    freqs: Sequence[float] | None = None,
    *,
    lineshape: Annotated[str, _SHAPE] = "lorentzian",
    delay: Annotated[float, Number(0)] = 0,
    file: Path | None = None,
    nargout: int = 1,
) -> MorletLines | None:
    """Measure the lines of a FID along the ridges of its Morlet wavelet transform.

    sw is the spectral width in Hz. With freqs, in Hz, the lines nearest to them are returned in
    that order; without, all lines above the noise, by rising frequency. A frequency f is that of
    exp(+2πi·f·t); for SER, ppm = the carrier's ppm - f/MHz. delay is that of a digital filter, in
    points (ACQUS.GRPDLY). A solvent line or a baseline needs no removing first.

    r.freq (Hz), r.amplitude and r.phase (degrees) are those at time zero. The decay is:

        lorentzian  exp(-D·t)        D is r.damping, in 1/s
        gaussian    exp(-γ·t²)       γ is r.gamma, in 1/s²
        voigt       exp(-D·t - γ·t²)
        kubo        exp(-(ζ/γ)²·(exp(-γ·t) - 1 + γ·t))
                    r.gamma and r.zeta are in 1/s; r.damping is ζ²/γ, the late rate

    Fields that a shape lacks are 0. A real FID gives cosines, with frequencies from 0 up. A matrix
    gives a column for each FID, filled up with NaN. Lines that are too close to separate, lost in
    the noise, or of another shape get a warning, and 1 in r.doubtful. With no output, the lines
    are listed and the scalogram is plotted; 'file' writes that plot as PNG, PDF or SVG.

    Example:
        fid = makespc([-155 0 231], 1000, 1024, 0.2, 0.01);
        r = morlet(fid, 1000, [-154 230]);
    """
    _check_frequencies(sw, freqs)
    first, hertz = first_point(delay), sw / (2 * np.pi)
    given = None if freqs is None else np.array(freqs) / hertz
    traces = fid.data.reshape(-1, fid.data.shape[-1]) if nargout and not file else [fid.single()]
    found = [quantify(trace[first:], lineshape, given, first - delay) for trace in traces]
    _warn_of_doubts(found, hertz, lineshape)
    table = np.full((len(fields(MorletLines)), len(found), max(map(len, found))), np.nan)
    for index, findings in enumerate(found):
        for row, finding in enumerate(findings):
            table[:, index, row] = _numbers(finding, sw)
    if not nargout:
        workspace.say(_listing(table[:, 0], lineshape))
    if file or not nargout:
        figure = scalogram_figure(fid.single()[first:], sw, first - delay, found[0])
        present(workspace, figure, "morlet", file)
    table = table.reshape(len(table), *fid.data.shape[:-1], table.shape[-1])
    return MorletLines(*(np.moveaxis(field, -1, 0) for field in table)) if nargout else None


def _check_frequencies(sw: float, freqs: Sequence[float] | None) -> None:
    if sw <= 0:
        raise NmrlabError(f"morlet: sw must be the spectral width in Hz, above 0, not {sw:g}.")
    for frequency in freqs or ():
        if abs(frequency) > sw / 2:
            raise NmrlabError(
                f"morlet: freqs has {frequency:g} Hz, outside the spectrum. Give offsets from the"
                f" carrier in Hz, from {-sw / 2:g} to {sw / 2:g}."
            )


def _numbers(finding: Finding, sw: float) -> tuple[float, ...]:
    line = finding.fit.line
    damping, gamma, zeta = line.in_seconds(sw)
    amplitude = line.amplitude * finding.images
    frequency = float(wrapped(line.frequency)) * sw / (2 * np.pi)
    phase = float(np.angle(amplitude, deg=True))
    return frequency, damping, abs(amplitude), phase, gamma, zeta, finding.doubt is not None


def _warn_of_doubts(found: list[list[Finding]], hertz: float, shape: str) -> None:
    if not all(found):
        warn("morlet: no line stands above the noise. To fit weak ones, give their frequencies.")
    doubts = {
        "close": "are too close to separate, so their values may be wrong",
        "unseen": "do not stand above the noise, so their values mean little",
        "misfit": f"do not fit a {shape} shape. Try another lineshape; or they may each be several"
        " lines, too close to separate",
    }
    lines = [finding for findings in found for finding in findings]
    for doubt, text in doubts.items():
        places = [finding.fit.line.frequency for finding in lines if finding.doubt == doubt]
        if places:
            names = list(dict.fromkeys(f"{wrapped(place) * hertz:.2f}" for place in places))
            more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
            warn(f"morlet: the lines at {', '.join(names[:_MOST_NAMED])} Hz{more} {text}.")


def _listing(table: Array, shape: str) -> str:
    titles = ["freq (Hz)", "damping (1/s)", "amplitude", "phase (deg)"]
    if shape != "lorentzian":
        titles += ["gamma (1/s)", "zeta (1/s)"] if shape == "kubo" else ["gamma (1/s²)"]
    layouts = ["z15.3f", "15.5g", "15.5g", "z15.1f", "15.5g", "15.5g"]
    rows = [
        "".join(map(format, line[: len(titles)], layouts)) + ("  doubtful" if line[-1] else "")
        for line in table.T
    ]
    return "\n".join(["".join(f"{title:>15}" for title in titles), *rows])
