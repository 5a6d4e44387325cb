"""Draw WAVEWAT beside the solvent filters sol and smo.

    python water_filters.py [FOLDER]

The first figure is of a synthetic FID, with a line 200 Hz from water 1000 times its size. FOLDER
is a 1D experiment with the carrier on the water, and gives a second figure.
"""

import sys

import numpy as np
from matplotlib.figure import Figure

import pynmrlab as nl

SW, POINTS, T2 = 8000, 1024, 0.05
FILTERS = {
    "wavewat": lambda fid: nl.wavewat(fid, 2, 7, "Symmlet", 8),
    "sol": lambda fid: nl.sol(fid, 16),
    "smo": nl.smo,
}


def spectrum(fid):
    """The real part, with a cosine-squared window and four times the points."""
    windowed = fid * np.cos(np.pi / 2 * np.arange(POINTS) / POINTS) ** 2
    windowed[0] /= 2
    return np.fft.fftshift(np.fft.fft(windowed, 4 * POINTS)).real


def synthetic():
    water = 1000 * nl.makespc(0, SW, POINTS, T2)
    solute = nl.makespc([200, -900], SW, POINTS, T2)
    hertz = np.fft.fftshift(np.fft.fftfreq(4 * POINTS, 1 / SW))
    truth, line = spectrum(solute), np.abs(hertz - 200).argmin()
    figure = Figure(figsize=(8, 7), layout="constrained")
    rows = figure.subplots(len(FILTERS), sharex=True, sharey=True)
    for axes, (name, remove) in zip(rows, FILTERS.items(), strict=True):
        kept = spectrum(remove(solute))[line] / truth[line]
        left = np.abs(spectrum(remove(water))).max() / spectrum(water).max()
        title = f"{name}: keeps {kept:.0%} of the line at 200 Hz, leaves {left:.0e} of the water"
        print(title)
        axes.plot(hertz, truth, color="0.7", linewidth=3, label="The solute alone")
        axes.plot(hertz, spectrum(remove(water + solute)), linewidth=1, label="Filtered")
        axes.set(title=title, xlim=(-1100, 600), ylim=(-0.6 * truth.max(), 1.4 * truth.max()))
    rows[0].legend(loc="lower left", ncols=2)
    rows[-1].set_xlabel("Frequency (Hz)")
    figure.savefig("water_filters.png", dpi=120)


def measured(folder):
    nl.re(folder)
    dataset = nl.NMRDAT(*nl.NMRPAR.CURSET)
    # The notch reaches SW·2^M/(4·ZF·N) Hz, so a longer FID needs a larger M for about 60 Hz.
    padded = 2 ** np.ceil(np.log2(len(dataset.SER)))
    level = round(np.log2(60 * 4 * 2 * padded / dataset.ACQUS(1).SW_h))
    nl.edp(1, WW=[2, level, "Symmlet", 8, 1])
    figure = Figure(figsize=(10, 8), layout="constrained")
    names = ["none", *FILTERS]
    for (whole, middle), name in zip(figure.subplots(len(names), 2), names, strict=True):
        nl.edp(1, SMO=name)
        nl.xfb()
        ppm = nl.points2ppm(np.arange(1, len(dataset.MAT) + 1), dataset.PROC(1).REF)
        values, carrier = dataset.MAT.real, ppm[len(ppm) // 2]
        top = 1.3 * values[np.abs(ppm - carrier) > 1].max()
        for axes, reach in ((whole, 6), (middle, 0.8)):
            axes.plot(ppm, values, linewidth=0.6)
            axes.set(title=f"SMO = {name}", xlim=(carrier + reach, carrier - reach))
            axes.set(ylim=(-0.4 * top, top), yticks=[])
    figure.supxlabel("¹H (ppm)")
    figure.savefig("water_filters_measured.png", dpi=120)


if __name__ == "__main__":
    synthetic()
    if folders := [argument for argument in sys.argv[1:] if argument != "--quick"]:
        measured(folders[0])
