import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture(scope="session")
def saves():
    """The fuzzer's sample of an NMRLab set, and its means of writing such files."""
    return SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "fuzz/mat_files.py")))
