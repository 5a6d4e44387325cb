import os
from pathlib import Path

import pytest
from hypothesis import settings

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _no_display_and_no_user_files(tmp_path_factory):
    home = tmp_path_factory.mktemp("user")
    os.environ.update(MPLBACKEND="Agg", PYNMRLAB_HOME=str(home))
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        os.environ.pop(name, None)


@pytest.fixture(scope="session")
def data():
    """The folder of real experiments."""
    if not DATA.is_dir():
        pytest.skip("needs the real experiments in ../shared/data")
    return DATA


@pytest.fixture
def nl(tmp_path, monkeypatch):
    """A new session, in an empty working folder."""
    import pynmrlab

    monkeypatch.chdir(tmp_path)
    return pynmrlab.Session()
