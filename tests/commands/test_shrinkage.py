import numpy as np
import pytest
from scipy.ndimage import gaussian_filter, maximum_filter

from pynmrlab import NmrlabError

TEXTBOOK = {"qmf_type": "Symmlet", "par": 8, "L": 4, "normalize": 0}


@pytest.fixture(scope="module")
def wavelab(data):
    with np.load(data / "wavelab-reference.npz") as file:
        return dict(file)


def rms(values):
    return np.sqrt(np.mean(np.abs(values) ** 2))


def lorentzians(points, count, widths, seed):
    random = np.random.default_rng(seed)
    centres = random.uniform(0.1 * points, 0.9 * points, (count, 1))
    shapes = 1 / (1 + 1j * (np.arange(points) - centres) / random.uniform(*widths, (count, 1)))
    return np.linspace(5, 20, count) @ shapes


def with_spectrum(nl, spectrum):
    nl.NMRDAT(1, 1).MAT = spectrum
    return nl.NMRDAT(1, 1)


@pytest.mark.parametrize("rule", ["soft", "SURE", "Hybrid", "MinMax", "MAD"])
def test_rules_agree_with_wavelab(nl, wavelab, rule):
    expected = wavelab["WaveShrink_" + rule.replace("soft", "Visu")]
    found = nl.waveshrink(wavelab["y"], thr_type=rule, **TEXTBOOK)
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize("rule", ["hard", "soft"])
def test_invariant_shrinkage_agrees_with_wavelab(nl, wavelab, rule):
    found = nl.waveshrink(wavelab["y"], thr_type=rule, WT_type="ti", **TEXTBOOK)
    np.testing.assert_allclose(found, wavelab["FullTI_" + rule[0].upper()], rtol=0, atol=1e-8)


def test_normalisation_agrees_with_wavelab(nl, wavelab):
    expected = nl.waveshrink(wavelab["NormNoise_y"], **TEXTBOOK) / wavelab["NormNoise_coef"]
    assert nl.waveshrink(wavelab["y"], normalize=1) == pytest.approx(expected, abs=0.05)


def test_shifts_are_circular_shifts_averaged(nl):
    y = lorentzians(256, 3, (2, 4), 0).real + np.random.default_rng(0).normal(size=256)
    options = {"thr": 2.5, **TEXTBOOK}
    spun = [np.roll(nl.waveshrink(np.roll(y, -shift), **options), shift) for shift in range(21)]
    assert nl.waveshrink(y, shifts=21, **options) == pytest.approx(np.mean(spun, axis=0))
    assert nl.waveshrink(y, shifts=256, **options) == pytest.approx(
        nl.waveshrink(y, WT_type="ti", **options)
    )
    assert nl.waveshrink(y, thr=5, weight=0.5, **TEXTBOOK) == pytest.approx(spun[0])


@pytest.mark.parametrize("rule", ["auto", "hard", "soft", "SURE", "Hybrid", "MinMax", "MAD"])
def test_complex_data_keep_their_phase_and_lose_their_noise(nl, rule):
    truth = lorentzians(1000, 4, (4, 8), 1)
    y = truth + np.random.default_rng(1).normal(size=2000).view(complex)
    result = nl.waveshrink(y, thr_type=rule, L=6)
    turn = 1e5 * np.exp(0.7j)
    assert nl.waveshrink(turn * y, thr_type=rule, L=6) / turn == pytest.approx(result)
    assert rms(result - truth) < 0.75 * rms(y - truth)


def test_minimax_goes_on_past_its_table(nl):
    noise = np.random.default_rng(2).normal(size=2**17)
    kept = nl.waveshrink(noise, thr_type="MinMax", normalize=0)
    np.testing.assert_allclose(kept, nl.waveshrink(noise, thr=3.31, normalize=0), atol=1e-9)


@pytest.mark.parametrize("shape", [(1024,), (64, 48), (32, 24, 20)])
@pytest.mark.parametrize("normalize", [1, 2])
def test_noise_is_normalised_in_every_dimension(nl, shape, normalize):
    noise = 300 * np.random.default_rng(3).normal(size=shape)
    dims = list(range(1, len(shape) + 1))
    assert rms(nl.waveshrink(noise, dims=dims, L=2, normalize=normalize)) < 60
    assert rms(nl.waveshrink(noise, dims=dims, L=2, normalize=0)) > 280


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"qmf_type": "Daubechies", "par": 5}, "4, 6, 8"),
        ({"qmf_type": "Meyer"}, "Vaidyanathan"),
        ({"L": 6}, "L below 6"),
        ({"thr_type": "SURE", "thr": 3}, "weight"),
        ({"thr": -1}, "thr"),
        ({"dims": 2}, "1D"),
    ],
)
def test_bad_options_name_the_way_out(nl, options, words):
    with pytest.raises(NmrlabError, match=words):
        nl.waveshrink(np.ones(64), **options)


def synthetic_hsqc(seed):
    """100 peaks, 512 x 128 complex points, cosine-squared windows and one zero filling."""
    random = np.random.default_rng(seed)

    def transform(fids):
        points = fids.shape[-1]
        window = np.cos(np.pi / 2 * np.arange(points) / points) ** 2
        window[0] = 0.5
        return np.fft.fft(fids * window, 2 * points).real

    def lines(points, sw, width):
        decay = np.pi * width * random.uniform(0.7, 1.5, 100) / sw
        poles = 2j * np.pi * random.uniform(-0.42, 0.42, 100) - decay
        return transform(np.exp(np.outer(poles, np.arange(points))))

    truth = lines(128, 2000, 12).T * random.uniform(0.3, 1, 100) @ lines(512, 4000, 15)
    rows = transform(random.normal(size=(256, 1024)).view(complex))
    noise = transform((rows[::2] + 1j * rows[1::2]).T).T
    return truth, truth + noise * truth.max() / 30 / noise.std()


def tall_heights(result, truth):
    tall = (maximum_filter(truth, 3) == truth) & (truth > truth.max() / 2)
    return result[tall] / truth[tall]


def test_plain_denoise_cuts_the_error_of_an_hsqc_fourfold(nl):
    truth, noisy = synthetic_hsqc(0)
    spectrum = with_spectrum(nl, noisy)
    nl.denoise()
    assert rms(noisy - truth) / rms(spectrum.MAT - truth) >= 4
    assert tall_heights(spectrum.MAT, truth).mean() == pytest.approx(1, abs=0.05)
    assert tall_heights(spectrum.MAT, noisy).min() >= 0.95
    nl.undo()
    nl.denoise(normalize=1)
    assert rms(noisy - truth) / rms(spectrum.MAT - truth) < 1.5


@pytest.mark.parametrize(("height", "least"), [(7, 0.8), (10, 0.95)])
def test_weak_peaks_keep_most_of_their_height(nl, height, least):
    truth = np.zeros((256, 256))
    truth[16::32, 16::32] = 1
    truth = gaussian_filter(truth, 1.7)
    noise = gaussian_filter(np.random.default_rng(8).normal(size=truth.shape), 1.3, mode="wrap")
    spectrum = with_spectrum(nl, truth / truth.max() + noise / noise.std() / height)
    nl.denoise()
    assert spectrum.MAT[16::32, 16::32].mean() >= least


@pytest.mark.filterwarnings("ignore:.*FnMODE")
@pytest.mark.parametrize("name", ["2d-statestppi-15n-sofast", "2d-fnmode0-15n-hsqc-padded"])
def test_plain_denoise_halves_the_error_of_measured_spectra(nl, data, name):
    nl.re(data / name)
    nl.xfb()
    dataset = nl.NMRDAT(1, 1)
    truth, fids = dataset.MAT, dataset.SER
    random = np.random.default_rng(4)
    noise = random.normal(size=fids.shape) + 1j * random.normal(size=fids.shape)
    dataset.SER = fids + noise
    nl.xfb()
    dataset.SER = fids + noise * truth.max() / 30 / (dataset.MAT - truth).std()
    nl.xfb()
    before = rms(dataset.MAT - truth)
    nl.denoise()
    assert before / rms(dataset.MAT - truth) >= 2
    assert tall_heights(dataset.MAT, truth).mean() >= 0.95


def test_denoise_does_no_harm_to_a_crowded_strong_spectrum(nl):
    truth = lorentzians(8192, 300, (2, 5), 5)
    noise = gaussian_filter(np.random.default_rng(5).normal(size=(2, 8192)), (0, 1))
    noisy = truth + 0.2 * (noise[0] + 1j * noise[1])
    spectrum = with_spectrum(nl, noisy)
    nl.denoise()
    assert np.iscomplexobj(spectrum.MAT)
    assert rms(spectrum.MAT - truth) < rms(noisy - truth)


@pytest.mark.parametrize(
    ("dims", "axes"), [([1], [2]), ([2], [1]), ([3], [3]), ([3, 1], [2, 3]), (None, [1, 2, 3])]
)
def test_dims_are_the_acquired_dimensions(nl, dims, axes):
    values = np.random.default_rng(6).normal(size=(18, 32, 20))
    spectrum = with_spectrum(nl, values)
    options = {"qmf_type": "Haar", "thr_type": "soft", "thr": 1, "L": 2, "WT_type": "po"}
    nl.denoise(dims=dims, **options)
    np.testing.assert_allclose(spectrum.MAT, nl.waveshrink(values, dims=axes, **options), atol=1e-9)


def test_the_spectra_of_an_array_are_denoised_one_by_one(nl, data):
    nl.re(data / "p2d-t1ir")
    nl.edp(1, TDEFF=1024, ZF=2)
    nl.xfb()
    rows = nl.NMRDAT(1, 1).MAT
    nl.denoise()
    result = nl.NMRDAT(1, 1).MAT
    alone = nl.waveshrink(rows[2], qmf_type="Haar", thr_type="auto", WT_type="ti", L=4)
    np.testing.assert_allclose(result[2], alone)


@pytest.mark.parametrize("kind", ["1d", "hsqc", "3d"])
def test_proc_denoises_as_the_command_does(nl, kind):
    nl.makeser("set", kind)
    nl.re("set")
    process, count = (nl.tf, 3) if kind == "3d" else (nl.xfb, 1 + (kind == "hsqc"))
    for dimension in range(1, count + 1):
        nl.edp(dimension, ZF=(128, 32, 16)[dimension - 1])
    process()
    plain = nl.NMRDAT(1, 1).MAT
    nl.denoise(weight=0.9)
    expected = nl.NMRDAT(1, 1).MAT
    assert not np.array_equal(expected, plain)
    for dimension in range(1, count + 1):
        nl.edp(dimension, DENOISE={"WEIGHT": 0.9})
    process()
    np.testing.assert_allclose(nl.NMRDAT(1, 1).MAT, expected)


def test_denoise_reports_the_noise(nl, capsys):
    with_spectrum(nl, 50 * np.random.default_rng(7).normal(size=(128, 128)))
    nl.eval("denoise")
    words = capsys.readouterr().out.split()
    assert float(words[1]) == pytest.approx(50, rel=0.1)
    assert float(words[3]) < 5


def test_a_refusal_leaves_the_spectrum(nl):
    values = np.ones((16, 16))
    values[3, 3] = np.nan
    spectrum = with_spectrum(nl, values)
    for options, words in [({}, "NaN"), ({"dims": 3}, "2D")]:
        with pytest.raises(NmrlabError, match=words):
            nl.denoise(**options)
    np.testing.assert_array_equal(spectrum.MAT, values)
