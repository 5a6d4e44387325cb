"""The plot of `nsignals`."""

from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import RealArray
from pynmrlab.views.figures import label, new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def singular_value_figure(values: RealArray, noise_level: float, title: str) -> "Figure":
    """The singular values by size, those above the noise level ringed."""
    figure = new_figure()
    axes = figure.add_subplot()
    numbers = np.arange(1, len(values) + 1)
    above = values > noise_level
    axes.plot(numbers, values, ".", color="black", label="singular values")
    axes.plot(
        numbers[above], values[above], "o", color="C3", fillstyle="none", ms=10, label="signal"
    )
    axes.axhline(noise_level, color="C0", label=f"noise level, {noise_level:.3g}")
    # Beside a solvent line, everything else would lie flat on a linear axis.
    if values[0] > 30 * noise_level:
        axes.set_yscale("log")
    else:
        axes.set_ylim(bottom=0)
    axes.locator_params(axis="x", integer=True)
    axes.legend(loc="upper right")
    label(axes, title=title, x="Component", y="Singular value")
    return figure
