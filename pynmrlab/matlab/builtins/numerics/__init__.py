"""Built-ins on numbers and arrays."""
