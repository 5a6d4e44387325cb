"""A Bruker experiment folder as a data set."""

import math
import os
from pathlib import Path
from typing import Any

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.hashes import hashing, sha256_of
from pynmrlab.base.text import read_text
from pynmrlab.formats.bruker import increments, quadrature, stored
from pynmrlab.formats.bruker.delay import UNKNOWN, group_delay
from pynmrlab.formats.bruker.lists import read_lists
from pynmrlab.formats.bruker.parameters import MAX_FILE_BYTES, ParameterFile
from pynmrlab.formats.bruker.raw import RawFile
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.dataset import Dataset, Source
from pynmrlab.model.layout import layout_of, with_axes
from pynmrlab.model.proc import Proc, Quadrature, default_procs

ACQUS_NAMES = ("acqus", "acqu2s", "acqu3s")
MAX_ROWS = 2**20
_REAL_ACQUISITIONS = {0: "qf", 2: "qseq"}


def read_bruker(folder: Path, procno: int | None = None) -> Dataset:
    """Read the raw data with the parameters in `pdata/procno`; 0 means none."""
    experiment = _Experiment(folder, chosen_procno(folder, procno))
    # Hashing takes as long as all the rest, so it gets the other core.
    with hashing(experiment.raw_path) as digest:
        dataset = experiment.dataset()
        hashes = {experiment.raw_path.name: digest(), **dataset.SOURCE.sha256}
    return dataset.replace(SOURCE=dataset.SOURCE.replace(sha256=hashes))


def chosen_procno(folder: Path, procno: int | None) -> int:
    """The number asked for, which must exist; by default the lowest, or 0 if there is none."""
    pdata = folder / "pdata"
    names = [name for name in os.listdir(pdata) if name.isdecimal()] if pdata.is_dir() else []
    found = sorted(int(name) for name in names if int(name) and (pdata / name / "procs").exists())
    if procno and procno not in found:
        raise NmrlabError(
            f"{folder / 'pdata' / str(procno) / 'procs'} does not exist. "
            f"Give procno {', '.join(map(str, found))}{' or ' * bool(found)}0 for defaults."
        )
    return min(found, default=0) if procno is None else procno


def title_of(pdata: Path) -> str:
    title = pdata / "title"
    return read_text(title, MAX_FILE_BYTES).strip() if title.is_file() else ""


class _Experiment:
    def __init__(self, folder: Path, procno: int) -> None:
        self.folder, self.procno = folder, procno
        self.direct = direct = ParameterFile.read(folder / "acqus")
        acquisition = direct.whole("AQ_mod", 3)
        if acquisition in _REAL_ACQUISITIONS:
            raise NmrlabError(
                f"{direct.path} has AQ_mod {acquisition} ({_REAL_ACQUISITIONS[acquisition]}): real "
                "acquisition is not supported. Process it in TopSpin, and read a copy of its pdata."
            )
        self.raw_path, self.count = self._raw_file()

    def _read_other_parameters(self) -> None:
        folder, procno, direct = self.folder, self.procno, self.direct
        found = [(k, ParameterFile.read(folder / ACQUS_NAMES[k])) for k in range(1, self.count)]
        # A plane of a 3D experiment has one row in the dimension that was left out.
        measured = [(k, file) for k, file in found if file.whole("TD", None, 1, MAX_ROWS) > 1]
        found = [(0, direct), *(measured or found[:1])]
        self.files = [file for _, file in found]
        self.rows = [file.whole("TD") for file in self.files[1:]]
        self.stored: list[ParameterFile | None] = [None] * len(found)
        self.pdata = folder / "pdata" / str(procno or 1)
        first = stored.read_stored(self.pdata / "procs", direct) if procno else None
        if first:
            self.stored[:] = (
                first,
                *(
                    stored.read_stored(self.pdata / stored.STORED_NAMES[k], file)
                    for k, file in found[1:]
                ),
            )
        is_third_first = len(found) == 3 and direct.whole("AQSEQ", 0, 0, 1) == 1
        self.loops = [1, 0] if is_third_first else list(range(len(self.rows)))

    def _raw_file(self) -> tuple[Path, int]:
        """The raw file and the number of dimensions, whatever stray files lie beside them."""
        fid, ser = self.folder / "fid", self.folder / "ser"
        stated = self.direct.whole("PARMODE", -1, 0, 7) + 1
        if fid.is_file() and (stated <= 1 or not ser.is_file()):
            return fid, 1
        if not ser.is_file():
            missing = ser if stated > 1 else fid
            raise NmrlabError(f"{missing} is missing. Copy the whole experiment folder.")
        if stated > 3:
            raise NmrlabError(
                f"{self.direct.path} has PARMODE {stated - 1}, a {stated}D experiment. "
                "At most three dimensions are supported; extract a 3D from it in TopSpin."
            )
        if stated > 1:
            return ser, stated
        if not (self.folder / "acqu3s").exists():
            return ser, 2
        rows = ParameterFile.read(self.folder / "acqu2s").whole("TD", None, 1, MAX_ROWS)
        return ser, 3 if RawFile(ser, self.direct, rows).rows >= 2 * rows else 2

    def dataset(self) -> Dataset:
        self._read_other_parameters()
        stated = [self._stated_mode(k) for k in range(1, len(self.files))]
        raw = RawFile(self.raw_path, self.direct, math.prod(self.rows))
        fids = raw.read(min(raw.rows, math.prod(self.rows)))
        rows = fids if len(stated) == 1 else None
        modes = [
            quadrature.guessed_mode(self.files[k], rows, k + 1) if mode is None else mode
            for k, mode in enumerate(stated, 1)
        ]
        fields = [self._acquisition(k, mode) for k, mode in enumerate([None, *modes])]
        if modes:
            fids = self._measured(fids, raw, modes, fields[1:])
        hashes = {file.path.name: sha256_of(file.path) for file in self.files}
        if modes and "nuslist" in fields[1]:
            hashes["nuslist"] = sha256_of(self.folder / "nuslist")
        source = Source(
            format="bruker",
            procno=self.procno if self.stored[0] else 0,
            sha256=hashes,
        )
        acqus = [Acqus(values) for values in fields]
        acqus += [Acqus(DIM=len(fields))] * (3 - len(fields))
        dataset = Dataset(COMMENT=title_of(self.pdata), ACQUS=acqus, SOURCE=source).with_fids(fids)
        return self._with_procs(dataset, modes)

    def _stated_mode(self, index: int) -> Quadrature | None:
        first, own = self.stored[0], self.stored[index]
        # Where not even dimension 1 was transformed, FT_mod 0 says nothing about the experiment.
        is_unused = first and own and not any(map(stored.was_transformed, (first, own)))
        if is_unused and self.files[index].whole("FnMODE", 0) > 1:
            own = None
        return quadrature.stated_mode(self.files[index], own, index + 1)

    def _acquisition(self, index: int, mode: Quadrature | None) -> dict[str, Any]:
        file, direct, own = self.files[index], self.direct, self.stored[index]
        is_array = mode == Quadrature.NONE
        least, absent = (0.0, 0.0) if is_array else (1e-3, None)
        carrier = file.number("SFO1", absent, least, 1e6)
        if index and file.number("SW", 0) > 0:  # SW_h can be stale in an indirect dimension
            width = file.number("SW", None, least, 1e9) * carrier
        else:
            width = file.number("SW_h", absent, least, 1e9)
        fields = {name: value for name, value in file.values.items() if name not in Acqus.FIELDS}
        fields |= {
            "TD": file.whole("TD"),
            "SW_h": width,
            "SFO1": carrier,
            "SF": stored.zero_frequency(own, file, quiet=is_array),
            "NUC": self._nucleus(file),
            "DIM": len(self.files),
            "TE": direct.number("TE", 0),
            "BYTEORDER": direct.whole("BYTORDA", 0),
            "AQorder": int(self.loops == [1, 0]),
            "PROCS": own.values if own else None,
        }
        return fields | (self._filter() | read_lists(self.folder) if index == 0 else {})

    def _nucleus(self, file: ParameterFile) -> str:
        """NUC1; or where that is off, the nucleus of the channel with the same frequency."""
        carrier = file.number("SFO1", 0)
        names = [file.text("NUC1")] + [
            self.direct.text(f"NUC{channel}")
            for channel in range(1, 9)
            if abs(self.direct.number(f"SFO{channel}", 0) - carrier) < 1e-3 * carrier
        ]
        return next((name for name in names if name not in ("", "off")), "")

    def _filter(self) -> dict[str, Any]:
        version, decimation = self.direct.whole("DSPFVS", 0), self.direct.number("DECIM", 0)
        delay = group_delay(self.direct)
        if delay == UNKNOWN:
            warn(
                f"{self.direct.path} gives no filter delay, and none is known for DSPFVS {version} "
                f"with DECIM {decimation:g}. Set ACQUS(1).GRPDLY before processing."
            )
        return {"DSPFVS": version, "DECIM": decimation, "GRPDLY": delay}

    def _measured(
        self, fids: Array, raw: RawFile, modes: list[Quadrature], fields: list[dict[str, Any]]
    ) -> Array:
        """The FIDs of complete increments. The indirect dimensions' `fields` are made to match."""
        per_increment = math.prod(mode.rows for mode in modes)
        schedule = increments.schedule_of(self.folder, self.direct, self.rows, per_increment)
        stated, outer = math.prod(self.rows), self.loops[-1]
        if schedule is None:
            inner_rows = stated // self.rows[outer]
            step = inner_rows * modes[outer].rows
            rows = increments.complete_rows(fids, step, stated, raw.rows, raw.path)
            fields[outer]["TD"] = rows // inner_rows
            return fids[:rows]
        rows = increments.complete_rows(fids, per_increment, stated, raw.rows, raw.path)
        if rows > len(schedule) * per_increment:
            raise NmrlabError(
                f"{self.folder / 'nuslist'} has {len(schedule)} entries, but ser holds "
                f"{rows // per_increment} increments. Restore the schedule that was run."
            )
        for column, index in enumerate(self.loops):
            needed = (int(schedule[:, column].max()) + 1) * modes[index].rows
            grid = self.files[index + 1].whole("NusTD", 0, 0, MAX_ROWS) or min(needed, MAX_ROWS)
            if needed > grid:
                raise NmrlabError(
                    f"{self.folder / 'nuslist'} goes beyond the grid of {grid} rows (NusTD) in "
                    f"{self.files[index + 1].path.name}. Restore the schedule that was run."
                )
            fields[index] |= {"NusTD": grid, "nuslist": schedule[: rows // per_increment, column]}
        return fids[:rows]

    def _with_procs(self, dataset: Dataset, modes: list[Quadrature]) -> Dataset:
        procs = default_procs(modes, dataset.fids().shape[1], dataset.ACQUS[0].GRPDLY)
        dataset = dataset.replace(PROC=[*procs, *dataset.PROC[len(procs) :]])
        used: dict[int, ParameterFile] = {}
        for dimension, (file, mode) in enumerate(zip(self.stored, [None, *modes], strict=True), 1):
            if file and mode != Quadrature.NONE and (mode is None or stored.was_transformed(file)):
                points = layout_of(dataset, dimension).recorded
                proc: Proc = stored.stored_proc(file, dataset.ACQUS[dimension - 1], mode, points)
                dataset = dataset.with_proc(dimension, proc)
                used[dimension] = file
        dataset = with_axes(dataset)
        for dimension, file in used.items():
            stored.check_axis(file, dataset.PROC[dimension - 1])
        return dataset
