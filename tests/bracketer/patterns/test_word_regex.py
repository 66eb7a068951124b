import hashlib
import threading

import pytest

from cagc.bracketer.auto import load_bracketer
from cagc.bracketer.patterns import word_regex
from cagc.support.errors import CagcError, CagcWarning, Problem
from tests.bracketer.helpers import edited_rules, tagged


def with_class(folder, expression):
    line = f"  risky: {{spelling: '{expression}'}}"
    edited_rules(folder, ("words.yaml", "\nclasses:\n", f"\nclasses:\n{line}\n"))
    return (folder / "words.yaml").read_text("utf-8").split("\n").index(line) + 1


def test_a_repeated_repeat_is_named_and_does_not_hang(tmp_path):
    line = with_class(tmp_path, r"(\w+-?)+\d$")
    with pytest.warns(CagcWarning, match=f"words.yaml:{line}:.* of 'risky' repeats a repeat"):
        bracketer = load_bracketer(tmp_path)
    assert bracketer.bracket_all([tagged(f"the/DT {'w' * 60}/NN")])[0].brackets


@pytest.mark.parametrize("expression, length", [(r"(\w|\w\w)+\d$", 80), (r".*.*.*\d\d", 50_000)])
def test_a_spelling_that_runs_away_is_stopped(tmp_path, monkeypatch, expression, length):
    monkeypatch.setattr(word_regex, "SECONDS", 0.02)
    line = with_class(tmp_path, expression)
    with pytest.raises(CagcError, match=f"words.yaml:{line}:.* of 'risky' takes too long on 'ww"):
        load_bracketer(tmp_path).bracket_all([tagged(f"{'w' * length}/NN")])


@pytest.mark.filterwarnings("error")
def test_a_sound_repeated_group_passes_without_comment():
    compound = word_regex.WordRegex(r"\w+(-\w+)+$", Problem)
    assert [compound.matches(word) for word in ("so-and-so", "so", "so-")] == [True, False, False]


@pytest.mark.parametrize("expression", [r"\w+ों$", r"(\w)+ों$"])
@pytest.mark.parametrize("length", [1, 60])
def test_a_combining_mark_is_a_letter_whatever_the_shape_or_length(expression, length):
    plural = word_regex.WordRegex(expression, Problem)
    assert plural.matches("किताब" * length + "ों") and not plural.matches("किताब" * length)


def test_the_time_of_other_threads_is_not_charged_to_a_spelling(monkeypatch):
    monkeypatch.setattr(word_regex, "SECONDS", 0.02)
    sound, attempts = word_regex.WordRegex(r"(\w)+$", Problem), []
    match = sound._match

    def beside_a_busy_thread(word, timeout):
        attempts.append(timeout)
        if len(attempts) > 1:
            return match(word, timeout=timeout)
        busy = threading.Thread(target=hashlib.pbkdf2_hmac, args=("sha256", b"", b"", 200_000))
        busy.start()
        busy.join()
        raise TimeoutError

    sound._match = beside_a_busy_thread
    assert sound.matches("owls") and len(attempts) == 2


def test_a_count_that_would_fill_the_memory_is_refused():
    with pytest.raises(CagcError, match=r"count of 100,000 or more in \{100000\}"):
        word_regex.WordRegex("a{100000}", Problem)
