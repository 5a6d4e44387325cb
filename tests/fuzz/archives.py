"""Archives under abuse: killed saves, two saves at once, a full disk, cuts and flipped bytes.

    python tests/fuzz/archives.py [--kills 200] [--damages 500] [--small-disk FOLDER]

`--small-disk` names an empty folder on a file system of about 16 MB, which is filled up for real.
The tests run the same trials with small counts.
"""

import argparse
import random
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from collections import Counter
from pathlib import Path

import h5py
import numpy as np

import pynmrlab


def session(seed, points=256):
    """Two data sets whose every value depends on `seed`."""
    noise = np.random.default_rng(seed).normal
    nl = pynmrlab.Session()
    nl.NMRPAR.OVERWRITE = 1
    nl.NMRPAR.WB_ON = 0
    nl.NMRPAR.seed = seed
    for e in (1, 2):
        data = nl.NMRDAT(1, e)
        data.NAME = f"seed {seed}"
        data.SER = noise(size=(points, points // 2)) + 1j * noise(size=(points, points // 2))
        data.MAT = noise(size=(points, points))
        data.mine = {"long": noise(size=1100), "short": [seed, "text"]}
    return nl


def fingerprint(nl):
    sets = [nl.NMRDAT(1, e) for e in (1, 2)]
    arrays = [a.tobytes() for d in sets for a in (d.SER, d.MAT, d.mine["long"])]
    rest = [repr(nl._workspace.peek((1, e))) for e in (1, 2)]
    return nl.NMRDAT.shape, nl.NMRPAR.seed, arrays, rest


def loaded(path):
    nl = pynmrlab.Session()
    with warnings.catch_warnings(action="ignore", category=pynmrlab.NmrlabWarning):
        nl.browse("load", path)
    return fingerprint(nl)


def _start_saver(path, seed):
    command = [sys.executable, __file__, "--save-forever", str(path), str(seed)]
    return subprocess.Popen(command, stdout=subprocess.PIPE)


def _save_forever(path, seed):
    nl = session(int(seed))
    nl.browse("save", f"{path}.warm")
    print(flush=True)
    while True:
        nl.browse("save", path)


def _stop(saver):
    assert saver.poll() is None, "a save failed"
    saver.kill()
    saver.communicate()


def killed_saves(folder, count):
    """Each saver is killed at a random moment. Counts which archive is left."""
    chance, path, outcomes = random.Random(0), folder / "killed.h5", Counter()
    first = session(0)
    started = time.perf_counter()
    first.browse("save", path)
    duration, old = time.perf_counter() - started, fingerprint(first)
    for seed in range(1, count + 1):
        saver = _start_saver(path, seed)
        saver.stdout.readline()
        time.sleep(chance.uniform(0, 1.5 * duration))
        _stop(saver)
        found = loaded(path)
        assert found in (old, fingerprint(session(seed)))
        outcomes["old" if found == old else "new"] += 1
        old = found
    first.browse("save", path)
    assert sorted(file.name for file in folder.iterdir()) == ["killed.h5", "killed.h5.warm"]
    return outcomes


def simultaneous_saves(folder, count):
    """Loads while two savers keep replacing the file. Counts whose archive each one got."""
    path, outcomes = folder / "shared.h5", Counter()
    wanted = [fingerprint(session(seed)) for seed in (0, 1)]
    session(0).browse("save", path)
    savers = [_start_saver(path, seed) for seed in (0, 1)]
    try:
        for saver in savers:
            saver.stdout.readline()
        for _ in range(count):
            outcomes[wanted.index(loaded(path))] += 1
    finally:
        for saver in savers:
            _stop(saver)
    return outcomes


def full_disk(folder, count):
    """Saves with a random amount of room left. Counts which archive is left."""
    chance, path, outcomes = random.Random(0), folder / "full.h5", Counter()
    old, new = session(0), session(1)
    for _ in range(count):
        old.browse("save", path)
        room = int(chance.uniform(0, 1.2) * path.stat().st_size)
        (folder / "ballast").write_bytes(bytes(shutil.disk_usage(folder).free - room))
        try:
            new.browse("save", path)
            outcome = "new"
        except pynmrlab.NmrlabError as error:
            assert "No space left" in str(error), error
            outcome = "old"
        (folder / "ballast").unlink()
        assert loaded(path) == fingerprint(new if outcome == "new" else old)
        assert list(folder.iterdir()) == [path]
        outcomes[outcome] += 1
    return outcomes


def _structure(path):
    """The offsets of the bytes that are not inside a chunk: HDF5's own tables, and the seal."""
    outside = np.ones(path.stat().st_size, bool)

    def strike(name, item):
        for number in range(item.id.get_num_chunks() if isinstance(item, h5py.Dataset) else 0):
            chunk = item.id.get_chunk_info(number)
            outside[chunk.byte_offset : chunk.byte_offset + chunk.size] = False

    with h5py.File(path) as file:
        file.visititems(strike)
    # Most of those tables is unused room, in which damage would prove little.
    is_used = np.convolve(np.fromfile(path, np.uint8) > 0, np.ones(9), "same") > 0
    return np.flatnonzero(outside & is_used).tolist()


def _damages(path, count, chance):
    """`count` cuts, as many flips anywhere, and half as many flips in HDF5's own tables."""
    whole = path.read_bytes()
    anywhere = range(len(whole))
    kinds = [("cut", anywhere), ("flip", anywhere)] * 2 + [("flip in a table", _structure(path))]
    for kind, offsets in kinds * (count // 2):
        data, at = bytearray(whole), chance.choice(offsets)
        data[at] ^= chance.choice([255, 1 << chance.randrange(8)])
        yield kind, at, data[:at] if kind == "cut" else data


def damaged_loads(folder, count):
    """Counts the outcomes of each kind of damage."""
    path, outcomes = folder / "damaged.h5", Counter()
    nl = session(0, points=32)
    nl.browse("save", path)
    wanted = fingerprint(nl)
    for kind, at, data in _damages(path, count, random.Random(0)):
        path.write_bytes(data)
        try:
            assert loaded(path) == wanted, f"wrong data after a {kind} at byte {at}"
            outcomes[kind, "right data"] += 1
        except pynmrlab.NmrlabError as error:
            assert path.name in str(error) and "\n" not in str(error), error
            outcomes[kind, "error, HDF5 stopped" if "crashes" in str(error) else "error"] += 1
    return outcomes


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--damages", type=int, default=500)
    parser.add_argument("--small-disk", type=Path)
    parser.add_argument("--save-forever", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.save_forever:
        _save_forever(*options.save_forever)
    if options.small_disk:
        print("full_disk", dict(full_disk(options.small_disk, options.kills)), flush=True)
    for trial, count in (
        (damaged_loads, options.damages),
        (killed_saves, options.kills),
        (simultaneous_saves, options.kills),
    ):
        with tempfile.TemporaryDirectory() as folder:
            print(trial.__name__, dict(trial(Path(folder), count)), flush=True)


if __name__ == "__main__":
    main()
