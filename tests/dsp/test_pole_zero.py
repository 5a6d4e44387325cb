import numpy as np
import pytest
from scipy import linalg, signal

from pynmrlab.dsp import pole_zero

TRACE = np.array([1.0, 0.9, 0.2, -0.5, -0.7, -0.3, 0.25, 0.5, 0.3, -0.1, -0.3, -0.2])


@pytest.fixture(params=["real", "complex"])
def noisy(request):
    random = np.random.default_rng(1)
    trace = np.exp(np.outer(np.arange(80), [-0.05 + 1j, -0.03 - 2j])).sum(axis=1)
    trace += 0.05 * random.normal(size=160).view(complex)
    return trace.real if request.param == "real" else trace


def test_lpc_equals_octaves_aryule():
    # pkg load signal; aryule(TRACE, 3)
    assert np.allclose(
        pole_zero.lpc(TRACE[None], 3),
        [1.0000000000, -0.9028884493, 0.6455730888, 0.0860221834],
        atol=1e-9,
    )


def test_lpc_solves_the_yule_walker_equations(noisy):
    lags = np.correlate(noisy, noisy, "full")[len(noisy) - 1 :]
    expected = linalg.solve_toeplitz((lags[:6], lags[:6].conj()), -lags[1:7])
    assert np.allclose(pole_zero.lpc(noisy[None], 6)[0, 1:], expected)


@pytest.mark.parametrize(("zeros", "poles"), [(0, 4), (3, 4), (7, 4)])
def test_prony_solves_the_convolution_matrix(noisy, zeros, poles):
    matrix = linalg.toeplitz(noisy, np.zeros(poles + 1))[zeros + 1 :]
    expected = np.linalg.lstsq(matrix[:, 1:], -matrix[:, 0])[0]
    assert np.allclose(pole_zero.prony(noisy[None], zeros, poles)[0, 1:], expected)


def test_steiglitz_mcbride_equals_the_iteration_by_filters(noisy):
    poles = 4 if np.isrealobj(noisy) else 2
    expected = pole_zero.prony(noisy[None], 0, poles)[0]
    for _ in range(5):
        outputs, inputs = signal.lfilter([1], expected, [noisy, signal.unit_impulse(len(noisy))])
        history = linalg.toeplitz(outputs, np.zeros(poles + 1))
        matrix = np.hstack([-history[:, 1:], linalg.toeplitz(inputs, np.zeros(poles))])
        expected = np.r_[1, np.linalg.lstsq(matrix, outputs)[0][:poles]]
    assert np.allclose(pole_zero.steiglitz_mcbride(noisy[None], poles - 1, poles, 5), expected)
