"""Private. From raw data and processing parameters to spectra."""
