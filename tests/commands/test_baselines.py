import numpy as np
import pytest

from pynmrlab import NmrlabError
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

PROTON = Dimension("1H", 512, 6.0, 8.0)
NITROGEN = Dimension("15N", 32, 32.0, 118.0)
CARBON = Dimension("13C", 16, 12.0, 176.0)
SHIFTS = [(9.9, 108.0, 179.0), (8.7, 125.0, 173.0), (7.6, 114.0, 175.0), (6.2, 129.0, 177.5)]


def spectra(nl, folder, dimensions, spoil, size=0):
    """The true spectrum and its noise. The session holds that of the spoilt FIDs."""
    count = len(dimensions)
    transform = nl.tf if count == 3 else nl.xfb
    heights = np.array([1, -0.8, 1.2, -1]) * 4 / 10 ** (count - 1)
    peaks = [Peak(ppm[:count], height) for ppm, height in zip(SHIFTS, heights, strict=True)]
    nl.re(Experiment(dimensions, peaks).write(folder))
    nl.edp(1, ZF=size or 2)
    dataset = nl.NMRDAT(1, 1)
    transform()
    lines, ser = dataset.MAT.real, dataset.SER
    ser = ser + 0.05 * np.random.default_rng(0).normal(size=(*ser.shape, 2)) @ [1, 1j]
    dataset.SER = ser
    transform()
    truth = dataset.MAT.real
    dataset.SER = spoil(ser.copy())
    transform()
    return truth, np.std(truth - lines)


def first_points(ser):
    """Wrong first points, other ones in each FID, roll every row in another way."""
    shape = ser[:3].shape
    ser[:3] += 25 * np.random.default_rng(1).normal(size=(*shape, 2)) @ [1, 1j]
    return ser


def error(nl, truth):
    return np.sqrt(np.mean((nl.NMRDAT(1, 1).MAT.real - truth) ** 2))


@pytest.mark.parametrize("size", [2048, 4096, 16384])
@pytest.mark.parametrize("seed", range(3))
def test_flatt_removes_50_times_the_noise_and_keeps_integrals(nl, size, seed):
    generator = np.random.default_rng(seed)
    x = np.arange(size) / size
    roll = np.sin(2 * np.pi * generator.uniform(0.5, 2.8) * x + generator.uniform(0, 6)) + x / 2
    roll *= 50 / np.abs(roll).max()
    centres = (np.arange(6) + generator.uniform(0.2, 0.8, 6)) / 6
    distances = (x - centres[:, None]) / 1e-3
    clean = [300, -200, 150, -400, 250, -150] @ (1 / (1 + distances**2))
    clean += generator.normal(size=size)
    flat, baseline = nl.flatten2(clean + roll, nargout=2)
    np.testing.assert_allclose(flat + baseline, clean + roll, atol=1e-9)
    assert np.abs(flat - clean).max() < 1
    near = np.abs(distances) < 8
    np.testing.assert_allclose(near @ flat, near @ clean, rtol=0.02)


def test_arrays_keep_their_shape_and_imaginary_part(nl):
    x = np.random.default_rng(0).normal(size=(200, 3, 2)) @ [1, 1j] + [5, -50, 500]
    for flat in (nl.flatten2(x), nl.baseline2(x, "poly", order=1), nl.baseline2(x, "spline")):
        assert np.abs(flat.real.mean(axis=0)).max() < 0.3
        np.testing.assert_array_equal(flat.imag, x.imag)
    assert nl.chi2_flatt(x[:, 0], 20).mean() == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_absc_in_1d_to_3d(nl, tmp_path, count):
    dimensions = [PROTON, NITROGEN, CARBON][:count]
    truth, noise = spectra(nl, tmp_path / "set", dimensions, first_points, 192 * (count == 3))
    assert error(nl, truth) > 30 * noise
    nl.absc()
    assert error(nl, truth) < 0.6 * noise


def test_a_roll_along_dimension_2_goes_only_with_that_dimension(nl, tmp_path):
    def first_increments(ser):
        return first_points(ser.T).T

    indirect = Dimension("15N", 128, 32.0, 118.0)
    truth, noise = spectra(nl, tmp_path / "set", [PROTON, indirect], first_increments, 128)
    nl.absc(1)
    assert error(nl, truth) > 10 * noise
    nl.undo()
    nl.absc(2)
    assert error(nl, truth) < 0.6 * noise


def test_a_strip(nl, tmp_path):
    truth, noise = spectra(nl, tmp_path / "set", [PROTON, NITROGEN], first_points)
    nl.edp(1, STRIP=[101, 700])
    nl.xfb()
    nl.absc(1, terms=2)
    assert error(nl, truth[:, 100:700]) < 0.5 * noise


def test_a_water_stripe_does_not_bend_the_rest(nl, tmp_path):
    def with_water(ser):
        sizes = 20 * np.random.default_rng(2).normal(size=ser.shape[1])
        return first_points(ser) + np.outer(np.exp(-np.arange(len(ser)) / 150), sizes)

    truth, noise = spectra(nl, tmp_path / "set", [PROTON, NITROGEN], with_water)
    assert np.abs(nl.NMRDAT(1, 1).MAT[:, 512]).max() > 1000 * noise
    nl.absc()
    beside = np.abs(np.arange(1024) - 512) > 100
    assert np.std((nl.NMRDAT(1, 1).MAT - truth)[:, beside]) < noise


@pytest.mark.parametrize("method", ["flatt", "poly", "spline", "whittaker"])
def test_a_flat_crowded_spectrum_is_hardly_changed(nl, method):
    nl.eval("makeser demo hsqc; re demo; edp 1 ZF 512; xfb;")
    before = nl.NMRDAT(1, 1).MAT
    nl.absc(2, method=method)
    assert error(nl, before) < 0.5 * before[:, :50].std()


def test_autobsl_is_absc_with_the_options_in_abs(nl, tmp_path):
    spectra(nl, tmp_path / "set", [PROTON, NITROGEN], first_points)
    nl.absc(1, method="poly", order=3)
    by_hand = nl.NMRDAT(1, 1).MAT
    nl.eval("edp 1 AUTOBSL 1; NMRDAT(1,1).PROC(1).ABS = struct('method', 'poly', 'order', 3); xfb;")
    np.testing.assert_array_equal(nl.NMRDAT(1, 1).MAT, by_hand)
    with pytest.raises(NmrlabError, match="order"):
        nl.eval("NMRDAT(1,1).PROC(1).ABS = struct('ordre', 3); xfb;")


def test_an_array_of_spectra_is_flattened_only_along_its_frequencies(nl):
    nl.eval("makeser t1 t1; re t1; xfb;")
    before = nl.NMRDAT(1, 1).MAT
    nl.absc()
    assert np.abs(nl.NMRDAT(1, 1).MAT - before).max() < 0.005 * before.max()
    with pytest.raises(NmrlabError, match="array of spectra"):
        nl.absc(2)


def test_the_vendors_flattened_fluorine_spectrum(nl, data):
    vendor = np.fromfile(data / "1d-19f-padded/pdata/1/1r", "<i4")
    nl.re(data / "1d-19f-padded")
    nl.xfb()
    assert np.corrcoef(nl.NMRDAT(1, 1).MAT.real, vendor)[0, 1] < 0.5
    nl.absc()
    assert np.corrcoef(nl.NMRDAT(1, 1).MAT.real, vendor)[0, 1] > 0.97
