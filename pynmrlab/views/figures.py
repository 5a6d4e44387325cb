"""What every plot shares: making it, labelling it, and getting it to the user.

figure = new_figure()
axes = figure.add_subplot()
axes.plot(axis.ppm, spectrum)
ppm_axis(axes, "x", axis.nucleus)
label(axes, title=dataset.NAME)
present(workspace, figure, "spectrum", file)
"""

import re
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from pynmrlab.base import display
from pynmrlab.base.display import new_figure as new_figure
from pynmrlab.session.workspace import Workspace

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.legend import Legend

AS_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
"""Keywords for any matplotlib text, so that `$`, `%` and backslashes are drawn as they are."""
_SUPERSCRIPTS = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def present(
    workspace: Workspace,
    figure: "Figure",
    name: str,
    file: Path | None = None,
    *,
    dpi: float = display.PRINT_DPI,
) -> None:
    """Write the figure to `file`, if one is given. Otherwise show it in a window or a notebook,
    or failing that write a PNG with a free name like `name`, and say where.
    """
    if file is not None:
        display.save_figure(figure, file, overwrite=bool(workspace.parameters.OVERWRITE), dpi=dpi)
        workspace.report(f"Wrote {file}")
    elif not display.show(figure, name):
        workspace.say(display.save_instead(figure, name, dpi))


def printable(text: str) -> str:
    """A user's text with its line breaks, but without characters that no font or SVG can hold."""
    return _UNPRINTABLE.sub(" ", re.sub("\r\n?", "\n", text))


def folded(text: str, width: int) -> str:
    """The text with each line that is longer than `width` characters broken into several."""
    lines = printable(text).split("\n")
    return "\n".join(textwrap.fill(line, width) if len(line) > width else line for line in lines)


def label(
    axes: "Axes", *, title: str | None = None, x: str | None = None, y: str | None = None
) -> None:
    """Set any of the title and the axis labels, as plain text."""
    for write, text in ((axes.set_title, title), (axes.set_xlabel, x), (axes.set_ylabel, y)):
        if text is not None:
            write(printable(text), **AS_TEXT)


def legend(axes: "Axes", handles: list[Any], names: list[str], **options: Any) -> "Legend":
    """A legend whose names are plain text, also those that start with an underscore."""
    box = axes.legend(handles, [" "] * len(names), **{"fontsize": "small", **options})
    for entry, name in zip(box.get_texts(), names, strict=True):
        entry.set(text=printable(name), **AS_TEXT)
    return box


def superscript(number: str) -> str:
    return number.translate(_SUPERSCRIPTS)


def nucleus_label(nucleus: str, unit: str = "ppm") -> str:
    """An axis label such as "¹⁵N (ppm)"."""
    name = re.sub(r"^\d+", lambda mass: superscript(mass[0]), nucleus)
    return f"{name} ({unit})" if name else unit


def ppm_axis(axes: "Axes", which: Literal["x", "y"], nucleus: str = "") -> None:
    """Label an axis that has been drawn on, and make ppm fall to the right, or upwards."""
    (axes.xaxis if which == "x" else axes.yaxis).set_inverted(True)
    axes.ticklabel_format(axis=which, useOffset=False)
    label(axes, **{which: nucleus_label(nucleus)})
