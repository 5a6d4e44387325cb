"""Built-ins on text."""
