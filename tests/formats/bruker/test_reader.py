"""Bruker folders as they really come: odd, edited, stopped and broken."""

import os
import re
import subprocess
import sys
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pynmrlab import NmrlabError, NmrlabWarning
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

PROTON = Dimension("1H", size=150, width=10.0, carrier=4.7)
NITROGEN = Dimension("15N", size=8, width=30.0, carrier=118.0)
ONE_D = Experiment([PROTON], [Peak((6.7,), 1000.0, 60.0)])
TWO_D = Experiment([PROTON, NITROGEN], [Peak((6.7, 124.0), 1000.0, 60.0)], noise=1.0)

pytestmark = pytest.mark.filterwarnings("error::pynmrlab.NmrlabWarning")


def written(experiment, name="exp", **changes):
    return replace(experiment, **changes).write(Path(name))


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def processed(nl, folder):
    nl.re(folder)
    nl.xfb()
    return nl.NMRDAT().MAT


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(nl, encoding, line_end):
    folder = written(TWO_D, title="5 µM, 25 °C, é", overrides={"acqus": {"USERA1": "µ°é"}})
    expected = processed(nl, folder)
    for path in [*folder.glob("acqu*"), *folder.glob("pdata/1/*")]:
        path.write_bytes(path.read_text("utf-8").replace("\n", line_end).encode(encoding))
    np.testing.assert_array_equal(processed(nl, folder), expected)
    assert (nl.NMRDAT().COMMENT, nl.find_var("$USERA1=")) == ("5 µM, 25 °C, é", "µ°é")


def test_a_byte_that_no_code_page_has_under_the_c_locale(nl):
    folder = written(ONE_D)
    (folder / "pdata/1/title").write_bytes(b"\x81 \xb5M")
    (folder / "acqus").write_bytes((folder / "acqus").read_bytes().replace(b"nmr\n", b"\x81\n"))
    code = "re exp; xfb; disp(NMRDAT(1,1).COMMENT); fprintf('%.9g', max(real(NMRDAT(1,1).MAT)))"
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    out = subprocess.check_output([sys.executable, "-m", "pynmrlab", "-c", code], env=environment)
    assert float(out.split()[-1]) == pytest.approx(processed(nl, folder).real.max())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("##$NS=", "\n\n##$NS="),
        ("##$NS=", "$$ a comment with <brackets\n##$NS="),
        ("##$TD= 300", "##$TD= 300\t$$ real points"),
        ("##$TD= 300", "##$TD=300   "),
        ("##END=\n", ""),
        ("\n##END=\n", ""),
        ("<synthetic>", "<two\nlines>"),
    ],
)
def test_an_edited_acqus_gives_the_same_data(nl, old, new):
    folder = written(ONE_D)
    expected = processed(nl, folder)
    edit(folder / "acqus", old, new)
    np.testing.assert_array_equal(processed(nl, folder), expected)
    assert nl.find_var("NS") == 8
    assert nl.find_var("INSTRUM").split() == (["two", "lines"] if "two" in new else ["synthetic"])


@pytest.mark.parametrize(
    ("cut_after", "key"), [("##$INSTRUM= <synth", "INSTRUM"), ("##$CNST= (0..63)\n1 1 1", "CNST")]
)
def test_a_cut_off_acqus_is_refused_by_name(nl, cut_after, key):
    path = written(ONE_D) / "acqus"
    path.write_text("".join(path.read_text().partition(cut_after)[:2]))
    with pytest.raises(NmrlabError, match=f"acqus.*{key}"):
        nl.re("exp")


def test_no_cut_of_acqus_gives_other_data(nl):
    folder = written(TWO_D, delay=11.5, big_endian=True)
    expected, text = processed(nl, folder), (folder / "acqus").read_text()
    reference = nl.NMRDAT().PROC(1).REF
    for length in range(0, len(text), 3):
        (folder / "acqus").write_text(text[:length])
        try:
            nl.re(folder, 1, 1)
        except NmrlabError as error:
            assert "acqus" in str(error)
        else:
            nl.xfb()
            np.testing.assert_array_equal(nl.NMRDAT().MAT, expected)
            np.testing.assert_array_equal(nl.NMRDAT().PROC(1).REF, reference)


@pytest.mark.parametrize("key", ["TD", "SW_h"])
@pytest.mark.parametrize("value", [None, 0, -4, 1e15, "many"])
def test_a_missing_or_absurd_size_is_refused_by_name(nl, key, value):
    with pytest.raises(NmrlabError, match=f"acqus.*{key}|{key}.*acqus"):
        nl.re(written(ONE_D, overrides={"acqus": {key: value}}))
    assert not nl.NMRDAT().SER.size


@pytest.mark.parametrize("name", ["acqus", "acqu2s", "ser"])
@pytest.mark.parametrize("is_missing", [False, True])
def test_an_empty_or_missing_file_is_one_line_and_status_1(nl, name, is_missing):
    path = written(TWO_D) / name
    path.unlink() if is_missing else path.write_text("")
    command = [sys.executable, "-m", "pynmrlab", "-c", "re exp"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert name in result.stderr


def test_a_nucleus_that_is_off_is_found_by_its_frequency(nl):
    nl.re(written(TWO_D, overrides={"acqu2s": {"NUC1": "off"}}))
    assert nl.NMRDAT().ACQUS(2).NUC == "15N"


@pytest.mark.parametrize("parmode", [True, False])
@pytest.mark.parametrize(("experiment", "stray"), [(ONE_D, "acqu2s"), (TWO_D, "acqu3s")])
def test_a_stray_parameter_file_adds_no_dimension(nl, experiment, stray, parmode):
    folder = written(experiment, overrides={} if parmode else {"acqus": {"PARMODE": None}})
    (folder / stray).write_text((written(TWO_D, "other") / "acqu2s").read_text())
    assert processed(nl, folder).ndim == len(experiment.dimensions)


@pytest.mark.parametrize("dtype", ["int32", "float64"])
@pytest.mark.parametrize("big_endian", [False, True])
@pytest.mark.parametrize("nc", [0, -3])
def test_every_number_format_gives_the_closed_form(nl, dtype, big_endian, nc):
    loud = replace(ONE_D, peaks=[Peak((6.7,), 1e8, 60.0)])
    ser = nl.readser(written(loud, dtype=dtype, big_endian=big_endian, nc=nc))
    times = np.arange(150) / 6001.3
    np.testing.assert_allclose(ser, 1e8 * np.exp((-2j * 1200.26 - 60) * np.pi * times), atol=1)


@pytest.mark.parametrize(("dtype", "stored"), [("int32", 512 * 4), ("float64", 384 * 8)])
def test_padding_stays_out_of_ser(nl, dtype, stored):
    folder = written(TWO_D, dtype=dtype, padding=7e6, nc=0)
    assert (folder / "ser").stat().st_size == 16 * stored
    ser = nl.readser(folder)
    assert ser.shape == (150, 16) and abs(ser).max() < 1100


@pytest.mark.parametrize(
    ("stated", "recorded", "is_full_size", "kept"),
    [(10, 10, True, 10), (11, 11, True, 10), (16, 11, True, 10), (16, 9.3, False, 8)],
)
def test_a_stopped_run_keeps_its_complete_increments(nl, stated, recorded, is_full_size, kept):
    whole = nl.readser(written(TWO_D, "whole"))
    path = written(TWO_D, overrides={"acqu2s": {"TD": stated}}) / "ser"
    raw = path.read_bytes()[: int(recorded * 2048)]
    path.write_bytes(raw.ljust(16 * 2048 if is_full_size else 0, b"\0"))
    with pytest.warns(NmrlabWarning, match=f"{kept} FIDs.* {stated} in the parameters"):
        nl.re("exp")
    np.testing.assert_array_equal(nl.NMRDAT().SER, whole[:, :kept])


def filtered(version, decimation, delay):
    values = {"DIGMOD": 1, "DSPFVS": version, "DECIM": decimation, "GRPDLY": delay}
    return written(ONE_D, overrides={"acqus": values})


@pytest.mark.parametrize("delay", [-1, None])
def test_an_old_filters_delay_comes_from_the_table(nl, delay):
    assert nl.readacqus(filtered(12, 32, delay)).GRPDLY == 72.125


def test_the_table_of_delays_agrees_with_nmrglues(nl):
    from nmrglue.fileio.bruker import bruker_dsp_table

    for version, delays in bruker_dsp_table.items():
        for decimation, delay in delays.items():
            ours = nl.readacqus(filtered(version, decimation, -1)).GRPDLY
            assert ours == pytest.approx(delay, abs=1e-3), (version, decimation)


def test_an_unknown_delay_names_the_field_to_set(nl):
    with pytest.warns(NmrlabWarning, match="GRPDLY"):
        nl.re(filtered(12, 33, -1))
    with pytest.raises(NmrlabError, match=r"ACQUS\(1\).GRPDLY"):
        nl.xfb()
    nl.NMRDAT().ACQUS(1).GRPDLY = 0
    nl.xfb()
    assert nl.NMRDAT().MAT.size == 512


def test_an_analogue_filter_has_no_delay_whatever_grpdly_says(nl):
    assert nl.readacqus(written(ONE_D, overrides={"acqus": {"GRPDLY": 76}})).GRPDLY == 0


def test_sf_moves_the_axis(nl, ppm_of):
    processed(nl, written(ONE_D))
    before = ppm_of(nl)
    processed(nl, written(ONE_D, overrides={"procs": {"SF": 600.13 + 60e-6}}))
    np.testing.assert_allclose(before - ppm_of(nl), 60 / 600.13, atol=2e-6)


def test_no_stored_parameters_give_an_upright_spectrum(nl, top_of):
    turned = [replace(PROTON, size=512, phases=(133, 0)), replace(NITROGEN, size=32)]
    matrix = processed(nl, written(TWO_D, dimensions=turned, pdata=False))
    assert top_of(nl) == [pytest.approx(6.7, abs=0.01), pytest.approx(124, abs=0.25)]
    assert matrix.min() > -0.05 * matrix.max()


@pytest.mark.parametrize("code", [0, 2])
def test_real_acquisition_is_refused(nl, code):
    with pytest.raises(NmrlabError, match="AQ_mod"):
        nl.re(written(ONE_D, overrides={"acqus": {"AQ_mod": code}}))


def test_delays_are_read_in_seconds(nl):
    array = Dimension(size=4, mode="array", delays=["10m", "500u", "2s", "0.25"])
    nl.re(written(ONE_D, dimensions=[PROTON, array]))
    np.testing.assert_allclose(nl.NMRDAT().ACQUS(1).vdlist, [0.01, 5e-4, 2, 0.25])


@pytest.mark.parametrize(("key", "value"), [("WDW", 7), ("TDoff", 4), ("TILT", True)])
def test_a_stored_setting_that_cannot_be_honoured_is_named(nl, key, value):
    with pytest.warns(NmrlabWarning, match=f"{key} .*procs cannot be honoured"):
        nl.re(written(ONE_D, overrides={"procs": {key: value}}))


def test_a_stored_solvent_filter_off_the_carrier_is_not_put_on_it(nl):
    stored = {"BC_mod": 6, "BCFW": 0.5, "COROFFS": -2000}
    with pytest.warns(NmrlabWarning, match="COROFFS"):
        nl.re(written(ONE_D, overrides={"procs": stored}))
    assert nl.NMRDAT().PROC(1).SMO == 0


def test_every_way_to_name_an_experiment(nl):
    folder = written(ONE_D, "study/10")
    other = written(ONE_D, "other", overrides={"procs": {"LB": 7}})
    (other / "pdata/1").rename(folder / "pdata/2")
    nl.re("study", 10)
    nl.re(folder / "fid")
    nl.re(folder / "pdata/2")
    nl.eval("re study 10 3 2 procno 2")
    assert [nl.NMRDAT(*place).PROC(1).LB for place in [(1, 1), (1, 2), (1, 3), (3, 2)]] == [
        *(0.3, 0.3, 7, 7)
    ]
    assert list(nl.NMRPAR.CURSET) == [3, 2]
    with pytest.raises(NmrlabError, match="re study 10"):
        nl.re("study")
    with pytest.raises(NmrlabError, match="Did you mean study"):
        nl.re("stduy/10")


def test_find_var_counts_brukers_arrays_from_one(nl):
    nl.re(written(ONE_D))
    assert nl.find_var("$CNST=")[4] == 92
    assert nl.find_var("$ABSENT=").size == 0


def test_measured_fids_are_those_that_nmrglue_reads(nl, data):
    import nmrglue

    folders = [path.parent for path in data.glob("*/acqus")]
    assert len(folders) >= 20
    for folder in folders:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            files, theirs = nmrglue.bruker.read(str(folder), read_pulseprogram=False)
            ours = np.atleast_2d(nl.readser(folder).T)
        theirs = theirs.reshape(-1, theirs.shape[-1])[: len(ours), : ours.shape[1]]
        np.testing.assert_array_equal(ours, theirs.conj() * 2.0 ** files["acqus"]["NC"])


def test_files_that_leave_the_quadrature_open_say_so(nl, data):
    with pytest.warns(NmrlabWarning, match=re.escape("edp 2 INC")):
        nl.re(data / "2d-fnmode0-15n-hsqc-padded")
    assert nl.NMRDAT().PROC(2).INC == 4
