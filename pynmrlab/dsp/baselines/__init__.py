"""Baselines of spectra. `fit` joins the parts."""
