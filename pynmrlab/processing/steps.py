"""Steps that change MAT and that a history may name. A replay calls these and nothing else."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from pynmrlab.base.errors import NmrlabError, suggestion
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import shown
from pynmrlab.processing.provenance import as_made

_Function = TypeVar("_Function", bound=Callable[..., Dataset])
_registered: dict[str, Callable[..., Dataset]] = {}


def matrix_step(name: str) -> Callable[[_Function], _Function]:
    """Register `function(dataset, **parameters) -> Dataset`.

    It must check its parameters, which may come from PROC or a file, and always give the same
    result for the same input.
    """

    def register(function: _Function) -> _Function:
        _registered[name] = function
        return function

    return register


@cache
def _load() -> None:
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        importlib.import_module(f"{__package__}.{module.name}")


def run_step(dataset: Dataset, name: str, parameters: Mapping[str, Any]) -> Dataset:
    """Run a registered step without recording it."""
    _load()
    if name not in _registered:
        raise NmrlabError(f"{shown(name)} is not a processing step that this version can replay.")
    function = _registered[name]
    accepted = list(inspect.signature(function).parameters.values())[1:]
    names = [p.name for p in accepted if p.kind is not p.VAR_KEYWORD]
    takes_any = len(names) < len(accepted)
    for key in parameters:
        if key not in names and (not takes_any or key == "dataset"):
            raise NmrlabError(f"{name} has no option {shown(key)}.{suggestion(key, names)}")
    for parameter in accepted:
        is_required = parameter.name in names and parameter.default is parameter.empty
        if is_required and parameter.name not in parameters:
            raise NmrlabError(f"The step {name} lacks its {parameter.name}. Run it again.")
    return function(dataset, **parameters)


def apply_step(dataset: Dataset, name: str, **parameters: Any) -> Dataset:
    """Run a registered step, and add it to the history. Parameters that are None are left out."""
    given = {key: value for key, value in parameters.items() if value is not None}
    # Settings that wait for the next transform must not reach the step, as they reach no replay.
    matrix = run_step(as_made(dataset), name, given).MAT
    return dataset.replace(MAT=matrix).with_step(name, history.MATRIX, given)
