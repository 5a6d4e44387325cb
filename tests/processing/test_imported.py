"""The first xfb of a set that NMRLab saved, against spectra made here by NumPy alone."""

import warnings

import numpy as np
import pytest
import scipy.io

from pynmrlab import NmrlabWarning

WIDTH, MHZ, SIZE, PH0 = 6000.0, 600.0, 1024, 25.0
# In NMRLab's own way: the full width, and a reference point far from the carrier.
REF = np.array([0.0, 1000, SIZE, WIDTH, MHZ])


def load(nl, turn=1, strip=(0, 0), reference=REF, baseline=0.0):
    time = np.arange(512) / WIDTH
    fid = sum(np.exp((2j * np.pi * hz - 30) * time) for hz in (-1500, -1200, 400))
    fid = fid * np.exp(1j * np.radians(PH0))
    weighted = fid * np.exp(-2 * np.pi * 10 * time) * np.where(time, 1, 0.5)
    mat = np.fft.fftshift(np.fft.fft(weighted, SIZE)) * np.exp(-1j * np.radians(PH0))
    mat = (mat + baseline * np.sin(np.linspace(0, 3, SIZE)))[
        max(0, strip[0] - 1) : strip[1] or None
    ]
    proc = {"ZF": SIZE, "BC": 0, "LB": 10, "WDWF": "EM", "PH0": PH0, "AUTOPHASE": 5}
    fields = {
        "SER": turn * fid[:, None],
        "MAT": mat[:, None],
        "ACQUS": {"SW_h": WIDTH, "SFO1": MHZ},
        "PROC": proc | {"STRIP": list(strip), "REF": reference},
    }
    scipy.io.savemat("a.mat", {"NMRDAT": fields})
    nl.browse("load", "a.mat")
    assert np.array_equal(nl.NMRDAT().MAT, mat)
    return mat


def quiet_xfb(nl):
    with warnings.catch_warnings(action="error"):
        nl.xfb()


def test_the_stored_spectrum_is_reproduced(nl):
    stored = load(nl)
    quiet_xfb(nl)
    assert np.allclose(nl.NMRDAT().MAT, stored, rtol=0, atol=1e-9)


@pytest.mark.parametrize(("turn", "degrees"), [(1j, 90), (-1, 180), (-1j, -90)])
def test_a_multiple_of_90_degrees_is_corrected_once(nl, turn, degrees):
    stored = load(nl, turn)
    with pytest.warns(NmrlabWarning, match=f"PH0 is corrected by {degrees}°"):
        nl.xfb()
    quiet_xfb(nl)
    assert np.allclose(nl.NMRDAT().MAT, stored, rtol=0, atol=1e-9)


def test_other_settings_and_a_baseline_do_not_hide_the_turn(nl):
    load(nl, 1j, baseline=30)
    nl.phasend(1, 40)
    nl.edp(1, LB=100, ZF=4096)
    with pytest.warns(NmrlabWarning, match="corrected by 90°, to 155"):
        nl.xfb()


def test_a_phase_that_the_user_set_stays(nl):
    load(nl, 1j)
    nl.edp(1, PH0=7)
    with pytest.warns(NmrlabWarning, match="stays at your 7, but it takes 115"):
        nl.xfb()
    assert nl.NMRDAT().PROC(1).PH0 == 7


def test_any_other_difference_is_a_warning(nl):
    load(nl, np.exp(0.7j))
    with pytest.warns(NmrlabWarning, match="differs from the MAT that NMRLab stored"):
        nl.xfb()
    assert nl.NMRDAT().PROC(1).PH0 == PH0


def exact_ppm(point):
    """Of a point of the full spectrum, with the reference point's ppm kept."""
    return (1000 - point) * WIDTH / SIZE / MHZ


@pytest.mark.parametrize("new_strip", [(201, 400), (251, 450), (0, 0)])
@pytest.mark.parametrize(
    ("strip", "reference"),
    [((0, 0), REF), ((201, 400), REF), ((201, 400), [0, 800, 200, WIDTH * 200 / SIZE, MHZ])],
)
def test_referencing_survives_any_strip(nl, strip, reference, new_strip):
    load(nl, strip=strip, reference=np.array(reference))
    before = nl.points2ppm(1, nl.NMRDAT().PROC(1).REF)
    _, point, points, width, _ = reference
    first = (strip[0] or 1) if points == SIZE else 1
    assert before == pytest.approx((point - first) * width / MHZ / (points - 1), abs=1e-12)
    nl.edp(1, STRIP=new_strip, ZF=SIZE)
    quiet_xfb(nl)
    points = np.arange(1, len(nl.NMRDAT().MAT) + 1)
    after = nl.points2ppm(points, nl.NMRDAT().PROC(1).REF)
    assert np.allclose(after, exact_ppm(points + max(0, new_strip[0] - 1)), rtol=0, atol=1e-12)


def test_a_turn_in_a_2d(nl):
    nl.makeser("demo", "hsqc")
    nl.re("demo")
    nl.xfb()
    data = nl._workspace.peek((1, 1))
    fields = {"SER": 1j * data.SER, "MAT": data.MAT}
    for name in ("ACQUS", "PROC"):
        numbers = [{k: v for k, v in r.to_plain().items() if k in r.FIELDS} for r in data[name]]
        rows = [tuple(v if not isinstance(v, dict) else [] for v in n.values()) for n in numbers]
        fields[name] = np.array(rows, [(key, object) for key in numbers[0]])
    scipy.io.savemat("a.mat", {"x": fields})
    nl.browse("load", "a.mat")
    with pytest.warns(NmrlabWarning, match=r"PROC\(1\).PH0 is corrected by 90°"):
        nl.xfb()
    assert np.allclose(nl.NMRDAT(2, 1).MAT, data.MAT, rtol=0, atol=1e-9 * data.MAT.max())
