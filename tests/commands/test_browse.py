import numpy as np
import pytest

from pynmrlab import NmrlabError


@pytest.fixture
def nl(nl):
    for e, name in enumerate(["first", "second"], 1):
        nl.NMRDAT(1, e).SER = np.arange(8.0) * e
        nl.NMRDAT(1, e).NAME = name
    return nl


def test_without_a_terminal_it_prints_the_table(nl, capsys):
    nl.browse()
    table = capsys.readouterr().out
    nl.snd()
    assert "second" in table
    assert table == capsys.readouterr().out


def test_an_unknown_action_gets_the_nearest_and_the_list(nl):
    with pytest.raises(NmrlabError, match=r"Did you mean rename\? The actions are: .*save, select"):
        nl.browse("renam", "x")


def test_select_rename_comment_and_history(nl, capsys):
    nl.eval("browse select 1 2; browse rename apo 2; browse comment 'pH 7, 10%'; browse history")
    assert (nl.NMRDAT().NAME, nl.NMRDAT(1, 2).COMMENT) == ("apo 2", "pH 7, 10%")
    assert "browse rename NAME='apo 2'" in capsys.readouterr().out
    with pytest.raises(NmrlabError, match=r"NMRDAT\(3,1\) is empty"):
        nl.browse("select", 3, 1)
    assert list(nl.NMRPAR.CURSET) == [1, 2]


def test_a_copy_is_independent(nl):
    nl.eval("browse copy; browse copy 2 1; NMRDAT(1,3).SER(2) = 9;")
    assert [nl.NMRDAT(*place).SER[1] for place in [(1, 1), (1, 3), (2, 1)]] == [1, 9, 1]
    nl.browse("copy", 1, 2)
    assert nl.NMRDAT(1, 2).NAME == "first"
    nl.undo()
    assert nl.NMRDAT(1, 2).NAME == "second"


def test_delete_moves_the_current_set_and_can_be_undone(nl):
    nl.browse("delete")
    assert (nl.NMRDAT(1, 1).SER.size, nl.NMRDAT().NAME) == (0, "second")
    nl.undo()
    assert nl.NMRDAT().NAME == "first"


def test_swap_keeps_the_values(nl, tmp_path):
    nl.NMRPAR.NLSWAPPATH = "swap"
    nl.browse("swap", 1, 2)
    assert len(list((tmp_path / "swap").iterdir())) == 1
    np.testing.assert_array_equal(nl.NMRDAT(1, 2).SER, np.arange(8.0) * 2)
