"""Reference frequencies and shifts."""

import re

ZERO_CELSIUS = 273.15
# The frequency of 0 ppm as a fraction of that of DSS's protons, as IUPAC recommends for
# biomolecules (Markley and others, 1998); 19F is on the unified scale (Harris and others, 2001).
FREQUENCY_RATIOS = {
    "1H": 1.0,
    "2H": 0.153506088,
    "13C": 0.251449530,
    "15N": 0.101329118,
    "19F": 0.94094011,
    "31P": 0.404808636,
}


def standard_name(nucleus: str) -> str:
    """A nucleus as Bruker writes it: 15N for N15 too."""
    parts = re.fullmatch(r"([A-Za-z]{1,2})(\d{1,3})", nucleus.strip())
    return parts[2] + parts[1].capitalize() if parts else nucleus.strip()


def water_ppm(kelvin: float) -> float:
    """Water's shift from DSS near pH 5.5 (Cavanagh and others, Protein NMR Spectroscopy)."""
    return 7.83 - kelvin / 96.9
