"""Feed damaged MATLAB to the parser and the compiler: python tests/fuzz/parser.py [SECONDS [SEED]]

Each text must compile or be refused with a ParseError, and quickly. Nothing is run.
"""

import random
import re
import sys
import time
from pathlib import Path

from pynmrlab.matlab.errors import ParseError
from pynmrlab.matlab.interpreter import Interpreter

ROOT = Path(__file__).resolve().parents[2]
LONGEST_SECONDS = 2
PIECES = [
    *"()[]{}'\";,:.@~=+-*/\\^<>&|%!#\n\r\t \0\x1a\xa0é²٣\ufeff\ud800",
    *("...", "...\n", "\n%{\n", "\n%}\n", "''", ".'", ".^", "&&", "==", "1e", "1.", "0x", "0b2"),
    *("1e999", "1i", "9" * 400, "x", "end", " end ", "if ", "else ", "elseif ", "for k=", "while "),
    *("switch ", "case ", "otherwise ", "try ", "catch ", "function ", "global ", "@(", "[~,"),
    *("break", "return", "persistent ", "arguments", "classdef "),
]


def seeds():
    cases = (ROOT / "tests" / "matlab" / "octave" / "cases").glob("*.txt")
    lines = [line for file in sorted(cases) for line in file.read_text("utf-8").splitlines()]
    files = sorted([*ROOT.glob("sessions/*.m"), *ROOT.glob("tests/**/*.m")])
    return lines + [file.read_text("utf-8", "replace") for file in files] * 5


def damaged(pick, texts):
    parts = re.findall(r"\w+|.", pick.choice(texts), re.DOTALL) if pick.random() < 0.9 else []
    for _ in range(pick.randint(1, 4 if parts else 30)):
        start = pick.randint(0, len(parts))
        stop = start + pick.choice([0, 0, 1, 1, 5])
        roll = pick.random()
        if roll < 0.7:
            parts[start:stop] = [pick.choice(PIECES)]
        elif roll < 0.85:
            del parts[start : stop if roll < 0.82 else None]
        elif roll < 0.99:
            parts[start:stop] = [pick.choice(texts)]
        else:
            parts[start:stop] = ["".join(pick.choices(PIECES, k=2)) * pick.choice([50, 3000])]
    return "".join(parts)


def fuzz(seed, keep_going):
    """The number of texts tried. Raises on the first crash or slow one."""
    pick, texts, count = random.Random(seed), seeds(), 0
    while keep_going(count):
        source, started = damaged(pick, texts), time.process_time()
        try:
            interpreter = Interpreter()
            with interpreter.running():
                interpreter.compile(source, "fuzz.m", None)
        except ParseError:
            pass
        except Exception as error:
            raise AssertionError(f"Text {count} of seed {seed}: {source[:2000]!r}") from error
        if time.process_time() - started > LONGEST_SECONDS:
            raise AssertionError(f"Text {count} of seed {seed} is slow: {source[:2000]!r}")
        count += 1
    return count


if __name__ == "__main__":
    seconds, seed = (*map(int, sys.argv[1:]), *(600, 1)[len(sys.argv) - 1 :])
    deadline = time.monotonic() + seconds
    print(fuzz(seed, lambda count: time.monotonic() < deadline), "texts, no crash and no hang")
