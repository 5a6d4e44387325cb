"""A protein HSQC from raw data to a peak list, a figure and an archive, in the working folder."""

import argparse

import numpy as np

import pynmrlab as nl

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", nargs="?", help="a Bruker 15N HSQC; by default a synthetic one")
parser.add_argument("--quick", action="store_true", help="leave out the linear prediction")
options = parser.parse_args()

if options.folder is None:
    nl.makeser("raw", "water")
nl.re(options.folder or "raw")
dataset = nl.NMRDAT()

nl.edp(1, SMO="wavewat")
if not options.quick:
    nl.edp(2, LP=dataset.ACQUS(2).TD, ZF=2)  # TD counts rows, so this doubles the increments
nl.xfb()
nl.absc()
nl.denoise()

peaks = nl.pp()
print(f"{peaks.NUM} peaks. The tallest:")
for index in np.argsort(-peaks.HEIGHT)[:5]:
    print(f"  {peaks.X[index]:6.3f} ppm  {peaks.Y[index]:7.2f} ppm")

nl.edd(xlim=[10, 6], SHOWPEAKS=0)
nl.uicont("hsqc.png")
nl.browse("export", "peaks.csv")
nl.browse("save", "hsqc.h5")
