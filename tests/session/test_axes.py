"""The ppm axis stays true when scripts copy PROC or cut MAT."""

from pathlib import Path

import numpy as np
import pytest

from pynmrlab import NmrlabWarning
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

CUT = """r = NMRDAT(1,1).PROC(1).REF; NMRDAT(1,1).MAT = NMRDAT(1,1).MAT(101:340);
    NMRDAT(1,1).PROC(1).REF = [r(1), r(2) - 100, 240, r(4) / (r(3) - 1) * 239, r(5)];"""


def process(nl, name, carrier=4.7, width=12.0, **settings):
    proton = Dimension("1H", 256, width, carrier)
    nl.re(Experiment([proton], [Peak((7.7,))], **settings).write(Path(name)))
    nl.xfb()


def test_a_proc_from_another_magnet_leaves_the_referencing_alone(nl, top_of):
    process(nl, "a")
    process(nl, "b", proton_mhz=600.33)
    with pytest.warns(NmrlabWarning, match="own referencing"):
        nl.eval("NMRDAT(1,2).PROC = NMRDAT(1,1).PROC; xfb;")
    assert top_of(nl) == pytest.approx([7.7], abs=1e-4)


@pytest.mark.parametrize("size", [512, 1024])
def test_a_copied_proc_brings_its_referencing_but_not_its_axis(nl, top_of, size):
    process(nl, "a")
    nl.eval(f"edp 1 ZF {size}; xfb; calib 7.7 7.8;")
    process(nl, "b", carrier=5.7, width=8.0)
    for code in ("NMRDAT(1,2).PROC(1) = NMRDAT(1,1).PROC(1);", "phasend 1 1;", "xfb;"):
        nl.eval(code)
        assert top_of(nl) == pytest.approx([7.8], abs=1e-4)


def test_a_proc_kept_from_before_another_transform_still_describes_mat(nl, top_of):
    process(nl, "a")
    nl.eval("p = NMRDAT(1,1).PROC(1); edp 1 STRIP [100 200]; xfb; NMRDAT(1,1).PROC(1) = p;")
    assert top_of(nl) == pytest.approx([7.7])


@pytest.mark.parametrize("code", ["calib water;", "phasend 1 0 90;"])
def test_a_region_cut_by_hand_acts_as_a_strip(nl, ppm_of, code):
    process(nl, "a")
    nl.eval(CUT + code)
    cut = nl.NMRDAT().MAT, ppm_of(nl)
    nl.eval("re a; edp 1 STRIP [101 340]; xfb;" + code)
    np.testing.assert_allclose(cut[0], nl.NMRDAT().MAT, atol=1e-9)
    np.testing.assert_allclose(cut[1], ppm_of(nl))


def test_a_cut_is_not_taken_for_another_strip_of_its_length(nl, top_of):
    process(nl, "a")
    with pytest.warns(NmrlabWarning, match="earlier referencing"):
        nl.eval(CUT + "edp 1 STRIP [81 320]; xfb;")
    assert top_of(nl) == pytest.approx([7.7])


def test_xfall_keeps_a_quadrature_that_only_mc2_states(nl, top_of):
    for mode in ("echo-antiecho", "states-tppi"):
        dimensions = [Dimension("1H", 64), Dimension("15N", 32, 32.0, 118.0, mode)]
        overrides = {"acqu2s": {"FnMODE": 0}}
        nl.re(Experiment(dimensions, [Peak((7.2, 122.0))], overrides=overrides).write(Path(mode)))
    nl.eval("browse select 1 1; xfall; browse select 1 2;")
    assert top_of(nl) == pytest.approx([7.2, 122.0])
