import math
from pathlib import Path

import numpy as np
import pytest
from scipy import linalg

from pynmrlab import NmrlabError

SIZES = (1, 0.7, 0.5)


def lines(points, sizes=SIZES, frequencies=(-0.31, 0.114, 0.462)):
    rates = 2j * np.pi * np.array(frequencies) - 0.015 * 128 / points
    return np.exp(np.outer(np.arange(points), rates)) @ sizes


def noise(*shape):
    """Complex noise with a standard deviation of 1."""
    return np.random.default_rng(4).normal(size=(*shape, 2)).view(complex)[..., 0] / np.sqrt(2)


def dense(trace, signals, fraction):
    columns = math.ceil(fraction * len(trace))
    matrix = linalg.hankel(trace[: len(trace) - columns + 1], trace[-columns:])
    left, values, right = np.linalg.svd(matrix, full_matrices=False)
    kept = slice(signals) if signals > 0 else slice(-signals, None)
    return (left[:, kept] * values[kept]) @ right[kept], values


def averaged(matrix):
    rows, columns = matrix.shape
    return np.array([matrix[::-1].diagonal(k).mean() for k in range(1 - rows, columns)])


@pytest.mark.parametrize("points", [64, 301])
@pytest.mark.parametrize("signals", [3, 8, -1])
@pytest.mark.parametrize("fraction", [1 / 3, 0.7])
@pytest.mark.parametrize("part", [np.asarray, np.real])
def test_both_cadzows_equal_a_dense_svd(nl, points, signals, fraction, part):
    trace = part(lines(points) + 0.2 * noise(points))
    matrix, values = dense(trace, signals, fraction)
    edges = np.r_[matrix[:, 0], matrix[-1, 1:]]
    for command, expected in (nl.cadzow, edges), (nl.cadzow2, averaged(matrix)):
        result, ours = command(trace, signals, fraction, nargout=2)
        assert abs(result - expected).max() < 1e-9
        assert np.allclose(ours, values, rtol=1e-10)


def test_each_pass_starts_from_the_last(nl):
    trace = expected = lines(128) + 0.3 * noise(128)
    for _ in range(3):
        expected = averaged(dense(expected, 3, 0.5)[0])
    assert np.allclose(nl.cadzow2(trace, 3, 0.5, 3), expected)
    assert np.allclose(nl.cadzow2(trace, -3, 0.5, 3), trace - expected)


def test_lines_with_exactly_equal_singular_values_are_all_kept(nl):
    trace = np.exp(2j * np.pi * np.outer(np.arange(511), [8, 40, 72, 100]) / 256).sum(axis=1)
    assert np.allclose(nl.cadzow2(trace, 4, 0.5), trace)


def test_a_weak_line_survives_beside_one_a_million_times_as_strong(nl):
    trace = lines(512, (1e6, 1, 0))
    assert abs(nl.cadzow2(trace, 2) - trace).max() < 1e-4


def test_a_long_fid_is_denoised_and_gives_its_leading_values(nl):
    clean = lines(8192)
    result, values = nl.cadzow2(clean + noise(8192), "auto", nargout=2)
    assert np.std(result - clean) < 0.06
    assert len(values) == 32


def test_auto_takes_the_rank_of_each_trace(nl):
    batch = np.column_stack([lines(128), lines(128, (1, 0, 0))]) + 0.05 * noise(128, 2)
    expected = [nl.cadzow2(batch[:, 0], 3), nl.cadzow2(batch[:, 1], 1)]
    assert np.allclose(nl.cadzow2(batch, "auto").T, expected)


@pytest.mark.parametrize("level", [0.05, 0.2, 0.5])
def test_nsignals_counts_three_lines_in_noise(nl, level):
    assert np.mean(nl.nsignals(lines(128)[:, None] + level * noise(128, 500)) == 3) >= 0.92


@pytest.mark.parametrize("points", [128, 1024])
def test_nsignals_of_real_noise_free_and_empty_traces(nl, points):
    assert nl.nsignals(lines(points)) == 3
    assert nl.nsignals(lines(points).real) == 3
    assert nl.nsignals((lines(points) + 0.1 * noise(points)).real) == 3
    assert nl.nsignals(noise(points)) == 0
    assert nl.nsignals(np.zeros(points)) == 0


def test_nsignals_plots_only_without_an_output(nl):
    trace = lines(128) + 0.1 * noise(128)
    nl.nsignals(trace)
    assert not list(Path().glob("*.png"))
    nl.nsignals(trace, nargout=0)
    assert len(list(Path().glob("*.png"))) == 1
    nl.nsignals(trace, file="values.svg")
    assert "Lines found: 3" in Path("values.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("solvent", "band"), [(0.002, None), (0.2, [180, 220]), (-0.2, [-180, -220])]
)
@pytest.mark.parametrize("part", [np.asarray, np.real])
def test_svdsol_removes_only_the_band(nl, solvent, band, part):
    trace = lines(512) + lines(512, [1000], [solvent])
    assert abs(nl.svdsol(part(trace), 1000, band) - part(lines(512))).max() < 1e-6


def test_svdsol_uncovers_naa_in_a_brain_spectrum(nl, data):
    fid = np.loadtxt(data / "mrs-brain-fid.txt").view(complex)[:, 0]
    hertz = np.fft.fftfreq(1024, 833e-6)
    ppm = 4.7 - hertz / 123.2
    before, after = abs(np.fft.fft([fid, nl.svdsol(fid, 1 / 833e-6, [-45, 45])]))
    water = abs(hertz) < 45
    assert before[water].max() > 100 * after[water].max()
    inner = abs(hertz) < 500  # the scanner's filter rings at the edges
    assert ppm[inner][after[inner].argmax()] == pytest.approx(2.0, abs=0.06)


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("cadzow", (23, 1 / 3), "1 to 22"),
        ("cadzow2", (0,), "signals is 0"),
        ("cadzow2", (-23,), "-1 to -22"),
        ("cadzow2", (3, 2), "F is 2"),
        ("svdsol", (1000, [600, 700]), "-500 and 500"),
        ("svdsol", (1000, [30]), "a low and a high"),
        ("svdsol", (1000, [-30, 30], 32), "1 to 31"),
    ],
)
def test_bad_arguments_get_the_allowed_range(nl, name, arguments, message):
    with pytest.raises(NmrlabError, match=message):
        getattr(nl, name)(lines(64), *arguments)
