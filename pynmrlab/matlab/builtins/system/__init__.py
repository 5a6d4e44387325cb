"""Built-ins on files, folders and the clock."""
