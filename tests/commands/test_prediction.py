import runpy
from pathlib import Path

import numpy as np
import pytest

from pynmrlab import NmrlabError

FREQUENCIES = np.array([-310.0, 114.0, 462.0])
T2 = np.array([0.05, 0.2, 0.1])
AMPLITUDES = np.array([1, 0.7j, -0.5 + 0.2j])


def lines(points, t2=T2, amplitudes=AMPLITUDES, first=0.0):
    time = (np.arange(points) + first) / 1000
    return np.exp(np.outer(time, 2j * np.pi * FREQUENCIES - 1 / t2)) @ amplitudes


def noise(points):
    return np.random.default_rng(3).normal(size=2 * points).view(complex)


@pytest.mark.parametrize("mode", ["forward-backward", "forward", "backward"])
@pytest.mark.parametrize(("poles", "signals"), [(6, None), (10, 6), (16, None)])
@pytest.mark.parametrize("truth", [lines(256), lines(256).real, lines(256, t2=np.inf)])
def test_noise_free_lines_extend_eightfold(nl, mode, poles, signals, truth):
    extended = nl.lpsvd2(truth[:32], 1, 32, poles, signals, 256, mode=mode)
    assert abs(extended - truth).max() < 1e-8


def test_forward_backward_equals_the_papers_recipe_step_by_step(nl):
    trace = lines(40) + 0.2 * noise(40)

    def reflected_roots(x):
        history = np.array([x[n - 8 : n][::-1] for n in range(8, 40)])
        roots = np.roots(np.r_[1, -np.linalg.lstsq(history, x[8:])[0]])
        return np.where(abs(roots) > 1, roots / abs(roots) ** 2, roots)

    mean = (np.poly(reflected_roots(trace)) + np.poly(reflected_roots(trace[::-1]).conj())) / 2
    expected = list(trace)
    for _ in range(40):
        expected.append(-mean[1:] @ expected[:-9:-1])
    assert np.allclose(nl.lpsvd2(trace, 1, 40, 8), expected, atol=1e-10)


def test_only_the_fitted_range_sets_the_coefficients(nl):
    trace = lines(64)
    trace[:4] = 50
    extended = nl.lpsvd2(trace, 5, 40, 8)
    assert np.array_equal(extended[:64], trace)
    assert np.allclose(extended[64:], lines(128)[64:])


def test_backward_mode_mends_the_points_before_start(nl):
    trace = lines(64)
    trace[:4] = 50
    assert np.allclose(nl.lpsvd2(trace, 5, 64, 8, n=64, mode="backward"), lines(64))


@pytest.mark.parametrize("t0", [0, 0.5, -0.5])
def test_a_mirror_image_finds_three_lines_in_five_points(nl, t0):
    truth = lines(64, np.inf, abs(AMPLITUDES), t0)
    assert np.allclose(nl.lpsvd2(truth[:5], 1, 5, 4, n=64, mode="mirror", t0=t0), truth)


@pytest.mark.parametrize(
    "trace", [np.exp((0.1 + 1j) * np.arange(64)), np.exp(0.02j * np.arange(64) ** 2)]
)
def test_traces_that_fit_no_decay_stay_bounded(nl, trace):
    for extended in nl.lpsvd2(trace, 1, 64, 32), nl.lpx2(trace, "prony", 11, 12):
        assert abs(extended).max() <= 4 * abs(trace).max()


@pytest.mark.parametrize(("poles", "signals"), [(3, None), (12, 3)])
def test_lpfit_gives_the_parameters_of_each_line(nl, poles, signals):
    fit = nl.lpfit(lines(48), 1000, poles, signals)
    assert np.allclose(fit.freq, FREQUENCIES)
    assert np.allclose(fit.T2, T2)
    assert np.allclose(fit.amplitude, abs(AMPLITUDES))
    assert np.allclose(fit.phase, np.angle(AMPLITUDES, deg=True))


def test_zhu_and_baxs_table_at_8_db():
    table = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "zhu_bax_table.py"))
    fids, successes = table["noisy_fids"](8, 1000), table["successes"]
    for order, papers in zip(range(4, 8), table["PAPER"][8][0][1:], strict=True):
        ours = successes(fids, order)
        assert abs(ours - papers) <= 70
        assert ours > successes(fids, order, "forward")
    assert successes(fids, 6, signals=3) > 818


@pytest.mark.parametrize("method", ["prony", "stmcb", "STMBC"])
@pytest.mark.parametrize("truth", [lines(256), lines(256).real])
def test_pole_zero_models_extend_noise_free_lines(nl, method, truth):
    assert abs(nl.lpx2(truth[:32], method, 7, 8, n=256) - truth).max() < 1e-8


def test_steiglitz_mcbride_beats_prony_in_noise(nl):
    trace = lines(64) + 0.1 * noise(64)
    prony, stmcb = (
        nl.lpx2(trace, name, 2, 3)[64:] - lines(128)[64:] for name in ("prony", "stmcb")
    )
    assert np.linalg.norm(stmcb) < np.linalg.norm(prony) / 3


def test_lpc_continues_a_line_with_some_extra_damping(nl):
    truth = np.exp((-0.01 + 1j) * np.arange(256))
    ratio = nl.lpx2(truth[:128], "lpc", 1)[128:] / truth[128:]
    assert np.allclose(ratio.imag, 0)
    assert 0.7 < ratio.real.min() < ratio.real.max() < 1


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("lpsvd2", (1, 32, 17), "poles is 17, but 32 points allow 1 to 16"),
        ("lpsvd2", (1, 32, 0), "1 to 16"),
        ("lpsvd2", (1, 32, 32, "mode", "mirror"), "1 to 31"),
        ("lpsvd2", (1, 33, 4), "within 1 to 32"),
        ("lpsvd2", (1, 32, 4, 5), "signals is 5.*1 to 4"),
        ("lpsvd2", (1, 32, 4, 4, 16), "n is 16.*32 or more"),
        ("lpsvd2", (2, 32, 4, "mode", "mirror"), "start is 2"),
        ("lpsvd2", (1, 32, 4, "t0", 0.5), "t0 is 0.5"),
        ("lpfit", (1000, 17), "1 to 16"),
        ("lpx2", ("lpc", 32), "1 to 31"),
        ("lpx2", ("lpc", 4, 64), "one order"),
        ("lpx2", ("prony", 4), "two orders"),
        ("lpx2", ("prony", 4, 17), "1 to 16"),
        ("lpx2", ("stmcb", 30, 4), "0 to 27"),
        ("lpx2", ("burg", 4), "lpc, prony, stmcb"),
    ],
)
def test_bad_arguments_get_the_allowed_range(nl, name, arguments, message):
    with pytest.raises(NmrlabError, match=message):
        getattr(nl, name)(lines(32), *arguments)
