"""How windows and forms change a data set: only by running commands."""

from collections.abc import Callable
from typing import TypeAlias

from pynmrlab.session.journal import Place
from pynmrlab.session.workspace import Workspace

Run: TypeAlias = Callable[..., None]
"""Runs a command by name, with its arguments."""


def run_on(
    workspace: Workspace, place: Place, run: Run, name: str, *arguments: object, **pairs: object
) -> None:
    """Run a command on any data set. The current one stays current, also after `undo`."""
    with workspace.transaction(name):
        current = workspace.current
        workspace.select(place)
        run(name, *arguments, **pairs)
        workspace.select(current)
