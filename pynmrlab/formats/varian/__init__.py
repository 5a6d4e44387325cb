"""Varian and Agilent experiments: a folder with `procpar` and `fid`."""
