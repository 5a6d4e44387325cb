"""Marks that show a matrix: contours, surfaces and images."""

from __future__ import annotations

from typing import ClassVar

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.builtins.graphics.scene import scales
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic
from pynmrlab.matlab.builtins.graphics.scene.marks import FILL, NOTHING, Mark
from pynmrlab.matlab.builtins.graphics.scene.properties import (
    BLACK,
    MATRIX,
    READ_ONLY,
    ROW,
    STROKE,
    color,
    one_of,
    switch,
)
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import Value


class Field(Mark):
    """Values over a grid: ZData(row, column) lies at XData(column) and YData(row)."""

    PROPERTIES: ClassVar = {
        **Mark.PROPERTIES,
        **STROKE,
        **dict.fromkeys(("XData", "YData"), MATRIX._replace(default=None)),
        "ZData": MATRIX,
    }

    def automatic(self, name: str) -> Value:
        if name in ("XData", "YData"):
            return np.arange(1.0, np.atleast_2d(self["ZData"]).shape[name == "XData"] + 1)
        return super().automatic(name)

    def grid(self) -> tuple[Array, Array, Array]:
        """X, Y and Z in one shape."""
        x, y, z = (np.atleast_2d(self[f"{letter}Data"]) for letter in "XYZ")
        if z.ndim != 2 or min(z.shape) < 2:
            raise MatlabError("Z must be a matrix of at least 2x2. Use squeeze for a plane of 3D.")
        x = x.reshape(1, -1) if 1 in x.shape else x
        y = y.reshape(-1, 1) if 1 in y.shape else y
        rows, columns = z.shape
        if x.shape not in (z.shape, (1, columns)) or y.shape not in (z.shape, (rows, 1)):
            raise MatlabError(
                f"Z is {rows}x{columns}, so X must have {columns} values and Y {rows}, "
                f"not {x.size} and {y.size}."
            )
        return np.broadcast_to(x, z.shape), np.broadcast_to(y, z.shape), z


class Contour(Field):
    kind, class_name = "contour", "matlab.graphics.chart.primitive.Contour"
    is_tight = True
    PROPERTIES: ClassVar = {
        **Field.PROPERTIES,
        "LevelList": ROW._replace(default=None),
        "LineColor": color("flat", "flat"),
        "Fill": switch("off"),
        "ShowText": switch("off"),
        "ContourMatrix": READ_ONLY,
    }

    def forwards(self) -> dict[str, tuple[Graphic, str]]:
        return {"Color": (self, "LineColor"), "EdgeColor": (self, "LineColor")}

    def levels(self) -> Array:
        levels = self.row("LevelList")
        return np.unique(levels[np.isfinite(levels)])

    def automatic(self, name: str) -> Value:
        if name == "LevelList":
            span = scales.span_of(self.row("ZData")) or (0.0, 0.0)
            levels = scales.ticks(span, 12) if span[0] < span[1] else NOTHING
            return np.union1d(levels, span[:1]) if self.is_on("Fill") else levels
        return self._matrix() if name == "ContourMatrix" else super().automatic(name)

    def _matrix(self) -> Array:
        """Each line as a column [level; count], and then its points."""
        from contourpy import contour_generator

        x, y, z = self.grid()
        tracer = contour_generator(x, y, np.ma.masked_invalid(z), line_type="Separate")
        rows = [
            np.vstack([[level, len(line)], np.asarray(line)])
            for level in self.levels()
            for line in tracer.lines(level)
        ]
        return np.vstack([np.zeros((0, 2)), *rows]).T

    def reach(self, letter: str) -> Array:
        if letter == "C":
            is_mapped = self.is_on("Fill") or str(self["LineColor"]) == "flat"
            return self.levels() if is_mapped else NOTHING
        return NOTHING if letter == "Z" else super().reach(letter)


class Surface(Field):
    kind, class_name = "surface", "matlab.graphics.chart.primitive.Surface"
    PROPERTIES: ClassVar = {
        **Field.PROPERTIES,
        **FILL,
        "CData": MATRIX._replace(default=None),
        "FaceColor": color("flat", "flat", "interp"),
        "EdgeColor": color(BLACK, "flat", "interp"),
        "MeshStyle": one_of("both", "row"),
    }

    def automatic(self, name: str) -> Value:
        return self["ZData"] if name == "CData" else super().automatic(name)

    def colors(self) -> Array:
        values: Array = np.atleast_2d(self["CData"])
        if values.shape != np.shape(self["ZData"]):
            raise MatlabError("C must have the size of Z.")
        return values


class Image(Mark):
    kind, class_name = "image", "matlab.graphics.primitive.Image"
    is_tight, suits_legend = True, False
    PROPERTIES: ClassVar = {
        **Mark.PROPERTIES,
        **dict.fromkeys(("XData", "YData"), ROW._replace(default=None)),
        "CData": MATRIX,
        "CDataMapping": one_of("direct", "scaled"),
        "AlphaData": MATRIX._replace(default=1.0),
    }

    def _pixels_along(self, letter: str) -> int:
        return int(np.atleast_2d(self["CData"]).shape[letter == "X"])

    def automatic(self, name: str) -> Value:
        if name in ("XData", "YData"):
            return np.array([1.0, self._pixels_along(name[0])])
        return super().automatic(name)

    def reach(self, letter: str) -> Array:
        """Along X and Y, the outer edges of the first and the last pixel."""
        if letter in "XY":
            centres, count = self.row(f"{letter}Data"), self._pixels_along(letter)
            step = (centres[-1] - centres[0]) / (count - 1) if count > 1 else 0.0
            return np.array(centres[0] + np.array([-0.5, count - 0.5]) * (step or 1.0))
        is_mapped = self["CDataMapping"] == "scaled" and np.ndim(self["CData"]) < 3
        return super().reach(letter) if is_mapped else NOTHING
