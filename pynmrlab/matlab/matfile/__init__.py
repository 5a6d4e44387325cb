"""MATLAB's .mat files as values, for `load`, `save` and NMRLab's saves alike.

SciPy's reader can crash the process on a damaged file, and Octave cuts short the accented text
that its writer stores. So version 5 is read and written here, by MathWorks' "MAT-File Format".
"""
