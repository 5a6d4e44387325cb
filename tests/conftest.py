import os
import signal
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as failed")


def _refuse_skip(report, config):
    if report.skipped and config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"Skipped: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return _refuse_skip((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _refuse_skip((yield), collector.config)


@pytest.fixture(scope="session", autouse=True)
def _no_display_and_no_user_files(tmp_path_factory):
    home = tmp_path_factory.mktemp("user")
    os.environ.update(MPLBACKEND="Agg", PYNMRLAB_HOME=str(home))
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        os.environ.pop(name, None)


@pytest.fixture(scope="session", autouse=True)
def _signals_as_at_a_terminal():
    """A background job ignores Ctrl-C and nohup ignores hang-ups, and so would our children."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_DFL)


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


@pytest.fixture
def ppm_of():
    """`ppm_of(nl, dim)` is the current set's axis, by NMRLab's formula for REF."""

    def axis(nl, dimension=1):
        ppm, point, points, width, mhz = nl.NMRDAT().PROC(dimension).REF
        return ppm + (point - np.arange(1, points + 1)) * width / mhz / (points - 1)

    return axis


@pytest.fixture
def top_of(ppm_of):
    """`top_of(nl)` is the ppm of the current set's tallest point, from dimension 1 up."""

    def top(nl):
        matrix = nl.NMRDAT().MAT.real
        index = np.unravel_index(matrix.argmax(), matrix.shape)
        dimensions = [[1], [2, 1], nl.NMRDAT().AXES.astype(int)][matrix.ndim - 1]
        return [ppm_of(nl, k)[i] for k, i in sorted(zip(dimensions, index, strict=True))]

    return top
