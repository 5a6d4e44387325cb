import numpy as np
import pytest

from pynmrlab.dsp.noise import noise_level, ridge_factors


def smooth_noise(shape, factor=2):
    """Unit noise with the grain that zero filling gives."""
    values = np.random.default_rng(0).normal(size=[size // factor for size in shape]) + 0j
    spectrum = np.fft.fftn(values, shape, range(len(shape))).imag
    return spectrum / spectrum.std()


@pytest.mark.parametrize("shape", [(8192,), (256, 512), (32, 64, 256), (2048, 512), (8, 4096)])
def test_peaks_a_stripe_an_offset_and_blanks_do_not_count(shape):
    spectrum = 3 * smooth_noise(shape) + 40
    points = np.arange(shape[-1]) / shape[-1]
    spectrum[..., abs(points - 0.5) < 0.05] *= 500
    spectrum[..., points > 0.8] = 0
    spectrum.flat[np.random.default_rng(1).choice(spectrum.size, spectrum.size // 50)] = -1e4
    assert noise_level(spectrum) == pytest.approx(3, rel=0.1)


def test_a_roll_does_not_count():
    roll = 50 * np.sin(np.linspace(0, 9, 8192))
    assert noise_level(smooth_noise((8192,)) + roll + 1e3j) == pytest.approx(1, rel=0.1)


@pytest.mark.parametrize("values", [[], [2.0], np.zeros((4, 4)), np.full(100, np.nan)])
def test_no_noise_is_zero(values):
    assert noise_level(np.array(values)) == 0


def test_a_ridge_has_its_own_noise():
    spectrum = np.random.default_rng(0).normal(size=(2000, 3)) * [1, 30, 1]
    np.testing.assert_allclose(ridge_factors(spectrum), [1, 30, 1], rtol=0.15)
