"""Private. The interactive prompt."""
