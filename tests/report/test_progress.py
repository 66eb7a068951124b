"""What standard error is told when it is no terminal."""

import gzip
import math

import pytest

from cagc.corpus.readers.read import read_sentences
from cagc.report import progress


@pytest.fixture
def told(monkeypatch, capsys):
    """Advance a task to each (seconds, done, total), and return the lines that this gives."""
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_A_LINE", math.inf)  # on the real clock

    def run(steps):
        display = progress.ProgressDisplay()
        for seconds, done, total in steps:
            monkeypatch.setattr(progress, "working_seconds", lambda now=seconds: now)
            display.advance("Training", done, total)
        return capsys.readouterr().err.splitlines()

    return run


def test_work_of_minutes_says_so_early_and_then_twice_a_minute(told):
    assert told((second, second, 300) for second in range(70)) == [
        "Training: 2% done, about 5 minutes to go",
        "Training: 12% done, about 4 minutes to go",
        "Training: 22% done, about 4 minutes to go",
    ]


def test_short_work_gets_no_estimate(told):
    assert told((second, second, 40) for second in range(41)) == []


def test_work_of_unknown_size_is_counted(told):
    lines = told((second, 100 * second, None) for second in range(61))
    assert lines == ["Training: 6,000 done in 1 minute"]


@pytest.mark.parametrize(
    ("packed", "steps"), [(False, [(1, 21), (17, 21)]), (True, [(0, None), (16, None)])]
)
def test_sentences_are_measured_by_the_lines_of_their_files(tmp_path, monkeypatch, packed, steps):
    text, paths, seen = b"a/DT fox/NN\n" * 10, [tmp_path / "a.txt", tmp_path / "b.txt"], []
    paths[0].write_bytes(text)
    paths[1].write_bytes(gzip.compress(text) if packed else text)
    display = progress.ProgressDisplay()
    monkeypatch.setattr(display, "advance", lambda _, *step: seen.append(step))
    assert len(list(display.track("Parsing", read_sentences(paths), paths))) == 20
    assert seen == steps
