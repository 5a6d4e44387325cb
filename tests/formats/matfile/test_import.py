"""NMRLab's saves through browse load."""

import struct
import warnings
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io

import pynmrlab
from pynmrlab import NmrlabError, NmrlabWarning
from pynmrlab.base.storage import is_on_disk
from pynmrlab.matlab.matfile import builder


def load(path, nl=None):
    """The session, and its warnings as one text."""
    nl = nl or pynmrlab.Session()
    with warnings.catch_warnings(record=True, action="always") as caught:
        nl.browse("load", path)
    return nl, "\n".join(str(warning.message) for warning in caught)


def load_one(fields, folder):
    scipy.io.savemat(folder / "a.mat", {"NMRDAT": fields})
    return load(folder / "a.mat")


def with_handle(path):
    """Make a function handle of the one int64 in a file of version 5: SciPy writes none."""
    flags = struct.pack("<III", 6, 8, 14)
    assert path.read_bytes().count(flags) == 1
    path.write_bytes(path.read_bytes().replace(flags, struct.pack("<III", 6, 8, 16)))


@pytest.mark.parametrize("shape", [(1, 1), (1, 2), (2, 3)])
def test_both_versions_give_the_same_sets(tmp_path, saves, shape):
    places = [(s + 1, e + 1) for s, e in np.ndindex(shape)]
    sets = {place: saves.sample("x" * (3 * place[0] + place[1])) for place in places}
    if len(places) > 2:
        sets[1, 2] = {}

    def variables(handle):
        sets[1, 1]["callback"] = handle
        nmrdat = saves.structs(list(sets.values()), shape) if len(sets) > 1 else sets[1, 1]
        return {"NMRDAT": nmrdat, "NMRPAR": {"CURSET": 1.0 * np.array([shape]), "OVERWRITE": 1.0}}

    scipy.io.savemat(tmp_path / "old.mat", variables(np.int64(1)))
    with_handle(tmp_path / "old.mat")
    saves.write_version73(tmp_path / "new.mat", variables(saves.HANDLE))
    (old, old_warnings), (new, new_warnings) = (
        load(tmp_path / "old.mat"),
        load(tmp_path / "new.mat"),
    )
    for nl, text in ((old, old_warnings), (new, new_warnings)):
        assert text.endswith("NMRDAT.callback (a function handle).") and "\n" not in text
        assert nl._workspace.places() == [place for place in places if sets[place]]
        assert (tuple(nl.NMRPAR.CURSET), nl.NMRPAR.OVERWRITE) == (shape, 0)
    for place in old._workspace.places():
        one, other = (nl._workspace.peek(place).without("SOURCE") for nl in (old, new))
        assert one.without("HISTORY") == other.without("HISTORY")
        assert np.array_equal(one.SER, sets[place]["SER"])
        assert np.array_equal(one.MAT, sets[place]["MAT"])
        assert (one.NAME, one["mine"]["note"]) == (sets[place]["NAME"], "é µ°")


def test_a_workspace_that_matlab_saved(data):
    nl, text = load(data / "metabolab-workspace-v73.mat")
    assert text.endswith("which load can read: HANDLES, ME.") and "\n" not in text
    got = nl.NMRDAT(1, 1)
    first = got.PROC(1)
    assert (got.NAME, got.COMMENT, got.COMMENT_old) == ("EMPTY_DATA_SET", "", [1])
    assert (first.SMO, first.WDWF, first.ZF, first.LB_FACTOR, first.AUTOPHASE) == (
        2,
        "em",
        2**17,
        2,
        5,
    )
    assert (first.AUTOBSL, first.AUTOBSL_old, first.DENOISE, first.DENOISE_old) == (0, 1, 0, [0])
    assert list(first.ABS_old) == [20, 20, 1, 6, 1, 0] and first.BSL_AVERAGE_POINTS == 50
    assert list(first.REF) == [4.7458, 65536, 131072, 7575.75757575758, 500.1390306]
    assert (got.PROC(2).INC, got.ACQUS(2).SW_h, got.DISP.ColSch_old) == (4, 1700, "RedCyan")
    assert (got.DISP.xtext, got.DISP.xtext_old, got.DISP.nlev) == ("", "D1", 18)
    assert (got.PEAK.NUM, got.PEAK_old["X"]) == (0, -999)
    assert nl.NMRPAR.NLSWAPPATH == ""


def test_a_set_that_octave_saved_under_another_name():
    """Octave 7.3 wrote it with save -v7, from a struct `apo` of the values below."""
    nl, text = load(Path(__file__).with_name("octave.mat"))
    got = nl.NMRDAT(1, 1)
    assert (got.NAME, got.COMMENT, text) == ("µ°é 😀", "two\nlines", "")
    assert np.array_equal(got.SER, [1 + 2j, 3, 4j, 5]) and np.array_equal(got.range, [1, 2, 3])
    assert np.array_equal(got.sparse, [[1, 0], [0, 2j]]) and got.none.shape == (0, 0)
    assert (got.small.dtype, got.flag, got.bare) == (np.float32, True, {})


def test_the_vendors_words_fill_acqus(tmp_path, saves):
    fields = saves.sample()
    fields["ACQUS"] = {"SW_h": 6000.0, "SFO1": 600.0, "DECIM": 32.0, "DSPFVS": 12.0}
    nl, _ = load_one(fields, tmp_path)
    acqus = nl.NMRDAT(1, 1).ACQUS(1)
    assert (acqus.NUC, acqus.GRPDLY, acqus.DIM) == ("1H", 72.125, 2)
    assert list(nl.find_var("$CNST=")) == [1, 2.5, 3]


def test_settings_of_unknown_meaning_are_kept_beside_ours(tmp_path, saves):
    fields = saves.sample()
    fields["PROC"] = {"LP": 3.0, "LPB": 0.0, "AUTOPHASE": 5.0, "WDWF": "trap", "TILT": 1.0}
    nl, text = load_one(fields | {"HISTORY": {"command": "mine"}}, tmp_path)
    proc = nl.NMRDAT(1, 1).PROC(1)
    assert (proc.LP, proc.LP_old, proc.AUTOPHASE, proc.WDWF_old) == (0, 3, 0, "trap")
    assert all(word in text for word in ("LP was 3", "WDWF was", "TILT was", "no ppm axis"))
    assert "LPB" not in text and nl.NMRDAT(1, 1).HISTORY_old == {"command": "mine"}


def test_a_swapped_mat_is_made_again(tmp_path, saves):
    nl, text = load_one(saves.sample() | {"MAT": -1.0}, tmp_path)
    assert "swapped to disk" in text and nl.NMRDAT(1, 1).MAT.size == 0
    nl.xfb()
    assert nl.NMRDAT(1, 1).MAT.shape == (8, 32)


def test_large_matrices_go_to_disk(nl, saves):
    fids = np.random.default_rng(0).normal(size=(1001, 300)) * (1 + 2j)
    scipy.io.savemat("a.mat", {"x": {"SER": fids}})
    nl.NMRPAR.USE_RAM = 8
    nl.browse("load", "a.mat")
    assert is_on_disk(nl.NMRDAT().SER) and np.array_equal(nl.NMRDAT().SER, fids)


def test_other_files_are_refused(nl):
    scipy.io.savemat("plain.mat", {"x": 1.0})
    Path("text.mat").write_text("# Created by Octave\n# name: x\n")
    Path("cut.mat").write_bytes(Path("plain.mat").read_bytes()[:-3])
    for name, cause in (("plain", r"no NMRLab data set.*\(x\)"), ("text", "-v7"), ("cut", "ends")):
        with pytest.raises(NmrlabError, match=cause):
            nl.browse("load", name)


def _matrix(kind, shape, body, name=b""):
    head = struct.pack("<6I2i", 6, 8, kind, 0, 5, 8, *shape) + struct.pack("<II", 1, len(name))
    data = head + name + bytes(-len(name) % 8) + body
    return struct.pack("<II", 14, len(data)) + data


def _nested(depth):
    return _matrix(1, (1, 1), _nested(depth - 1)) if depth else _matrix(1, (0, 0), b"")


@pytest.mark.parametrize(
    ("kind", "shape", "body", "cause"),
    [
        (1, (1, 1), _nested(100), "limit of 64 levels"),
        (1, (30_000, 30_000), b"", "limit of 5000000 cells"),
        (6, (60_000, 60_000), struct.pack("<II", 2, 60_000**2), "unpacking limit"),
        (4, (1, 2**30), struct.pack("<II", 4, 2**31), "limit of 64 MB"),
    ],
    ids=["nesting", "cells", "numbers", "text"],
)
def test_limits(nl, kind, shape, body, cause):
    packed = zlib.compress(_matrix(kind, shape, body, b"NMRDAT"))
    header = b"MATLAB 5.0".ljust(124) + b"\x00\x01IM"
    Path("a.mat").write_bytes(header + struct.pack("<II", 15, len(packed)) + packed)
    with pytest.raises(NmrlabError, match=cause):
        nl.browse("load", "a.mat")


@pytest.mark.parametrize("item", ["x" * 1000, np.ones(500)], ids=["text", "numbers"])
def test_many_small_values_cannot_fill_the_memory(nl, saves, monkeypatch, item):
    monkeypatch.setattr(builder, "_ALWAYS_HELD_BYTES", 0)
    scipy.io.savemat("a.mat", {"NMRDAT": {"SER": saves.cell(*[item] * 300)}})
    nl.NMRPAR.USE_RAM = 1
    with pytest.raises(NmrlabError, match="limit of 1 MB, which rises with"):
        nl.browse("load", "a.mat")


@pytest.mark.parametrize("cause", ["limit of 64 levels", "links are not followed"])
def test_version_73_leads_neither_in_circles_nor_out(nl, saves, cause):
    saves.write_version73("a.mat", {"NMRDAT": {"SER": 1.0}})
    with h5py.File("a.mat", "r+") as file:
        is_circle = "levels" in cause
        file["NMRDAT/x"] = file["NMRDAT"] if is_circle else h5py.ExternalLink("b.h5", "/")
    with pytest.raises(NmrlabError, match=cause):
        nl.browse("load", "a.mat")


def test_an_imported_set_is_archived_and_verified(nl, saves, capsys):
    scipy.io.savemat("a.mat", {"NMRDAT": saves.sample()})
    nl.browse("load", "a.mat")
    nl.browse("save", "a.h5")
    nl.browse("verify", "a.h5")
    nl.browse("list", "a.mat")
    printed = capsys.readouterr().out
    assert "MAT was read from a file" in printed and "sample  16x6  8x32" in printed
    with pytest.warns(NmrlabWarning, match="differs from the MAT that NMRLab stored for sample"):
        nl.xfb()


def test_a_little_fuzzing(tmp_path, saves):
    assert saves.fuzz(tmp_path, 1, lambda number: number < 19).total() == 19
