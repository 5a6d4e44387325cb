import os
import sys
import time

import pexpect
import pyte
import pytest

PATIENCE_SECONDS = 60


class Terminal:
    """The program on an 80x24 pseudo-terminal, and the screen that a user would see."""

    def __init__(self, arguments, folder, kind):
        self.screen = pyte.Screen(80, 24)
        self._stream = pyte.ByteStream(self.screen)
        self.written = b""
        environment = os.environ | {"TERM": kind, "PYNMRLAB_HOME": str(folder / "home")}
        self.child = pexpect.spawn(
            sys.executable, ["-m", "pynmrlab", *arguments], cwd=folder, env=environment
        )
        self.child.delaybeforesend = None

    @property
    def lines(self):
        return [line.rstrip() for line in self.screen.display]

    @property
    def text(self):
        return "\n".join(self.lines)

    def _read(self):
        try:
            output = self.child.read_nonblocking(65536, 0.5)
        except pexpect.TIMEOUT:
            return
        self.written += output
        self._stream.feed(output)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            assert time.monotonic() < deadline, self.text
            self._read()

    def press(self, keys, shows=""):
        """Type, and wait until the screen shows a text."""
        self.child.send(keys)
        self.until(lambda: shows in self.text)

    def wait_for_prompt(self):
        self.until(lambda: self.lines[self.screen.cursor.y] == ">>")

    def enter(self, line):
        """Run a line, and wait for the next prompt."""
        self.press(line)
        self.until(lambda: self.lines[self.screen.cursor.y] != ">>")
        self.press("\r")
        self.wait_for_prompt()

    def status(self):
        """The exit status, once the program has ended."""
        with pytest.raises(pexpect.EOF):
            self.until(lambda: False)
        self.child.close()
        assert b"Traceback" not in self.written
        return self.child.exitstatus


@pytest.fixture
def terminal(tmp_path):
    opened = []

    def start(*arguments, kind="xterm"):
        opened.append(Terminal(arguments, tmp_path, kind))
        opened[-1].wait_for_prompt()
        return opened[-1]

    yield start
    for each in opened:
        each.child.close(force=True)
