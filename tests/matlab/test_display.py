"""The expected texts are the forms that MATLAB's documentation shows; Octave prints otherwise."""

import pytest

from pynmrlab.matlab.interpreter import Interpreter


@pytest.fixture
def printed(capsys):
    def run(code):
        Interpreter().run(code)
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("expression", "lines"),
    [
        ("5", ["     5"]),
        ("[1 -20; 300 4]", ["     1   -20", "   300     4"]),
        ("[1 2000]", ["           1        2000"]),
        ("1e9", ["   1.0000e+09"]),
        ("pi", ["    3.1416"]),
        ("0.001", ["   1.0000e-03"]),
        ("1234.5", ["   1.2345e+03"]),
        ("[0 1.5 NaN -Inf]", ["         0    1.5000       NaN      -Inf"]),
        ("[1000.5 2]", ["   1.0e+03 *", "    1.0005    0.0020"]),
        ("[1 2] * 1e-4", ["   1.0e-03 *", "    0.1000    0.2000"]),
        ("1 - 2i", ["   1.0000 - 2.0000i"]),
        ("[1 2i]", ["   1.0000 + 0.0000i   0.0000 + 2.0000i"]),
        ("1 > 0", ["  logical", "   1"]),
        ("int8([1 2])", ["  1×2 int8 row vector", "   1   2"]),
        ("single(0.5)", ["  single", "    0.5000"]),
        ("'abc'", ["    'abc'"]),
        ('"abc"', ['    "abc"']),
        ("[]", ["     []"]),
        ("zeros(0, 3)", ["  0×3 empty double matrix"]),
        ("{1, 'a', ones(2)}", ["  1×3 cell array", "    {[1]}    {'a'}    {2×2 double}"]),
        (
            "struct('a', 1:2, 'name', 'x')",
            ["  struct with fields:", "       a: [1 2]", "    name: 'x'"],
        ),
        ("struct('a', {1, 2})", ["  1×2 struct array with fields:", "    a"]),
        ("@(t) t + 1", ["  function_handle with value:", "    @(t)t+1"]),
    ],
)
def test_a_value(printed, expression, lines):
    assert printed(f"format compact; x = {expression}").splitlines() == ["x =", *lines]


def test_blank_lines_ans_and_disp(printed):
    assert printed("1 + 1") == "\nans =\n\n     2\n\n"
    assert printed("x = 3; disp(x), disp('a'), disp([]), x;") == "     3\na\n"


def test_formats(printed):
    assert printed("format long; disp(pi)") == "   3.141592653589793\n"
    assert printed("format short e; disp(pi)") == "   3.1416e+00\n"
    assert printed("format short g; disp(1234.5)") == "       1234.5\n"


def test_pages_and_blocks_of_columns(printed):
    assert printed("x = ones(1, 1, 2)").split() == ["x(:,:,1)", "=", "1", "x(:,:,2)", "=", "1"]
    titles = [line.strip() for line in printed("x = 1:14").splitlines() if "Column" in line]
    assert titles == ["Columns 1 through 13", "Column 14"]


def test_a_huge_array_is_a_summary(printed):
    assert printed("format compact; x = (1:2048)' * ones(1, 512)").splitlines() == [
        "x =",
        "  2048×512 double matrix",
        "    Values from 1 to 2048. Index it to see a part.",
    ]
