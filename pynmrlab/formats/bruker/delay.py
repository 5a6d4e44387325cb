"""The delay of Bruker's digital filter."""

from pynmrlab.formats.bruker.parameters import ParameterFile

UNKNOWN = -1.0

# Bruker's published delays for firmware that stores none, by DSPFVS and DECIM. Each is a whole
# number of half-samples before decimation, which is how they are listed here.
_DECIMATIONS = (
    *(2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64),
    *(96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048),
)
_HALF_SAMPLES = {
    10: (
        *(179, 201, 533, 709, 1097, 1449, 2225, 2929, 4481, 5889, 8993),
        *(11809, 18017, 23649, 36065, 47329, 72161, 94689, 144353, 189409, 288737),
    ),
    11: (
        *(184, 219, 384, 602, 852, 1668, 2312, 3368, 4656, 6768, 9344),
        *(13568, 18560, 27392, 36992, 55040, 73856, 110336, 147584, 220928, 295040),
    ),
    12: (
        *(184, 219, 384, 602, 852, 1668, 2292, 3368, 4616, 6768, 9264),
        *(13568, 18560, 27392, 36992, 55040, 73856, 110336, 147584, 220928, 295040),
    ),
    13: (11, 17, 23, 35, 47, 71, 95, 143, 191, 287, 383, 575),
}


def group_delay(acqus: ParameterFile) -> float:
    """The delay in complex points, or UNKNOWN."""
    if acqus.whole("DIGMOD", 1) == 0:  # an analogue filter, whatever GRPDLY was left behind
        return 0.0
    stored = acqus.number("GRPDLY", UNKNOWN, high=1e5)
    if stored > 0:
        return stored
    version, decimation = acqus.whole("DSPFVS", 0), acqus.number("DECIM", 1)
    table = dict(zip(_DECIMATIONS, _HALF_SAMPLES.get(version, ()), strict=False))
    if decimation in table:
        return table[int(decimation)] / (2 * decimation)
    is_unfiltered = decimation <= 1 or (stored == 0 and version not in _HALF_SAMPLES)
    return 0.0 if is_unfiltered else UNKNOWN
