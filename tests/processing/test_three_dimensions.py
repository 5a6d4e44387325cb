"""tf, against the physics and against a measured 2D."""

import re
import shutil
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pynmrlab import NmrlabError
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

PROTON = Dimension("1H", size=32, width=5.0, carrier=8.0, spectrum_size=60)
NITROGEN = Dimension("15N", size=6, width=30.0, carrier=118.0, spectrum_size=20)
CARBON = Dimension("13C", size=10, width=12.0, carrier=176.0, spectrum_size=36)
PEAK = Peak((9.0, 109.0, 179.0))
MIXES = [
    ("states", "states"),
    ("echo-antiecho", "states-tppi"),
    ("states-tppi", "echo-antiecho"),
    ("tppi", "states"),
    ("states", "tppi"),
]


def read(nl, modes=MIXES[1], peaks=(PEAK,), scale=1, **settings):
    indirect = [
        replace(base, mode=mode, size=base.size * scale * (2 if mode == "tppi" else 1))
        for base, mode in zip((NITROGEN, CARBON), modes, strict=True)
    ]
    nl.re(Experiment([PROTON, *indirect], peaks, dtype="float64", **settings).write(Path("exp")))


@pytest.mark.parametrize("modes", MIXES)
@pytest.mark.parametrize("order", [0, 1])
def test_a_peak_is_in_its_place_and_has_no_mirror_image(nl, top_of, ppm_of, modes, order):
    read(nl, modes, aqseq=order)
    nl.tf()
    matrix = nl.NMRDAT().MAT
    assert matrix.shape == (20, 60, 36)
    assert top_of(nl) == pytest.approx(PEAK.ppm)
    assert abs(matrix[ppm_of(nl, 2) > 122]).max() < 0.03 * matrix.max()
    assert abs(matrix[:, :, ppm_of(nl, 3) < 175]).max() < 0.03 * matrix.max()


def test_xfb_and_tf_name_each_other(nl):
    read(nl)
    with pytest.raises(NmrlabError, match="with tf"):
        nl.xfb()
    nl.eval("makeser flat; re flat;")
    with pytest.raises(NmrlabError, match="with xfb"):
        nl.tf()


def test_xyztranspose_permutes_mat_and_lasts(nl, top_of):
    read(nl)
    nl.tf()
    before = nl.NMRDAT().MAT
    for _ in range(2):
        nl.xyztranspose([2, 3, 1])
        before = before.transpose(1, 2, 0)
        np.testing.assert_array_equal(nl.NMRDAT().MAT, before)
        nl.tf()
        np.testing.assert_array_equal(nl.NMRDAT().MAT, before)
        assert top_of(nl) == pytest.approx(PEAK.ppm)


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_phasend_mends_any_dimension(nl, dimension):
    read(nl)
    nl.eval("tf; xyztranspose([3 1 2]);")
    right = nl.NMRDAT().MAT
    nl.eval(f"edp {dimension} PH0 70 PH1 20; tf;")
    assert abs(nl.NMRDAT().MAT - right).max() > 0.5 * right.max()
    nl.phasend(dimension, -70, -20)
    np.testing.assert_allclose(nl.NMRDAT().MAT, right, atol=1e-9)


@pytest.mark.parametrize("order", [0, 1])
def test_a_series_of_planes_is_each_plane_alone(nl, order):
    planes = Dimension(size=3, mode="array")
    peak = Peak((9.0, 109.0), profile=[1, 0.5, -0.25])
    nl.re(Experiment([PROTON, NITROGEN], [peak], dtype="float64").write(Path("one")))
    nl.xfb()
    plane = nl.NMRDAT().MAT
    series = Experiment([PROTON, NITROGEN, planes], [peak], dtype="float64", aqseq=order)
    nl.re(series.write(Path("three")))
    nl.xfb()
    np.testing.assert_allclose(nl.NMRDAT().MAT, plane[..., None] * peak.profile, atol=1e-9)


def test_both_indirect_dimensions_are_predicted_with_more_lines_than_poles(nl):
    """Eight lines share one proton shift. Four poles do only if the other dimension parts them."""
    shifts = zip(np.linspace(106, 130, 8), 171.5 + 1.3 * np.r_[0, 4, 1, 6, 3, 7, 2, 5], strict=True)
    peaks = [Peak((9.0, *pair), widths=5.0) for pair in shifts]
    spectra = []
    for scale, settings in [
        (4, ""),
        (2, ""),
        (2, "edp 2 LP 24 LP_POLES 4; edp 3 LP 40 LP_POLES 4"),
    ]:
        read(nl, peaks=peaks, scale=scale, noise=1e-3)
        nl.eval(f"edp 2 ZF 64; edp 3 ZF 64; {settings}; tf;")
        spectra.append(nl.NMRDAT().MAT)
    full, filled, predicted = spectra
    filled = filled * np.vdot(filled, full) / np.vdot(filled, filled)
    assert np.linalg.norm(predicted - full) < 0.2 * np.linalg.norm(filled - full)


def set_parameters(path, **values):
    text = path.read_text("latin-1")
    for key, value in values.items():
        text, count = re.subn(rf"(?m)^##\${key}=.*", f"##${key}= {value}", text)
        assert count == 1, key
    path.write_text(text, "latin-1")


@pytest.mark.parametrize("name", ["2d-statestppi-15n-sofast", "2d-ea-13c-hsqc"])
@pytest.mark.parametrize("order", [0, 1])
def test_planes_of_a_modulated_measured_2d_are_the_vendors_2rr(nl, data, ppm_of, name, order):
    """The files are made from the spectrometer's own, without our writer."""
    import nmrglue

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        files, vendor = nmrglue.bruker.read_pdata(str(data / name / "pdata/1"))
    folder = Path(shutil.copytree(data / name, "cube", ignore=shutil.ignore_patterns("[12][ri]*")))
    for path in [folder, *folder.rglob("*")]:
        path.chmod(0o755)
    rows = np.fromfile(folder / "ser", "<>"[files["acqus"]["BYTORDA"]] + "i4")
    turns = np.exp(2j * np.pi * 0.25 * np.arange(3))  # a quarter of the width above the carrier
    factors = np.rint(np.c_[turns.real, turns.imag].ravel()).astype(int)
    cube = factors[:, None, None] * rows.reshape(files["acqu2s"]["TD"], -1)
    (cube.transpose(1, 0, 2) if order else cube).astype(rows.dtype).tofile(folder / "ser")
    shutil.copy(folder / "acqu2s", folder / "acqu3s")
    set_parameters(folder / "acqus", PARMODE=2, AQSEQ=order)
    set_parameters(folder / "acqu3s", TD=6, FnMODE=4)
    nl.re(data / name)
    nl.xfb()
    flat = nl.NMRDAT().MAT
    nl.re(folder)
    nl.eval("edp 3 ZF 1 WDWF none AUTOPHASE 0; tf;")
    matrix, acqus = nl.NMRDAT().MAT, nl.NMRDAT().ACQUS(3)
    plane = abs(matrix).max(axis=(0, 1)).argmax()
    offset = ppm_of(nl, 3)[plane] * acqus.SF - (acqus.SFO1 - acqus.SF) * 1e6
    assert offset == pytest.approx(acqus.SW_h / 4)
    np.testing.assert_allclose(matrix[..., plane], 2.5 * flat, atol=1e-6 * flat.max())
    assert np.corrcoef(matrix[..., plane].ravel(), vendor.ravel())[0, 1] > 0.99
