"""NMRDAT in .mat files: NMRLab's saves coming in, and exports going out."""
