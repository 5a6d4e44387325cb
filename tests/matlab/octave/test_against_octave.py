"""Every snippet leaves the variables that it left in GNU Octave. See casebook.py."""

import re
import runpy
import warnings
from pathlib import Path

import numpy as np
import pytest

from pynmrlab.matlab.builtins import all_builtins
from pynmrlab.matlab.classes import numeric
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.interpreter import Interpreter
from pynmrlab.matlab.values import as_structs, class_of, shape_of

BOOK = runpy.run_path(str(Path(__file__).with_name("casebook.py")))
CASES = {family: BOOK["read_cases"](family) for family in BOOK["families"]()}
ANSWERS = {family: BOOK["read_answers"](family) for family in CASES}
WRITTEN = [(family, case) for family in CASES if family != "random" for case in CASES[family]]


def differences(name, value, answer, tolerance):
    class_name, size, elements, *more = answer
    if (class_of(value), list(shape_of(value))) != (class_name, size):
        yield f"{name} is a {shape_of(value)} {class_of(value)}, not a {size} {class_name}"
    elif class_name == "cell":
        for place, pair in enumerate(zip(value.ravel("F"), elements, strict=True), 1):
            yield from differences(f"{name}{{{place}}}", *pair, tolerance)
    elif class_name == "struct":
        structs = as_structs(value)
        if list(structs.names) != more[0]:
            yield f"{name} has the fields {structs.names}, not {more[0]}"
            return
        for record, fields in zip(structs.items.ravel("F"), elements, strict=True):
            for field in fields:
                yield from differences(f"{name}.{field}", record[field], fields[field], tolerance)
    elif class_name != "function_handle":
        found, wanted = numeric(value).ravel("F"), np.array([elements, *more], float)
        parts = np.array([found.real, found.imag][: len(wanted)], float)
        scale = np.abs(wanted[np.isfinite(wanted)]).max(initial=0)
        slack = {"double": tolerance, "single": 1e-6}.get(class_name, 1e-15) * scale
        close = np.allclose(parts, wanted, rtol=0, atol=slack, equal_nan=True)
        if not close or np.abs(found.imag).max(initial=0) > (np.inf if more else slack):
            yield f"{name} is {found.tolist()}, not {wanted.tolist()}"


def check(case, answer):
    interpreter = Interpreter()
    interpreter.call("addpath", [str(BOOK["FUNCTIONS"])], 0)
    with warnings.catch_warnings(action="ignore"):
        if answer is None:
            with pytest.raises(MatlabError):
                interpreter.run(case.code)
            return
        interpreter.run(case.code)
    variables = interpreter.variables()
    if case.stand_in is None:
        assert sorted(variables.keys() - {"ans"}) == sorted(answer)
    problems = [
        problem
        for name in answer
        for problem in differences(name, variables[name], answer[name], case.tolerance)
    ]
    assert not problems, "\n".join([case.code, *problems])


@pytest.mark.parametrize(("family", "case"), WRITTEN, ids=[case.place for _, case in WRITTEN])
def test_snippet(family, case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert case.key in ANSWERS[family], "Run casebook.py to record Octave's answer."
    check(case, ANSWERS[family][case.key])


@pytest.mark.parametrize("start", range(0, len(CASES["random"]), 100))
def test_random_expressions_and_indexing(start):
    for case in CASES["random"][start : start + 100]:
        check(case, ANSWERS["random"][case.key])


def test_every_builtin_that_draws_nothing_is_in_a_snippet():
    sources = [case.code for _, case in WRITTEN]
    sources += [path.read_text(encoding="utf-8") for path in BOOK["FUNCTIONS"].glob("*.m")]
    words = set(re.findall(r"\w+", " ".join(sources)))
    names = {name for name, found in all_builtins() if "graphics" not in found.function.__module__}
    # These wait for the user, or end the program.
    untried = {"input", "keyboard", "exit", "quit"}
    assert sorted(name for name in names - untried if name.split(".")[-1] not in words) == []
