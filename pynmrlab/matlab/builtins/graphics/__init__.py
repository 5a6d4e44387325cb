"""Plotting.

The built-ins here only edit a `scene`: MATLAB's tree of figures, axes and marks, with their
properties. `drawing` turns a scene into a matplotlib figure when a window or a file needs it. So
the order of a script's calls does not matter to the picture, and `get` gives back what was set.
"""
