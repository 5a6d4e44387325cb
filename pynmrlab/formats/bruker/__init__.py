"""Bruker experiment folders: reading them, and writing synthetic ones."""
