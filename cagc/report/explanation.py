"""What `bracket --explain` says about a sentence."""

from collections.abc import Sequence

from cagc.bracketer.auto import Stage
from cagc.corpus.sentence import Sentence
from cagc.corpus.writing import escape, format_tree

_MOST_WORDS = 5


def explanation(stages: Sequence[Stage]) -> str:
    """Each stage's steps with their rules and the brackets after it, and last the tree."""
    tree = stages[-1].sentence
    lines = [" ".join(tree.words)]
    for number, (name, sentence, steps) in enumerate(stages, 1):
        lines.append(f"{number}. {name}" + ("" if steps else ": no change"))
        for step in steps:
            made = f"{step.action}  {_shortened(tree.words[step.start : step.end])}"
            lines.append(f"   {made:<34}  {step.source.name} ({step.source.place})")
        if steps:
            lines.append(f"   => {_bracketed(sentence)}")
    return "\n".join([*lines, format_tree(tree), ""])


def _shortened(words: Sequence[str]) -> str:
    return " ".join(words if len(words) <= _MOST_WORDS else [*words[:2], "...", *words[-2:]])


def _bracketed(sentence: Sentence) -> str:
    pieces = list(map(escape, sentence.words))
    for start, end, label in reversed(sentence.brackets):
        pieces[start] = f"({label} {pieces[start]}"
        pieces[end - 1] += ")"
    return " ".join(pieces)
