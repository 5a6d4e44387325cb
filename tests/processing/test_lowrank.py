"""SMO = svdsol and CADZOW, from files to spectra."""

from pathlib import Path

import numpy as np
import pytest

from pynmrlab import NmrlabError
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

PROTON = Dimension(size=1024, phases=(35.0, 0.0))
LINES = [Peak((7.5,), 1.0, 8.0), Peak((5.1,), 0.6, 12.0)]


@pytest.fixture
def spectrum(nl):
    def process(experiment, dimension=1, **settings):
        nl.re(experiment.write(Path(f"set{len(list(Path().iterdir()))}")), 1, 1)
        nl.edp(dimension, BC=0, **settings)
        nl.xfb()
        return nl.NMRDAT(1, 1).MAT.real

    return process


@pytest.mark.parametrize(
    ("delay", "left"), [(0, 1e-4), (67.9862, 0.02), (71.625, 0.02), (76, 0.02)]
)
@pytest.mark.parametrize(("ppm", "band"), [(4.7, (0, 0)), (2.5, (2.4, 2.6))])
def test_svdsol_removes_a_solvent_on_or_off_the_carrier(spectrum, delay, left, ppm, band):
    truth = spectrum(Experiment([PROTON], LINES, delay=delay))
    wet = Experiment([PROTON], [*LINES, Peak((ppm,), 100.0, 6.0)], delay=delay)
    difference = spectrum(wet, SMO="svdsol", SVDSOL=band) - truth
    edge = len(truth) * 3 // 100 if delay else 0  # where the filter rolls off
    assert abs(difference[edge : len(truth) - edge]).max() < left * truth.max()


@pytest.mark.parametrize("mode", ["states-tppi", "tppi", "echo-antiecho"])
@pytest.mark.parametrize(("ppm", "band"), [(4.7, (0, 0, 6)), (2.5, (2.3, 2.7, 6))])
def test_svdsol_works_in_an_indirect_dimension(spectrum, mode, ppm, band):
    dimensions = [Dimension(size=16), Dimension(size=48, mode=mode)]
    kept = Peak((7.0, 6.9))
    truth = spectrum(Experiment(dimensions, [kept], dtype="float64"))
    both = Experiment(dimensions, [kept, Peak((7.0, ppm), 50.0)], dtype="float64")
    assert abs(spectrum(both, 2, SMO="svdsol", SVDSOL=band) - truth).max() < 1e-4 * truth.max()


@pytest.mark.parametrize("signals", [2, "auto"])
def test_cadzow_lowers_the_noise_behind_a_filter_delay(spectrum, signals):
    truth = spectrum(Experiment([PROTON], LINES, delay=67.9862))
    noisy = Experiment([PROTON], LINES, noise=0.2, delay=67.9862)
    assert np.std(spectrum(noisy, CADZOW=signals) - truth) < np.std(spectrum(noisy) - truth) / 2


@pytest.mark.parametrize("delay", [67.9862, 71.625, 76])
def test_cadzow_keeps_the_baseline_of_a_strong_line_behind_a_filter_delay(spectrum, delay):
    wet = Experiment([PROTON], [*LINES, Peak((3.5,), 100.0, 6.0)], delay=delay)
    solute = spectrum(Experiment([PROTON], LINES, delay=delay))
    for signals, truth in [(3, spectrum(wet)), (-1, solute)]:
        difference = spectrum(wet, CADZOW=signals) - truth
        edge = len(truth) * 3 // 100
        assert abs(difference[edge:-edge]).max() < 0.03 * solute.max()


def test_a_line_among_its_equals_takes_its_ringing_with_it(spectrum):
    others = [Peak((ppm,), 1.0, 8.0) for ppm in (1.0, 2.2, 6.3, 7.5)]
    truth = spectrum(Experiment([PROTON], others, delay=76))
    wet = Experiment([PROTON], [*others, Peak((4.7,), 1.0, 8.0)], delay=76)
    assert abs(spectrum(wet, SMO="svdsol") - truth).max() < 2e-4 * truth.max()


def test_the_diagonal_of_a_noesy_goes_and_its_cross_peaks_stay(spectrum):
    dimensions = [Dimension(size=256), Dimension(size=128, phases=(90.0, -180.0))]
    shifts = [1.0, 2.4, 4.1, 7.0, 8.3]
    diagonal = [Peak((ppm, ppm), 10.0) for ppm in shifts]
    cross = [Peak((a, b)) for a in shifts for b in shifts if 1.5 < abs(a - b) < 6]
    alone, wanted = (spectrum(Experiment(dimensions, peaks)) for peaks in (diagonal, cross))
    result = spectrum(Experiment(dimensions, diagonal + cross, noise=0.1), 2, CADZOW=-1)
    assert abs(result[alone > 0.02 * alone.max()]).max() < alone.max() / 20
    tops = wanted > 0.7 * wanted.max()
    assert np.allclose(result[tops] / wanted[tops], 1, atol=0.1)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"CADZOW": 400}, "CADZOW is 400 in dimension 1.*1 to 342"),
        ({"CADZOW": 1, "TDEFF": 8}, "at least 12 points"),
        ({"SMO": "svdsol", "SVDSOL": (20, 21)}, "20 to 21 ppm, covers none"),
    ],
)
def test_settings_that_cannot_work_are_named(spectrum, settings, message):
    with pytest.raises(NmrlabError, match=message):
        spectrum(Experiment([PROTON], LINES), **settings)
