import signal

import numpy as np

from pynmrlab.repl.history import LastingHistory

UP, CTRL_C, CTRL_D, CTRL_R = "\x1b[A", "\x03", "\x04", "\x12"


def test_the_main_job(terminal, data, nl, tmp_path):
    folder = data / "2d-ea-15n-trosy"
    (tmp_path / "trosy").symlink_to(folder)
    user = terminal()
    for line in ["re trosy", "xfb", "uicont", "edp 1 WDWF em LB 5", "xfb", "browse save trosy.h5"]:
        user.enter(line)
    user.until(lambda: "2D 1H-15N" in user.lines[user.screen.cursor.y + 1])
    user.press("exit\r")
    assert user.status() == 0
    assert len(list(tmp_path.glob("*.png"))) == 1

    nl.browse("load", "trosy.h5")
    nl.re(folder)
    nl.edp(1, WDWF="em", LB=5)
    nl.xfb()
    np.testing.assert_array_equal(nl.NMRDAT(1, 1).MAT, nl.NMRDAT(1, 2).MAT)


def test_blocks_pasting_colours_errors_and_interrupts(terminal):
    user = terminal()
    user.press("for k = 1:2\rfprintf('k%d', k)\rend\r", "k1k2")
    user.wait_for_prompt()
    first = user.lines.index(">> for k = 1:2")
    assert user.lines[first + 1 : first + 5] == ["..     fprintf('k%d', k)", ".. end", "k1k2", ">>"]
    assert [user.screen.buffer[first][column].fg for column in (3, 7)] == ["blue", "default"]

    user.press("\x1b[200~a = [1 2\r3 4];\r\tdisp(sum(a(:)) * 11)\x1b[201~\r", "110")
    user.wait_for_prompt()
    user.press("dissp(1)\r", "Did you mean disp?")
    user.wait_for_prompt()
    user.press("disp(k * 111), while true, end\r", "222")
    user.press(CTRL_C, "Interrupted.")
    user.wait_for_prompt()
    user.press("half a line", "half a line")
    user.press(CTRL_C)
    user.wait_for_prompt()
    user.press("disp(k * 222)\r", "444")
    user.wait_for_prompt()
    user.press("NMRDAT(1,1).PROC(2).WD\t", "WDWSIZ")
    user.press("F = 'qs\t", ".WDWF = 'qsine")


def test_history_lasts_and_can_be_searched(terminal):
    earlier = terminal()
    earlier.enter("alpha = 6 * 7")
    earlier.enter("beta = 2;")
    earlier.press(CTRL_D)
    assert earlier.status() == 0
    user = terminal()
    user.press(f"{CTRL_R}6 *", ">> alpha = 6 * 7")
    user.press("\r\r", "42")
    user.wait_for_prompt()
    user.press(f"be{UP}", ">> beta = 2;")


def test_leaving_with_unsaved_data_asks_but_a_signal_does_not(terminal):
    user = terminal("-i", "-c", "NMRDAT(1,1).SER = [1; 2]; error('stay')")
    user.press("exit\r", "Leave anyway? [y/N]")
    user.press("\r")
    user.wait_for_prompt()
    user.press("disp(111 * numel(NMRDAT(1,1).SER))\r", "222")
    user.wait_for_prompt()
    user.child.kill(signal.SIGHUP)
    assert user.status() == 128 + signal.SIGHUP
    assert user.text.count("Leave anyway") == 1


def test_a_dumb_terminal(terminal):
    user = terminal(kind="dumb")
    user.press("if true\r", "..")
    user.press("NMRDAT(1,1).SER = [1; 2]; edd, end\r", "posneg")
    user.wait_for_prompt()
    user.press(CTRL_D, "Leave anyway?")
    user.press("y\r")
    assert user.status() == 0
    assert b"\x1b" not in user.written


def test_history_is_bounded_and_may_fail(tmp_path, monkeypatch):
    monkeypatch.setenv("PYNMRLAB_HOME", str(tmp_path))
    history = LastingHistory()
    lines = [f"x = {k}; % {'-' * 9000}" for k in range(50)]
    for line in lines:
        history.store_string(line)
    kept = list(history.load_history_strings())
    assert 10 < len(kept) < 30
    assert kept == lines[::-1][: len(kept)]

    monkeypatch.setenv("PYNMRLAB_HOME", str(history.path))
    blocked = LastingHistory()
    blocked.store_string("x")
    assert blocked.failure
    assert list(blocked.load_history_strings()) == []
