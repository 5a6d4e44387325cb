"""Damaged .mat files through `browse load` and `xfb`: only NmrlabError may come of them.

    python tests/fuzz/mat_files.py [SECONDS=600] [SEED=0]

The tests also use the sample and the writer of version 7.3 that are here.
"""

import io
import itertools
import random
import struct
import sys
import tempfile
import time
import warnings
import zlib
from collections import Counter
from pathlib import Path

import h5py
import numpy as np
import scipy.io

import pynmrlab
from pynmrlab.formats.matfile.values import Exporter, to_plain
from pynmrlab.matlab.matfile.reader import read_variables
from pynmrlab.matlab.matfile.writer import encode

HANDLE = object()
_numbers = itertools.count()
LONGEST_SECONDS = 30


def structs(items, shape=None):
    """A struct array, filled row by row. A field that an element lacks is []."""
    names = list(dict.fromkeys(name for item in items for name in item))
    array = np.empty(len(items), [(name, object) for name in names])
    for index, item in enumerate(items):
        for name in names:
            array[name][index] = item.get(name, np.zeros((0, 0)))
    return array.reshape(shape or (1, len(items)))


def cell(*items):
    return np.fromiter(items, object, len(items)).reshape(1, -1)


def sample(name="sample"):
    """A small 2D set with the fields of NMRLab."""
    noise = np.random.default_rng(len(name)).normal
    words = "##TITLE= x ##$CNST= (0..2) 1 2.5 3 ##$NUC1= <1H> ##$GRPDLY= -1 ##END="
    return {
        "NAME": name,
        "COMMENT": cell(1.0),
        "SER": noise(size=(16, 6)) + 1j * noise(size=(16, 6)),
        "MAT": noise(size=(8, 32)),
        "ACQUS": structs(
            [
                {"TD": 32.0, "SW_h": 6000.0, "SFO1": 600.0, "DIM": 2.0, "DECIM": 0.0, "NE": 1.0},
                {"TD": 6.0, "SW_h": 2000.0, "SFO1": 60.8},
            ]
        ),
        "PROC": structs(
            [
                {"ZF": 32.0, "WDWF": "EM", "BC": 0.0, "REF": np.array([[4.7, 16, 32, 6000, 600]])},
                {"ZF": 2.0, "INC": 2.0, "REF": np.array([[118, 4, 8, 2000, 60.8]])},
                {"DENOISE": cell(0.0), "STRIP": np.zeros((1, 2)), "PH0": 0.0},
            ]
        ),
        "DISP": {"nlev": 12.0, "ColSch": "RedCyan"},
        "PEAK": {"NUM": 1.0, "X": -999.0, "Y": -999.0},
        "ACQUSText": cell(*words.split()).T,
        "mine": {"note": "é µ°", "flags": np.array([[True, False]]), "n": np.int16([[3], [4]])},
    }


def write_version73(path, variables):
    """As MATLAB lays such a file out."""
    with h5py.File(path, "w", userblock_size=512) as file:
        file.create_group("#refs#")
        for name, value in variables.items():
            _put(file, name, value)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def _references(group, name, items):
    store = group.file["#refs#"]
    targets = [_put(store, str(next(_numbers)), item).ref for item in items.T.ravel()]
    return group.create_dataset(name, data=np.reshape(targets, items.T.shape), dtype=h5py.ref_dtype)


def _put(group, name, value):
    if value is HANDLE:
        node, kind = group.create_group(name), "function_handle"
    elif isinstance(value, dict):
        node, kind = group.create_group(name), "struct"
        for key, item in value.items():
            _put(node, key, item)
    elif isinstance(value, str):
        node, kind = _put(group, name, np.array([list(map(ord, value))], np.uint16)), "char"
    elif (array := np.atleast_2d(value)).dtype.names:
        node, kind = group.create_group(name), "struct"
        for key in array.dtype.names:
            _references(node, key, array[key])
    else:
        kinds = {"float64": "double", "complex128": "double", "bool": "logical", "object": "cell"}
        node, kind = _array(group, name, array), kinds.get(array.dtype.name, array.dtype.name)
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    return node


def _array(group, name, array):
    if not array.size:
        node = group.create_dataset(name, data=np.array(array.shape, np.uint64))
        node.attrs["MATLAB_empty"] = np.uint8(1)
        return node
    if array.dtype == object:
        return _references(group, name, array)
    stored = np.ascontiguousarray(array.T)
    views = {"c": [("real", "f8"), ("imag", "f8")], "b": np.uint8}
    stored = stored.view(views.get(array.dtype.kind, array.dtype))
    return group.create_dataset(name, data=stored, compression="gzip" if array.size > 64 else None)


def _version5(variables):
    stream = io.BytesIO()
    scipy.io.savemat(stream, variables)
    return stream.getvalue()


def _compressed(data):
    packed = zlib.compress(data[128:], 1)
    return data[:128] + struct.pack("<II", 15, len(packed)) + packed


def _mutated(data, chance):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 2, 5])):
        at, way = chance.randrange(len(data)), chance.random()
        if way < 0.5:
            data[at] ^= 1 << chance.randrange(8)
        elif way < 0.9:
            word = chance.choice([0, 1, 2, 5, 14, 16, 17, 255, 2**16, 2**24, 2**31 - 1, 2**32 - 1])
            data[at & ~3 : (at & ~3) + 4] = struct.pack("<I", word)
        else:
            del data[at + 1 : at + chance.choice([2, 9, len(data)])]
    return bytes(data)


ODD_VALUES = [
    *(0.0, -1.0, 1.0, 2.0, 3.0, 0.5, 1e300, np.nan, np.inf, 1j, True, "", "text", "1:9", "1 2 3"),
    *(np.zeros((0, 3)), np.ones((1, 5)), np.ones((2, 2)), np.ones((2, 1, 2)), np.ones((2,) * 4)),
    *(np.int8([[1, 2]]), np.float32(2), np.full((2, 2), "a"), np.array([[0, 0, 1, 0, 1.0]])),
    *(cell(), cell("a", "b"), cell(cell(1.0), "a"), cell(np.eye(2), 1.0), cell({"a": 1.0})),
    *({"a": 1.0}, structs([{"X": 1.0}] * 4), structs([{"a": "b"}] * 2)),
]
_OTHER_NAMES = (
    "SER MAT PROC ACQUS DISP PEAK HISTORY SOURCE AXES NAME PYNMRLAB PROCSText REF STRIP ZF INC ABS "
    "LP DENOISE MAT_order TILT GRPDLY DIGMOD DSPFVS DIM X LABEL REVERT PHASE CURSET"
)


def _confused(value, chance):
    """Put an odd value in some field, at any depth."""
    record = value if isinstance(value, dict) else value.flat[chance.randrange(value.size)]
    names = list(value) if isinstance(value, dict) else list(value.dtype.names)
    is_new = isinstance(value, dict) and chance.random() < 0.3
    name = chance.choice(_OTHER_NAMES.split() if is_new else names)
    inner = None if is_new else record[name]
    is_struct = isinstance(inner, dict) or getattr(getattr(inner, "dtype", 0), "names", None)
    is_struct = is_struct and not any(inner is odd for odd in ODD_VALUES) and np.size(inner)
    if is_struct and len(inner) and chance.random() < 0.85:
        _confused(inner, chance)
    else:
        record[name] = chance.choice(ODD_VALUES)


def _odd_set(chance, export):
    if chance.random() < 0.3:
        return to_plain(read_variables(export, bool, print), {})
    fields = sample()
    for name in ("PROC", "ACQUS"):
        extra = {key: np.zeros((0, 0)) for key in chance.sample(_OTHER_NAMES.split(), 4)}
        rows = [dict(zip(row.dtype.names, row, strict=True)) for row in fields[name].flat]
        fields[name] = structs([extra | row for row in rows])
    return {"NMRDAT": fields, "NMRPAR": {"CURSET": np.ones((1, 2))}}


def _try(path):
    nl = pynmrlab.Session()
    try:
        nl.browse("load", path)
    except pynmrlab.NmrlabError as error:
        assert "\n" not in str(error), error
        return "refused"
    nl.NMRPAR.OVERWRITE = 1
    try:
        nl.browse("export", path.with_name("again.mat"))
        nl.xfb()
    except pynmrlab.NmrlabError:
        return "loaded"
    return "processed"


def fuzz(folder, seed, goes_on):
    """Try files while `goes_on(number)`. A failure leaves its file in `folder`."""
    chance, path, outcomes = random.Random(seed), folder / "fuzzed.mat", Counter()
    write_version73(path, {"NMRDAT": sample()})
    new, old, export = path.read_bytes(), _version5({"NMRDAT": sample()}), folder / "export.mat"
    with warnings.catch_warnings(action="ignore", category=pynmrlab.NmrlabWarning):
        nl = pynmrlab.Session()
        nl.browse("load", path)
        nl.browse("export", export)
        while goes_on(number := outcomes.total()):
            if number % 20 == 19:
                data = _mutated(new, chance)
            elif number % 2:
                variables = _odd_set(chance, export)
                for _ in range(chance.randint(1, 4)):
                    _confused(variables, chance)
                parts = (encode(name, Exporter().value(item)) for name, item in variables.items())
                data = old[:128] + b"".join(piece for part in parts for piece in part)
            else:
                data = _mutated(chance.choice([old, old, export.read_bytes()]), chance)
                data = chance.choice([data, _compressed(data), _mutated(_compressed(old), chance)])
            path.write_bytes(data)
            started = time.process_time()
            outcomes[_try(path)] += 1
            assert time.process_time() - started < LONGEST_SECONDS, f"{path} is slow"
    return outcomes


if __name__ == "__main__":
    seconds, seed = [*map(int, sys.argv[1:]), *[600, 0][len(sys.argv) - 1 :]]
    end, folder = time.monotonic() + seconds, Path(tempfile.mkdtemp())
    print(f"A failure leaves its input in {folder}.", flush=True)
    print(dict(fuzz(folder, seed, lambda number: time.monotonic() < end)))
