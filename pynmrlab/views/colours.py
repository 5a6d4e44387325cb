"""The colour schemes of `DISP.ColSch`."""

from typing import Any, NamedTuple

import numpy as np


class Scheme(NamedTuple):
    positive: str
    negative: str
    marks: str
    ramp: tuple[str, ...]
    """From the first of a series to the last."""

    def series(self, count: int) -> list[Any]:
        from matplotlib.colors import LinearSegmentedColormap

        ramp = LinearSegmentedColormap.from_list("series", self.ramp)
        return [ramp(position) for position in np.linspace(0, 1, count)]


SCHEMES = {
    "blue-red": Scheme(
        "#14509b", "#d1342b", "black", ("#14309b", "#1b9ad1", "#2ba04a", "#e8a013", "#d1202b")
    ),
    "black-red": Scheme("black", "#d1342b", "#14509b", ("black", "#d1202b", "#f5a742")),
    "grey": Scheme("black", "0.62", "0.3", ("black", "0.72")),
}
