"""The display parameters of a data set."""

from pynmrlab.model.kinds import Code, Name, Number, Switch, Text, Vector, Whole
from pynmrlab.model.record import Field, Record

_RANGE = Vector({"from": Number(), "to": Number()})


class Disp(Record):
    """`DISP`."""

    nlev = Field(Whole(1, 200), 12, "Contour levels of each sign")
    minlev = Field(Number(0), 0, "Lowest level, as a fraction of the tallest point; 0 is by noise")
    maxlev = Field(Number(0), 0, "Highest level, as a fraction of the tallest point; 0 is the top")
    posneg = Field(
        Code({0: "both", 1: "positive", -1: "negative"}, {"pos": 1, "neg": -1}),
        "both",
        "Signs of the contours drawn",
    )
    ax_typ = Field(Name("ppm", "Hz", "points", first_code=1), "ppm", "Unit of the axes")
    ColSch = Field(Name("blue-red", "black-red", "grey", first_code=1), "blue-red", "Colour scheme")
    LW = Field(Number(0.01, 20), 0.5, "Line width", "pt")
    SCALE = Field(Number(1e-12), 1, "Magnification of the intensities")
    SHOWPEAKS = Field(Switch(), 1, "Mark and label the peaks in PEAK")
    ttext = Field(Text(), "", "Title; empty gives the set's name")
    xtext = Field(Text(), "", "Label of the horizontal axis; empty gives the nucleus and unit")
    ytext = Field(Text(), "", "Label of the vertical axis; empty gives the nucleus and unit")
    xlim = Field(_RANGE, (0, 0), "Range shown of dimension 1; 0 0 is all", "ppm")
    ylim = Field(
        _RANGE, (0, 0), "Range shown of dimension 2, or rows of an array; 0 0 is all", "ppm"
    )
    zlim = Field(_RANGE, (0, 0), "Range shown or projected of dimension 3; 0 0 is all", "ppm")
    plane = Field(Whole(0), 0, "Plane shown of a 3D, from 1; 0 projects the planes within zlim")
    overlay = Field(Switch(), 0, "Draw all experiments of the set, or all planes of a series")
