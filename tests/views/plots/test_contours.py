import numpy as np
import pytest
from contourpy import contour_generator

from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.disp import Disp
from pynmrlab.views.contours import Heights, Surface, contour_levels


def segments(lines):
    pairs = [np.hstack([line[:-1], line[1:]]) for line in lines]
    return sorted(map(tuple, np.vstack(pairs).round(7)))


@pytest.mark.parametrize("shape", [(2, 2), (17, 33), (16, 50), (45, 19)])
@pytest.mark.parametrize("level", [-0.4, 0.1])
def test_tiles_give_the_segments_of_the_whole_plane(shape, level):
    values = np.random.default_rng(0).normal(size=shape)
    values[0, :2] = (-1, 1)
    traced = Surface(values).lines(level, np.array([0, 99]), np.array([0, 99]))
    ours = [
        line for points, codes in traced for line in np.split(points, np.flatnonzero(codes == 1))
    ]
    assert segments(ours) == segments(contour_generator(z=values).lines(level))


def test_the_lowest_level_clears_the_noise_whatever_the_tallest_peak():
    values = np.random.default_rng(1).normal(size=(256, 256))
    for height in (30, 3000, -3000):
        values[40, 50] = height
        levels = contour_levels(Heights.of(values), Disp())
        assert 5 < levels[0] < 7
        assert levels[-1] < abs(height)


def test_a_solvent_stripe_does_not_lift_the_levels_above_the_peaks():
    values = np.random.default_rng(1).normal(size=(256, 256))
    values += 1e4 * np.exp(-(((np.arange(256) - 128) / 8) ** 2))
    assert Heights.of(values).floor < 8


def test_levels_as_nmrlab_gave_them():
    levels = contour_levels(Heights(500, 1, 6), Disp(nlev=3, minlev=0.01, maxlev=0.16, SCALE=2))
    assert levels == pytest.approx([2.5, 10, 40])


def test_levels_in_the_wrong_order_are_refused():
    with pytest.raises(NmrlabError, match=r"minlev is 0\.5.*edd minlev 0"):
        contour_levels(Heights(500, 1, 6), Disp(minlev=0.5, maxlev=0.1))


def test_the_lowest_level_of_a_reconstruction_stands_above_its_artefacts():
    values = np.random.default_rng(0).normal(size=(64, 64))
    values[30, 30] = 100
    assert Heights.of(values, 0.25).floor == pytest.approx(6 / 0.25, rel=0.15)
    values[30, 30] = 1e4
    assert Heights.of(values, 0.25).floor == pytest.approx(50)
    assert Heights.of(values).floor == pytest.approx(6, rel=0.15)
