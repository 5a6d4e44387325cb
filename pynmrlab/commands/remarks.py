"""What `edp` tells of settings that are valid, but will not do what was probably meant."""

from collections.abc import Collection, Iterator

from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.layout import layout_of

_SINES = ("sine", "qsine", "csine")
_WINDOWS_OF = {"LB": ("em", "gm"), "GB": ("gm",), "SSB": _SINES}


def remarks(dataset: Dataset, dimension: int, changed: Collection[str]) -> Iterator[str]:
    """Sentences on the `changed` fields of one dimension's PROC."""
    proc = dataset.PROC[dimension - 1]
    for name, windows in _WINDOWS_OF.items():
        if name in changed and proc.WDWF not in windows:
            yield (
                f"{name} has no effect while WDWF is {proc.WDWF}. "
                f"To use it, type: edp {dimension} WDWF {windows[0]}"
            )
    if "SSB" in changed and proc.SSB in (2, 3, 4):
        yield f"SSB is in degrees here: TopSpin's {proc.SSB:g} is {180 / proc.SSB:g}."
    if {"LP", "ZF"} & set(changed) and dataset.SER.size:
        yield from _on_lengths(dataset, dimension)
    if "ZF" in changed and "STRIP" not in changed and any(proc.STRIP):
        yield "STRIP is still [{} {}]. It counts points, so scale it with ZF.".format(*proc.STRIP)


def _on_lengths(dataset: Dataset, dimension: int) -> Iterator[str]:
    proc = dataset.PROC[dimension - 1]
    try:
        layout = layout_of(dataset.with_proc(dimension, proc.replace(STRIP=(0, 0))), dimension)
    except NmrlabError:  # the transform will say why
        return
    points = min(layout.recorded, proc.TDEFF or layout.recorded)
    if 0 < proc.LP <= points:
        yield f"LP is the total after prediction, so {proc.LP} adds nothing to {points} points."
    if layout.predicted < max(points, proc.LP):
        yield f"ZF leaves room for only {layout.predicted} of {max(points, proc.LP)} time points."
