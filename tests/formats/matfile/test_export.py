"""NMRDAT for MATLAB, Octave and SciPy, and back."""

from pathlib import Path

import numpy as np
import pytest
import scipy.io

import pynmrlab
from pynmrlab import NmrlabError
from pynmrlab.matlab.matfile import writer

NAME = "µ°é 'a' \"b\" =$%\nc"


@pytest.fixture
def exported(nl):
    nl.makeser("line", "1d")
    nl.makeser("plane", "hsqc")
    nl.re("line", 1, 1)
    nl.xfb()
    nl.absc()
    nl.re("plane", 2, 2)
    nl.xfb()
    data = nl.NMRDAT(2, 2)
    data.NAME = NAME
    data.PEAK = {"X": [8.0, 7.0], "LABEL": ["G1", "=A2"]}
    data.PROC(2).own = {
        "a/b é": [1.5, "😀", None, np.eye(2, 3)],
        "n": np.int16(3),
        "big": 2**60 + 1,
    }
    setattr(data, "x" * 70, np.arange(2000.0))
    nl.browse("export", "a.mat")
    return nl


def test_it_comes_back_as_the_same_sets(exported, capsys):
    nl = pynmrlab.Session()
    nl.browse("load", "a.mat")
    assert (nl._workspace.places(), tuple(nl.NMRPAR.CURSET)) == ([(1, 1), (2, 2)], (2, 2))
    for place in nl._workspace.places():
        got, wanted = nl._workspace.peek(place), exported._workspace.peek(place)
        assert got == wanted
        for one, other in zip((got, *got.ACQUS), (wanted, *wanted.ACQUS), strict=True):
            assert set(one.keys()) == set(other.keys())
    assert nl.NMRDAT(2, 2).PROC(2).own["big"].item() == 2**60 + 1
    nl.browse("save", "a.h5")
    nl.browse("verify", "a.h5")
    assert capsys.readouterr().out.count("MAT follows from SER") == 2


def test_scipy_loads_it(exported):
    line, plane = exported.NMRDAT(1, 1), exported.NMRDAT(2, 2)
    plane.PROC(2).own = 1
    exported.browse("export", "b.mat")
    scipy.io.loadmat("a.mat")
    nmrdat = scipy.io.loadmat("b.mat")["NMRDAT"]
    assert nmrdat.shape == (2, 2) and all(field.size == 0 for field in nmrdat[0, 1])
    assert np.array_equal(nmrdat[0, 0]["MAT"], line.MAT[:, None])
    assert np.array_equal(nmrdat[1, 1]["SER"], plane.SER) and nmrdat[1, 1]["NAME"][0] == NAME
    assert nmrdat[1, 1]["PROC"][0, 1]["REF"].tolist() == [list(plane.PROC(2).REF)]


def test_a_change_made_in_another_program_shows_in_the_history(exported):
    stored = Path("a.mat").read_bytes()
    first = np.float64(exported.NMRDAT(1, 1).MAT[0].real).tobytes()
    Path("a.mat").write_bytes(stored.replace(first, bytes(8)))
    nl = pynmrlab.Session()
    nl.browse("load", "a.mat")
    assert nl.NMRDAT(1, 1).HISTORY[-1].parameters == {"field": "MAT"}
    assert nl._workspace.peek((2, 2)) == exported._workspace.peek((2, 2))


def test_a_scripts_own_save_needs_no_conversion(nl):
    nl.eval("makeser demo 1d; re demo; edp 1 LPB 2; xfb; x = NMRDAT; save a.mat x")
    nl.browse("load", "a.mat")
    assert nl._workspace.peek((2, 1)) == nl._workspace.peek((1, 1))


def test_refusals(nl, monkeypatch):
    nl.NMRDAT(1, 1).MAT = np.ones((20, 2000))
    nl.browse("export", "a.mat")
    with pytest.raises(NmrlabError, match="OVERWRITE"):
        nl.browse("export", "a.mat")
    monkeypatch.setattr(writer, "MOST_VARIABLE_BYTES", 100_000)
    with pytest.raises(NmrlabError, match="2 GB"):
        nl.browse("export", "b.mat")
