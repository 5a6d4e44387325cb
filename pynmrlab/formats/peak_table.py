"""PEAK as columns of one length, for the writers of peak lists."""

from typing import NamedTuple

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.dataset import Dataset


class PeakTable(NamedTuple):
    """`positions` run from dimension 1 up. `sizes` has HEIGHT and VOLUME, if they are filled."""

    labels: list[str]
    positions: list[Array]
    sizes: dict[str, Array]


def peak_table(dataset: Dataset) -> PeakTable:
    peaks, count = dataset.PEAK, dataset.PEAK.X.size
    if not count:
        raise NmrlabError("PEAK is empty, so there is no peak list to export. Pick peaks with pp.")
    axes = "XYZ"[: max(dataset.dimensions, dataset.spectrum().ndim)]
    sizes = {name: peaks[name] for name in ("HEIGHT", "VOLUME") if peaks[name].size}
    # Labels are filled in one by one, so the last ones may be missing.
    labels = [*peaks.LABEL, *[""] * (count - len(peaks.LABEL))]
    for name, column in {**{name: peaks[name] for name in axes}, **sizes, "LABEL": labels}.items():
        if len(column) != count:
            raise NmrlabError(
                f"PEAK.X has {count} entries, but PEAK.{name} has {len(column)}. Make them match, "
                "or pick the peaks again with pp."
            )
    return PeakTable(labels, [peaks[name] for name in axes], sizes)
