"""apk beside nmrglue's ACME, on the measured 1D sets with spoilt phases."""

import runpy
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from harness import Row, best_times
from nmrglue import proc_autophase

import pynmrlab

_SHARED = Path(__file__).resolve().parents[2] / "shared"


def _race(folder: Path, seed: int, vendor: dict) -> list[float]:
    """The seconds that apk and ACME take, and then their correlations with the vendor's 1r."""
    session, generator = pynmrlab.Session(), np.random.default_rng(seed)
    session.re(folder)
    session.xfb()
    session.phasend(1, generator.uniform(-180, 180), generator.uniform(-60, 60))
    spoilt, results = session.NMRDAT().MAT, {}

    def apk() -> None:
        session.apk()
        results["apk"] = session.NMRDAT().MAT
        session.undo()

    def acme() -> None:
        results["acme"] = proc_autophase.autops(spoilt, "acme", disp=False)

    times = best_times(apk, acme, repeats=3)
    theirs, procs = vendor["stored"](folder)
    stored, *phased = (vendor["comparable"](x.real, procs) for x in (theirs, *results.values()))
    return [*times, *(np.corrcoef(stored, x)[0, 1] for x in phased)]


def run() -> Iterator[Row]:
    vendor = runpy.run_path(str(_SHARED / "check_vendor.py"))
    folders = sorted(path.parents[2] for path in _SHARED.glob("data/1d-*/pdata/1/1r"))
    races = np.array([_race(folder, seed, vendor) for seed, folder in enumerate(folders)])
    ours, theirs, our_r, their_r = races.T
    work, beside = f"`apk` on {len(folders)} measured 1D sets", "nmrglue's ACME"
    yield Row(work, beside, theirs.sum() / ours.sum(), "times as fast", least=10)
    for word, reduce in (("mean", np.mean), ("worst", np.min)):
        unit = f"as the {word} r against the vendor"
        yield Row(work, beside, reduce(our_r), unit, least=reduce(their_r))
