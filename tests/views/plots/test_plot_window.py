import sys
import types
from pathlib import Path

import numpy as np
import pytest

from pynmrlab.base import backends, display
from pynmrlab.model.axis import axis_of
from pynmrlab.views.plot_window import PlotWindow


@pytest.fixture
def look(nl, load, screen, hand):
    def look(kind):
        data = load(kind)
        nl.uicont()
        window = PlotWindow.find(nl._workspace)
        return data, window, hand(window, window.axes)

    return look


def commands(nl):
    return [step.command for step in nl._workspace.peek((1, 1)).HISTORY]


def test_zoom_and_pan_are_stored_and_undone(nl, look):
    data, window, hand = look("hsqc")
    whole = window.axes.get_xlim()
    hand.drag(hand.pixel(7, 125), hand.pixel(9, 115))
    assert pytest.approx((9, 7), abs=0.01) == data.DISP.xlim
    assert window.axes.get_ylim() == pytest.approx((125, 115), abs=0.1)
    hand.drag(hand.pixel(8, 120), hand.pixel(7.5, 118), button=3)
    assert window.axes.get_xlim() == pytest.approx((9.5, 7.5), abs=0.02)
    assert pytest.approx((127, 117), abs=0.1) == data.DISP.ylim
    assert commands(nl)[-1] == "edd"
    hand.key("u")
    assert window.axes.get_xlim() == pytest.approx((9, 7), abs=0.01)
    hand.key("right")
    hand.rest()
    assert pytest.approx((8.6, 6.6), abs=0.01) == data.DISP.xlim
    hand.click(8, 120, dblclick=True)
    assert window.axes.get_xlim() == whole
    hand.wheel(1, at=(9, 120), modifiers=["ctrl"])
    assert window.axes.get_xlim() == pytest.approx(9 + (np.array(whole) - 9) * 0.8, abs=0.01)


def test_a_zoom_by_the_toolbar_is_stored_too(look):
    data, window, hand = look("1d")
    window.axes.set_xlim(4, 3)
    hand.rest()
    assert pytest.approx((4, 3)) == data.DISP.xlim


@pytest.mark.parametrize("kind", ["1d", "hsqc"])
def test_the_toolbar_goes_back_through_our_zooms_and_home_to_the_whole(
    nl, load, screen, hand, kind
):
    data = load(kind)
    nl.edd(xlim=[9, 7])
    nl.uicont()
    window = PlotWindow.find(nl._workspace)
    toolbar = window.figure.canvas.toolbar
    nl.edd(xlim=[8.5, 8])
    for button, shown in [("back", (9, 7)), ("forward", (8.5, 8)), ("home", (0, 0))]:
        getattr(toolbar, button)()
        hand(window, window.axes).rest()
        assert pytest.approx(shown) == data.DISP.xlim


def test_a_turn_of_the_wheel_shows_at_once_and_is_one_step_of_undo(nl, look):
    data, window, hand = look("hsqc")
    lowest = window.axes.collections[-1].levels[0]
    for _ in range(3):
        hand.wheel(-1)
    assert window.axes.collections[-1].levels[0] == pytest.approx(lowest * 1.25**3, rel=2e-3)
    hand.rest()
    assert data.DISP.minlev * np.abs(data.MAT).max() == pytest.approx(lowest * 1.25**3, rel=2e-3)
    nl.undo()
    assert window.axes.collections[-1].levels[0] == lowest


def test_the_wheel_scales_a_line_and_closing_keeps_that(nl, look):
    data, window, hand = look("1d")
    top = window.axes.get_ylim()[1]
    hand.wheel(1)
    assert window.axes.get_ylim()[1] == pytest.approx(top / 1.25)
    hand.key("q")
    assert data.DISP.SCALE == 1.25
    assert not display.open_figures()
    assert not nl._workspace.listeners


def test_the_cursor_reads_the_point_and_carries_its_traces(nl, look):
    data, window, hand = look("hsqc")
    row, column = np.unravel_index(data.MAT.argmax(), data.MAT.shape)
    x, y = (float(axis_of(window.dataset, k).ppm[i]) for k, i in ((1, column), (2, row)))
    reading = window.axes.format_coord(x, y)
    assert reading == f"¹H {x:.3f} ppm    ¹⁵N {y:.3f} ppm    height {data.MAT.max():.5g}"
    nl.edd(xlim=[x + 0.5, x - 0.5], ylim=[y + 5, y - 5])
    hand.canvas.draw()
    before = np.array(hand.canvas.buffer_rgba())
    hand.key("t")
    hand.hover(x, y)
    assert (np.array(hand.canvas.buffer_rgba()) != before).any()
    # ppm falls upwards and to the right, so that is where positive peaks point.
    assert np.corrcoef(window.cursor.row.get_ydata(), data.MAT[row])[0, 1] < -0.9999
    assert np.corrcoef(window.cursor.column.get_xdata(), data.MAT[:, column])[0, 1] < -0.9999


def test_keys_step_through_planes_and_switch_fields(look):
    data, window, hand = look("3d")
    hand.key("pageup", "pageup", "pageup", "pagedown")
    hand.rest()
    assert data.DISP.plane == 2
    assert (window.scene.own.sheet.values == data.MAT[:, :, 1]).all()
    hand.key("j", "p", "n", "o")
    assert (data.DISP.plane, data.DISP.SHOWPEAKS, data.DISP.posneg, data.DISP.overlay) == (
        0,
        0,
        1,
        1,
    )


@pytest.mark.filterwarnings("error")
def test_a_character_that_the_font_lacks_does_not_warn_at_each_redraw(nl, look):
    _, window, hand = look("1d")
    nl.edd(ttext="試料")
    hand.canvas.draw()
    assert window.axes.get_title() == "試料"


def test_the_qt_binding_in_use_is_taken_without_looking_for_others(monkeypatch):
    def refuse(name):
        raise ImportError(f"Importing {name} disabled by IPython")

    monkeypatch.setitem(sys.modules, "PySide6", types.ModuleType("PySide6"))
    monkeypatch.setattr(backends, "find_spec", refuse)
    assert backends._qt_binding() == "PySide6"


def test_the_plot_follows_xfb_and_undo(nl, look):
    data, window, _ = look("1d")
    sharp = data.MAT.real
    nl.edp(1, LB=20)
    nl.xfb()
    assert (window.axes.lines[0].get_ydata() == data.MAT.real).all()
    assert data.MAT.real.max() < sharp.max() / 2
    nl.undo()
    assert (window.axes.lines[0].get_ydata() == sharp).all()
    nl.undo()
    nl.undo()
    assert not window.axes.lines
    assert "xfb" in window.note.get_text()
    nl.redo()
    nl.uicont()
    assert window.axes.lines
    assert len(display.open_figures()) == 1


def test_a_window_acts_on_its_own_set_when_another_is_current(nl, look, load):
    first, _, hand = look("1d")
    first.NAME = "first"
    second = load("t1")
    hand.key("+", "w")
    assert (first.DISP.SCALE, second.DISP.SCALE) == (1.25, 1)
    assert nl._workspace.current == (1, 2)
    assert Path("first.pdf").exists()
