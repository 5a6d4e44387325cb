"""NMRPipe's FIDs and spectra."""
