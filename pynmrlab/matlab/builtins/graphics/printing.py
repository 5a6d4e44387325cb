"""Writing figures to files. As in MATLAB, a file of the same name is replaced."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base import display
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.graphics import calls
from pynmrlab.matlab.builtins.graphics.scene import properties, units
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes
from pynmrlab.matlab.builtins.graphics.scene.figure import Figure
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import Value, is_text

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_DOTS_PER_INCH = 150.0
_EXTENSIONS = {
    **{name: name for name in ("png", "pdf", "svg")},
    **dict.fromkeys(("jpg", "jpeg"), "jpg"),
    **dict.fromkeys(("tif", "tiff", "tiffn"), "tif"),
    **dict.fromkeys(("eps", "epsc", "eps2", "epsc2"), "eps"),
}
# These choose among ways of drawing, of which there is only one here.
_RENDERERS = ("-painters", "-vector", "-opengl", "-zbuffer", "-image", "-noui", "-loose")


def _path(name: Value, device: str) -> Path:
    """The file's name, with the extension of the format."""
    text = arguments.text(name, "The file's name")
    if not Path(text).name:
        raise MatlabError("Give the name of a file.")
    path = Path(text).expanduser()
    suffix = path.suffix[1:].lower()
    device = device.lower() or suffix or "png"
    if device not in _EXTENSIONS:
        raise UnsupportedError(f"The format '{device}'", "Use png, pdf, svg, eps, jpeg or tiff.")
    is_complete = _EXTENSIONS.get(suffix) == _EXTENSIONS[device]
    return path if is_complete else Path(f"{path}.{_EXTENSIONS[device]}")


def _figure_of(member: Graphic) -> Figure:
    for each in (member, *member.ancestors()):
        if isinstance(each, Figure):
            return each
    raise MatlabError("The handle must be that of a figure.")


def _print(figure: Figure, path: Path, dots: float, fit: str = "") -> None:
    from pynmrlab.matlab.builtins.graphics.drawing.page import Page, write

    size, place = figure.page_inches(), figure.paper_inches()
    if fit:
        room = size - 0.5
        filled = room if fit == "-fillpage" else place[2:] * (room / place[2:]).min()
        place = np.array([*(size - filled) / 2, *filled])
    if path.suffix.lower() == ".pdf" and (fit or {"PaperSize", "PaperType"} & set(figure.values)):
        page = Page(size, place / np.tile(size, 2))
    else:
        page = Page(place[2:])
    background = properties.WHITE if figure.is_on("InvertHardcopy") else figure["Color"]
    write(figure, page._replace(background=background), path, dots)


@builtin("print", outputs=0)
def print_figure(*given: Value, interpreter: Interpreter) -> None:
    """print([figure], file, '-dpng', ['-r300']): write a figure to a file.

    Formats are -dpng, -dpdf, -dsvg, -depsc, -djpeg and -dtiff. The size is the figure's
    PaperPosition if that is set, and else its Position.
    """
    root = calls.root_of(interpreter)
    handle, name, device, fit, dots = None, None, "", "", _DOTS_PER_INCH
    for value in given:
        word = arguments.text(value) if is_text(value) else None
        if word is None:
            handle = value
        elif re.fullmatch(r"-f\d+", word):
            handle = float(word[2:])
        elif re.fullmatch(r"-r\d+", word):
            dots = float(word[2:]) or units.PER_INCH["pixels"]
        elif word.startswith("-d"):
            device = word[2:]
        elif word in ("-bestfit", "-fillpage"):
            fit = word
        elif not word.startswith("-"):
            if name is not None:
                raise MatlabError(f"There are two file names, '{name}' and '{word}'. Give one.")
            name = word
        elif word not in _RENDERERS:
            raise UnsupportedError(f"The option {word}")
    if name is None:
        raise UnsupportedError("Printing on paper", "Give a file, as in: print -dpdf spectrum")
    if handle is None and not root.figures():
        raise MatlabError("There is no figure. Plot something first; or use uicont(file).")
    figure = root.current_figure() if handle is None else _figure_of(root.find(handle, Graphic))
    _print(figure, _path(name, device), dots, fit)


@builtin("saveas", outputs=0)
def save_as(handle: Value, name: Value, device: Value = "", *, interpreter: Interpreter) -> None:
    """saveas(figure, file, [format]): write a figure as png, pdf, svg, eps, jpeg or tiff."""
    figure = _figure_of(calls.root_of(interpreter).find(handle, Graphic))
    _print(figure, _path(name, arguments.text(device, "The format")), _DOTS_PER_INCH)


@builtin("exportgraphics", outputs=0)
def export_graphics(handle: Value, name: Value, *rest: Value, interpreter: Interpreter) -> None:
    """exportgraphics(figure or axes, file, [name, value, ...]): write it without its margins.

    The names are 'Resolution' (dots per inch), 'BackgroundColor' and 'ContentType'.
    """
    from pynmrlab.matlab.builtins.graphics.drawing.page import Page, write

    member = calls.root_of(interpreter).find(handle, Graphic)
    figure, path = _figure_of(member), _path(name, "")
    options = arguments.options(
        rest, Resolution=_DOTS_PER_INCH, BackgroundColor="white", ContentType="auto"
    )
    content = arguments.choice(options["ContentType"], ("auto", "vector", "image"), "ContentType")
    if content == "image" and display.picture_format(path) in ("pdf", "svg", "eps"):
        raise UnsupportedError("ContentType 'image' in a vector file", "Write a PNG.")
    read = properties.color(None, "current").read
    assert read is not None
    background = read(options["BackgroundColor"], "BackgroundColor")
    page = Page(
        figure.inches(),
        background=figure["Color"] if str(background) == "current" else background,
        only=member if isinstance(member, Axes) else None,
        is_cropped=True,
    )
    write(figure, page, path, arguments.scalar(options["Resolution"], "Resolution"))


@builtin("orient", outputs=0)
def orient(word: Value, *, interpreter: Interpreter) -> None:
    """orient landscape, portrait or tall: how the current figure lies on the page."""
    figure = calls.root_of(interpreter).current_figure()
    style = arguments.choice(word, ("portrait", "landscape", "tall"))
    figure.set_field("PaperOrientation", "landscape" if style == "landscape" else "portrait")
    figure.set_field("PaperPositionMode", "auto")
    if style != "portrait":
        page = figure.page_inches()
        place = units.converted([0.25, 0.25, *page - 0.5], "inches", figure["PaperUnits"], page)
        figure.set_field("PaperPosition", place[None])
