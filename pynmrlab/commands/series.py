"""Reading and processing a series of experiments."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.progress import progress
from pynmrlab.commands.comparison import compare_with_stored
from pynmrlab.commands.registry import command
from pynmrlab.model.kinds import Several, Whole
from pynmrlab.session.journal import Place
from pynmrlab.session.parameters import MAX_INDEX
from pynmrlab.session.workspace import Workspace

SetNumber = Annotated[int, Whole(1, MAX_INDEX)]


def members(workspace: Workspace, s: int | None) -> list[Place]:
    """The places of a set, by default the current one, which must not be empty."""
    s = s or workspace.current[0]
    if not workspace.places(s):
        raise NmrlabError(f"Set {s} is empty. Read a series with: relist FOLDER")
    return workspace.places(s)


def named(workspace: Workspace, place: Place) -> str:
    name = workspace.peek(place).NAME
    return "NMRDAT({},{})".format(*place) + f" ({name})" * bool(name)


@command("data")
def relist(
    workspace: Workspace,
    path: Path,
    expnos: Annotated[Sequence[int], Several(Whole(0))] = (),
    *,
    set_: SetNumber | None = None,
    procno: Annotated[int, Whole(0)] | None = None,
) -> None:
    """Read a series of experiments, in numeric order, into one set. The first becomes current.

    path is the folder or zip that holds the numbered experiments, and expnos picks some of them.
    They go into the current set if that is empty, and otherwise into a new one; with 'set', they
    replace that set. procno is as for re.

    An experiment that cannot be read is named and left out, and the later ones move up.

    Example:
        makeser demo titration
        relist demo
        relist('demo', [1 4 7], 'set', 2)
    """
    from pynmrlab.formats.experiment import read_experiment

    numbers = sorted(set(expnos)) or _all_numbers(path)
    s = set_ or workspace.current[0]
    if set_ is None and workspace.places(s):
        s = workspace.shape[0] + 1
    earlier = workspace.places(s)
    count = 0
    failures: dict[str, Exception] = {}
    with progress("relist", len(numbers)) as advance:
        for number in numbers:
            try:
                dataset = read_experiment(path / str(number), procno)
            except (NmrlabError, OSError) as error:
                failures[f"Experiment {number} is left out."] = error
            else:
                count += 1
                workspace.put((s, count), dataset)
            advance(1)
    _tell(failures, count, f"None of the experiments in {path} can be read.")
    for place in earlier:
        if place[1] > count:
            warn(f"{named(workspace, place)} is removed with the old set {s}. undo brings it back.")
            workspace.put(place, None)
    workspace.select((s, 1))
    workspace.report(f"Read {count} of {len(numbers)} experiments into set {s}.")


def _all_numbers(path: Path) -> list[int]:
    from pynmrlab.formats.experiment import experiment_numbers

    numbers = experiment_numbers(path)
    if not numbers:
        cause = "holds no numbered experiments" if path.exists() else "does not exist"
        raise NmrlabError(
            f"{path} {cause}. Give the folder that holds 1, 2, 3 and so on, or read a single "
            "experiment with re."
        )
    return numbers


def _tell(failures: dict[str, Exception], successes: int, nothing_worked: str) -> None:
    """Name each failure. Only if all failed does the command fail."""
    if not successes:
        raise NmrlabError(f"{nothing_worked} {next(iter(failures.values()))}")
    for outcome, error in failures.items():
        warn(f"{outcome} {error}")


@command("processing")
def xfall(workspace: Workspace, s: SetNumber | None = None, *, own: bool = False) -> None:
    """Process every experiment of a set with the PROC of the current one.

    With 'own', each uses its own PROC. Otherwise each still keeps its own referencing, and takes
    on the correction that you made to the current one's, unless you referenced it itself. One
    that was recorded with another quadrature keeps its own INC.

    An experiment that cannot be processed is named and left as it was.

    Example:
        makeser demo titration
        relist demo
        edp 1 WDWF em LB 8
        xfall
    """
    from pynmrlab.processing.process import process
    from pynmrlab.processing.series import corrections_of, with_settings_of

    places = members(workspace, s)
    model = None if own else workspace.dataset()
    if model is not None and not model.SER.size:
        raise NmrlabError(
            f"The current experiment, {named(workspace, workspace.current)}, has no raw data to "
            "be a model. Choose another with browse select, or use xfall own."
        )
    corrections = [] if model is None else corrections_of(model)
    failures: dict[str, Exception] = {}
    with progress("xfall", len(places)) as advance:
        for place in places:
            dataset = workspace.dataset(place)
            try:
                if model is not None and place != workspace.current and dataset.SER.size:
                    dataset = with_settings_of(dataset, model, corrections)
                processed = process(dataset)
                if own:
                    compare_with_stored(dataset, processed)
                workspace.put(place, processed)
            except NmrlabError as error:
                failures[f"{named(workspace, place)} is left as it was."] = error
            advance(1)
    done, s = len(places) - len(failures), places[0][0]
    _tell(failures, done, f"No experiment of set {s} can be processed.")
    workspace.report(f"Processed {done} of {len(places)} experiments in set {s}.")
