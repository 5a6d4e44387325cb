"""The left sides of assignments."""

import math
from collections.abc import Sequence
from itertools import product

from pynmrlab.matlab.assignment import Access, store
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.evaluation.frames import Frame
from pynmrlab.matlab.evaluation.references import Step, access
from pynmrlab.matlab.host import Lazy
from pynmrlab.matlab.indexing import folded, listed_positions, select
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import Shape, Value, shape_of


def write(frame: Frame, name: str, path: Sequence[Access], value: Value) -> None:
    """Assign to a variable or a part of it, wherever it lives."""
    hosted = frame.unit.interpreter.host.variables.get(name)
    if hosted is not None and name not in frame.variables:
        hosted.assign(path, value)
    else:
        store(frame.linked.get(name, frame.variables), name, path, value)


class Target:
    """A variable with the steps that lead into it."""

    def __init__(self, name: str, steps: Sequence[Step]) -> None:
        self.name = name
        self.steps = steps

    def path(self, frame: Frame) -> list[Access]:
        path: list[Access] = []
        for kind, code in self.steps:
            if kind == ".":
                path.append((kind, code(frame)))
            elif code.has_end:
                path.append((kind, code.within(frame, self._shape(frame, path) or (0, 0))))
            else:
                path.append((kind, code.plain(frame)))
        return path

    def paths(self, frame: Frame) -> list[list[Access]]:
        """One path for each value that it takes in `[c{1:2}] = ...` or `[s.name] = ...`."""
        path = self.path(frame)
        if not path or path[-1][0] == "(":
            return [path]
        if path[-1][0] == "{":
            before, (kind, subscripts), after = path[:-1], path[-1], []
        elif len(path) > 1 and path[-2][0] == "(":
            before, (kind, subscripts), after = path[:-2], path[-2], path[-1:]
        elif math.prod(self._shape(frame, path[:-1]) or ()) != 1:
            before, (kind, subscripts), after = path[:-1], ("(", [":"]), path[-1:]
        else:
            return [path]
        lengths = folded(self._shape(frame, before) or (0, 0), len(subscripts) or 1)
        chosen = list(map(select, subscripts, lengths))
        check_size([selection.length for selection in chosen], item_bytes=1000)
        numbers = [(listed_positions(selection) + 1.0).tolist() for selection in reversed(chosen)]
        return [[*before, (kind, each[::-1]), *after] for each in product(*numbers)]

    def _shape(self, frame: Frame, path: Sequence[Access]) -> Shape | None:
        """The shape of what is there now; None if the assignment will create it."""
        value = frame.lookup(self.name)
        if value is None:
            return None
        try:
            for step in path:
                value = access(value, step)[0]
        except (MatlabError, IndexError):
            return None
        return value.shape() if isinstance(value, Lazy) else shape_of(value)
