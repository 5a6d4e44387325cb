"""Finding, reading and running users' files."""

import os
from pathlib import Path

import pytest

from pynmrlab import NmrlabError
from pynmrlab.scripting.runner import ScriptRunner
from pynmrlab.session.workspace import Workspace


def test_a_variable_shadows_a_file_which_shadows_a_command_or_built_in(write, prints):
    assert prints("disp(rev([1 2 3]))") == "3 2 1"
    write(rev="function y = rev(x)\ny = 7;", mean="function y = mean(x)\ny = 8;")
    assert prints("disp([rev([1 2 3]) mean(1) builtin('mean', 1)])") == "7 8 1"
    assert prints("rev = [4 5]; phase = 6; disp([rev(2) phase(1)])") == "5 6"
    assert prints("clear rev; delete rev.m; disp(rev([1 2]))") == "2 1"


def test_the_order_of_the_search(write, prints):
    write("first", where="function where\ndisp('first')")
    write("second", where="function where\ndisp('second')")
    write(local="function local\nwhere\nfunction where\ndisp('sub')")
    assert prints("addpath first; where; addpath second; where; local") == "first second sub"
    assert prints("cd first; where; cd ..; rmpath second; where") == "first first"


def test_an_edited_file_is_read_again_even_with_the_same_size_and_time(write, prints):
    write(gain="function y = gain\ny = 1;")
    assert prints("disp(gain)") == "1"
    before = os.stat("gain.m")
    write(gain="function y = gain\ny = 2;")
    os.utime("gain.m", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert prints("disp(gain)") == "2"


def test_a_script_may_write_a_script_and_run_it(prints):
    code = "for k = 1:2, f = fopen('made.m', 'w'); fprintf(f, 'disp(%d)', k); fclose(f); made, end"
    assert prints(code) == "1 2"


def test_persistent_variables_last_until_cleared(write, prints):
    write(tick="function tick\npersistent n\nn = [n 1];\ndisp(numel(n))")
    assert [prints(code) for code in ("tick; tick", "tick", "clear tick; tick")] == [
        "1 2",
        "3",
        "1",
    ]


def test_startup_can_add_to_the_path(write, monkeypatch, capsys):
    write("home", startup="addpath tools")
    write("tools", greet="function greet\ndisp('hello')")
    monkeypatch.setenv("PYNMRLAB_HOME", str(Path("home").absolute()))
    runner = ScriptRunner(Workspace())
    runner.run_startup()
    runner.run("greet")
    assert capsys.readouterr().out == "hello\n"


def test_help_of_a_file_a_built_in_and_a_keyword(write, prints):
    write(area="function y = area(x)\n% AREA Integrate.\n%  y = area(x)\n\n% Not this.\ny = 1;")
    assert prints("help area") == "AREA Integrate. y = area(x)"
    assert prints("help polyfit").startswith("[p, S, mu] = polyfit(")
    assert prints("help while").startswith("while test")


SCRIPT = """\
% 25 °C
%{
disp('hidden')
%}
x = [1 2
     3 ...
     4];
fprintf('%d µs ± %d\\n', x(2, :), numel('é€'))
"""


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"], ids=["LF", "CRLF", "CR"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends(prints, encoding, end):
    Path("job.m").write_bytes(SCRIPT.replace("\n", end).encode(encoding))
    Path("t.txt").write_bytes(f"% µs{end}1\t2.5{end}3\t-4e1{end}".encode(encoding))
    assert prints("job") == "3 µs ± 4 2 µs ±"
    assert prints("disp(mat2str(load('t.txt')))") == "[1 2.5;3 -40]"


def test_commands_report_only_without_a_semicolon(prints):
    assert prints("makeser d 1d; re d; xfb;") == ""
    assert "NMRDAT(1,1)" in prints("xfb")


def test_a_command_keeps_rows_and_columns_and_gives_doubles(prints):
    assert prints("disp([size(shl(1:4, 1)) size(shl((1:4)', 1))])") == "1 4 4 1"
    assert prints("disp(class(ppm2points(2, [5 50 100 6000 600])))") == "double"


@pytest.mark.parametrize("reader", ["readmatrix", "importdata"])
def test_a_first_row_with_a_bad_field_is_not_dropped_in_silence(nl, reader):
    Path("t.csv").write_text("ppm,height\n8.1,n/a\n7.5,4\n")
    with pytest.warns(UserWarning, match="line 2, is taken for a heading"):
        nl.eval(f"x = {reader}('t.csv');")


def test_a_decimal_comma_is_refused(nl):
    Path("t.txt").write_text("8,125\t1250,5\n")
    with pytest.raises(NmrlabError, match="line 1, seems to have decimal commas"):
        nl.eval("load t.txt")
