"""Data beyond NMRPAR.USE_RAM goes through swap files, and comes out the same."""

import gc
import shutil
from pathlib import Path

import numpy as np
import pytest

import pynmrlab
from pynmrlab import NmrlabError
from pynmrlab.base.storage import is_on_disk
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

CUBE = Experiment(
    [
        Dimension("1H", size=128, width=5.0, carrier=8.0, spectrum_size=128),
        Dimension("15N", size=12, width=30.0, carrier=118.0, mode="echo-antiecho"),
        Dimension("13C", size=10, width=12.0, carrier=176.0),
    ],
    [Peak((9.0, 109.0, 179.0)), Peak((7.1, 121.0, 174.0), -0.5)],
    noise=0.05,
)


def limit(nl, megabytes):
    nl.NMRPAR.USE_RAM = megabytes
    nl.NMRPAR.NLSWAPPATH = "swap"


def swap_files():
    gc.collect()
    return list(Path("swap").glob("*"))


@pytest.mark.parametrize(
    "job",
    [
        "tf",
        "edp 2 LP 16; edp 3 LP 14; edp 1 BC 8 STRIP [9 100]; tf",
        "edp 3 PHASE magnitude; tf",
        "tf; xyztranspose([3 1 2]); absc; phasend 2 10; denoise",
        "edp 1 PH0 50; tf; apk",
    ],
)
def test_the_result_is_that_in_memory(nl, job):
    CUBE.write(Path("exp"))
    small = pynmrlab.Session()
    limit(small, 2)
    for session in (nl, small):
        session.eval(f"re exp; {job};")
    assert is_on_disk(small.NMRDAT().MAT) and not is_on_disk(nl.NMRDAT().MAT)
    np.testing.assert_allclose(small.NMRDAT().MAT, nl.NMRDAT().MAT, atol=1e-7)


def test_swap_files_go_with_their_session(nl):
    session = pynmrlab.Session()
    limit(session, 2)
    session.re(CUBE.write(Path("exp")))
    session.tf()
    assert len(swap_files()) == 2  # SER and MAT, and nothing in between
    del session
    assert swap_files() == []


def test_undo_does_not_bring_swapped_matrices_back_into_memory(nl):
    limit(nl, 1000)
    nl.eval("makeser a; re a; xfb; edp 1 LB 3; browse swap; undo;")
    assert is_on_disk(nl.NMRDAT().SER) and is_on_disk(nl.NMRDAT().MAT)
    before = np.array(nl.NMRDAT().MAT)
    nl.xfb()
    np.testing.assert_array_equal(nl.NMRDAT().MAT, before)


def test_saveram_keeps_only_the_current_set_in_memory(nl):
    limit(nl, 1000)
    nl.eval("NMRPAR.SAVERAM = 1; makeser a; re a; xfb; re a; xfb;")
    assert [is_on_disk(nl.NMRDAT(1, e).MAT) for e in (1, 2)] == [True, False]
    np.testing.assert_array_equal(nl.NMRDAT(1, 1).MAT, nl.NMRDAT(1, 2).MAT)


def test_an_assigned_matrix_respects_the_budget(nl):
    limit(nl, 2)
    nl.NMRDAT().MAT = np.ones((512, 512))
    assert is_on_disk(nl.NMRDAT().MAT) and nl.NMRDAT().MAT.sum() == 512 * 512


def test_a_full_disk_loses_nothing(nl, monkeypatch):
    limit(nl, 2)
    nl.re(CUBE.write(Path("exp")))
    nl.tf()
    before, files = np.array(nl.NMRDAT().MAT), swap_files()
    free = iter([10**9])
    usage = shutil.disk_usage(".")
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage._replace(free=next(free, 0)))
    with pytest.raises(NmrlabError, match=r"No space left.*NLSWAPPATH"):
        nl.phasend(1, 90)
    np.testing.assert_array_equal(nl.NMRDAT().MAT, before)
    assert nl.NMRDAT().PROC(1).PH0 == 0
    assert swap_files() == files


def test_undo_keeps_no_more_than_its_share_of_memory(nl):
    limit(nl, 64)
    for value in range(30):
        nl.NMRDAT().MAT = np.full((512, 256), value)  # 1 MB, of which undo may keep 8
    for _ in range(8):
        nl.undo()
    assert nl.NMRDAT().MAT[0, 0] == 21
    with pytest.raises(NmrlabError, match="nothing to undo"):
        nl.undo()
