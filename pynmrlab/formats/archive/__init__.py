"""The HDF5 archive. `docs/archive.md` defines the format, whose version 1 never changes."""
