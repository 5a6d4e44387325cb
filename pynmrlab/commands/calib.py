"""Referencing."""

from typing import Literal

from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.registry import command
from pynmrlab.session.workspace import Workspace

_USAGE = "calib(old_ppm, new_ppm, [dim]), calib water [kelvin], calib dss"


@command("processing", usage=_USAGE)
def calib(
    workspace: Workspace,
    old_ppm: float | Literal["water", "dss", "tsp"],
    new_ppm: float | None = None,
    dim: int | None = None,
) -> None:
    """Reference the ppm axes: by hand, on water, or on DSS or TSP.

    By hand, what lies at old_ppm in dimension dim, by default 1, moves to new_ppm.

    calib water puts water at 7.83 - T/96.9 ppm, T being ACQUS(1).TE or the kelvin given. Water is
    taken to be on the carrier, unless a 1D shows it as a large upright line. calib dss (or tsp)
    puts the sharpest line within 0.4 ppm of 0 at 0; of several alike, the one furthest right. Both
    carry over to 1H, 2H, 13C, 15N, 19F and 31P in other dimensions by the IUPAC frequency ratios.

    The referencing survives later processing, and the peaks in PEAK move with it.

    Example:
        makeser demo hsqc
        re demo; xfb
        calib 8.30 8.35
        calib(120, 119.5, 2)
    """
    from pynmrlab.processing import referencing

    dataset = workspace.processed()
    if not isinstance(old_ppm, str):
        if new_ppm is None:
            raise NmrlabError(f"calib needs new_ppm after old_ppm. Usage: {_USAGE}")
        dim = 1 if dim is None else dim
        how: dict[str, object] = {"old_ppm": old_ppm, "new_ppm": new_ppm, "dim": dim}
        shifts = {dim: new_ppm - old_ppm}
    elif dim is not None or (new_ppm is not None and old_ppm != "water"):
        raise NmrlabError(f"calib {old_ppm} got too many arguments. Usage: {_USAGE}")
    else:
        is_water = old_ppm == "water"
        old, new = (
            referencing.water_shifts(dataset, new_ppm)
            if is_water
            else (referencing.standard_ppm(dataset), 0.0)
        )
        workspace.report(
            f"The {'water' if is_water else old_ppm.upper()} at {old:z.4f} ppm is now at {new:.4f}."
        )
        how = {"on": old_ppm, "old_ppm": old, "new_ppm": new}
        shifts = referencing.shifts_from_proton(dataset, old, new)
    workspace.put(workspace.current, referencing.shifted(dataset, shifts, how))
    for dimension, shift in shifts.items():
        workspace.report(f"Dimension {dimension} moved by {shift:+z.4f} ppm.")
