import re
from itertools import pairwise

import numpy as np
import pytest
from matplotlib.colors import to_rgba
from matplotlib.image import imread

from pynmrlab.base import backends, display
from pynmrlab.matlab.builtins.graphics.drawing.page import Page, draw
from pynmrlab.matlab.builtins.graphics.drawing.tex import typeset
from pynmrlab.matlab.builtins.graphics.scene.figure import Root
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.interpreter import Interpreter


@pytest.fixture
def matlab(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Interpreter()


def drawn(matlab, code):
    """Matplotlib's axes for the current figure."""
    matlab.run(code)
    figure = matlab.state(Root).current_figure()
    return list(draw(display.new_figure(), figure, Page(figure.inches())).values())


@pytest.mark.parametrize(
    ("code", "expression", "expected"),
    [
        ("plot([0.3 9.6], [12 87])", "axis", "[0 10 10 90]"),
        ("plot([0.3 9.6], [12 87]); axis tight", "axis", "[0.3 9.6 12 87]"),
        ("plot(1:4, [1 2 1 900]); xlim([1 3])", "ylim", "[1 2]"),
        ("plot(1:3); xlim([2 inf])", "{xlim, get(gca, 'XLimMode')}", "{[2 inf], 'manual'}"),
        ("semilogy([2 300])", "ylim", "[1 1000]"),
        ("plot(0:10, 0:10)", "xticks", "0:10"),
        ("h = plot([1 2; 3 4; 5 6]);", "get(h, 'YData')", "{[1 3 5]; [2 4 6]}"),
        ("h = plot(1:3, [1 2 3; 4 5 6]);", "h(2).YData", "[4 5 6]"),
        ("h = plot([1+2i 3+4i]);", "[h.XData h.YData]", "[1 3 2 4]"),
        ("h = plot(1:2, 'ro');", "{h.Color, h.LineStyle, h.Marker}", "{[1 0 0], 'none', 'o'}"),
        ("h = plot(1:2, '-.', 1:2, 'ks--', 'linew', 2);", "get(h, 'LineWidth')", "{2; 2}"),
        ("plot(1); plot(2)", "numel(get(gca, 'Children'))", "1"),
        ("hold all; plot(1); h = plot(2);", "h.Color", "[0.85 0.325 0.098]"),
        ("set(gca, 'xdir', 'rev'); plot(1:2)", "get(gca, 'XDir')", "'normal'"),
        ("hold on; ax = gca; ax.XDir = 'reverse'; plot(1:2)", "ax.XAxis.Direction", "'reverse'"),
        (
            "ax = gca; ax.Title.String = 5; ax.XLim(2) = 4;",
            "{ax.Title.String, xlim}",
            "{'5', [0 4]}",
        ),
        ("h = zeros(1, 2); h(2) = plot(1); delete(h(2))", "ishandle(h)", "[true false]"),
        ("plot(magic(3)); delete(findobj('Type', 'line'))", "numel(findobj(gca))", "1"),
        (
            "plot(1); hold on; title a; cla; drawnow; shg; pan on",
            "{ishold, numel(findobj(gca))}",
            "{true, 1}",
        ),
        ("semilogx(1:9); f = gcf;", "{get(gca, 'XScale'), f.Parent == groot}", "{'log', true}"),
        ("plot3(1:2, 1:2, 1:2); zlim([0 5]); zticks(1:2)", "{zlim, zticks}", "{[0 5], 1:2}"),
        (
            "xticklabels({'a', 'b'}); xtickangle(45)",
            "{xticklabels, xtickangle}",
            "{{'a'; 'b'}, 45}",
        ),
        ("clim([1 2]); daspect([1 2 1]); pbaspect([3 1 1])", "{caxis, daspect}", "{1:2, [1 2 1]}"),
        ("h = gobjects(1, 2); h(1) = plot(1);", "[isgraphics(h) isprop(h(1), 'XData')]", "[1 0 1]"),
        ("h = plot(1); delete(h)", "[isvalid(h) ishghandle(h)]", "[0 0]"),
        ("orient landscape", "get(gcf, 'PaperOrientation')", "'landscape'"),
        ("", "{cool(2), spring(2), autumn(2)}", "{[0 1 1; 1 0 1], [1 0 1; 1 1 0], [1 0 0; 1 1 0]}"),
        ("figure(3); figure; figure; close(1)", "get(gcf, 'Number')", "2"),
        ("a = subplot(2, 1, 1); subplot(212); subplot 211", "gca == a", "true"),
        (
            "subplot(2, 2, 1); subplot(2, 2, 3); subplot(2, 1, 1)",
            "numel(get(gcf, 'Children'))",
            "2",
        ),
        ("set(0, 'DefaultAxesFontSize', 20); h = xlabel('x');", "h.FontSize", "22"),
        ("f = figure('Position', [0 0 96 192]); f.Units = 'inches';", "f.Position", "[0 0 1 2]"),
        ("plot(eye(3)); h = legend('a', 'b', 'Location', 'best');", "h.String", "{'a', 'b'}"),
        ("plot(1, 'DisplayName', 'x'); h = legend('show');", "h.String", "{'x'}"),
        ("imagesc([10 6], [1 2], ones(2, 5))", "axis", "[5.5 10.5 0.5 2.5]"),
        ("imagesc([1 2; 3 8])", "caxis", "[1 8]"),
        ("C = contour([0 2], [5 6], [0 4; 0 4], [1 1]);", "C(1, :)", "[1 0.5 0.5]"),
        ("[~, h] = contour([0 4; 0 4], 3);", "h.LevelList", "1:3"),
        ("h = histogram([1 2 2 5], [0 2 5]);", "h.Values", "[1 3]"),
        ("[n, c] = hist([0 1 2 2 4], 2);", "[n c]", "[4 1 1 3]"),
        ("h = bar([1 2; 3 4], 'stacked');", "h(2).YEndPoints", "[3 7]"),
        ("h = errorbar(1:2, [5 6], [1 2], [3 4]);", "[ylim h.YPositiveDelta]", "[4 10 3 4]"),
        ("surf(eye(2)); [a, e] = view;", "[a e]", "[-37.5 30]"),
        ("a = [subplot(211) subplot(212)]; linkaxes(a, 'x'); xlim([2 3])", "a(1).XLim", "[2 3]"),
        ("h = waitbar(0, 'a'); waitbar(0.5, h, 'b'); close(h)", "ishandle(h)", "false"),
        ("h = fill(1:3, [1 3 1], 'r'); alpha(0.5)", "h.FaceAlpha", "0.5"),
        ("", "jet(4)", "[0 0 1; 0 1 1; 1 1 0; 1 0 0]"),
        ("", "hsv(3)", "eye(3)"),
    ],
)
def test_scripts_read_what_they_would_in_matlab(matlab, code, expression, expected):
    matlab.run(code)
    assert matlab.evaluate(f"isequal({expression}, {expected})")


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("plot(1:3, 1:4)", "same length, not 1x3 and 1x4"),
        ("xlim([10 0])", "set(gca, 'XDir', 'reverse')"),
        ("plot(1, 'Color', [2 0 0])", "a colour such as"),
        ("contour(1:3, 1:2, ones(3, 2))", "X must have 2 values and Y 3"),
        ("contour(eye(2) * 1i)", "must be real"),
        ("h = plot(1); clf; h.Color = 'r';", "deleted object"),
        ("plot(1); print -dpng -r99999 huge", "pixels"),
        ("plot(1); saveas(gcf, 'a.fig')", "'fig' is not supported"),
        ("print -dpng nothing", "There is no figure"),
    ],
)
def test_refusals(matlab, code, cause):
    with pytest.raises(MatlabError, match=re.escape(cause)):
        matlab.run(code)


def test_an_unsupported_property_stops_with_its_name_even_in_try(matlab):
    with pytest.raises(UnsupportedError, match=r"job.m:2: .*'CameraTarget'"):
        matlab.run("try\nset(gca, 'CameraTarget', 1)\nend", "job.m")


def test_figures_belong_to_one_interpreter(matlab):
    matlab.run("figure(4)")
    assert not Interpreter().evaluate("ishandle(4)")


@pytest.mark.parametrize(
    "plot",
    [
        "imagesc(x, y, Z)",
        "contourf(x, y, Z, [0.5 0.5], 'LineStyle', 'none'); caxis([0 0.5])",
        "pcolor(x, y, Z); shading interp",
        "plot(8, 110, 'k.', 'MarkerSize', 20)",
    ],
)
def test_a_peak_is_printed_at_its_ppm(matlab, plot):
    matlab.run(f"""
        x = linspace(10, 0, 51); y = linspace(140, 100, 41); Z = double(y' == 110 & x == 8);
        axes('Position', [0 0 1 1]); {plot}; colormap(flipud(gray)); axis([0 10 100 140]);
        set(gca, 'XDir', 'reverse', 'YDir', 'reverse', 'Visible', 'off');
        set(gcf, 'PaperUnits', 'centimeters', 'PaperPosition', [0 0 5.08 2.54]);
        print -dpng -r200 peak
    """)
    ink = 1 - imread("peak.png")[..., 0]
    assert ink.shape == (200, 400)
    row, column = (np.average(index + 0.5, weights=ink) for index in np.indices(ink.shape))
    assert (row, column) == pytest.approx((50, 80), abs=1.5)


def test_what_is_drawn_is_what_was_set(matlab):
    (axes,) = drawn(
        matlab,
        r"""plot([4.701 4.702], [1 2], 'r--', 'LineWidth', 2); set(gca, 'XDir', 'reverse');
        xlabel('^1H \delta'); yticks([1 2]); yticklabels({'a', '$b'}); box off;
        legend('_a', 'Interpreter', 'none')""",
    )
    (line,) = axes.lines
    assert (line.get_color(), line.get_linestyle(), line.get_lw()) == ((1, 0, 0, 1), "--", 2)
    assert (axes.get_xlim(), axes.get_xlabel()) == ((4.702, 4.701), "¹H δ")
    assert float(axes.get_xticklabels()[0].get_text()) == 4.701
    assert [label.get_text() for label in axes.get_yticklabels()] == ["a", r"\$b"]
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["_a"]
    assert not axes.spines["top"].get_visible()


@pytest.mark.parametrize("limits", ["-4000 5000", "4.7001 4.7009", "0 1"])
def test_tick_labels_keep_apart(matlab, limits):
    (axes,) = drawn(matlab, f"plot([{limits}], [1 2]); legend('a', 'Location', 'eastoutside')")
    axes.figure.canvas.draw()
    boxes = [label.get_window_extent() for label in axes.get_xticklabels()]
    assert len(boxes) > 2
    assert not any(left.overlaps(right) for left, right in pairwise(boxes))


def test_a_grid_is_pale_without_transparency(matlab):
    (axes,) = drawn(matlab, "plot(1:3); grid on; zoom on")
    assert to_rgba(axes.get_xgridlines()[0].get_color()) == pytest.approx([0.8725] * 3 + [1])


def test_a_thinned_surface_keeps_its_peak(matlab):
    (axes,) = drawn(matlab, "Z = zeros(3, 999); Z(2, 500) = 1; surf(Z); colormap gray")
    facets = axes.collections[0]
    assert len(facets.get_facecolor()) < 400
    assert facets.get_facecolor()[:, 0].max() == 1


def test_every_kind_of_plot_is_written(matlab, tmp_path):
    matlab.run("""
        subplot(1, 3, 1); hold on; Z = magic(4);
        image(Z); pcolor(Z); [C, h] = contour(Z); clabel(C, h); area(Z); bar(Z); barh(1:2);
        histogram(Z); hist(Z); stem(1:2, 'filled'); stairs(1:2); errorbar(1:2, 1:2, [1 1], 'both');
        scatter(1:4, 1:4, 9, 1:4, 'filled'); fill(1:3, [1 3 1], 2); patch(1:3, [1 3 1], 'r');
        line(1:2, 1:2); rectangle; text(1:2, 1:2, {'one', 'two'}); xline(1, ':', 'here'); yline(2);
        legend('first'); ylabel(colorbar, 'height'); grid minor;
        subplot(1, 3, 2); mesh(Z); hold on; waterfall(Z); plot3(1:2, 1:2, 1:2); contour(Z);
        scatter3(1, 1, 1); text(1, 1, 1, 'three'); zlabel('up');
        subplot(1, 3, 3); loglog(1:20, 'o-', 'MarkerIndices', 1:2); sgtitle('all');
        saveas(gcf, 'all.svg')
    """)
    words = re.findall(r">([a-z]+)</text>", (tmp_path / "all.svg").read_text())
    assert set(words) == {"one", "two", "here", "first", "height", "three", "up", "all"}


def test_files_get_their_extension_and_size_and_are_replaced(matlab, tmp_path):
    (tmp_path / "at_1.5mM.pdf").write_text("old")
    matlab.run("""
        axis off; set(gcf, 'PaperSize', [4 3], 'PaperPosition', [1 1 2 1]);
        print('at_1.5mM', '-dpdf'); print -depsc a; saveas(gca, 'b', 'jpeg');
        text(0, 0, 'x'); exportgraphics(gca, 'c.png', 'Resolution', 10)
    """)
    assert re.search(rb"MediaBox \[ 0 0 288 216 \]", (tmp_path / "at_1.5mM.pdf").read_bytes())
    assert "BoundingBox: 0 0 144 72" in (tmp_path / "a.eps").read_text()
    assert imread("b.jpg").shape == (150, 300, 3)
    assert imread("c.png").shape[1] < 59


def test_a_window_follows_the_script_and_the_script_a_zoom(matlab, monkeypatch):
    shown = []
    monkeypatch.setattr(backends, "has_windows", lambda: True)
    monkeypatch.setattr(display, "open_window", lambda figure, _title: shown.append(figure))
    monkeypatch.setattr(display, "open_figures", lambda: shown)
    matlab.run("figure('Visible', 'off'); figure; h = plot(1:9); h.YData = 9:-1:1;")
    (window,) = shown
    window.canvas.draw()
    assert window.axes[0].lines[0].get_ydata()[0] == 9
    window.axes[0].set_xlim(2, 3)
    assert matlab.evaluate("isequal(xlim, [2 3])")
    shown.clear()
    assert not matlab.evaluate("ishandle(h)")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("^{15}N / s^{-1}", "¹⁵N / s⁻¹"),
        (r"5 \muM, 25^\circC, a\_b", "5 μM, 25°C, a_b"),
        (r"\Delta\delta_{HN}", r"Δδ$_{\mathregular{HN}}$"),
        (r"{\itK}_d", r"${\mathit{K}}$$_{\mathregular{d}}$"),
        ("$5 and $6", r"\$5 and \$6"),
        *((odd, odd) for odd in (r"C:\data_1", "a_", "{open", "}", "{" * 5000, "50% #1 & ~")),
    ],
    ids=range(11),
)
def test_tex(typed, expected):
    assert typeset(typed, "tex") == expected


def test_latex_that_cannot_be_read_is_shown_as_typed():
    assert typeset(r"$\frac{1}{2}$", "latex") == r"$\frac{1}{2}$"
    assert typeset(r"$\nosuch$", "latex") == r"\$\nosuch\$"
