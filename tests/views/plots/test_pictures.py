import subprocess
import sys
import types
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.image import imread

from pynmrlab import NmrlabError, NmrlabWarning
from pynmrlab.model.axis import axis_of
from pynmrlab.views.slices import Source


def ppm(nl, dimension):
    return axis_of(nl._workspace.dataset(), dimension).ppm


def summit(axes):
    """The centre of the highest positive contour that is drawn."""
    axes.figure.draw_without_rendering()
    return axes.collections[-1].get_paths()[-1].vertices[:-1].mean(axis=0)


def texts(path):
    tags = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(tag.itertext()) for tag in tags]


def test_contours_lie_at_their_ppm_which_fall_to_the_right_and_upwards(nl, load, drawn):
    data = load("hsqc")
    row, column = np.unravel_index(data.MAT.argmax(), data.MAT.shape)
    nl.edd(nlev=1, minlev=0.995, maxlev=0.995)
    axes = drawn()
    assert summit(axes) == pytest.approx((ppm(nl, 1)[column], ppm(nl, 2)[row]), rel=5e-4)
    assert axes.get_xlim() == pytest.approx((ppm(nl, 1).max(), ppm(nl, 1).min()))
    assert axes.get_ylim() == pytest.approx((ppm(nl, 2).max(), ppm(nl, 2).min()))
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("¹H (ppm)", "¹⁵N (ppm)")
    nl.edd(ax_typ="points")
    assert summit(drawn()) == pytest.approx((column + 1, row + 1), abs=0.6)
    nl.edd(ax_typ="Hz", xlim=[7, 9])
    assert drawn().get_xlim() == pytest.approx(np.array([9, 7]) * data.PROC(1).REF[4])


def test_the_lowest_contour_stays_above_the_spikes_that_denoising_leaves(nl):
    nl.eval("makeser exp; re exp; xfb;")
    empty = nl.NMRDAT().MAT[:, :150].std()
    nl.denoise()
    floor = Source(nl._workspace.dataset()).heights.floor
    assert abs(nl.NMRDAT().MAT[:, :150]).max() < floor < 4 * empty


def test_each_field_of_disp_changes_the_picture(nl, load):
    from pynmrlab.model.disp import Disp

    changes = {
        "nlev": 3,
        "minlev": 0.3,
        "maxlev": 0.2,
        "posneg": -1,
        "ax_typ": "Hz",
        "ColSch": "grey",
        "LW": 2,
        "SCALE": 3,
        "SHOWPEAKS": 0,
        "ttext": "T",
        "xtext": "X",
        "ytext": "Y",
        "xlim": [9, 8],
        "ylim": [120, 110],
        "zlim": [176, 175],
        "plane": 5,
        "overlay": 1,
    }
    assert set(changes) == set(Disp.FIELDS)
    load("3d")
    load("3d").PEAK = {"NUM": 1, "X": [8.0], "Y": [118.0], "Z": [175.0]}
    nl.uicont("default.png", dpi=30)
    for name, value in changes.items():
        nl.edd(name, value)
        nl.uicont(f"{name}.png", dpi=30)
        nl.undo()
        assert (imread(f"{name}.png") != imread("default.png")).any(), name


def test_a_line_is_the_real_part_and_fills_the_range_shown(nl, load, drawn):
    data = load("1d")
    x, y = drawn().lines[0].get_data()
    assert x == pytest.approx(ppm(nl, 1))
    assert (y == data.MAT.real).all()
    nl.edd(xlim=[9, 8])
    tallest = data.MAT.real[(x > 8) & (x < 9)].max()
    assert drawn().get_ylim()[1] == pytest.approx(1.05 * tallest, rel=0.01)
    nl.edd(SCALE=4)
    assert drawn().get_ylim()[1] == pytest.approx(1.05 * tallest / 4, rel=0.01)


def test_an_array_is_stacked_on_one_scale_and_labelled_with_its_delays(nl, load, drawn):
    data = load("t1")
    axes = drawn()
    heights = np.array(axes.collections[0].get_segments())[:, :, 1] - np.arange(1, 9)[:, None]
    assert heights / heights.max() == pytest.approx(data.MAT / data.MAT.max())
    assert axes.get_ylabel() == "Delay (s)"
    assert [t.get_text() for t in axes.get_yticklabels()][::7] == ["0.01", "10"]


@pytest.mark.parametrize("order", [(2, 1, 3), (3, 1, 2), (1, 3, 2), (2, 3, 1)])
def test_planes_and_projections_follow_the_order_of_the_axes(nl, load, drawn, order):
    workspace, data = nl._workspace, load("3d")
    dataset = workspace.dataset()
    workspace.put((1, 1), dataset.replace(AXES=order).with_spectrum(dataset.spectrum()))
    workspace.swap_out([(1, 1)])
    row, column, plane = np.unravel_index(data.MAT.argmax(), data.MAT.shape)
    place = (ppm(nl, order[1])[column], ppm(nl, order[0])[row])
    nl.edd(nlev=1, minlev=0.999, maxlev=0.999)
    assert summit(drawn()) == pytest.approx(place, rel=1e-3)
    nl.edd(plane=plane + 1)
    axes = drawn()
    assert summit(axes) == pytest.approx(place, rel=1e-3)
    assert f"{ppm(nl, order[2])[plane]:.3f} ppm" in axes.get_title()


def test_a_projection_keeps_negative_peaks():
    from pynmrlab.views.slices import skyline

    assert skyline(np.array([[[1, -5, np.nan]], [[-0.5, 2, 3]]])).tolist() == [[1, -5, 3]]


def test_a_series_of_planes_is_stepped_through_along_its_array(nl, load, drawn):
    load("3d")
    nl.edp(2, INC="none", TDEFF=3)
    nl.tf()
    nl.edd(plane=2)
    assert drawn().get_ylabel() == "¹³C (ppm)"
    assert drawn().get_title().endswith("plane 2 of 3")
    nl.edd(overlay=1)
    assert [t.get_text() for t in drawn().get_legend().texts] == ["plane 1", "plane 2", "plane 3"]
    nl.edd(plane=4)
    with pytest.raises(NmrlabError, match="there are 3 planes"):
        nl.uicont()


def test_an_overlay_has_a_colour_for_each_and_names_what_it_leaves_out(nl, load, drawn):
    load("1d")
    load("hsqc").NAME = "_free"
    load("hsqc").NAME = "bound"
    nl.edd(overlay=1, posneg=1)
    axes = drawn()
    assert len({to_hex(lines.get_edgecolor()[0]) for lines in axes.collections}) == 2
    assert [text.get_text() for text in axes.get_legend().texts] == ["_free", "bound"]
    with pytest.warns(NmrlabWarning, match="leaves out experiment 1"):
        nl.uicont("overlay.png", dpi=30)


def test_peaks_are_marked_in_view_and_in_their_own_planes(nl, load, drawn):
    data = load("3d")
    depths = ppm(nl, 3)
    data.PEAK = {"X": [8, 9, 7], "Y": [110, 120, 125], "Z": depths[[3, 20, 3]], "LABEL": ["G7"]}
    assert {t.get_text(): t.xy for t in drawn().texts} == {
        "G7": pytest.approx((8, 110)),
        "2": pytest.approx((9, 120)),
        "3": pytest.approx((7, 125)),
    }
    nl.edd(plane=4, xlim=[10, 7.5])
    assert [text.get_text() for text in drawn().texts] == ["G7"]


def test_a_label_keeps_off_a_neighbouring_peak(nl, load, drawn):
    data = load("hsqc")
    rows, columns = data.MAT.shape
    values = np.zeros((rows, columns))
    values[rows // 2 :, columns // 2 :] = 1  # all that lies above the peak and to its right
    data.MAT = values
    data.PEAK = {"X": [ppm(nl, 1)[columns // 2]], "Y": [ppm(nl, 2)[rows // 2]], "LABEL": ["G7"]}
    nl.edd(minlev=0.5)
    (label,) = drawn().texts
    assert min(label.xyann) < 0


def test_on_a_line_a_shift_is_left_out_where_the_line_would_cross_it(nl, load, drawn):
    data = load("1d")
    values = np.zeros(data.MAT.shape, complex)
    values[[500, 502, 1500]] = 10, 1, 1
    data.MAT = values
    shifts = ppm(nl, 1)[[500, 502, 1500]]
    data.PEAK = {"X": shifts}
    assert [text.get_text() for text in drawn().texts] == [f"{x:.3f}" for x in shifts[[0, 2]]]


def test_long_titles_and_names_stay_on_the_page(nl, load, drawn):
    words = "ligand at 200 uM in phosphate buffer " * 4
    load("1d").NAME = words
    load("1d")
    nl.edd(overlay=1, ttext=words)
    axes = drawn()
    axes.figure.draw_without_rendering()
    for part in (axes.title, axes.get_legend()):
        assert all(axes.figure.bbox.contains(*xy) for xy in part.get_window_extent().corners())
    assert axes.get_position().width > 0.5
    assert axes.get_title().split() == words.split()


def test_a_common_factor_is_written_as_in_print(nl, load):
    data = load("1d")
    for top, factor in [(5e8, "×10⁸"), (5e-12, "×10⁻¹²")]:
        data.MAT = data.MAT / data.MAT.real.max() * top
        nl.uicont(f"{top}.svg")
        assert factor in texts(f"{top}.svg")


def test_text_stays_text(nl, load):
    data = load("1d")
    data.PEAK = {"X": [1.92], "LABEL": ["$H_{a$"]}
    nl.edd(ttext="$5 & $\\bad <b>\r\n50% D2O\x01", xtext="$x^$", ytext="a_b")
    nl.uicont("text.svg")
    assert {"$5 & $\\bad <b>", "50% D2O ", "$x^$", "a_b", "$H_{a$"} <= set(texts("text.svg"))


def test_files_have_the_format_size_and_fonts_asked_for(nl, load):
    load("1d")
    nl.uicont("a.PNG", size=[10.16, 5.08], dpi=50)
    assert imread("a.PNG").shape[:2] == (100, 200)
    nl.uicont("a.pdf")
    assert b"/FontFile2" in Path("a.pdf").read_bytes()
    with pytest.raises(NmrlabError, match=r"a\.doc.*\.png, \.pdf or \.svg"):
        nl.uicont("a.doc")


def test_a_named_file_is_replaced_only_if_allowed(nl, load):
    load("1d")
    Path("old.svg").write_text("mine")
    with pytest.raises(NmrlabError, match="OVERWRITE"):
        nl.uicont("old.svg")
    assert Path("old.svg").read_text() == "mine"
    nl.NMRPAR.OVERWRITE = 1
    nl.uicont("old.svg")
    assert "¹H (ppm)" in texts("old.svg")


def test_with_no_display_a_free_name_is_taken_and_told(nl, load, capsys):
    load("1d").NAME = "../a/b"
    nl.NMRPAR.OVERWRITE = 1
    nl.eval("uicont dpi 30; uicont dpi 30;")
    first, second = capsys.readouterr().out.splitlines()
    assert sorted(path.name for path in Path().iterdir()) == ["a_b-2.png", "a_b.png"]
    assert str(Path("a_b.png").absolute()) in first
    assert "a_b-2.png" in second
    with pytest.raises(NmrlabError, match=r"needs a window.*apk or phasend"):
        nl.uiphase()


def test_a_notebook_gets_the_picture_inline(nl, load, monkeypatch, capsys):
    shown = []
    shell = types.SimpleNamespace(get_ipython=lambda: types.SimpleNamespace(kernel=True))
    output = types.SimpleNamespace(display=shown.append, Image=lambda data, **_: data)
    monkeypatch.setitem(sys.modules, "IPython", shell)
    monkeypatch.setitem(sys.modules, "IPython.display", output)
    load("1d")
    nl.uicont()
    assert [picture[:4] for picture in shown] == [b"\x89PNG"]
    assert not list(Path().iterdir())
    assert not capsys.readouterr().out


def test_a_matrix_that_ref_does_not_fit_is_drawn_in_points(nl, load, drawn):
    data = load("1d")
    data.MAT = data.MAT[:100]
    with pytest.warns(NmrlabWarning, match="REF.*drawn in points"):
        nl.uicont("part.png", dpi=30)
    assert (drawn().get_xlabel(), drawn().get_xlim()) == ("points", (1, 100))


@pytest.mark.parametrize("value", [0, np.nan, np.inf])
@pytest.mark.parametrize("kind", ["1d", "t1", "hsqc"])
def test_a_spectrum_without_signal_still_has_its_axes(nl, load, drawn, kind, value):
    data = load(kind)
    data.MAT = np.full(data.MAT.shape, value)
    with np.errstate(all="ignore"):
        axes = drawn()
    assert np.isfinite([axes.get_xlim(), axes.get_ylim()]).all()


def test_an_unknown_backend_is_named_also_when_a_file_is_written(nl, monkeypatch):
    nl.makeser("demo", "1d")
    monkeypatch.setenv("MPLBACKEND", "other")
    command = [sys.executable, "-m", "pynmrlab", "-c", "re demo; xfb; uicont a.png"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.stderr.endswith("MPLBACKEND is 'other', which is no backend. Unset it.\n")


def test_the_prompt_hook_loads_nothing_while_no_window_is_open():
    code = (
        "import sys, types; from pynmrlab.base import display;"
        "display.inputhook(types.SimpleNamespace(input_is_ready=lambda: False));"
        "display.wait_for_windows(); sys.exit('matplotlib' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], timeout=60).returncode == 0
