"""The acquisition parameters of one dimension."""

from pynmrlab.model.kinds import Code, Column, Number, Options, Text, Whole
from pynmrlab.model.record import Field, Record


class Acqus(Record):
    """`ACQUS(k)`. The vendor's other parameters stand beside these, under their own names."""

    TD = Field(Whole(0), 0, "Real points, or recorded rows of an indirect dimension", "points")
    SW_h = Field(Number(0), 0, "Spectral width", "Hz")
    SFO1 = Field(Number(0), 0, "Carrier frequency", "MHz")
    SF = Field(Number(0), 0, "Frequency of 0 ppm as read; REF holds the present referencing", "MHz")
    NUC = Field(Text(), "", "Nucleus, such as 1H or 15N")
    DIM = Field(Whole(1, 3), 1, "Number of dimensions of the experiment")
    TE = Field(Number(), 0, "Sample temperature; 0 if unknown", "K")
    DECIM = Field(Number(), 0, "Decimation of the digital filter")
    DSPFVS = Field(Whole(), 0, "Version of the digital filter")
    GRPDLY = Field(Number(-1), 0, "Delay of the digital filter; -1 if unknown", "points")
    BYTEORDER = Field(Code({0: "little", 1: "big"}), 0, "Byte order of the raw file")
    AQorder = Field(
        Code({0: "3-2-1", 1: "3-1-2"}, {"321": 0, "312": 1}),
        0,
        "In 3D: 0 if dimension 2 is incremented first, 1 if dimension 3 is",
    )
    vdlist = Field(Column(), None, "Variable delays, in ACQUS(1)", "s")
    vplist = Field(Column(), None, "Variable pulse lengths, in ACQUS(1)", "s")
    vclist = Field(Column(), None, "Variable counts, in ACQUS(1)")
    nuslist = Field(Column(), None, "Sampled increments, from 0, as recorded; empty if uniform")
    NusTD = Field(Whole(0), 0, "Rows of the full grid of non-uniform sampling", "points")
    PROCS = Field(Options(), None, "The vendor's stored processing parameters, as read")
