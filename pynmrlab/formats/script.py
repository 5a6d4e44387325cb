"""A script that rebuilds a data set from the files that it was read from."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.version import VERSION
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import is_empty, one_line, same, shown
from pynmrlab.model.record import Record

_WIDTH = 100
# A history may come from a file, and must not be able to name any other command.
# Each is listed with the parameters that it takes by position.
_MATRIX_COMMANDS = {"absc": ("dims",), "denoise": ("dims",), "phasend": ("dim", "ph0", "ph1")}
_SET = "NMRDAT(s, e)"


def check_rebuildable(dataset: Dataset) -> None:
    """Refuse a set whose data no commands could give again."""
    way_out = "so no script can rebuild it. Keep it with browse save."
    if not any(step.command == "re" and step.kind == history.READ for step in dataset.HISTORY):
        raise NmrlabError(f"This set was not read with re, {way_out}")
    edited = {str(s.parameters.get("field")) for s in dataset.HISTORY if s.kind == history.EDIT}
    if edited - {"ACQUS"} or (dataset.MAT.size and history.is_edited(dataset.HISTORY)):
        raise NmrlabError(
            f"This set's {' and '.join(sorted(edited))} was edited by hand, {way_out}"
        )


def write_script(dataset: Dataset, made: Dataset, path: Path) -> None:
    """`made` is the set with the PROC that gave its MAT."""
    lines = [*_reading(dataset), *_processing(dataset, made), *_annotations(dataset)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def _reading(dataset: Dataset) -> Iterator[str]:
    source = dataset.SOURCE
    yield f"% Written by pynmrlab {VERSION}. The files that were read had these SHA-256 hashes:"
    yield from (one_line(f"%   {digest}  {name}") for name, digest in source.sha256.items())
    yield _call("re", [source.path], {"procno": source.procno})
    yield "s = NMRPAR.CURSET(1);"
    yield "e = NMRPAR.CURSET(2);"
    if any(step.kind == history.EDIT for step in dataset.HISTORY):
        for k, acqus in enumerate(dataset.ACQUS, 1):
            for name, value in _known(acqus).items():
                if name != "PROCS":
                    yield f"{_SET}.ACQUS({k}).{name} = {_literal(value)};"


def _processing(dataset: Dataset, made: Dataset) -> Iterator[str]:
    dimensions = range(1, max(dataset.dimensions, dataset.spectrum().ndim) + 1)
    start = history.last_transform(dataset.HISTORY)
    if start is not None:
        yield from (_call("edp", [k], _known(made.PROC[k - 1])) for k in dimensions)
        yield "tf;" if len(dimensions) == 3 else "xfb;"
    for step in dataset.HISTORY[start:]:
        if step.kind == history.MATRIX:
            if step.command not in _MATRIX_COMMANDS:
                raise NmrlabError(
                    f"The history has the step {shown(step.command)}, which no script can repeat. "
                    "Process the set again."
                )
            pairs = dict(step.parameters)
            first = [pairs.pop(name, None) for name in _MATRIX_COMMANDS[step.command]]
            yield _call(step.command, [] if first[0] is None else first, pairs)
    for step in dataset.HISTORY:
        if step.command == "xyztranspose":
            yield _call("xyztranspose", [step.parameters.get("order")], {})
    for k in dimensions:
        now, then = _known(dataset.PROC[k - 1]), _known(made.PROC[k - 1])
        changes = {n: v for n, v in now.items() if start is None or not same(v, then[n])}
        if changes:
            yield _call("edp", [k], changes | {"AUTOPHASE": now["AUTOPHASE"]})


def _annotations(dataset: Dataset) -> Iterator[str]:
    yield from (f"{_SET}.{name} = {_literal(dataset[name])};" for name in ("NAME", "COMMENT"))
    if changes := _changed(dataset.DISP):
        yield _call("edd", [], changes)
    for name, value in _changed(dataset.PEAK).items():
        yield f"{_SET}.PEAK.{name} = {_literal(value)};"


def _known(record: Record) -> dict[str, Any]:
    return {name: record.plain(name) for name in record.FIELDS}


def _changed(record: Record) -> dict[str, Any]:
    return {
        name: value
        for name, value in _known(record).items()
        if not same(record[name], record.FIELDS[name].default)
    }


def _call(command: str, arguments: list[object], pairs: Mapping[str, object]) -> str:
    words = [*map(_literal, arguments)]
    words += [f"{_literal(name)}, {_literal(value)}" for name, value in pairs.items()]
    return f"{command}({_flowed(words, ', ')});"


def _flowed(words: Iterable[str], separator: str) -> str:
    """Words on continued lines. None is ever split, for it may be a text."""
    lines = [""]
    for word in words:
        if lines[-1] and len(lines[-1]) + len(word) > _WIDTH - 20:
            lines.append("")
        lines[-1] += word + separator
    return "...\n    ".join(lines).removesuffix(separator)


def _literal(value: Any) -> str:
    """An expression that gives exactly this value, and can do nothing else."""
    if isinstance(value, str):
        return _text(value)
    if is_empty(value):
        return "[]"
    if isinstance(value, Mapping):
        pairs = (f"{_text(name)}, {_literal(item)}" for name, item in value.items())
        return f"struct({', '.join(pairs)})" if value else "[]"
    if isinstance(value, np.ndarray):
        return _literal(value.ravel().tolist())
    if isinstance(value, list | tuple):
        opening, closing = "{}" if any(isinstance(item, str) for item in value) else "[]"
        return opening + _flowed(map(_literal, value), ", ") + closing
    if not isinstance(value, int | float | np.integer | np.floating | np.bool_):
        raise NmrlabError(f"A parameter holds {shown(value)}, which no script can. Change it.")
    number = float(value)
    if not math.isfinite(number):
        return repr(number).replace("inf", "Inf").replace("nan", "NaN")
    return repr(number).removesuffix(".0")


def _text(text: str) -> str:
    pieces = [
        "'" + "".join(run).replace("'", "''") + "'"
        if is_printable
        else f"char([{' '.join(str(ord(character)) for character in run)}])"
        for is_printable, run in itertools.groupby(text, str.isprintable)
    ]
    return f"[{', '.join(pieces)}]" if len(pieces) > 1 else "".join(pieces) or "''"
