"""Private. Pure array functions: time runs along the last axis, and leading axes are a batch."""
