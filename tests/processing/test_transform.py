"""xfb: peaks land where the sample has them, and each step is its closed form."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pynmrlab import NmrlabError, NmrlabWarning
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

PROTON = Dimension("1H", size=128, width=10.0, carrier=4.7, spectrum_size=500)
NITROGEN = Dimension("15N", size=32, width=30.0, carrier=118.0, spectrum_size=120)
PEAK = Peak((6.7, 124.0), widths=(60.0, 40.0))  # a fifth of each width from the carrier
MODES = ["states", "states-tppi", "echo-antiecho", "tppi", "qf"]


def read(nl, dimensions, peaks, **settings):
    nl.re(Experiment(dimensions, peaks, dtype="float64", **settings).write(Path("exp")))


def test_all_measured_sets_match_the_spectrometers_own_spectra(data):
    script = data.parent / "check_vendor.py"
    result = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
    assert "differs" not in result.stderr


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("overrides", [{}, {"acqu2s": {"FnMODE": 0}}], ids=["FnMODE", "MC2"])
def test_each_quadrature_mode_gives_one_peak_in_its_place(nl, top_of, ppm_of, mode, overrides):
    indirect = replace(NITROGEN, mode=mode, size=64 if mode == "tppi" else 32)
    read(nl, [replace(PROTON, phases=(40, 0)), indirect], [PEAK], delay=20.3, overrides=overrides)
    nl.xfb()
    assert top_of(nl) == pytest.approx(PEAK.ppm, abs=1e-6)
    matrix = nl.NMRDAT().MAT
    assert abs(matrix[ppm_of(nl, 2) < 114]).max() < (0.08 if mode == "qf" else 0.01) * matrix.max()
    assert matrix.min() > -0.02 * matrix.max()


@pytest.mark.parametrize("size", [16, 17, 64])
@pytest.mark.parametrize("revert", [0, 1])
def test_a_line_on_the_carrier_has_the_carriers_ppm(nl, top_of, size, revert):
    read(nl, [replace(PROTON, size=16)], [Peak((4.7,))])
    nl.edp(1, ZF=size, REVERT=revert)
    nl.xfb()
    assert nl.NMRDAT().MAT.shape == (size,)
    assert top_of(nl) == pytest.approx([4.7], abs=1e-9)


@pytest.mark.parametrize("size", [301, 302])
def test_the_filters_delay_leaves_no_phase_at_any_size(nl, size):
    read(nl, [replace(PROTON, size=256)], [Peak((4.7,))], delay=67.98)
    nl.eval(f"edp 1 ZF {size}; xfb;")
    assert np.angle(nl.NMRDAT().MAT[size // 2], deg=True) == pytest.approx(0, abs=0.5)


def test_a_strip_keeps_its_points_their_phases_and_their_ppm(nl, ppm_of):
    read(nl, [PROTON, NITROGEN], [PEAK])
    nl.eval("edp 1 ZF 256 PH0 20 PH1 70; edp 2 PH1 -30; xfb;")
    whole, axes = nl.NMRDAT().MAT, (ppm_of(nl, 1), ppm_of(nl, 2))
    nl.eval("edp 1 STRIP [41 104]; edp 2 STRIP [11 60]; xfb;")
    np.testing.assert_allclose(nl.NMRDAT().MAT, whole[10:60, 40:104], atol=1e-9)
    np.testing.assert_allclose(ppm_of(nl, 1), axes[0][40:104])
    np.testing.assert_allclose(ppm_of(nl, 2), axes[1][10:60])


def test_ref_describes_mat_until_the_next_transform(nl, top_of):
    read(nl, [PROTON, NITROGEN], [PEAK])
    nl.eval("xfb; edp 1 ZF 1000 STRIP [200 400];")
    assert top_of(nl) == pytest.approx(PEAK.ppm)


def test_a_ref_set_by_hand_survives_another_size_and_strip(nl, top_of):
    read(nl, [PROTON], [Peak((6.7,))])
    nl.eval("xfb; NMRDAT(1,1).PROC(1).REF(1:2) = [7 151]; edp 1 ZF 1000 STRIP [200 400]; xfb;")
    assert top_of(nl) == pytest.approx([7.0])


def test_points_and_ppm_convert_both_ways(nl):
    ref = [10, 1, 11, 600, 600]
    np.testing.assert_allclose(nl.points2ppm([1, 6, 11], ref), [10, 9.5, 9])
    np.testing.assert_array_equal(nl.ppm2points([10, 9.52, 8.9], ref), [1, 6, 12])


TIMES = np.arange(128) / 6001.3
SINE = np.sin(np.radians(60 + 120 * np.arange(128) / 128.5))
STEPS = [
    ({"WDWF": "em", "LB": 5}, np.exp(-5 * np.pi * TIMES)),
    ({"WDWF": "EM", "LB": 5, "LB_FACTOR": 2}, np.exp(-10 * np.pi * TIMES)),
    (
        {"WDWF": "gm", "LB": -9, "GB": 0.25},
        np.exp(9 * np.pi * (TIMES * (1 - TIMES / (2 * TIMES[32])) - TIMES[32] / 2)),
    ),
    ({"WDWF": "sine", "SSB": 60}, SINE),
    ({"WDWF": "qsine", "SSB": 60}, SINE**2),
    ({"WDWF": "csine", "SSB": 60}, SINE**3),
    ({"WDWSIZ": 50}, np.arange(128) < 50),
    ({"TDEFF": 50}, np.arange(128) < 50),
    ({"GIBBS": 1, "FCOR": 0.3}, np.r_[0.3, np.ones(127)]),
]


@pytest.mark.parametrize(("settings", "weights"), STEPS, ids=[str(step[0]) for step in STEPS])
def test_windows_and_phases_are_their_formulas(nl, settings, weights):
    read(nl, [PROTON], [Peak((6.7,))], noise=0.1)
    nl.edp(1, **{"WDWF": "none", "GIBBS": 0, "PH0": 25, "PH1": -80, **settings})
    nl.xfb()
    expected = np.fft.fftshift(np.fft.fft(nl.NMRDAT().SER * weights, 500))
    expected *= np.exp(-1j * np.radians(25 - 80 * np.arange(500) / 500))
    np.testing.assert_allclose(nl.NMRDAT().MAT, expected, atol=1e-9)


def test_magnitude_power_and_reversal(nl):
    read(nl, [PROTON], [Peak((6.7,))], noise=0.1)
    nl.xfb()
    plain = nl.NMRDAT().MAT
    for settings, expected in [
        ("PHASE magnitude", abs(plain)),
        ("PHASE power", abs(plain) ** 2),
        ("PHASE 1 REVERT 1", plain[::-1]),
    ]:
        nl.eval(f"edp 1 {settings}; xfb;")
        np.testing.assert_allclose(nl.NMRDAT().MAT, expected, atol=1e-9)


@pytest.mark.parametrize(("factor", "size"), [(1, 128), (2, 256), (8, 1024), (100, 100)])
def test_a_small_zf_is_a_factor(nl, factor, size):
    read(nl, [replace(PROTON, size=100)], [Peak((6.7,))])
    nl.eval(f"edp 1 ZF {factor}; xfb;")
    assert nl.NMRDAT().MAT.shape == (size,)


def test_bc_removes_an_offset(nl):
    read(nl, [PROTON], [Peak((6.7,), widths=400)])
    nl.xfb()
    clean = nl.NMRDAT().MAT
    nl.NMRDAT().SER = nl.NMRDAT().SER + 3 - 2j
    nl.eval("edp 1 BC 16; xfb;")
    np.testing.assert_allclose(nl.NMRDAT().MAT, clean, atol=1e-6)


@pytest.mark.parametrize("method", ["smo", "sol"])
def test_solvent_filters_remove_the_water_and_keep_the_rest(nl, ppm_of, method):
    line, proton = Peak((8.2,)), replace(PROTON, size=1024, spectrum_size=2048)
    read(nl, [proton], [line])
    nl.xfb()
    dry = nl.NMRDAT().MAT.real
    read(nl, [proton], [line, Peak((4.7,), 100, 5)])
    nl.eval(f"edp 1 SMO {method}; xfb;")
    assert abs(nl.NMRDAT().MAT.real - dry).max() < 0.1 * dry.max()
    assert nl.NMRDAT().MAT.real.max() == pytest.approx(dry.max(), rel=0.01)


def test_a_solvent_filter_on_a_carrier_among_the_amides_warns(nl):
    read(nl, [replace(PROTON, carrier=8.2)], [Peak((8.3,))])
    with pytest.warns(NmrlabWarning, match="8.20 ppm and not on water"):
        nl.eval("edp 1 SMO smo; xfb;")


def test_an_array_is_its_rows_one_by_one(nl):
    rows = Dimension(size=3, mode="array")
    read(nl, [PROTON, rows], [Peak((6.7,), profile=[1, -0.5, 0.25])])
    nl.xfb()
    matrix = nl.NMRDAT().MAT
    np.testing.assert_allclose(matrix, np.outer([1, -0.5, 0.25], matrix[0]), atol=1e-9)


def test_a_failed_transform_leaves_the_set_as_it_was(nl):
    read(nl, [PROTON, NITROGEN], [PEAK])
    nl.xfb()
    before = nl.NMRDAT().MAT
    nl.edp(2, STRIP=[100, 900])
    with pytest.raises(NmrlabError, match=r"PROC\(2\).STRIP"):
        nl.xfb()
    np.testing.assert_array_equal(nl.NMRDAT().MAT, before)


@pytest.mark.parametrize("dimension", [1, 2])
@pytest.mark.parametrize("mode", MODES[:4])
def test_phasend_equals_processing_with_the_sum(nl, dimension, mode):
    read(nl, [PROTON, replace(NITROGEN, mode=mode)], [PEAK], noise=0.01)
    nl.eval(f"edp {dimension} PH0 10 STRIP [5 100]; xfb; absc 1; phasend({dimension}, 30, -50);")
    rephased, proc = nl.NMRDAT().MAT, nl.NMRDAT().PROC(dimension)
    assert (proc.PH0, proc.PH1) == (40, -50)
    nl.eval("xfb; absc 1;")
    np.testing.assert_array_equal(nl.NMRDAT().MAT, rephased)


def test_phasend_does_not_apply_settings_that_wait_for_the_next_transform(nl):
    read(nl, [PROTON], [Peak((6.7,))])
    nl.xfb()
    before = nl.NMRDAT().MAT
    nl.eval("edp 1 WDWF em LB 50 ZF 64; phasend 1 90;")
    np.testing.assert_allclose(nl.NMRDAT().MAT, -1j * before, atol=1e-9)


def test_phasend_keeps_an_edit_by_hand(nl):
    read(nl, [PROTON, NITROGEN], [PEAK])
    nl.eval("xfb; phasend 1 40;")
    expected = 2 * nl.NMRDAT().MAT
    nl.eval("undo; NMRDAT(1,1).MAT = 2 * NMRDAT(1,1).MAT;")
    with pytest.warns(NmrlabWarning, match="Hilbert"):
        nl.phasend(1, 40)
    np.testing.assert_allclose(nl.NMRDAT().MAT, expected, atol=0.01 * expected.max())
