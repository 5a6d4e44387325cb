"""The pipeline's wavelet steps, SMO = wavewat and denoise, and the options of shrinkage."""

from collections.abc import Mapping, Sequence
from typing import Any

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.dsp.wavelets.filters import FAMILIES, find_wavelet
from pynmrlab.dsp.wavelets.shrinkage import Shrinkage, shrink
from pynmrlab.dsp.wavelets.thresholds import RULES, Rule
from pynmrlab.dsp.wavelets.transform import Transform, dyadic_levels
from pynmrlab.dsp.wavelets.wavewat import Notch, remove_coarse_levels
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.kinds import Code, Either, Kind, Name, Number, Several, Whole
from pynmrlab.model.layout import quadrature_of
from pynmrlab.model.proc import Proc, Quadrature
from pynmrlab.processing.options import checked_options
from pynmrlab.processing.signal import Signal
from pynmrlab.processing.steps import matrix_step

FAMILY = Name(*FAMILIES, first_code=1, aliases={"symlet": "Symmlet"})
PARAMETER = Whole(0)
RULE = Name(*RULES, aliases={"visu": "soft"})
LEVEL = Whole(0, 40)
NORMALIZE = Code({0: "none", 1: "finest", 2: "levels"}, {"off": 0, "no": 0, "on": 1, "yes": 1})
TRANSFORM = Name("po", "ti")
THRESHOLD = Either(Name("universal"), Number(0))
WEIGHT = Number(0)
SHIFTS = Whole(1)
DIMENSIONS = Several(Whole(1, 3))
_OPTIONS: dict[str, Kind[Any]] = {
    "qmf_type": FAMILY,
    "par": PARAMETER,
    "thr_type": RULE,
    "L": LEVEL,
    "normalize": NORMALIZE,
    "WT_type": TRANSFORM,
    "thr": THRESHOLD,
    "weight": WEIGHT,
    "shifts": SHIFTS,
}
_USUAL_LEVEL = 4
# By the number of dimensions. Deeper levels hold little noise and much of the lines.
_DENOISE_DEPTH = {1: 7, 2: 5, 3: 4}


def remove_solvent(traces: Array, proc: Proc, signal: Signal) -> Array:
    """WAVEWAT with the settings in WW."""
    zero_fill, level, family, parameter, mirror = proc.WW
    try:
        notch = Notch(zero_fill, level, find_wavelet(family, parameter), bool(mirror))
        return remove_coarse_levels(traces, notch, signal.delay)
    except NmrlabError as error:
        raise NmrlabError(f"PROC({signal.dimension}).WW: {error}") from None


@matrix_step("denoise")
def denoise(dataset: Dataset, dims: object = None, **options: object) -> Dataset:
    """Shrink MAT over `dims`, by default over all dimensions that are spectra."""
    spectrum = dataset.spectrum()
    dimensions = sorted(set(DIMENSIONS.check(dims, "denoise: dims")), reverse=True)
    if not dimensions:
        indirect = range(spectrum.ndim, 1, -1)
        dimensions = [*(dim for dim in indirect if _is_spectral(dataset, dim)), 1]
    if dimensions[0] > spectrum.ndim:
        raise NmrlabError(
            f"denoise: dims has {dimensions[0]}, but MAT is {spectrum.ndim}D. Leave that one out."
        )
    axes = [spectrum.ndim - dimension for dimension in dimensions]
    sizes = [spectrum.shape[axis] for axis in axes]
    given = checked_options("denoise", options, _OPTIONS)
    invariant = given.setdefault("WT_type", "ti") == "ti" and "shifts" not in given
    if invariant and "par" not in given:
        given.setdefault("qmf_type", "Haar")
    if "thr" not in given:
        given.setdefault("thr_type", "auto")
    depths = [min(_DENOISE_DEPTH[len(axes)], max(dyadic_levels(size) - 2, 0)) for size in sizes]
    return dataset.with_spectrum(shrink(spectrum, _method("denoise", given, sizes, depths), axes))


def _is_spectral(dataset: Dataset, dimension: int) -> bool:
    # A MAT that the user assigned has no ACQUS to say that it is an array of spectra.
    if not dataset.SER.size and dimension > dataset.ACQUS[0].DIM:
        return dataset.PROC[dimension - 1].quadrature != Quadrature.NONE
    return quadrature_of(dataset, dimension) != Quadrature.NONE


def shrink_array(
    command: str, values: Array, axes: Sequence[int], options: Mapping[str, object]
) -> Array:
    """Shrink over `axes` with users' options. Those left out are WaveLab's usual ones."""
    sizes = [values.shape[axis] for axis in axes]
    depths = [max(dyadic_levels(size) - _USUAL_LEVEL, min(size - 1, 1)) for size in sizes]
    return shrink(
        values, _method(command, checked_options(command, options, _OPTIONS), sizes, depths), axes
    )


def _method(command: str, given: dict[str, Any], sizes: list[int], depths: list[int]) -> Shrinkage:
    """`depths` apply unless L is given."""
    if "L" in given:
        depths = [max(dyadic_levels(size) - given["L"], 0) for size in sizes]
        if not any(depths):
            raise NmrlabError(
                f"{command}: L is {given['L']}, which leaves all {max(sizes)} points untouched."
                f" Use an L below {dyadic_levels(max(sizes))}."
            )
    name, threshold = given.get("thr_type", "hard"), given.get("thr", "universal")
    if threshold != "universal" and name not in ("hard", "soft"):
        raise NmrlabError(
            f"{command}: thr is {threshold:g}, but thr_type {name} finds its own threshold."
            " Use hard or soft, or scale the threshold with weight."
        )
    noise: Any = NORMALIZE.text(given.get("normalize", 2))
    rule = Rule(
        name, None if threshold == "universal" else threshold, given.get("weight", 1), noise
    )
    wavelet = find_wavelet(given.get("qmf_type", "Symmlet"), given.get("par"))
    invariant = given.get("WT_type") == "ti" and "shifts" not in given
    return Shrinkage(Transform(wavelet, tuple(depths), invariant), rule, given.get("shifts", 1))
