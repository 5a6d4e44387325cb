import numpy as np
import pytest
from pybaselines.utils import whittaker_smooth

from pynmrlab.base.errors import NmrlabError
from pynmrlab.dsp.baselines import curves
from pynmrlab.dsp.baselines.fit import METHODS, BaselineOptions, find_baseline
from pynmrlab.dsp.baselines.points import chi_squared

POINTS = np.arange(4096)
SHARE = POINTS / 4096
ROLLS = {
    "first points": np.cos(2 * np.pi * SHARE + 1) + 0.6 * np.sin(6 * np.pi * SHARE),
    "no whole period": np.sin(2 * np.pi * 1.6 * SHARE + 2),
    "cubic": (SHARE - 0.3) ** 3 - 0.4 * SHARE**2,
}
LINES = [(500, 200, 3), (1130, -150, 5), (1800, 400, 4), (2500, -300, 6), (3400, 150, 4)]
PEAKS = sum(height / (1 + ((POINTS - at) / width) ** 2) for at, height, width in LINES)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", ROLLS)
def test_a_roll_of_50_times_the_noise_goes_and_integrals_stay(method, shape):
    roll = 50 * ROLLS[shape] / np.abs(ROLLS[shape]).max()
    spectrum = PEAKS + roll + np.random.default_rng(0).normal(size=4096)
    error = find_baseline(spectrum, BaselineOptions(method)) - roll
    assert np.sqrt(np.mean(error**2)) < (0.2 if method == "flatt" else 1)
    for at, _, width in LINES:
        near = abs(POINTS - at) < 8 * width
        assert abs(error[near].sum() / PEAKS[near].sum()) < 0.02


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("size", [8, 33, 511])
def test_traces_stand_alone_and_are_not_changed(method, size):
    traces = np.random.default_rng(0).normal(size=(4, size)) + 30 * np.linspace(0, 1, size) ** 2
    traces[0, size // 2] += 500
    traces *= [[1], [1e150], [1e-150], [0]]
    traces.flags.writeable = False
    options = BaselineOptions(method)
    together = find_baseline(traces, options)
    for trace, baseline in zip(traces, together, strict=True):
        alone = find_baseline(trace, options)
        np.testing.assert_allclose(baseline, alone, atol=1e-7 * np.abs(trace).max())
    assert not together[3].any()


@pytest.mark.parametrize("method", METHODS)
def test_without_noise(method):
    roll = 50 * ROLLS["no whole period"]
    peaks = 100 * np.exp(-(((POINTS - 900) / 8) ** 2)) - 70 * np.exp(-(((POINTS - 3000) / 8) ** 2))
    options = BaselineOptions(method)
    assert np.std(find_baseline(peaks + roll, options) - roll) < 0.2
    assert np.abs(find_baseline(peaks, options)).max() < 0.01


def test_a_broad_crowded_region_is_no_baseline():
    generator = np.random.default_rng(0)
    hump = sum(
        40 * np.exp(-(((POINTS - at) / 25) ** 2)) for at in generator.uniform(1400, 2600, 150)
    )
    spectrum = hump + 20 * SHARE + generator.normal(size=4096)
    assert np.abs(find_baseline(spectrum, BaselineOptions()) - 20 * SHARE).max() < 1


@pytest.mark.parametrize("at", [110, 4095 - 110])
def test_the_baseline_beyond_a_line_near_the_edge_counts(at):
    roll = 50 * np.sin(2 * np.pi * 2.4 * SHARE + 2)
    line = 400 / (1 + ((POINTS - at) / 4) ** 2)
    spectrum = PEAKS + line + roll + np.random.default_rng(1).normal(size=4096)
    assert np.abs(find_baseline(spectrum, BaselineOptions()) - roll).max() < 1


def test_chi_squared_is_the_misfit_of_a_straight_line():
    trace = np.random.default_rng(0).normal(size=40) + 1e4
    misfits = [np.polyfit(range(7), trace[i : i + 7], 1, full=True)[1][0] / 7 for i in range(34)]
    np.testing.assert_allclose(chi_squared(trace, 3), np.pad(misfits, 3, "edge"), rtol=1e-8)


def test_whittaker_equals_pybaselines():
    traces = np.random.default_rng(0).normal(size=(2, 300))
    points = traces > -0.5
    expected = [
        whittaker_smooth(trace, lam=6.0**4, weights=weights.astype(float))
        for trace, weights in zip(traces, points, strict=True)
    ]
    np.testing.assert_allclose(
        curves.whittaker(300, 6.0)(traces, points, None), expected, atol=1e-8
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [({"order": 3}, "belongs to the method poly"), ({"n": 50}, "n is 50"), ({"tau": 0}, "tau")],
)
def test_impossible_options_are_named(options, words):
    with pytest.raises(NmrlabError, match=words):
        find_baseline(np.ones(64), BaselineOptions(**options))
