"""NMRDAT and NMRPAR from Python: checked, recorded, reversible, and each session's own."""

import numpy as np
import pytest

import pynmrlab
from pynmrlab import NmrlabError, NmrlabWarning


@pytest.fixture
def loaded(nl):
    nl.eval("makeser exp 1d; re exp;")
    return nl


def test_a_handle_stays_current(loaded):
    dataset, proc = loaded.NMRDAT(1, 1), loaded.NMRDAT(1, 1).PROC(1)
    loaded.edp(1, zf=512)
    loaded.xfb()
    assert (type(dataset.MAT), dataset.MAT.shape, proc.ZF) == (np.ndarray, (512,), 512)


def test_arrays_change_only_by_assignment(loaded):
    with pytest.raises(ValueError, match="read-only"):
        loaded.NMRDAT(1, 1).SER[0] = 0
    mine = np.ones(4)
    loaded.NMRDAT(1, 1).MAT = mine
    loaded.NMRDAT(1, 1).notes = {"tubes": [1, 2]}
    mine[0] = 9
    loaded.NMRDAT(1, 1).notes["tubes"].append(3)
    assert (loaded.NMRDAT(1, 1).MAT[0], loaded.NMRDAT(1, 1).notes) == (1, {"tubes": [1, 2]})


@pytest.mark.parametrize(
    ("name", "value", "allowed"),
    [
        ("LB", "wide", "a number"),
        ("LB", float("nan"), "a number"),
        ("ZF", 2.5, "a whole number"),
        ("GB", 2, "from 0 to 1"),
        ("WDWF", "hamming", "qsine"),
        ("INC", 5, "echo-antiecho"),
        ("STRIP", [1, 2, 3], "first, last"),
    ],
)
def test_a_bad_value_is_refused_with_what_is_allowed(loaded, name, value, allowed):
    with pytest.raises(NmrlabError, match=f"{name} must be .*{allowed}"):
        setattr(loaded.NMRDAT(1, 1).PROC(1), name, value)
    with pytest.raises(NmrlabError, match=f"{name} must be .*{allowed}"):
        loaded.edp(1, SSB=33, **{name: value})
    assert loaded.NMRDAT(1, 1).PROC(1).SSB != 33


@pytest.mark.parametrize("pair", [{"INC": "qf"}, {"STRIP": [900, 10]}])
def test_edp_refuses_what_could_never_take_effect(loaded, pair):
    with pytest.raises(NmrlabError, match=next(iter(pair))):
        loaded.edp(1, **pair)


def test_misspelt_names_get_the_right_one(loaded):
    with pytest.raises(NmrlabError, match="Did you mean WDWF"):
        loaded.edp(1, WDFW="em")
    with pytest.raises(NmrlabError, match="Did you mean xfb"):
        loaded.xbf()
    with pytest.warns(NmrlabWarning, match="Did you mean LB"):
        loaded.NMRDAT(1, 1).PROC(1).lb = 3


def test_setting_a_phase_turns_autophase_off(loaded):
    proc = loaded.NMRDAT(1, 1).PROC(1)
    for set_phase in (lambda: loaded.edp(1, PH0=5), lambda: setattr(proc, "PH1", 7)):
        proc.AUTOPHASE = 1
        set_phase()
        assert proc.AUTOPHASE == 0


def test_undo_and_redo_walk_through_commands_and_assignments(loaded):
    def state():
        dataset = loaded.NMRDAT()
        return dataset.MAT.tobytes(), dataset.PROC(1).LB, dataset.NAME, len(dataset.HISTORY)

    states = [state()]
    for line in ["xfb", "edp 1 LB 9", "xfb", "NMRDAT(1,1).NAME = 'a'", "re exp", "browse delete"]:
        loaded.eval(f"{line};")
        states.append(state())
    for expected in states[-2::-1]:
        loaded.undo()
        assert state() == expected
    for expected in states[1:]:
        loaded.redo()
        assert state() == expected
    with pytest.raises(NmrlabError, match="nothing to redo"):
        loaded.redo()


def test_ctrl_c_leaves_the_session_as_it_was(loaded, monkeypatch):
    def interrupt(text):
        raise KeyboardInterrupt

    monkeypatch.setattr(loaded._workspace, "report", interrupt)  # the last thing that re does
    with pytest.raises(KeyboardInterrupt):
        loaded.re("exp")
    assert (loaded.NMRDAT.shape, list(loaded.NMRPAR.CURSET)) == ((1, 1), [1, 1])


def test_the_history_holds_the_steps_that_made_mat(loaded):
    loaded.eval("xfb; absc; edp 1 LB 2; xfb; phasend 1 10;")
    steps = loaded.NMRDAT().HISTORY
    assert [step.command for step in steps] == ["re", "edp", "xfb", "phasend"]
    assert steps[2].parameters["PROC"][0]["LB"] == 2


def test_sessions_share_nothing(loaded):
    loaded.eval("global g; g = 1; x = 2; NMRPAR.OVERWRITE = 1; NMRDAT(1,2).PROC(1).LB = 8;")
    other = pynmrlab.Session()
    other.eval("global g; assert(isempty(g) && ~exist('x', 'var'))")
    assert (other.NMRPAR.OVERWRITE, other.NMRDAT.shape) == (0, (1, 1))
    assert other.NMRDAT(1, 2).PROC(1).LB == 0.3
    with pytest.raises(NmrlabError, match="nothing to undo"):
        other.undo()


def test_commands_on_nothing_name_the_way_out(nl):
    with pytest.raises(NmrlabError, match="re FOLDER"):
        nl.xfb()
    nl.eval("makeser exp 1d; re exp;")
    with pytest.raises(NmrlabError, match="with xfb first"):
        nl.phasend(1, 5)


def test_tables_show_sets_and_parameters(loaded, capsys):
    loaded.eval("nmrlab; edp 1 LB 4.25; snd; edp; edd;")
    rows = {line.split()[0]: line.split() for line in capsys.readouterr().out.splitlines()}
    assert rows["*"][1:4] == ["1", "1", "exp"]
    assert (rows["LB"][1], rows["nlev"][1]) == ("4.25", "12")
