"""A whole figure, on a page."""

import math
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np

from pynmrlab.base import display
from pynmrlab.base.arrays import Array
from pynmrlab.matlab.builtins.graphics.drawing import styles
from pynmrlab.matlab.builtins.graphics.drawing.panel import draw_axes
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes
from pynmrlab.matlab.builtins.graphics.scene.figure import Figure
from pynmrlab.matlab.builtins.graphics.scene.properties import WHITE
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import Value

_MOST_PIXELS = 20_000
_FINEST_GRID = 120


class Page(NamedTuple):
    """`frame` is the figure's place as fractions of the page; `only` leaves other axes out."""

    inches: Array
    frame: Array = np.array([0.0, 0.0, 1.0, 1.0])
    background: Value = WHITE
    only: Axes | None = None
    is_cropped: bool = False


def draw(canvas: Any, figure: Figure, page: Page) -> dict[Axes, Any]:
    """Draw on an empty matplotlib figure, and return matplotlib's axes for each of ours."""
    canvas.set_facecolor(styles.paint(page.background))
    grid = _shared_grid(canvas, figure, page)
    targets = {}
    for axes in [page.only] if page.only else figure.all_axes():
        projection = "3d" if axes.is_3d else None
        if grid is None or "Position" in axes.values:
            place = axes.fractions() * np.tile(page.frame[2:], 2) + [*page.frame[:2], 0, 0]
            targets[axes] = canvas.add_axes(place, projection=projection)
        else:
            cell = axes.cell
            down, across = grid.nrows // cell.rows, grid.ncols // cell.columns
            rows = slice(cell.top * down, cell.bottom * down)
            columns = slice(cell.left * across, cell.right * across)
            targets[axes] = canvas.add_subplot(grid[rows, columns], projection=projection)
        draw_axes(targets[axes], axes)
    if (title := styles.words(figure.title)) and not page.only:
        canvas.suptitle(title).set(**styles.lettering(figure.title))
    return targets


def _shared_grid(canvas: Any, figure: Figure, page: Page) -> Any:
    """One grid for all subplots, in which matplotlib makes room for labels; or None."""
    cells = [axes.cell for axes in figure.all_axes() if "Position" not in axes.values]
    rows, columns = math.lcm(*(c.rows for c in cells)), math.lcm(*(c.columns for c in cells))
    # Axes that were placed by another's Position line up only if that one stays where it said.
    is_pinned = figure.positions_were_read and len(cells) < len(figure.all_axes())
    if is_pinned or not cells or max(rows, columns) > _FINEST_GRID:
        canvas.set_layout_engine(None)
        return None
    canvas.set_layout_engine("constrained", rect=tuple(page.frame), w_pad=0.06, h_pad=0.06)
    return canvas.add_gridspec(rows, columns)


def write(figure: Figure, page: Page, path: Path, dots: float) -> None:
    pixels = page.inches * dots
    if not (pixels.min() >= 8 and pixels.max() <= _MOST_PIXELS):
        raise MatlabError(
            f"The picture would be {pixels[0]:.0f} by {pixels[1]:.0f} pixels, but each side must "
            f"have 8 to {_MOST_PIXELS}. Check the resolution, and the figure's size and units."
        )
    canvas = display.new_figure((page.inches[0], page.inches[1]))
    draw(canvas, figure, page)
    cropping: dict[Any, Any] = {"savefig.bbox": "tight", "savefig.pad_inches": 0.03}
    with matplotlib.rc_context(cropping if page.is_cropped else {}):
        display.save_figure(canvas, path, overwrite=True, dpi=dots)
