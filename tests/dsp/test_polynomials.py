import numpy as np
import pytest

from pynmrlab.dsp.polynomials import find_roots, from_roots, is_stable, stabilise


def random_polynomials(degree, count=20, real=False):
    parts = np.random.default_rng(degree).normal(size=(2, count, degree)) / np.sqrt(degree)
    return np.hstack([np.ones((count, 1)), parts[0] if real else parts[0] + 1j * parts[1]])


@pytest.mark.parametrize("degree", [1, 2, 12, 40])
@pytest.mark.parametrize("real", [False, True])
def test_roots_equal_numpys(degree, real):
    polynomials = random_polynomials(degree, real=real)
    for polynomial, roots in zip(polynomials, find_roots(polynomials), strict=True):
        distances = abs(np.roots(polynomial)[:, None] - roots)
        assert distances.min(axis=0).max() < 1e-10
        assert distances.min(axis=1).max() < 1e-10


def test_a_polynomial_of_high_order_is_rebuilt_from_its_roots():
    polynomials = random_polynomials(200, count=2)
    assert abs(from_roots(find_roots(polynomials), real=False) - polynomials).max() < 1e-10


def test_repeated_roots_still_rebuild_their_polynomial():
    polynomial = np.poly([0.9] * 5 + [0, 0, 2])[None]
    assert np.allclose(from_roots(find_roots(polynomial), real=True), polynomial)


def test_the_stability_test_agrees_with_the_roots():
    polynomials = random_polynomials(4, count=200)
    expected = [abs(np.roots(polynomial)).max() < 1 for polynomial in polynomials]
    assert 10 < sum(expected) < 190
    assert is_stable(polynomials).tolist() == expected


def test_reflection_keeps_the_frequency():
    assert np.allclose(stabilise(np.poly([2j, 0.5])[None]), np.poly([0.5j, 0.5]))
