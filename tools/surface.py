"""The public surface as lines of text, each a promise to users' scripts and programs."""

import dataclasses
import re
import subprocess
import sys
import typing
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pynmrlab
from pynmrlab.commands.help import STRUCTS
from pynmrlab.commands.registry import Command, all_commands
from pynmrlab.matlab.builtins import all_builtins
from pynmrlab.model import kinds
from pynmrlab.model.dataset import Source
from pynmrlab.model.history import Step
from pynmrlab.model.plain import shown

FILE = Path(__file__).resolve().parents[1] / "tests" / "public_surface.txt"


def promised() -> set[str]:
    return set(FILE.read_text(encoding="utf-8").splitlines()) if FILE.exists() else set()


def present() -> set[str]:
    lines = {f"python {name}" for name in dir(pynmrlab)}
    lines |= {f"builtin {name}" for name, _ in all_builtins()}
    usage = subprocess.check_output([sys.executable, "-m", "pynmrlab", "--help"], text=True)
    lines |= {f"flag {flag}" for flag in re.findall(r"\[(-[-\w]+)", usage)}
    for entry in all_commands().values():
        lines |= {f"command {entry.name}: {fact}" for fact in _command_facts(entry)}
    for struct, record in [*STRUCTS.items(), ("SOURCE", Source), ("HISTORY", Step)]:
        for name, field in record.FIELDS.items():
            lines |= {f"field {struct}.{name}{fact}" for fact in ["", *_choices(field.kind)]}
    return lines


def _command_facts(entry: Command) -> Iterator[str]:
    yield "exists"
    for number, parameter in enumerate(entry.parameters, 1):
        name = parameter.name.rstrip("_")
        if parameter.kind is parameter.KEYWORD_ONLY:
            role = f"option {name}"
        elif parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            role = f"argument {number} {name}"
        else:
            role = f"argument {number}, {parameter.kind.description}"
        yield role
        if parameter.default is not parameter.empty:
            yield f"{role} defaults to {shown(parameter.default)}"
        yield from (role + choice for choice in _choices(entry.kinds[parameter.name]))
    yield from (f"output {number}" for number in range(1, len(entry.outputs) + 1))
    returned = entry.signature.return_annotation
    for result in filter(dataclasses.is_dataclass, (returned, *typing.get_args(returned))):
        yield from (f"result field {field.name}" for field in dataclasses.fields(result))


def _choices(kind: kinds.Kind[Any]) -> list[str]:
    if isinstance(kind, kinds.Switch):
        return []
    if isinstance(kind, kinds.Code):
        return [f" takes {name} as {code}" for code, name in kind.names.items()]
    return [f" takes {name}" for name in kind.choices]
