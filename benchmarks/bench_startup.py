"""The time to start, beside Python importing only NumPy and prompt_toolkit."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

import pexpect
from harness import Row, best_times

_BESIDE = "importing numpy and prompt_toolkit"
_PROGRAM = [sys.executable, "-m", "pynmrlab"]
_REPEATS = 15


def _time_to_prompt(environment: dict[str, str]) -> float:
    """From the launch on a pseudo-terminal until the prompt and its status line are drawn."""
    started = time.perf_counter()
    child = pexpect.spawn(_PROGRAM[0], _PROGRAM[1:], env=environment)
    child.delayafterread = None
    child.expect_exact("is empty")
    elapsed = time.perf_counter() - started
    child.close(force=True)
    return elapsed


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"PYNMRLAB_HOME": home, "TERM": "xterm"}
        # An installed package comes compiled, and so must ours for a fair race.
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        prompts = []

        def launch(*command: str) -> None:
            subprocess.run(command, env=environment, check=True, stdin=subprocess.DEVNULL)

        peer, statement, _ = best_times(
            lambda: launch(sys.executable, "-c", "import numpy, prompt_toolkit"),
            lambda: launch(*_PROGRAM, "-c", "x = 1;"),
            lambda: prompts.append(_time_to_prompt(environment)),
            repeats=_REPEATS,
        )
    yield Row('pynmrlab -c "x = 1;"', _BESIDE, statement / peer, "times as long", most=1.5)
    yield Row("Time to the first prompt", _BESIDE, min(prompts) / peer, "times as long", most=1.5)
