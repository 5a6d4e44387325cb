"""apk and AUTOPHASE: spoilt phases come back, whatever else is in the spectrum."""

import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pynmrlab import NmrlabError, NmrlabWarning
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

PROTON = Dimension("1H", size=4096, width=12.0, carrier=4.7, window="em", broadening=1.0)
# The sets whose stored phases are right; docs/processing.md has the evidence on the others.
WELL_PHASED = [
    *("1d-13c-cpmas-float64-padded", "1d-13c-dspfvs10", "1d-19f-padded", "1d-1h-protein-water"),
    *("1d-1h-aspirin-dspfvs10", "1d-1h-converted-digmod0", "1d-1h-strychnine-unpadded"),
    *("1d-1h-water-padded", "p2d-t1ir", "2d-statestppi-15n-sofast"),
]


def lines(generator, count, width, signs=(1,)):
    return [
        Peak((ppm,), generator.uniform(0.2, 1) * generator.choice(signs), width)
        for ppm in generator.uniform(0, 9.5, count)
    ]


def worst_error(nl, dimension, phases, fractions=(0.1, 0.9)):
    """In degrees, over the part of the width that has lines; an inversion counts as 180."""
    proc = nl.NMRDAT().PROC(dimension)
    errors = proc.PH0 + phases[0] + (proc.PH1 + phases[1]) * np.array(fractions)
    return abs((errors + 180) % 360 - 180).max()


def spoilt_1d(nl, case, seed):
    generator = np.random.default_rng(seed)
    peaks = {
        "broad lines": lines(generator, 8, 90),
        "both signs": lines(generator, 20, 3, (1, 1, 1, -1)),
        "crowded": lines(generator, 300, 12),
    }.get(case, lines(generator, 15, 3))
    if case == "water":
        peaks += [Peak((4.7,), 300 * np.exp(2j), 20), Peak((4.72,), -100j, 8)]
    phases = generator.uniform(-180, 180), generator.uniform(-60, 60)
    direct = replace(PROTON, phases=phases)
    nl.re(Experiment([direct], peaks, noise=0.005, seed=seed, delay=67.98).write(Path("exp")))
    if case == "rolling baseline":
        ser = np.array(nl.NMRDAT().SER)
        ser[68:72] += 30 * generator.standard_normal(8).view(complex)
        nl.NMRDAT().SER = ser
    nl.eval("edp 1 PH0 0 PH1 0; xfb;")
    return phases


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "case", ["plain", "water", "broad lines", "rolling baseline", "both signs", "crowded"]
)
def test_1d_phases_are_found_and_stay(nl, case, seed):
    phases = spoilt_1d(nl, case, seed)
    nl.apk()
    assert worst_error(nl, 1, phases) < 5
    first = -nl.NMRDAT().PROC(1).PH0, -nl.NMRDAT().PROC(1).PH1
    nl.apk()
    assert worst_error(nl, 1, first, (0, 1)) < 1


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize("indirect", [(0, 0), (90, -180), (35, 0)])
@pytest.mark.parametrize("mode", ["echo-antiecho", "states-tppi"])
def test_every_dimension_is_phased_with_no_stored_parameters(nl, count, indirect, mode):
    generator = np.random.default_rng(count)
    dimensions = [
        Dimension("1H", 128, 5.0, 8.0, phases=(-110, 40)),
        Dimension("15N", 32, 30.0, 118.0, mode, phases=indirect),
        Dimension("13C", 24, 12.0, 176.0, phases=(90, -180)),
    ][:count]
    centres, widths = np.array([[d.carrier, d.width] for d in dimensions]).T
    peaks = [
        Peak(centres + widths * generator.uniform(-0.4, 0.4, count), sign, 20.0)
        for sign in [1] * 14 + [-1] * 4
    ]
    nl.re(Experiment(dimensions, peaks, noise=0.05, pdata=False).write(Path("exp")))
    nl.tf() if count == 3 else nl.xfb()
    found = nl.NMRDAT().MAT
    for number, dimension in enumerate(dimensions, 1):
        assert nl.NMRDAT().PROC(number).AUTOPHASE == 0
        error = worst_error(nl, number, dimension.phases)
        assert min(error, 180 - error) < 5
        nl.edp(number, PH0=-dimension.phases[0], PH1=-dimension.phases[1])
    nl.tf() if count == 3 else nl.xfb()
    assert np.corrcoef(found.ravel(), nl.NMRDAT().MAT.ravel())[0, 1] > 0.99


def test_zeros_keep_their_phases(nl):
    nl.re(Experiment([PROTON], [Peak((1,), 0)]).write(Path("exp")))
    nl.eval("edp 1 PH0 12 PH1 34; xfb;")
    with pytest.warns(NmrlabWarning, match="No line"):
        nl.apk()
    assert (nl.NMRDAT().PROC(1).PH0, nl.NMRDAT().PROC(1).PH1) == (12, 34)
    assert not nl.NMRDAT().MAT.any()


def test_a_spectrum_without_raw_data_is_phased_too(nl):
    phases = spoilt_1d(nl, "plain", 0)
    nl.NMRDAT().SER = []
    nl.apk()
    assert worst_error(nl, 1, phases) < 5


def test_a_magnitude_is_refused(nl):
    spoilt_1d(nl, "plain", 0)
    nl.eval("edp 1 PHASE magnitude; xfb;")
    with pytest.raises(NmrlabError, match="edp 1 PHASE 1"):
        nl.apk()


@pytest.fixture(scope="module")
def vendor(data):
    return runpy.run_path(str(data.parent / "check_vendor.py"))


def spoil_and_phase(nl, seed):
    generator = np.random.default_rng(seed)
    nl.phasend(1, generator.uniform(-180, 180), generator.uniform(-60, 60))
    if nl.NMRDAT().MAT.ndim == 2 and nl.NMRDAT().PROC(2).INC != -1:
        nl.phasend(2, generator.uniform(-180, 180))
    nl.apk()


@pytest.mark.parametrize("name", WELL_PHASED)
def test_spoilt_measured_sets_match_the_vendor_again(nl, data, vendor, name):
    theirs, procs = vendor["stored"](data / name)

    def correlation():
        ours = nl.NMRDAT().MAT.real
        pair = (vendor["comparable"](x, procs) for x in (ours, theirs[: len(ours)]))
        return np.corrcoef(*pair)[0, 1]

    nl.re(data / name)
    nl.xfb()
    stored = correlation()
    spoil_and_phase(nl, len(name))
    assert correlation() > stored - 0.01


def lopsidedness(traces, tops, signs):
    """How far the two feet of the mean line differ, as a share of its height."""
    rows = np.arange(len(tops))[:, None]
    near = (tops[:, None] + np.arange(-4, 5)) % traces.shape[1]
    tops = tops - 4 + (traces[rows, near] * signs[:, None]).argmax(axis=1)
    line = signs @ traces[rows, (tops[:, None] + np.arange(-14, 15)) % traces.shape[1]]
    return abs(line[:14].min() - line[14:].min()) / line.max()


@pytest.mark.parametrize("name", ["2d-ea-15n-trosy", "2d-tppi-19f-hoesy", "titration/1"])
def test_where_apk_and_the_vendor_differ_its_lines_are_more_symmetric(
    nl, data, vendor, ppm_of, name
):
    from scipy.ndimage import maximum_filter

    nl.re(data / name)
    nl.xfb()
    spoil_and_phase(nl, len(name))
    ours, theirs = nl.NMRDAT().MAT, vendor["stored"](data / name)[0]
    is_dry = (ppm_of(nl) > 6) | (nl.NMRDAT().ACQUS(1).NUC != "1H")
    sizes = abs(ours) * is_dry
    rows, columns = np.nonzero((sizes == maximum_filter(sizes, 9)) & (sizes > 0.2 * sizes.max()))
    signs = np.sign(ours[rows, columns])
    along_rows = [lopsidedness(x[rows], columns, signs) for x in (ours, theirs)]
    along_columns = [lopsidedness(x.T[columns], rows, signs) for x in (ours, theirs)]
    print(name, along_rows, along_columns)  # the figures in docs/processing.md
    assert along_rows[0] < along_rows[1] / 2 and along_columns[0] < along_columns[1] / 2
