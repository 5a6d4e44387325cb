"""What is drawn inside axes: lines, points, bars, polygons and text."""

from __future__ import annotations

from typing import ClassVar

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic
from pynmrlab.matlab.builtins.graphics.scene.properties import (
    BLACK,
    DARK,
    FONT,
    INTERPRETER,
    MARKERS,
    MATRIX,
    OPACITY,
    READ_ONLY,
    RISING,
    ROW,
    STRING,
    STROKE,
    TEXT,
    color,
    flat,
    number,
    numbers,
    one_of,
    switch,
)
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import Value, normalize

NOTHING = np.zeros(0)
_POINTS = {"XData": ROW._replace(default=None), "YData": ROW}
FILL = {
    **STROKE,
    "FaceColor": color(BLACK, "flat"),
    "EdgeColor": color(BLACK, "flat"),
    "FaceAlpha": OPACITY,
    "EdgeAlpha": OPACITY,
}


class Mark(Graphic):
    PROPERTIES: ClassVar = {**Graphic.PROPERTIES, "DisplayName": TEXT, "Clipping": switch("on")}
    is_tight = False
    """Whether automatic limits end at the data, and not at round numbers."""
    suits_legend = True

    def automatic(self, name: str) -> Value:
        if name in ("XData", "MarkerIndices"):
            return np.arange(1.0, np.size(self["YData"]) + 1)
        return super().automatic(name)

    def row(self, name: str) -> Array:
        return flat(self[name]) if name in self.PROPERTIES else NOTHING

    def reach(self, letter: str) -> Array:
        """Values that the X, Y or Z axis, or the colour scale C, must include."""
        return self.row(f"{letter}Data")

    def points(self) -> tuple[Array, Array, Array]:
        """X, Y and Z, which may have been set one by one to different lengths."""
        x, y, z = (self.row(f"{letter}Data") for letter in "XYZ")
        if x.size != y.size or z.size not in (0, y.size):
            sizes = ", ".join(str(data.size) for data in (x, y, z) if data.size or data is not z)
            raise MatlabError(f"Vectors must be the same length, not {sizes}.", "MATLAB:samelen")
        return x, y, z if z.size else np.zeros(y.size)


class Line(Mark):
    kind, class_name = "line", "matlab.graphics.chart.primitive.Line"
    PROPERTIES: ClassVar = {
        **Mark.PROPERTIES,
        **_POINTS,
        **STROKE,
        "ZData": ROW,
        "Color": color(np.array([[0, 0.447, 0.741]])),
        "Marker": one_of(*MARKERS),
        "MarkerIndices": ROW._replace(default=None),
        "MarkerSize": number(6.0, 0, 1000),
        "MarkerEdgeColor": color("auto", "auto"),
        "MarkerFaceColor": color("none", "auto"),
    }


class Stair(Line):
    kind, class_name = "stair", "matlab.graphics.chart.primitive.Stair"


class Stem(Line):
    kind, class_name = "stem", "matlab.graphics.chart.primitive.Stem"
    PROPERTIES: ClassVar = {
        **Line.PROPERTIES,
        "BaseValue": number(0.0),
        "ShowBaseLine": switch("on"),
    }

    def reach(self, letter: str) -> Array:
        return np.append(super().reach(letter), [self["BaseValue"]] * (letter == "Y"))


class ErrorBar(Line):
    kind, class_name = "errorbar", "matlab.graphics.chart.primitive.ErrorBar"
    PROPERTIES: ClassVar = {
        **Line.PROPERTIES,
        **{f"{letter}{side}Delta": ROW for letter in "XY" for side in ("Negative", "Positive")},
        "CapSize": number(6.0, 0, 1000),
    }

    def deltas(self, letter: str) -> Array | None:
        """The lengths below and above each point, as two rows."""
        sides = [self.row(f"{letter}{side}Delta") for side in ("Negative", "Positive")]
        count = self.row("YData").size
        if any(side.size not in (0, 1, count) for side in sides):
            raise MatlabError(f"The errors must be one number for each of the {count} points.")
        if not any(side.size for side in sides):
            return None
        return np.abs([np.broadcast_to(side if side.size else 0.0, count) for side in sides])

    def reach(self, letter: str) -> Array:
        data, deltas = super().reach(letter), self.deltas(letter)
        return data if deltas is None else np.append(data, data + deltas * [[-1], [1]])


class Scatter(Mark):
    kind, class_name = "scatter", "matlab.graphics.chart.primitive.Scatter"
    PROPERTIES: ClassVar = {
        **Mark.PROPERTIES,
        **_POINTS,
        "ZData": ROW,
        "CData": MATRIX,
        "SizeData": ROW._replace(default=36.0),
        "LineWidth": STROKE["LineWidth"],
        "Marker": one_of(*MARKERS)._replace(default="o"),
        "MarkerEdgeColor": color("flat", "flat"),
        "MarkerFaceColor": color("none", "flat"),
        "MarkerEdgeAlpha": OPACITY,
        "MarkerFaceAlpha": OPACITY,
    }

    def reach(self, letter: str) -> Array:
        is_rgb = letter == "C" and np.shape(self["CData"])[1:] == (3,)
        return NOTHING if is_rgb else super().reach(letter)


class Area(Mark):
    kind, class_name = "area", "matlab.graphics.chart.primitive.Area"
    PROPERTIES: ClassVar = {**Mark.PROPERTIES, **_POINTS, **FILL, "BaseValue": number(0.0)}

    def __init__(self, parent: Graphic) -> None:
        super().__init__(parent)
        self.group: list[Area] = [self]
        """The series that were made by the same call."""

    def bounds(self) -> tuple[Array, Array]:
        """Where each point's fill starts and ends: on top of the series before it."""
        below = [other.row("YData") for other in self.group[: self.group.index(self)]]
        own = self.row("YData")
        start = np.nansum(below, axis=0) if below else np.full(own.size, self["BaseValue"])
        return start, (start + own if below else own)

    def reach(self, letter: str) -> Array:
        return np.append(*self.bounds()) if letter == "Y" else super().reach(letter)


class Bar(Area):
    kind, class_name = "bar", "matlab.graphics.chart.primitive.Bar"
    PROPERTIES: ClassVar = {
        **Area.PROPERTIES,
        "BarWidth": number(0.8, 0, 1000),
        "BarLayout": one_of("grouped", "stacked"),
        "Horizontal": switch("off"),
        "CData": MATRIX,
        "XEndPoints": READ_ONLY,
        "YEndPoints": READ_ONLY,
    }

    def automatic(self, name: str) -> Value:
        if name == "XEndPoints":
            return self.places()[0]
        return self.bounds()[1] if name == "YEndPoints" else super().automatic(name)

    def places(self) -> tuple[Array, float]:
        """The centres of the bars, and their width."""
        x = self.row("XData")
        pitch = float(np.diff(np.unique(x)).min()) if np.unique(x).size > 1 else 1.0
        count = len(self.group)
        if count > 1 and self["BarLayout"] == "grouped":
            pitch *= min(0.8, count / (count + 1.5)) / count
            x = x + (self.group.index(self) - (count - 1) / 2) * pitch
        return x, pitch * self["BarWidth"]

    def bounds(self) -> tuple[Array, Array]:
        own = self.row("YData")
        below = [other.row("YData") for other in self.group[: self.group.index(self)]]
        if self["BarLayout"] == "grouped" or not below:
            return np.full(own.size, self["BaseValue"]), own
        # Bars of each sign pile up on their own side of the baseline.
        start = np.nansum(np.where((np.array(below) < 0) == (own < 0), below, 0), axis=0)
        return start, start + own

    def reach(self, letter: str) -> Array:
        along, across = "YX" if self.is_on("Horizontal") else "XY"
        if letter == along:
            centres, width = self.places()
            return np.append(centres - width * 0.6, centres + width * 0.6)
        return np.append(*self.bounds()) if letter == across else NOTHING


class Histogram(Mark):
    kind, class_name = "histogram", "matlab.graphics.chart.primitive.Histogram"
    PROPERTIES: ClassVar = {
        **Mark.PROPERTIES,
        **FILL,
        **dict.fromkeys(("Values", "BinCounts", "NumBins", "BinWidth", "BinLimits"), READ_ONLY),
        "FaceAlpha": number(0.6, 0, 1),
        "Data": MATRIX,
        "BinEdges": RISING,
        "Normalization": one_of("count", "probability", "pdf", "countdensity", "cumcount", "cdf"),
    }

    def automatic(self, name: str) -> Value:
        from pynmrlab.matlab.builtins.numerics.binning import count_between_edges

        edges = self.values["BinEdges"]
        if name in ("Values", "BinCounts"):
            kind = self["Normalization"] if name == "Values" else "count"
            return normalize(count_between_edges(self["Data"], edges, "Normalization", kind)[0])
        facts = {
            "NumBins": edges.size - 1.0,
            "BinWidth": edges[0, 1] - edges[0, 0],
            "BinLimits": edges[:, [0, -1]],
        }
        return facts[name] if name in facts else super().automatic(name)

    def reach(self, letter: str) -> Array:
        if letter == "Y":
            return np.append(self.row("Values"), 0)
        return self.row("BinEdges") if letter == "X" else NOTHING


class Patch(Mark):
    """One polygon for each column of XData and YData."""

    kind, class_name = "patch", "matlab.graphics.primitive.Patch"
    PROPERTIES: ClassVar = {
        **Mark.PROPERTIES,
        **FILL,
        **dict.fromkeys(("XData", "YData", "CData"), MATRIX),
    }


class Text(Mark):
    kind, class_name = "text", "matlab.graphics.primitive.Text"
    suits_legend = False
    PROPERTIES: ClassVar = {
        **Mark.PROPERTIES,
        **FONT,
        "Clipping": switch("off"),
        "String": STRING,
        "Interpreter": INTERPRETER,
        "Color": color(BLACK),
        "Position": numbers(2, 3),
        "Units": one_of("data", "normalized"),
        "Rotation": number(0.0),
        "HorizontalAlignment": one_of("left", "center", "right"),
        "VerticalAlignment": one_of("middle", "top", "bottom", "baseline", "cap"),
        "BackgroundColor": color("none"),
        "EdgeColor": color("none"),
        "LineWidth": STROKE["LineWidth"],
        "Margin": number(3.0, 0, 1000),
    }

    def automatic(self, name: str) -> Value:
        return np.zeros(3) if name == "Position" else super().automatic(name)


class Label(Text):
    """A title, or the name of an axis. The layout places it."""

    font_scale = 1.1
    PROPERTIES: ClassVar = {
        name: item for name, item in Text.PROPERTIES.items() if name not in ("Position", "Units")
    } | {
        "Color": color(None),
        "Rotation": number(None),
        "HorizontalAlignment": one_of("center", "left", "right"),
    }

    def __init__(self, parent: Graphic, *, weight: str = "") -> None:
        super().__init__(parent, is_part=True)
        self.weight = weight

    def automatic(self, name: str) -> Value:
        if name == "FontWeight" and self.weight:
            return self.weight
        if name == "Color":
            return self.parent["Color"] if self.parent and self.parent.kind == "ruler" else DARK
        return 0.0 if name == "Rotation" else super().automatic(name)


class ConstantLine(Mark):
    kind, class_name = "constantline", "matlab.graphics.chart.decoration.ConstantLine"
    PROPERTIES: ClassVar = {
        **Mark.PROPERTIES,
        **STROKE,
        **FONT,
        "Value": number(0.0),
        "InterceptAxis": one_of("x", "y"),
        "Color": color(DARK),
        "Alpha": number(0.7, 0, 1),
        "Label": STRING,
        "Interpreter": INTERPRETER,
        "LabelHorizontalAlignment": one_of("right", "left", "center"),
        "LabelVerticalAlignment": one_of("top", "middle", "bottom"),
        "LabelOrientation": one_of("aligned", "horizontal"),
    }

    def reach(self, letter: str) -> Array:
        return self.row("Value") if letter.lower() == self["InterceptAxis"] else NOTHING
