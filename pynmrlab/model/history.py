"""The steps that made a data set. A step is data: it names a command, and holds no code."""

from typing import Any

from pynmrlab.model.kinds import Kind, Name, Options, Text
from pynmrlab.model.plain import frozen, shown
from pynmrlab.model.record import Field, Record

READ = "read"  # brought the data in
SETTING = "setting"  # changed parameters or annotations, but no point of MAT
TRANSFORM = "transform"  # made MAT from SER; holds the PROC that it used
PHASE = "phase"  # changed the phases of that transform; holds the new totals
MATRIX = "matrix"  # changed MAT in a way that can be replayed
EDIT = "edit"  # changed SER, MAT or ACQUS by hand

NMRLAB_SAVE = "nmrlab-mat"  # the format in the read step of a set that NMRLab saved


class _Parameters(Options):
    def read(self, value: object, name: str) -> dict[str, Any]:
        return frozen(value, name) if isinstance(value, dict) else super().read(value, name)


class Step(Record):
    """An element of `HISTORY`."""

    command = Field(Text(), "", "The command's name")
    kind = Field(Name(READ, SETTING, TRANSFORM, PHASE, MATRIX, EDIT), SETTING, "What it changed")
    parameters = Field(_Parameters(), None, "Its arguments, by name")

    def __str__(self) -> str:
        given = {} if self.kind == TRANSFORM else self.parameters
        words = (f"{Kind().text(name)}={shown(value)}" for name, value in given.items())
        return " ".join([self.command, *words])


def last_transform(history: tuple[Step, ...]) -> int | None:
    """The index of the step that made MAT from SER."""
    return next((i for i in reversed(range(len(history))) if history[i].kind == TRANSFORM), None)


def is_edited(history: tuple[Step, ...]) -> bool:
    """Whether data was changed by hand since the transform, so that a replay would lose that."""
    return any(step.kind == EDIT for step in history[last_transform(history) or 0 :])


def surviving(history: tuple[Step, ...]) -> tuple[Step, ...]:
    """The steps that still bear on a data set once MAT is made anew."""
    return tuple(
        step
        for step in history
        if step.kind not in (TRANSFORM, MATRIX)
        and not (step.kind == EDIT and step.parameters.get("field") == "MAT")
    )
