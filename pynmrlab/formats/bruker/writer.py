"""Writing a synthetic experiment as the files that a Bruker spectrometer leaves."""

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, fid_blocks

ORIGIN = "##ORIGIN= pynmrlab makeser"
"""The line that tells synthetic parameter files from measured ones."""

_FNMODE = {"array": 1, "qf": 1, "tppi": 3, "states": 4, "states-tppi": 5, "echo-antiecho": 6}
_WDW = {"none": 0, "em": 1, "qsine": 4}
_FID_BOUNDARY_BYTES = 1024


def write_experiment(experiment: Experiment, folder: Path) -> None:
    """Write raw data, parameters and lists, holding only a block of FIDs at a time."""
    processed = folder / "pdata" / "1"
    (processed if experiment.pdata else folder).mkdir(parents=True, exist_ok=True)
    exponent = _exponent(experiment)
    _write_fids(experiment, folder / ("ser" if experiment.loop_order else "fid"), exponent)
    for index, dimension in enumerate(experiment.dimensions):
        number = str(index + 1) if index else ""
        files = {folder / f"acqu{number}s": _acquisition(experiment, index, exponent)}
        if experiment.pdata:
            files[processed / f"proc{number}s"] = _processing(experiment, index)
        for path, values in files.items():
            _write_parameters(path, {**values, **experiment.overrides.get(path.name, {})})
        if dimension.delays:
            _write_lines(folder / "vdlist", list(dimension.delays))
    if experiment.schedule is not None:
        lines = [" ".join(map(str, np.atleast_1d(entry))) for entry in experiment.schedule]
        _write_lines(folder / "nuslist", lines)
    if experiment.pdata:
        _write_lines(processed / "title", [experiment.title])


def _exponent(experiment: Experiment) -> int:
    if experiment.nc is not None:
        return experiment.nc
    largest = sum(abs(peak.amplitude) for peak in experiment.peaks) + 6 * experiment.noise
    if experiment.dtype == "float64" or not largest:
        return 0
    return math.ceil(math.log2(largest)) - 27


def _write_fids(experiment: Experiment, path: Path, exponent: int) -> None:
    dtype = np.dtype(experiment.dtype).newbyteorder(">" if experiment.big_endian else "<")
    count = 2 * experiment.dimensions[0].size
    stride = count + -count % (_FID_BOUNDARY_BYTES // dtype.itemsize)
    with path.open("wb") as file:
        for block in fid_blocks(experiment):
            values = block.view(float) * 2.0**-exponent
            if dtype.kind == "i":
                values = np.rint(values)
                if np.abs(values).max() >= 2**31:
                    raise ValueError(f"The signal does not fit into int32 with NC {exponent}.")
            stored = np.full((len(block), stride), experiment.padding, dtype)
            stored[:, :count] = values
            file.write(stored.data)


def _channel(experiment: Experiment, dimension: Dimension, number: int) -> dict[str, object]:
    base = experiment.base_mhz(dimension)
    return {
        f"BF{number}": base,
        f"NUC{number}": dimension.nucleus,
        f"O{number}": dimension.carrier * base,
        f"SFO{number}": base * (1 + dimension.carrier * 1e-6),
    }


def _acquisition(experiment: Experiment, index: int, exponent: int) -> dict[str, object]:
    dimension = experiment.dimensions[index]
    values = {
        **_channel(experiment, dimension, 1),
        "SW": dimension.width / (1 + dimension.carrier * 1e-6),
        "SW_h": dimension.width * experiment.base_mhz(dimension),
    }
    if index == 0:
        return values | _receiver(experiment, exponent)
    rows = grid_rows = dimension.size * dimension.rows_per_increment
    if experiment.schedule is not None:
        increments = len(experiment.schedule) if index == experiment.loop_order[0] else 1
        rows = increments * dimension.rows_per_increment
    return values | {"FnMODE": _FNMODE[dimension.mode], "NusTD": grid_rows, "TD": rows}


def _receiver(experiment: Experiment, exponent: int) -> dict[str, object]:
    """The parameters that only `acqus` holds."""
    direct, *indirect = experiment.dimensions
    digital = experiment.delay > 0
    sweep_hz = direct.width * experiment.base_mhz(direct)
    values: dict[str, object] = {
        "AQSEQ": experiment.aqseq,
        "AQ_mod": 3 if digital else 1,
        "BYTORDA": int(experiment.big_endian),
        "CNST": [1] * 4 + [92] + [1] * 59,
        "D": [0, 1.0] + [0] * 62,
        "DATE": 1700000000,
        "DECIM": round(2e7 / sweep_hz) if digital else 1,
        "DIGMOD": int(digital),
        "DS": 4,
        "DSPFVS": 20 if digital else 0,
        "DTYPA": 0 if experiment.dtype == "int32" else 2,
        "FnMODE": 0,
        "FnTYPE": 0 if experiment.schedule is None else 2,
        "GRPDLY": experiment.delay if digital else -1,
        "INSTRUM": "synthetic",
        "NC": exponent,
        "NS": 8,
        "P": [0, 9.5, 19.0] + [0] * 61,
        "PARMODE": len(indirect),
        "PULPROG": experiment.pulse_program,
        "RG": 64,
        "SOLVENT": "H2O+D2O",
        "TD": 2 * direct.size,
        "TE": 298.0,
        "VDLIST": "vdlist" if any(dimension.delays for dimension in indirect) else "",
    }
    others = {other.nucleus: other for other in indirect if other.nucleus != direct.nucleus}
    for number, dimension in enumerate(others.values(), start=2):
        values |= _channel(experiment, dimension, number)
    return values


def _processing(experiment: Experiment, index: int) -> dict[str, object]:
    dimension = experiment.dimensions[index]
    mode = dimension.mode if index else "states"
    base = experiment.base_mhz(dimension)
    power_of_two = 1 << (dimension.size - 1).bit_length()
    size = dimension.spectrum_size or power_of_two * (1 if mode in ("array", "tppi") else 2)
    phase_mode = {"array": 0, "qf": 2}.get(mode, 1)
    return {
        "AXNUC": dimension.nucleus,
        "BC_mod": 0,
        "BYTORDP": 0,
        "DTYPP": 0,
        # Half of the first point when it lies at time zero, and all of it half a dwell later.
        "FCOR": min(max(0.5 - dimension.phases[1] / 360, 0.0), 1.0),
        "FTSIZE": size,
        "FT_mod": {"array": 0, "tppi": 5, "states-tppi": 4}.get(mode, 6),
        "GB": 0,
        "LB": dimension.broadening,
        "MC2": _FNMODE[mode] - 1 if index else 0,
        "ME_mod": 0,
        "NCOEF": 0,
        "NC_proc": 0,
        "OFFSET": dimension.carrier + dimension.width / 2,
        "PHC0": dimension.phases[0],
        "PHC1": dimension.phases[1],
        "PH_mod": phase_mode,
        "PKNL": index == 0,
        "PPARMOD": len(experiment.dimensions) - 1,
        "REVERSE": False,
        "SF": base,
        "SI": size,
        "SSB": 2,
        "STSI": size,
        "STSR": 0,
        "SW_p": dimension.width * base,
        "TDeff": dimension.size * (dimension.rows_per_increment if index else 2),
        "TDoff": 0,
        "WDW": 0 if mode == "array" else _WDW[dimension.window],
        "XDIM": size,
    }


def _write_parameters(path: Path, values: Mapping[str, object]) -> None:
    header = [
        "##TITLE= Parameter file, synthetic",
        "##JCAMPDX= 5.0",
        "##DATATYPE= Parameter Values",
        ORIGIN,
        "##OWNER= nmr",
    ]
    lines = [f"##${key}= {_text(values[key])}" for key in sorted(values) if values[key] is not None]
    _write_lines(path, [*header, *lines, "##END="])


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return f"<{value}>"
    if isinstance(value, list | tuple | np.ndarray):
        words = [_text(entry) for entry in value]
        lines = [" ".join(words[start : start + 32]) for start in range(0, len(words), 32)]
        return "\n".join([f"(0..{len(words) - 1})", *lines])
    return f"{value:.15g}"


def _write_lines(path: Path, lines: list[str]) -> None:
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
