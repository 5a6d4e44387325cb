import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

from pynmrlab import NmrlabError
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

PROTON = Dimension("1H", 64, 5.0, 8.0, phases=(20.0, 0.0))


def schedule(generator, count, share=0.3):
    """Increments in no order, as a spectrometer may record them."""
    later = 1 + generator.permutation(count - 1)[: round(share * count) - 1]
    return generator.permutation([0, *later])


def both_signs(generator, count, dimensions):
    shifts = generator.uniform((6, 104, 171), (10, 132, 181), (count, 3))[:, :dimensions]
    return [Peak(ppm, generator.uniform(0.4, 1) * (-1) ** i) for i, ppm in enumerate(shifts)]


def spectrum(nl, folder):
    nl.re(folder, 1, 1)
    nl.tf() if (folder / "acqu3s").exists() else nl.xfb()
    return nl.NMRDAT(1, 1).MAT


def correlation(first, second):
    return np.corrcoef(first.ravel(), second.ravel())[0, 1]


@pytest.mark.parametrize("mode", ["states", "states-tppi", "echo-antiecho", "tppi", "qf"])
@pytest.mark.parametrize("seed", range(2))
def test_30_percent_of_a_2d(nl, tmp_path, mode, seed):
    generator = np.random.default_rng(seed)
    indirect = Dimension("15N", 128, 32.0, 118.0, mode, phases=(90.0 * seed, -180.0 * seed))
    full = Experiment([PROTON, indirect], both_signs(generator, 10, 2), noise=0.01)
    sparse = replace(full, schedule=schedule(generator, 128))
    expected = spectrum(nl, full.write(tmp_path / "full"))
    assert correlation(spectrum(nl, sparse.write(tmp_path / "sparse")), expected) > 0.99


@pytest.mark.parametrize("aqseq", [0, 1])
@pytest.mark.parametrize("modes", [("echo-antiecho", "states-tppi"), ("states", "echo-antiecho")])
def test_30_percent_of_a_3d(nl, tmp_path, aqseq, modes):
    generator = np.random.default_rng(aqseq)
    dimensions = [
        replace(PROTON, size=16),
        Dimension("15N", 20, 32.0, 118.0, modes[0]),
        Dimension("13C", 14, 12.0, 176.0, modes[1]),
    ]
    full = Experiment(dimensions, both_signs(generator, 8, 3), noise=0.01, aqseq=aqseq)
    pairs = np.unravel_index(schedule(generator, 280), (14, 20) if aqseq else (20, 14))
    sparse = replace(full, schedule=np.column_stack(pairs))
    expected = spectrum(nl, full.write(tmp_path / "full"))
    assert correlation(spectrum(nl, sparse.write(tmp_path / "sparse")), expected) > 0.99


def test_a_shuffled_full_schedule_with_a_repeat_is_exact(nl, tmp_path):
    generator = np.random.default_rng(0)
    dimensions = [PROTON, Dimension("15N", 16, 32.0, 118.0)]
    full = Experiment(dimensions, both_signs(generator, 4, 2), dtype="float64")
    sparse = replace(full, schedule=[*generator.permutation(16), 3])
    expected = spectrum(nl, full.write(tmp_path / "full"))
    np.testing.assert_allclose(spectrum(nl, sparse.write(tmp_path / "sparse")), expected, atol=1e-8)


def test_a_schedule_that_does_not_fit_is_named(nl):
    nl.eval("makeser demo nus; re demo; NMRDAT(1,1).ACQUS(2).nuslist(2) = 500;")
    with pytest.raises(NmrlabError, match="nuslist must give an increment from 0 to 127"):
        nl.xfb()


def thinned(source, target, kept, rows):
    """A copy of a real experiment, as if only these increments had been measured."""
    (target / "pdata/1").mkdir(parents=True)
    for name in ("pdata/1/procs", "pdata/1/proc2s"):
        shutil.copyfile(source / name, target / name)
    np.fromfile(source / "ser", "u1").reshape(rows // 2, -1)[kept].tofile(target / "ser")
    np.savetxt(target / "nuslist", kept, "%d")
    changes = {"acqus": {"FnTYPE": 2}, "acqu2s": {"TD": 2 * len(kept), "NusTD": rows}}
    for name, values in changes.items():
        text = (source / name).read_text("latin1")
        for key, value in values.items():
            text = re.sub(rf"##\${key}=.*\n", "", text)
            text = text.replace("##END", f"##${key}= {value}\n##END")
        (target / name).write_text(text, "latin1")
    return target


@pytest.mark.parametrize(
    ("name", "share"), [("2d-ea-13c-hsqc", 0.3), ("2d-statestppi-15n-sofast", 0.5)]
)
def test_a_thinned_real_hsqc_beats_zeros_in_the_gaps(nl, data, tmp_path, name, share):
    full = spectrum(nl, data / name)
    ser = nl.NMRDAT(1, 1).SER
    kept = schedule(np.random.default_rng(0), ser.shape[1] // 2, share)
    nl.NMRDAT(1, 1).SER = ser * np.isin(np.arange(ser.shape[1]) // 2, kept)
    nl.xfb()
    with_zeros = 1 - correlation(nl.NMRDAT(1, 1).MAT, full)
    filled = spectrum(nl, thinned(data / name, tmp_path / "thin", kept, ser.shape[1]))
    assert 1 - correlation(filled, full) < with_zeros / 3


def test_the_real_sparse_hsqc_has_no_sampling_artefacts(nl, data):
    matrix = spectrum(nl, data / "2d-nus-13c-hsqc")
    carbon = nl.points2ppm(np.arange(1, len(matrix) + 1), nl.NMRDAT(1, 1).PROC(2).REF)
    empty = (np.abs(carbon - 105) < 12) | (carbon > 140)
    assert np.abs(matrix[empty]).max() < 0.005 * np.abs(matrix).max()
    assert min(matrix.max(), -matrix.min()) > 0.3 * np.abs(matrix).max()  # CH2 against CH and CH3
