"""Every script that the project ships runs in an empty folder, and no link is broken."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SCRIPTS = sorted([*ROOT.glob("sessions/*.m"), *ROOT.glob("examples/*.py")])
PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("commands/*.md")])


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_a_script_runs(script, tmp_path):
    words = ["-m", "pynmrlab", script] if script.suffix == ".m" else [script, "--quick"]
    result = subprocess.run([sys.executable, *words], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert result.stdout or any(tmp_path.iterdir())


def test_the_tutorial_runs(nl, tmp_path):
    text = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
    for code in re.findall(r"```matlab\n(.*?)```", text, re.DOTALL):
        nl.eval(code)
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        subprocess.run([sys.executable, "-c", code], check=True)
    assert {".h5", ".pdf", ".csv"} <= {path.suffix for path in tmp_path.iterdir()}


def test_links_lead_somewhere():
    broken = []
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
            path = page.parent / target if target else page
            if not path.exists() or (anchor and anchor not in _anchors(path)):
                broken.append(f"{page.name}: {target}#{anchor}")
    assert broken == []


def _anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}
