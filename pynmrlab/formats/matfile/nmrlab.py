"""A data set that NMRLab or MetaboLab saved, in our terms. `docs/mat-files.md` has the table."""

from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base.errors import NmrlabError
from pynmrlab.formats.matfile import parameter_text
from pynmrlab.formats.matfile.lenient import set_aside, sort_out, take_structs
from pynmrlab.formats.matfile.referencing import with_grids
from pynmrlab.matlab.values import CHAR, char_rows
from pynmrlab.model import history
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.dataset import Dataset, Source
from pynmrlab.model.disp import Disp
from pynmrlab.model.kinds import numeric_array
from pynmrlab.model.peaks import Peaks
from pynmrlab.model.plain import is_empty, same, shown
from pynmrlab.model.proc import Proc, default_proc

# Their codes there are unknown, or name methods that we do not have.
_FOREIGN_SETTINGS = ("ABS", "AUTOBSL", "LP", "LPB", "GRID")
_HARMLESS = ("AUTOBSL", "AUTOPHASE", "GRID")
_MISSING_STEPS = ("TILT", "FOLDJ")
_UNUSED_ABS = (20, 20, 1, 6, 1, 0)
# They would hide the nucleus and the unit.
_STOCK_LABELS = {"xtext": "D1", "ytext": "D2"}
_NO_PEAK = -999
_SWAPPED = -1


def converted(fields: dict[str, Any], path: Path) -> tuple[Dataset, list[str]]:
    """The data set, and the remarks that the user should see. `fields` is used up."""
    remarks: list[str] = []
    acquisition, processing = (take_structs(fields, name, 3) for name in ("ACQUS", "PROC"))
    (display,), (peaks,) = (take_structs(fields, name, 1) for name in ("DISP", "PEAK"))
    if same(peaks.get("X"), _NO_PEAK):
        fields["PEAK"], peaks = peaks, {k: v for k, v in peaks.items() if k not in Peaks.FIELDS}
        set_aside(fields, "PEAK")
    _sort_top_level(fields, remarks)
    sort_out(Disp, display, [k for k, text in _STOCK_LABELS.items() if same(display.get(k), text)])
    sort_out(Peaks, peaks)
    if "X" in peaks:
        peaks.setdefault("NUM", len(peaks["X"]))
    dataset = Dataset(fields, DISP=display, PEAK=peaks)
    for dimension, acqus in enumerate(acquisition, 1):
        _convert_acqus(acqus, dataset, dimension, remarks)
    dataset = dataset.replace(ACQUS=acquisition)
    procs = [_proc(proc, dataset, k, remarks) for k, proc in enumerate(processing, 1)]
    source = Source(path=str(path.absolute()), format=history.NMRLAB_SAVE)
    dataset = with_grids(dataset.replace(PROC=procs, SOURCE=source), remarks)
    # The first xfb checks these settings against MAT, whatever the user changes before it.
    stored = [{name: proc.plain(name) for name in Proc.FIELDS} for proc in dataset.PROC]
    about = {"path": source.path, "format": history.NMRLAB_SAVE, "PROC": stored}
    return dataset.with_step("browse load", history.READ, about), remarks


def _sort_top_level(fields: dict[str, Any], remarks: list[str]) -> None:
    for name in ("NAME", "COMMENT"):
        if lines := _lines(fields.get(name)):
            set_aside(fields, name)
            fields[name] = "\n".join(line.rstrip() for line in lines)
    moved = sort_out(Dataset, fields, foreign=("HISTORY", "SOURCE", "AXES"))
    for name in ("SER", "MAT"):
        if name in moved:
            remarks.append(f"{name} is no matrix of numbers, and is kept in {moved[name]}.")
        elif name in fields and same(fields[name], _SWAPPED):
            del fields[name]
            way_out = "xfb or tf makes it again" if name == "MAT" else "Read the raw data with re"
            remarks.append(f"{name} was swapped to disk, and is not in the file. {way_out}.")


def _lines(value: object) -> list[str]:
    """The lines of a character matrix or of a cell of texts."""
    if isinstance(value, np.ndarray):
        if value.dtype == CHAR:
            return char_rows(value) if value.size else []
        value = list(value.ravel(order="F")) if value.dtype == object else None
    is_text = isinstance(value, list) and all(isinstance(line, str) for line in value)
    return value if isinstance(value, list) and is_text else []


def _convert_acqus(
    acqus: dict[str, Any], dataset: Dataset, dimension: int, remarks: list[str]
) -> None:
    """Fill what NMRLab's ACQUS lacks from the vendor's files."""
    for name, aside in sort_out(Acqus, acqus, foreign=("PROCS",)).items():
        if name in ("SW_h", "SFO1", "DIM", "GRPDLY", "DECIM", "DSPFVS", "AQorder"):
            remarks.append(_refusal(f"ACQUS({dimension})", name, aside, acqus[aside]))
    vendor = parameter_text.vendor_values(dataset.get(parameter_text.ACQUS_TEXTS[dimension - 1]))
    stored = parameter_text.vendor_values(dataset.get(parameter_text.PROCS_TEXTS[dimension - 1]))
    found = {name: vendor.get(name) for name in ("TD", "SW_h", "SFO1", "TE", "DECIM", "DSPFVS")}
    found |= {"NUC": vendor.get("NUC1"), "SF": stored.get("SF", vendor.get("BF1")), "PROCS": stored}
    if dimension == 1:
        found["DIM"] = _dimensions(dataset)
    refused = sort_out(Acqus, found).values()
    additions = {k: v for k, v in vendor.items() if k not in Acqus.FIELDS} | found
    for name, value in additions.items():
        if is_empty(acqus.get(name)) and name not in refused and not same(value, "off"):
            acqus[name] = value
    if dimension == 1:
        acqus["GRPDLY"] = parameter_text.filter_delay(vendor | acqus)


def _dimensions(dataset: Dataset) -> int:
    """For a save that does not say."""
    matrix = dataset.MAT if dataset.MAT.size else dataset.SER
    return max(1, sum(length > 1 for length in matrix.shape))


def _proc(fields: dict[str, Any], dataset: Dataset, dimension: int, remarks: list[str]) -> Proc:
    where = f"PROC({dimension})"
    foreign = (*_FOREIGN_SETTINGS, "AUTOPHASE") if dataset.MAT.size else _FOREIGN_SETTINGS
    moved = sort_out(Proc, fields, foreign)
    if dimension <= dataset.dimensions:
        for name, aside in moved.items():
            is_default = name == "ABS" and same(fields[aside], _UNUSED_ABS)
            if _is_in_use(fields[aside]) and not is_default and name not in _HARMLESS:
                remarks.append(_refusal(where, name, aside, fields[aside]))
        for name in _MISSING_STEPS:
            if _is_in_use(fields.get(name)):
                remarks.append(f"{where}.{name} was in use, but processing here has no such step.")
    order = fields.get("MAT_order")
    if dataset.MAT.ndim > 1 and _is_in_use(order) and not any(same(order, k) for k in (12, 123)):
        remarks.append(
            f"{where}.MAT_order is {shown(order)}, so the stored MAT may be transposed. Check its "
            "axes, or process it again."
        )
    return default_proc(dimension).replace({"LB_FACTOR": 2} | fields)


def _is_in_use(value: object) -> bool:
    if isinstance(value, (dict, list, tuple)) and not value:
        return False
    try:
        return bool(numeric_array(value).any())
    except (ValueError, OverflowError, NmrlabError):
        return True


def _refusal(where: str, name: str, aside: str, value: object) -> str:
    return (
        f"{where}.{name} was {shown(value)}, whose meaning is not known here. That is kept in "
        f"{aside}; set {name} anew before processing."
    )
