"""Private. The MATLAB language, with no knowledge of NMR."""
