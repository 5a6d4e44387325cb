"""Every plain value comes back with its type, shape and bits."""

import h5py
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

from pynmrlab import NmrlabError
from pynmrlab.formats.archive import layout, values
from pynmrlab.formats.archive.chunks import write_array
from pynmrlab.formats.archive.reader import open_archive
from pynmrlab.formats.archive.writer import write_archive
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import MAX_NESTING, struct_array


def round_trip(dataset, folder):
    write_archive(folder / "a.h5", {(1, 1): dataset}, (1, 1), {}, overwrite=True)
    with open_archive(folder / "a.h5") as archive:
        return archive.dataset(archive.contents().sets[0], with_axes=True)


def cells(items, shape):
    return np.fromiter(items, object).reshape(shape)


def nested(depth, wrap):
    return 1.5 if depth == 0 else wrap(nested(depth - 1, wrap))


AWKWARD = {
    "empty": [None, "", [], (), {}, np.zeros((0, 3)), cells([], (0, 2)), struct_array([])],
    "ragged": [[1, 2, 3], [4.0], np.arange(5), ("a", [None, {"deep": {"er": 1j}}])],
    "long": np.random.default_rng(0).normal(size=10_000),
    "long list": [float(k) for k in range(10_000)],
    "numbers": [
        True,
        1,
        1.0,
        -0.0,
        2**63,
        -(10**5000),
        1e-320,
        -np.inf,
        np.nan,
        complex(np.nan, 1),
    ],
    "scalars": [np.float32(0.1), np.float64(0.1), np.uint64(2**64 - 1), np.True_, np.array(2.5)],
    "wide": [np.longdouble(1) / 3, np.ones(2000, np.clongdouble)],
    "large": [
        np.arange(3000).reshape(30, 20, 5).astype(t).T
        for t in ["?", "i1", ">u8", "f2", ">f8", "c8"]
    ],
    "text": ["a/b", 'it\'s "x" = 5% $y\r\n', "µ°é😀", "\0a\0", "\ud83d\ude00", np.str_("n\0")],
    "characters": [np.array([["a", "\0"], ["é", " "]]), np.array(["one", "three"])],
    "strings": np.array([["a", "long é\0"]], np.dtypes.StringDType()),
    "gaps": np.array(["a", None], np.dtypes.StringDType(na_object=None)),
    "cells": cells([1, "b", np.eye(2), [3], None, {"a": 1}], (3, 1, 2)),
    "structs": struct_array([{"a": 1, "b/c": "x"}, {"a": np.eye(3)}]).reshape(2, 1),
    "lookalike": {"$type": "dataset", "name": "SER"},
    **dict.fromkeys(["", ".", "..", "a/b", "/", "'\"", "é", "\0", "\udc80", "$type", "ser"], 7),
    **dict.fromkeys(["fields", "ppm1", "array1", "x" * 70_000], np.ones(2000)),
    "deep": [nested(MAX_NESTING - 1, lambda inner: struct_array([{"$type": inner}]))],
}


def test_awkward_values_in_every_struct(tmp_path, assert_identical):
    blank = Dataset()
    dataset = blank.replace(
        AWKWARD,
        NAME="a/b 'é' \"q\"\0\udc80",
        ACQUS=[AWKWARD, {"only_here": 1}],
        PROC=[{"only_here": None}, AWKWARD],
        DISP=AWKWARD,
        PEAK={"X": [1.0, np.nan], "LABEL": ["=1", "a\nb"]},
    )
    assert_identical(round_trip(dataset, tmp_path), dataset)


_leaves = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(),
    st.floats(),
    st.complex_numbers(),
    st.text(st.characters()),
    arrays.arrays(
        st.sampled_from(["?", "i2", ">i8", "u8", "f2", "f4", "f8", "c8", "c16", "U1", "U4"]).map(
            np.dtype
        ),
        arrays.array_shapes(min_dims=0, min_side=0, max_side=3),
    ),
)
_plain = st.recursive(
    _leaves,
    lambda inner: st.one_of(
        st.lists(inner, max_size=3),
        st.lists(inner, max_size=3).map(tuple),
        st.lists(inner, max_size=3).map(lambda items: cells(items, (len(items), 1))),
        st.dictionaries(st.text(st.characters(), max_size=3), inner, max_size=3),
    ),
    max_leaves=8,
)


@given(value=_plain)
def test_any_plain_value(tmp_path_factory, assert_identical, value):
    dataset = Dataset(mine=value)
    assert_identical(round_trip(dataset, tmp_path_factory.mktemp("any")), dataset)


@pytest.mark.parametrize("shape", [(1,), (1023,), (140_001,), (301, 517), (3, 211, 333)])
@pytest.mark.parametrize("order", "CF")
def test_hdf5_reads_our_chunks(tmp_path, shape, order):
    noise = np.random.default_rng(1).normal(size=(2, *shape))
    samples = [noise[0], np.round(noise[0] * 99) + 1j * noise[1], 0 * noise[0], noise[0] > 0]
    with h5py.File(tmp_path / "a.h5", "w") as file:
        for number, sample in enumerate(samples):
            write_array(file, str(number), np.asarray(sample, order=order), lambda size: None)
    with h5py.File(tmp_path / "a.h5") as file:
        for number, sample in enumerate(samples):
            stored = file[str(number)]
            assert (stored.compression, stored.shuffle, stored.fletcher32) == ("gzip", True, True)
            assert stored[...].tobytes() == sample.tobytes()


def test_what_could_not_be_loaded_is_not_saved(tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "MOST_DOCUMENT_BYTES", 2**20)
    monkeypatch.setattr(values, "MOST_TEXT_ARRAY_BYTES", 2**20)
    for value in ("x" * 2**20, np.zeros(9, "U100000")):
        with pytest.raises(NmrlabError, match=r"NMRDAT\(1,1\).*limit of 1 MB"):
            round_trip(Dataset(notes=value), tmp_path)
    assert not list(tmp_path.iterdir())
