import numpy as np
import pytest

from pynmrlab import NmrlabError
from pynmrlab.base.errors import NmrlabWarning
from pynmrlab.formats.bruker.samples import TITRATION_KD, TITRATION_LIGAND, TITRATION_PROTEIN
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

DIMENSIONS = [Dimension("1H", 256, 5.0, 8.0), Dimension("15N", 48, 36.0, 118.0)]
# From high to low 1H ppm, as they are picked. The fourth and fifth are near neighbours.
FREE = np.array(
    [(9.6, 128), (9.1, 110), (8.7, 121), (8.3, 115), (8.18, 115.3), (7.6, 125), (6.9, 108)]
)
SHIFTS = np.zeros_like(FREE)
SHIFTS[[0, 2, 5]] = [(0.15, -0.8), (-0.1, -1.0), (0.22, 0.3)]
LIGAND = np.array([0, 40, 80, 150, 300, 700])


def bound(ligand, kd, protein=100):
    total = protein + ligand + kd
    return (total - np.sqrt(total**2 - 4 * protein * ligand)) / (2 * protein)


def read_series(nl, folder, fractions, vanishing=(), seed=0):
    for index, fraction in enumerate(fractions):
        peaks = [
            Peak(ppm, 0.0 if row in vanishing and index > 1 else 1.0, (20.0, 12.0))
            for row, ppm in enumerate(FREE + fraction * SHIFTS)
        ]
        experiment = Experiment(DIMENSIONS, peaks, noise=0.1, seed=10 * seed + index)
        experiment.write(folder / "series" / str(index + 1))
    nl.relist(folder / "series")
    nl.xfall()


@pytest.mark.parametrize(("seed", "kd"), [(0, 15), (1, 120), (2, 600)])
def test_tracks_shifts_and_kd(nl, tmp_path, seed, kd):
    fractions = bound(LIGAND, kd)
    read_series(nl, tmp_path, fractions, seed=seed)
    r = nl.sartitr(ligand=LIGAND, protein=100, plot=False)
    assert r.Kd == pytest.approx(kd, rel=0.1)
    assert abs(r.Kd - kd) < 4 * r.Kd_error < 0.3 * kd
    np.testing.assert_allclose(r.X, FREE[:, :1] + SHIFTS[:, :1] * fractions, atol=0.003)
    np.testing.assert_allclose(r.Y, FREE[:, 1:] + SHIFTS[:, 1:] * fractions, atol=0.03)
    combined = np.hypot(SHIFTS[:, :1], 0.14 * SHIFTS[:, 1:]) * fractions
    np.testing.assert_allclose(r.csp, combined, atol=0.005)
    np.testing.assert_array_equal(r.moving, SHIFTS.any(axis=1))


def test_the_order_of_the_experiments_does_not_matter(nl, tmp_path):
    ligand = LIGAND[[0, 5, 1, 4, 2, 3]]
    read_series(nl, tmp_path, bound(ligand, 120))
    assert nl.sartitr(ligand=ligand, protein=100, plot=False).Kd == pytest.approx(120, rel=0.1)


def test_a_vanished_peak_is_lost_and_not_given_its_neighbour(nl, tmp_path):
    read_series(nl, tmp_path, bound(LIGAND, 120), vanishing=[3])
    r = nl.sartitr(plot=False)
    expected = np.zeros((7, 6), bool)
    expected[3, 2:] = True
    np.testing.assert_array_equal(r.lost, expected)
    np.testing.assert_array_equal(np.isnan(r.csp), expected)
    assert np.isnan(r.Kd)


def test_a_screen_scores_its_hits(nl, tmp_path):
    read_series(nl, tmp_path, [0, 0, 0.7, 0, 0.3, 0])
    score = nl.sartitr(plot=False).score
    assert score[2] > 2 * score[4] > 10 * score[[0, 1, 3, 5]].max()


def test_the_users_peaks_are_followed_in_the_users_order(nl, tmp_path):
    read_series(nl, tmp_path, bound(LIGAND, 120))
    nl.eval("NMRDAT(1,1).PEAK.X = [7.61 9.1]; NMRDAT(1,1).PEAK.Y = [125 110.1];")
    r = nl.sartitr(ligand=LIGAND, protein=100, plot=False)
    assert list(r.moving) == [True, False]
    assert r.Kd == pytest.approx(120, rel=0.1)


def test_a_spectrum_without_peaks_is_named_and_left_out(nl, tmp_path):
    read_series(nl, tmp_path, bound(LIGAND, 120))
    nl.eval("NMRDAT(1,3).SER = 0 * NMRDAT(1,3).SER; xfall;")
    with pytest.warns(NmrlabWarning, match=r"NMRDAT\(1,3\) \(series/3\) is left out"):
        r = nl.sartitr(ligand=LIGAND, protein=100, plot=False)
    assert r.Kd == pytest.approx(120, rel=0.1)
    assert np.isnan(r.score[2])
    assert not r.lost.any()


def test_no_binding_gives_no_kd(nl, tmp_path):
    read_series(nl, tmp_path, [0, 0, 0])
    with pytest.raises(NmrlabError, match="ligand has 6 values, but set 1 has 3"):
        nl.sartitr(ligand=LIGAND, protein=100)
    with pytest.warns(NmrlabWarning, match="There is no Kd"):
        assert np.isnan(nl.sartitr(ligand=LIGAND[:3], protein=100, plot=False).Kd)


def test_the_ready_made_titration_with_its_figure(nl, tmp_path):
    nl.eval("makeser demo titration; relist demo; xfall;")
    r = nl.sartitr(ligand=TITRATION_LIGAND, protein=TITRATION_PROTEIN, file="kd.svg")
    assert r.Kd == pytest.approx(TITRATION_KD, rel=0.1)
    assert (len(r.X), r.moving.sum(), r.lost[:, -1].sum()) == (50, 8, 1)
    assert f"Kd = {r.Kd:.3g}" in (tmp_path / "kd.svg").read_text()


def test_the_real_titration_gives_straight_tracks_that_keep_pace(nl, data):
    nl.relist(data / "titration")
    nl.xfall()
    r = nl.sartitr(ligand=[0, 0.6, 1.6, 6.1], protein=1, plot=False)
    far = (r.csp[:, -1] > 0.08) & ~r.lost.any(axis=1)
    assert far.sum() >= 12
    assert (np.diff(r.csp[far]) > 0).all()
    paths = np.hypot(np.diff(r.X[far]), 0.14 * np.diff(r.Y[far])).sum(axis=1)
    assert (paths < 1.1 * r.csp[far, -1]).all()
    assert r.Kd_error < 0.1 * r.Kd
    assert r.lost[:, -1].mean() < 0.15
