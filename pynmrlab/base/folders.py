"""Where the user's own files live. The variable PYNMRLAB_HOME overrides both folders."""

import os
from pathlib import Path


def configuration_folder() -> Path:
    """The folder of `startup.m`."""
    from platformdirs import user_config_path

    return Path(os.environ.get("PYNMRLAB_HOME") or user_config_path("pynmrlab", appauthor=False))


def state_folder() -> Path:
    """The folder of the prompt's history."""
    from platformdirs import user_state_path

    return Path(os.environ.get("PYNMRLAB_HOME") or user_state_path("pynmrlab", appauthor=False))
