"""NMRDAT and NMRPAR behave as the struct arrays that they were in MATLAB."""

import numpy as np
import pytest
from scipy.io import loadmat, savemat

from pynmrlab import NmrlabError


@pytest.fixture(autouse=True)
def _two_sets(nl):
    nl.eval("""
        NMRDAT(1,1).NAME = 'a'; NMRDAT(1,1).MAT = magic(12);
        NMRDAT(1,2).NAME = 'b'; NMRDAT(1,2).MAT = (1:5)' * 1i;
    """)


@pytest.mark.parametrize(
    "code",
    [
        "p = NMRDAT(1,2).PROC(1); p.LB = 2; NMRDAT(1,2).PROC(1) = p; x = NMRDAT(1,2).PROC(1).LB;",
        "NMRDAT(1,2) = NMRDAT(1,1); NMRDAT(1,2).MAT(1) = 0; x = {NMRDAT.MAT};",
        "NMRDAT(1,1).MAT(1:10,:) = 0; x = NMRDAT(1,1).MAT;",
        "NMRDAT(1,1).MAT(:,2:end-1) = []; x = NMRDAT(1,1).MAT;",
        "NMRDAT(1,1).MAT(end+1,2) = 1i; x = NMRDAT(1,1).MAT;",
        "NMRDAT(2).MAT = NMRDAT(2).MAT.'; x = NMRDAT(end).MAT(:, end:-1:2);",
        "NMRDAT(1,2).MAT(imag(NMRDAT(1,2).MAT) > 3) = 0; x = NMRDAT(1,2).MAT;",
        "NMRDAT(3,1).NAME = 'c'; x = {size(NMRDAT), NMRDAT(2,2).MAT, NMRDAT(3,1).NAME};",
        "NMRDAT(1,end+1) = NMRDAT(1,1); x = {NMRDAT.NAME};",
        "NMRDAT(:,1) = []; x = {size(NMRDAT), NMRDAT.NAME};",
        "NMRDAT = NMRDAT([2 1]); x = [NMRDAT.NAME];",
        "x = {isfield(NMRDAT, {'SER', 'no'}), fieldnames(NMRDAT), class(NMRDAT), numel(NMRDAT)};",
        "NMRDAT(2).mine.c{2} = int8([1; 2]); x = {NMRDAT.mine, isfield(NMRDAT(1), 'mine')};",
        "[NMRDAT.tag] = deal(4, 'z'); x = {NMRDAT.tag};",
        "NMRDAT(1).tag = 1; NMRDAT = rmfield(NMRDAT, 'tag'); x = fieldnames(NMRDAT);",
        "f = 'PH0'; NMRDAT(1).PROC(2).(f) = 90; x = [NMRDAT(1).PROC.(f)];",
        "NMRDAT(1).PROC(1).SOL(2) = 8; NMRDAT(1).NAME(end+1) = 'x'; x = NMRDAT(1).PROC(1);",
        "x = NMRDAT(1).MAT; NMRDAT(1).MAT(1) = 0; x(2) = 0; x = {x, NMRDAT(1).MAT};",
        "for k = 1:3, NMRDAT(1).MAT(k,:) = k; x{k} = NMRDAT(1).MAT(:,1); end",
        "for k = 1:3, NMRDAT(1).MAT(k) = 0; d(k) = NMRDAT(1); end; x = {d.MAT};",
        "for k = 1:3, NMRDAT(1).MAT(k) = 0; NMRDAT(k+1) = NMRDAT(1); end; x = {NMRDAT.MAT};",
        "x = ''; for d = NMRDAT, x = [x d.NAME]; end",
        "f = @() NMRDAT(1).NAME; NMRDAT(1).NAME = 'later'; x = f();",
    ],
)
def test_like_an_ordinary_struct_array(nl, code):
    nl.eval("plain = NMRDAT;" + code.replace("NMRDAT", "plain") + "; expected = x; clear x d")
    nl.eval(code + "; assert(isequal(x, expected) && isequal(size(x), size(expected)))")


@pytest.mark.parametrize("declaration", ["global NMRDAT NMRPAR", ""])
def test_inside_a_function(nl, write, prints, declaration):
    write(
        blank=f"""function n = blank(rows)
        {declaration}
        s = NMRPAR.CURSET(1); e = NMRPAR.CURSET(2);
        NMRDAT(s,e).MAT(rows,:) = 0;
        NMRPAR.CURSET(2) = 2;
        n = size(NMRDAT, 2) + isfield(NMRDAT, 'MAT');"""
    )
    assert prints("disp(blank(1:10)); disp(NMRPAR.CURSET)") == "3 1 2"
    assert nl.NMRDAT(1, 1).MAT.any(axis=1).tolist() == [False] * 10 + [True] * 2


def test_a_parameter_of_that_name_is_a_copy(write, prints):
    write(renamed="function d = renamed(NMRDAT)\nNMRDAT(1).NAME = 'z'; d = NMRDAT;")
    assert prints("d = renamed(NMRDAT); disp([d.NAME NMRDAT.NAME])") == "zbab"


@pytest.mark.parametrize(
    "code",
    [
        "NMRDAT(1,1).PROC(1).LB = 5;",
        "NMRDAT(1,1).MAT(1:10,:) = 0;",
        "NMRDAT(2,2) = NMRDAT(1,1);",
        "NMRDAT(:,1) = [];",
        "NMRDAT = [];",
        "for k = 1:9, NMRDAT(1,1).MAT(k,:) = k; NMRDAT(1,2).MAT(k) = k; end",
    ],
)
def test_undo_and_redo_cover_an_assignment_or_a_loop_of_them(prints, code):
    kept = f"before = NMRDAT; {code}; after = NMRDAT; disp(isequal(before, after));"
    back = "undo; disp(isequal(NMRDAT, before)); redo; disp(isequal(NMRDAT, after))"
    assert prints(kept + back) == "0 1 1"


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("NMRDAT(1,1).PROC(1).LB = 'wide';", "LB must be a number"),
        ("NMRDAT(1,1).MAT(1:2,:) = [1 2 3];", "2x12"),
        ("NMRDAT(1,1).MAT = 'text';", "MAT"),
        ("NMRDAT = 5;", "struct array"),
        ("NMRPAR.CURSET = [0 1];", "CURSET"),
        ("x = NMRDAT(1,9).MAT;", "exceeds"),
    ],
)
def test_a_refusal_changes_nothing(nl, prints, code, cause):
    nl.eval("before = {NMRDAT, NMRPAR};")
    with pytest.raises(NmrlabError, match=cause):
        nl.eval(code)
    assert prints("disp(isequal(before, {NMRDAT, NMRPAR}))") == "1"


def test_clear_keeps_the_data_and_who_lists_it(prints):
    assert prints("x = 1; clear all; clear global; disp(strjoin(who'))") == "NMRDAT NMRPAR"


@pytest.mark.parametrize("saving", ["save kept NMRDAT NMRPAR", "save kept"])
@pytest.mark.filterwarnings("ignore:load replaced")
def test_save_and_load(nl, prints, saving):
    nl.eval(f"makeser d 1d; re d; edp 1 LB 4; xfb; before = NMRDAT(1,3); {saving}")
    assert loadmat("kept.mat")["NMRDAT"].shape == (1, 3)
    nl.eval("NMRDAT(2,1) = before; NMRDAT(1,3).MAT(:) = 0; NMRPAR.CURSET = [2 1]; load kept")
    assert prints("disp([size(NMRDAT) NMRPAR.CURSET])") == "1 3 1 3"
    assert prints("disp(isequal(NMRDAT(1,3).MAT, before.MAT))") == "1"
    assert prints("xfb; disp(isequal(NMRDAT(1,3).MAT, before.MAT))") == "1"
    assert prints("undo; undo; disp(size(NMRDAT))") == "2 3"


@pytest.mark.filterwarnings("ignore:load replaced")
def test_load_converts_a_save_of_nmrlab(nl, prints):
    old = {"NAME": "old", "SER": np.ones((8, 1)) * 1j, "PROC": {"LB": 3.0, "WDWF": "EM"}}
    savemat("old.mat", {"NMRDAT": old, "NMRPAR": {"NLSWAPPATH": "D:\\swap"}, "other": 7.0})
    nl.eval("load old; p = NMRDAT.PROC(1);")
    assert prints("disp([p.LB p.LB_FACTOR other numel(NMRPAR.NLSWAPPATH)])") == "3 2 7 0"


def test_load_reads_a_real_workspace(nl, data, recwarn):
    file = data / "metabolab-workspace-v73.mat"
    nl.eval(f"load('{file}')")
    imported = type(nl)()
    imported.browse("load", file)
    assert np.array_equal(nl.NMRDAT(1, 1).MAT, imported.NMRDAT(1, 1).MAT)
    assert np.array_equal(nl.NMRDAT(1, 1).PROC(1).REF, imported.NMRDAT(1, 1).PROC(1).REF)
