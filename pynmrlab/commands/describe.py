"""Data sets in words."""

from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import one_line
from pynmrlab.session.journal import Place


def size_text(shape: tuple[int, ...]) -> str:
    return "x".join(map(str, shape)) if all(shape) else "-"


def kind_text(dataset: Dataset) -> str:
    """Such as "2D 1H-15N"."""
    count = max(dataset.dimensions, dataset.spectrum().ndim)
    names = [
        "array" if proc.GRID and proc.GRID[3] == 0 else one_line(acqus.NUC) or "?"
        for acqus, proc in zip(dataset.ACQUS[:count], dataset.PROC, strict=False)
    ]
    return f"{count}D {'-'.join(names)}"


def describe(place: Place, dataset: Dataset) -> str:
    """The line that reports a set just read or processed."""
    sizes = [
        f"{name} {size_text(dataset[name].shape)}" for name in ("SER", "MAT") if dataset[name].size
    ]
    return f"NMRDAT({place[0]},{place[1]}) {one_line(dataset.NAME)}: " + ", ".join(
        [kind_text(dataset), *sizes]
    )


def table(rows: list[list[str]]) -> str:
    """Rows of cells, in columns aligned on the left."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
