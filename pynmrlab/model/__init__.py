"""Private. Data sets and their parameters: immutable, typed and validated."""
