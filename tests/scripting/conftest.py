from pathlib import Path

import pytest


@pytest.fixture
def prints(nl, capsys):
    """What a piece of code prints, with runs of white space as one space."""

    def run(code):
        capsys.readouterr()
        nl.eval(code)
        return " ".join(capsys.readouterr().out.split())

    return run


@pytest.fixture
def write(nl):
    """Make files in the working folder: write(f="...") gives f.m."""

    def make(folder=".", **sources):
        Path(folder).mkdir(exist_ok=True)
        for name, source in sources.items():
            Path(folder, f"{name}.m").write_text(source, encoding="utf-8")

    return make
