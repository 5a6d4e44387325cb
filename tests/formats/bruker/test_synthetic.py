"""The writer, read by nmrglue and transformed by the vendor's formulas written out here."""

from dataclasses import replace

import nmrglue
import numpy as np
import pytest

from pynmrlab.base.errors import NmrlabError
from pynmrlab.formats.bruker import synthetic
from pynmrlab.formats.bruker.samples import KINDS, write_sample
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak


def read(folder):
    return nmrglue.bruker.read(str(folder), read_pulseprogram=False)


def vendor_transform(signal, procs, delay=0.0, real=False):
    size = procs["SI"]
    signal = signal.astype(complex)
    signal[..., 0] *= procs["FCOR"]
    if real:
        spectrum = 2 * size * np.fft.ifft(signal, 2 * size)[..., :size]
    else:
        spectrum = size * np.fft.ifft(signal * (-1) ** np.arange(signal.shape[-1]), size)
    angles = procs["PHC0"] + (procs["PHC1"] + 360 * delay) * np.arange(size) / size
    return spectrum * np.exp(-1j * np.radians(angles))


def ppm(procs, point):
    return procs["OFFSET"] - point * procs["SW_p"] / (procs["SF"] * procs["SI"])


@pytest.mark.parametrize("delay", [0, 67.9862, 71.625])
@pytest.mark.parametrize("storage", [{}, {"dtype": "float64", "big_endian": True, "nc": -3}])
def test_a_line_is_absorptive_at_its_ppm(tmp_path, delay, storage):
    direct = Dimension(size=1024, width=8.0, carrier=4.0, phases=(50.0, 0.0))
    Experiment([direct], [Peak((6.0,), 3.0, 30.0)], delay=delay, **storage).write(tmp_path)
    parameters, fid = read(tmp_path)
    procs = parameters["procs"]
    spectrum = vendor_transform(fid * 2.0 ** parameters["acqus"]["NC"], procs, delay)
    hertz = (ppm(procs, np.arange(procs["SI"])) - 6.0) * procs["SF"]
    lorentzian = 3.0 * procs["SW_p"] / (2 * np.pi) * 15 / (15**2 + hertz**2)
    np.testing.assert_allclose(spectrum.real, lorentzian, atol=0.004 * lorentzian.max())


@pytest.mark.parametrize("phases", [(0.0, 0.0), (90.0, -180.0)])
@pytest.mark.parametrize("mode", ["qf", "tppi", "states", "states-tppi", "echo-antiecho"])
def test_every_quadrature_mode_gives_one_upright_peak(tmp_path, mode, phases):
    dimensions = [
        Dimension(size=128, width=8.0, carrier=4.0, phases=(50.0, -20.0)),
        Dimension("15N", 64, 32.0, 118.0, mode, phases),
    ]
    Experiment(dimensions, [Peak((6.0, 126.0), widths=150.0)], delay=20.25).write(tmp_path)
    parameters, fids = read(tmp_path)
    rows = vendor_transform(fids, parameters["procs"], 20.25).T
    first, second = rows[:, 0::2], rows[:, 1::2]
    signal = {
        "qf": rows.conj(),
        "tppi": rows.real,
        "states": first.real + 1j * second.real,
        "states-tppi": (first.real + 1j * second.real) * (-1) ** np.arange(first.shape[1]),
        "echo-antiecho": (1j * (first + second)).real + 1j * (second - first).real,
    }[mode]
    spectrum = vendor_transform(signal, parameters["proc2s"], real=mode == "tppi")
    across, down = np.unravel_index(np.abs(spectrum).argmax(), spectrum.shape)
    assert ppm(parameters["procs"], across) == pytest.approx(6.0)
    assert ppm(parameters["proc2s"], down) == pytest.approx(126.0)
    assert abs(np.angle(spectrum[across, down], deg=True)) < 5
    assert spectrum.real[across, -down] < 0.05 * spectrum.real[across, down]


def test_orders_schedules_and_blocks_hold_the_same_fids(monkeypatch):
    dimensions = [Dimension(size=16), Dimension("15N", 3, 30, 118), Dimension("13C", 5, 12, 176)]
    experiment = Experiment(dimensions, [Peak((6.0, 121.0, 174.0))])

    def fids(**changes):
        return np.concatenate(list(synthetic.fid_blocks(replace(experiment, **changes))))

    full, noisy = fids().reshape(10, 6, 16), fids(noise=1.0)
    np.testing.assert_allclose(fids(aqseq=1).reshape(6, 10, 16), full.swapaxes(0, 1))
    np.testing.assert_allclose(fids(schedule=[(2, 3)]).reshape(2, 2, 16), full[6:8, 4:6])
    monkeypatch.setattr(synthetic, "_BLOCK_POINTS", 100)
    np.testing.assert_allclose(fids(noise=1.0), noisy)


def test_padding_and_overrides(tmp_path):
    dimensions = [Dimension(size=150), Dimension(size=2)]
    overrides = {"acqus": {"GRPDLY": None, "TE": 310}}
    Experiment(dimensions, [], padding=7, pdata=False, overrides=overrides).write(tmp_path)
    stored = np.fromfile(tmp_path / "ser", "<i4").reshape(4, 512)
    assert (stored[:, 300:] == 7).all() and not stored[:, :300].any()
    acqus = nmrglue.bruker.read_jcamp(str(tmp_path / "acqus"))
    assert acqus["TE"] == 310 and "GRPDLY" not in acqus
    assert not (tmp_path / "pdata").exists()


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files}


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_replaces_an_earlier_one_and_keeps_other_files(tmp_path, kind):
    write_sample(tmp_path / "fresh", kind)
    write_sample(tmp_path / "used", "nus")
    for folder in ("fresh", "used"):
        (tmp_path / folder / "notes.txt").write_text("mine")
    with pytest.raises(NmrlabError, match="OVERWRITE"):
        write_sample(tmp_path / "used", kind)
    write_sample(tmp_path / "used", kind, overwrite=True)
    assert contents(tmp_path / "fresh").items() <= contents(tmp_path / "used").items()
    assert not (tmp_path / "used" / "nuslist").exists() or kind == "nus"


def test_measured_files_are_never_deleted(tmp_path):
    (tmp_path / "ser").write_bytes(b"measured")
    before = contents(tmp_path)
    with pytest.raises(NmrlabError, match="another experiment"):
        write_sample(tmp_path, "1d", overwrite=True)
    assert contents(tmp_path) == before
