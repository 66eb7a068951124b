"""Trees in a short form: `(NP a/DT dog/NN)`."""

import shutil
from functools import cache

from cagc.bracketer.auto import load_bracketer
from cagc.corpus.sentence import Sentence
from tests.running import ROOT


@cache
def english(classic=False):
    return load_bracketer(ROOT / "rules", classic)


def tagged(text):
    """The tokens of a text or of a tree."""
    tokens = [part.rstrip(")").rpartition("/") for part in text.split() if part[0] != "("]
    return Sentence(tuple(word for word, _, _ in tokens), tuple(tag for _, _, tag in tokens))


def drawn(tree, tags=True, labels=True):
    pieces = [f"{w}/{t}" if tags else w for w, t in zip(tree.words, tree.tags, strict=True)]
    for start, end, label in reversed(tree.brackets):
        pieces[start] = f"({label} {pieces[start]}" if labels else f"({pieces[start]}"
        pieces[end - 1] += ")"
    return " ".join(pieces)


def edited_rules(folder, *edits):
    """A copy of the English rules. Each edit is a file's name, a text in it, and its new text."""
    shutil.copytree(ROOT / "rules", folder, dirs_exist_ok=True)
    for name, old, new in edits:
        text = (folder / name).read_text("utf-8")
        assert old in text
        (folder / name).write_text(text.replace(old, new, 1), "utf-8")
    return folder
