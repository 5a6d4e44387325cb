"""calib, against the IUPAC frequency ratios."""

from pathlib import Path

import numpy as np
import pytest

from pynmrlab import NmrlabError, NmrlabWarning
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

PROTON = Dimension("1H", size=2048, width=12.0, carrier=4.7, window="em", broadening=2)
RATIOS = {"13C": 0.251449530, "15N": 0.101329118, "31P": 0.404808636, "19F": 0.94094011, "1H": 1}


def process(nl, dimensions, peaks, **settings):
    nl.re(Experiment(dimensions, peaks, noise=1e-3, **settings).write(Path("exp")))
    nl.xfb()


def test_by_hand_moves_one_axis_and_its_peaks_and_lasts(nl, top_of):
    process(nl, [Dimension("1H", 64), Dimension("15N", 32, 32.0, 118.0)], [Peak((7.2, 122.0))])
    nl.pp()
    nl.calib(122, 120.5, 2)
    assert top_of(nl) == pytest.approx([7.2, 120.5])
    assert nl.NMRDAT().PEAK.Y[0] == pytest.approx(120.5, abs=0.01)
    nl.eval("edp 2 ZF 256 STRIP [50 150]; xfb;")
    assert top_of(nl) == pytest.approx([7.2, 120.5], abs=1e-4)


@pytest.mark.parametrize("word", ["dss", "TSP"])
def test_the_standard_goes_to_zero_past_a_taller_neighbour(nl, ppm_of, word):
    peaks = [Peak((-0.0812,), 1, 1.5), Peak((0.25,), 2, 2), Peak((-0.3,), 20, 150), Peak((3.0,), 9)]
    process(nl, [PROTON], peaks)
    before = ppm_of(nl)
    with pytest.warns(NmrlabWarning, match="others at 0.250"):
        nl.calib(word)
    np.testing.assert_allclose(ppm_of(nl) - before, 0.0812, atol=3e-4)


@pytest.mark.filterwarnings("ignore:calib dss took")
@pytest.mark.parametrize("name", ["1d-1h-protein-water", "1d-1h-strychnine-unpadded"])
def test_a_measured_standard_is_found_where_the_spectroscopist_put_it(nl, data, ppm_of, name):
    nl.re(data / name)
    nl.xfb()
    before = ppm_of(nl)
    nl.eval("calib 0 0.1; calib dss;")
    np.testing.assert_allclose(ppm_of(nl), before, atol=2e-3)


def test_a_glitch_is_no_standard(nl, data):
    nl.re(data / "1d-1h-water-padded")
    with pytest.raises(NmrlabError, match="no sharp"):
        nl.eval("xfb; calib dss;")


@pytest.mark.parametrize("nucleus", RATIOS)
@pytest.mark.parametrize(("kelvin", "water"), [(298.15, 4.753), (278.15, 4.960)])
def test_water_carries_over_by_the_frequency_ratio(nl, ppm_of, nucleus, kelvin, water):
    indirect = Dimension(nucleus, 16, 20.0, 50.0)
    overrides = {"acqus": {"TE": kelvin}, "proc2s": {"SF": 600.13 * RATIOS[nucleus] * (1 + 3e-6)}}
    process(nl, [Dimension("1H", 64), indirect], [Peak((8.0, 55.0))], overrides=overrides)
    nl.calib("water")
    assert ppm_of(nl, 1)[64] == pytest.approx(water, abs=1e-3)
    zero = nl.NMRDAT().ACQUS(1).SFO1 / (1 + ppm_of(nl, 1)[64] * 1e-6) * RATIOS[nucleus]
    assert ppm_of(nl, 2)[16] == pytest.approx(
        (nl.NMRDAT().ACQUS(2).SFO1 / zero - 1) * 1e6, abs=1e-4
    )
    axes = ppm_of(nl, 1), ppm_of(nl, 2)
    nl.eval("calib water; xfb;")
    for dimension, axis in enumerate(axes, 1):
        np.testing.assert_allclose(ppm_of(nl, dimension), axis, atol=1e-6)


def test_unsuppressed_water_is_found_off_the_carrier(nl, top_of):
    process(nl, [PROTON], [Peak((4.9,), 100, 5), Peak((1.0,))])
    nl.calib("water", 298.15)
    assert top_of(nl) == pytest.approx([4.753], abs=2e-3)


@pytest.mark.parametrize(
    ("direct", "code", "message"),
    [
        (PROTON, "calib dss", "no sharp"),
        (PROTON, "calib water 25", "kelvin"),
        (PROTON, "calib 3", "new_ppm"),
        (Dimension("13C", 64), "calib water", "needs 1H"),
        (Dimension("1H", 64, 4.0, 8.0), "calib water", "by hand"),
    ],
)
def test_what_cannot_be_referenced_is_refused(nl, direct, code, message):
    process(nl, [direct], [Peak((8.0,))])
    with pytest.raises(NmrlabError, match=message):
        nl.eval(code)
