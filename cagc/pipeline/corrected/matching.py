"""Matches the trees of `corpus.gold` to the corpus, and parts training trees from test trees."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from cagc.corpus.dependencies import has_heads
from cagc.corpus.maps import with_mapped_labels, with_mapped_tags
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.writers import unescaped_tags
from cagc.pipeline.config.schema import CorpusConfig
from cagc.pipeline.corrected.checks import check_trees, check_words
from cagc.pipeline.corrected.reading import CorrectedTree, read_corrected
from cagc.support.errors import Problem, counted, warn
from cagc.support.files_read import record_file
from cagc.workbench.partial_scoring import with_gold_brackets
from cagc.workbench.review import SentenceKey, sentence_key


class Corrections(NamedTuple):
    """Holds the corrected trees, with mapped tags and labels and the corpus's annotation."""

    train: list[Sentence]
    test: list[Sentence]
    unchanged: int | None  # how many are just as they were offered, if any file says
    held_out: set[SentenceKey]  # the sentences of the test trees, as the corpus words them


class CorpusText(NamedTuple):
    """Holds what corrected trees are matched to. No tag or label is mapped yet."""

    read: list[Sentence]  # the whole corpus, before any filter
    train: list[Sentence]
    test: list[Sentence]
    has_trees: bool


def load_corrections(config: CorpusConfig, text: CorpusText) -> Corrections:
    """Read and check the trees of `corpus.gold`. The last tree given for a sentence wins."""
    if not (paths := list(filter(_has_content, config.gold))):
        return Corrections([], [], None, set())
    known = {sentence_key(s): s for s in (*text.read, *text.test, *text.train)}
    read = read_corrected(paths, ReadOptions(encoding=config.encoding, upos=config.upos))
    labels = {bracket.label for sentence in text.read for bracket in sentence.brackets}
    check_trees(read, labels)
    usable = [
        one._replace(tree=kept)
        for one in _with_labels_mapped(_with_tags(read, known), labels, config)
        for kept in config.filtered([one.tree])
    ]
    if not usable:
        cause = "no sentence of 'corpus.gold' has a bracket and passes the corpus's filters"
        warn(Problem(cause, paths[0]))
    meant = check_words((one.tree for one in usable), known)  # as the protocol leaves them
    tested = _test_keys(usable, text, meant)
    latest = {sentence_key(one.tree): one for one in usable}
    if text.has_trees:  # its own test trees give the scores
        _warn_of_unused(
            [latest.pop(key).tree for key in tested], "of the treebank's test sentences"
        )
    trees = _with_tags_mapped(list(latest.values()), known, text.train, config)
    offered = [one.is_unchanged for one in latest.values() if one.offered_as]
    return Corrections(
        train=[tree for key, tree in zip(latest, trees, strict=True) if key not in tested],
        test=[tree for key, tree in zip(latest, trees, strict=True) if key in tested],
        unchanged=sum(offered) if offered else None,
        held_out={meant.get(key, key) for key in tested & latest.keys()},
    )


def _has_content(path: str) -> bool:
    """Say whether there is anything to read in a file of `corpus.gold`. Warn if it is missing."""
    is_empty = os.path.isfile(path) and not os.path.getsize(path)
    if os.path.exists(path) and not is_empty:
        return True
    record_file(path)  # so that the cache sees it appear, or grow
    if is_empty:  # as `init` leaves it
        return False
    cause = "this file of 'corpus.gold' does not exist yet; `cagc review RUN --serve` makes it"
    warn(Problem(cause, os.path.normpath(path)))
    return False


def _test_keys(
    corrected: list[CorrectedTree], text: CorpusText, meant: Mapping[SentenceKey, SentenceKey]
) -> set[SentenceKey]:
    """Return the words of the test trees: those marked so, and those only the test part has.

    Adding text shifts the corpus's split. A tree that was offered for training then stays a
    training tree, unless the test part has gold trees or heads of its own to be scored on.
    """
    test_only = set(map(sentence_key, text.test)) - set(map(sentence_key, text.train))
    is_scored = text.has_trees or any(map(has_heads, text.test))
    sentence_of = {key: meant.get(key, key) for key in (sentence_key(c.tree) for c in corrected)}
    tested = set()
    for one in corrected:
        key = sentence_of[sentence_key(one.tree)]
        if one.is_test or (key in test_only and (is_scored or not one.offered_as)):
            tested.add(key)
    return {key for key, sentence in sentence_of.items() if sentence in tested}


def _with_tags(
    corrected: list[CorrectedTree], known: Mapping[SentenceKey, Sentence]
) -> list[CorrectedTree]:
    """Return the trees that have brackets. One with no tags takes its sentence's."""
    has_tags = any(all(sentence.tags) for sentence in known.values() if sentence)
    tagged, untagged = [], []
    for one in corrected:
        for tree in with_gold_brackets([one.tree]):
            if all(tree.tags) or not has_tags:
                tagged.append(one._replace(tree=tree))
            elif sentence := known.get(sentence_key(tree)):
                tagged.append(one._replace(tree=replace(tree, tags=sentence.tags)))
            else:
                untagged.append(tree)
    check_words(untagged, known)
    _warn_of_unused(untagged, "with no tags, whose words match no sentence of the corpus")
    return tagged


def _with_labels_mapped(
    corrected: list[CorrectedTree], corpus_labels: set[str], config: CorpusConfig
) -> Iterable[CorrectedTree]:
    """Apply `map_labels`, but not to labels that review wrote or that come out of the map."""
    labels = sorted(corpus_labels.union(b.label for one in corrected for b in one.tree.brackets))
    phrases = (Sentence(("",), ("",), (Bracket(0, 1, label),)) for label in labels if label)
    mapped = zip(filter(None, labels), with_mapped_labels(phrases, config.map_labels), strict=True)
    new_label = {old: new.brackets[0].label for old, new in mapped if new.brackets}
    results = {new for old, new in new_label.items() if old in corpus_labels}
    for one in corrected:
        if not config.map_labels or (one.is_from_review and not one.offered_labels):
            yield one  # with no list, any of its labels may be review's
            continue
        kept = results | one.offered_labels if one.is_from_review else results - corpus_labels
        table = new_label | {label: label for label in ("", *kept)}
        brackets = (b._replace(label=table[b.label]) for b in one.tree.brackets if b.label in table)
        yield one._replace(tree=one.tree.with_brackets(brackets))


def _with_tags_mapped(
    corrected: list[CorrectedTree],
    known: Mapping[SentenceKey, Sentence],
    train: list[Sentence],
    config: CorpusConfig,
) -> list[Sentence]:
    """Give trees their sentences' annotation, and apply `map_tags` unless review has done so."""

    def mapped(sentences: Iterable[Sentence]) -> list[Sentence]:
        return list(with_mapped_tags(sentences, config.map_tags))

    def onto(tree: Sentence, base: Sentence) -> Sentence:
        """Give a tree the words and annotation of `base`, and undo the escapes in its tags."""
        tags = unescaped_tags(tree.tags, base.tags)
        return replace(tree, words=base.words, tags=tags, annotation=base.annotation)

    before, after = ({tag for s in part for tag in s.tags} for part in (train, mapped(train)))

    def is_mapped(one: CorrectedTree) -> bool:
        """Say whether a tree has the mapped tags. Where they do not tell, review's trees have."""
        lead = sum((tag in after) - (tag in before) for tag in one.tree.tags)
        return lead > 0 or (lead == 0 and bool(one.offered_as))

    trees = [one.tree for one in corrected]
    bases = [known.get(sentence_key(tree), tree) for tree in trees]
    remapped = mapped(map(onto, trees, bases))
    return [
        onto(tree, base if sentence_key(tree) in known else tree) if is_mapped(one) else new
        for one, tree, base, new in zip(corrected, trees, mapped(bases), remapped, strict=True)
    ]


def _warn_of_unused(trees: list[Sentence], which: str) -> None:
    if trees:
        first = min(trees, key=lambda tree: (tree.path, tree.line))
        cause = f"left out {counted(len(trees), 'corrected tree')} {which}"
        warn(Problem(cause, first.path, first.line))
