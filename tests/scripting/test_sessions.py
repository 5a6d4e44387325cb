"""The scripts that users start from find the values that their data was made with."""

import re
from pathlib import Path

import pytest

SESSIONS = Path(__file__).parents[2] / "sessions"


@pytest.mark.parametrize(
    ("script", "expression", "truth"),
    [
        ("fit_t1", "[fits.T1]", [0.5, 1, 2]),
        ("integrate_series", "[exp(p(2)) -p(1) sum(mM(end, :))]", [10, 0.03, 10]),
        ("fit_multiplet", "[diff(centres) abs(p(end)) areas(3) / areas(1)]", [7, 2.5, 2, 0.6]),
    ],
)
def test_results(nl, prints, script, expression, truth):
    source = (SESSIONS / f"{script}.m").read_text(encoding="utf-8")
    nl.eval(re.sub(r"(?m)^(print|saveas)\b.*", "", source))
    found = prints(f"fprintf('%g ', {expression})").split()
    assert list(map(float, found)) == pytest.approx(truth, rel=0.02)
