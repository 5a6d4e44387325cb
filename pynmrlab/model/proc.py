"""The processing parameters of one dimension, in the order applied."""

from enum import IntEnum

from pynmrlab.model.kinds import Code, Either, Name, Number, Options, Switch, Vector, Whole
from pynmrlab.model.record import Field, Record

MAX_POINTS = 2**24


class Quadrature(IntEnum):
    NONE = -1
    QF = 0
    STATES_TPPI = 1
    STATES = 2
    TPPI = 3
    ECHO_ANTIECHO = 4
    JRES = 6

    @property
    def rows(self) -> int:
        """The FIDs recorded for each increment."""
        paired = (Quadrature.STATES_TPPI, Quadrature.STATES, Quadrature.ECHO_ANTIECHO)
        return 2 if self in paired else 1

    @property
    def is_phase_modulated(self) -> bool:
        return self in (Quadrature.QF, Quadrature.JRES)


class Solvent(IntEnum):
    NONE = 0
    SMO = 1
    SOL = 2
    WAVEWAT = 3
    SVDSOL = 4


class Phasing(IntEnum):
    NONE = 0
    PHASE = 1
    MAGNITUDE = 2
    POWER = 3


def _code(choices: type[IntEnum], **aliases: int) -> Code:
    return Code({int(item): item.name.lower().replace("_", "-") for item in choices}, aliases)


_POINTS = Whole(0, MAX_POINTS)
_WAVELETS = ("Haar", "Beylkin", "Coiflet", "Daubechies", "Symmlet", "Vaidyanathan")
WINDOW = Name(
    *("none", "em", "gm", "sine", "qsine", "csine"),
    first_code=0,
    aliases={"no": "none", "sin": "sine", "qsin": "qsine", "csin": "csine"},
)
KERNEL = Code({0: "gaussian", 1: "sine"}, {"gauss": 0})
REFERENCE = Vector(
    {
        "ppm": Number(),
        "point": Number(),
        "points": Whole(1),
        "width in Hz": Number(),
        "MHz": Number(1e-6),
    },
    may_be_empty=True,
)


class Proc(Record):
    """`PROC(k)`. Time points are complex points, and real ones for TPPI."""

    INC = Field(
        _code(Quadrature, ea=4), "states", "Quadrature of an indirect dimension; none is an array"
    )
    TDEFF = Field(_POINTS, 0, "Time points used; 0 is all", "points")
    BC = Field(_POINTS, 0, "Subtract the mean of this many last points; 0 is off", "points")
    SMO = Field(_code(Solvent), "none", "Solvent filter")
    SMO_order = Field(Whole(0, 100), 7, "Order of the polynomial that smo subtracts")
    SOL = Field(
        Vector(
            {"half-width": Whole(1, MAX_POINTS), "extrapolation length": _POINTS, "kernel": KERNEL},
            rest=(32, 0),
        ),
        (32, 32, 0),
        "For sol: half-width, extrapolation length, 0 Gaussian or 1 sine",
        "points",
    )
    WW = Field(
        Vector(
            {
                "ZF": Whole(0, 64),
                "M": Whole(0, 30),
                "filter type": Code(dict(enumerate(_WAVELETS, 1))),
                "filter parameter": Whole(0),
                "mirror": Switch(),
            },
            rest=(7, 4, 20, 1),
        ),
        (2, 7, 4, 20, 1),
        "For wavewat: ZF, M, filter type (1 Haar to 6 Vaidyanathan), filter parameter, mirror",
    )
    SVDSOL = Field(
        Vector({"low ppm": Number(), "high ppm": Number(), "components": Whole(1)}, rest=(25,)),
        (0, 0, 25),
        "For svdsol: low ppm, high ppm, components; 0 0 is a narrow band about the carrier",
        "ppm",
    )
    CADZOW = Field(
        Either(Whole(), Name("auto")),
        0,
        "Keep this many of the largest components, or remove them if negative; 0 is off",
    )
    LPB = Field(_POINTS, 0, "First points to replace by backward prediction; 0 is off", "points")
    LP = Field(_POINTS, 0, "Total points after forward prediction; 0 is off", "points")
    LP_TYPE = Field(
        Name("lpsvd", "mirror", "lpc", "prony", "stmcb", first_code=0, aliases={"stmbc": "stmcb"}),
        "lpsvd",
        "Method of linear prediction",
    )
    LP_POLES = Field(_POINTS, 0, "Prediction coefficients; 0 chooses them from the length")
    LP_SIGNALS = Field(_POINTS, 0, "Singular values kept in the prediction; 0 is all")
    WDWF = Field(WINDOW, "none", "Window function; qsine is the sine squared, csine cubed")
    LB = Field(Number(), 0.3, "Line broadening of em; for gm, the width taken away", "Hz")
    LB_FACTOR = Field(Number(0), 1, "Factor on LB in em; 2 gives MetaboLab's window")
    GB = Field(Number(0, 1), 0.1, "Top of the gm window, as a fraction of the FID")
    SSB = Field(
        Number(0, 180), 90, "Start of the sine windows; 90 is a cosine, TopSpin's 2", "degrees"
    )
    WDWSIZ = Field(_POINTS, 0, "Length of the window, which is zero beyond; 0 is all", "points")
    GIBBS = Field(Switch(), 1, "Multiply the first point by FCOR")
    FCOR = Field(Number(), 0.5, "Factor on the first point: 0.5, or 1 for a half-dwell start")
    ZF = Field(
        Whole(1, MAX_POINTS),
        2,
        "Points after zero filling; 1 to 8 are factors on the next power of two",
        "points",
    )
    PKNL = Field(Switch(), 1, "Remove the digital filter's delay")
    PHASE = Field(_code(Phasing), "phase", "Apply PH0 and PH1, or take the magnitude or power")
    PH0 = Field(Number(), 0, "Zero-order phase, at the left edge of the full spectrum", "degrees")
    PH1 = Field(Number(), 0, "First-order phase across the full spectrum", "degrees")
    AUTOPHASE = Field(Whole(0), 0, "Not 0: the next processing finds PH0 and PH1, and clears this")
    REVERT = Field(Switch(), 0, "Mirror the spectrum about the carrier")
    STRIP = Field(
        Vector({"first": _POINTS, "last": _POINTS}),
        (0, 0),
        "First and last point to keep; 0 0 is all",
        "points",
    )
    AUTOBSL = Field(Switch(), 0, "Run absc along this dimension, with the options in ABS")
    ABS = Field(Options(), None, "Options of absc, as a struct")
    DENOISE = Field(
        Either(Switch(), Options()), 0, "Run denoise along this dimension: 0, 1 or its options"
    )
    REF = Field(REFERENCE, (), "The axis of MAT: ppm, point, points, width in Hz, MHz at 0 ppm")
    GRID = Field(
        Vector(
            {
                "size": Whole(1),
                "first": Whole(1),
                "points": Whole(1),
                "sense": Whole(-1, 1),
                "carrier point": Number(),
                "carrier MHz": Number(),
                "carrier ppm": Number(),
            },
            may_be_empty=True,
        ),
        (),
        "Kept by the program: where the points of REF lie in the full spectrum",
    )

    @property
    def quadrature(self) -> Quadrature:
        return Quadrature(self.INC)

    @property
    def is_magnitude(self) -> bool:
        """Whether the dimension ends as a magnitude or a power."""
        return self.PHASE in (Phasing.MAGNITUDE, Phasing.POWER)


# These describe MAT's axis. All other fields are settings for the next processing.
AXIS_FIELDS = ("REF", "GRID")


def default_proc(dimension: int, quadrature: Quadrature = Quadrature.STATES) -> Proc:
    """Usable settings for data that comes without any."""
    if dimension == 1:
        return Proc(BC=32, WDWF="em")
    if quadrature == Quadrature.NONE:
        return Proc(INC=quadrature, PHASE=Phasing.NONE, ZF=1)
    if quadrature.is_phase_modulated:
        return Proc(INC=quadrature, WDWF="sine", SSB=0, PHASE=Phasing.MAGNITUDE)
    return Proc(INC=quadrature, WDWF="qsine")


def default_procs(quadratures: list[Quadrature], points: int, delay: float = 0.0) -> list[Proc]:
    """Settings that phase themselves, for FIDs of `points` and these indirect modes."""
    # A digital receiver has no offset, and the mean of a few noisy points would make one.
    direct = default_proc(1).replace(BC=0 if delay else points // 4)
    procs = [direct, *(default_proc(2, mode) for mode in quadratures)]
    if any(mode.is_phase_modulated for mode in quadratures):
        # A pure sine trims the dispersive tails that a magnitude spectrum would show.
        procs[0] = procs[0].replace(WDWF="sine", SSB=0, PHASE=Phasing.NONE)
    elif any(mode != Quadrature.NONE for mode in quadratures):
        procs[0] = procs[0].replace(WDWF="qsine")
    return [proc.replace(AUTOPHASE=int(proc.PHASE == Phasing.PHASE)) for proc in procs]
