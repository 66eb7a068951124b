"""Makes the tree that the editor offers for a sentence, and retrains the vote in the background."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from queue import SimpleQueue
from threading import Thread
from typing import NamedTuple

from cagc.bracketer.item_row import RuleOrigin
from cagc.corpus.dependencies import as_phrases, has_heads
from cagc.corpus.readers.formats import UNTAGGED
from cagc.corpus.readers.trees import category
from cagc.corpus.sentence import SOME_PHRASE, Bracket, Sentence
from cagc.corpus.writers import escape
from cagc.model.interface import TrainedModel
from cagc.parsing.decoder import Details
from cagc.pipeline.project import Project
from cagc.runners.runner import Runner
from cagc.text.tagger.model import english_tagger
from cagc.workbench.blame.derivations import GrammarBlamer
from cagc.workbench.blame.first_errors import ErrorTracer

RETRAIN_EVERY = 3  # new or changed training trees
_DOUBTFUL_BELOW = 0.7
_DEPENDENCY_TREES = 300  # more would slow each retraining


class OfferedTree(NamedTuple):
    """Holds a tree to show, with a note on each bracket, and the brackets that are in doubt."""

    tree: Sentence
    notes: Sequence[str]
    doubtful: frozenset[Bracket] = frozenset()


class _Proposer:
    """Proposes trees with one model, and remembers them."""

    def __init__(self, model: TrainedModel, project: Project, taught_by: list[Sentence]) -> None:
        self.taught_by = taught_by
        self._bracketer = project.bracketer
        self._is_prose = bool(project.config and project.config.corpus.format in UNTAGGED)
        self.learned = len(taught_by) or (model.vote.trees if model.vote else 0)
        self._parser = model.parser(details=Details(confidence=model.can_vote))
        has_rules = model.grammar.sources
        self._grammar = (
            GrammarBlamer(model.over_tags(), project.grammar_file) if has_rules else None
        )
        self._made: dict[Sentence, OfferedTree] = {}

    def propose(self, sentence: Sentence) -> OfferedTree:
        """Return the model's tree, or AUTO's where the model has none."""
        if sentence not in self._made:
            self._made[sentence] = self._make(sentence)
        return self._made[sentence]

    def _make(self, sentence: Sentence) -> OfferedTree:
        (parse,) = self._parser.parse([_with_doubts(sentence) if self._is_prose else sentence])
        if self._is_prose and not parse.tree.is_unparsed:
            sentence = replace(sentence, tags=parse.tree.tags)
        auto, steps = self._bracketer.trace(sentence)
        tree = auto if parse.tree.is_unparsed else parse.tree
        sources = [("AUTO's rule", steps, self._bracketer.labels)]
        if self._grammar:
            (derived,) = self._grammar.derive([sentence], jobs=1)
            sources.append(("the grammar's rule", tuple(derived.steps), self._grammar.labels))
        marks = self._bracketer.tagset.punctuation
        tracers = {name: ErrorTracer(sentence, own, labels, marks) for name, own, labels in sources}
        notes = [self._rules_of(bracket, tracers) for bracket in tree.brackets]
        # These are the labels that a tree file gives back.
        shown = [b._replace(label=category(escape(b.label)) or SOME_PHRASE) for b in tree.brackets]
        if parse.confidences:
            pairs = list(zip(shown, parse.confidences, strict=True))
            notes = [f"{p:.0%} sure; {note}" for (_, p), note in zip(pairs, notes, strict=True)]
            doubtful = frozenset(bracket for bracket, p in pairs if p < _DOUBTFUL_BELOW)
        else:
            spans = {bracket[:2] for bracket in auto.brackets}
            doubtful = frozenset(bracket for bracket in shown if bracket[:2] not in spans)
        return OfferedTree(sentence.with_brackets(shown), notes, doubtful)

    def _rules_of(self, bracket: Bracket, tracers: dict[str, ErrorTracer]) -> str:
        """Name the rules that make a phrase of the bracket's words, and any other label given."""
        rules = []
        for name, tracer in tracers.items():
            if (node := tracer.node_of(bracket)) and node.label:
                label = "" if category(node.label) == bracket.label else f", as {node.label}"
                rules.append(f"{name} {_named(tracer.steps[node.number].source)}{label}")
        if rules:
            return "; ".join(rules)
        if self.learned:
            return "no rule makes it: it was learned from corrected trees"
        return "no one rule makes it: it comes from the grammar's likely parses"


def _with_doubts(sentence: Sentence) -> Sentence:
    """Add the tagger's other likely tags, so that the parser chooses as in `cagc parse`.

    A sentence whose tags are not the tagger's own, as after a tag map, stays as it is.
    """
    (tagged,) = english_tagger().tag_all([sentence.words], True)
    return replace(sentence, doubts=tagged.doubts) if tagged.tags == sentence.tags else sentence


def _named(rule: RuleOrigin) -> str:
    file = rule.file.replace("\\", "/").rpartition("/")[2]
    return f"“{rule.name}” ({file}:{rule.line})" if rule.line else f"“{rule.name}”"


def _dependency_trees(project: Project) -> list[Sentence]:
    """Return some of the dependencies that the run's vote learns from, so that ours is no worse."""
    variants = project.config.variants.values() if project.config else ()
    if not any(variant.brackets == "dependencies" for variant in islice(variants, 1)):
        return []
    return list(map(as_phrases, islice(filter(has_heads, project.text), _DEPENDENCY_TREES)))


class Learner:
    """Proposes trees with the latest vote, while a thread learns the next and parses ahead."""

    def __init__(
        self, model: TrainedModel, project: Project, trees: list[Sentence], runner: Runner
    ) -> None:
        if model.labels and not model.lexicon:  # give it all that a vote needs
            options = model.options.model_copy(update={"trees": "treebank", "decode": "consensus"})
            model = replace(model, options=options, bracketer=project.bracketer)
        self._model, self._project, self._runner = model, project, runner
        self._dependencies = _dependency_trees(project)
        self._proposer = _Proposer(model, project, [])
        self._proposer = self._retrained(trees)
        self._jobs: SimpleQueue[tuple[list[Sentence], list[Sentence]] | None] = SimpleQueue()
        self._failure = ""
        # A daemon, so that Ctrl-C does not wait for it.
        Thread(target=self._work, daemon=True).start()

    @property
    def learned(self) -> int:
        """Return how many trees taught the vote that is in use."""
        return self._proposer.learned

    @property
    def failure(self) -> str:
        """Return why the model is not learning, or "" if it is."""
        return self._failure if self._model.can_vote else "that needs a core grammar with labels"

    def propose(self, sentence: Sentence) -> OfferedTree:
        """Return the tree to offer for a sentence."""
        return self._proposer.propose(sentence)

    def prepare(self, trees: list[Sentence], upcoming: list[Sentence]) -> None:
        """Have the thread parse the upcoming sentences, and learn from the trees if that is due."""
        self._jobs.put((trees, upcoming))

    def close(self) -> None:
        """End the thread, once it has finished what it is doing."""
        self._jobs.put(None)

    def _retrained(self, trees: list[Sentence]) -> _Proposer:
        """Return a proposer taught by these trees, or the present one if few of them are new."""
        old = {(tree.words, tree.tags, tree.brackets) for tree in self._proposer.taught_by}
        new = {(tree.words, tree.tags, tree.brackets) for tree in trees}
        if max(len(new - old), len(old - new)) < RETRAIN_EVERY:
            return self._proposer
        corrected = {tree.words for tree in trees}
        others = [tree for tree in self._dependencies if tree.words not in corrected]
        model = self._model.with_learned_vote([*trees, *others], self._runner)
        return _Proposer(model, self._project, trees)

    def _work(self) -> None:
        while job := self._jobs.get():
            if not self._jobs.empty():  # a later job has taken its place
                continue
            trees, upcoming = job
            try:
                for sentence in upcoming:  # first, as the user may be quicker than the training
                    self._proposer.propose(sentence)
                proposer = self._retrained(trees)
                for sentence in upcoming:
                    proposer.propose(sentence)
                self._proposer, self._failure = proposer, ""
            except Exception as error:  # correcting can go on without learning
                self._failure = str(error) or type(error).__name__
