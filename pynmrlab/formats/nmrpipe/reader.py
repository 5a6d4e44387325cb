"""An NMRPipe FID or spectrum as a data set."""

import math
import re
from pathlib import Path

from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.hashes import sha256_of
from pynmrlab.formats.nmrpipe.files import Storage, data_files
from pynmrlab.formats.nmrpipe.header import COMMENT, LABELS, MAGNITUDE, TITLE, TPPI, Header
from pynmrlab.formats.spectra import Scale, spectrum_dataset
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.dataset import Dataset, Source
from pynmrlab.model.layout import with_axes
from pynmrlab.model.nuclei import FREQUENCY_RATIOS, ZERO_CELSIUS, standard_name
from pynmrlab.model.proc import MAX_POINTS, Quadrature, default_procs

_SEQUENTIAL, _ALTERNATING, _NEGATED = 1, 2, 16  # the bits of AQSIGN
_DELAY_OFF = -1
_HOTTEST_CELSIUS = 150
_USUAL_LABELS = {"1H": "H[NAB]?", "13C": "C[OAB']?", "15N": "NH?", "19F": "F", "31P": "P"}


def file_in(folder: Path) -> Path | None:
    """The only FID in a folder, or else its only spectrum; None if it has no NMRPipe data."""
    files = data_files(folder)
    choices = [path for path in files if not Header(path).whole("FTFLAG", 1)] or files
    if len(choices) > 1:
        names = ", ".join(path.name for path in files[:8]) + ", ..." * (len(files) > 8)
        raise NmrlabError(f"{folder} holds the NMRPipe files {names}. Name one: re {choices[0]}")
    return choices[0] if choices else None


def read_nmrpipe(path: Path) -> Dataset:
    """A FID with default processing parameters, or a spectrum."""
    header = Header(path)
    storage = Storage(header)
    is_fid = not any(header.whole("FTFLAG", k) for k in storage.order)
    dataset = _fid(storage) if is_fid else _spectrum(storage)
    name = "fid" if is_fid else "spectrum"
    return dataset.replace(
        COMMENT=header.text(COMMENT) or header.text(TITLE),
        SOURCE=Source(format="nmrpipe", sha256={name: sha256_of(*storage.paths)}),
    )


def _acqus(header: Header, dimension: int) -> Acqus:
    degrees = header.number("TEMPERATURE")
    # The format says Celsius, but converters write the spectrometer's kelvin too.
    kelvin = degrees + ZERO_CELSIUS * (0 != degrees < _HOTTEST_CELSIUS)
    nucleus = _nucleus(header.text(LABELS[dimension]))
    is_big_endian = header.number_type.startswith(">")
    return Acqus(header.values(dimension), NUC=nucleus, TE=kelvin, BYTEORDER=is_big_endian)


def _nucleus(label: str) -> str:
    """Labels are free text, such as HN, 1Hx, N15 or CO. One that names no nucleus stays."""
    bare = standard_name(re.sub(r"(?<=.)[_-]?[xyz]$", "", label))
    for nucleus, usual in _USUAL_LABELS.items():
        if re.fullmatch(usual, bare, re.IGNORECASE):
            return nucleus
    return bare if bare in FREQUENCY_RATIOS else standard_name(label)


def _carriers(header: Header, shifts: dict[int, float]) -> dict[int, float]:
    """The MHz of the carriers, which lie at `shifts` in ppm.

    OBS is often rounded, and may be the frequency of 0 ppm. calib would then move a heteronucleus
    by many ppm, so its carrier is put where the shifts in the header and the first one's OBS say.
    """
    stated = {k: header.number("OBS", k, 1e-3, 1e6) for k in shifts}
    shares = {
        k: FREQUENCY_RATIOS.get(_nucleus(header.text(LABELS[k])), math.nan) * (1 + ppm * 1e-6)
        for k, ppm in shifts.items()
    }
    first = min(shifts)
    derived = {k: stated[first] * shares[k] / (shares[first] or math.nan) for k in shifts}
    return {k: derived[k] if abs(derived[k] / mhz - 1) < 1e-3 else mhz for k, mhz in stated.items()}


def _fid(storage: Storage) -> Dataset:
    header, count = storage.header, len(storage.order)
    if storage.order != [1, 2, 3][:count] or not storage.is_complex[1] or header.whole("NUSDIM"):
        raise NmrlabError(
            f"{header.path} is a FID that is transposed, real or non-uniformly sampled, which is "
            "not supported. Read the spectrometer's own folder, or the finished spectrum."
        )
    if header.whole("AQSIGN", 1):
        raise NmrlabError(
            f"{header.path} needs sign changes in dimension 1 (FDF2AQSIGN), which are not "
            "supported. Read the spectrometer's own folder, or the finished spectrum."
        )
    modes = [_mode(storage, k) for k in storage.order[1:]]
    is_corrected = header.whole("DMXFLAG") == _DELAY_OFF
    delay = 0.0 if is_corrected else header.number("DMXVAL", 0, 0, storage.shape[-1])
    procs = default_procs(modes, storage.shape[-1], delay)
    spectral = [k for k, mode in enumerate([None, *modes], 1) if mode != Quadrature.NONE]
    shifts = {k: header.number("CAR", k, -1e5, 1e5) for k in spectral}
    carriers, acquired = _carriers(header, shifts), []
    for k in storage.order:
        acqus = _acqus(header, k).replace(DIM=count, TD=storage.shape[-k] * (2 if k == 1 else 1))
        if k in spectral:
            width, zero = header.number("SW", k, 1e-3, 1e9), carriers[k] / (1 + shifts[k] * 1e-6)
            acqus = acqus.replace(SW_h=width, SFO1=carriers[k], SF=zero)
            procs[k - 1] = procs[k - 1].replace(REVERT=_is_negated(header, k))
        acquired.append(acqus.replace(GRPDLY=delay if k == 1 else 0))
    dataset = Dataset(
        ACQUS=[*acquired, *[Acqus(DIM=count)] * (3 - count)],
        PROC=[*procs, *Dataset.PROC.default[count:]],
    )
    return with_axes(dataset.with_fids(storage.read(imaginary=True).reshape(-1, storage.shape[-1])))


def _is_negated(header: Header, dimension: int) -> bool:
    code = header.whole("AQSIGN", dimension)
    if code == _NEGATED:
        warn(
            f"{header.path} asks for dimension {dimension} to be mirrored, but nmrglue writes the "
            f"same code for States-TPPI. For that, type: edp {dimension} INC states-tppi REVERT 0"
        )
    return bool(code & _NEGATED)


def _mode(storage: Storage, dimension: int) -> Quadrature:
    header = storage.header
    signs, planes = header.whole("AQSIGN", dimension), header.whole("2DPHASE")
    if storage.is_complex[dimension]:
        return Quadrature.STATES_TPPI if signs & _ALTERNATING else Quadrature.STATES
    if _nucleus(header.text(LABELS[dimension])) not in FREQUENCY_RATIOS and planes != TPPI:
        return Quadrature.NONE
    if planes == TPPI and not signs & _SEQUENTIAL:
        return Quadrature.TPPI
    is_magnitude = planes == MAGNITUDE and dimension == len(storage.order) == 2
    warn(
        f"{header.path} does not say how the real dimension {dimension} is to be transformed. It "
        f"is read as {'qf' if is_magnitude else 'an array'}; change that with edp {dimension} INC."
    )
    return Quadrature.QF if is_magnitude else Quadrature.NONE


def _spectrum(storage: Storage) -> Dataset:
    header, order = storage.header, storage.order
    for k in order:
        is_array = k != min(order) and not storage.is_complex[k]
        if not header.whole("FTFLAG", k) and not is_array:
            raise NmrlabError(
                f"{header.path} is only partly transformed: dimension {k} is still in time. "
                "Read the FID, or the finished spectrum."
            )
    values = storage.read(imaginary=len(order) == 1 and storage.is_complex[order[0]])
    steps = [2 if storage.is_complex[k] else 1 for k in order[1:]]
    values = values[tuple(slice(None, None, step) for step in reversed(steps))]
    dimensions = sorted(order)
    spectrum = values.transpose([order[::-1].index(k) for k in reversed(dimensions)])
    scales = {
        k: _scale(header, k, points)
        for k, points in zip(dimensions, reversed(spectrum.shape), strict=True)
        if header.whole("FTFLAG", k)
    }
    carriers = _carriers(header, {k: scale.carrier_ppm for k, scale in scales.items()})
    described = [
        (_acqus(header, k).replace(SFO1=carriers.get(k, 0)), scales.get(k)) for k in dimensions
    ]
    if len(order) < 3:
        return spectrum_dataset(spectrum, described)
    return spectrum_dataset(spectrum, described, (order[1], order[0], order[2]))


def _scale(header: Header, dimension: int, points: int) -> Scale:
    """ORIG is the last point in Hz, and SW is one step more than the span of the points."""
    mhz = header.number("OBS", dimension, 1e-3, 1e6)
    step = header.number("SW", dimension, 1e-6, 1e9) / points
    left = (header.number("ORIG", dimension) + step * (points - 1)) / mhz
    size, first = header.whole("FTSIZE", dimension), max(1, header.whole("X1", dimension))
    if not first - 1 + points <= size <= MAX_POINTS:
        size, first = points, 1
    return Scale(left, step, mhz, size, first)
