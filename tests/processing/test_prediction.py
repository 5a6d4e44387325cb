"""LP and LPB, from files to spectra."""

from pathlib import Path

import numpy as np
import pytest

from pynmrlab import NmrlabError
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

PROTON = Dimension("1H", 32, 6.0, 8.0, spectrum_size=64)
PEAKS = [Peak((8.7, 124.0), 2.0, (20.0, 0.0)), Peak((8.7, 111.0), 1.0, (20.0, 0.0))]
LINES = [Peak((7.5,), 1.0, 8.0), Peak((3.0,), 0.6, 12.0)]


def spectrum(nl, experiment, dimension=1, **settings):
    nl.re(experiment.write(Path(f"set{len(list(Path().iterdir()))}")))
    if settings:
        nl.edp(dimension, **settings)
    return processed(nl)


def processed(nl):
    nl.xfb()
    return nl.NMRDAT(*np.ravel(nl.NMRPAR.CURSET)).MAT


def error(result, truth):
    return np.linalg.norm(result - truth) / np.linalg.norm(truth)


def hsqc(size, mode="states-tppi", phases=(0.0, 0.0)):
    nitrogen = Dimension("15N", size, 30.0, 118.0, mode, phases, spectrum_size=128)
    return Experiment([PROTON, nitrogen], PEAKS, dtype="float64")


def filtered(size):
    proton = Dimension(size=size, phases=(35.0, 0.0), spectrum_size=2048)
    return Experiment([proton], LINES, noise=1e-5, delay=67.9862)


@pytest.mark.parametrize("mode", ["states", "echo-antiecho", "tppi"])
@pytest.mark.parametrize("kind", ["lpsvd", "mirror", "prony", "stmcb"])
def test_predicted_increments_equal_measured_ones(nl, mode, kind):
    ours = spectrum(nl, hsqc(24, mode), 2, LP=64, LP_TYPE=kind, LP_POLES=6)
    assert error(ours, spectrum(nl, hsqc(64, mode))) < 1e-5


def test_lpc_beats_zero_filling(nl):
    truth = spectrum(nl, hsqc(64))
    ours = spectrum(nl, hsqc(32), 2, LP=64, LP_TYPE="lpc")
    assert error(ours, truth) < error(spectrum(nl, hsqc(32)), truth) / 4


@pytest.mark.parametrize(
    ("mode", "phases"),
    [("states", (90, -180)), ("states", (-50, 180)), ("states", (25, 0)), ("tppi", (90, 0))],
)
def test_mirror_takes_the_time_origin_from_the_phases(nl, mode, phases):
    ours = spectrum(nl, hsqc(6, mode, phases), 2, LP=32, LP_TYPE="mirror", LP_POLES=4)
    assert error(ours, spectrum(nl, hsqc(32, mode, phases))) < 1e-5


def test_the_third_dimension_is_predicted(nl):
    def cube(size, **settings):
        carbon = Dimension("13C", size, 12.0, 176.0, spectrum_size=32)
        dimensions = [PROTON, Dimension("15N", 4, 30.0, 118.0), carbon]
        experiment = Experiment(dimensions, [Peak((8.7, 124.0, 178.0))], dtype="float64")
        nl.re(experiment.write(Path(f"cube{size}")), 1, 1)
        nl.edp(3, LP_SIGNALS=1, **settings)
        nl.tf()
        return nl.NMRDAT(1, 1).MAT

    assert error(cube(8, LP=16), cube(16)) < 1e-6


def test_forward_prediction_skips_the_filter_delay(nl):
    assert error(spectrum(nl, filtered(512), LP=1024), spectrum(nl, filtered(1024))) < 1e-3


def test_backward_prediction_mends_the_points_after_the_filter_delay(nl):
    truth = spectrum(nl, filtered(1024))
    fid = nl.NMRDAT(1, 1).SER.copy()
    fid[68:72] += 5 * abs(fid).max()
    nl.NMRDAT(1, 1).SER = fid
    assert error(processed(nl), truth) > 0.5
    nl.edp(1, LPB=4)
    assert error(processed(nl), truth) < 0.005


def test_half_of_a_real_hsqc_is_predicted_better_than_it_is_zero_filled(nl, data):
    nl.re(data / "2d-ea-13c-hsqc")
    nl.edp(2, LP=0, TDEFF=128)
    truth = processed(nl)
    nl.edp(2, TDEFF=64, WDWSIZ=128)  # the same window, so that only the lost points differ
    filled = error(processed(nl), truth)
    nl.edp(2, LP=128, LP_POLES=0)
    assert error(processed(nl), truth) < filled / 2


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"LP_POLES": 13}, "LP_POLES is 13 in dimension 2.*1 to 12"),
        ({"LP_POLES": 4, "LP_SIGNALS": 5}, "LP_SIGNALS is 5.*1 to 4"),
        ({"LPB": 23}, "LPB is 23"),
        ({"LP_TYPE": "mirror", "PH1": 70}, "PH1 is 70"),
    ],
)
def test_settings_that_cannot_work_are_named(nl, settings, message):
    with pytest.raises(NmrlabError, match=message):
        spectrum(nl, hsqc(24), 2, LP=64, **settings)


def test_mirror_is_refused_behind_a_digital_filter(nl):
    with pytest.raises(NmrlabError, match="digital filter"):
        spectrum(nl, filtered(512), LP=1024, LP_TYPE="mirror")
