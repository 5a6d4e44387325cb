"""The settings that made MAT, as the history has them."""

from pynmrlab.base.errors import NmrlabError
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.kinds import Whole
from pynmrlab.model.layout import with_axes
from pynmrlab.model.proc import Phasing


def can_replay(dataset: Dataset) -> bool:
    has_transform = history.last_transform(dataset.HISTORY) is not None
    return has_transform and bool(dataset.SER.size) and not history.is_edited(dataset.HISTORY)


def as_transformed(dataset: Dataset) -> Dataset:
    """The data set with the PROC that made its MAT, which later edits may have left behind."""
    start = history.last_transform(dataset.HISTORY)
    if start is None or not dataset.SER.size:
        raise NmrlabError("The history has no xfb or tf, or SER is empty. Process the set first.")
    if history.is_edited(dataset.HISTORY):
        raise NmrlabError("The data was edited by hand after processing. Process it again.")
    dataset = dataset.replace(PROC=dataset.HISTORY[start].parameters.get("PROC"))
    for step in dataset.HISTORY[start:]:
        if step.kind == history.PHASE:
            dimension = Whole(1, 3).check(step.parameters.get("dim"), f"{step.command}: dim")
            totals = {name: step.parameters.get(name) for name in ("PH0", "PH1")}
            proc = dataset.PROC[dimension - 1].replace(totals, PHASE=Phasing.PHASE)
            dataset = dataset.with_proc(dimension, proc)
    return with_axes(dataset)


def as_made(dataset: Dataset) -> Dataset:
    """`as_transformed` where the history tells; otherwise the data set as it is."""
    return as_transformed(dataset) if can_replay(dataset) else dataset
