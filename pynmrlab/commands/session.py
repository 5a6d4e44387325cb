"""The session as a whole."""

from pynmrlab.base.storage import MEGABYTE
from pynmrlab.commands.describe import kind_text, size_text, table
from pynmrlab.commands.registry import command
from pynmrlab.model.plain import one_line
from pynmrlab.session.workspace import Workspace


@command("session")
def nmrlab(workspace: Workspace) -> None:
    """Set up NMRDAT and NMRPAR. They always exist here, so this leaves them as they are.

    Example:
        nmrlab
    """
    count = len(workspace.places())
    workspace.report(f"pynmrlab {workspace.parameters.VERSION}; data sets in NMRDAT: {count}")


@command("data")
def snd(workspace: Workspace) -> None:
    """List the data sets, with their sizes and the memory they take. * marks the current one.

    Example:
        makeser demo 1d
        re demo
        snd
    """
    if not workspace.places():
        workspace.say("NMRDAT is empty. Read an experiment with: re FOLDER")
        return
    rows = [["", "s", "e", "NAME", "kind", "SER", "MAT", "MB", ""]]
    unsaved = set(workspace.unsaved())
    for place in workspace.places():
        dataset = workspace.dataset(place)
        states = ["on disk"] * bool(dataset.on_disk) + ["unsaved"] * (place in unsaved)
        rows.append(
            [
                "*" * (place == workspace.current),
                *map(str, place),
                one_line(dataset.NAME),
                kind_text(dataset),
                size_text(dataset.SER.shape),
                size_text(dataset.MAT.shape),
                f"{dataset.resident_bytes / MEGABYTE:.1f}",
                ", ".join(states),
            ]
        )
    workspace.say(table(rows))


@command("session")
def undo(workspace: Workspace) -> None:
    """Take back the last command or assignment that changed NMRDAT.

    Up to 100 steps are kept; fewer if their matrices would take more than an eighth of
    NMRPAR.USE_RAM, or 512 MB. Files, variables and NMRPAR's settings stay as they are.

    Example:
        makeser demo 1d
        re demo; xfb
        undo
    """
    workspace.report(f"Undid {workspace.undo()}.")


@command("session")
def redo(workspace: Workspace) -> None:
    """Bring back what undo took.

    Example:
        makeser demo 1d
        re demo; xfb
        undo
        redo
    """
    workspace.report(f"Redid {workspace.redo()}.")
