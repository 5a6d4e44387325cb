"""Damaged parameter files through `re`: each must load, or be refused in one line, at once.

    python tests/fuzz/bruker_parameters.py [--seconds 600] [--seed 0] [EXPERIMENT ...]

It damages synthetic Bruker experiments, and copies of any others that are named. Those may be
Varian or NMRPipe folders too, or folders with a zip.
"""

import argparse
import random
import re
import resource
import shutil
import signal
import tempfile
import time
import warnings
from collections import Counter
from pathlib import Path

import pynmrlab
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

PATIENCE_SECONDS = 10
BULK = ("ser", "1r", "1i", "2rr", "3rrr")
ODD_VALUES = [
    *b"0 -1 1 2 3 7 0.5 1e-320 1e308 -1e308 nan inf 99999999999 16777216 1048576 1_0 0x10".split(),
    *b"< > <> <off> ( (0..1) (0..999999999) (5..1) yes no $$ ## ##$ = ##END= \xb5 \xc2\xb2".split(),
    *(b"", b"\0", b"\r", b'"', b"9" * 5000, b"(0..1)\n1 2", b"(0..1)\n<a> 2", b"<" * 5000),
]


def synthetic(folder):
    proton, peak = Dimension(size=32), Peak((5.0, 118.0, 56.0))
    nitrogen, carbon = Dimension("15N", 4, 30, 118, "echo-antiecho"), Dimension("13C", 3, 30, 56)
    array = Dimension(size=3, mode="array", delays=["1m", "2s", "3"])
    experiments = [
        Experiment([proton], [peak], delay=8.5),
        Experiment([proton, nitrogen], [peak]),
        Experiment([proton, nitrogen], [peak], schedule=[0, 3, 1]),
        Experiment([proton, nitrogen, carbon], [peak], dtype="float64"),
        Experiment([proton, array], [peak]),
        Experiment([proton, nitrogen], [peak]),
    ]
    folders = [each.write(folder / str(number)) for number, each in enumerate(experiments)]
    (folders[-1] / "ser").unlink()
    (folders[-1] / "pdata/1/2rr").write_bytes(bytes(64 * 8 * 4))
    return folders


def damaged(raw, chance):
    for _ in range(chance.choice([1, 1, 2, 5])):
        at, kind = chance.randrange(len(raw) + 1), chance.randrange(8)
        values = list(re.finditer(rb"(?m)(?<== ).*|(?<=^1 ).*", raw))
        if kind < 4 and values:
            value = chance.choice(values)
            raw = raw[: value.start()] + chance.choice(ODD_VALUES) + raw[value.end() :]
        elif kind == 4:
            raw = raw[:at]
        elif kind == 5:
            raw = raw[:at] + raw[at + chance.randrange(200) :]
        elif kind == 6:
            raw = raw[:at] + chance.choice(ODD_VALUES) + raw[at:]
        else:  # binary files have their headers at the start
            at %= chance.choice([64, 2048, len(raw) + 1])
            raw = raw[:at] + chance.randbytes(1) + raw[at + 1 :]
    return raw


def trial(folder, chance):
    files = sorted(p for p in folder.rglob("*") if p.is_file() and p.name not in BULK)
    file = chance.choice(files)
    original = file.read_bytes()
    file.write_bytes(damaged(original, chance))
    try:
        with warnings.catch_warnings(action="ignore", category=pynmrlab.NmrlabWarning):
            pynmrlab.Session().re(file if file.suffix else folder)
        outcome = "read"
    except pynmrlab.NmrlabError as error:
        assert "\n" not in str(error), error
        outcome = "refused"
    file.write_bytes(original)  # after a fault, the file stays as it was damaged
    return outcome


def _hung(*_):
    raise KeyboardInterrupt(f"no answer in {PATIENCE_SECONDS} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("experiments", nargs="*", type=Path)
    options = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    signal.signal(signal.SIGPROF, _hung)
    scratch = Path(tempfile.mkdtemp(prefix="fuzz-"))
    print(f"Working in {scratch}", flush=True)
    folders = synthetic(scratch)
    for source in options.experiments:
        folders.append(scratch / source.name)
        shutil.copytree(source, folders[-1], copy_function=shutil.copyfile)
    chance, outcomes = random.Random(options.seed), Counter()
    end = time.monotonic() + options.seconds
    while time.monotonic() < end:
        signal.setitimer(signal.ITIMER_PROF, PATIENCE_SECONDS)
        outcomes[trial(chance.choice(folders), chance)] += 1
    signal.setitimer(signal.ITIMER_PROF, 0)
    for folder in scratch.rglob("*"):
        folder.chmod(0o700)
    shutil.rmtree(scratch)
    print(dict(outcomes))


if __name__ == "__main__":
    main()
