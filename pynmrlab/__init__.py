"""NMR processing with NMRLab's commands and scripts."""
