"""Quantification of lines along the ridges of the Morlet transform (Suvichakorn and Antoine).

As in the paper, the slopes of a ridge's phase and log-modulus give frequency and damping. They are
then refined by least squares between the ridge and the same transform of the model line. That takes
in the paper's corrections for the wavelet's width, exactly and for every shape.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pynmrlab.base.arrays import Array, ComplexArray, RealArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.parallel import one_blas_thread
from pynmrlab.base.progress import progress
from pynmrlab.dsp.wavelets import ridges
from pynmrlab.dsp.wavelets.lineshapes import Line
from pynmrlab.dsp.wavelets.ridges import Sighting, wrapped

_MOST_SWEEPS = 12
_SETTLED = 1e-4
_SWEEPS_THAT_CHOOSE_WIDTHS = 3
# Width times distance at which a neighbour is down to 3e-4.
_CLEARANCE = 4.0
_CAPTURE_RANGE = 2 * np.pi * 0.005
_TOLERATED_MISFIT = 0.02


@dataclass(frozen=True)
class Fit:
    """A line, the wavelet's width, and the ridge that was fitted, beside the model's."""

    line: Line
    width: int
    ridge: ComplexArray
    model: ComplexArray

    def misfit(self, noise: float) -> float:
        """The RMS residual beyond what noise explains, relative to the ridge."""
        residual, expected = self._relative_powers(noise)
        return math.sqrt(max(residual - 3 * expected, 0))

    def uncertainty(self, noise: float) -> float:
        """The misfit, together with what the noise could hide."""
        return math.hypot(self.misfit(noise), math.sqrt(self._relative_powers(noise)[1]) / 2)

    def _relative_powers(self, noise: float) -> tuple[float, float]:
        power = np.abs(self.model) ** 2
        if not power.any():
            return 0.0, 0.0
        # Weights keep the long empty end of a ridge from hiding a poor fit at its start.
        residual = np.average(np.abs(self.ridge - self.model) ** 2, weights=power)
        expected = 2 * noise**2 * np.sum(ridges.envelope(self.width) ** 2)
        signal = np.average(power, weights=power)
        return float(residual / signal), float(expected / signal)


@dataclass(frozen=True)
class Finding:
    """A fit, and the first reason to doubt it. A real FID holds a line and its mirror image."""

    fit: Fit
    doubt: Literal["close", "unseen", "misfit"] | None
    images: int


def quantify(
    fid: Array, shape: str, frequencies: RealArray | None = None, first_time: float = 0.0
) -> list[Finding]:
    """The lines nearest to the frequencies given, or all lines in order of frequency.

    Time is in points, with fid[0] at `first_time`, and frequency is in radians per point.
    """
    if len(fid) < ridges.LEAST_POINTS:
        raise NmrlabError(
            f"The FID has {len(fid)} points; the Morlet transform needs {ridges.LEAST_POINTS}."
        )
    is_real = np.isrealobj(fid)
    # Zero filling would look like lines that stop dead.
    fid = fid[: max(len(np.trim_zeros(fid, "b")), ridges.LEAST_POINTS)].astype(complex)
    sightings = sorted(ridges.find_ridges(fid), key=lambda sighting: sighting.frequency)

    def is_own_image(sighting: Sighting) -> bool:
        return abs(math.sin(sighting.frequency)) * sighting.width < 0.1

    if frequencies is not None:
        wanted = _claim(sightings, frequencies, len(fid))
    else:
        wanted = [
            index
            for index, sighting in enumerate(sightings)
            if not is_real or sighting.frequency > 0 or is_own_image(sighting)
        ]
    solver = _Solver(fid, first_time, shape, sightings)
    with one_blas_thread():
        fits = solver.solve(wanted)
    if frequencies is None:
        wanted = [index for index in wanted if not solver.is_baseline(index)]
        wanted.sort(key=lambda index: float(wrapped(fits[index].line.frequency)))
    return [
        Finding(
            fits[index],
            solver.doubt(index),
            2 if is_real and not is_own_image(sightings[index]) else 1,
        )
        for index in wanted
    ]


def _claim(sightings: list[Sighting], frequencies: RealArray, points: int) -> list[int]:
    """Give each frequency its own ridge, nearest first. Those left over are added as they are."""
    pairs = sorted(
        (distance, given, index)
        for given, frequency in enumerate(frequencies)
        for index, sighting in enumerate(sightings)
        if (distance := float(abs(wrapped(frequency - sighting.frequency))))
        < max(_CAPTURE_RANGE, 2.5 / ridges.widest(points), 0.5 / sighting.width)
    )
    claims: dict[int, int] = {}
    for _, given, index in pairs:
        if given not in claims and index not in claims.values():
            claims[given] = index
    for given, frequency in enumerate(frequencies):
        if given not in claims:
            claims[given] = len(sightings)
            sightings.append(Sighting(float(frequency), max(ridges.widest(points) // 4, 1), 0))
    return [claims[given] for given in range(len(frequencies))]


class _Solver:
    """Fits the lines in turn, each with the others' latest models taken out of the FID."""

    def __init__(self, fid: Array, first_time: float, shape: str, sightings: list[Sighting]):
        self.residual = fid.copy()
        self.times = np.arange(len(fid)) + first_time
        self.shape = shape
        self.sightings = sightings
        self.frequencies = np.array([sighting.frequency for sighting in sightings])
        self.noise = ridges.noise_level(fid, ridges.widest(len(fid)))
        self.fits: dict[int, Fit] = {}

    def solve(self, wanted: list[int]) -> dict[int, Fit]:
        pending = modelled = self._with_neighbours(wanted)
        with progress("morlet", _MOST_SWEEPS * len(modelled)) as advance:
            for sweep in range(_MOST_SWEEPS):
                moved = []
                for index in sorted(pending, key=lambda index: -self.sightings[index].modulus):
                    if self._update(index, sweep) > _SETTLED:
                        moved.append(index)
                    advance(1)
                pending = self._with_neighbours(moved) & modelled
        return self.fits

    def doubt(self, index: int) -> Literal["close", "unseen", "misfit"] | None:
        if self._is_crowded(index):
            return "close"
        if not self.sightings[index].modulus:
            return "unseen"
        return "misfit" if self.fits[index].misfit(self.noise) > _TOLERATED_MISFIT else None

    def _is_crowded(self, index: int) -> bool:
        """Whether another line overlaps this one, or the FID is too short to part them."""
        resolution = 2 / ridges.widest(len(self.times))
        for other in self.fits.keys() - {index}:
            pair = self.fits[index].line, self.fits[other].line
            overlap = 3 / math.sqrt(math.prod(map(self._lifetime, pair)))
            distance = abs(wrapped(pair[0].frequency - pair[1].frequency))
            if distance < max(overlap, resolution) and not self.is_baseline(other):
                return True
        return False

    def is_baseline(self, index: int) -> bool:
        """Whether a line is over within a few points. It is still taken out for the others."""
        return self._lifetime(self.fits[index].line) < min(10, len(self.times) / 32)

    def _with_neighbours(self, lines: list[int]) -> set[int]:
        nearest = {int(near) for line in lines for near in self._distances(line).argsort()[:4]}
        return nearest.union(lines)

    def _distances(self, index: int) -> RealArray:
        distances = np.abs(wrapped(self.frequencies - self.frequencies[index]))
        distances[index] = np.inf
        return np.asarray(distances)

    def _lifetime(self, line: Line) -> float:
        return line.time_to_decay(1, 10 * len(self.times))

    def _update(self, index: int, sweep: int) -> float:
        """Fit one line again, and return how much that changed it."""
        if index in self.fits:
            start = self.fits[index].line
            before = start.at(self.times)
            self.residual += before
        else:
            start, before = self._from_slopes(self.sightings[index]), np.zeros_like(self.residual)
        if sweep == 0:
            fit = self._fit(index, start, self.sightings[index].width)
        elif sweep < _SWEEPS_THAT_CHOOSE_WIDTHS:
            fit = self._fit_at_best_width(index, start)
        else:
            fit = self._fit(index, start, self.fits[index].width)
        self.fits[index] = fit
        after = fit.line.at(self.times)
        self.residual -= after
        size = np.linalg.norm(after)
        return float(np.linalg.norm(after - before) / size) if size else 0.0

    def _ridge(self, frequency: float, width: int, points: int | None = None) -> ComplexArray:
        return ridges.ridge(
            self.residual[:points] * np.exp(-1j * frequency * self.times[:points]), width
        )

    def _from_slopes(self, sighting: Sighting) -> Line:
        ridge = self._ridge(sighting.frequency, sighting.width)
        # The mean ratio of successive points holds both slopes, with no phase to unwrap.
        power = float(np.vdot(ridge[:-1], ridge[:-1]).real)
        ratio = complex(np.vdot(ridge[:-1], ridge[1:])) / (power or 1)
        damping = -math.log(max(abs(ratio), 1e-3)) / sighting.width
        frequency = sighting.frequency + float(np.angle(ratio)) / sighting.width
        return Line.lasting(self.shape, frequency, 1 / max(damping, 1 / len(self.times)))

    def _fit_at_best_width(self, index: int, start: Line) -> Fit:
        """A narrow wavelet loses least signal to the edge cone, so widen only for a reason.

        One is the next line. Another is a misfit that widening cures, as from a baseline.
        """
        points, lifetime = len(self.times), self._lifetime(start)
        most = int(max(min(ridges.widest(points), 0.4 * lifetime), 1))
        clear = _CLEARANCE / max(float(self._distances(index).min()), 1e-9)
        width = round(min(max(clear, min(points / 64, 0.08 * lifetime), 2), most))
        best = self._fit(index, start, width)
        while width < most and best.misfit(self.noise) > 1e-3:
            width = min(2 * width, most)
            wider = self._fit(index, start, width)
            if wider.uncertainty(self.noise) < best.uncertainty(self.noise) / 5:
                best = wider
        return best

    def _fit(self, index: int, start: Line, width: int) -> Fit:
        from scipy.optimize import least_squares

        points = int(start.time_to_decay(10, len(self.times))) + 12 * width
        times, centre = self.times[:points], self.frequencies[index]
        ridge = self._ridge(centre, width, points)
        size = float(np.abs(ridge).max())
        if not size:
            return Fit(Line(self.shape, 0, centre, (0,) * len(start.rates)), width, ridge, ridge)
        # In these units every parameter is of order 1.
        lifetime = min(self._lifetime(start), len(self.times))
        units = np.array([size, size, 1 / lifetime, *Line.lasting(self.shape, 0, lifetime).rates])

        def line_of(scaled: RealArray) -> Line:
            real, imaginary, offset, *rates = scaled * units
            return Line(self.shape, complex(real, imaginary), offset, tuple(rates))

        def residuals(scaled: RealArray) -> RealArray:
            difference = (ridges.ridge(line_of(scaled).at(times), width) - ridge) / size
            return np.concatenate([difference.real, difference.imag])

        def jacobian(scaled: RealArray) -> RealArray:
            line = line_of(scaled)
            decay, slopes = line.decay(times)
            unit = np.exp(1j * line.frequency * times - decay)
            signal = line.amplitude * unit
            columns = np.array([unit, 1j * unit, 1j * times * signal, *(-slopes * signal)])
            columns = ridges.ridge(columns, width).T * units / size
            return np.concatenate([columns.real, columns.imag])

        # On a longer leash, a weak line would run onto a strong one and share its amplitude.
        free = min(1.5 / width, float(self._distances(index).min()) / 2)
        leash = max(free, 1.5 / self.sightings[index].width)
        offset = float(np.clip(start.frequency - centre, -leash, leash))
        shape = ridges.ridge(replace(start, amplitude=1, frequency=offset).at(times), width)
        amplitude = np.vdot(shape, ridge) / (np.vdot(shape, shape).real or 1)
        rates = np.ones(len(start.rates))
        lower = np.array([-np.inf, -np.inf, -leash * lifetime, *1e-9 * rates])
        upper = np.array([np.inf, np.inf, leash * lifetime, *self._fastest(width) / units[3:]])
        guess = np.array([amplitude.real, amplitude.imag, offset, *start.rates]) / units
        best = least_squares(
            residuals,
            guess.clip(lower, upper),
            jacobian,
            (lower, upper),
            ftol=1e-6,
            gtol=1e-12,
            max_nfev=60,
        ).x
        line = line_of(best)
        model = ridges.ridge(line.at(times), width)
        return Fit(replace(line, frequency=centre + line.frequency), width, ridge, model)

    def _fastest(self, width: int) -> RealArray:
        """Upper limits on the rates. A faster line would be over inside the edge cone."""
        if self.shape == "kubo":
            return np.array([1 / width, 1.0])
        return np.array(Line.lasting(self.shape, 0, 0.4 * width).rates)
