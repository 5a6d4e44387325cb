import numpy as np
import pytest

from pynmrlab.dsp.binding import bound_fraction, fit_binding

LIGAND = np.array([0, 20, 50, 100, 200, 500.0])
PROTEIN = np.full(6, 100.0)


def tracks(kd, seed=0, count=6, noise=0.001, ligand=LIGAND):
    generator = np.random.default_rng(seed)
    total = PROTEIN + ligand + kd
    bound = (total - np.sqrt(total**2 - 4 * PROTEIN * ligand)) / (2 * PROTEIN)
    free, shift = generator.uniform(5, 9, (count, 1, 2)), generator.normal(0, 0.1, (count, 1, 2))
    return free + bound[:, None] * shift + generator.normal(0, noise, (count, 6, 2))


def test_the_bound_fraction_obeys_mass_action():
    bound = bound_fraction(LIGAND[1:], 100, 30)
    np.testing.assert_allclose((1 - bound) * (LIGAND[1:] - 100 * bound) / bound, 30)
    assert bound_fraction(np.array(30.0), 0, 30) == 0.5


@pytest.mark.parametrize("kd", [2.0, 60.0, 3000.0])
@pytest.mark.parametrize("first", [0, 10])
def test_exact_data_give_the_kd_also_when_the_first_spectrum_has_ligand(kd, first):
    positions = tracks(kd, noise=0, ligand=LIGAND + first)
    positions[0, 4:] = np.nan
    assert fit_binding(positions, LIGAND + first, PROTEIN).kd == pytest.approx(kd, rel=1e-4)


def test_the_error_matches_the_scatter_of_repeats():
    fits = [fit_binding(tracks(60, seed), LIGAND, PROTEIN) for seed in range(40)]
    assert 0.6 < np.std([(fit.kd - 60) / fit.error for fit in fits]) < 1.3


def test_a_stray_track_is_left_out():
    positions = tracks(60)
    positions[2, 3] += 0.1
    fit = fit_binding(positions, LIGAND, PROTEIN)
    assert list(np.flatnonzero(~fit.fitted)) == [2]
    assert fit.kd == pytest.approx(60, abs=3 * fit.error)


def test_a_straight_line_bounds_kd_from_one_side_only():
    positions = 1e-4 * LIGAND[:, None] + np.random.default_rng(0).normal(0, 1e-3, (4, 6, 2))
    assert fit_binding(positions, LIGAND, PROTEIN).error == np.inf
