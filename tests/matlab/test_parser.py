import runpy
from pathlib import Path


def test_damaged_scripts_compile_or_are_refused():
    fuzzer = runpy.run_path(str(Path(__file__).parents[1] / "fuzz" / "parser.py"))
    assert fuzzer["fuzz"](0, lambda count: count < 1000) == 1000
