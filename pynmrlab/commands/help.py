"""Help on commands and parameters, from the registry and the field descriptions."""

import textwrap
from typing import Any

from pynmrlab.base.errors import NmrlabError, suggestion
from pynmrlab.base.topspin import COMMANDS, PARAMETERS, command_hint
from pynmrlab.commands.registry import FAMILIES, Command, all_commands, command
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.disp import Disp
from pynmrlab.model.peaks import Peaks
from pynmrlab.model.plain import one_line
from pynmrlab.model.proc import Proc
from pynmrlab.model.record import Field, Nested, Record, Records
from pynmrlab.session.parameters import Parameters
from pynmrlab.session.workspace import Workspace

STRUCTS: dict[str, type[Record]] = {
    "NMRDAT": Dataset,
    "PROC": Proc,
    "DISP": Disp,
    "ACQUS": Acqus,
    "PEAK": Peaks,
    "NMRPAR": Parameters,
}
_WIDTH = 79
_FIRST_STEPS = """\
re FOLDER reads an experiment, xfb processes it, uicont shows it, edp changes its
parameters and browse save FILE.h5 archives it. With no data at hand: makeser demo"""
_MORE = """\
help NAME explains a command, a parameter, a MATLAB function or a file of yours.
help NMRDAT, PROC, DISP, ACQUS, PEAK or NMRPAR lists the fields, and
help topspin translates TopSpin's words."""


@command("session", usage="help([name])")
def help_(workspace: Workspace, name: str = "", action: str = "") -> None:
    """List the commands; or explain a command, a parameter, a function or a file of yours.

    Example:
        help xfb
        help browse save
        help LB
    """
    topic = f"{name} {action}".strip()
    text = _explanation(workspace, topic) if topic else _overview()
    if text is None:
        fields = [field for record in STRUCTS.values() for field in record.FIELDS]
        hint = command_hint(topic) or suggestion(topic, [*all_commands(), *STRUCTS, *fields])
        raise NmrlabError(
            f"There is no help on {one_line(topic)}.{hint} help alone lists the commands."
        )
    workspace.say(text)


def _overview() -> str:
    commands = all_commands().values()
    lines = [_FIRST_STEPS, ""]
    for family, title in FAMILIES.items():
        names = ", ".join(c.name.replace(" ", "\xa0") for c in commands if c.family == family)
        line = textwrap.fill(names, _WIDTH, initial_indent=f"{title}: ", subsequent_indent="    ")
        lines.append(line.replace("\xa0", " "))
    return "\n".join([*lines, "", _MORE])


def _explanation(workspace: Workspace, topic: str) -> str | None:
    commands = all_commands()
    if topic.lower() == "topspin":
        return _topspin_text()
    if topic in STRUCTS:
        return "\n".join(_field_text(field) for field in STRUCTS[topic].FIELDS.values())
    other = workspace.describe_other(topic)
    if topic in commands and not workspace.is_shadowed(topic):
        return _command_text(commands[topic])
    if other is not None:
        return other
    for is_match in (topic.__eq__, lambda name: name.lower() == topic.lower()):
        found = [
            _field_text(field, f"{struct}.")
            for struct, record in STRUCTS.items()
            for name, field in record.FIELDS.items()
            if is_match(name)
        ]
        if found:
            return "\n".join(found)
    return _command_text(commands[topic.lower()]) if topic.lower() in commands else None


def _topspin_text() -> str:
    rows = {**COMMANDS, "abs": "absc", **{key.upper(): ours for key, ours in PARAMETERS.items()}}
    rows |= {"SSB 2": "SSB 90, in degrees", "F2, F1 of a 2D": "dimensions 1, 2"}
    return "\n".join(f"{theirs}: {ours}" for theirs, ours in rows.items())


def _command_text(entry: Command) -> str:
    actions = [c for name, c in all_commands().items() if name.startswith(f"{entry.name} ")]
    parts = [textwrap.fill(entry.usage, _WIDTH, subsequent_indent="    ")]
    parts += [_refilled(paragraph) for paragraph in entry.doc.split("\n\n")]
    if actions:
        listed = [f"  {action.usage}\n      {action.summary}" for action in actions]
        parts.append("\n".join(["Actions:", *listed]))
    return "\n\n".join(parts)


def is_laid_out(paragraph: str) -> bool:
    """Whether it is an example, a list or a table, which must keep its lines."""
    return any(line.startswith((" ", "-", "|")) or "  " in line for line in paragraph.split("\n"))


def _refilled(paragraph: str) -> str:
    if is_laid_out(paragraph):
        return paragraph
    return textwrap.fill(paragraph, _WIDTH, break_on_hyphens=False)


def field_facts(field: Field[Any]) -> tuple[str, str]:
    """What a field may hold, and its default; both empty for a struct or a matrix."""
    if isinstance(field.kind, (Nested, Records)):
        return "", ""
    default = "" if field.name in ("USE_RAM", "VERSION") else field.kind.text(field.default)
    return field.kind.allowed, "" if default == "[]" else default


def _field_text(field: Field[Any], prefix: str = "") -> str:
    allowed, default = field_facts(field)
    text = f"{prefix}{field.name}{f' ({field.unit})' if field.unit else ''}: {field.help}."
    if prefix and allowed:
        text += f" It is {allowed}" + (f"; the default is {default}." if default else ".")
    return textwrap.fill(text, _WIDTH, subsequent_indent="    ")
