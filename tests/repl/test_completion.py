import pytest
from hypothesis import given
from hypothesis import strategies as st
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from pynmrlab.repl.completion import PromptCompleter
from pynmrlab.repl.context import context_of
from pynmrlab.scripting.runner import ScriptRunner
from pynmrlab.session.workspace import Workspace


@pytest.fixture
def complete(tmp_path, monkeypatch):
    """The lines that Tab offers."""
    monkeypatch.chdir(tmp_path)
    for folder in ("data/2", "data/10", "my study/it's"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "data.h5").touch()
    (tmp_path / "my_fit.m").write_text("function y = my_fit\nerror('was run')\n")
    runner = ScriptRunner(Workspace())
    runner.run("spectrum = 1; result(2).shifts.amide = 3; k = 2;")

    def lines(text):
        offers = PromptCompleter(runner).get_completions(Document(text), CompleteEvent())
        return [text[: len(text) + offer.start_position] + offer.text for offer in offers]

    return lines


@pytest.mark.parametrize(
    ("typed", "endings"),
    [
        ("uico", ["nt"]),
        ("y = k' * spectr", ["um"]),
        ("if my_f", ["it"]),
        ("x = 1; browse ren", ["ame"]),
        ("browse('ren", ["ame"]),
        ("browse load data.", ["h5"]),
        ("help browse sel", ["ect"]),
        ("help LP_P", ["OLES"]),
        ("re data/", ["2/", "10/"]),
        ("re('data/1", ["0/"]),
        ("cd dat", ["a/"]),
        ("load(fullfile('dat", ["a/", "a.h5"]),
        ("re data/2 pro", ["cno"]),
        ("edp 1 WDW", ["F", "SIZ"]),
        ("edp 1 STRIP [1 9] wdwf q", ["sine"]),
        ("edp(1, 'LB', 2, 'SMO', 'w", ["avewat"]),
        ("edd posneg ", ["both", "positive", "negative"]),
        ("absc method whi", ["ttaker"]),
        ("NMRDAT(1,1).PROC(2).PH", ["ASE", "0", "1"]),
        ("disp(NMRDAT(1, k - 1).DISP.nl", ["ev"]),
        ("NMRPAR.CUR", ["SET"]),
        ("result(k).shifts.", ["amide"]),
        ("clear spe", ["ctrum"]),
        ("my_fit.", []),
        ("x = 1 % uico", []),
    ],
)
def test_offers(complete, typed, endings):
    assert complete(typed) == [typed + ending for ending in endings]


def test_letter_case_is_mended_and_odd_paths_are_quoted(complete):
    assert complete("edp 1 lp_t") == ["edp 1 LP_TYPE"]
    assert complete("re my")[0] == "re 'my study/'"
    assert complete("re 'my study/'") == ["re 'my study/it''s/'"]


@given(st.text("ab1 .,;'\"()[]{}%=\n", max_size=25))
def test_any_text_has_a_context_within_it(text):
    context = context_of(text, set())
    assert context is None or 0 <= context.length <= len(text)
