import numpy as np
import pytest

from pynmrlab.dsp.nus import reconstruct


def lines(generator, count, size):
    rates = 2j * np.pi * generator.uniform(-0.5, 0.5, (count, 1))
    return np.exp((rates - generator.uniform(0.5, 3, (count, 1)) / size) * np.arange(size))


def schedule(generator, shape, share):
    mask = np.zeros(shape, bool)
    mask.flat[0] = True
    mask.flat[1 + generator.permutation(mask.size - 1)[: round(share * mask.size) - 1]] = True
    return mask


def absorption(signals):
    size = signals.shape[-1]
    window = np.cos(np.pi / 2 * np.arange(size) / size) ** 2
    window[0] = 0.5
    return np.fft.fft(signals * window, 2 * size).real


def correlation(first, second):
    return np.corrcoef(first.ravel(), second.ravel())[0, 1]


@pytest.mark.parametrize("seed", range(3))
def test_30_percent_give_the_full_spectrum_with_both_signs(seed):
    generator = np.random.default_rng(seed)
    full = np.array([[1, -0.7, 0.5, -0.3] @ lines(generator, 4, 128) for _ in range(20)])
    full += 0.01 * generator.normal(size=(20, 256)).view(complex)
    mask = schedule(generator, 128, 0.3)
    filled = reconstruct(full * mask, mask)
    assert correlation(absorption(full), absorption(filled)) > 0.99
    np.testing.assert_allclose(absorption(filled).max(1), absorption(full).max(1), rtol=0.1)
    np.testing.assert_array_equal(filled[:, mask], full[:, mask])


def test_two_sparse_dimensions_with_any_phases():
    generator = np.random.default_rng(0)
    second, third = lines(generator, 4, 40) * np.exp(0.7j), lines(generator, 4, 24) * np.exp(2j)
    full = np.einsum("p,cpj,pk->cjk", [1, -0.7, 0.5, 0.3], [third.real, third.imag], second)[None]
    mask = schedule(generator, (24, 40), 0.15)
    assert correlation(full.view(float), reconstruct(full * mask, mask).view(float)) > 0.99


def test_entries_stand_alone_whatever_their_scale():
    generator = np.random.default_rng(0)
    mask = schedule(generator, 51, 0.4)
    signals = lines(generator, 3, 51) * mask * [[1e30], [1e-30], [0]]
    signals.flags.writeable = False
    together = reconstruct(signals, mask)
    for signal, filled in zip(signals, together, strict=True):
        alone = reconstruct(signal[None], mask)[0]
        np.testing.assert_allclose(filled, alone, atol=1e-4 * np.abs(signal).max())
    assert not together[2].any()


def test_the_gaps_are_not_filled_with_noise():
    generator = np.random.default_rng(0)
    mask = schedule(generator, 128, 0.3)
    noise = generator.normal(size=(200, 256)).view(complex) * mask
    assert reconstruct(noise, mask)[:, ~mask].std() < 0.3 * noise[:, mask].std()
