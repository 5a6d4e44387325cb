"""Snippets of MATLAB and the answers that GNU Octave gave to them.

Run this file to record the answers again; only that needs `octave-cli`, with the signal package.

A file in `cases/` holds one snippet a line. Every variable that a snippet leaves is compared, in
class, shape and value. Lines that start with two spaces continue a snippet, and lines that start
with `%` are comments. Three marks may follow a snippet, each on a line of its own:

    => CODE % REASON   MATLAB and Octave differ, or Octave lacks the function. Octave runs CODE,
                       which gives what MATLAB's documentation says; only its variables count.
    ~ 1e-6             The tolerance, relative to the largest element, where a solver iterates.
    !                  The snippet must stop with an error.
"""

import hashlib
import json
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
FUNCTIONS = HERE / "functions"
RANDOM = "random"


@dataclass
class Case:
    place: str
    code: str
    stand_in: str | None = None
    tolerance: float = 1e-11
    must_fail: bool = False

    @property
    def for_octave(self):
        return self.stand_in or self.code

    @property
    def key(self):
        return hashlib.sha1(self.for_octave.encode()).hexdigest()[:10]


def families():
    return [*sorted(path.stem for path in (HERE / "cases").glob("*.txt")), RANDOM]


def read_cases(family):
    if family == RANDOM:
        return random_cases()
    cases = []
    lines = (HERE / "cases" / f"{family}.txt").read_text(encoding="utf-8").splitlines()
    for number, line in enumerate(lines, 1):
        if line.startswith("  "):
            cases[-1].code += "\n" + line[2:]
        elif line.startswith("=> "):
            assert " % " in line, f"{family}.txt:{number} gives no reason"
            cases[-1].stand_in = line[3:].rpartition(" % ")[0]
        elif line.startswith("~ "):
            cases[-1].tolerance = float(line[2:])
        elif line == "!":
            cases[-1].must_fail = True
        elif line and not line.startswith("%"):
            cases.append(Case(f"{family}.txt:{number}", line))
    return cases


def read_answers(family):
    return json.loads((HERE / "answers" / f"{family}.json").read_text(encoding="utf-8"))


_SHAPES = {"s": [], "r": [1, 3], "c": [2, 1], "m": [2, 3], "t": [2, 3, 2]}
_OPERANDS = (
    "s = 3; r = [2 -1 4]; c = [1; -2]; m = [1 0 3; -4 5 2]; t = cat(3, m, [2 2 -1; 0 6 1]);\n"
)
_BINARY = ["+", "-", ".*", "./", "+", "-", ".*", "<", ">=", "==", "~=", "&", "|"]
_CALLS = ["abs({})", "floor({})", "sum({}, 1)", "max({}, [], 2)", "cumsum({}, 2)", "sign({})"]


def _expression(pick, depth):
    """Brackets are mostly left out, so that precedence decides."""
    roll = pick.random()
    if depth == 0 or roll < 0.1:
        return pick.choice([*_SHAPES, "2", "0.5", "m(end, :)", "r(2)", "t(:, :, 2)"])
    inner = _expression(pick, depth - 1)
    if roll < 0.65:
        space = pick.choice(["", " "])
        return f"{inner}{space}{pick.choice(_BINARY)} {_expression(pick, depth - 1)}"
    if roll < 0.8:
        return pick.choice(_CALLS).format(f"double({inner})")
    return pick.choice(["({})", "-({})", "~({})", "({}).^2", "-({}).^2", "2.^-({})"]).format(inner)


def _subscript(pick, extent):
    one, other = pick.randint(1, extent), pick.randint(1, extent)
    mask = " ".join(pick.choice("01") for _ in range(extent))
    return pick.choice(
        [
            *(":", ":", "end", "[]", f"{one}", f"{one}", f"{one}:{other}", f"end:-1:{one}"),
            *(f"[{one} {other}]", f"[{one}; {other}]", f"[{one} {other}; 1 end]", "1:2:end"),
            *(f"logical([{mask}])", f"end-{one - 1}"),
        ]
    )


def _indexing(pick):
    shape = pick.choice([[1, 5], [4, 1], [3, 4], [2, 3, 2], [3, 1, 2]])
    count = pick.randint(1, 3)
    extents = [*shape, 1][:count]
    for extent in shape[count:]:
        extents[-1] *= extent
    subscripts = [_subscript(pick, extent) for extent in extents]
    kind = pick.choice(["double", "double", "int16", "single", "num2cell"])
    setup = f"a = {kind}(reshape(1:prod({shape}), {shape})); "
    filler = "{9}" if kind == "num2cell" else "99"
    action = pick.choice(["read", "read", "fill", "copy", "grow", "delete"])
    if action in ("grow", "delete"):
        axis = pick.randrange(len(shape))
        subscripts = [":"] * len(shape)
        grown = f"end+{pick.randint(1, 2)}"
        subscripts[axis] = grown if action == "grow" else pick.choice(["1", "end", "1:2:end"])
    target = f"a({', '.join(subscripts)})"
    if action == "read":
        return f"{setup}b = {target}; clear a"
    if action == "copy":
        return f"{setup}b = {target}; {target} = reshape(b(end:-1:1), size(b)); clear b"
    return f"{setup}{target} = {'[]' if action == 'delete' else filler};"


def random_cases():
    """Seeded random expressions and indexing. Those that Octave refuses must stop here too."""
    pick = random.Random(3)
    codes = [f"{_OPERANDS}x = {_expression(pick, 4)}; clear s r c m t" for _ in range(400)]
    codes += [_indexing(pick) for _ in range(500)]
    return [Case(f"random:{number}", code) for number, code in enumerate(codes)]


def record(family):
    cases = read_cases(family)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for number, case in enumerate(cases):
            (folder / f"case{number}.m").write_text(case.for_octave + "\n", encoding="utf-8")
        call = f"addpath('{HERE}', '{FUNCTIONS}'); record_answers('{folder}', {len(cases)})"
        subprocess.run(
            ["octave-cli", "-q", "--eval", call],
            cwd=folder,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            timeout=300,
        )
        lines = (folder / "answers").read_text(encoding="utf-8").splitlines()
    rows = {}
    for case, line in zip(cases, lines, strict=True):
        failed = line.startswith("!")
        if failed != case.must_fail and family != RANDOM:
            print(f"{case.place}: {line[1:] if failed else 'Octave gave no error'}")
        else:
            rows[case.key] = "null" if failed else line
    text = ",\n".join(f'"{key}":{row}' for key, row in rows.items())
    (HERE / "answers" / f"{family}.json").write_text(f"{{\n{text}\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    for chosen in sys.argv[1:] or families():
        record(chosen)
