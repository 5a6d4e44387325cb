"""Tab completion."""

import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands import registry
from pynmrlab.commands.help import STRUCTS
from pynmrlab.matlab.syntax.keywords import KEYWORDS
from pynmrlab.model.disp import Disp
from pynmrlab.model.proc import Proc
from pynmrlab.model.record import Field
from pynmrlab.repl.context import Context, context_of
from pynmrlab.scripting.runner import ScriptRunner

Offers = dict[str, str]
"""Words, each with a few words of explanation."""

_PARAMETERS = {"edp": Proc.FIELDS, "edd": Disp.FIELDS}
_TAKE_NAMES = ("doc", "edit", "exist", "help", "type", "which")
_TAKE_VARIABLES = ("clear", "clearvars", "disp", "who", "whos")
_TAKE_FOLDERS = ("addpath", "cd", "rmdir", "rmpath")
_NEEDS_QUOTES = re.compile(r"""[\s,;%'"()\[\]{}=]""")


class PromptCompleter(Completer):
    def __init__(self, runner: ScriptRunner) -> None:
        self._runner = runner

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterator[Completion]:
        context = context_of(document.text_before_cursor, set(self._variables()))
        if context is None:
            return
        offers, takes_paths = self._offers(context)
        word = context.word
        matches = [name for name in offers if name.startswith(word)] or [
            name for name in offers if name.lower().startswith(word.lower())
        ]
        for name in matches:
            yield Completion(name, -context.length, display_meta=offers[name])
        if takes_paths:
            yield from _paths(context)

    def _variables(self) -> list[str]:
        return self._runner.interpreter.frame.names()

    def _names(self) -> Offers:
        commands = registry.all_commands()
        names = sorted({*self._runner.names(), *KEYWORDS})
        offers = {name: commands[name].summary if name in commands else "" for name in names}
        return dict.fromkeys(self._variables(), "variable") | {
            name: text for name, text in offers.items() if name not in self._variables()
        }

    def _offers(self, context: Context) -> tuple[Offers, bool]:
        """The words that fit here, and whether paths do too."""
        callee, before = context.callee, context.before
        if context.owner:
            return self._fields(context.owner), False
        if context.field:
            field = _known_fields().get(context.field)
            return _choices(field.kind if field else None), not (field and field.kind.choices)
        if not callee and not context.is_quoted:
            return self._names(), False
        if callee in _TAKE_NAMES:
            topics = _explained(_known_fields()) | dict.fromkeys(STRUCTS, "")
            return _actions(before[0]) if before else self._names() | topics, False
        if callee in _TAKE_VARIABLES and not context.is_quoted:
            return dict.fromkeys(self._variables(), ""), False
        if callee in _PARAMETERS:
            return _parameter_offers(_PARAMETERS[callee], before), False
        if not before and (actions := _actions(callee)):
            return actions, False
        if before and (action := registry.find(f"{callee} {before[0].lower()}")):
            return _argument_offers(action, before[1:])
        command = registry.find(callee)
        return _argument_offers(command, before) if command else ({}, True)

    def _fields(self, owner: str) -> Offers:
        try:
            names = self._runner.field_names(owner)
        except NmrlabError:
            return {}
        struct = re.sub(r"\(.*\)$", "", owner.rpartition(".")[2])
        known = _explained(STRUCTS[struct].FIELDS) if struct in STRUCTS else {}
        return {name: known.get(name, "") for name in names}


def _known_fields() -> dict[str, Field[Any]]:
    return {name: field for record in STRUCTS.values() for name, field in record.FIELDS.items()}


def _explained(fields: Mapping[str, Field[Any]]) -> Offers:
    return {name: field.help for name, field in fields.items()}


def _choices(kind: Any) -> Offers:
    return dict.fromkeys(kind.choices if kind else (), "")


def _actions(name: str) -> Offers:
    commands = registry.all_commands().items()
    prefix = f"{name} "
    return {n.removeprefix(prefix): c.summary for n, c in commands if n.startswith(prefix)}


def _parameter_offers(fields: Mapping[str, Field[Any]], before: tuple[str, ...]) -> Offers:
    by_name = {name.lower(): field for name, field in fields.items()}
    first = next((k for k, word in enumerate(before) if word.lower() in by_name), len(before))
    if (len(before) - first) % 2 == 0:
        return _explained(fields)
    field = by_name.get(before[-1].lower())
    return _choices(field.kind if field else None)


def _argument_offers(command: registry.Command, before: tuple[str, ...]) -> tuple[Offers, bool]:
    options = {option.name.rstrip("_"): option for option in command.options}
    by_name = {name.lower(): option for name, option in options.items()}
    named = by_name.get(before[-1].lower()) if before else None
    slot = named if named and named.annotation is not bool else None
    offers = {} if slot else dict.fromkeys(options, "option")
    if not slot and not any(word.lower() in by_name for word in before):
        slot = next(iter(command.positional[len(before) :]), None)
    if slot is None:
        return offers, False
    offers = offers if slot.default is not slot.empty else {}
    is_path = Path in (slot.annotation, *getattr(slot.annotation, "__args__", ()))
    return _choices(command.kinds[slot.name]) | offers, is_path


def _paths(context: Context) -> Iterator[Completion]:
    start = os.path.basename(context.word)
    folder = context.word[: len(context.word) - len(start)]
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            found = {e.name: e.is_dir() for e in entries if e.name.startswith(start)}
    except (OSError, ValueError):
        return
    for name in sorted(found, key=_natural_order):
        is_hidden = name.startswith(".") and not start
        if is_hidden or not name.isprintable():
            continue
        if context.callee in _TAKE_FOLDERS and not found[name]:
            continue
        entry = name + "/" * found[name]
        text = (folder + entry).replace("'", "''")
        if not context.is_quoted and _NEEDS_QUOTES.search(text):
            text = f"'{text}'"
        yield Completion(text, -context.length, display=entry)


def _natural_order(name: str) -> list[str]:
    """Experiment 2 comes before experiment 10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
