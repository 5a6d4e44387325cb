import numpy as np
import pytest
import pywt
from hypothesis import given
from hypothesis import strategies as st

from pynmrlab.base.storage import is_on_disk, memory_budget
from pynmrlab.dsp.wavelets.band_noise import Sample
from pynmrlab.dsp.wavelets.filters import find_wavelet
from pynmrlab.dsp.wavelets.shrinkage import Shrinkage, shrink
from pynmrlab.dsp.wavelets.thresholds import Rule
from pynmrlab.dsp.wavelets.tiles import cut
from pynmrlab.dsp.wavelets.transform import Transform

FILTERS = [
    *[(name, None) for name in ("Haar", "Beylkin", "Vaidyanathan")],
    *[("Coiflet", order) for order in range(1, 6)],
    *[("Daubechies", taps) for taps in range(4, 21, 2)],
    *[("Symmlet", order) for order in range(4, 11)],
]


@pytest.fixture(scope="module")
def wavelab(data):
    with np.load(data / "wavelab-reference.npz") as file:
        return dict(file)


def details_in_wavelab_order(values, wavelet):
    return np.concatenate([d for _, d in Transform(wavelet, (5,)).details(values)][::-1])


@pytest.mark.parametrize(("family", "parameter"), FILTERS)
def test_filters_and_coefficients_are_wavelabs(wavelab, family, parameter):
    name, wavelet = f"{family}{parameter or ''}", find_wavelet(family, parameter)
    assert wavelet.rec_lo == pytest.approx(wavelab[f"qmf_{name}"], abs=1e-9)
    found = details_in_wavelab_order(wavelab["y"], wavelet)
    assert found == pytest.approx(wavelab[f"FWT_PO_{name}"][16:], abs=1e-7)


def test_complex_coefficients_are_wavelabs(wavelab):
    found = details_in_wavelab_order(wavelab["yc"], find_wavelet("Symmlet", 8))
    # WaveLab conjugates a complex column when it transposes it.
    assert found.conj() == pytest.approx(wavelab["FWT_PO_Symmlet8_complex"][16:], abs=1e-7)


def test_2d_coefficients_are_wavelabs(wavelab):
    transform = Transform(find_wavelet("Symmlet", 8), (2, 2))
    for band, details in transform.details(wavelab["img"]):
        size = len(details)
        place = [slice(size, 2 * size) if axis in band.axes else slice(size) for axis in (-2, -1)]
        assert details == pytest.approx(wavelab["FWT2_PO_Symmlet8_L3"][*place], abs=1e-7)


@given(
    st.sampled_from(FILTERS), st.lists(st.integers(1, 13), min_size=1, max_size=3), st.booleans()
)
def test_a_zero_threshold_gives_the_data_back(choice, shape, invariant):
    values = np.random.default_rng(0).normal(size=shape)
    transform = Transform(find_wavelet(*choice), (2, 0, 1)[: len(shape)], invariant)
    result = shrink(values, Shrinkage(transform, Rule("soft", 0)))
    assert result == pytest.approx(values, abs=1e-6)


def test_the_invariant_2d_transform_is_pywavelets():
    values = np.random.default_rng(1).normal(size=(32, 48))
    levels = pywt.swt2(values, "db2", 3)
    kept = [(low, [band * (abs(band) > 1.5) for band in bands]) for low, bands in levels]
    transform = Transform(find_wavelet("Daubechies", 4), (3, 3), True)
    result = shrink(values, Shrinkage(transform, Rule("hard", 1.5, noise="none")))
    assert result == pytest.approx(pywt.iswt2(kept, "db2"), abs=1e-9)


@pytest.mark.parametrize(
    ("shape", "family", "invariant", "rule", "shifts"),
    [
        ((301, 270), "Haar", True, "auto", 1),
        ((150, 333), "Daubechies", False, "SURE", 3),
        ((95, 7, 96), "Haar", True, "hard", 1),
        ((5001,), "Symmlet", False, "auto", 1),
    ],
)
def test_tiles_on_disk_give_the_result_in_memory(tmp_path, shape, family, invariant, rule, shifts):
    values = np.random.default_rng(2).standard_t(3, shape)
    transform = Transform(find_wavelet(family), (2, 1, 2)[: len(shape)], invariant)
    method = Shrinkage(transform, Rule(rule), shifts)
    assert len(cut(shape, transform, 1000, 8)) > 2
    with memory_budget(0.2, str(tmp_path)):
        tiled = shrink(values, method)
    assert is_on_disk(tiled)
    np.testing.assert_allclose(tiled, shrink(values, method), atol=1e-10)


@pytest.mark.parametrize("is_complex", [False, True])
def test_the_core_finds_noise_that_lines_and_zeros_hide_from_the_median(is_complex):
    random = np.random.default_rng(3)
    noise = 2 * (random.normal(size=30000) + 1j * is_complex * random.normal(size=30000))
    plain = Sample(abs(noise)[None], noise.size, is_complex)
    assert plain.core_noise()[0] == pytest.approx(2, rel=0.03)
    assert plain.median_noise() == pytest.approx(2, rel=0.03)
    noise[:18000] *= 200
    noise[-2000:] = 0
    crowded = Sample(abs(noise)[None], noise.size, is_complex)
    assert crowded.core_noise()[0] == pytest.approx(2, rel=0.1)
    assert crowded.median_noise() > 20
