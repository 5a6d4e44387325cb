"""`browse`, and its actions on the data sets in memory."""

from functools import partial

from pynmrlab.base.errors import NmrlabError, suggestion
from pynmrlab.base.storage import MEGABYTE
from pynmrlab.commands import registry
from pynmrlab.commands.describe import kind_text, size_text
from pynmrlab.commands.registry import command
from pynmrlab.model import history
from pynmrlab.model.kinds import Text
from pynmrlab.model.plain import one_line, shown
from pynmrlab.session.workspace import Workspace, checked_place
from pynmrlab.views.forms import has_terminal


@command("browse", usage="browse [ACTION ...]")
def browse(workspace: Workspace, *words: object) -> None:
    """Browse all data sets, or act on them.

    On a terminal, `browse` alone opens a browser whose keys are listed at its foot. Elsewhere it
    prints the table of `snd`. Each action has its own help, such as: help browse save

    Example:
        makeser demo 1d; re demo;
        browse copy
        browse select 1 2
        browse rename second
    """
    if words:
        prefix = "browse "
        actions = [n.removeprefix(prefix) for n in registry.all_commands() if n.startswith(prefix)]
        word = Text().check(words[0], "browse: the action")
        raise NmrlabError(
            f"browse has no action {shown(word)}.{suggestion(word, actions)} "
            f"The actions are: {', '.join(actions)}."
        )
    if not has_terminal():
        registry.run(workspace, "snd")
        return
    from pynmrlab.views.forms.browser import Browser

    Browser(workspace, partial(registry.run, workspace), partial(_rows, workspace)).show()


def _rows(workspace: Workspace) -> list[list[str]]:
    """The browser's columns. They are narrower than those of `snd`, to fit 80 characters."""
    unsaved = set(workspace.unsaved())
    rows = []
    for place in workspace.places():
        dataset = workspace.dataset(place)
        state = "unsaved" if place in unsaved else "saved"
        memory = "disk" if dataset.on_disk else f"{dataset.resident_bytes / MEGABYTE:.1f}"
        sizes = (size_text(dataset[name].shape) for name in ("SER", "MAT"))
        where = ["*" * (place == workspace.current), *map(str, place)]
        rows.append([*where, dataset.NAME, kind_text(dataset), *sizes, memory, state])
    return rows


@command("browse", name="browse select")
def select(workspace: Workspace, s: int, e: int | None = None) -> None:
    """Make experiment e of set s the current one; without e, the first of that set.

    Example:
        makeser demo 1d; re demo; re demo;
        browse select 1 1
    """
    place = checked_place(s, e) if e is not None else min(workspace.places(s), default=(s, 1))
    dataset = workspace.dataset(checked_place(*place))
    workspace.select(place)
    workspace.report("The current set is NMRDAT({},{}): {}".format(*place, one_line(dataset.NAME)))


@command("browse", name="browse rename", usage="browse rename NAME")
def rename(workspace: Workspace, name: str, *more: str) -> None:
    """Give the current data set another NAME.

    Example:
        makeser demo 1d; re demo;
        browse rename apo
    """
    _set_text(workspace, "browse rename", "NAME", " ".join([name, *more]))


@command("browse", name="browse comment", usage="browse comment TEXT")
def comment(workspace: Workspace, text: str, *more: str) -> None:
    """Replace the COMMENT of the current data set.

    Put text that holds a comma, a semicolon or a % in quotes.

    Example:
        makeser demo 1d; re demo;
        browse comment 'pH 6.8, 10% D2O'
    """
    _set_text(workspace, "browse comment", "COMMENT", " ".join([text, *more]))


def _set_text(workspace: Workspace, action: str, field: str, text: str) -> None:
    dataset = workspace.dataset().replace({field: text})
    workspace.put(workspace.current, dataset.with_step(action, history.SETTING, {field: text}))


@command("browse", name="browse copy", usage="browse copy [s e]")
def copy(workspace: Workspace, s: int | None = None, e: int | None = None) -> None:
    """Copy the current data set to experiment e of set s, or to its own set's next free place.

    The current set stays current. A data set in that place is replaced; `undo` brings it back.
    The copy takes no memory until one of the two is processed again.

    Example:
        makeser demo 1d; re demo;
        browse copy 2 1
    """
    dataset = workspace.dataset()
    is_placed = s is not None or e is not None
    place = workspace.place(s, e) if is_placed else workspace.next_free(workspace.current[0])
    replaced = f", in place of {one_line(workspace.peek(place).NAME)}" if place in workspace else ""
    # A record of its own, because no archive holds the copy yet.
    workspace.put(place, dataset.replace())
    workspace.report("Copied to NMRDAT({},{}){}.".format(*place, replaced))


@command("browse", name="browse history", usage="browse history [s e]")
def list_history(workspace: Workspace, s: int | None = None, e: int | None = None) -> None:
    """List the steps that made the current data set, or experiment e of set s.

    The HISTORY field holds the same steps with all their parameters.

    Example:
        makeser demo 1d; re demo; xfb;
        browse history
    """
    steps = workspace.dataset(workspace.place(s, e)).HISTORY
    lines = [f"{number:3}  {step}" for number, step in enumerate(steps, 1)]
    workspace.say("\n".join(lines) or "No steps are recorded.")


@command("browse", name="browse swap", usage="browse swap [s e]")
def swap(workspace: Workspace, s: int | None = None, e: int | None = None) -> None:
    """Move SER and MAT of the current data set, or of experiment e of set s, to disk.

    They stay usable as before. The files are in NMRPAR.NLSWAPPATH, and go when the session ends.

    Example:
        makeser demo 1d; re demo;
        browse swap
    """
    place = workspace.place(s, e)
    megabytes = workspace.dataset(place).resident_bytes / MEGABYTE
    workspace.swap_out([place])
    workspace.report("NMRDAT({},{}) is on disk, which frees {:.1f} MB.".format(*place, megabytes))


@command("browse", name="browse delete", usage="browse delete [s e]")
def delete(workspace: Workspace, s: int | None = None, e: int | None = None) -> None:
    """Remove the current data set, or experiment e of set s, from the session.

    No file is touched, the other sets keep their places, and `undo` brings it back. If it was the
    current set, the one before it becomes current, or else the first.

    Example:
        makeser demo 1d; re demo; re demo;
        browse delete
    """
    place = workspace.place(s, e)
    name = one_line(workspace.dataset(place).NAME)
    workspace.put(place, None)
    if place == workspace.current:
        left = workspace.places() or [(1, 1)]
        workspace.select(max((other for other in left if other < place), default=left[0]))
    workspace.report("Deleted NMRDAT({},{}): {}. undo brings it back.".format(*place, name))
