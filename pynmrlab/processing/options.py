"""The options of a step, which may come from a command, from PROC or from a file."""

from collections.abc import Mapping
from typing import Any

from pynmrlab.base.errors import NmrlabError, suggestion
from pynmrlab.model.kinds import Kind
from pynmrlab.model.plain import is_empty, shown


def checked_options(
    command: str, given: Mapping[str, object], kinds: Mapping[str, Kind[Any]]
) -> dict[str, Any]:
    """The options under their own spellings. One that is [] is left out, for its default."""
    spellings = {name.lower(): name for name in kinds}
    checked = {}
    for key, value in given.items():
        if key.lower() not in spellings:
            raise NmrlabError(
                f"{command} has no option {shown(key)}.{suggestion(key, kinds)} "
                f"The options are {', '.join(kinds)}."
            )
        name = spellings[key.lower()]
        if not is_empty(value):
            checked[name] = kinds[name].check(value, f"{command}: {name}")
    return checked
