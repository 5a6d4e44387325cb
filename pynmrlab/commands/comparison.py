"""The first transform of a Bruker set, held against the spectrum in its folder."""

from pathlib import Path

from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import one_line


def compare_with_stored(before: Dataset, after: Dataset) -> None:
    """Warn if PROC as read gave another spectrum than the one stored with those parameters."""
    from pynmrlab.processing.vendor import AGREEMENT, is_as_read

    source = before.SOURCE
    if source.format != "bruker" or not source.procno or not is_as_read(before):
        return
    try:
        fit = _agreement(after)
    except (NmrlabError, OSError) as error:
        warn(f"The result is not compared with the stored spectrum. {error}")
        return
    if fit is not None and fit < AGREEMENT:
        pdata = one_line(str(Path(source.path, "pdata", str(source.procno))))
        warn(
            f"The stored spectrum in {pdata} differs from the one that its parameters give: the "
            f"correlation is {fit:.2f}. They were changed since, or it had further processing. "
            "Check the phases (apk, uiphase) and edp."
        )


def _agreement(dataset: Dataset) -> float | None:
    """None if the folder has no spectrum of this experiment, or is gone."""
    from pynmrlab.formats.bruker.processed import SPECTRUM_NAMES, stored_rows
    from pynmrlab.formats.bruker.stored import STORED_NAMES
    from pynmrlab.formats.experiment import reachable
    from pynmrlab.processing.vendor import agreement

    wanted = {"acqus", *STORED_NAMES, SPECTRUM_NAMES[dataset.dimensions - 1]}
    with reachable(Path(dataset.SOURCE.path), wanted.__contains__) as folder:
        rows = stored_rows(dataset, folder)
        return agreement(dataset, rows) if rows else None
