"""The arguments of the command line."""

import argparse
import sys
from pathlib import Path
from typing import NamedTuple, NoReturn

from pynmrlab.base.version import VERSION

_EXAMPLES = """\
examples:
  pynmrlab                       the prompt; piped input runs as a script
  pynmrlab job.m                 run a script
  pynmrlab -c "re data/10; xfb"  run code
  pynmrlab study.h5              open an archive, then the prompt
  pynmrlab data/10               read an experiment, then the prompt

At the prompt, type help. The first error in a script ends it with exit status 1.
"""


class Options(NamedTuple):
    paths: list[Path]
    code: list[str]
    interactive: bool


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"pynmrlab: {message}. See pynmrlab --help.\n")


def parse(arguments: list[str] | None) -> Options:
    parser = _Parser(
        prog="pynmrlab",
        description="NMR processing with NMRLab's commands and scripts.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "paths",
        nargs="*",
        metavar="PATH",
        help="a script to run, or an archive, .mat file or experiment to open; taken in order",
    )
    parser.add_argument(
        "-c", dest="code", action="append", default=[], help="code to run, after any PATH"
    )
    parser.add_argument(
        "-i", dest="interactive", action="store_true", help="stay at the prompt afterwards"
    )
    parser.add_argument("--version", action="version", version=f"pynmrlab {VERSION}")
    given = parser.parse_intermixed_args(
        _shielded(sys.argv[1:] if arguments is None else arguments)
    )
    if "" in given.paths:
        parser.error("a PATH is empty")
    return Options([Path(path) for path in given.paths], given.code, given.interactive)


def _shielded(words: list[str]) -> list[str]:
    """argparse would take code such as `-pi` for an option; a space in front prevents that."""
    return [
        f" {word}" if before == "-c" and word.startswith("-") else word
        for before, word in zip(["", *words], words, strict=False)
    ]
