"""MAT again, from SER and the history. The history is data: only registered steps run."""

from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.processing.process import with_matrix
from pynmrlab.processing.provenance import as_transformed
from pynmrlab.processing.steps import run_step


def replay(dataset: Dataset) -> Dataset:
    """The data set with the MAT that its history gives, and otherwise as it is."""
    rebuilt = with_matrix(as_transformed(dataset))
    for step in dataset.HISTORY[history.last_transform(dataset.HISTORY) :]:
        if step.kind == history.MATRIX:
            rebuilt = run_step(rebuilt, step.command, step.parameters)
    return dataset.replace(MAT=rebuilt.MAT)
