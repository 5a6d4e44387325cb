"""The line under the prompt."""

from pynmrlab.session.workspace import Workspace


def status_text(workspace: Workspace) -> str:
    place = workspace.current
    if place in workspace:
        from pynmrlab.commands.describe import describe

        current = describe(place, workspace.dataset())
    else:
        current = "NMRDAT({},{}) is empty: re FOLDER reads data".format(*place)
    unsaved = len(workspace.unsaved())
    return f" {current}" + f" | {unsaved} unsaved" * bool(unsaved) + " "
