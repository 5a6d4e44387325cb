"""Errors name the file, the line and the calls, and absurd requests are refused."""

import pytest

from pynmrlab import NmrlabError


@pytest.fixture
def failure(nl):
    def message(code):
        with pytest.raises(NmrlabError) as caught:
            nl.eval(code)
        return str(caught.value)

    return message


def test_the_call_chain(write, failure):
    write(
        job="x = 1:3;\nfor k = 1:2\n  y = outer(x, 2 * k);\nend",
        outer="function y = outer(x, k)\n\ny = inner(x, k);\nfunction y = inner(x, k)\ny = x(k);",
    )
    first, *chain = failure("job").splitlines()
    assert first.startswith("outer.m:5: Index 4 exceeds")
    assert chain == ["  called from outer.m:3 in outer", "  called from job.m:3"]


@pytest.mark.parametrize(
    ("source", "line", "words"),
    [
        ("x = 1;\nxbf", 2, "'xbf'. Did you mean xfb?"),
        ("spectrum = 1;\n\nplot(spectrun)", 3, "Did you mean spectrum?"),
        ("% first\nxfb", 2, "Read an experiment with: re"),
        ("x = [1 ...\n 2];\ny = (x;", 3, "Syntax error"),
        ("\nif true\n x = 1;", 2, "'if' has no 'end'"),
        ("if false\nelseif absent\nend", 2, "'absent'"),
        ("\ncellfun(@(x) x(2), {1})", 2, "Index 2"),
        ("\neval('1 +')", 2, "Syntax error"),
        ("t = readtable('a.csv');", 1, "readtable is not supported. Use a struct"),
        ("try\n interp1(1:3, 1:3, 2, 'odd')\ncatch\nend", 2, "'odd' is not supported"),
        ("classdef Peak\nend", 1, "classdef is not supported"),
        ("function job\nfunction b\nend\nend", 1, "Nested functions are not supported"),
        ("function job(x)\ndisp(x)", 2, "called without x"),
    ],
)
def test_file_line_and_cause(write, failure, source, line, words):
    write(job=source)
    message = failure("job")
    assert message.startswith(f"job.m:{line}: ")
    assert words in message


def test_a_commands_failure_can_be_caught(prints):
    assert prints("try, re nowhere, catch e, disp(e.identifier), end") == "pynmrlab:error"


def test_catching_an_unknown_function_warns(nl):
    with pytest.warns(UserWarning, match="left early.*xlswrite"):
        nl.eval("try, xlswrite('a.xls', 1), catch, end")


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("again(1)", "recursion limit of 500"),
        ("itself", "recursion limit of 500"),
        ("f = @(f) f(f); f(f)", "recursion limit of 500"),
        ("c = 'eval(c)'; eval(c)", "recursion limit of 500"),
        ("(" * 10_000, "nested more than 80"),
        ("if 1\n" * 10_000, "nested more than 80"),
        ("x = 1" + "+1" * 30_000, "nested too deeply"),
        ("c = {}; for k = 1:1e5, c = {c, k}; end", "nested more than 500"),
        ("c = {}; for k = 1:1e5, d = {}; d{1} = c; c = d; end", "nested more than 500"),
        ("zeros(1e6)", "1000000x1000000 array needs"),
        ("x = 1:1e12;", "array needs"),
        ("x(1e12) = 1;", "array needs"),
        ("x = ones(1e6, 1) * ones(1, 1e6);", "array needs"),
        ("x = (1:1e6)' + (1:1e6);", "array needs"),
        ("NMRDAT(1,1).MAT(1e6, 1e6) = 1;", "array needs"),
    ],
    ids=range(15),
)
def test_absurd_requests_get_a_short_refusal(write, failure, prints, code, words):
    write(again="function again(n)\nagain(n + 1)", itself="itself")
    message = failure(code)
    assert words in message
    assert len(message) < 400
    assert prints("disp(1)") == "1"
