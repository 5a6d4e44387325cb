"""The zero- and first-order phase on which most lines agree. Angles are in degrees."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import ComplexArray, RealArray
from pynmrlab.dsp.line_phases import Lines

_BINS = 128
# Lines vote with a Lorentzian kernel of this half-width, so that wrong ones hardly pull at all.
_KERNEL_WIDTH = np.radians(12)
_ORDERS = np.arange(1, 7)
_KERNEL = np.exp(-2 * _ORDERS * _KERNEL_WIDTH)
_SEARCH_RANGE, _SEARCH_STEP = 400, 8
# Lines that spread over less than this share of the width say nothing about the first order.
_LEAST_SPREAD = 0.02


class Vote(NamedTuple):
    ph0: float
    ph1: float
    score: float


class Ballot:
    """The lines' votes on a phase. A line and its inverse vote alike."""

    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        low, span = lines.position.min(), np.ptp(lines.position) + 1e-9
        bins = ((lines.position - low) / span * _BINS).astype(int).clip(0, _BINS - 1)
        totals = np.bincount(bins, lines.weight, _BINS)
        used = totals > 0
        self._positions = (
            np.bincount(bins, lines.weight * lines.position, _BINS)[used] / totals[used]
        )
        # One giant line, such as the solvent's, must not outvote the rest of the spectrum.
        self._weights = lines.weight / np.where(used, totals, 1)[bins] ** 0.3
        self._weights /= self._weights.sum()
        votes = np.exp(2j * lines.phase)[:, None] ** _ORDERS * self._weights[:, None]
        sums = np.zeros((_BINS, len(_ORDERS)), complex)
        np.add.at(sums, bins, votes)
        self._votes = sums[used] * _KERNEL

    def _harmonics(self, ph1: RealArray) -> ComplexArray:
        turns = np.exp(-2j * np.radians(ph1)[:, None] * self._positions)
        powers = np.cumprod(np.broadcast_to(turns, (len(_ORDERS), *turns.shape)), axis=0)
        return np.asarray(np.einsum("mpb,bm->pm", powers, self._votes))

    def score(self, ph0: float, ph1: float) -> float:
        turns = np.exp(-2j * np.radians(ph0) * _ORDERS)
        return float((self._harmonics(np.array([ph1]))[0] @ turns).real + 0.5)

    def best_for(self, ph1: RealArray) -> tuple[RealArray, RealArray]:
        """For each first-order phase, the best zero-order one and its score."""
        harmonics = self._harmonics(ph1)
        ph0 = np.fft.fft(np.pad(harmonics, [(0, 0), (1, 0)]), 32).real.argmax(axis=1) * np.pi / 32
        for _ in range(4):  # Newton's method
            terms = harmonics * np.exp(-2j * ph0[:, None] * _ORDERS)
            step = terms.imag @ _ORDERS / np.maximum(2 * terms.real @ _ORDERS**2, 1e-12)
            ph0 = ph0 + step.clip(-0.05, 0.05)
        return np.degrees(ph0), terms.real.sum(axis=1) + 0.5

    def best_among(self, ph1: RealArray, handicap: RealArray | float = 1.0) -> Vote:
        ph0, scores = self.best_for(ph1)
        winner = np.argmax(scores * handicap)
        return Vote(float(ph0[winner]), float(ph1[winner]), float(scores[winner]))

    def spread(self, vote: Vote) -> float:
        """The standard deviation of the positions of the lines that agree with a vote."""
        weights = self._weights * self._cosines(vote) ** 16 + 1e-300
        centre = np.average(self._lines.position, weights=weights)
        return float(np.sqrt(np.average((self._lines.position - centre) ** 2, weights=weights)))

    def uprightness(self, ph0: float, ph1: float) -> float:
        """From -1, if these phases make all lines negative, to 1."""
        cosines = self._cosines(Vote(ph0, ph1, 0))
        return float(self._weights @ cosines / max(self._weights @ abs(cosines), 1e-300))

    def _cosines(self, vote: Vote) -> RealArray:
        return np.cos(self._lines.phase - np.radians(vote.ph0 + vote.ph1 * self._lines.position))


def free_fit(ballot: Ballot, ph1: float) -> Vote:
    """The best phases. A few lines fit many first orders, so those near the present `ph1` lead."""
    kept = ballot.best_among(np.array([ph1]))
    best = kept
    for _ in range(3):  # until a search from the result would give the same again
        steps = np.arange(-_SEARCH_RANGE, _SEARCH_RANGE + 1, _SEARCH_STEP)
        grid = _SEARCH_STEP * round(best.ph1 / _SEARCH_STEP) + steps.astype(float)
        found = ballot.best_among(grid, 1 - 0.2 * (steps / _SEARCH_RANGE) ** 2)
        found = _climbed(ballot, found)
        best, moved = found, abs(found.ph1 - best.ph1)
        if moved < 100:
            break
    return best if ballot.spread(best) > _LEAST_SPREAD else kept


def _climbed(ballot: Ballot, vote: Vote) -> Vote:
    for step, count in ((_SEARCH_STEP, 16), (1, 8)):
        vote = ballot.best_among(vote.ph1 + step * np.arange(-count, count + 1.0))
    return vote


def direct_fit(ballot: Ballot, usual: float, ph1: float) -> Vote:
    """As `free_fit`, but the `usual` first order stands if it serves the lines as well."""
    free, plain = free_fit(ballot, ph1), ballot.best_among(np.array([usual]))
    is_decided = ballot.spread(free) > _LEAST_SPREAD
    return plain if is_decided and plain.score > 0.99 * free.score else free


def indirect_fit(ballot: Ballot, usual: Sequence[tuple[float, float]], ph1: float) -> Vote:
    """As `free_fit`, but the `usual` phases, likeliest first, stand unless the lines object."""
    firsts = np.array([first for _, first in usual])
    likeliest = ballot.best_among(
        firsts, np.where(firsts == ph1, 1.01, 1) - 0.02 * np.arange(len(usual))
    )
    free = free_fit(ballot, likeliest.ph1)
    if free.score > 1.15 * likeliest.score:
        return free
    ph0 = usual[int(np.flatnonzero(firsts == likeliest.ph1)[0])][0]
    # The receiver's phase may add any multiple of 90 degrees.
    implied = ph0 + 90 * round((likeliest.ph0 - ph0) / 90)
    score = ballot.score(implied, likeliest.ph1)
    return Vote(implied, likeliest.ph1, score) if score > 0.97 * likeliest.score else likeliest
