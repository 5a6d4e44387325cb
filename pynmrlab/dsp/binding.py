"""One dissociation constant from the positions of peaks in fast exchange."""

from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import BoolArray, RealArray

FEWEST_POINTS = 3
_DECADES = 4  # searched on each side of the largest ligand concentration
_OUTLIER = 5.0


class Binding(NamedTuple):
    """Each peak lies at `free + bound_fraction * full_shift`. Arrays have a row for each peak."""

    kd: float
    error: float
    fitted: BoolArray
    free: RealArray
    full_shift: RealArray


def bound_fraction(ligand: RealArray, protein: RealArray | float, kd: float) -> RealArray:
    """The share of the protein that is bound at one site, from total concentrations."""
    total = protein + ligand + kd
    # The usual root, rewritten so that it holds its digits down to no protein at all.
    return np.asarray(2 * ligand / (total + np.sqrt(total**2 - 4 * protein * ligand)))


def fit_binding(positions: RealArray, ligand: RealArray, protein: RealArray) -> Binding:
    """Fit (peaks, spectra, dimensions) positions, which are NaN where a peak is lost.

    Fitting positions, not distances from the first spectrum, keeps that spectrum's noise from
    entering every point. Peaks that follow the common curve far worse than the rest are left
    out. The error is infinite where the data only bound Kd from one side.
    """
    model = _Model(positions, ligand, protein)
    fitted = np.ones(len(positions), bool)
    for _ in range(3):
        misfits = model.misfits(model.best(fitted)) / model.spare
        spans = np.nanmax(np.linalg.norm(positions - model.means, axis=-1), axis=1)
        fitted = misfits <= np.maximum(_OUTLIER**2 * np.median(misfits), (0.05 * spans) ** 2)
    log_kd = model.best(fitted)
    free, full_shift = model.lines(log_kd)
    kd = float(np.exp(log_kd))
    return Binding(kd, kd * model.relative_error(log_kd, fitted), fitted, free, full_shift)


class _Model:
    """For a given Kd the rest is linear, so the search is over log Kd alone."""

    def __init__(self, positions: RealArray, ligand: RealArray, protein: RealArray) -> None:
        self.ligand, self.protein = ligand, protein
        self.seen = np.isfinite(positions).all(axis=-1)
        self.means = np.nanmean(positions, axis=1, keepdims=True)
        self.centred = np.nan_to_num(positions - self.means)
        self.spare = (self.seen.sum(axis=1) - 2) * positions.shape[-1]
        self.grid = np.log(ligand.max()) + np.log(10) * np.linspace(-_DECADES, _DECADES, 161)
        self.table = np.array([self.misfits(log_kd) for log_kd in self.grid])

    def _fractions(self, log_kd: float) -> tuple[RealArray, RealArray]:
        """Each peak's mean bound fraction, and the departures from it where the peak is seen."""
        fractions = bound_fraction(self.ligand, self.protein, np.exp(log_kd))
        means = (self.seen @ fractions / self.seen.sum(axis=1))[:, None]
        return means, (fractions - means) * self.seen

    def lines(self, log_kd: float) -> tuple[RealArray, RealArray]:
        means, departures = self._fractions(log_kd)
        spread = (departures**2).sum(axis=1, keepdims=True) + 1e-300
        slopes = np.einsum("ps,psd->pd", departures, self.centred) / spread
        return self.means[:, 0] - means * slopes, slopes

    def _residuals(self, log_kd: float) -> RealArray:
        curves = self._fractions(log_kd)[1][..., None] * self.lines(log_kd)[1][:, None]
        return np.asarray(self.centred - curves)

    def misfits(self, log_kd: float) -> RealArray:
        return np.asarray((self._residuals(log_kd) ** 2).sum(axis=(1, 2)))

    def best(self, fitted: BoolArray) -> float:
        from scipy.optimize import minimize_scalar

        index = int((self.table @ fitted).argmin())
        bounds = self.grid[max(index - 1, 0)], self.grid[min(index + 1, len(self.grid) - 1)]
        found = minimize_scalar(
            lambda log_kd: self.misfits(log_kd) @ fitted, bounds=bounds, options={"xatol": 1e-8}
        )
        return float(found.x)

    def relative_error(self, log_kd: float, fitted: BoolArray) -> float:
        """The larger of the errors from the residuals and from how well the peaks agree."""
        residuals = self._residuals(log_kd)[fitted]
        slopes = (self._residuals(log_kd + 1e-3) - self._residuals(log_kd - 1e-3))[fitted] / 2e-3
        spare = self.spare[fitted].sum() - 1
        variance = (residuals**2).sum() / max(spare, 1)
        curvature = (slopes**2).sum()
        at_ends = (self.table[[0, -1]] @ fitted).min()
        if spare < 1 or curvature == 0 or at_ends <= (residuals**2).sum() + variance:
            return np.inf
        pulls = (residuals * slopes).sum(axis=(1, 2))
        scatter = (pulls**2).sum() * len(pulls) / max(len(pulls) - 1, 1) / curvature**2
        return float(np.sqrt(max(variance / curvature, scatter)))
