"""What a step in the time domain needs to know of its traces."""

from typing import NamedTuple


class Signal(NamedTuple):
    """`rate` is in samples per second, and `delay`, the digital filter's, in samples."""

    dimension: int
    rate: float
    delay: float = 0.0
    real: bool = False
    carrier_ppm: float = 0.0
    mhz: float = 1.0
    mirrored: bool = False

    def frequency(self, ppm: float) -> float:
        """The f, in Hz, of the term exp(2πi·f·t) that the spectrum shows at `ppm`."""
        offset = (self.carrier_ppm - ppm) * self.mhz * (-1 if self.mirrored else 1)
        # A real signal has zero frequency at the left edge, and the carrier at a quarter rate.
        return offset + self.rate / 4 if self.real else offset
