import numpy as np
import pytest

from pynmrlab.dsp.peaks import find_peaks


def gaussian(shape, centre, sigma):
    grids = np.indices(shape, sparse=True)
    return np.exp(-sum((g - c) ** 2 for g, c in zip(grids, centre, strict=True)) / (2 * sigma**2))


def noise(shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


@pytest.mark.parametrize("shape", [(400,), (60, 90), (30, 40, 50)])
def test_positions_heights_and_volumes_of_both_signs(shape):
    centres = np.outer([0.27, 0.71, 0.5], shape) + 0.13
    heights = np.array([400.0, -250.0, 100.0])
    spectrum = sum(h * gaussian(shape, c, 1.7) for h, c in zip(heights, centres, strict=True))
    peaks = find_peaks(spectrum + noise(shape), 1.0, 6.0)
    np.testing.assert_allclose(peaks.positions, centres, atol=0.1)
    np.testing.assert_allclose(peaks.heights, heights, rtol=0.03)
    volumes = heights * (1.7 * np.sqrt(2 * np.pi)) ** len(shape)
    np.testing.assert_allclose(peaks.volumes, volumes, rtol=0.03)


@pytest.mark.parametrize("shape", [(3000,), (150, 200)])
@pytest.mark.parametrize("seed", range(3))
def test_a_broad_noisy_line_is_one_peak(shape, seed):
    centre = np.array(shape) / 2 + 0.3
    peaks = find_peaks(60 * gaussian(shape, centre, 20) + noise(shape, seed), 1.0, 6.0)
    np.testing.assert_allclose(peaks.positions, [centre], atol=0.5)


def test_overlapping_peaks_share_their_volume():
    spectrum = 100 * (gaussian((40, 60), (20, 26), 2) + gaussian((40, 60), (20, 33), 2))
    peaks = find_peaks(spectrum + noise((40, 60)), 1.0, 6.0)
    np.testing.assert_allclose(peaks.volumes, [100 * 8 * np.pi] * 2, rtol=0.03)


def test_the_wiggles_of_a_cut_off_fid_are_no_peaks_but_a_small_neighbour_is():
    times = np.arange(64)
    window = np.cos(np.pi / 2 * times / 64) * np.where(times, 1, 0.5)
    fid = 100 * np.exp(2j * np.pi * 0.3 * times) + 2 * np.exp(2j * np.pi * 0.5 * times)
    peaks = find_peaks(np.fft.fft(fid * window, 512).real + noise(512), 1.0, 6.0)
    np.testing.assert_allclose(peaks.positions[:, 0], [0.3 * 512, 256], atol=1)


def test_a_noisy_ridge_gives_no_peaks():
    spectrum = noise((128, 100)) + 50 * gaussian((128, 100), (40, 20), 2)
    spectrum[:, 48:53] *= 40
    np.testing.assert_allclose(find_peaks(spectrum, 1.0, 6.0).positions, [[40, 20]], atol=0.2)


def test_flat_tops_edges_and_nothing():
    spectrum = np.zeros((6, 8))
    spectrum[2:4, 2:4], spectrum[0, 7], spectrum[1, 0] = 9, 8, 7
    np.testing.assert_allclose(
        find_peaks(spectrum, 1.0, 6.0).positions, [[2.5, 2.5], [0, 7], [1, 0]]
    )
    assert find_peaks(spectrum, 1.0, 60.0).positions.shape == (0, 2)
    assert find_peaks(0 * spectrum, 0.0, 6.0).positions.shape == (0, 2)
