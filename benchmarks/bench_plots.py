"""Redrawing a contour plot after a change of levels."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np
from harness import Row, best_times

from pynmrlab.base.display import new_figure
from pynmrlab.model.dataset import Dataset
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.contours import contour_levels
from pynmrlab.views.plot import draw_scene
from pynmrlab.views.plot_window import PlotWindow
from pynmrlab.views.scene import Scenes

ROWS, COLUMNS = 1024, 2048


def spectrum(peaks: int) -> np.ndarray:
    """Noise, and lines 20 to 2000 times as tall, one in five of them negative."""
    generator = np.random.default_rng(1)

    def lines(points: int) -> np.ndarray:
        offsets = np.arange(points) - generator.uniform(0, points, (peaks, 1))
        return 1 / (1 + (offsets / 4) ** 2) ** 2

    heights = 10 ** generator.uniform(1.3, 3.3, peaks) * np.where(np.arange(peaks) % 5, 1, -1)
    return (lines(ROWS).T * heights) @ lines(COLUMNS) + generator.normal(size=(ROWS, COLUMNS))


def redraw(peaks: int) -> Row:
    values = spectrum(peaks)
    dataset = Dataset(MAT=values)
    for dimension, points in ((1, COLUMNS), (2, ROWS)):
        proc = dataset.PROC[dimension - 1].replace(REF=(10, 1, points, 6000, 600))
        dataset = dataset.with_proc(dimension, proc)
    workspace = Workspace()
    workspace.put((1, 1), dataset)
    scenes = Scenes(workspace, (1, 1))
    first = scenes.make(dataset.DISP)
    x, y = (ruler.coordinates for ruler in first.rulers)
    settings = [dataset.DISP.replace(nlev=18, SCALE=scale) for scale in (1, 0.8)]
    our_axes, plain_axes = (
        new_figure(PlotWindow.SIZE, constrained=False).add_subplot() for _ in range(2)
    )
    our_settings, plain_settings = cycle(settings), cycle(settings)

    def ours() -> None:
        draw_scene(our_axes, scenes.make(next(our_settings)))
        our_axes.figure.canvas.draw()

    def plain() -> None:
        levels = contour_levels(first.heights, next(plain_settings))
        contours = plain_axes.contour(x, y, values, [*-levels[::-1], *levels], linewidths=0.6)
        plain_axes.figure.canvas.draw()
        contours.remove()

    our_time, plain_time = best_times(ours, plain, repeats=4)
    work = f"Contour redraw, {COLUMNS}×{ROWS}, 36 levels, {peaks} peaks"
    return Row(work, "matplotlib's contour", our_time / plain_time, "of the time", most=1 / 3)


def run() -> Iterator[Row]:
    yield redraw(150)
    yield redraw(1000)
