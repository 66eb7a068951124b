"""Load AUTO, the bracketer of Shih & Young, and run its stages over tagged sentences."""

import gc
import json
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from functools import cached_property, lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from cagc.bracketer.item_row import Item, ItemChange, ItemRow, RuleOrigin, RuleUse, TraceStep
from cagc.bracketer.patterns.elements import blocking_features, features_tested, tests_in
from cagc.bracketer.rewriting import Pass
from cagc.bracketer.rule_file import Procedure
from cagc.bracketer.rules_folder import DISTITUENTS, FILE_NAMES, read_rulebook
from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.tagset import Tagset, load_tagset
from cagc.support.errors import CagcError, Problem
from cagc.support.files import read_text
from cagc.support.files_read import record_file
from cagc.support.packaged import on_disk_or_packaged
from cagc.support.yaml import Document, load_yaml
from cagc.support.yaml.nodes import parse_nodes

_TAG_FILE = "tags.yaml"
_BATCH = 250


class StageResult(NamedTuple):
    """Holds the brackets of a sentence after one stage, and the steps that the stage took."""

    name: str
    sentence: Sentence
    steps: tuple[TraceStep, ...]


class RuleFeatures(NamedTuple):
    """Holds the features (word classes, marks, tags) that decide whether a rule applies."""

    tested: frozenset[str]  # those that the rule tests
    blocking: frozenset[str]  # those that can stop a rule of the same pass from matching


class SentenceState(NamedTuple):
    """Holds one sentence while it is being bracketed: its tokens as items, and its row."""

    sentence: Sentence
    tokens: list[Item]
    kept: list[int] | None  # where the row's tokens stood, if quotation marks were set aside
    row: ItemRow


@contextmanager
def gc_paused() -> Iterator[None]:
    """Turn off the garbage collector within the block.

    Rules and rows leave no cycles to free, yet searching for them would take a third of the time.
    """
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Bracketer:
    """Brackets tagged sentences by the rules of one rules folder.

    With `classic`, it runs the procedures of Shih & Young in place of the folder's passes.
    """

    @gc_paused()
    def __init__(
        self,
        tagset: Tagset,
        texts: Mapping[str, str],
        classic: bool = False,
        documents: Mapping[str, Document] | None = None,
    ) -> None:
        """Compile the rule files, given by name as `texts` or, if parsed, as `documents`."""
        self.tagset = tagset
        self.classic = classic
        self.texts = dict(texts)
        documents = dict(documents or {})
        for name in set(FILE_NAMES) - set(documents):
            text = texts.get(name, "") if name == DISTITUENTS else texts[name]
            documents[name] = Document(*parse_nodes(text, name))
        self.book = read_rulebook(tagset, documents, classic)
        self.labels, self.classes = self.book.labels, self.book.classes
        self.procedures = [step for stage in self.book.stages.values() for step in stage]
        self._procedures = [one.apply if isinstance(one, Pass) else one for one in self.procedures]
        self._known: dict[tuple[Any, ...], tuple[Bracket, ...]] = {}

    def bracket(self, sentence: Sentence) -> Sentence:
        """Return the sentence with AUTO's tree. Any brackets that it came with are ignored."""
        return self.bracket_all([sentence])[0]

    def bracket_all(self, sentences: Iterable[Sentence]) -> list[Sentence]:
        """Bracket each sentence. This is faster than calling `bracket` for each."""
        trees: list[Sentence] = []
        remaining = iter(sentences)
        while batch := list(islice(remaining, _BATCH)):
            with gc_paused():
                trees += self._bracket_batch(batch)
        return trees

    def remember(self, sentence: Sentence, brackets: tuple[Bracket, ...]) -> Sentence:
        """Note the brackets that these rules gave a sentence, and return its tree.

        The sentence is then never bracketed again.
        """
        self._known[_tokens_of(sentence)] = brackets
        return _with_tree(sentence, brackets)

    def _bracket_batch(self, sentences: list[Sentence]) -> list[Sentence]:
        known = [self._known.get(_tokens_of(s)) if self._known else None for s in sentences]
        pairs = list(zip(sentences, known, strict=True))
        # Taking a batch through one pass at a time keeps that pass's tables in the CPU's cache.
        batch = [self.begin(sentence) for sentence, brackets in pairs if brackets is None]
        rows = [work.row for work in batch if work.tokens]
        for procedure in self._procedures:
            for row in rows:
                procedure(row)
        new = map(self._tree, batch)
        return [next(new) if brackets is None else _with_tree(s, brackets) for s, brackets in pairs]

    def explain(self, sentence: Sentence) -> list[StageResult]:
        """Bracket a sentence, and return the brackets and the steps of each stage."""
        work, stages = self.begin(sentence), []
        for number, (name, procedures) in enumerate(self.book.stages.items(), 1):
            is_last = number == len(self.book.stages)
            stages.append(StageResult(name, *self.logged(work, procedures, is_last)))
        return stages

    def trace(self, sentence: Sentence) -> tuple[Sentence, tuple[TraceStep, ...]]:
        """Bracket a sentence, and return the tree and every step that led to it."""
        return self.logged(self.begin(sentence), self._procedures, whole=True)

    def without(self, act: RuleUse, sentence: Sentence) -> Sentence:
        """Bracket a sentence as if a rule, distituent or word class did not apply at one place."""
        work = self.begin(sentence)
        row, (source, start, end) = work.row, act
        if work.kept:
            start, end = bisect_left(work.kept, start), bisect_left(work.kept, end)
        if self.classes.get(source.name) == source:
            outside = ItemChange(remove=frozenset({source.name}))
            row.items[start:end] = map(outside.of, row.items[start:end])
        else:
            row.muted = RuleUse(source, start, end)
        for procedure in self._procedures:
            procedure(row)
        return self._tree(work)

    @cached_property
    def rules(self) -> dict[RuleOrigin, RuleFeatures]:
        """Map each rule, constituent and distituent in use to the features that matter to it.

        The procedures of Shih & Young are not listed.
        """
        rules: dict[RuleOrigin, RuleFeatures] = {}
        for file in self.book.files:
            passes = [[(s, list(tests_in(chain(*p)))) for s, p in one.rules] for one in file.used]
            for group in (*passes, [(s, list(tests)) for s, tests in file.others.items()]):
                blocking = blocking_features(test for _, tests in group for test in tests)
                for source, tests in group:  # a rule with `for` comes once for each filling
                    known = rules[source].tested if source in rules else frozenset[str]()
                    rules[source] = RuleFeatures(known | features_tested(tests), blocking)
        return rules

    def tokens(self, sentence: Sentence) -> list[Item]:
        """Return an item for each token, with its refined tag and its word classes."""
        return self.book.lexicon.items(sentence)

    def classes_tested(self, step: TraceStep, tokens: Sequence[Item]) -> Iterator[RuleUse]:
        """Yield a `RuleUse` for each word of a step that is in a class that its rule tests."""
        if tested := self._classes_by_rule.get(step.source):
            for item, start, end in zip(step.items, step.starts, step.starts[1:], strict=False):
                if not tested.isdisjoint(item.features):
                    yield from self.word_class_uses(item.features & tested, tokens, start, end)

    @cached_property
    def _classes_by_rule(self) -> dict[RuleOrigin, frozenset[str]]:
        return {rule: one.tested.intersection(self.classes) for rule, one in self.rules.items()}

    def word_class_uses(
        self, names: Set[str], tokens: Sequence[Item], start: int, end: int
    ) -> list[RuleUse]:
        """Return a `RuleUse` for each word of the span and each named class that holds it.

        Names that are not word classes are ignored.
        """
        return [
            RuleUse(self.classes[name], place, place + 1)
            for name in sorted(self.classes.keys() & names)
            for place in range(start, end)
            if name in tokens[place].features
        ]

    def logged(
        self, work: SentenceState, procedures: list[Procedure], whole: bool
    ) -> tuple[Sentence, tuple[TraceStep, ...]]:
        """Run AUTO's procedures on a sentence, and return its tree and the steps taken.

        The steps' positions count all tokens, quotation marks included. `whole` is as for
        `brackets`.
        """
        if work.row.steps is None:
            work.row.steps = []
        steps = work.row.steps
        for procedure in procedures if work.tokens else ():
            procedure(work.row)
        tree, taken = self._tree(work, whole), tuple(steps)
        steps.clear()
        if not work.kept:
            return tree, taken
        at = [*work.kept, len(work.tokens)]
        return tree, tuple(
            s._replace(start=at[s.start], end=at[s.end - 1] + 1, starts=[at[i] for i in s.starts])
            for s in taken
        )

    def begin(self, sentence: Sentence, tokens: list[Item] | None = None) -> SentenceState:
        """Prepare a sentence for the first stage, with its quotation marks set aside."""
        tokens = tokens or self.tokens(sentence)
        items, kept = self.book.quotes.set_aside(tokens)
        return SentenceState(sentence, tokens, kept, ItemRow.of(items))

    def brackets(self, work: SentenceState, whole: bool = True) -> list[Bracket]:
        """Return the labelled brackets made so far, outermost first.

        With `whole`, a root over every token is added if the rules have not made one.
        """
        _, tokens, kept, row = work
        labels, new = self.book.labels, tuple.__new__  # skips a Python call for each bracket
        if whole and tokens:
            is_one_phrase = len(row.items) == 1 and row.opened[0]
            if not (is_one_phrase and row.opened[0][-1][1] in labels):
                row.add(0, row.starts[-1], *self.book.unfinished)
        brackets = [
            new(Bracket, (start, end, labels[category]))
            for start, here in enumerate(row.opened)
            if here
            for end, category, _ in reversed(here)
            if category in labels
        ]
        if kept:
            brackets = self.book.quotes.put_back(brackets, tokens, kept)
            if whole:
                brackets[0] = Bracket(0, len(tokens), brackets[0].label)
        return brackets

    def _tree(self, work: SentenceState, whole: bool = True) -> Sentence:
        return _with_tree(work.sentence, tuple(self.brackets(work, whole)))

    def to_data(self) -> dict[str, Any]:
        """Return the tagset and the texts of the rule files as JSON data."""
        return {"tagset": self.tagset.to_data(), "files": self.texts, "classic": self.classic}

    @classmethod
    def from_data(cls, data: Any) -> "Bracketer":
        """Build a bracketer from what `to_data` returned."""
        try:
            return cls(Tagset.from_data(data["tagset"]), data["files"], bool(data["classic"]))
        except (KeyError, TypeError, ValueError):
            raise CagcError("the stored bracketing rules are damaged") from None

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_json, (json.dumps(self.to_data()),)


def _tokens_of(sentence: Sentence) -> tuple[Any, ...]:
    """Return all that rules can test of a sentence."""
    return sentence.words, sentence.tags, sentence.annotation


def _with_tree(sentence: Sentence, brackets: tuple[Bracket, ...]) -> Sentence:
    """Return the sentence under brackets that are already in pre-order."""
    words, tags, place = sentence.words, sentence.tags, (sentence.path, sentence.line)
    if not all(tags):  # a bare token is its own tag; `(VP VBD)` would read back as a word
        tags = tuple(tag or word for word, tag in zip(words, tags, strict=True))
    return Sentence(words, tags, brackets, sentence.weight, *place, sentence.annotation)


@lru_cache(maxsize=2)
def _from_json(text: str) -> Bracketer:
    """Rebuild a pickled bracketer.

    The cache lets a worker that is sent the same rules with every batch compile them once.
    """
    return Bracketer.from_data(json.loads(text))


@gc_paused()
def load_bracketer(folder: str | Path = "rules", classic: bool = False) -> Bracketer:
    """Load a rules folder, from the disk or else from the package.

    The faults of all its files are raised together.
    """
    folder = on_disk_or_packaged(folder)
    if not folder.is_dir():
        fault = "is not a folder" if folder.exists() else "does not exist"
        raise CagcError(Problem(f"the rules folder {fault}", str(folder)))
    for name in (_TAG_FILE, *FILE_NAMES):  # also one that is not there yet
        record_file(folder / name)
    names = [name for name in FILE_NAMES if name != DISTITUENTS or (folder / name).exists()]
    if missing := [name for name in (_TAG_FILE, *names) if not (folder / name).is_file()]:
        raise CagcError(Problem(f"the rules folder lacks {', '.join(missing)}", str(folder)))
    problems: list[Problem] = []
    documents = {}
    for name in names:
        try:
            documents[name] = load_yaml(folder / name)
        except CagcError as error:
            problems += error.problems
    try:
        tagset = load_tagset(folder / _TAG_FILE)
    except CagcError as error:
        problems += error.problems
    if problems:
        raise CagcError(*problems)
    texts = {name: read_text(folder / name) for name in names}
    return Bracketer(tagset, texts, classic, documents)
