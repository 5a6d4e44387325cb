"""browse save, load, list and verify, as users meet them."""

import hashlib
import json
from pathlib import Path

import h5py
import numpy as np
import pytest

import pynmrlab
from pynmrlab import NmrlabError, NmrlabWarning
from pynmrlab.base.storage import is_on_disk

VERSION_1 = Path(__file__).with_name("version1.h5")


def reopened(*words):
    nl = pynmrlab.Session()
    nl.browse("load", *words)
    return nl


def test_everything_comes_back_and_processes_to_the_same_bits(saved, assert_identical):
    saved.NMRPAR.project = {"id": np.int8(7)}
    saved.NMRDAT(1, 1).PROC(2).note = "mine"
    saved.NMRPAR.OVERWRITE = 1
    saved.browse("save", "a.h5")
    nl = reopened("a")
    assert_identical(nl._workspace.peek((1, 1)), saved._workspace.peek((1, 1)))
    assert_identical(nl.NMRPAR.project, {"id": np.int8(7)})
    assert nl.NMRPAR.OVERWRITE == 0
    assert nl._workspace.unsaved() == saved._workspace.unsaved() == []
    nl.xfb()
    assert nl.NMRDAT(1, 1).MAT.tobytes() == saved.NMRDAT(1, 1).MAT.tobytes()


def test_plain_h5py_reads_it_as_documented(saved):
    data = saved.NMRDAT(1, 1)
    with h5py.File("a.h5") as file:
        assert file.attrs["format_version"] == 1
        assert file.attrs["program"] == f"pynmrlab {pynmrlab.__version__}"
        group = file["NMRDAT/1/1"]
        assert np.array_equal(group["SER"], data.SER) and np.array_equal(group["MAT"], data.MAT)
        for k, points in enumerate(data.MAT.shape[::-1], 1):
            wanted = saved.points2ppm(np.arange(1, points + 1), data.PROC(k).REF)
            assert np.allclose(group[f"ppm{k}"], wanted, rtol=0, atol=1e-12)
        assert dict(group["ppm2"].attrs) == {"nucleus": "15N", "MAT_axis": 0}
        fields = json.loads(bytes(group["fields"][:]))["fields"]
        values = group["SER"][...].transpose(fields["SER"]["order"])
    assert hashlib.sha256(values.tobytes()).hexdigest() == fields["SER"]["sha256"]
    assert fields["PROC"][0]["LB"] == data.PROC(1).LB
    raw = hashlib.sha256(Path("demo/ser").read_bytes()).hexdigest()
    assert fields["SOURCE"]["sha256"]["ser"] == raw
    whole = Path("a.h5").read_bytes()
    assert whole[-65:-1].decode() == hashlib.sha256(whole[:-90]).hexdigest()


def test_the_manuals_example(saved, capsys):
    page = (Path(__file__).parents[3] / "docs" / "archive.md").read_text("utf-8")
    Path("a.h5").rename("study.h5")
    exec(page.partition("```python")[2].partition("```")[0], {})
    saved.pp()
    peaks = saved.NMRDAT(1, 1).PEAK
    name, proton, nitrogen, window = capsys.readouterr().out.split()
    assert (name, window) == ("demo", saved.NMRDAT(1, 1).PROC(1).WDWF)
    is_there = (abs(peaks.X - float(proton)) < 0.01) & (abs(peaks.Y - float(nitrogen)) < 0.1)
    assert peaks.HEIGHT[is_there] == pytest.approx([saved.NMRDAT(1, 1).MAT.max()], rel=0.05)


def test_axes_follow_a_transposed_3d(nl):
    data = nl.NMRDAT(1, 1)
    data.MAT = np.arange(24.0).reshape(2, 3, 4)
    for k, points in ((2, 2), (1, 3), (3, 4)):
        data.PROC(k).REF = [10 * k, 1, points, 100, 100]
    nl.xyztranspose([3, 1, 2])
    nl.browse("save", "a.h5")
    with h5py.File("a.h5") as file:
        group = file["NMRDAT/1/1"]
        assert np.array_equal(group["MAT"], data.MAT)
        for k in (1, 2, 3):
            axis = group[f"ppm{k}"]
            assert (axis[0], len(axis)) == (10 * k, data.MAT.shape[axis.attrs["MAT_axis"]])


def test_stored_places_if_free_else_new_sets(nl):
    for place in ((1, 1), (1, 3), (2, 2)):
        nl.NMRDAT(*place).NAME = str(place)
    nl.browse("select", 1, 3)
    nl.browse("save", "all.h5")
    nl.browse("save", "one.h5", 2, 2)
    other = reopened("one.h5")
    assert other._workspace.places() == [(2, 2)]
    other.browse("load", "all.h5")
    assert other._workspace.places() == [(1, 1), (1, 3), (2, 2), (3, 2)]
    assert other.NMRDAT().NAME == "(1, 3)"
    other.undo()
    assert other._workspace.places() == [(2, 2)]


def test_a_field_of_the_sessions_nmrpar_is_not_replaced(nl):
    nl.NMRDAT(1, 1).NAME = "x"
    nl.NMRPAR.buffer = "old"
    nl.browse("save", "a.h5")
    nl.NMRPAR.buffer = "new"
    with pytest.warns(NmrlabWarning, match="buffer keeps its value, 'new'; the archive has 'old'"):
        nl.browse("load", "a.h5")


def test_list(nl, capsys):
    nl.NMRDAT(2, 1).NAME = "apo\n\x1b[2J"
    nl.NMRDAT(2, 1).SER = np.ones((8, 4))
    nl.browse("save", "a.h5")
    nl.browse("list", "a.h5")
    assert capsys.readouterr().out.splitlines()[2].split() == [
        "2",
        "1",
        r"apo\n\x1b[2J",
        "8x4",
        "-",
    ]


def test_matrices_beyond_use_ram_go_through_the_disk(nl):
    fids = np.random.default_rng(0).normal(size=(300, 1001)) * (1 + 1j)
    nl.NMRPAR.USE_RAM = 8
    nl.NMRDAT(1, 1).SER = fids.T
    nl.browse("save", "a.h5")
    nl.browse("load", "a.h5")
    assert is_on_disk(nl.NMRDAT(2, 1).SER) and np.array_equal(nl.NMRDAT(2, 1).SER, fids.T)


def test_usual_mistakes(nl):
    with pytest.raises(NmrlabError, match=r"is empty\. Read an experiment"):
        nl.browse("save", "a.h5")
    nl.NMRDAT(1, 1).NAME = "x"
    nl.browse("save", "a.h5")
    Path("empty.h5").touch()
    Path("notes.txt").write_text("words")
    h5py.File("other.h5", "w").close()
    for action, file, message in [
        ("save", "a.h5", "NMRPAR.OVERWRITE = 1"),
        ("save", "a.mat", "browse export a.mat"),
        ("save", "nowhere/a.h5", "Make the folder"),
        ("save", ".", "is a folder"),
        ("load", "b.h5", "does not exist"),
        ("load", ".", "is a folder"),
        ("load", "empty.h5", "is empty"),
        ("list", "notes.txt", "neither an archive nor"),
        ("verify", "other.h5", "not a pynmrlab archive"),
    ]:
        with pytest.raises(NmrlabError, match=message):
            nl.browse(action, file)


def test_the_kept_archive_of_version_1_opens(nl, capsys, assert_identical):
    """Never write that file anew: it stands for those that users hold."""
    nl.browse("load", VERSION_1)
    data = nl.NMRDAT(1, 1)
    assert (data.NAME, data.PROC(1).LB, nl.NMRPAR.project) == ("é/'hsqc'", 5, "kept")
    assert hashlib.sha256(data.MAT.tobytes()).hexdigest()[:16] == "9cadf6ddd5d367a3"
    wanted = [None, True, 2, -0.0, np.inf, 1j, 2**70, "\ud800", (np.int8(3),), {"$type": "x"}]
    assert_identical(data.values[: len(wanted)], wanted)
    assert [value.dtype.kind for value in data.values[len(wanted) :]] == list("UicfUTOV")
    assert np.array_equal(data.values[len(wanted) + 1], np.arange(2000).reshape(40, 50).T)
    assert nl.points2ppm([1, 16], data.PROC(2).REF) == pytest.approx([134, 104])
    assert nl.NMRDAT(2, 3).MAT.dtype == complex
    nl.browse("verify", VERSION_1)
    assert capsys.readouterr().out.count("MAT follows from SER") == 2
