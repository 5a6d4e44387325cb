"""MAT again, from SER and the history. The history is data: only registered steps run."""

from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.processing.process import with_matrix
from pynmrlab.processing.provenance import as_made, as_transformed, can_replay
from pynmrlab.processing.steps import run_step


def replay(dataset: Dataset) -> Dataset:
    """The data set with the MAT that its history gives, and otherwise as it is."""
    return dataset.replace(MAT=_rebuilt(as_transformed(dataset), _later_steps(dataset)).MAT)


def is_denoised(dataset: Dataset) -> bool:
    in_transform = any(proc.DENOISE != 0 for proc in as_made(dataset).PROC)
    return in_transform or any(step.command == "denoise" for step in _later_steps(dataset))


def before_denoising(dataset: Dataset) -> Dataset:
    """With its noise back, if it can be had. Denoising empties the background, but leaves the
    tallest spikes, so what is left is no measure of them.
    """
    if not (is_denoised(dataset) and can_replay(dataset)):
        return dataset
    maker = as_transformed(dataset)
    maker = maker.replace(PROC=[proc.replace(DENOISE=0) for proc in maker.PROC])
    return _rebuilt(maker, [step for step in _later_steps(dataset) if step.command != "denoise"])


def _later_steps(dataset: Dataset) -> list[history.Step]:
    steps = dataset.HISTORY[history.last_transform(dataset.HISTORY) or 0 :]
    return [step for step in steps if step.kind == history.MATRIX]


def _rebuilt(maker: Dataset, steps: list[history.Step]) -> Dataset:
    rebuilt = with_matrix(maker)
    for step in steps:
        rebuilt = run_step(rebuilt, step.command, step.parameters)
    return rebuilt
