"""What the project promises: its commands, their help, and the files generated from them."""

import re
import subprocess
import sys

import pytest

import pynmrlab
from pynmrlab.commands.registry import all_commands
from tools import generate, surface

# The names in the tables of chapter 4 of Günther's text.
NMRLAB = """hft fft ift dft rft smo sol wavewat wdwf2 baseline2 chi2_flatt absc flatten2 lpsvd2 lpx2
    rev cshl cshr shl shr revm revm2 transm phase strip cadzow cadzow2 nmrlab re relist readser
    readacqus snd uiphase uicont sartitr edp edd browse xfb xfall tf phasend denoise xyztranspose
    makespc"""


def test_nothing_that_was_promised_is_gone_and_nothing_new_is_unlisted():
    present, promised = surface.present(), surface.promised()
    assert sorted(promised - present) == [], "users' scripts rely on these"
    assert sorted(present - promised) == [], "if these are meant, run: python3 dev.py docs"


def test_the_generated_files_are_current():
    files = generate.generated_files()
    stale = [path.name for path, text in files.items() if path.read_text("utf-8") != text]
    assert stale == [], "run: python3 dev.py docs"
    assert set((generate.ROOT / "commands").iterdir()) <= files.keys()


def test_every_command_of_nmrlab_exists():
    assert set(NMRLAB.split()) - all_commands().keys() == set()


def test_every_command_of_the_interface_exists(data):
    text = (data.parent / "design" / "interface.md").read_text("utf-8")
    tables = text.partition("## Commands on data sets")[2]
    cells = " ".join(re.findall(r"^\| (`.*?) \|", tables, re.MULTILINE))
    names = {re.match(r"(?:[^(]*= )?(\w+)", call)[1] for call in re.findall("`(.*?)`", cells)}
    names |= set(re.findall(r"`(browse \w+)", tables))
    assert len(names) > 70
    assert names - all_commands().keys() == set()


@pytest.mark.parametrize("name", all_commands())
def test_a_command_has_help_and_an_example_that_runs(nl, name, capsys):
    entry = all_commands()[name]
    nl.help(*name.split())
    shown = capsys.readouterr().out
    assert entry.summary.split() == shown.split("\n\n")[1].split()
    assert entry.example.splitlines()[0] in shown
    assert re.search(rf"\b{name}\b", entry.example)
    nl.eval(entry.example)


def test_a_star_import_leaves_pythons_names_alone():
    names = {}
    exec("from pynmrlab import *", names)
    assert {"xfb", "NMRDAT", "Session", "NmrlabError"} <= names.keys()
    assert not {"re", "eval", "help"} & names.keys()


def test_no_submodule_hides_a_command():
    package = generate.ROOT / "pynmrlab"
    assert not {path.stem for path in package.iterdir()} & set(dir(pynmrlab))


def test_a_type_checker_knows_the_commands(tmp_path):
    (tmp_path / "job.py").write_text(
        "import pynmrlab as nl\n"
        "from pynmrlab import cadzow\n"
        "nl.re('data', 1, 1, procno=2)\n"
        "nl.NMRDAT(1, 1).PROC(2).SMO = 'sol'\n"
        "code: int = nl.NMRDAT(1, 1).PROC(2).SMO\n"
        "y, sv = cadzow([1, 2, 3], 1, nargout=2)\n"
        "top: float = float(nl.Session().lpfit(y, 500, 4).freq[0])\n"
        "nl.xbf()\n"
        "nl.phasend(1, 'ninety')\n"
        "nl.NMRDAT(1, 1).PROC(1).LB = 'five'\n"
    )
    mypy = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent"]
    result = subprocess.run([*mypy, tmp_path / "job.py"], cwd=generate.ROOT, capture_output=True)
    assert re.findall(rb"job.py:(\d+): error", result.stdout) == [b"8", b"9", b"10"], result.stdout
