"""NMRPAR: the settings of a session."""

from pynmrlab.base.storage import physical_megabytes
from pynmrlab.base.version import VERSION
from pynmrlab.model.kinds import Number, Switch, Text, Vector, Whole
from pynmrlab.model.record import Field, Record

MAX_INDEX = 10_000


class Parameters(Record):
    """`NMRPAR`."""

    CURSET = Field(
        Vector({"set": Whole(1, MAX_INDEX), "experiment": Whole(1, MAX_INDEX)}),
        (1, 1),
        "The set and experiment on which commands act",
    )
    OVERWRITE = Field(Switch(), 0, "Allow commands to replace a file")
    USE_RAM = Field(
        Number(1),
        physical_megabytes() // 2,
        "Memory for data, beyond which it goes to disk; at first half of the machine's",
        "MB",
    )
    SAVERAM = Field(Switch(), 0, "Keep the matrices of all sets but the current one on disk")
    NLSWAPPATH = Field(Text(), "", "Folder for swap files; empty is the system's temporary one")
    WB_ON = Field(Switch(), 1, "Show progress bars")
    VERSION = Field(Text(), VERSION, "The program's version")
