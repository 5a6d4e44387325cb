import numpy as np
import pytest

from pynmrlab.model.record import Record


def _assert_identical(got, wanted, where="value"):
    assert type(got) is type(wanted), where
    if isinstance(wanted, (dict, Record)):
        assert list(got.keys()) == list(wanted.keys()), where
        for key, item in wanted.items():
            _assert_identical(got[key], item, f"{where}.{key}")
    elif isinstance(wanted, (list, tuple)):
        assert len(got) == len(wanted), where
        for one, other in zip(got, wanted, strict=True):
            _assert_identical(one, other, where)
    elif isinstance(wanted, np.ndarray):
        assert (got.shape, got.dtype) == (wanted.shape, wanted.dtype), where
        if wanted.dtype.hasobject:
            _assert_identical(got.tolist(), wanted.tolist(), where)
        elif wanted.dtype.char in "gG":  # their padding bytes hold anything
            assert np.array_equal(got, wanted), where
        else:
            assert got.tobytes() == wanted.tobytes(), where
    elif isinstance(wanted, (float, complex, np.number)):
        _assert_identical(np.asarray(got), np.asarray(wanted), where)
    else:
        assert got == wanted, where


@pytest.fixture(scope="session")
def assert_identical():
    """Equal in type, shape, order of fields and every bit."""
    return _assert_identical


@pytest.fixture
def saved(nl):
    """A session with one processed 2D, which is in a.h5."""
    nl.makeser("demo", "hsqc")
    nl.re("demo")
    nl.xfb()
    nl.browse("save", "a.h5")
    return nl
