"""From a scene to matplotlib. Imported only when something is to be seen."""
