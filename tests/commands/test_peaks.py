from dataclasses import replace

import numpy as np
import pytest

from pynmrlab import NmrlabError
from pynmrlab.base.errors import NmrlabWarning
from pynmrlab.formats.bruker.samples import KINDS
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

DIMENSIONS = [
    Dimension("1H", 128, 5.0, 8.0),
    Dimension("15N", 32, 32.0, 118.0, "echo-antiecho"),
    Dimension("13C", 16, 12.0, 176.0),
]
SHIFTS = np.array(
    [(9.51, 108.3, 179.1), (8.33, 125.2, 172.7), (7.02, 114.9, 175.3), (6.31, 129.9, 177.7)]
)
AMPLITUDES = np.array([1, -0.7, 0.5, -1.5])


def processed(nl, folder, count, noise):
    peaks = [Peak(ppm[:count], size, 25.0) for ppm, size in zip(SHIFTS, AMPLITUDES, strict=True)]
    nl.re(Experiment(DIMENSIONS[:count], peaks, noise=noise).write(folder))
    nl.tf() if count == 3 else nl.xfb()
    return nl.NMRDAT(1, 1)


@pytest.mark.parametrize("noise", [0.001, 0.01])
@pytest.mark.parametrize("count", [1, 2, 3])
def test_positions_heights_and_volumes_of_both_signs(nl, tmp_path, count, noise):
    dataset = processed(nl, tmp_path / "set", count, noise)
    peaks = nl.pp()
    assert peaks.NUM == dataset.PEAK.NUM == 4
    for index, found in enumerate([peaks.X, peaks.Y, peaks.Z][:count]):
        point = DIMENSIONS[index].width / (2 * DIMENSIONS[index].size)
        np.testing.assert_allclose(found, SHIFTS[:, index], atol=0.1 * point)
    np.testing.assert_allclose(peaks.HEIGHT / peaks.HEIGHT[0], AMPLITUDES, rtol=0.03)
    # A spectrum sums to its size times the first time point, which each dimension halves.
    whole = dataset.MAT.size / 2**count
    shares = peaks.VOLUME / (whole * AMPLITUDES)
    assert 0.85 < shares.min() < shares.max() < 1.05  # the feet below the noise are missed


def test_the_threshold_counts_in_the_noise(nl, tmp_path):
    dataset = processed(nl, tmp_path / "set", 2, 0.3)
    noise = np.std(dataset.MAT[:, :25])
    third = np.sort(np.abs(nl.pp().HEIGHT))[1] / noise
    assert nl.pp(0.85 * third).NUM == 3
    assert nl.pp(1.2 * third).NUM == 2
    assert nl.pp(1e6).NUM == 0


def test_a_weak_cross_peak_in_the_row_of_a_tall_one_is_kept(nl, tmp_path):
    peaks = [Peak((9.0, 110.0), 1.0), Peak((8.2, 110.0), 0.005), Peak((9.0, 125.0), -0.01)]
    nl.re(Experiment(DIMENSIONS[:2], peaks, noise=0.002).write(tmp_path / "set"))
    nl.xfb()
    np.testing.assert_allclose(nl.pp().X, [9.0, 9.0, 8.2], atol=0.01)


def test_transposing_and_denoising_change_no_position(nl, tmp_path):
    processed(nl, tmp_path / "set", 3, 0.05)
    before = nl.pp()
    nl.xyztranspose([3, 1, 2])
    np.testing.assert_allclose(nl.pp().Z, before.Z)
    nl.denoise()
    np.testing.assert_allclose(nl.pp().Z, before.Z, atol=0.05)


def test_denoising_loses_no_peak(nl):
    nl.eval("makeser demo hsqc; re demo; xfb; denoise;")
    assert nl.pp().NUM == 76


def test_the_noise_of_a_magnitude_is_no_peak_even_when_flattened(nl, tmp_path):
    dimensions = [Dimension(size=512), Dimension(size=256, mode="qf")]
    nl.re(Experiment(dimensions, [Peak((3.0, 6.0), 0.3)], noise=1.0).write(tmp_path / "set"))
    nl.xfb()
    assert nl.pp().NUM == 1
    nl.absc(1, method="poly", order=0)
    assert nl.pp().NUM == 1


def test_an_array_is_picked_spectrum_by_spectrum(nl):
    nl.eval("makeser t1 t1; re t1; xfb;")
    peaks = nl.pp()
    line = np.abs(peaks.X - 3.6) < 0.002
    np.testing.assert_array_equal(peaks.Y[line], np.arange(1, 9))
    recovery = 1 - 2 * np.exp(-np.array([0.01, 0.1, 0.25, 0.5, 1, 2, 4, 10]))
    np.testing.assert_allclose(peaks.HEIGHT[line] / peaks.HEIGHT[line][-1], recovery, atol=0.01)


@pytest.mark.parametrize("kept", [26, 40, 64])
def test_the_spikes_of_reconstructed_noise_are_no_peaks(nl, tmp_path, kept):
    increments = [0, *(1 + np.random.default_rng(0).permutation(127)[: kept - 1])]
    lone = [Peak((8.5, 120.0), 2000.0)]
    nl.re(replace(KINDS["nus"](), peaks=lone, schedule=increments).write(tmp_path / "set"))
    nl.xfb()
    assert nl.pp().NUM == 1


def test_the_water_stripe_of_a_real_hsqc_holds_no_peaks(nl, data):
    nl.re(data / "titration/1")
    nl.xfb()
    x = nl.pp().X
    assert (x > 6).sum() > 140
    assert (x < 5.5).sum() < 10


def test_a_real_1d_asks_for_absc_and_a_lopsided_line_is_picked_at_its_top(nl, data):
    nl.re(data / "1d-1h-strychnine-unpadded")
    nl.xfb()
    with pytest.warns(NmrlabWarning, match="absc"):
        nl.pp()
    nl.absc()
    dataset, x = nl.NMRDAT(1, 1), nl.pp().X
    ppm = nl.points2ppm(np.arange(1, len(dataset.MAT) + 1), dataset.PROC(1).REF)
    top = ppm[np.argmax(dataset.MAT.real * (np.abs(ppm) < 0.1))]
    assert np.abs(x - top).min() < 0.1 * (ppm[0] - ppm[1])
    assert not ((x > 12) & (x < 17)).any()


def test_without_a_spectrum_the_way_out_is_named(nl):
    nl.eval("makeser demo 1d; re demo;")
    with pytest.raises(NmrlabError, match="xfb"):
        nl.pp()
