"""Figures, axes and marks with their properties. Nothing here draws."""
