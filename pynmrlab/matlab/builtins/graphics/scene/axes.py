"""Axes, with their rulers, legend and colour bar."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.builtins.graphics.scene import properties, scales, units
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic, handle_column
from pynmrlab.matlab.builtins.graphics.scene.marks import Label, Line, Mark
from pynmrlab.matlab.builtins.graphics.scene.properties import (
    DARK,
    FONT,
    INTERPRETER,
    LIMITS,
    READ_ONLY,
    RECTANGLE,
    WHITE,
    Property,
    color,
    flat,
    number,
    numbers,
    one_of,
    switch,
)
from pynmrlab.matlab.builtins.graphics.scene.scales import Span
from pynmrlab.matlab.values import Value, make_cell

if TYPE_CHECKING:
    from pynmrlab.matlab.builtins.graphics.scene.figure import Figure

COLOR_ORDER = np.array(
    [
        [0, 0.447, 0.741],
        [0.85, 0.325, 0.098],
        [0.929, 0.694, 0.125],
        [0.494, 0.184, 0.556],
        [0.466, 0.674, 0.188],
        [0.301, 0.745, 0.933],
        [0.635, 0.078, 0.184],
    ]
)
_SIDES = ("north", "south", "east", "west")
_CORNERS = ("northeast", "northwest", "southeast", "southwest")
_RULER_NAMES = {
    "Lim": "Limits",
    "Scale": "Scale",
    "Dir": "Direction",
    "Color": "Color",
    "Tick": "TickValues",
    "TickLabel": "TickLabels",
    "TickLabelRotation": "TickLabelRotation",
    "MinorTick": "MinorTick",
    "Label": "Label",
}


class Cell(NamedTuple):
    """The rows and columns that a subplot takes of its grid, from 0 and without the ends."""

    rows: int = 1
    columns: int = 1
    top: int = 0
    bottom: int = 1
    left: int = 0
    right: int = 1

    def position(self) -> Array:
        """Where MATLAB puts it, as fractions of the figure."""
        across, down = 0.775 / (self.columns - 0.24), 0.815 / (self.rows - 0.28)
        corner = 0.13 + self.left * across, 0.11 + (self.rows - self.bottom) * down
        size = (self.right - self.left - 0.24) * across, (self.bottom - self.top - 0.28) * down
        return np.array([*corner, *size])


class Ruler(Graphic):
    kind, class_name = "ruler", "matlab.graphics.axis.decorator.NumericRuler"
    PROPERTIES: ClassVar = {
        **Graphic.PROPERTIES,
        **FONT,
        "Limits": LIMITS,
        "Scale": one_of("linear", "log"),
        "Direction": one_of("normal", "reverse"),
        "Color": color(DARK),
        "TickValues": properties.RISING,
        "TickLabels": properties.TICK_LABELS,
        "TickLabelRotation": number(0.0),
        "TickLabelFormat": properties.TEXT._replace(default="%g"),
        "Exponent": number(None, -300, 300),
        "MinorTick": switch("off"),
        "MinorTickValues": properties.RISING,
        "Label": READ_ONLY,
    }

    def __init__(self, axes: Axes, letter: str) -> None:
        super().__init__(axes, is_part=True)
        self.axes, self.letter = axes, letter
        self.label = Label(self)
        self.linked = [self]
        self.is_tight = False

    @property
    def is_log(self) -> bool:
        return bool(self["Scale"] == "log")

    def assign(self, name: str, value: Value) -> None:
        for ruler in self.linked if name == "Limits" else [self]:
            ruler.values[name] = value
            ruler.changed()

    def automatic(self, name: str) -> Value:
        if name == "Limits":
            return np.array(self._automatic_limits())
        if name == "TickValues":
            return self.round_ticks(self.limits())
        if name == "TickLabels":
            return properties.text_column(properties.lines_of(self["TickValues"][None]))
        facts = {"Label": self.label, "Exponent": 0.0, "MinorTickValues": np.zeros(0)}
        return facts[name] if name in facts else super().automatic(name)

    def limits(self) -> Span:
        """The limits as drawn: an infinite one, or one that a log scale lacks, is automatic."""
        if "Limits" not in self.values:
            return self._automatic_limits()
        given = flat(self["Limits"])
        usable = np.isfinite(given) & ((given > 0) | (not self.is_log))
        if not usable.all():
            given = np.sort(np.where(usable, given, self._automatic_limits(tight=True)))
        return scales.widened((float(given[0]), float(given[1])))

    def most_steps(self) -> int:
        """The number of steps between ticks for which there is room."""
        width, height = self.axes.fractions()[2:] * self.axes.figure.inches() * 72
        room = width / 3.2 if self.letter == "X" else height / 2.5
        room = min(width, height) / 5 if self.axes.is_3d else room
        return int(np.clip(room / self["FontSize"], 2, 10))

    def round_ticks(self, span: Span) -> Array:
        """Fewer than `most_steps` where long numbers would run into each other."""
        places = scales.ticks(span, self.most_steps(), is_log=self.is_log)
        if self.letter != "X" or self.is_log or self.axes.is_3d:
            return places
        letters = max((len(f"{place:g}") for place in places if abs(place) < 1e5), default=1)
        width = self.axes.fractions()[2] * self.axes.figure.inches()[0] * 72
        fitting = int(width / self["FontSize"] / (0.65 * min(letters, 7) + 0.8))
        return scales.ticks(span, int(np.clip(fitting - 1, 2, self.most_steps())))

    def _automatic_limits(self, *, tight: bool = False) -> Span:
        spans = {mark: span for mark in self.axes.marks() if (span := self._span(mark))}
        if not spans:
            return (0.1, 1.0) if self.is_log else (0.0, 1.0)
        whole = min(low for low, _ in spans.values()), max(high for _, high in spans.values())
        is_filled = any(mark.is_tight and span == whole for mark, span in spans.items())
        if (tight or self.is_tight or is_filled) and scales.widened(whole) == whole:
            return whole
        return scales.round_limits(whole, self.most_steps(), is_log=self.is_log)

    def _span(self, mark: Mark) -> Span | None:
        values = mark.reach(self.letter)
        across = self.axes.rulers["X"].values.get("Limits")
        if self.letter == "Y" and across is not None and type(mark) is Line:
            # A peak outside the region on show must not dwarf those inside it.
            x = mark.reach("X")
            inside = (x >= across[0, 0]) & (x <= across[0, 1])
            values = values[inside] if x.size == values.size and inside.sum() > 1 else values
        return scales.span_of(values[values > 0] if self.is_log else values)


class Legend(Graphic):
    kind, class_name = "legend", "matlab.graphics.illustration.Legend"
    font_scale = 0.9
    PROPERTIES: ClassVar = {
        **Graphic.PROPERTIES,
        **FONT,
        "String": Property(properties.lines_of),
        "Location": one_of(
            *_CORNERS, *_SIDES, "best", *(f"{at}outside" for at in (*_CORNERS, *_SIDES, "best"))
        ),
        "Position": RECTANGLE,
        "Orientation": one_of("vertical", "horizontal"),
        "NumColumns": number(1.0, 1, 1000),
        "Box": switch("on"),
        "Color": color(WHITE),
        "EdgeColor": color(DARK),
        "TextColor": color(DARK),
        "Interpreter": INTERPRETER,
        "AutoUpdate": switch("on"),
        "Title": READ_ONLY,
    }

    def __init__(self, axes: Axes) -> None:
        super().__init__(axes, is_part=True)
        self.axes = axes
        self.title = Label(self, weight="bold")
        self.title.font_scale = 1.0
        self.chosen: list[Mark] = []
        self.newest = self.number
        """Marks with higher numbers came after the choice."""

    def entries(self) -> list[Mark]:
        later = [m for m in self.axes.legend_marks() if m.number > self.newest and m["DisplayName"]]
        return [m for m in self.chosen if not m.is_deleted] + later * self.is_on("AutoUpdate")

    def assign(self, name: str, value: Value) -> None:
        if name != "String":
            super().assign(name, value)
            return
        for mark, text in zip(self.entries(), value, strict=False):
            mark.values["DisplayName"] = text

    def automatic(self, name: str) -> Value:
        if name == "String":
            names = (m["DisplayName"] or f"data{k}" for k, m in enumerate(self.entries(), 1))
            return make_cell(names)
        if name == "Position":  # nominal: the size is known only once it is drawn
            left, bottom, width, height = self.axes.fractions()
            return np.array([left + width - 0.2, bottom + height - 0.12, 0.18, 0.1])
        return self.title if name == "Title" else super().automatic(name)


class ColorBar(Graphic):
    kind, class_name = "colorbar", "matlab.graphics.illustration.ColorBar"
    font_scale = 0.9
    PROPERTIES: ClassVar = {
        **Graphic.PROPERTIES,
        **FONT,
        "Location": one_of("eastoutside", "westoutside", "northoutside", "southoutside"),
        "Ticks": properties.RISING,
        "TickLabels": properties.TICK_LABELS,
        "Direction": one_of("normal", "reverse"),
        **dict.fromkeys(("Limits", "Label", "Title"), READ_ONLY),
    }

    def __init__(self, axes: Axes) -> None:
        super().__init__(axes, is_part=True)
        self.axes = axes
        self.label, self.title = Label(self), Label(self)

    def forwards(self) -> dict[str, tuple[Graphic, str]]:
        names = {"Tick": "Ticks", "TickLabel": "TickLabels", "Label": "Label"}
        return {letter + old: (self, name) for letter in "XY" for old, name in names.items()}

    def automatic(self, name: str) -> Value:
        if name == "Ticks":
            return scales.ticks(self.axes.color_limits(), 7)
        if name == "TickLabels":
            return properties.text_column(properties.lines_of(self["Ticks"][None]))
        if name == "Limits":
            return self.axes["CLim"]
        return {"Label": self.label, "Title": self.title}.get(name) or super().automatic(name)


class Axes(Graphic):
    kind, class_name = "axes", "matlab.graphics.axis.Axes"
    PROPERTIES: ClassVar = {
        **Graphic.PROPERTIES,
        **FONT,
        **{f"{letter}{grid}": switch("off") for letter in "XYZ" for grid in ("Grid", "MinorGrid")},
        **dict.fromkeys(("XAxis", "YAxis", "ZAxis", "Title", "Legend"), READ_ONLY),
        "Position": RECTANGLE,
        "Units": one_of("normalized", *units.PER_INCH),
        "Color": color(WHITE),
        "Box": switch("off"),
        "Layer": one_of("bottom", "top"),
        "LineWidth": properties.STROKE["LineWidth"],
        "TickDir": one_of("in", "out", "both"),
        "TickLength": numbers(2, default=(0.01, 0.025)),
        "TickLabelInterpreter": INTERPRETER,
        "XAxisLocation": one_of("bottom", "top", "origin"),
        "YAxisLocation": one_of("left", "right", "origin"),
        "GridColor": color(DARK),
        "GridAlpha": number(0.15, 0, 1),
        "GridLineStyle": properties.STROKE["LineStyle"],
        "NextPlot": one_of("replace", "add", "replacechildren"),
        "ColorOrder": Property(properties.color_table, COLOR_ORDER),
        "ColorOrderIndex": number(1.0, 1, 1e9),
        "Colormap": Property(properties.color_table),
        "CLim": LIMITS,
        "View": numbers(2, default=(0, 90)),
        "DataAspectRatio": numbers(3),
        "PlotBoxAspectRatio": numbers(3),
    }

    def __init__(self, figure: Figure, cell: Cell | None = None) -> None:
        super().__init__(figure)
        self.figure, self.cell = figure, cell or Cell()
        self._furnish()
        figure.current_axes = self

    def _furnish(self) -> None:
        self.rulers = {letter: Ruler(self, letter) for letter in "XYZ"}
        self.title = Label(self, weight="bold")
        self._forwards: dict[str, tuple[Graphic, str]] = {
            letter + short: (ruler, name)
            for letter, ruler in self.rulers.items()
            for short, name in _RULER_NAMES.items()
        }

    def forwards(self) -> dict[str, tuple[Graphic, str]]:
        return self._forwards

    def clear(self, *, reset: bool) -> None:
        for member in [*self.children, *(self.parts if reset else [])]:
            member.delete()
        self.values.pop("ColorOrderIndex", None)
        if reset:
            kept = {
                name: self.values[name] for name in ("Position", "Units") if name in self.values
            }
            self.values = self.inherited_values() | kept
            self._furnish()

    def start_plot(self, **looks: Value) -> None:
        """Make way for a new plot, and unless `hold` is on, take on the looks that suit it."""
        if self["NextPlot"] != "add":
            self.clear(reset=self["NextPlot"] == "replace")
            self.update(looks)

    def next_color(self) -> Array:
        order, index = self["ColorOrder"], int(self["ColorOrderIndex"])
        self.values["ColorOrderIndex"] = index % len(order) + 1.0
        return np.array(order[(index - 1) % len(order)], ndmin=2)

    def marks(self) -> list[Mark]:
        return [m for m in self.children if isinstance(m, Mark) and m.is_on("Visible")]

    def legend_marks(self) -> list[Mark]:
        marks = (mark for mark in self.children if isinstance(mark, Mark))
        return [mark for mark in marks if mark.suits_legend and mark.is_on("HandleVisibility")]

    @property
    def legend(self) -> Legend | None:
        return next((part for part in self.parts if isinstance(part, Legend)), None)

    @property
    def color_bar(self) -> ColorBar | None:
        return next((part for part in self.parts if isinstance(part, ColorBar)), None)

    @property
    def is_3d(self) -> bool:
        return tuple(flat(self["View"])) != (0, 90)

    def fractions(self) -> Array:
        """The position as fractions of the figure."""
        if "Position" not in self.values:
            return self.cell.position()
        return units.converted(self["Position"], self["Units"], "normalized", self.figure.inches())

    def color_limits(self) -> Span:
        given = flat(self.values.get("CLim", [np.inf, np.inf]))
        if not np.isfinite(given).all():
            ends = [end for mark in self.marks() for end in scales.span_of(mark.reach("C")) or ()]
            given = np.where(np.isfinite(given), given, (min(ends), max(ends)) if ends else (0, 1))
        return scales.widened((float(given.min()), float(given.max())))

    def assign(self, name: str, value: Value) -> None:
        if name == "Units":
            units.restate(self.values, "Position", self["Units"], value, self.figure.inches())
        super().assign(name, value)

    def automatic(self, name: str) -> Value:
        if name == "Position":
            self.figure.positions_were_read = True
            return units.converted(
                self.fractions(), "normalized", self["Units"], self.figure.inches()
            )
        if name == "CLim":
            return np.array(self.color_limits())
        if name == "Colormap":
            return self.figure[name]
        if name.endswith("AspectRatio"):
            return np.ones(3)
        parts = {f"{letter}Axis": ruler for letter, ruler in self.rulers.items()}
        facts = {**parts, "Title": self.title, "Legend": self.legend or handle_column([])}
        return facts[name] if name in facts else super().automatic(name)
