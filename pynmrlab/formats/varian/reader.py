"""A Varian experiment folder as a data set."""

from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.hashes import sha256_of
from pynmrlab.base.text import read_text
from pynmrlab.formats.bruker.increments import complete_rows
from pynmrlab.formats.varian.fid import FidFile
from pynmrlab.formats.varian.loops import Evolution, arrayed, evolution_of, planned_blocks
from pynmrlab.formats.varian.procpar import DELAY, MAX_FILE_BYTES, PULSE, Procpar
from pynmrlab.formats.varian.quadrature import Recipe, recipe_of
from pynmrlab.formats.varian.stored import stored_proc
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.dataset import Dataset, Source
from pynmrlab.model.layout import SAME_NUCLEUS, with_axes
from pynmrlab.model.nuclei import ZERO_CELSIUS, standard_name
from pynmrlab.model.proc import Phasing, Proc, Quadrature, default_procs

# Each channel's frequency, with the name of its nucleus; and its letter in `axis`.
_CHANNELS = {"sfrq": "tn", "dfrq": "dn", "dfrq2": "dn2", "dfrq3": "dn3", "dfrq4": "dn4"}
_AXIS_LETTERS = {"d": "dfrq", "1": "dfrq", "2": "dfrq2", "3": "dfrq3"}


def read_varian(folder: Path, *, use_stored: bool) -> Dataset:
    """Read the raw data, with the processing parameters of `procpar` or with defaults."""
    procpar, file = Procpar(folder / "procpar"), FidFile(folder / "fid")
    direct = _direct(procpar, file)
    evolution = evolution_of(procpar)
    if evolution is None:
        recipe = None
        if file.rows > planned_blocks(procpar) * file.traces:
            warn(
                f"{file.path} holds {file.rows} FIDs, more than ni and array in procpar account "
                "for. They are read as an array; if this is a 2D, restore procpar."
            )
        fids = file.read(np.arange(file.rows))
        fids = fids[: complete_rows(fids, 1, file.stated_rows, file.rows, file.path)]
        acqus, planes = [direct], len(fids)
    else:
        recipe = recipe_of(procpar, f"f{evolution.suffix}coef", evolution.rows)
        fids = _increments(procpar, file, evolution, recipe.mixing)
        planes = evolution.planes
        acqus = [direct, _dimension(procpar, evolution.suffix, len(fids) // planes)]
    modes = [recipe.mode] if recipe else []
    if planes > 1:
        acqus.append(Acqus(TD=planes))
        modes.append(Quadrature.NONE)
    procs = default_procs(modes, file.points)
    if use_stored:
        procs[0] = _direct_proc(procpar, file, direct, recipe)
    if evolution and recipe and use_stored:
        increments = acqus[1].TD // evolution.rows
        procs[1] = stored_proc(procpar, evolution.suffix, recipe, acqus[1].SW_h, increments)
    elif recipe:
        procs[1] = procs[1].replace(REVERT=recipe.is_mirrored)
    shared = {"DIM": len(acqus), "AQorder": len(acqus) == 3, "TE": direct.TE, "BYTEORDER": "big"}
    hashes = {name: sha256_of(folder / name) for name in ("fid", "procpar")}
    dataset = Dataset(
        COMMENT=_title(procpar),
        ACQUS=[each.replace(shared) for each in [*acqus, Acqus(), Acqus()][:3]],
        PROC=[*procs, *Dataset.PROC.default[len(procs) :]],
        SOURCE=Source(format="varian", procno=use_stored, sha256=hashes),
    )
    return with_axes(dataset.with_fids(fids))


def _increments(
    procpar: Procpar, file: FidFile, evolution: Evolution, mixing: Array | None
) -> Array:
    """The FIDs of the complete increments, with any array running fastest."""
    step = evolution.fids_per_increment
    planned = evolution.increments * step
    if not step <= file.rows <= planned or file.traces > 1:
        raise NmrlabError(
            f"{file.path} holds {file.rows} FIDs, {file.traces} in each block, but "
            f"{procpar.path.name} describes {evolution.increments} increments of {step}, one in "
            "each block. Copy both again from the spectrometer."
        )
    fids = file.read(evolution.places(file.rows))
    fids = fids[: complete_rows(fids, step, planned, file.rows, file.path)]
    if mixing is None:
        return fids
    pairs = fids.reshape(-1, 2, evolution.planes * file.points)
    mixed = blocks.map_blocks(lambda pair: pair @ mixing.T, pairs, [1], "Quadrature")
    return mixed.reshape(fids.shape)


def _direct(procpar: Procpar, file: FidFile) -> Acqus:
    if procpar.number("np") != 2 * file.points:
        raise procpar.error(f"has np {procpar.number('np'):g}, but fid has {2 * file.points}")
    vendor = {
        name: _plain(parameter.values)
        for name, parameter in procpar.parameters.items()
        if name not in Acqus.FIELDS
    }
    is_regulated = "temp" in procpar.parameters and procpar.parameters["temp"].is_active
    kelvin = procpar.number("temp", 0) + ZERO_CELSIUS if is_regulated else 0
    return _dimension(procpar, "", 2 * file.points).replace(vendor | _lists(procpar), TE=kelvin)


def _plain(values: list[Any]) -> object:
    if len(values) == 1:
        return values[0]
    return values if values and isinstance(values[0], str) else np.array(values)


def _lists(procpar: Procpar) -> dict[str, Array]:
    """The first arrayed delay and the first arrayed pulse, in seconds."""
    lists: dict[str, Array] = {}
    for name in (name for names in arrayed(procpar) for name in names):
        values = procpar.values(name)
        if len(values) > 1 and isinstance(values[0], float):
            subtype = procpar.parameters[name].subtype
            if subtype == DELAY:
                lists.setdefault("vdlist", np.array(values))
            elif subtype == PULSE:
                lists.setdefault("vplist", np.array(values) * 1e-6)
    return lists


def _dimension(procpar: Procpar, suffix: str, count: int) -> Acqus:
    """The right edge lies rfl below the reference line, which is at rfp Hz."""
    width = procpar.number("sw" + suffix, None, 1e-3, 1e9)
    zero = procpar.number("reffrq" + suffix, 0, 0, 1e6)
    channel = _channel(procpar, suffix, zero)
    names = "rfl" + suffix, "rfp" + suffix
    if all(map(procpar.values, names)):
        offset = width / 2 - procpar.number(names[0]) + procpar.number(names[1])
    else:
        warn(f"{procpar.path} lacks {' or '.join(names)}, so the carrier is at 0 ppm. Use calib.")
        offset = 0.0
    carrier = procpar.number(channel, None, 1e-3, 1e6) if channel else zero + offset * 1e-6
    if not abs(offset) * 1e-6 < carrier / 2:
        raise procpar.error(f"has an rfl{suffix} or rfp{suffix} that is far off the spectrum")
    nucleus = standard_name(procpar.text(_CHANNELS[channel])) if channel else ""
    return Acqus(TD=count, SW_h=width, SFO1=carrier, SF=carrier - offset * 1e-6, NUC=nucleus)


def _channel(procpar: Procpar, suffix: str, zero: float) -> str | None:
    """The channel whose frequency the dimension's ppm refer to; None if only `zero` is known."""
    if not suffix:
        return "sfrq"
    named = procpar.text("refsource" + suffix)
    if named not in _CHANNELS:
        named = _AXIS_LETTERS.get(procpar.text("axis")[int(suffix) :][:1], "sfrq")
    if not zero:
        return named
    channels = (named, *_CHANNELS)
    return next((c for c in channels if abs(procpar.number(c, 0) / zero - 1) < SAME_NUCLEUS), None)


def _direct_proc(procpar: Procpar, file: FidFile, direct: Acqus, recipe: Recipe | None) -> Proc:
    proc = stored_proc(procpar, "", Recipe(Quadrature.STATES), direct.SW_h, file.points)
    if proc.PHASE != Phasing.PHASE or (recipe and recipe.mode.is_phase_modulated):
        return proc
    # Data that was never processed has the angles of whichever experiment came before it.
    was_phased = procpar.number("procdim", 1) > 0 and (proc.PH0, proc.PH1) != (0, 0)
    return proc.replace(
        PH0=proc.PH0 + (recipe.turn if recipe else 0),
        AUTOPHASE=file.has_filter_phase or not was_phased,
    )


def _title(procpar: Procpar) -> str:
    file = procpar.path.with_name("text")
    text = read_text(file, MAX_FILE_BYTES) if file.is_file() else procpar.text("text_string")
    return text.strip()
