"""The rules with some edits made. Only the pass that an edit is in is compiled again."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace

from cagc.bracketer.auto import Bracketer, Work
from cagc.bracketer.memo import Memo
from cagc.bracketer.patterns.elements import Pattern, Test, word_feature
from cagc.bracketer.patterns.notation import NotationError, Reader
from cagc.bracketer.rewriting import Pass
from cagc.bracketer.row import Item, RuleOrigin, item
from cagc.bracketer.rule_file import filled
from cagc.bracketer.segmentation import Segmenter, read_pair
from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.tagset import fold
from cagc.workbench.partial_scoring import Judge
from cagc.workbench.tune.edits import Distituent, Edit, Member, Rule
from cagc.workbench.tune.fast_scoring import Marker, Marks

# Compiling a rule, and learning its states, costs as much as bracketing this many tokens.
_TOKENS_A_RULE = 40
# Work is counted in tokens, and not in seconds, so that the result is the same on any machine.
_WORK_A_TREE = 7_000
_LEAST_WORK = 1_000_000


class Spent(Exception):
    """The budget allows no more trials."""


class Bench:
    """What stays the same through a search. `work` counts the tokens bracketed so far."""

    def __init__(self, bracketer: Bracketer, gold: Sequence[Sentence], judge: Judge) -> None:
        self.bracketer, self.gold, self.judge, self.work = bracketer, gold, judge, 0
        self.budget = max(_LEAST_WORK, _WORK_A_TREE * len(gold))
        self.vocabulary, lexicon = bracketer.book.files[0].vocabulary, bracketer.book.lexicon
        self.lists = lexicon.lists
        self.markers = [Marker(tree, judge) for tree in gold]
        self.tokens = [self._tokens(tree) for tree in gold]
        self.forms = [lexicon.forms(tree) for tree in gold]
        self.with_form: dict[str, list[int]] = defaultdict(list)
        for number, forms in enumerate(self.forms):
            for form in dict.fromkeys(form for token in forms for form in token):
                self.with_form[form].append(number)
        self.passes = {n: p for n, p in enumerate(bracketer.procedures) if isinstance(p, Pass)}
        ((self.segmenting, self.segmenter),) = (
            (n, p) for n, p in enumerate(bracketer.procedures) if isinstance(p, Segmenter)
        )
        self.distituents = [source.name for source in self.segmenter.distituents]
        self.rules = {
            stage: {
                name: Rule(stage, name, " ".join(text.split()), rank, rows)
                for rank, (name, (text, rows)) in enumerate(one.written.items())
            }
            for stage, one in self.passes.items()
        }
        self.pattern = Memo[str, Pattern](
            lambda text: Reader(text, self.vocabulary).whole(Reader.pattern)
        ).__getitem__
        self.alone = Memo[tuple[str, str], Pass](self._alone, 5_000).__getitem__

    def _tokens(self, tree: Sentence) -> list[Item]:
        """Each has its word and its FEATS, which a new rule may ask about."""
        return [
            item(token.category, token.features | {word_feature(fold(word))} | tree.features(i))
            for i, (token, word) in enumerate(
                zip(self.bracketer.tokens(tree), tree.words, strict=True)
            )
        ]

    def _alone(self, rule: tuple[str, str]) -> Pass:
        """A pass of one rule, given by its name and its text."""
        return Pass([(source_of(rule[0]), self.pattern(rule[1]))], leftward=False)

    def texts(self, rule: Rule) -> list[str]:
        return ([filled(rule.text, row) for row in rule.rows] or [rule.text]) if rule.text else []

    def patterns(self, rule: Rule) -> list[Pattern]:
        return list(map(self.pattern, self.texts(rule)))

    def pair(self, text: str) -> tuple[Test, Test]:
        return Reader(text, self.vocabulary).whole(read_pair)

    def can_read(self, edit: Edit) -> bool:
        """Not every tag or word can be spelled in the notation, nor every test be extended."""
        try:
            if isinstance(edit, Rule):
                self.patterns(edit)
            elif isinstance(edit, Distituent):
                self.pair(edit.text)
        except NotationError:
            return False
        return True

    def original(self, edit: Edit) -> Edit:
        """The edit that puts things back as the files have them."""
        if isinstance(edit, Member):
            return replace(edit, is_listed=edit.word in self.lists[edit.word_class])
        if isinstance(edit, Distituent):
            return replace(edit, is_listed=edit.text in self.distituents)
        return self.rules[edit.stage].get(edit.name) or Rule(edit.stage, edit.name, "", 0)


def source_of(name: str) -> RuleOrigin:
    return RuleOrigin(name, "", 0)


class Draft:
    """It is never changed: `edited` gives another."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.edits: dict[tuple[object, ...], Edit] = {}
        self.rules, self.lists, self.tokens = bench.rules, bench.lists, bench.tokens
        self.distituents = bench.distituents
        self.stages = list(bench.bracketer.procedures)
        for stage in bench.passes:
            self._compile(stage)
        self._marks: dict[int, Marks] = {}

    def edited(self, edit: Edit) -> "Draft":
        other, bench = copy(self), self.bench
        other.edits, other.stages, other._marks = dict(self.edits), self.stages[:], {}
        other.edits[edit.key] = edit
        is_taken_back = isinstance(edit, Rule) and not edit.text and "add" in edit.verbs
        if is_taken_back or edit == bench.original(edit):
            del other.edits[edit.key]
        if isinstance(edit, Rule):
            rules = (self.rules[edit.stage] | {edit.name: edit}).values()
            ranked = {r.name: r for r in sorted(rules, key=lambda r: r.rank) if r.text}
            other.rules = self.rules | {edit.stage: ranked}
            other._compile(edit.stage)
        elif isinstance(edit, Distituent):
            others = [text for text in self.distituents if text != edit.text]
            other.distituents = others + [edit.text] * edit.is_listed
            pairs = {source_of(text): bench.pair(text) for text in other.distituents}
            other.stages[bench.segmenting] = bench.segmenter.with_distituents(pairs)
        else:
            other.lists = self.lists | {edit.word_class: self._listing(edit)}
            other.tokens = self.tokens[:]
            for number in bench.with_form.get(edit.word, ()):
                other.tokens[number] = self.tokens_with(edit, number)
        return other

    def _compile(self, stage: int) -> None:
        rules = self.rules[stage].values()
        patterns = [(source_of(r.name), one) for r in rules for one in self.bench.patterns(r)]
        self.stages[stage] = Pass(patterns, self.bench.passes[stage].leftward)
        self.bench.work += _TOKENS_A_RULE * len(patterns)

    def _listing(self, edit: Member) -> frozenset[str]:
        words = self.lists[edit.word_class]
        return words | {edit.word} if edit.is_listed else words - {edit.word}

    def tokens_with(self, edit: Member, number: int) -> list[Item]:
        tokens, words, name = self.tokens[number][:], self._listing(edit), {edit.word_class}
        for place, forms in enumerate(self.bench.forms[number]):
            if edit.word in forms:
                category, features = tokens[place].category, tokens[place].features
                features = features - name if words.isdisjoint(forms) else features | name
                tokens[place] = item(category, features)
        return tokens

    def begin(self, number: int, tokens: list[Item] | None = None) -> Work:
        return self.bench.bracketer.begin(self.bench.gold[number], tokens or self.tokens[number])

    def finish(self, number: int, work: Work, first_stage: int = 0) -> Marks:
        for stage in self.stages[first_stage:]:
            stage(work.row)
        self.bench.work += len(work.tokens)
        return self.bench.markers[number](self.bench.bracketer.brackets(work))

    def trial(self, number: int, work: Work, first_stage: int = 0) -> int:
        """The points of a sentence that has been taken another way."""
        if self.bench.work > self.bench.budget:
            raise Spent
        return self.finish(number, work, first_stage).points

    def brackets(self, number: int) -> list[Bracket]:
        self.finish(number, work := self.begin(number))
        return self.bench.bracketer.brackets(work)

    def marks(self, number: int) -> Marks:
        if number not in self._marks:
            self._marks[number] = self.finish(number, self.begin(number))
        return self._marks[number]

    def gains_over(self, other: "Draft", numbers: Iterable[int]) -> dict[int, int]:
        gains = ((n, self.marks(n).points - other.marks(n).points) for n in numbers)
        return {number: gain for number, gain in gains if gain}
