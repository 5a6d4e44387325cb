"""The orthogonal wavelet filters of NMRLab, named and oriented as in WaveLab."""

from functools import cache
from typing import Any

from pynmrlab.base.errors import NmrlabError

# In the order of NMRLab's codes, which count from 1.
FAMILIES = ("Haar", "Beylkin", "Coiflet", "Daubechies", "Symmlet", "Vaidyanathan")
_PARAMETERS = {"Coiflet": range(1, 6), "Daubechies": range(4, 21, 2), "Symmlet": range(4, 11)}
_USUAL_PARAMETER = {"Coiflet": 3, "Daubechies": 4, "Symmlet": 8}
_REVERSED_SYMMLETS = (4, 5, 6, 7, 10)

# PyWavelets lacks Beylkin, Vaidyanathan and this Coiflet 1. Its Coiflets 4 and 5 differ by up to
# 1e-5 from the published tables, which old results were made with.
# fmt: off
_PUBLISHED_TAPS = {
    ("Beylkin", 0): (
        0.099305765374, 0.424215360813, 0.699825214057, 0.449718251149, -0.110927598348,
        -0.264497231446, 0.026900308804, 0.155538731877, -0.017520746267, -0.088543630623,
        0.019679866044, 0.042916387274, -0.017460408696, -0.014365807969, 0.010040411845,
        0.001484234782, -0.002736031626, 0.000640485329,
    ),
    ("Coiflet", 1): (
        0.038580777748, -0.126969125396, -0.077161555496, 0.607491641386, 0.745687558934,
        0.226584265197,
    ),
    ("Coiflet", 4): (
        0.000892313668, -0.001629492013, -0.007346166328, 0.016068943964, 0.026682300156,
        -0.081266699680, -0.056077313316, 0.415308407030, 0.782238930921, 0.434386056491,
        -0.066627474263, -0.096220442034, 0.039334427123, 0.025082261845, -0.015211731527,
        -0.005658286686, 0.003751436157, 0.001266561929, -0.000589020757, -0.000259974552,
        0.000062339034, 0.000031229876, -0.000003259680, -0.000001784985,
    ),
    ("Coiflet", 5): (
        -0.000212080863, 0.000358589677, 0.002178236305, -0.004159358782, -0.010131117538,
        0.023408156762, 0.028168029062, -0.091920010549, -0.052043163216, 0.421566206727,
        0.774289603736, 0.437991626226, -0.062035963906, -0.105574208705, 0.041289208741,
        0.032683574283, -0.019761779012, -0.009164231153, 0.006764185419, 0.002433373209,
        -0.001662863769, -0.000638131296, 0.000302259520, 0.000140541149, -0.000041340484,
        -0.000021315014, 0.000003734597, 0.000002063806, -0.000000167408, -0.000000095158,
    ),
    ("Vaidyanathan", 0): (
        -0.000062906118, 0.000343631905, -0.000453956620, -0.000944897136, 0.002843834547,
        0.000708137504, -0.008839103409, 0.003153847056, 0.019687215010, -0.014853448005,
        -0.035470398607, 0.038742619293, 0.055892523691, -0.077709750902, -0.083928884366,
        0.131971661417, 0.135084227129, -0.194450471766, -0.263494802488, 0.201612161775,
        0.635601059872, 0.572797793211, 0.250184129505, 0.045799334111,
    ),
}
# fmt: on


def find_wavelet(family: str | int, parameter: int | None = None) -> Any:
    """The PyWavelets wavelet whose `rec_lo` is WaveLab's filter, by its family's name or code.

    The parameter is the number of taps for Daubechies, and the order for Coiflet and Symmlet.
    The other families have one member, which any parameter selects.
    """
    name = FAMILIES[family - 1] if isinstance(family, int) else family
    if name not in _PARAMETERS:
        return _build(name, 0)
    if parameter is None:
        parameter = _USUAL_PARAMETER[name]
    if parameter not in _PARAMETERS[name]:
        allowed = ", ".join(map(str, _PARAMETERS[name]))
        raise NmrlabError(f"par is {parameter}; for a {name} wavelet use one of {allowed}.")
    return _build(name, parameter)


@cache
def _build(name: str, parameter: int) -> Any:
    import pywt

    if (name, parameter) in _PUBLISHED_TAPS:
        taps = list(_PUBLISHED_TAPS[name, parameter])
    else:
        short = {
            "Haar": "haar",
            "Coiflet": f"coif{parameter}",
            "Daubechies": f"db{parameter // 2}",
            "Symmlet": f"sym{parameter}",
        }
        taps = pywt.Wavelet(short[name]).rec_lo
        if name == "Symmlet" and parameter in _REVERSED_SYMMLETS:
            taps = taps[::-1]
    # orthogonal_filter_bank would rescale the taps, and Vaidyanathan's do not sum to exactly √2.
    high = list(pywt.qmf(taps))
    label = f"{name} {parameter}" if parameter else name
    return pywt.Wavelet(label, filter_bank=(taps[::-1], high[::-1], taps, high))
