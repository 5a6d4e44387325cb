import io
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from importlib.metadata import version

import pytest

from pynmrlab.cli import main, process

PROGRAM = [sys.executable, "-m", "pynmrlab"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """The command line in this process: its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYNMRLAB_HOME", str(tmp_path))
    monkeypatch.setattr(process, "_exit_on_signals", lambda: None)

    def call(*arguments, piped=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped)))
        try:
            status = main(list(arguments))
        except SystemExit as request:
            status = request.code
        return status, *capsys.readouterr()

    return call


@contextmanager
def launch(code, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL}
    with subprocess.Popen([*PROGRAM, "-c", code], **pipes, **options) as child:
        try:
            yield child
        finally:
            child.kill()  # or a failed test would wait for an endless loop


def test_version_help_and_a_wrong_option(run):
    assert run("--version") == (0, f"pynmrlab {version('pynmrlab')}\n", "")
    assert "pynmrlab job.m" in run("--help")[1]
    status, out, err = run("--frobnicate")
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_code_prints_only_what_it_is_asked_to(run):
    assert run("-c", "makeser d 1d; re d; xfb; disp('7')") == (0, "7\n", "")
    assert "NMRDAT(1,1)" in run("-c", "re d")[1]
    assert "-3.1416" in run("-c", "-pi")[1]


def test_the_first_error_ends_a_script(run, tmp_path):
    (tmp_path / "job.m").write_text("disp('1')\nerror('no good')\ndisp(2)\n")
    assert run("job.m") == run("job") == (1, "1\n", "job.m:2: no good\n")
    assert run("-c", "x = 1;\nerror('no good')") == (1, "", "<command>:2: no good\n")


@pytest.mark.parametrize("name", ["absent.m", "absent.h5", "absent"])
def test_a_missing_file_gets_one_line(run, name):
    status, out, err = run(name)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert name in err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_piped_input_is_a_script(run, encoding):
    script = "for k = 1:2\r\n disp('µ')\r\nend\r\n".encode(encoding)
    assert run(piped=script) == (0, "µ\nµ\n", "")


def test_input_is_read_after_code_only_if_asked(run):
    assert run("-c", "x = 4;", piped=b"disp(x)") == (0, "", "")
    assert run("-i", "-c", "x = '4';", piped=b"disp(x)") == (0, "4\n", "")


def test_a_script_asks_for_input(run):
    code = "n = input('n? '); name = input('', 's'); fprintf('%d %s', n, name)"
    assert run("-c", code, piped=b"3 + 4\n3 + 4\n") == (0, "n? 7 3 + 4", "")


def test_an_experiment_or_an_archive_is_opened(run):
    run("-c", "makeser d 1d; re d; browse rename kept; browse save s.h5;")
    assert run("d", piped=b"disp(NMRDAT(1,1).NAME)") == (0, "d\n", "")
    assert run("s.h5", "-c", "disp(NMRDAT(1,1).NAME)") == (0, "kept\n", "")


def test_warnings_are_lines_and_exit_gives_its_status(run):
    assert run("-c", "for k = 1:2, warning('odd'), end, exit(3)") == (3, "", "Warning: odd\n" * 2)


def test_startup_runs_first(run, tmp_path):
    (tmp_path / "startup.m").write_text("greeting = 'hello';")
    assert run("-c", "disp(greeting)") == (0, "hello\n", "")


def test_a_statement_loads_nothing_heavy_and_prints_in_any_locale():
    code = (
        "import sys; from pynmrlab.cli import main; main(['-c', 'disp(char(948))']);"
        "print({'scipy', 'matplotlib', 'h5py', 'prompt_toolkit'} & set(sys.modules))"
    )
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
    assert (done.stdout.split(), done.stderr) == ([rb"\u03b4", b"set()"], b"")


def test_a_closed_pipe_ends_even_a_script_that_catches_errors():
    with launch("while true, try, disp(1), catch, end, end") as child:
        child.stdout.readline()
        child.stdout.close()
        assert (child.wait(30), child.stderr.read()) == (141, b"")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_swap_file(tmp_path, number):
    code = "NMRPAR.NLSWAPPATH = 'swap'; NMRDAT(1,1).SER = ones(99, 1); browse swap; disp(1);"
    with launch(code + "while true, try, pause(0.1), catch, end, end", cwd=tmp_path) as child:
        child.stdout.readline()
        assert list((tmp_path / "swap").iterdir())
        child.send_signal(number)
        assert child.wait(30) == 128 + number
        assert child.stderr.read() == b"Interrupted.\n" * (number == signal.SIGINT)
    assert not list((tmp_path / "swap").iterdir())
