"""The peak list of a data set."""

from pynmrlab.model.kinds import Column, Labels, Whole
from pynmrlab.model.record import Field, Record


class Peaks(Record):
    """`PEAK`: one entry per peak in each vector."""

    NUM = Field(Whole(0), 0, "Number of peaks")
    X = Field(Column(), None, "Positions in dimension 1", "ppm")
    Y = Field(Column(), None, "Positions in dimension 2", "ppm")
    Z = Field(Column(), None, "Positions in dimension 3", "ppm")
    HEIGHT = Field(Column(), None, "Heights")
    VOLUME = Field(Column(), None, "Sums over the points of each peak")
    LABEL = Field(Labels(), None, "Labels, as a cell array of texts")
