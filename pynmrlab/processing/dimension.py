"""The pipeline: one dimension, from time to frequency, as its PROC says."""

from collections.abc import Callable

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.dsp import fourier, solvent, windows
from pynmrlab.model.axis import Grid
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.layout import layout_of, quadrature_of
from pynmrlab.model.proc import Phasing, Proc, Quadrature, Solvent
from pynmrlab.processing.signal import Signal


class Pipeline:
    """Call it with a block of (traces, time points) to get their complex spectra.

    All that the traces have in common is worked out once, here. REF and GRID must be up to date.
    """

    def __init__(self, dataset: Dataset, dimension: int) -> None:
        self.proc = proc = dataset.PROC[dimension - 1]
        self.layout = layout = layout_of(dataset, dimension)
        self.signal = signal = _signal(dataset, dimension)
        size = layout.grid.size
        # Bruker's sine ends half a stored row late, and a paired mode stores two for each point.
        is_paired = dimension == 1 or quadrature_of(dataset, dimension).rows == 2
        self._weights = _weights(proc, signal, layout.predicted, 0.5 if is_paired else 1.0)
        if not signal.real:
            self._weights = self._weights * fourier.centring(layout.predicted, size)
        first = layout.grid.first - 1
        self._kept = slice(first, first + layout.grid.points)
        ph0, ph1 = (proc.PH0, proc.PH1) if proc.PHASE == Phasing.PHASE else (0.0, 0.0)
        delay = signal.delay if proc.PKNL else 0.0
        # With an odd size, the first point lies half a point inside the edge.
        ph0 -= 180 * delay * (size % 2) / size
        self._phases = None
        if delay or ph0 or ph1:
            fractions = self._final(np.arange(size) / size)
            self._phases = fourier.phase_factors(fractions, ph0, ph1, delay)

    @property
    def predicts(self) -> bool:
        return self.proc.LPB > 0 or self.layout.predicted > self.layout.used

    def __call__(self, traces: Array) -> Array:
        traces = self._in_time(traces[:, : self.layout.used])
        size = self.layout.grid.size
        if self.signal.real:
            spectra = fourier.real_transform(traces * self._weights, size)
        else:
            spectra = fourier.weighted_transform(traces, self._weights, size)
        spectra = self._final(spectra)
        if self._phases is not None:
            spectra *= self._phases
        return spectra

    def _final(self, spectra: Array) -> Array:
        return (spectra[..., ::-1] if self.proc.REVERT else spectra)[..., self._kept]

    def _in_time(self, traces: Array) -> Array:
        proc, signal = self.proc, self.signal
        if proc.BC:
            traces = solvent.subtract_offset(traces, proc.BC, delay=signal.delay)
        if proc.SMO != Solvent.NONE:
            traces = _without_solvent(traces, proc, signal)
        if proc.CADZOW:
            from pynmrlab.processing.lowrank import reduce_rank

            traces = reduce_rank(traces, proc, signal)
        if self.predicts:
            from pynmrlab.processing import prediction

            if proc.LPB:
                traces = prediction.predict_backward(traces, proc, signal)
            if self.layout.predicted > self.layout.used:
                needed = proc.replace(LP=self.layout.predicted)
                traces = prediction.predict_forward(traces, needed, signal)
        return traces


def _signal(dataset: Dataset, dimension: int) -> Signal:
    proc, acqus = dataset.PROC[dimension - 1], dataset.ACQUS[dimension - 1]
    delay = acqus.GRPDLY if dimension == 1 else 0.0
    if delay < 0:
        raise NmrlabError(
            f"The digital filter's delay is not known for DSPFVS {acqus.DSPFVS} with DECIM "
            f"{acqus.DECIM:g}. Set it, in points, with NMRDAT(s,e).ACQUS(1).GRPDLY = ..."
        )
    real = dimension > 1 and proc.INC == Quadrature.TPPI
    rate = acqus.SW_h * (2 if real else 1)
    carrier = Grid(*proc.GRID).carrier_ppm
    return Signal(dimension, rate, delay, real, carrier, proc.REF[4], bool(proc.REVERT))


def _weights(proc: Proc, signal: Signal, points: int, overhang: float) -> Array:
    broadening = proc.LB * (proc.LB_FACTOR if proc.WDWF == "em" else 1)
    window = windows.Window(proc.WDWF, broadening, proc.GB, proc.SSB, proc.WDWSIZ)
    try:
        weights = windows.weights(
            window, points, signal.rate, delay=signal.delay, overhang=overhang
        )
    except NmrlabError as error:
        raise NmrlabError(f"Dimension {signal.dimension}: {error}") from None
    if proc.GIBBS:
        weights[0] *= proc.FCOR
    return weights


def _without_solvent(traces: Array, proc: Proc, signal: Signal) -> Array:
    if proc.SMO == Solvent.SVDSOL:
        from pynmrlab.processing.lowrank import remove_solvent

        return remove_solvent(traces, proc, signal)
    notch = _notch(proc, signal)
    if not signal.real:
        return notch(traces)
    # TPPI puts the carrier at a quarter of the rate, and its mirror image at minus that.
    carrier = 1j ** (np.arange(traces.shape[1]) % 4)
    centred = traces * carrier.conj()
    return np.asarray(traces - 2 * ((centred - notch(centred)) * carrier).real)


def _notch(proc: Proc, signal: Signal) -> Callable[[Array], Array]:
    if proc.SMO == Solvent.SMO:
        return lambda x: solvent.subtract_polynomial(x, proc.SMO_order, delay=signal.delay)
    if proc.SMO == Solvent.SOL:
        half_width, extrapolation, sine = proc.SOL
        return lambda x: solvent.subtract_running_mean(
            x, half_width, extrapolation, sine=bool(sine), delay=signal.delay
        )
    from pynmrlab.processing.wavelets import remove_solvent

    return lambda x: remove_solvent(x, proc, signal)
