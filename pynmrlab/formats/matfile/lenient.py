"""Records from the structs of another program, with nothing refused and nothing lost."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.plain import is_empty, struct_list
from pynmrlab.model.record import Record


def set_aside(fields: dict[str, Any], name: str) -> str:
    """Move a field's value beside it, to such as `ABS_old`, and return that name."""
    aside = f"{name}_old"
    while aside in fields:
        aside += "_old"
    fields[aside] = fields.pop(name)
    return aside


def sort_out(
    record_type: type[Record], fields: dict[str, Any], foreign: Collection[str] = ()
) -> dict[str, str]:
    """Leave only valid values under the known names; `foreign` ones mean something else here.

    Returns the new names of the values that were set aside, by their old names.
    """
    moved = {}
    for name in [name for name in fields if name in record_type.FIELDS]:
        if is_empty(fields[name]):
            del fields[name]
            continue
        if name not in foreign:
            try:
                fields[name] = record_type.FIELDS[name].kind.check(fields[name], name)
                continue
            except (NmrlabError, TypeError):
                pass
        moved[name] = set_aside(fields, name)
    return moved


def take_structs(fields: dict[str, Any], name: str, count: int) -> list[dict[str, Any]]:
    """Take a struct array out of `fields`, filled up to `count` elements.

    What is no struct, or has more elements, also stays beside its name.
    """
    value = fields.get(name)
    if isinstance(value, np.ndarray) and value.dtype.names is not None:
        structs = struct_list(value)
    else:
        structs = [dict(value)] if isinstance(value, Mapping) else []
    if len(structs) > count or not (structs or is_empty(value)):
        set_aside(fields, name)
    fields.pop(name, None)
    return [*structs, *({} for _ in range(count))][:count]
