"""AUTO's rules with edits applied in memory, and the data that all such drafts share."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace

from cagc.bracketer.auto import Bracketer, SentenceState
from cagc.bracketer.item_row import Item, RuleOrigin, item
from cagc.bracketer.patterns.bounded_cache import Memo
from cagc.bracketer.patterns.elements import Pattern, Test, word_feature
from cagc.bracketer.patterns.notation import PatternReader
from cagc.bracketer.rewriting import Pass
from cagc.bracketer.rule_file import fill_template
from cagc.bracketer.segmentation import Segmenter, read_distituent
from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.tagset import fold
from cagc.support.errors import NotationError
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.tune.edits import DistituentEdit, Edit, RuleEdit, WordEdit
from cagc.workbench.tune.fast_scoring import BracketCounts, ScoringTarget

# Compiling a rule, and learning its states, costs as much as bracketing this many tokens.
_TOKENS_PER_RULE = 40
# Work is counted in tokens, and not in seconds, so that the result is the same on any machine.
_WORK_PER_TREE = 7_000
_LEAST_WORK = 1_000_000


class BudgetExhausted(Exception):
    """The search has done as much work as its budget allows."""


class SearchContext:
    """The gold trees, the original rules and the caches that are shared through one search.

    `work` counts the tokens bracketed so far, against `budget`. `forms` has the word forms that a
    class may list for each token, and `with_form` the numbers of the sentences that have each form.
    `segmenting` is the number of the stage that finds basic constituents.
    """

    def __init__(
        self, bracketer: Bracketer, gold: Sequence[Sentence], scorer: PartialScorer
    ) -> None:
        self.bracketer, self.gold, self.scorer, self.work = bracketer, gold, scorer, 0
        self.budget = max(_LEAST_WORK, _WORK_PER_TREE * len(gold))
        self.vocabulary, lexicon = bracketer.book.files[0].vocabulary, bracketer.book.lexicon
        self.lists = lexicon.lists
        self.targets = [ScoringTarget(tree, scorer) for tree in gold]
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
                name: RuleEdit(stage, name, " ".join(text.split()), rank, rows)
                for rank, (name, (text, rows)) in enumerate(one.written.items())
            }
            for stage, one in self.passes.items()
        }
        # Cached functions: a rule's text to its pattern, and (name, text) to a pass of that rule.
        self.pattern = Memo[str, Pattern](
            lambda text: PatternReader(text, self.vocabulary).whole(PatternReader.pattern)
        ).__getitem__
        self.single_rule_pass = Memo[tuple[str, str], Pass](
            self._single_rule_pass, 5_000
        ).__getitem__

    def _tokens(self, tree: Sentence) -> list[Item]:
        """Return the tree's items, each with its word and FEATS, which a new rule may test."""
        return [
            item(token.category, token.features | {word_feature(fold(word))} | tree.features(i))
            for i, (token, word) in enumerate(
                zip(self.bracketer.tokens(tree), tree.words, strict=True)
            )
        ]

    def _single_rule_pass(self, rule: tuple[str, str]) -> Pass:
        """Compile a pass of one rule, given by its name and its text."""
        return Pass([(source_of(rule[0]), self.pattern(rule[1]))], leftward=False)

    def texts(self, rule: RuleEdit) -> list[str]:
        """Return the rule's text: once for each row of a template, and none if it is removed."""
        return (
            ([fill_template(rule.text, row) for row in rule.rows] or [rule.text])
            if rule.text
            else []
        )

    def patterns(self, rule: RuleEdit) -> list[Pattern]:
        """Return the parsed pattern of each of the rule's texts."""
        return list(map(self.pattern, self.texts(rule)))

    def pair(self, text: str) -> tuple[Test, Test]:
        """Parse a distituent into its left and right tests."""
        return PatternReader(text, self.vocabulary).whole(read_distituent)

    def can_read(self, edit: Edit) -> bool:
        """Say whether the edit is valid notation. Some tags and words cannot be spelled in it."""
        try:
            if isinstance(edit, RuleEdit):
                self.patterns(edit)
            elif isinstance(edit, DistituentEdit):
                self.pair(edit.text)
        except NotationError:
            return False
        return True

    def original(self, edit: Edit) -> Edit:
        """Return the edit that undoes this one, by restoring what the files have."""
        if isinstance(edit, WordEdit):
            return replace(edit, is_listed=edit.word in self.lists[edit.word_class])
        if isinstance(edit, DistituentEdit):
            return replace(edit, is_listed=edit.text in self.distituents)
        return self.rules[edit.stage].get(edit.name) or RuleEdit(edit.stage, edit.name, "", 0)


def source_of(name: str) -> RuleOrigin:
    """Return the origin of a draft's rule, which has a name but no file or line."""
    return RuleOrigin(name, "", 0)


class RuleDraft:
    """The rules with some edits applied, ready to bracket a gold sentence given by its number.

    A draft is never changed: `edited` returns another.
    """

    def __init__(self, context: SearchContext) -> None:
        self.context = context
        self.edits: dict[tuple[object, ...], Edit] = {}
        self.rules, self.lists, self.tokens = context.rules, context.lists, context.tokens
        self.distituents = context.distituents
        self.stages = list(context.bracketer.procedures)
        for stage in context.passes:
            self._compile(stage)
        self._counts: dict[int, BracketCounts] = {}

    def edited(self, edit: Edit) -> "RuleDraft":
        """Return a draft with this edit too. Only the stage that it affects is compiled again."""
        other, context = copy(self), self.context
        other.edits, other.stages, other._counts = dict(self.edits), self.stages[:], {}
        other.edits[edit.key] = edit
        is_taken_back = isinstance(edit, RuleEdit) and not edit.text and "add" in edit.actions
        if is_taken_back or edit == context.original(edit):
            del other.edits[edit.key]
        if isinstance(edit, RuleEdit):
            rules = (self.rules[edit.stage] | {edit.name: edit}).values()
            ranked = {r.name: r for r in sorted(rules, key=lambda r: r.rank) if r.text}
            other.rules = self.rules | {edit.stage: ranked}
            other._compile(edit.stage)
        elif isinstance(edit, DistituentEdit):
            others = [text for text in self.distituents if text != edit.text]
            other.distituents = [*others, edit.text] if edit.is_listed else others
            pairs = {source_of(text): context.pair(text) for text in other.distituents}
            other.stages[context.segmenting] = context.segmenter.with_distituents(pairs)
        else:
            other.lists = self.lists | {edit.word_class: self._listing(edit)}
            other.tokens = self.tokens[:]
            for number in context.with_form.get(edit.word, ()):
                other.tokens[number] = self.tokens_with(edit, number)
        return other

    def _compile(self, stage: int) -> None:
        rules = self.rules[stage].values()
        patterns = [(source_of(r.name), one) for r in rules for one in self.context.patterns(r)]
        self.stages[stage] = Pass(patterns, self.context.passes[stage].leftward)
        self.context.work += _TOKENS_PER_RULE * len(patterns)

    def _listing(self, edit: WordEdit) -> frozenset[str]:
        """Return the words of the class after the edit."""
        words = self.lists[edit.word_class]
        return words | {edit.word} if edit.is_listed else words - {edit.word}

    def tokens_with(self, edit: WordEdit, number: int) -> list[Item]:
        """Return a sentence's tokens as they would be after this edit to a word class."""
        tokens, words, name = self.tokens[number][:], self._listing(edit), {edit.word_class}
        for place, forms in enumerate(self.context.forms[number]):
            if edit.word in forms:
                category, features = tokens[place].category, tokens[place].features
                features = features - name if words.isdisjoint(forms) else features | name
                tokens[place] = item(category, features)
        return tokens

    def begin(self, number: int, tokens: list[Item] | None = None) -> SentenceState:
        """Return a sentence's first row, from its own tokens or from those given."""
        return self.context.bracketer.begin(
            self.context.gold[number], tokens or self.tokens[number]
        )

    def finish(self, number: int, work: SentenceState, first_stage: int = 0) -> BracketCounts:
        """Run the stages from `first_stage` on, and score the tree."""
        for stage in self.stages[first_stage:]:
            stage(work.row)
        self.context.work += len(work.tokens)
        return self.context.targets[number].counts(self.context.bracketer.brackets(work))

    def trial(self, number: int, work: SentenceState, first_stage: int = 0) -> int:
        """Finish bracketing a sentence and return its score, or raise `BudgetExhausted`."""
        if self.context.work > self.context.budget:
            raise BudgetExhausted
        return self.finish(number, work, first_stage).points

    def brackets(self, number: int) -> list[Bracket]:
        """Bracket a sentence from the start, and return its brackets."""
        self.finish(number, work := self.begin(number))
        return self.context.bracketer.brackets(work)

    def counts(self, number: int) -> BracketCounts:
        """Return a sentence's bracket counts under this draft, computing them once."""
        if number not in self._counts:
            self._counts[number] = self.finish(number, self.begin(number))
        return self._counts[number]

    def gains_over(self, other: "RuleDraft", numbers: Iterable[int]) -> dict[int, int]:
        """Return the points gained over another draft, for each sentence whose points differ."""
        gains = ((n, self.counts(n).points - other.counts(n).points) for n in numbers)
        return {number: gain for number, gain in gains if gain}
