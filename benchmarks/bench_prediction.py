"""Linear prediction and the SVD methods beside their peers, at equal accuracy."""

import tracemalloc
import warnings
from collections.abc import Iterator

import hlsvdpropy
import nmrglue
import numpy as np
from harness import Row, best_times
from scipy import linalg
from threadpoolctl import threadpool_limits

import pynmrlab as nl

FASTER = "times as fast"


def fids(count, points, lines, noise):
    """Clean and noisy FIDs in columns. Their lines are spread out, the first on the carrier."""
    random = np.random.default_rng(points + lines)
    offsets = (np.arange(lines) + random.uniform(-0.2, 0.2, (count, lines))) / lines
    rates = 2j * np.pi * offsets - random.uniform(1, 3, (count, lines)) / points
    sizes = random.uniform(0.5, 2, (count, lines))
    clean = (sizes * np.exp(np.arange(points)[:, None, None] * rates)).sum(axis=2)
    return clean, clean + noise * random.normal(size=(points, 2 * count)).view(complex)


def race(ours, theirs, repeats):
    """Both results, and how many times as fast ours came. BLAS's threads may slow the peer down,
    so it also runs without them, and its better time counts.
    """
    results = {}

    def on_one_thread():
        with threadpool_limits(1):
            theirs()

    times = best_times(
        lambda: results.update(ours=ours()),
        lambda: results.update(theirs=theirs()),
        on_one_thread,
        repeats=repeats,
    )
    return results["ours"], results["theirs"], min(times[1:]) / times[0]


def error_ratio(ours, theirs, truth):
    return float(np.linalg.norm(ours - truth) / np.linalg.norm(theirs - truth))


def prediction() -> Iterator[Row]:
    clean, noisy = fids(2048, 128, 4, 0.05)
    measured = noisy[:64]

    def peer():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return nmrglue.proc_lp.lp(measured.T, pred=64, order=12, mode="fb").T

    ours, theirs, ratio = race(lambda: nl.lpsvd2(measured, 1, 64, 12), peer, repeats=2)
    work, beside = "lpsvd2, 2048 traces, 64 to 128 points, 12 poles", "nmrglue's lp, mode fb"
    yield Row(work, beside, ratio, FASTER, least=30)
    errors = error_ratio(ours[64:], theirs[64:], clean[64:])
    yield Row(work, beside, errors, "times the error", most=1.01)


def dense_cadzow(fid, rank):
    columns = len(fid) // 2
    matrix = linalg.hankel(fid[: len(fid) - columns + 1], fid[-columns:])
    left, values, right = np.linalg.svd(matrix, full_matrices=False)
    flipped = ((left[:, :rank] * values[:rank]) @ right[:rank])[::-1]
    return np.array([flipped.diagonal(k).mean() for k in range(1 - len(flipped), columns)])


def cadzow(lines, remark="", least=None) -> Iterator[Row]:
    fid = fids(1, 2048, lines, 0.1)[1][:, 0]
    ours, theirs, ratio = race(
        lambda: nl.cadzow2(fid, 10, 1 / 2), lambda: dense_cadzow(fid, 10), repeats=3
    )
    work = f"cadzow2, 2048 points, rank 10, F = 1/2{remark}"
    yield Row(work, "a dense SVD", ratio, FASTER, least=least)
    difference = float(abs(ours - theirs).max() / abs(theirs).max())
    yield Row(work, "a dense SVD", difference, "relative difference", most=1e-8)


def solvent() -> Iterator[Row]:
    clean, fid = (column[:, 0] for column in fids(1, 2048, 10, 0.02))
    points = np.arange(2048)

    def peer():
        fitted = hlsvdpropy.hlsvdpro(fid, 10, sparse=True)
        frequencies, times, amplitudes, phases = hlsvdpropy.convert_hlsvd_result(fitted, 1)[2:6]
        inside = abs(frequencies) < 0.04
        lines = np.exp(np.outer(points, 2j * np.pi * frequencies[inside] + 1 / times[inside]))
        return fid - lines @ (amplitudes * np.exp(1j * np.radians(phases)))[inside]

    ours, theirs, ratio = race(lambda: nl.svdsol(fid, 1, [-0.04, 0.04], 10), peer, repeats=5)
    work, beside = "svdsol, 2048 points, 10 components", "hlsvdpropy's sparse path"
    yield Row(work, beside, ratio, FASTER, least=2)
    truth = nl.svdsol(clean, 1, [-0.04, 0.04], 10) + (fid - clean)
    yield Row(work, beside, error_ratio(ours, theirs, truth), "times the error", most=1.1)


def memory() -> Iterator[Row]:
    fid = fids(1, 65536, 3, 0.1)[1][:, 0]
    tracemalloc.start()
    nl.cadzow2(fid, 10, 1 / 2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield Row("cadzow2, 65,536 points, rank 10, 3 lines", "", peak / 1e6, "MB at most", most=500)


def scaling(name, work, points, count) -> Iterator[Row]:
    many = fids(10 * count, points, 4, 0.05)[1]
    few_time, many_time = best_times(lambda: work(many[:, :count]), lambda: work(many), repeats=3)
    yield Row(
        f"{name}, {10 * count} traces",
        f"{count} traces",
        many_time / few_time,
        "times the time",
        most=12,
    )


def run() -> Iterator[Row]:
    yield from prediction()
    yield from cadzow(10, least=50)
    yield from cadzow(3, ", 7 of them noise")
    yield from solvent()
    yield from memory()
    yield from scaling("lpsvd2", lambda x: nl.lpsvd2(x, 1, 64, 12), 64, 2048)
    yield from scaling("cadzow2", lambda x: nl.cadzow2(x, 4), 256, 512)
