"""The plots of mra and morlet."""

from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.dsp.wavelets import ridges
from pynmrlab.dsp.wavelets.morlet import Finding
from pynmrlab.views.figures import label, new_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_DECADES = 5
_MOST_IN_LEGEND = 10


def levels_figure(trace: Array, parts: Array, coarsest: int) -> "Figure":
    """The real part of a trace above those of its levels, each scaled to fill its row."""
    figure = new_figure()
    axes = figure.add_subplot()
    rows = np.vstack([parts, trace]).real
    sizes = np.abs(rows).max(axis=1)
    for place, (row, size) in enumerate(zip(rows, sizes, strict=True)):
        colour = "black" if place == len(parts) else "C0" if place else "C1"
        axes.plot(np.arange(1, len(row) + 1), place + 0.48 * row / (size or 1), colour, lw=0.7)
    levels = [str(coarsest + index) for index in range(len(parts) - 1)]
    axes.set_yticks(range(len(rows)), ["smooth", *levels, "input"])
    axes.margins(x=0, y=0.02)
    label(axes, title="Multiresolution analysis (real parts)", x="Point", y="Level")
    right = axes.secondary_yaxis("right")
    right.set_yticks(range(len(rows)), [f"{size:.3g}" for size in sizes])
    right.set_ylabel("Largest value in the row")
    return figure


def scalogram_figure(
    fid: Array, rate: float, first_time: float, findings: list[Finding]
) -> "Figure":
    """The modulus of the Morlet transform, and below it each line's ridge with its fit."""
    figure = new_figure()
    above, below = figure.subplots(2, sharex=True, height_ratios=[3, 2])
    widths = [finding.fit.width for finding in findings] or [ridges.widest(len(fid)) // 4]
    width = max(int(np.median(widths)), 2)
    times, modulus = ridges.scalogram(fid, width)
    seconds = (times + first_time) / rate
    top = modulus.max() or 1.0
    half_bin = rate / modulus.shape[1] / 2
    image = above.imshow(
        np.maximum(modulus.T, top / 10**_DECADES),
        norm="log",
        vmin=max(top / 10**_DECADES, min(np.median(modulus) / 2, top / 10)),
        vmax=top,
        origin="lower",
        aspect="auto",
        extent=(seconds[0], seconds[-1], -rate / 2 - half_bin, rate / 2 - half_bin),
    )
    figure.colorbar(image, cax=above.inset_axes((1.03, 0, 0.03, 1)), label="Modulus")
    for edge in (ridges.CONE * width, len(fid) - ridges.CONE * width):
        above.axvline((edge + first_time) / rate, color="white", linestyle=":", linewidth=1)
    title = f"Morlet scalogram, width {width / rate:.3g} s; edge cones dotted"
    label(above, title=title, y="Frequency (Hz)")
    label(below, x="Time (s)", y="Ridge (points), fit (line)")
    if findings:
        _draw_ridges(above, below, rate, first_time, findings)
        _frame_lines(above, rate, width, findings)
    return figure


def _hertz(finding: Finding, rate: float) -> float:
    return float(ridges.wrapped(finding.fit.line.frequency)) * rate / (2 * np.pi)


def _draw_ridges(
    above: "Axes", below: "Axes", rate: float, first_time: float, findings: list[Finding]
) -> None:
    for index, finding in enumerate(findings):
        fit, colour, hertz = finding.fit, f"C{index % 10}", _hertz(finding, rate)
        seconds = (ridges.ridge_centres(len(fit.ridge), fit.width) + first_time) / rate
        above.plot(
            1, hertz, "<", color=colour, transform=above.get_yaxis_transform(), clip_on=False
        )
        below.plot(seconds, np.abs(fit.ridge), ".", color=colour, markersize=3)
        below.plot(seconds, np.abs(fit.model), color=colour, linewidth=1, label=f"{hertz:z.2f} Hz")
    heights = [height for finding in findings if (height := np.abs(finding.fit.model).max())]
    if heights:
        below.set(yscale="log", ylim=(min(heights) / 300, 2 * max(heights)))
    if len(findings) <= _MOST_IN_LEGEND:
        below.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def _frame_lines(axes: "Axes", rate: float, width: int, findings: list[Finding]) -> None:
    places = [_hertz(finding, rate) for finding in findings]
    margin = max(0.4 * (max(places) - min(places)), 2 * rate / width)
    axes.set_ylim(max(min(places) - margin, -rate / 2), min(max(places) + margin, rate / 2))
