"""The command reference and the table of parameters, as Markdown."""

import re

from pynmrlab.commands.help import STRUCTS, field_facts, is_laid_out
from pynmrlab.commands.registry import FAMILIES, Command, all_commands
from pynmrlab.model.record import Record

_NOTICE = "<!-- Generated from the source by: python3 dev.py docs -->"
_PARAMETERS = """\
# Parameters

`NMRDAT(s,e)` is experiment `e` of set `s`. Set a field with `edp` or `edd`, or by assignment, as in
`NMRDAT(1,1).PROC(2).LB = 5`. Codes and names are both accepted, and names in any letter case. A
value outside its range is refused. Any struct takes fields of your own, and archives keep them.

`PROC` is listed in the order applied; [processing](processing.md) gives the formulas. The defaults
are those of an empty place, and `re` replaces them. Time points are complex points, and real ones
for TPPI."""
_TITLES = {"NMRDAT": "NMRDAT(s,e)", "PROC": "PROC(1..3)", "ACQUS": "ACQUS(1..3)"}


def command_pages() -> dict[str, str]:
    """The index and one page for each family, by file name."""
    index = [_NOTICE, "# Commands", "At the prompt, `help NAME` shows the same text."]
    pages = {}
    for family, title in FAMILIES.items():
        members = [entry for entry in all_commands().values() if entry.family == family]
        pages[f"{family}.md"] = _joined([_NOTICE, f"# {title}", *map(_section, members)])
        rows = [
            [f"[`{c.name}`]({family}.md#{c.name.replace(' ', '-')})", _escaped(c.summary)]
            for c in members
        ]
        index += [f"## {title}", _table(["Command", "Effect"], rows)]
    return {"README.md": _joined(index), **pages}


def parameter_page() -> str:
    parts = [_NOTICE, _PARAMETERS]
    for name, record in STRUCTS.items():
        parts += [f"## {_TITLES.get(name, name)}", _field_table(record)]
    return _joined(parts)


def _section(entry: Command) -> str:
    paragraphs = entry.doc.partition("\nExample:\n")[0].strip().split("\n\n")
    shown = [
        f"```text\n{text}\n```" if is_laid_out(text) else _escaped(text) for text in paragraphs
    ]
    usage, example = f"```text\n{entry.usage}\n```", f"```matlab\n{entry.example}\n```"
    return "\n\n".join([f"## {entry.name}", usage, *shown, example])


def _field_table(record: type[Record]) -> str:
    rows = [
        [f"`{name}`", *map(_escaped, (field.help, field.unit, *field_facts(field)))]
        for name, field in record.FIELDS.items()
    ]
    return _table(["Field", "Meaning", "Unit", "Values", "Default"], rows)


def _table(heads: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, ["---"] * len(heads), *rows])


def _escaped(text: str) -> str:
    return re.sub(r"([*<|$\\])", r"\\\1", text)


def _joined(parts: list[str]) -> str:
    return "\n\n".join(parts) + "\n"
