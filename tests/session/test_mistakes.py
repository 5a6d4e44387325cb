"""Habits from TopSpin and MATLAB get a word on what to do here."""

from pathlib import Path

import pytest

from pynmrlab import NmrlabError, NmrlabWarning


@pytest.fixture
def hsqc(nl):
    nl.eval("makeser exp; re exp; xfb;")
    return nl


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("efp", "use xfb"),
        ("lb 2", "edp 1 LB"),
        ("edp 1 SI 64", "here ZF"),
        ("edp 1 PHC0 10", "PH0, with the opposite sign"),
        ("re exp 2", "re exp 2 1"),
        ("save study.h5", "browse save study.h5"),
        ("NMRDAT(1,1).SER = NMRDAT(1,1).SER.'; xfb", "belong in columns"),
        ("NMRDAT(1,1).SER(7, 9) = NaN; xfb", "NaN"),
        ("NMRDAT(1,2).NAME = 'blank'; xfb 1 2", "re FOLDER"),
    ],
)
def test_refusals(hsqc, code, words):
    with pytest.raises(NmrlabError, match=words):
        hsqc.eval(code)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("NMRDAT(1,1).PROC(1).LBB = 2;", "Did you mean LB"),
        ("NMRDAT(1,1).PROC(1).SI = 2;", "here ZF"),
        ("NMRPAR.OVERWITE = 1;", "Did you mean OVERWRITE"),
        ("pp; edp 2 REVERT 1; xfb;", "Run pp again"),
        ("browse export old.mat; load old.mat", "1 unsaved"),
    ],
)
def test_warnings(hsqc, code, words):
    with pytest.warns(NmrlabWarning, match=words):
        hsqc.eval(code)


@pytest.mark.filterwarnings("error::pynmrlab.NmrlabWarning")
def test_fields_of_ones_own_and_harmless_steps_draw_no_word(hsqc, capsys):
    hsqc.eval("NMRDAT(1,1).MAT2 = 1; NMRDAT(1,1).PROC(1).note = 1; pp; edp 1 WDWF em LB 2\nxfb;")
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("edp 1 LB 20", "no effect while WDWF is qsine"),
        ("edp 1 SSB 2", "TopSpin's 2 is 90"),
        ("edp 2 LP 32", "adds nothing to 64"),
        ("edp 2 LP 512", "only 256 of 512"),
        ("edp 1 STRIP [5 90]; edp 1 ZF 4096", "STRIP is still"),
        ("help topspin", "SI: ZF"),
    ],
)
def test_notes(hsqc, capsys, code, words):
    hsqc.eval(code)
    assert words in capsys.readouterr().out


def test_square_brackets_in_python(hsqc):
    for handle in (hsqc.NMRDAT, hsqc.NMRDAT().PROC):
        with pytest.raises(NmrlabError, match="round brackets"):
            handle[1]


def test_a_place_may_be_one_vector(hsqc):
    hsqc.eval("browse copy [3 2]; browse select [3 2]; xfb(NMRPAR.CURSET);")
    hsqc.browse("save", "one.h5", [3, 2])
    assert list(hsqc.NMRPAR.CURSET) == [3, 2] and Path("one.h5").exists()


@pytest.mark.parametrize("code", ["edp 1 PHASE 0", "NMRDAT(1,1).PROC(1).PH0 = 0"])
def test_a_choice_of_phase_stops_autophase(nl, code):
    nl.eval(f"makeser exp 1d; re exp procno 0; {code}; xfb;")
    assert nl.NMRDAT().PROC(1).PH0 == 0
