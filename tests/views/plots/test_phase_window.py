import numpy as np
import pytest

from pynmrlab import NmrlabError
from pynmrlab.views.phase_window import PhaseWindow


@pytest.fixture
def phase(nl, screen, hand):
    def phase(dimension=1):
        nl.uiphase(dimension)
        window = PhaseWindow.find(nl._workspace)
        return window, hand(window, window.panels.traces)

    return phase


def shapes(window):
    """The lines on the screen, by the place of their traces, each scaled to a top of 1."""
    lines = enumerate(window.panels.lines.items())
    return {key: unit(line.get_ydata() - number) for number, (key, line) in lines}


def unit(trace):
    return trace / np.abs(trace).max()


@pytest.mark.parametrize(
    ("kind", "dimension"),
    [("1d", 1), ("t1", 1), ("hsqc", 1), ("hsqc", 2), ("3d", 1), ("3d", 2), ("3d", 3)],
)
def test_what_is_applied_equals_the_preview(nl, load, phase, kind, dimension):
    data = load(kind)
    nl.edp(dimension, STRIP=[3, 30 if dimension > 1 else 200], REVERT=1)
    (nl.tf if kind == "3d" else nl.xfb)()
    before = data.MAT
    window, hand = phase(dimension)
    middle = window.panels.traces.transAxes.transform((0.5, 0.5))
    hand.drag(middle, middle + np.array([0, 60]))
    hand.drag(middle, middle - np.array([90, 0]), button=3)
    hand.key("right", "shift+up")
    previewed = shapes(window)
    assert data.MAT is before
    hand.click_on(window.buttons["Apply"])
    assert not window.is_open
    traces = np.moveaxis(nl._workspace.dataset().spectrum().real, -dimension, -1)
    for key, shape in previewed.items():
        assert shape == pytest.approx(unit(traces[key]), abs=1e-6)
    assert nl._workspace.dataset().HISTORY[-1].command == "phasend"
    nl.undo()
    assert data.MAT is before


@pytest.mark.parametrize("later_step", ["edp 2 LP 96; xfb;", "absc;"])
def test_at_rest_the_preview_has_the_steps_that_depend_on_the_phase(nl, load, phase, later_step):
    data = load("hsqc")
    nl.eval(later_step)
    window, hand = phase()
    hand.click(float(window.preview.ruler.at(data.MAT.shape[1] // 4)), 0.5)
    hand.key(*["ctrl+up"] * 9)
    turned = shapes(window)
    hand.rest()
    at_rest, contoured = shapes(window), window.preview.map.values
    hand.key("enter")
    assert contoured == pytest.approx(data.MAT)
    for key, shape in at_rest.items():
        assert shape == pytest.approx(unit(data.MAT[key]), abs=1e-9)
        assert shape != pytest.approx(turned[key], abs=1e-6)


def test_a_slow_set_is_previewed_in_full_only_on_request(load, phase):
    load("hsqc")
    window, hand = phase()
    window.preview.is_quick = False
    hand.key("9")
    hand.rest()
    assert not window.preview.is_settled
    hand.key("p")
    assert window.preview.is_settled


def test_it_opens_on_the_range_of_disp_with_the_rows_in_the_order_of_the_map(nl, load, phase):
    load("hsqc")
    nl.edd(xlim=[8.6, 7.6], ylim=[125, 112])
    window, hand = phase()
    horizontal, vertical = window.preview.rulers
    assert window.panels.traces.get_xlim() == pytest.approx((8.6, 7.6))
    assert 7.6 < horizontal.at(window.preview.pivot) < 8.6
    shifts = [vertical.at(row).round(6) for (row,) in window.panels.lines]
    assert len(shifts) == 3
    assert [125, *shifts, 112] == sorted([125, *shifts, 112], reverse=True)
    hand.key("home")
    assert window.panels.traces.get_xlim() == pytest.approx(horizontal.coordinates[[0, -1]])


def test_the_first_order_turns_about_the_pivot(nl, load, phase):
    data = load("1d")
    before, first = data.MAT, data.PROC(1).PH1
    window, hand = phase()
    hand.click(7.19, 0.5)
    pivot = window.preview.pivot
    assert window.preview.ruler.at(pivot) == pytest.approx(7.19, abs=0.02)
    hand.click_on(window.sliders[1], 0.625)
    hand.key("enter")
    assert data.PROC(1).PH1 - first == pytest.approx(90, abs=1.5)
    assert data.MAT[pivot] == pytest.approx(before[pivot])


def test_the_sliders_and_keys_agree_and_cancel_changes_nothing(nl, load, phase):
    load("1d")
    before = nl._workspace.dataset()
    window, hand = phase()
    hand.click_on(window.sliders[0], 0.75)
    hand.key("ctrl+left", "up")
    assert [slider.val for slider in window.sliders] == pytest.approx([80, 1], abs=0.7)
    hand.click_on(window.buttons["Cancel"])
    assert not window.is_open
    assert nl._workspace.dataset() is before


def test_automatic_then_the_next_dimension(nl, load, phase):
    data = load("hsqc")
    upright = data.MAT
    nl.phasend(1, 50)
    nl.phasend(2, -30)
    window, hand = phase()
    for name in ("Automatic", "Apply, next dim."):
        hand.click_on(window.buttons[name])
    assert window.preview.dimension == 2
    hand.key("a", "enter")
    assert abs(np.corrcoef(data.MAT.ravel(), upright.ravel())[0, 1]) > 0.995


def test_clicks_on_the_map_pick_and_drop_rows(nl, load, phase, hand):
    data = load("hsqc")
    window, _ = phase()
    on_map, preview = hand(window, window.panels.map), window.preview
    for _ in range(4):
        on_map.click(8, 120, button=3)
    assert len(preview.traces) == 1
    free = np.abs(np.arange(len(data.MAT)) - next(iter(preview.traces))[0]) > 20
    row, column = np.unravel_index((data.MAT * free[:, None]).argmax(), data.MAT.shape)
    on_map.click(preview.rulers[0].at(column + 2), preview.rulers[1].at(row - 1))
    assert list(preview.traces)[1:] == [(row,)]
    assert shapes(window)[row,] == pytest.approx(unit(data.MAT[row]), abs=1e-6)


def test_a_change_at_the_prompt_starts_the_preview_afresh(nl, load, phase):
    data = load("1d")
    window, hand = phase()
    hand.key("9")
    nl.phasend(1, 30)
    assert shapes(window)[()] == pytest.approx(unit(data.MAT.real))
    nl.undo()
    nl.undo()
    hand.key("9", "enter")
    assert window.is_open
    assert "uiphase again" in window.note.get_text()


def test_a_script_waits_for_apply(nl, load, screen, hand, monkeypatch):
    data = load("1d")
    start = data.PROC(1).PH0

    def user(_canvas):
        if window := PhaseWindow.find(nl._workspace):
            hand(window, None).key("right", "enter")

    monkeypatch.setattr(screen, "required_interactive_framework", "test")
    monkeypatch.setattr(screen, "flush_events", user)
    nl.uiphase()
    assert data.PROC(1).PH0 - start == pytest.approx(1)


def test_an_array_has_no_phase(nl, load, screen):
    load("t1")
    with pytest.raises(NmrlabError, match="is an array"):
        nl.uiphase(2)
