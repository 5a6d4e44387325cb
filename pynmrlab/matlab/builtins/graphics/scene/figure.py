"""Figures, and the root that holds those of one interpreter."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, ClassVar, TypeVar

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins.graphics.scene import colormaps, properties, units
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic, handle_column
from pynmrlab.matlab.builtins.graphics.scene.marks import Label
from pynmrlab.matlab.builtins.graphics.scene.properties import (
    READ_ONLY,
    RECTANGLE,
    Property,
    color,
    numbers,
    one_of,
    switch,
)
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import Value

if TYPE_CHECKING:
    from pynmrlab.matlab.builtins.graphics.drawing.window import Window

Wanted = TypeVar("Wanted", bound=Graphic)
_PAPER_INCHES = {"usletter": (8.5, 11.0), "a4": (21 / 2.54, 29.7 / 2.54)}


class Figure(Graphic):
    kind, class_name = "figure", "matlab.ui.Figure"
    PROPERTIES: ClassVar = {
        **Graphic.PROPERTIES,
        "Number": READ_ONLY,
        "CurrentAxes": Property(lambda value, name: value),
        "Name": properties.TEXT,
        "NumberTitle": switch("on"),
        "MenuBar": one_of("figure", "none"),
        "ToolBar": one_of("auto", "figure", "none"),
        "Color": color(properties.WHITE),
        "InvertHardcopy": switch("on"),
        "Colormap": Property(properties.color_table),
        "Position": RECTANGLE,
        "Units": one_of(*units.PER_INCH, "normalized"),
        "PaperUnits": one_of("inches", "centimeters", "points", "normalized"),
        "PaperPosition": RECTANGLE,
        "PaperSize": numbers(2),
        "PaperType": one_of(*_PAPER_INCHES),
        "PaperOrientation": one_of("portrait", "landscape"),
        # Scripts ask for painters to get vector files, which is what every choice gives here.
        "Renderer": one_of("painters", "opengl", "zbuffer"),
    }

    def __init__(self, root: Root, number: float) -> None:
        self.window: Window | None = None
        super().__init__(root)
        self.root, self.number = root, number
        self.current_axes: Axes | None = None
        self.positions_were_read = False
        self.title = Label(self, weight="bold")
        self.title.font_scale = 1.3

    def forwards(self) -> dict[str, tuple[Graphic, str]]:
        return dict.fromkeys(("InnerPosition", "OuterPosition"), (self, "Position"))

    def has_toolbar(self) -> bool:
        """It is all the menu that a window has here."""
        return bool(self["MenuBar" if self["ToolBar"] == "auto" else "ToolBar"] == "figure")

    def all_axes(self) -> list[Axes]:
        return [child for child in self.children if isinstance(child, Axes)]

    def last_axes(self) -> Axes | None:
        """The current axes, if there are any."""
        left = self.all_axes()
        return self.current_axes if self.current_axes in left else left[-1] if left else None

    def clear(self) -> None:
        for axes in self.all_axes():
            axes.delete()
        self.title.values.clear()
        self.positions_were_read = False

    def inches(self) -> Array:
        """The width and height on the screen."""
        return units.converted(self["Position"], self["Units"], "inches", units.SCREEN_INCHES)[2:]

    def page_inches(self) -> Array:
        if "PaperSize" in self.values and self["PaperUnits"] != "normalized":
            return np.ravel(self["PaperSize"] / units.PER_INCH[self["PaperUnits"]])
        sizes = np.array(_PAPER_INCHES[self["PaperType"]])
        return sizes[::-1] if self["PaperOrientation"] == "landscape" else sizes

    def paper_inches(self) -> Array:
        """The position on the page."""
        page = self.page_inches()
        if "PaperPosition" in self.values:
            return units.converted(self["PaperPosition"], self["PaperUnits"], "inches", page)
        return np.array([*(page - self.inches()) / 2, *self.inches()])

    def automatic(self, name: str) -> Value:
        if name == "Position":
            pixels = [680, 458, 560, 420]
            return units.converted(pixels, "pixels", self["Units"], units.SCREEN_INCHES)
        if name in ("PaperPosition", "PaperSize"):
            inches = self.page_inches() if name == "PaperSize" else self.paper_inches()
            return units.converted(inches, "inches", self["PaperUnits"], self.page_inches())
        if name == "Colormap":
            return colormaps.COLORMAPS["parula"](colormaps.LENGTH)
        if name == "CurrentAxes":
            return self.last_axes() or handle_column([])
        return self.number if name == "Number" else super().automatic(name)

    def assign(self, name: str, value: Value) -> None:
        if name == "CurrentAxes":
            self.current_axes = self.root.find(value, Axes)
            return
        if name == "Units":
            units.restate(self.values, "Position", self[name], value, units.SCREEN_INCHES)
        if name == "PaperUnits":
            page = self.page_inches()
            for length in ("PaperPosition", "PaperSize"):
                units.restate(self.values, length, self[name], value, page)
        super().assign(name, value)
        if name == "Visible":
            self.update_window()

    def update_window(self) -> None:
        """Open or close the window, as Visible says, where windows are to be had."""
        from pynmrlab.base import backends

        if self.window and not self.is_on("Visible"):
            self._close_window()
        elif not self.window and self.is_on("Visible"):
            self.root.is_unseen = not (backends.has_windows() or backends.in_notebook())
            if not self.root.is_unseen:
                from pynmrlab.matlab.builtins.graphics.drawing.window import Window

                self.window = Window(self)

    def _close_window(self) -> None:
        window, self.window = self.window, None
        if window:
            window.close()

    def changed(self) -> None:
        if self.window:
            self.window.invalidate()

    def delete(self) -> None:
        self._close_window()
        super().delete()


class Root(Graphic):
    """`groot`, or 0. Its last figure is the current one."""

    kind, class_name = "root", "matlab.ui.Root"
    PROPERTIES: ClassVar = {
        **Graphic.PROPERTIES,
        "CurrentFigure": Property(lambda value, name: value),
        "ScreenSize": READ_ONLY,
    }

    def __init__(self) -> None:
        super().__init__(None)
        self.is_unseen = False
        """Whether a figure that should have had a window got none."""

    def figures(self) -> list[Figure]:
        for child in list(self.children):
            if isinstance(child, Figure) and child.window and child.window.was_closed():
                child.delete()
        return [child for child in self.children if isinstance(child, Figure)]

    def new_figure(
        self, number: float | None = None, settings: dict[str, Value] | None = None
    ) -> Figure:
        used = {figure.number for figure in self.figures()}
        figure = Figure(self, number or next(n for n in itertools.count(1.0) if n not in used))
        try:
            figure.update(settings or {})
            figure.update_window()
        except BaseException:
            figure.delete()
            raise
        return figure

    def current_figure(self) -> Figure:
        figures = self.figures()
        return figures[-1] if figures else self.new_figure()

    def current_axes(self) -> Axes:
        figure = self.current_figure()
        return figure.last_axes() or Axes(figure)

    def make_current(self, figure: Figure) -> None:
        self.children.remove(figure)
        self.children.append(figure)

    def lookup(self, handle: Value) -> Graphic | None:
        """The living object that a handle, or its number, stands for."""
        self.figures()
        if isinstance(handle, float):
            return next((member for member in self.family() if member.number == handle), None)
        return handle if isinstance(handle, Graphic) and not handle.is_deleted else None

    def find(self, handle: Value, kind: type[Wanted]) -> Wanted:
        found = self.lookup(handle)
        if found is None and isinstance(handle, Graphic):
            raise MatlabError("Invalid or deleted object.", "MATLAB:class:InvalidHandle")
        if not isinstance(found, kind):
            raise arguments.refusal("The handle", f"that of {kind.kind or 'graphics'}", handle)
        return found

    def automatic(self, name: str) -> Value:
        if name == "CurrentFigure":
            return handle_column(self.figures()[-1:])
        if name == "ScreenSize":
            return np.array([1, 1, *units.SCREEN_INCHES * units.PER_INCH["pixels"]])
        self.figures()
        return super().automatic(name)

    def assign(self, name: str, value: Value) -> None:
        if name == "CurrentFigure":
            self.make_current(self.find(value, Figure))
        else:
            super().assign(name, value)
