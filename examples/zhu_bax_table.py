"""Table 1 of Zhu and Bax (J. Magn. Reson. 100, 202, 1992), computed with lpfit beside theirs.

Each cell counts the trials, of 1000, in which all three lines of a noisy 16-point FID are found.
With --quick there are 50 trials a cell, scaled to 1000.
"""

import sys

import numpy as np

import pynmrlab as nl

WIDTH, POINTS, T2 = 1000, 16, 0.05
LINES = {160: 1.0, 240: 1.5, 480: 3.0}  # Hz: amplitude
ORDERS = range(3, 8)
# Signal-to-noise in dB: the paper's forward-backward row, then its forward row.
PAPER = {
    14: ([826, 1000, 1000, 1000, 997], [637, 995, 973, 913, 719]),
    13: ([503, 1000, 1000, 999, 992], [281, 993, 979, 911, 744]),
    12: ([208, 997, 1000, 999, 920], [69, 959, 975, 910, 718]),
    11: ([34, 992, 994, 998, 984], [6, 870, 971, 884, 715]),
    10: ([10, 760, 973, 976, 926], [1, 622, 930, 863, 661]),
    9: ([0, 501, 910, 930, 854], [0, 317, 839, 776, 590]),
    8: ([0, 292, 786, 818, 736], [0, 113, 670, 651, 481]),
    7: ([0, 103, 626, 669, 545], [0, 29, 449, 473, 328]),
}


def noisy_fids(decibels, trials):
    """FIDs in columns. The paper's S/N is 10·log10(A1/σ), with σ on each of the two channels."""
    time = np.arange(POINTS)[:, None] / WIDTH
    clean = sum(size * np.exp(2j * np.pi * hz * time - time / T2) for hz, size in LINES.items())
    noise = np.random.default_rng(decibels).normal(size=(POINTS, 2 * trials)).view(complex)
    return clean + noise * 10 ** (-decibels / 10)


def successes(fids, order, mode="forward-backward", signals=None):
    """Trials per 1000 in which every line meets the paper's four limits."""
    fit = nl.lpfit(fids, WIDTH, order, signals, mode=mode)
    sound = (fit.T2 > 0.016) & (abs(fit.phase) < 30)
    found = [
        (sound & (abs(fit.freq - hz) < 5) & (abs(fit.amplitude / size - 1) < 0.3)).any(axis=0)
        for hz, size in LINES.items()
    ]
    return round(1000 * np.all(found, axis=0).mean())


def main(trials):
    print("Ours (the paper's), per 1000 trials\n")
    print("| S/N, dB | Method |", " | ".join(f"Order {order}" for order in ORDERS), "|")
    print("|---" * (len(ORDERS) + 2) + "|")
    for decibels, rows in PAPER.items():
        fids = noisy_fids(decibels, trials)
        for mode, row in zip(("forward-backward", "forward"), rows, strict=True):
            ours = [successes(fids, order, mode) for order in ORDERS]
            cells = " | ".join(f"{a} ({b})" for a, b in zip(ours, row, strict=True))
            print(f"| {decibels} | {mode} | {cells} |")
    fids = noisy_fids(8, trials)
    cells = " | ".join(str(successes(fids, order, signals=3)) for order in ORDERS)
    print(f"| 8 | forward-backward, 3 signals | {cells} |")


if __name__ == "__main__":
    main(50 if "--quick" in sys.argv else 1000)
