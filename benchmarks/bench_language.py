"""The interpreter beside GNU Octave, and how its time grows with a loop's count."""

import contextlib
import io
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Row

import pynmrlab

FUNCTION = "function y = step(x, k)\ny = x + k / 2;\nend\n"
BESIDE_OCTAVE = {
    "Scalar loop": "s = 0; for k = 1:300000, s = s + k * 2 - 1 / k; end",
    "Scalar loop with if, mod and sqrt": (
        "s = 0; for k = 1:100000, if mod(k, 3) == 0, s = s + sqrt(k); end, end"
    ),
    "Loop of x(k) = ...": "x = zeros(1, 200000); for k = 2:200000, x(k) = x(k - 1) + k; end",
    "Loop of function calls": "s = 0; for k = 1:100000, s = step(s, k); end",
}
GROWING = {
    "x(k) = ...": ("x = zeros(1, n);", "x(k) = k;", 50_000),
    "x(end+1) = ...": ("x = [];", "x(end + 1) = k;", 10_000),
    "NMRDAT(1,1).MAT(k,:) = ...": (
        "NMRDAT(1,1).MAT = zeros(n, 1024); row = ones(1, 1024);",
        "NMRDAT(1,1).MAT(k, :) = row;",
        1_000,
    ),
}
REPEATS = 3
# Time in proportion to the count gives 4, and quadratic time 16.
MOST_GROWTH = 6


def _timed(code: str, setup: str = "") -> str:
    """Each program reads its own processor time, so neither start-up nor other work counts."""
    return f"{setup} t0 = cputime; {code}; fprintf('%.9f\\n', cputime - t0);\n" * REPEATS


def _ours(code: str) -> float:
    with contextlib.redirect_stdout(io.StringIO()) as output:
        pynmrlab.Session().eval(code)
    return min(map(float, output.getvalue().split()))


def _octave(code: str) -> float:
    command = ["octave-cli", "--quiet", "--norc", "--eval", code]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return min(map(float, done.stdout.split()))


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("step.m").write_text(FUNCTION, encoding="utf-8")
        for work, code in BESIDE_OCTAVE.items():
            ratio = _octave(_timed(code)) / _ours(_timed(code))
            yield Row(work, "GNU Octave", ratio, "times as fast", least=1)
        for work, (setup, body, count) in GROWING.items():
            short, long = (
                _ours(_timed(f"for k = 1:n, {body} end", f"n = {n}; {setup}"))
                for n in (count, 4 * count)
            )
            yield Row(
                f"{work}, {4 * count} times",
                f"{count} times",
                long / short,
                "times as long",
                most=MOST_GROWTH,
            )
