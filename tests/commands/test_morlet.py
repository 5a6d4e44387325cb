import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from pynmrlab import NmrlabError
from pynmrlab.base.errors import NmrlabWarning

pytestmark = pytest.mark.filterwarnings("error:morlet")
TURN = 2 * np.pi
TIME = np.arange(1024) / 256
FIVE = np.array([[100, 8.5, 32], [1, 1.5, 60], [1, 0.5, 90], [1, 1, 120], [1, 2, 150]])


def five_lines(shift=0):
    return sum(size * np.exp((1j * (omega + shift) - rate) * TIME) for size, rate, omega in FIVE)


def noise(size, seed=0):
    return size * np.random.default_rng(seed).normal(size=2048).view(complex)


@pytest.mark.parametrize("shift", [0, -32, -90, -105, -400])
@pytest.mark.parametrize("error", [1, -1])
def test_the_papers_four_lines_beside_a_solvent(nl, shift, error):
    omegas = FIVE[1:, 2] + shift
    r = nl.morlet(five_lines(shift), 256, (omegas + error) / TURN)
    assert r.amplitude == pytest.approx(np.ones(4), rel=1e-3)
    assert r.freq * TURN == pytest.approx(omegas, abs=1e-2)
    assert r.damping == pytest.approx(FIVE[1:, 1], rel=1e-3)
    assert r.phase == pytest.approx(np.zeros(4), abs=0.1)


@pytest.mark.parametrize("size", [1e-9, 1e12])
def test_all_five_lines_are_found_unaided(nl, size):
    r = nl.morlet(size * (five_lines(-90) + noise(0.01)), 256)
    assert r.freq * TURN == pytest.approx(FIVE[:, 2] - 90, abs=0.05)
    assert r.amplitude / size == pytest.approx(FIVE[:, 0], rel=0.02)


def test_given_lines_keep_their_order(nl):
    assert nl.morlet(five_lines(), 256, [24, 9.5]).freq * TURN == pytest.approx([150, 60], abs=0.01)


@pytest.mark.parametrize("sw", [256, 800])
@pytest.mark.parametrize("omega", [60, 0, -60])
@pytest.mark.parametrize(
    ("shape", "decay", "expected"),
    [
        ("Lorentzian", lambda t: t, (1, 0, 0)),
        ("gaussian", lambda t: t**2, (0, 1, 0)),
        ("voigt", lambda t: 1.5 * t + t**2, (1.5, 1, 0)),
        ("kubo", lambda t: 0.25 * (np.exp(-t) - 1 + t), (0.25, 1, 0.5)),
        ("kubo", lambda t: (np.exp(-6 * t) - 1 + 6 * t) / 4, (1.5, 6, 3)),
    ],
)
def test_each_line_shape_comes_back(nl, sw, omega, shape, decay, expected):
    time = np.arange(1024) / sw
    r = nl.morlet(2 * np.exp(1j * (omega * time - 2) - decay(time)), sw, lineshape=shape)
    found = np.concatenate([r.freq * TURN, r.amplitude, r.phase, r.damping, r.gamma, r.zeta])
    assert found == pytest.approx([omega, 2, np.degrees(-2), *expected], rel=1e-3, abs=1e-3)


def test_the_papers_noise(nl):
    fid = np.exp((32j - 1.5) * np.arange(1024) / 800)
    r = nl.morlet(np.array([fid + noise(0.079, seed) for seed in range(10)]).T, 800)
    assert r.freq.shape == (1, 10)
    assert r.freq[0] * TURN == pytest.approx(np.full(10, 32), abs=0.1)
    assert r.amplitude[0] == pytest.approx(np.ones(10), abs=0.04)
    assert r.damping.mean() == pytest.approx(1.5, rel=0.02)


@pytest.mark.parametrize("knots", [6, 12, 40])
def test_the_papers_spline_baseline(nl, knots):
    heights = np.random.default_rng(knots).uniform(0, 150, knots)
    baseline = CubicSpline(np.linspace(0, 1023, knots), heights)(np.arange(1024))
    fid = 2 * np.exp((32j - 1.5) * TIME) + np.fft.ifft(np.fft.ifftshift(baseline))
    r = nl.morlet(fid, 256, [33 / TURN])
    assert [*r.freq * TURN, *r.amplitude, *r.damping] == pytest.approx([32, 2, 1.5], rel=0.01)


def test_a_line_on_a_broad_hump(nl):
    r = nl.morlet(2 * np.exp((32j - 1.5) * TIME) + 20 * np.exp((25j - 30) * TIME), 256, [5])
    assert [*r.amplitude, *r.damping] == pytest.approx([2, 1.5], rel=0.01)


def test_a_real_fid_gives_cosines(nl):
    r = nl.morlet(3 * np.cos(90 * TIME + 0.5) * np.exp(-TIME) + 2 * np.exp(-2 * TIME), 256)
    assert r.freq * TURN == pytest.approx([0, 90], abs=1e-3)
    assert r.amplitude == pytest.approx([2, 3], rel=1e-3)
    assert r.phase == pytest.approx([0, np.degrees(0.5)], abs=0.1)


def test_filter_delay_and_zero_filling_change_nothing(nl):
    fid = np.pad(np.exp((300j - 0.4) * (TIME - 67.6 / 256)), (0, 1024))
    fid[:68] = 0
    r = nl.morlet(fid, 256, delay=67.6)
    assert [*r.amplitude, *r.damping, *r.phase] == pytest.approx([1, 0.4, 0], abs=1e-3)


def test_a_matrix_is_filled_up_with_nan(nl):
    r = nl.morlet(np.column_stack([five_lines(), np.exp((60j - 1) * TIME)]), 256)
    assert np.isfinite(r.amplitude).sum(axis=0).tolist() == [5, 1]


@pytest.mark.parametrize("distance", [1, 2, 3, 5])
@pytest.mark.parametrize("given", [False, True])
def test_lines_too_close_are_warned_of(nl, distance, given):
    omegas = np.array([60, 60 + distance])
    fid = np.exp(np.outer(TIME, 1j * omegas - 1)).sum(axis=1)
    with pytest.warns(NmrlabWarning, match="too close"):
        nl.morlet(fid, 256, omegas / TURN if given else None)


def test_only_the_doubtful_lines_are_marked(nl, capsys):
    fid = np.exp(np.outer(TIME, 1j * np.array([60, 62, 300]) - 1)).sum(axis=1)
    with pytest.warns(NmrlabWarning, match="too close"):
        r = nl.morlet(fid, 256, np.array([60, 62, 300]) / TURN)
        nl.morlet(fid, 256, np.array([60, 62, 300]) / TURN, nargout=0)
    assert r.doubtful.tolist() == [1, 1, 0]
    rows = capsys.readouterr().out.splitlines()[1:4]
    assert [row.endswith("doubtful") for row in rows] == [True, True, False]


def test_the_lines_of_a_brain_spectrum_come_in_order(nl, data):
    fid = np.loadtxt(data / "mrs-brain-fid.txt").view(complex)[:, 0]
    with pytest.warns(NmrlabWarning, match="do not fit"):
        r = nl.morlet(fid, 1 / 833e-6)
    assert (np.diff(r.freq) > 0).all()
    sound = 4.7 - r.freq[r.doubtful == 0] / 123.2
    assert abs(sound[:, None] - [2.01, 3.03]).min(axis=0).max() < 0.03


def test_another_shape_and_mere_noise_are_warned_of(nl):
    with pytest.warns(NmrlabWarning, match="do not fit a lorentzian"):
        nl.morlet(np.exp(60j * TIME - 4 * TIME**2), 256)
    with pytest.warns(NmrlabWarning, match="no line stands"):
        assert nl.morlet(noise(1), 256).freq.size == 0
    with pytest.warns(NmrlabWarning, match="do not stand above the noise"):
        nl.morlet(noise(1), 256, [10])


@pytest.mark.parametrize(
    ("points", "arguments", "words"),
    [(1024, (0,), "sw"), (1024, (256, [150]), "-128 to 128"), (20, (256,), "needs 32")],
)
def test_bad_input(nl, points, arguments, words):
    with pytest.raises(NmrlabError, match=words):
        nl.morlet(five_lines()[:points], *arguments)


def test_no_output_gives_a_table_and_the_scalogram(nl, tmp_path, capsys):
    nl.eval("t = (0:1023)/256; morlet(3*exp((2i*pi*10 - 1.5)*t), 256)")
    assert capsys.readouterr().out.splitlines()[1].split() == ["10.000", "1.5", "3", "0.0"]
    assert [path.suffix for path in tmp_path.glob("morlet*")] == [".png"]
