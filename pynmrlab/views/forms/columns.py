"""A column of parameters, in a form or a table."""

from collections.abc import Callable
from typing import NamedTuple

from pynmrlab.model.dataset import Dataset
from pynmrlab.model.record import Record


class Column(NamedTuple):
    """`arguments` go before the name and value in the command that sets a field."""

    heading: str
    record: Callable[[Dataset], Record]
    arguments: tuple[object, ...] = ()
