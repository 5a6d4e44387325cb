import warnings
from dataclasses import astuple

import numpy as np
import pytest
import pywt
from scipy.linalg import toeplitz

from pynmrlab import NmrlabError
from pynmrlab.base.errors import NmrlabWarning

ALGORITHMS = {
    "wavewat": lambda nl, x: nl.wavewat(x),
    "mra": lambda nl, x: nl.mra(x),
    "svdhaar": lambda nl, x: nl.svdhaar(x, 1, 20, 4),
    "morlet": lambda nl, x: np.array(astuple(nl.morlet(x, 1, [0.1]))[1:3]),
    "waveshrink": lambda nl, x: nl.waveshrink(x),
    "waveshrink auto": lambda nl, x: nl.waveshrink(x, thr_type="auto", WT_type="ti", par=4),
    "waveshrink Hybrid": lambda nl, x: nl.waveshrink(x, thr_type="Hybrid", normalize=1),
    "waveshrink MAD": lambda nl, x: nl.waveshrink(x, thr_type="MAD", shifts=3),
}


@pytest.mark.filterwarnings("ignore:morlet")
@pytest.mark.parametrize("points", [151, 511, 1000])
@pytest.mark.parametrize("part", [np.real, np.asarray])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_contract(nl, name, part, points):
    line = np.exp((0.2j * np.pi - 4 / points) * np.arange(points))
    noise = np.random.default_rng(points).normal(size=(points, 6)).view(complex)
    batch = part((line[:, None] + 0.02 * noise) * [1, 1e6, 0])
    batch.flags.writeable = False
    result = ALGORITHMS[name](nl, batch)
    assert np.isfinite(result).all()
    assert name == "morlet" or len(result) == points
    assert name in ("morlet", "svdhaar") or result.dtype == batch.dtype
    assert not result[..., 2].any()
    np.testing.assert_array_equal(result, ALGORITHMS[name](nl, batch))
    for column in range(2):
        alone = ALGORITHMS[name](nl, batch[:, column])
        np.testing.assert_allclose(result[..., column], alone, atol=1e-7 * abs(alone).max())


def line(frequency, lifetime, sw=8000, points=1024):
    return np.exp((2j * np.pi * frequency - 1 / lifetime) * np.arange(points) / sw)


def wavewat_step_by_step(fid, zero_fill, level, name, mirror, delay):
    rest = fid[delay:]
    extended = np.pad(rest, (0, 2 ** int(np.ceil(np.log2(len(rest)))) - len(rest)))
    if zero_fill:
        extended = np.pad(extended - extended[-1], (0, len(extended) * (zero_fill - 1)))
    start = len(extended) * mirror
    extended = np.concatenate([extended[::-1][:start], extended])
    depth = int(np.log2(len(extended))) - level
    shift = (pywt.Wavelet(name).rec_len // 2 - 1) * (2**depth - 1)
    with warnings.catch_warnings(action="ignore"):
        levels = pywt.wavedec(np.roll(extended, -shift), name, "periodization", depth)
    levels[0][:] = 0
    filtered = np.roll(pywt.waverec(levels, name, "periodization"), shift)
    return np.concatenate([fid[:delay], filtered[start : start + len(rest)]])


@pytest.mark.parametrize(
    ("points", "arguments", "steps"),
    [
        (1024, (), (2, 7, "db5", 1, 0)),
        (700, (4, 5, "symmlet", 8, 1, 68.5), (4, 5, "sym8", 1, 69)),
        (512, (0, 1, 4, 20, 0), (0, 1, "db10", 0, 0)),
        (256, (1, 4, "Coiflet"), (1, 4, "coif3", 1, 0)),
    ],
)
def test_wavewat_follows_nmrlabs_steps(nl, points, arguments, steps):
    fid = np.random.default_rng(0).normal(size=2 * points).view(complex) + 50
    expected = wavewat_step_by_step(fid, *steps)
    np.testing.assert_allclose(nl.wavewat(fid, *arguments), expected, atol=1e-8)


@pytest.mark.parametrize("wavelet", [("Symmlet", 8), ()])
def test_wavewat_keeps_a_line_beside_water_1000_times_its_size(nl, wavelet):
    water, solute = 1000 * line(0, 0.05), line(200, 0.05)
    result = nl.wavewat(water + solute, 2, 7, *wavelet)
    leftover = nl.wavewat(water, 2, 7, *wavelet)
    heights = [abs(np.fft.fft(fid, 8192)).max() for fid in (result - leftover, solute)]
    assert heights[0] / heights[1] >= 0.95
    assert abs(np.fft.fft(leftover)).max() < 1e-3 * abs(np.fft.fft(water)).max()


@pytest.mark.parametrize(("zero_fill", "level", "edge"), [(2, 7, 125), (4, 7, 62.5), (2, 8, 250)])
def test_the_notch_is_as_wide_as_the_help_says(nl, zero_fill, level, edge):
    tones = np.array([line(edge * factor, 1e9) * np.hanning(1024) for factor in (0.6, -1, 1.4)]).T
    kept = np.vecdot(tones, nl.wavewat(tones, zero_fill, level, 4, 20), axis=0)
    assert kept.real / np.sum(abs(tones) ** 2, axis=0) == pytest.approx([0, 0.5, 1], abs=0.03)


def test_smo_wavewat_is_the_command_with_the_filter_delay(nl, data):
    nl.re(data / "1d-1h-protein-water")
    dataset = nl.NMRDAT(1, 1)
    nl.edp(1, SMO="wavewat", BC=0, AUTOBSL=0)
    nl.xfb()
    filtered = dataset.MAT
    dataset.SER = nl.wavewat(dataset.SER, *dataset.PROC(1).WW, dataset.ACQUS(1).GRPDLY)
    nl.edp(1, SMO="none")
    nl.xfb()
    np.testing.assert_allclose(filtered, dataset.MAT, atol=1e-9 * abs(filtered).max())


@pytest.mark.parametrize(
    ("command", "arguments", "words"),
    [
        ("wavewat", (3,), "ZF is 3"),
        ("wavewat", (2, 8), "Lower M"),
        ("wavewat", (2, 4, 4, 10, 1, 64), "delay"),
        ("mra", ("Haar", 1, 6), "Lower L"),
        ("svdhaar", (), "m = 100"),
        ("svdhaar", (20, 20), "too few"),
    ],
)
def test_impossible_settings_are_refused(nl, command, arguments, words):
    with pytest.raises(NmrlabError, match=words):
        getattr(nl, command)(np.ones(64), *arguments)


def test_mra_levels_sum_to_the_input_and_part_the_frequencies(nl):
    slow, fast = line(3, 0.05) * np.hanning(1024), line(-1400, 0.05) * np.hanning(1024)
    levels = nl.mra(slow + fast, "Symmlet", 8, 3)
    assert levels.shape == (1024, 8)
    assert levels.sum(axis=1) == pytest.approx(slow + fast)
    assert levels[:, 0] == pytest.approx(slow, abs=0.01)
    assert np.linalg.norm(levels[:, 1:], axis=0).argmax() + 3 == 8
    assert nl.mra(fast[:777]).sum(axis=1) == pytest.approx(fast[:777])


def test_mirrored_levels_are_those_that_wavewat_drops(nl):
    fid = line(3, 0.01) + line(900, 0.02)
    levels = nl.mra(fid, "Symmlet", 8, 4, mirror=True)
    assert levels[:, 1:].sum(axis=1) == pytest.approx(nl.wavewat(fid, 0, 5, "Symmlet", 8), abs=1e-9)


def test_haar_levels_are_block_means(nl):
    levels = nl.mra(np.array([1.0, 3, 5, 11]), "Haar")
    assert pytest.approx(np.array([[5, 5, 5, 5], [-3, -3, 3, 3], [-1, 1, -3, 3]])) == levels.T


def test_mra_plots_when_no_output_is_asked_for(nl, tmp_path):
    nl.eval("mra(sin(1:100))")
    assert [path.suffix for path in tmp_path.glob("mra*")] == [".png"]


def kims_fid():
    """Water of four close components at point 712 of 2048, eight lines, and S/N near 155."""
    water = sum(
        size * line(-762 + offset, lifetime, 5000, 2048)
        for size, offset, lifetime in [
            (900, 0, 0.1),
            (500, 14, 0.04),
            (400, -17, 0.05),
            (300, 4, 0.01),
        ]
    )
    places = [-1900, -1500, 150, 480, 900, 960, 1300, 1700]
    lines = sum(
        size * line(f, 0.04, 5000, 2048)
        for f, size in zip(places, np.linspace(0.3, 1, 8), strict=True)
    )
    noise = 0.028 * np.random.default_rng(1).normal(size=4096).view(complex)
    return water + lines + noise, np.fft.fftshift(np.fft.fft(lines))


@pytest.mark.parametrize("options", [{}, {"weight": 0.8}, {"thr": 4.5}])
def test_svdhaar_reaches_kims_gain_and_lowers_the_error(nl, options):
    fid, truth = kims_fid()
    with warnings.catch_warnings(action="error", category=NmrlabWarning):
        shrunk, plain = nl.svdhaar(fid, nargout=2, **options)
    assert abs(plain[690:735]).max() < 1e-3 * abs(np.fft.fft(fid)).max()

    def signal_to_noise(spectrum):
        return spectrum.real.max() / spectrum.real[1850:].std()

    assert 130 < signal_to_noise(plain) < 180
    assert signal_to_noise(shrunk) / signal_to_noise(plain) >= 320 / 155
    assert np.linalg.norm(shrunk - truth) < np.linalg.norm(plain - truth)


def test_the_svd_step_is_the_toeplitz_matrix_less_its_largest_values(nl):
    fid = kims_fid()[0][:300]
    left, values, right = np.linalg.svd(toeplitz(fid[39::-1], fid[39:]), full_matrices=False)
    rest = left[:, 2:] * values[2:] @ right[2:]
    expected = [rest.diagonal(offset).mean() for offset in range(-39, 261)]
    found = np.fft.ifft(np.fft.ifftshift(nl.svdhaar(fid, 2, 40, 0)))
    assert found == pytest.approx(expected, abs=1e-6)


def test_svdhaar_warns_when_it_removes_more_than_the_solvent(nl):
    with pytest.warns(NmrlabWarning, match="set remove to 1"):
        nl.svdhaar(1000 * line(-700, 0.05) + line(900, 0.05) + line(2000, 0.05))


def test_svdhaar_takes_the_filter_delay_out_of_the_phase(nl):
    fid = np.exp((2j * np.pi * 0.25 - 0.02) * (np.arange(512) - 20.4))
    fid[:21] = 0
    spectrum = nl.svdhaar(fid, 0, shifts=0, delay=20.4)
    assert np.angle(spectrum[384]) == pytest.approx(0, abs=1e-6)
