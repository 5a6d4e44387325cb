"""What explains a plot: titles, labels, text, legends, guide lines and colour scales."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.graphics import calls
from pynmrlab.matlab.builtins.graphics.lines import take_spec
from pynmrlab.matlab.builtins.graphics.scene import colormaps, marks
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes, ColorBar, Legend
from pynmrlab.matlab.builtins.graphics.scene.figure import Figure
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic
from pynmrlab.matlab.builtins.graphics.scene.properties import flat, lines_of, reals, text_column
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import ObjectArray, Value, is_numeric, is_text

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

# Older scripts place a legend by number.
_OLD_PLACES = ("best", "northeast", "northwest", "southwest", "southeast", "northeastoutside")


def _write(label: Graphic, given: Sequence[Value], nargout: int) -> Value:
    if not given:
        raise MatlabError("Give the text.", "MATLAB:minrhs")
    text, *rest = given
    if len(rest) % 2 and not isinstance(rest[0], dict):  # a subtitle
        text = text_column(lines_of(text) + lines_of(rest.pop(0)))
    label.update({"String": text} | calls.settings(rest))
    return calls.handles([label], nargout)


def _labeller(name: str, part: str) -> Callable[..., Value]:
    def write(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
        owner, rest = calls.leading(interpreter, given, Graphic) if given[1:] else (None, given)
        if owner is None:
            owner, rest = calls.target(interpreter, given)
        return _write(owner.get_field(part), rest, nargout)

    text = (
        f"h = {name}([axes], text, [name, value, ...]): set the {part}.\n\n"
        "The text is TeX, such as '^1H (ppm)' or '\\delta_{H}', unless 'Interpreter' is 'none'."
    )
    return builtin(name, help=text)(write)


_LABELLERS = (
    _labeller("title", "Title"),
    _labeller("xlabel", "XLabel"),
    _labeller("ylabel", "YLabel"),
    _labeller("zlabel", "ZLabel"),
)


@builtin("sgtitle", "suptitle")
def figure_title(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = sgtitle(text, [name, value, ...]): a title over all the subplots."""
    figure, rest = calls.leading(interpreter, given, Figure)
    return _write((figure or calls.root_of(interpreter).current_figure()).title, rest, nargout)


@builtin("text")
def text(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = text(x, y, [z], text, [name, value, ...]): write at one point, or at each of several."""
    axes, rest = calls.target(interpreter, given)
    with calls.adding(axes) as made:
        if rest and is_text(rest[0]):
            marks.Text(axes).update(calls.settings(rest))
        else:
            count = 3 if len(rest) > 3 and is_numeric(rest[2]) and len(rest) % 2 == 0 else 2
            if len(rest) <= count:
                raise MatlabError("Give x, y and the text.", "MATLAB:minrhs")
            for place, words in _placed_texts(rest[:count], rest[count]):
                looks = {"Position": place, "String": words} | calls.settings(rest[count + 1 :])
                if np.isfinite(place).all():  # as in MATLAB, nothing is written at NaN
                    marks.Text(axes).update(looks)
    return calls.handles(made, nargout)


def _placed_texts(coordinates: Sequence[Value], words: Value) -> list[tuple[Value, Value]]:
    columns = [flat(reals(value, "The position")) for value in coordinates]
    if len({column.size for column in columns}) > 1:
        raise MatlabError("The coordinates must have the same length.")
    places = np.column_stack([*columns, np.zeros(columns[0].size)])[:, None, :3]
    texts = [words] if len(places) == 1 else lines_of(words)
    if len(texts) not in (1, len(places)) and len(places):
        raise MatlabError(f"There are {len(places)} points, but {len(texts)} texts.")
    return [(place, texts[k % len(texts)]) for k, place in enumerate(places)]


def _guide(name: str) -> Callable[..., Value]:
    def draw(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
        axes, rest = calls.target(interpreter, given)
        values = flat(reals(calls.take_data(rest, 1, 1)[0], "The position"))
        looks = {"InterceptAxis": name[0]} | take_spec(rest)
        label = rest.pop(0) if len(rest) % 2 else ""
        labels = lines_of(label) if values.size > 1 else [label]
        with calls.adding(axes) as made:
            for index, value in enumerate(values):
                own = {"Value": float(value), "Label": labels[index % len(labels)]}
                marks.ConstantLine(axes).update(own | looks | calls.settings(rest))
        return calls.handles(made, nargout)

    usage = f"h = {name}({name[0]}, [spec], [label], [name, value, ...]): a line across the axes."
    return builtin(name, help=usage)(draw)


_GUIDES = (_guide("xline"), _guide("yline"))


@builtin("legend")
def legend(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = legend([lines], labels..., [name, value, ...]): name the plots, in the order drawn.

    Without labels it takes each plot's DisplayName. Also legend off, show, hide and boxoff.
    """
    axes, rest = calls.leading(interpreter, given, Axes)
    chosen = None
    if rest and (isinstance(rest[0], Graphic | ObjectArray) or is_numeric(rest[0])):
        chosen = calls.graphics(interpreter, rest.pop(0), marks.Mark)
        axes = axes or next((m.parent for m in chosen if isinstance(m.parent, Axes)), None)
    axes = axes or calls.root_of(interpreter).current_axes()
    word = calls.take_word(rest, "off", "hide", "show", "boxon", "boxoff") if len(rest) == 1 else ""
    if word == "off":
        if axes.legend:
            axes.legend.delete()
        return calls.handles([], nargout)
    labels, looks = _legend_arguments(rest)
    looks |= {"Box": word[3:]} if word.startswith("box") else {"Visible": word != "hide"}
    key = axes.legend
    if key is None or labels or chosen is not None:
        key = key or Legend(axes)
        key.chosen = axes.legend_marks() if chosen is None else chosen
        key.newest = axes.next_number()
        if len(labels) > len(key.chosen):
            interpreter.warn("Ignoring extra legend entries.", "MATLAB:legend:IgnoringExtraEntries")
        key.chosen = key.chosen[: len(labels) or None]
        if labels:
            key.chosen = [m for m, label in zip(key.chosen, labels, strict=False) if label]
        key.assign("String", [label for label in labels if label])
    key.update(looks)
    return calls.handles([key], nargout)


def _legend_arguments(given: list[Value]) -> tuple[list[str], dict[str, Value]]:
    looks: dict[str, Value] = {}
    known = {name.lower() for name, item in Legend.PROPERTIES.items() if item.read} - {"string"}
    labels: list[str] = []
    while given and not (isinstance(given[0], str) and given[0].lower() in known and given[1:]):
        value = given.pop(0)
        if isinstance(value, float) and value in range(-1, 5) and not given:
            looks["Location"] = _OLD_PLACES[int(value)]
        elif is_numeric(value) and labels:
            # Only a property's name can stand before a number.
            given[:0] = [labels.pop(), value]
            break
        else:
            labels += lines_of(value, "A label")
            if not is_text(value) and len(given) > 1:
                break
    return labels, looks | calls.settings(given)


@builtin("colorbar")
def colorbar(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = colorbar([location], [name, value, ...]): show the colour scale; or colorbar off."""
    rest = list(given)
    calls.take_word(rest, "peer")
    axes, rest = calls.target(interpreter, rest)
    if axes.color_bar:
        axes.color_bar.delete()
    if calls.take_word(rest, "off", "delete", "hide"):
        return calls.handles([], nargout)
    looks = {"Location": rest.pop(0)} if len(rest) % 2 else {}
    bar = ColorBar(axes)
    bar.update(looks | calls.settings(rest))
    return calls.handles([bar], nargout)


@builtin("colormap")
def colormap(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """map = colormap([axes or figure], [name or rows of red, green and blue]): the colour map."""
    owner, rest = calls.leading(interpreter, given, Graphic)
    owner = owner or calls.root_of(interpreter).current_figure()
    if len(rest) > 1:
        raise MatlabError("Give one colour map.", "MATLAB:maxrhs")
    if rest:
        table = rest[0]
        if is_text(table):
            name, _, length = arguments.text(table).replace("default", "parula").partition("(")
            make = colormaps.COLORMAPS[arguments.choice(name, colormaps.COLORMAPS, "The map")]
            table = make(min(int(length.rstrip(")") or colormaps.LENGTH), 2**16))
        owner.set_field("Colormap", table)
        for axes in owner.children:
            axes.values.pop("Colormap", None)
    return owner.get_field("Colormap") if nargout or not rest else None


def _table(name: str) -> Callable[..., Value]:
    def table(count: Value = float(colormaps.LENGTH)) -> Value:
        rows = arguments.integer(count, "The number of colours", least=0)
        check_size((rows, 3))
        return colormaps.COLORMAPS[name](rows)

    text = f"map = {name}([n=256]): a colour map, as n rows of red, green and blue."
    return builtin(name, help=text)(table)


_TABLES = tuple(map(_table, colormaps.COLORMAPS))
