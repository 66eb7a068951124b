"""Reads a gold file and a test file so that their sentences pair up."""

from dataclasses import replace
from pathlib import Path

from cagc.corpus.dependencies import as_bracketed, has_heads
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.readers.trees import has_root
from cagc.corpus.sentence import Sentence
from cagc.scoring.evalb_parameters import EvalbParameters
from cagc.support.errors import CagcError, Problem, warn
from cagc.support.files import display_name

Pairs = tuple[list[Sentence], list[Sentence]]


def read_pairs(
    gold_path: str | Path,
    test_path: str | Path,
    reading: ReadOptions = DETECTED,
    parameters: EvalbParameters | None = None,
) -> Pairs:
    """Return the sentences of the gold file and those of the test file.

    With evalb's `parameters` the trees stay as written, since those say what is deleted.
    """
    if str(gold_path) == str(test_path) == "-":
        raise CagcError("only one of GOLD and TEST can be standard input")
    gold, test = (
        list(read_sentences([path], reading, verbatim=parameters is not None))
        for path in (gold_path, test_path)
    )
    if not any(gold):
        raise CagcError(Problem("has no sentences to score against", display_name(gold_path)))
    if not test:
        raise CagcError(Problem("has no sentences to score", display_name(test_path)))
    for path, sentences in ((gold_path, gold), (test_path, test)):
        if any(sentences) and not any(s.brackets or has_heads(s) for s in sentences):
            warn(Problem("has no phrases, only tokens; is it a file of trees?", display_name(path)))
    if parameters is None:
        return gold, test
    gold, test = _without_stray_blanks(gold, test)
    _reconcile_roots(gold, test, parameters)
    return gold, test


def read_dependency_pairs(
    gold_path: str | Path, test_path: str | Path, reading: ReadOptions
) -> Pairs:
    """Read both files where gold has dependencies. A test file's heads become its brackets."""
    gold, test = read_pairs(gold_path, test_path, reading.preferring_upos())
    return gold, list(map(as_bracketed, test))


def _is_blank(sentence: Sentence) -> bool:
    return not sentence.words and not sentence.brackets


def _without_stray_blanks(gold: list[Sentence], test: list[Sentence]) -> Pairs:
    """Drop the blank lines that are only spacing.

    A blank test line stays, as a skipped sentence, where a gold tree would have no partner.
    """
    gold_trees = [sentence for sentence in gold if not _is_blank(sentence)]
    test_trees = [sentence for sentence in test if not _is_blank(sentence)]
    if len(test_trees) >= len(gold_trees):
        return gold_trees, test_trees
    last = max(index for index, sentence in enumerate(gold) if not _is_blank(sentence))
    spacing = {index for index in range(last) if _is_blank(gold[index])}
    if len(test) > last and all(_is_blank(test[index]) for index in spacing):
        test = [sentence for index, sentence in enumerate(test) if index not in spacing]
    end = len(test)
    while end > len(gold_trees) and _is_blank(test[end - 1]):
        end -= 1
    return gold_trees, test[:end]


def _reconcile_roots(
    gold: list[Sentence], test: list[Sentence], parameters: EvalbParameters
) -> None:
    """Remove a root that would count as an error only because the other tree names it otherwise."""

    def counted_root(tree: Sentence) -> str | None:
        is_labelled = any(bracket.label for bracket in tree.brackets)  # or '' is a phrase
        label = tree.brackets[0].label if is_labelled and has_root(tree) else None
        return None if label in parameters.delete_label else label

    notes: dict[str, Sentence] = {}
    for index, pair in enumerate(zip(gold, test, strict=False)):
        roots = [counted_root(tree) for tree in pair]
        for sentences, tree, root in zip((gold, test), pair, roots, strict=True):
            if root is None or not all(pair):
                continue
            name = f"the root {root}" if root else "the unlabelled root"
            if roots[0] == roots[1]:
                cause = f"{name} counts as a matched bracket, as in evalb, which raises the scores"
            else:
                cause = f"{name} is not counted, though evalb would: the other tree's root differs"
                sentences[index] = replace(tree, brackets=tree.brackets[1:])
            notes.setdefault(cause, tree)
    for cause, tree in notes.items():
        warn(Problem(cause, tree.path, tree.line))
