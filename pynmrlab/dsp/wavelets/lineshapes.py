"""The decays that Morlet quantification fits. Time is in points."""

from dataclasses import dataclass

import numpy as np

from pynmrlab.base.arrays import ComplexArray, RealArray

LINESHAPES = ("lorentzian", "gaussian", "voigt", "kubo")


@dataclass(frozen=True)
class Line:
    """amplitude·exp(i·frequency·t - decay(t)), with rates that are never negative.

    The decay is D·t for a Lorentzian, with `rates` (D); γ·t² for a Gaussian, with (γ); their sum
    for a Voigt line, with (D, γ); and (ζ/γ)²·(exp(-γ·t) - 1 + γ·t) for Kubo's, with (ζ², γ).
    """

    shape: str
    amplitude: complex
    frequency: float
    rates: tuple[float, ...]

    @classmethod
    def lasting(cls, shape: str, frequency: float, lifetime: float) -> "Line":
        """A line of size 1 that falls to about 1/e in `lifetime`."""
        rate = 1 / lifetime
        rates = {
            "lorentzian": (rate,),
            "gaussian": (rate**2,),
            "voigt": (rate / 2, rate**2 / 2),
            "kubo": (np.e * rate**2, rate),
        }
        return cls(shape, 1, frequency, rates[shape])

    def decay(self, times: RealArray) -> tuple[RealArray, RealArray]:
        """The decay at these times, and its derivative by each rate."""
        if self.shape != "kubo":
            powers = {"lorentzian": [1], "gaussian": [2], "voigt": [1, 2]}[self.shape]
            slopes = np.array([times**power for power in powers])
            return np.asarray(self.rates @ slopes), slopes
        variance, gamma = self.rates
        # Near zero the closed form is all rounding error.
        small = gamma * times < 1e-2
        near, far = np.where(small, gamma * times, 0), np.where(small, 1, gamma * times)
        form = np.where(small, 1 / 2 - near / 6 + near**2 / 24, (np.expm1(-far) + far) / far**2)
        slope = np.where(small, near / 12 - 1 / 6, -np.expm1(-far) / far**2 - 2 * form / far)
        return variance * times**2 * form, np.array([times**2 * form, variance * times**3 * slope])

    def at(self, times: RealArray) -> ComplexArray:
        return np.asarray(
            self.amplitude * np.exp(1j * self.frequency * times - self.decay(times)[0])
        )

    def time_to_decay(self, by: float, longest: float) -> float:
        """When the line has fallen to exp(-by), or `longest` if that is sooner."""
        times = np.geomspace(0.5, longest, 64)
        return float(np.interp(by, self.decay(times)[0], times))

    def in_seconds(self, rate: float) -> tuple[float, float, float]:
        """Damping, gamma and zeta, for `rate` points per second."""
        first, last = self.rates[0], self.rates[-1]
        if self.shape == "kubo":
            return first / (last or 1) * rate, last * rate, first**0.5 * rate
        damping = 0.0 if self.shape == "gaussian" else first * rate
        return damping, 0.0 if self.shape == "lorentzian" else last * rate**2, 0.0
