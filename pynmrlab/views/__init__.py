"""Private. Plots, windows and terminal forms."""
