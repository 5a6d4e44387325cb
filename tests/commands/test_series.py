import shutil
from dataclasses import replace

import numpy as np
import pytest

from pynmrlab import NmrlabError
from pynmrlab.base.errors import NmrlabWarning
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

SMALL = Experiment(
    [Dimension("1H", 64, 5.0, 8.0), Dimension("15N", 16, 32.0, 118.0)],
    [Peak((8.5, 120.0))],
    noise=0.01,
)


@pytest.fixture
def study(tmp_path):
    for number in (1, 2, 10, 11):
        replace(SMALL, title=str(number)).write(tmp_path / "study" / str(number))
    return tmp_path / "study"


def titles(nl, s=1):
    return [title for e in range(1, 6) if (title := nl.NMRDAT(s, e).COMMENT)]


def position(nl, e):
    nl.NMRPAR.CURSET = [1, e]
    peaks = nl.pp(50)
    return peaks.X[0], peaks.Y[0]


def test_relist_reads_in_numeric_order_and_keeps_earlier_sets(nl, study):
    nl.relist(study)
    nl.eval("relist('study', [11 2]);")
    assert titles(nl) == ["1", "2", "10", "11"]
    assert titles(nl, 2) == ["2", "11"]
    assert list(nl.NMRPAR.CURSET) == [2, 1]


def test_relist_reads_a_zip(nl, study):
    nl.relist(shutil.make_archive("study", "zip", study))
    assert titles(nl) == ["1", "2", "10", "11"]


def test_relist_replaces_a_named_set_in_one_step_of_undo(nl, study):
    nl.relist(study)
    with pytest.warns(NmrlabWarning, match="is removed"):
        nl.eval("relist('study', [10 11], 'set', 1);")
    assert titles(nl) == ["10", "11"]
    nl.undo()
    assert titles(nl) == ["1", "2", "10", "11"]


@pytest.mark.parametrize(("name", "content"), [("acqus", b"##$TD= "), ("ser", b""), ("ser", None)])
def test_a_broken_experiment_is_named_and_the_others_are_read(nl, study, name, content):
    path = study / "2" / name
    path.unlink() if content is None else path.write_bytes(content)
    with pytest.warns(NmrlabWarning, match="Experiment 2 is left out"):
        nl.relist(study)
    assert titles(nl) == ["1", "10", "11"]


@pytest.mark.parametrize(("path", "words"), [("none", "does not exist"), ("study/1", "with re")])
def test_a_wrong_folder_is_named(nl, study, path, words):
    with pytest.raises(NmrlabError, match=words):
        nl.relist(path)


def test_xfall_takes_the_current_proc_or_each_ones_own(nl, study):
    nl.relist(study)
    nl.edp(1, ZF=256)
    nl.eval("xfall own;")
    assert [nl.NMRDAT(1, e).MAT.shape[1] for e in range(1, 5)] == [256, 128, 128, 128]
    nl.xfall()
    np.testing.assert_array_equal(nl.NMRDAT(1, 4).MAT, nl.NMRDAT(1, 1).MAT)


def test_another_carrier_and_quadrature_keep_their_ppm(nl, study):
    proton, nitrogen = SMALL.dimensions
    other = [replace(proton, carrier=7.5), replace(nitrogen, carrier=121.0, mode="echo-antiecho")]
    replace(SMALL, dimensions=other).write(study / "2")
    nl.relist(study)
    nl.xfall()
    assert position(nl, 2) == pytest.approx((8.5, 120.0), rel=5e-4)


def test_a_calibration_carries_over_once(nl, study):
    nl.relist(study)
    nl.xfb()
    nl.calib(8.5, 8.6, 1)
    nl.xfall()
    nl.xfall()
    assert position(nl, 3) == pytest.approx((8.6, 120.0), rel=5e-4)


def test_an_experiment_that_cannot_be_processed_does_not_stop_the_others(nl, study):
    Experiment(SMALL.dimensions[:1], [Peak((8.0,))]).write(study / "3")
    nl.relist(study)
    with pytest.warns(NmrlabWarning, match=r"NMRDAT\(1,3\) \(study/3\) is left as it was"):
        nl.xfall()
    assert [e for e in range(1, 6) if nl.NMRDAT(1, e).MAT.size] == [1, 2, 4, 5]
