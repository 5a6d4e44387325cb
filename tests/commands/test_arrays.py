"""The array commands, against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pynmrlab import NmrlabError

GENERATOR = np.random.default_rng(1)
COLUMNS = GENERATOR.standard_normal((75, 3)) + 1j * GENERATOR.standard_normal((75, 3))
ON_TRACES = [
    ("fft",), ("ifft",), ("ift",), ("dft", 3.4), ("rft",), ("hft",), ("wdwf2", "gm", 2, 0.3, 500),
    ("phase", 10, 20), ("strip", 3, 9), ("smo", 3), ("sol", 5, 4), ("rev",), ("shl", 2),
    ("shr", 2), ("cshl", 2), ("cshr", 2),
]  # fmt: skip


@pytest.mark.parametrize("call", ON_TRACES, ids=lambda call: call[0])
def test_a_matrix_is_its_columns_and_a_row_stays_a_row(nl, call):
    def apply(x):
        return getattr(nl, call[0])(x, *call[1:])

    given = COLUMNS.copy()
    together, alone = apply(given), apply(given[:, 1])
    assert_allclose(given, COLUMNS, rtol=0)
    assert not np.shares_memory(together, given)
    assert alone.ndim == 1
    assert_allclose(together[:, 1], alone, atol=1e-12)
    assert_allclose(apply(given[None, :, 1]), alone[None], atol=1e-12)
    assert not apply(np.zeros(75)).any()
    with pytest.raises(NmrlabError, match=call[0]):
        apply({"a": 1})


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("shl(1:4, 1)", "[2 3 4 0]"),
        ("shr(1:4, 1)", "[0 1 2 3]"),
        ("shr(1:4, 9)", "[0 0 0 0]"),
        ("cshl(1:4, 1)", "[2 3 4 1]"),
        ("cshr(1:4, 5)", "[4 1 2 3]"),
        ("rev(1:3)", "[3 2 1]"),
        ("revm([1 2; 3 4], 1)", "[3 4; 1 2]"),
        ("revm([1 2; 3 4], 2)", "[2 1; 4 3]"),
        ("revm2([1 2; 3 4])", "[4 3; 2 1]"),
        ("transm([1 2i; 3 4])", "[1 3; -2i 4]"),
        ("strip(10:10:50, 2, 4)", "[20 30 40]"),
        ("strip('  a b ')", "'a b'"),
        ("ift(fft([1; 2]))", "[1; 2]"),
    ],
)
def test_small_cases_at_the_prompt(nl, capsys, code, expected):
    nl.eval(f"fprintf('%d', isequal({code}, {expected}))")
    assert capsys.readouterr().out == "1"


def test_makespc_is_its_formula(nl):
    fid, spc = nl.makespc([-125, 62.5], 500, 64, [0.1, 0.2], phases=[0, 90], nargout=2)
    t = np.arange(64) / 500
    assert_allclose(
        fid, np.exp(-250j * np.pi * t - t / 0.1) + 1j * np.exp(125j * np.pi * t - 5 * t)
    )
    assert (spc.real.argmax(), spc.imag.argmax()) == (16, 40)
    noise = nl.makespc([], 500, 20000, None, 0.3, seed=4)
    assert (noise.real.std(), noise.imag.std()) == pytest.approx((0.3, 0.3), rel=0.02)


def test_dft_takes_a_whole_delay_out(nl):
    fid = nl.makespc([57], 500, 64)
    assert_allclose(nl.dft(np.roll(fid, 6), 6), np.fft.fftshift(np.fft.fft(fid)), atol=1e-12)


def test_rft_puts_a_cosine_at_its_frequency(nl):
    assert_allclose(nl.rft(np.cos(np.pi * 5 * np.arange(64) / 32)), 32 * np.eye(32)[5], atol=1e-12)


@pytest.mark.parametrize("size", [128, 131])
def test_hft_rebuilds_a_zero_filled_spectrum(nl, size):
    spectrum = np.fft.fftshift(np.fft.fft(nl.makespc([-155, 57], 500, 64), size))
    assert_allclose(nl.hft(spectrum.real), spectrum, atol=1e-12)


def test_phase_pivots_on_the_left_edge(nl):
    assert_allclose(nl.phase(np.ones(4), 90, 360), [-1j, -1, 1j, 1], atol=1e-12)


def test_em_broadens_a_line_by_lb(nl):
    narrow, wide = (nl.makespc([57], 500, 64, 1 / (np.pi * width)) for width in (3, 8))
    assert_allclose(nl.wdwf2(narrow, "em", 5, 500), wide)
    with pytest.raises(NmrlabError, match="'sw'"):
        nl.wdwf2(narrow, "em", 5)


def test_smo_removes_a_polynomial_and_leaves_the_delay(nl):
    fid = np.r_[9, 9, np.polyval([1j, 2, 3, 4], np.linspace(0, 1, 50))]
    assert_allclose(nl.smo(fid, 3, delay=2.2), np.r_[9, 9, np.zeros(50)], atol=1e-12)


def test_sol_subtracts_marions_running_mean(nl):
    kernel = np.exp(-4 * (np.arange(-8, 9) / 8) ** 2)
    fid = COLUMNS[:, 0]
    inner = fid[8:-8] - np.convolve(fid, kernel / kernel.sum(), "valid")
    assert_allclose(nl.sol(fid, 8, 8)[8:-8], inner, atol=1e-12)
    assert_allclose(nl.sol(3 + 0.5 * np.arange(75), 8, 8), 0, atol=1e-12)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("phase([1 2])", "needs ph0"),
        ("phase([1 2], 'a')", "ph0 must be a number"),
        ("phase([1 NaN], 3)", "NaN"),
        ("rev([1 2], 3)", "too many"),
        ("[a, b] = rev([1 2])", "output"),
        ("sol(1:20)", "at most 9"),
        ("smo(1:20, 3, 'dealy', 2)", "Did you mean delay"),
    ],
)
def test_mistakes_name_the_way_out(nl, code, message):
    with pytest.raises(NmrlabError, match=message):
        nl.eval(code)
