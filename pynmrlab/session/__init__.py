"""Private. NMRDAT, NMRPAR, the current set and undo."""
