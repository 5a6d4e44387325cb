"""The analysis of a titration or a screen."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import numpy as np

from pynmrlab.base.arrays import RealArray
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.progress import progress
from pynmrlab.commands.registry import command
from pynmrlab.commands.series import SetNumber, members, named
from pynmrlab.dsp.peaks import PeakList
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.kinds import Number, Several
from pynmrlab.processing import titration
from pynmrlab.processing.peaks import as_record
from pynmrlab.processing.titration import Analysis, Titration
from pynmrlab.session.journal import Place
from pynmrlab.session.workspace import Workspace

_Concentrations = Annotated[Sequence[float], Several(Number(0))]
_Positive = Annotated[float, Number(1e-6, 1e3)]
_MOST_PEAKS = 3000


@command("analysis", outputs=["r"])
def sartitr(
    workspace: Workspace,
    s: SetNumber | None = None,
    *,
    ligand: _Concentrations = (),
    protein: _Concentrations = (),
    alpha: _Positive | None = None,
    reach: _Positive = 0.2,
    cutoff: _Positive = 0.02,
    file: Path | None = None,
    plot: bool = True,
    nargout: int,
) -> Titration | None:
    """Follow the first spectrum's peaks through a set of 2D spectra, and fit a Kd.

    It takes the peaks in the first spectrum's PEAK, and picks them if that is empty.

        ligand   the total concentration in each spectrum; without it there is no Kd
        protein  the total concentration in the same unit: one value, or one for each spectrum
        alpha    the weight of dimension 2 in the combined shift; 0.14 for 15N, 0.3 for 13C
        reach    the furthest that a peak moves between two spectra, in combined ppm
        cutoff   the combined shift above which a peak counts as moving
        file     write the figure to this PNG, PDF or SVG; 'plot', 0 draws none

    In the result, these are peaks by spectra, with NaN where a peak is lost:
        X, Y     its ppm in dimensions 1 and 2
        HEIGHT   its height
        csp      its combined shift from the first spectrum, sqrt(dX^2 + (alpha*dY)^2)
        lost     1 where it was not found
    and besides:
        moving   1 for each peak whose shift exceeds cutoff
        score    for each spectrum, the mean csp; a lost peak counts at least its line width
        Kd, Kd_error  for one site in fast exchange, in the unit of ligand

    Example:
        makeser demo titration
        relist demo; xfall
        r = sartitr('ligand', [0 25 50 100 200 400 800], 'protein', 100, 'file', 'kd.png');
        disp(r.Kd)
    """
    places = members(workspace, s)
    if len(places) < 2:
        raise NmrlabError(f"Set {places[0][0]} has one experiment. Read a series with relist.")
    totals = _concentrations(ligand, protein, places)
    first = _with_peaks(workspace, places[0])
    lists = _peak_lists(workspace, places)
    # A titration is followed by rising concentration, whatever the order of the experiments.
    later = sorted(range(1, len(places)), key=lambda index: ligand[index] if ligand else 0)
    weights = titration.shift_weights(titration.plane_axes(first), alpha)
    wanted = np.column_stack([first.PEAK.X, first.PEAK.Y])
    analysis = titration.track(wanted, lists, [0, *later], weights, reach, cutoff)
    _warn_of_offsets(workspace, places, analysis)
    if totals is not None:
        analysis = titration.with_kd(analysis, *totals)
    workspace.report(_summary(workspace, places, analysis))
    if plot or file:
        from pynmrlab.views.figures import present
        from pynmrlab.views.titration import Series, titration_figure

        used = {
            i: workspace.dataset(places[i]) for i, found in enumerate(lists) if found is not None
        }
        figure = titration_figure(analysis, Series(used, *(totals or (None, None))))
        present(workspace, figure, "sartitr", file)
    return analysis.result if nargout else None


def _concentrations(
    ligand: Sequence[float], protein: Sequence[float], places: list[Place]
) -> tuple[RealArray, RealArray] | None:
    count = len(places)
    if not ligand and not protein:
        return None
    for name, values, counts in (("ligand", ligand, [count]), ("protein", protein, [0, 1, count])):
        if len(values) not in counts:
            raise NmrlabError(
                f"sartitr: {name} has {len(values)} values, but set {places[0][0]} has {count} "
                "experiments. Give one for each, as snd lists them."
            )
    if not protein:
        warn(
            "Without 'protein', all ligand is taken to be free. That makes Kd too large unless "
            "the protein's concentration is far below it."
        )
    return np.array(ligand), np.broadcast_to(protein or 0.0, count)


def _with_peaks(workspace: Workspace, place: Place) -> Dataset:
    """The first spectrum, with a PEAK that can be followed."""
    dataset = workspace.dataset(place)
    try:
        titration.plane_axes(dataset)
    except NmrlabError as error:
        raise NmrlabError(f"{named(workspace, place)} starts the series. {error}") from None
    if not dataset.PEAK.X.size:
        peaks = as_record(titration.starting_peaks(dataset))
        dataset = dataset.replace(PEAK=peaks).with_step("sartitr", history.SETTING, {})
        workspace.put(place, dataset)
    x, y = dataset.PEAK.X, dataset.PEAK.Y
    if len(x) != len(y) or not np.isfinite([x, y]).all():
        raise NmrlabError(
            f"PEAK.X and PEAK.Y of {named(workspace, place)} must hold two ppm for each peak. "
            "Mend them, or pick anew with pp."
        )
    return dataset


def _peak_lists(workspace: Workspace, places: list[Place]) -> list[PeakList | None]:
    """Every spectrum's peaks; None, with a warning, for one that cannot take part."""
    nuclei = [acqus.NUC for acqus in workspace.dataset(places[0]).ACQUS[:2]]
    lists: list[PeakList | None] = []
    with progress("sartitr", len(places)) as advance:
        for place in places:
            try:
                lists.append(_peaks_of(workspace.dataset(place), nuclei))
            except NmrlabError as error:
                if not lists:
                    raise NmrlabError(
                        f"{named(workspace, place)} starts the series. {error}"
                    ) from None
                warn(f"{named(workspace, place)} is left out. {error}")
                lists.append(None)
            advance(1)
    if all(found is None for found in lists[1:]):
        raise NmrlabError("Only the first spectrum can be used. Process the others with xfall.")
    return lists


def _peaks_of(dataset: Dataset, nuclei: list[str]) -> PeakList:
    if [axis.nucleus for axis in titration.plane_axes(dataset)] != nuclei:
        raise NmrlabError(f"Its nuclei are not {' and '.join(nuclei)}, as in the first spectrum.")
    found = titration.candidate_peaks(dataset)
    if not 0 < len(found.heights) <= _MOST_PEAKS:
        raise NmrlabError(
            f"It has {len(found.heights)} peaks, but there must be from 1 to {_MOST_PEAKS}. "
            "Check it with uicont; absc or a STRIP may help."
        )
    return found


def _warn_of_offsets(workspace: Workspace, places: list[Place], analysis: Analysis) -> None:
    for index, (x, y) in titration.common_offsets(analysis).items():
        warn(
            f"In {named(workspace, places[index])} most peaks moved alike, by {x:.3f} and {y:.3f} "
            "ppm. If that is referencing and not binding, correct it with calib."
        )


def _summary(workspace: Workspace, places: list[Place], analysis: Analysis) -> str:
    result = analysis.result
    lines = [
        f"{len(result.csp)} peaks: {result.moving.sum()} move by more than {analysis.cutoff:g} "
        f"ppm, and {result.lost.any(axis=1).sum()} are lost in some spectrum.",
        "   score  lost  spectrum",
    ]
    for place, score, lost in zip(places, result.score, result.lost.sum(axis=0), strict=True):
        lines.append(f"{score:8.4f}  {lost:4d}  {named(workspace, place)}")
    if analysis.binding is not None:
        count = analysis.binding.fitted.sum()
        lines.append(f"Kd = {result.Kd:.4g} ± {result.Kd_error:.2g}, from {count} peaks.")
    return "\n".join(lines)
