"""browse verify: whether MAT follows from SER."""

from pathlib import Path

import pytest

from pynmrlab import NmrlabError
from pynmrlab.formats.archive import layout

SMALL = "edp 1 ZF 128; edp 2 ZF 32"


@pytest.mark.parametrize(
    ("kind", "steps"),
    [
        ("1d", "re demo; xfb; apk; calib 8 8.2; absc; denoise; phasend 1 10 -5; pp; edp 1 LB 9"),
        ("1d", "re demo; edp 1 AUTOPHASE 1 AUTOBSL 1 DENOISE 1; xfb; edp 1 PH0 5; phasend 1 3"),
        ("hsqc", f"re demo; {SMALL}; xfb; denoise; phasend 2 9; edp 1 STRIP [9 99]; absc; apk"),
        ("hsqc", f"re demo; {SMALL}; xfb; edp 2 INC none; denoise; edp 2 INC tppi; absc"),
        (
            "3d",
            f"re demo; {SMALL}; edp 3 ZF 8; tf; xyztranspose([3 1 2]); absc(1); phasend 3 5; pp; "
            "xyztranspose([2 1 3])",
        ),
        ("titration", f"relist demo [1 2]; {SMALL}; xfb; calib 8 8.1; xfall; absc; browse swap"),
    ],
)
def test_mat_follows_after_any_processing(nl, capsys, kind, steps):
    nl.makeser("demo", kind)
    nl.eval(f"{steps}; browse save a.h5;")
    capsys.readouterr()
    nl.browse("verify", "a.h5")
    *sets, _ = capsys.readouterr().out.splitlines()
    assert sets and all(line.endswith("MAT follows from SER exactly.") for line in sets)


def test_verify_tells_each_kind_of_set(nl, capsys):
    nl.makeser("demo", "1d")
    for e in range(1, 6):
        nl.re("demo")
        if e == 2:
            nl.NMRDAT().SER = 2 * nl.NMRDAT().SER
        if e < 5:
            nl.xfb()
    nl.browse("select", 1, 1)
    nl.phasend(1, 10)
    nl.absc()
    nl.edp(1, LB=9)
    nl.NMRDAT(1, 3).MAT = 2 * nl.NMRDAT(1, 3).MAT
    rounded = nl._workspace.peek((1, 4))
    nl._workspace.put((1, 4), rounded.replace(MAT=rounded.MAT * (1 + 1e-13)))
    nl.browse("save", "a.h5")
    nl.browse("verify", "a.h5")
    endings = [
        "MAT follows from SER exactly.",
        "but SER was edited by hand before the transform.",
        "MAT was edited by hand, so there is no replay.",
        "within rounding.",
        "no MAT yet.",
        "saved it.",
    ]
    for line, ending in zip(capsys.readouterr().out.splitlines(), endings, strict=True):
        assert line.endswith(ending)


@pytest.mark.parametrize("forgery", ["MAT", "HISTORY"])
def test_verify_fails_where_the_history_does_not_give_mat(nl, forgery):
    nl.makeser("demo", "1d")
    nl.re("demo")
    nl.xfb()
    data = nl._workspace.peek((1, 1))
    forged = {
        "MAT": data.replace(MAT=data.MAT * 1.0001),
        "HISTORY": data.with_step("mkdir('ran')", "matrix", {}),
    }
    nl._workspace.put((1, 1), forged[forgery])
    nl.browse("save", "a.h5")
    with pytest.raises(NmrlabError, match=r"does not follow|not a processing step"):
        nl.browse("verify", "a.h5")
    assert not Path("ran").exists()


def test_a_fault_names_the_other_version_that_saved_it(nl, monkeypatch):
    nl.eval("makeser demo 1d; re demo; xfb;")
    nl._workspace.put((1, 1), nl._workspace.peek((1, 1)).with_step("tilt", "matrix", {}))
    with monkeypatch.context() as patch:
        patch.setattr(layout, "PROGRAM", "pynmrlab 99.0")
        nl.browse("save", "a.h5")
    with pytest.raises(NmrlabError, match=r"'tilt' is not .* saved by pynmrlab 99\.0"):
        nl.browse("verify", "a.h5")
