"""Choosing what `uicont` draws, from a data set's DISP and its neighbours in the set."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.disp import Disp
from pynmrlab.session.journal import Place
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.contours import Heights
from pynmrlab.views.slices import Ruler, Sheet, Source, delays_of, rulers_of


class Layer(NamedTuple):
    name: str
    sheet: Sheet
    rulers: list[Ruler]


@dataclass(frozen=True)
class Scene:
    dataset: Dataset
    disp: Disp
    heights: Heights
    own: Layer
    """The data set's own line, rows or plane, to which the cursor and the peaks refer."""
    layers: list[Layer]
    """What is drawn: `own` alone, or a series."""
    planes: slice
    """Of a 3D, the planes that are shown or projected."""
    remarks: list[str]
    """Where the picture is not what was asked for."""

    @property
    def rulers(self) -> list[Ruler]:
        return self.own.rulers

    @property
    def style(self) -> Literal["line", "stack", "contours"]:
        if len(self.rulers) == 1:
            return "line"
        vertical = self.rulers[1].axis
        return "contours" if vertical.is_spectrum and vertical.points > 1 else "stack"

    @property
    def title(self) -> str:
        """DISP's title, or the name and the place of the plane."""
        if self.disp.ttext:
            return self.disp.ttext
        if len(self.rulers) < 3:
            return self.dataset.NAME if len(self.layers) == 1 else ""
        return ", ".join(filter(None, [self.dataset.NAME, self._depth_caption]))

    @property
    def _depth_caption(self) -> str:
        depth, (first, last) = self.rulers[2], (self.planes.start, self.planes.stop - 1)
        if len(self.layers) > 1 and not depth.axis.is_spectrum:
            return ""
        if self.disp.plane:
            where = _plane_value(self.dataset, depth, first)
            return f"plane {first + 1} of {depth.axis.points}" + f": {where}" * bool(where)
        if not depth.axis.is_spectrum:
            return f"projection of planes {first + 1} to {last + 1}"
        start, end = (depth.reading(float(depth.at(index))) for index in (first, last))
        return f"projection, {start.rpartition(' ')[0]} to {' '.join(end.split()[-2:])}"


def _plane_value(dataset: Dataset, depth: Ruler, index: int) -> str:
    if depth.axis.is_spectrum:
        return depth.reading(float(depth.at(index)))
    delays = delays_of(dataset, depth)
    return f"{delays[1][index]:g}{' s' * delays[0].endswith('(s)')}" if delays else ""


class Scenes:
    """Makes the scenes of one place, and remembers the slow parts from one to the next."""

    def __init__(self, workspace: Workspace, place: Place) -> None:
        self._workspace, self._place = workspace, place
        self._sources: dict[Place, Source] = {}

    def _source(self, place: Place) -> Source:
        dataset = self._workspace.peek(place)
        if place not in self._sources or not self._sources[place].is_of(dataset):
            self._sources[place] = Source(dataset)
        return self._sources[place]

    def make(self, disp: Disp) -> Scene:
        self._sources = {
            place: source
            for place, source in self._sources.items()
            if source.is_of(self._workspace.peek(place))
        }
        dataset = self._workspace.processed(self._place)
        rulers = rulers_of(dataset, disp.ax_typ)
        planes = _planes(rulers, disp)
        own = self._layer(self._place, rulers, planes)
        remarks = [f"{ruler.doubt} It is drawn in points." for ruler in rulers if ruler.doubt]
        remarks += [_missed(ruler, disp) for ruler in rulers if ruler.misses(disp)]
        layers = self._series(own, planes, disp, remarks) if disp.overlay else [own]
        heights = self._source(self._place).heights
        return Scene(dataset, disp, heights, own, layers, planes, remarks)

    def _layer(self, place: Place, rulers: list[Ruler], planes: slice, keep: int = 4) -> Layer:
        order = tuple(ruler.axis.dimension for ruler in rulers)
        name = self._workspace.peek(place).NAME or f"NMRDAT({place[0]},{place[1]})"
        return Layer(name, self._source(place).sheet(order, planes, keep), rulers)

    def _series(self, own: Layer, planes: slice, disp: Disp, remarks: list[str]) -> list[Layer]:
        rulers = own.rulers
        if len(rulers) > 1 and not rulers[1].axis.is_spectrum:
            remarks.append("The rows of an array are stacked, and are not overlaid with others.")
            return [own]
        if len(rulers) == 3 and not rulers[2].axis.is_spectrum:
            return self._each_plane(rulers, disp)
        layers, others = [], []
        for place in self._workspace.places(self._place[0]):
            dataset = self._workspace.peek(place)
            theirs = rulers_of(dataset, disp.ax_typ) if dataset.MAT.size else []
            if place == self._place:
                layers.append(own)
            elif _kind(theirs) == _kind(rulers):
                layers.append(self._layer(place, theirs, _same_depth(rulers, planes, theirs)))
            else:
                others.append(str(place[1]))
        if others:
            remarks.append(
                f"The overlay leaves out experiment {', '.join(others)}: "
                "not processed, or with other axes."
            )
        return layers

    def _each_plane(self, rulers: list[Ruler], disp: Disp) -> list[Layer]:
        dataset, depth = self._workspace.peek(self._place), rulers[2]
        indices = range(depth.axis.points)[depth.points_in(depth.span(disp))]
        return [
            self._layer(self._place, rulers, slice(index, index + 1), len(indices) + 2)._replace(
                name=_plane_value(dataset, depth, index) or f"plane {index + 1}"
            )
            for index in indices
        ]


def _kind(rulers: list[Ruler]) -> list[tuple[str, str]]:
    return [(ruler.axis.nucleus, ruler.unit) for ruler in rulers]


def _planes(rulers: list[Ruler], disp: Disp) -> slice:
    if len(rulers) < 3:
        return slice(0, 1)
    depth = rulers[2]
    if disp.plane > depth.axis.points:
        raise NmrlabError(
            f"DISP.plane is {disp.plane}, but there are {depth.axis.points} planes. "
            "Choose one with edd plane N, or 0 for the projection."
        )
    return slice(disp.plane - 1, disp.plane) if disp.plane else depth.points_in(depth.span(disp))


def _same_depth(rulers: list[Ruler], planes: slice, theirs: list[Ruler]) -> slice:
    """The planes of another 3D that lie at the same ppm."""
    if len(rulers) < 3:
        return planes
    ends = rulers[2].axis.to_ppm([planes.start, planes.stop - 1])
    first, last = np.sort(np.rint(theirs[2].axis.to_index(ends))).tolist()
    return theirs[2].points_in((first, last))


def _missed(ruler: Ruler, disp: Disp) -> str:
    field = ruler.range_field
    first, last = ruler.axis.to_ppm([0, ruler.axis.points - 1])
    return (
        f"DISP.{field} is [{disp[field][0]:g} {disp[field][1]:g}], which holds nothing of the axis "
        f"from {first:.5g} to {last:.5g}, so all is shown. To clear it, type: edd {field} [0 0]"
    )
