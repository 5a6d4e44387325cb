"""The display parameters of a data set."""

from pynmrlab.model.kinds import Code, Name, Number, Switch, Text, Whole
from pynmrlab.model.record import Field, Record


class Disp(Record):
    """`DISP`."""

    nlev = Field(Whole(1, 200), 18, "Contour levels of each sign")
    minlev = Field(Number(0), 0, "Lowest level, as a fraction of the tallest point; 0 is by noise")
    maxlev = Field(Number(0), 0, "Highest level, as a fraction of the tallest point; 0 is the top")
    posneg = Field(
        Code({0: "both", 1: "positive", -1: "negative"}, {"pos": 1, "neg": -1}),
        "both",
        "Signs of the contours drawn",
    )
    ax_typ = Field(Name("ppm", "Hz", "points", first_code=1), "ppm", "Unit of the axes")
    ColSch = Field(Name("blue-red", "black-red", "grey", first_code=1), "blue-red", "Colour scheme")
    LW = Field(Number(0.01, 20), 0.7, "Line width", "pt")
    SCALE = Field(Number(1e-12), 1, "Magnification of the intensities")
    SHOWPEAKS = Field(Switch(), 1, "Mark and label the peaks in PEAK")
    ttext = Field(Text(), "", "Title; empty gives the set's name")
    xtext = Field(Text(), "", "Label of the horizontal axis; empty gives the nucleus and unit")
    ytext = Field(Text(), "", "Label of the vertical axis; empty gives the nucleus and unit")
