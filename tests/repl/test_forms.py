import pytest

UP, DOWN, RIGHT, END, DELETE = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[F", "\x1b[3~"
HOME, PAGE_DOWN, BACKSPACE = "\x1b[H", "\x1b[6~", "\x7f"
ESCAPE, CTRL_R, CTRL_U, CTRL_Z = "\x1b", "\x12", "\x15", "\x1a"


@pytest.fixture
def user(terminal, nl):
    nl.makeser("demo", "hsqc")
    return terminal("demo")


def test_the_parameter_forms(user, nl):
    user.press("edp\r", "Esc close")
    assert "NMRDAT(1,1) demo" in user.lines[0]
    assert user.lines[1].split() == ["dimension", "1", "dimension", "2", "unit"]
    user.press(f"/lb\r{RIGHT}", "LB: Line broadening")
    assert next(line for line in user.lines if line.startswith(">LB")).endswith("Hz")
    user.press("wide\r", "LB must be a number, not 'wide'.")
    user.press(f"{CTRL_U}7.5\r9\r{CTRL_Z}{UP}e\t", "WDWF, dimension 2: em")
    user.press(f"\r /gb\r0.7\r{DELETE}{CTRL_R}", "Processed with xfb.")
    user.press(HOME, ">INC")
    user.press(PAGE_DOWN, ">LB_FACTOR")
    user.until(lambda: user.lines[2].startswith(">LB_FACTOR"))
    user.press(END, ">REF")
    assert "GRID" not in user.text
    user.press(ESCAPE)
    user.wait_for_prompt()

    user.press("edd\r", "nlev: Contour levels")
    user.press("/ttext\r50% 'my' title; x\r", " 50% 'my' title; x")
    user.until(lambda: "Esc close" in user.text)
    user.press(ESCAPE)
    user.wait_for_prompt()
    user.enter("browse save out.h5")

    nl.browse("load", "out.h5")
    edited = nl.NMRDAT(1, 1)
    assert (edited.PROC(2).LB, edited.PROC(2).WDWF, edited.PROC(2).GB) == (7.5, "gm", 0.1)
    assert edited.PROC(1).LB != 7.5
    assert edited.DISP.ttext == "50% 'my' title; x"
    assert [step.command for step in edited.HISTORY] == ["re", *["edp"] * 5, "xfb", "edd"]


def test_the_browser(user, nl):
    user.enter("xfb; NMRDAT(1,1).COMMENT = sprintf('one\\ntwo');")
    user.press("browse\r", "q close")
    user.press("m", "COMMENT: one\ntwo")
    user.press("\r", "q close")
    user.press(f"c{CTRL_U}1 1\r", "That place is in use.")
    user.press(
        f"{CTRL_U}2 1\rr{CTRL_U}second; set\rm{CTRL_U}{BACKSPACE}{CTRL_U}pH 7\r", "unsaved: 2"
    )
    user.press("mx\ru", "Undid browse comment.")
    user.press("h", "browse comment COMMENT='pH 7'")
    user.press("q", "q close")
    assert [line.split()[:4] for line in user.lines[2:4]] == [
        ["*", "1", "1", "demo"],
        [">", "2", "1", "second;"],
    ]
    user.press("w", " disk ")
    user.until(lambda: "disk" in user.lines[3])
    user.press("sone.h5\r", "Saved in one.h5.")
    user.press("aone.h5\r", "one.h5 exists.")
    user.press(f"{CTRL_U}all.h5\r", "unsaved: 0")
    user.press("xout.mat\r", "Exported to out.mat.")
    user.press("dy\r", "data sets: 1")
    user.press("u", "data sets: 2")
    user.press("lon\t", "Load: one.h5")
    user.press("\r", "data sets: 3")
    user.press(f"{UP}\rq")
    user.until(lambda: "NMRDAT(2,1) second; set" in user.text)

    nl.browse("load", "all.h5")
    assert (nl.NMRDAT(1, 1).NAME, nl.NMRDAT(2, 1).COMMENT) == ("demo", "pH 7")
