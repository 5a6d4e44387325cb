import importlib
from contextlib import closing

import pytest

from pynmrlab.base.isolation import Isolated, Unreadable

READER = """
import os, signal

class Reader:
    def __init__(self, path):
        self.path = path
    def content(self):
        return self.path.read_bytes()
    def crash(self):
        os.abort()
    def loop(self):
        left, _ = signal.setitimer(signal.ITIMER_PROF, 0.01)  # the same end, sooner
        while 0 < left < 6:
            pass
    def hoard(self):
        return len(bytearray(2**32))
"""


def test_a_crash_a_loop_or_a_hoard_costs_only_that_call(tmp_path, monkeypatch):
    path = tmp_path / "reckless_reader.py"
    path.write_text(READER)
    monkeypatch.syspath_prepend(tmp_path)
    with closing(Isolated(importlib.import_module("reckless_reader").Reader, path)) as child:
        for method, cause in (("crash", "crashes"), ("loop", "not end"), ("hoard", "Memory")):
            with pytest.raises(Unreadable, match=cause):
                child.call(method)
        assert child.call("content") == READER.encode()
