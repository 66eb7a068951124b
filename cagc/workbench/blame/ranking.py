"""Total the errors of all sentences by rule, and rank the rules from worst to best."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.item_row import RuleOrigin, RuleUse
from cagc.corpus.sentence import Bracket, Sentence
from cagc.runners.parallel_map import batches, process_map
from cagc.workbench.blame.attribution import SentenceBlame, blame_sentence
from cagc.workbench.partial_scoring import PartialScorer

_BATCH_TOKENS = 2_000


class WrongUse(NamedTuple):
    """One wrong use of a rule, on the tokens `start` to `end - 1`, and the bracket it spoiled."""

    sentence: int
    start: int
    end: int
    bracket: Bracket
    is_missing: bool


@dataclass
class RuleBlame:
    """One rule's record: how often it was used, and the errors that start with it."""

    source: RuleOrigin
    made: int = 0  # brackets, or for a rule that makes none its decisions
    cases: list[WrongUse] = field(default_factory=list)
    # The gaps that it was the first to rule out.
    ruled_out: list[WrongUse] = field(default_factory=list)

    @property
    def wrong(self) -> int:
        """Return the number of the rule's wrong uses."""
        return len(self.cases)


@dataclass(frozen=True)
class Blame:
    """The result of blaming: each sentence's errors, the ranked rules, and the missing rules."""

    gold: Sequence[Sentence]
    sentence_blames: Sequence[SentenceBlame]
    ranked_rules: list[RuleBlame]  # worst first, and last those that never fire
    gaps: dict[str, list[tuple[RuleOrigin, WrongUse]]]  # by the missing rule, commonest first


def blame_auto(
    bracketer: Bracketer,
    gold: Sequence[Sentence],
    scorer: PartialScorer,
    jobs: int | None = None,
    advance: Callable[[int], None] = lambda done: None,
) -> Blame:
    """Rank AUTO's rules against the gold trees. `advance` is told how many sentences are done."""
    sentence_blames: list[SentenceBlame] = []
    work = partial(_blame_batch, bracketer, scorer)
    for some in process_map(work, batches(gold, _BATCH_TOKENS), jobs):
        sentence_blames += some
        advance(len(sentence_blames))
    return rank_rules(gold, sentence_blames, chain(bracketer.rules, bracketer.classes.values()))


def _blame_batch(
    bracketer: Bracketer, scorer: PartialScorer, gold: Sequence[Sentence]
) -> list[SentenceBlame]:
    return [blame_sentence(bracketer, scorer, sentence) for sentence in gold]


def rank_rules(
    gold: Sequence[Sentence], sentence_blames: Sequence[SentenceBlame], rules: Iterable[RuleOrigin]
) -> Blame:
    """Give each error to one rule, and rank the rules. `rules` may include unused ones.

    An error with several causes goes to the one that is least often right. A word class is rated
    word by word, since one stray word does not make the rest of it unreliable.
    """
    made: Counter[RuleOrigin] = Counter(dict.fromkeys(rules, 0))
    members: Counter[tuple[RuleOrigin, str]] = Counter()
    times_blamed: Counter[tuple[RuleOrigin, str]] = Counter()
    for sentence_blame in sentence_blames:
        made.update(sentence_blame.uses)
        members.update((use.source, word) for use, word in sentence_blame.members.items())
        causes = {use for blamed in sentence_blame.errors for use in blamed.causes}
        times_blamed.update((use.source, sentence_blame.members.get(use, "")) for use in causes)
    ranked_rules = {source: RuleBlame(source, count) for source, count in made.items()}

    def blame_of(source: RuleOrigin) -> RuleBlame:
        return ranked_rules.setdefault(source, RuleBlame(source))

    def unreliability(sentence_blame: SentenceBlame, use: RuleUse) -> float:
        """Return the rule's error rate without this error, so that rarity is not penalised."""
        key = use.source, sentence_blame.members.get(use, "")
        return (times_blamed[key] - 1) / ((members[key] or made[use.source]) + 1)

    gaps = defaultdict(list)
    for number, sentence_blame in enumerate(sentence_blames):
        counted = set()
        for blamed in sentence_blame.errors:
            error = blamed.error
            use = max(blamed.causes, key=partial(unreliability, sentence_blame), default=blamed.use)
            case = WrongUse(number, use.start, use.end, error.bracket, error.is_missing)
            if not blamed.causes:
                gaps[error.gap].append((use.source, case))
                blame_of(use.source).ruled_out.append(case)
            elif use not in counted:
                counted.add(use)
                blame_of(use.source).cases.append(case)
    for one in ranked_rules.values():  # a rule can be blamed for undoing, as well as for making
        one.made = max(one.made, one.wrong)
    return Blame(
        gold,
        sentence_blames,
        sorted(ranked_rules.values(), key=lambda r: (-r.wrong, not r.made, r.made, r.source[1:])),
        dict(sorted(gaps.items(), key=lambda item: -len(item[1]))),
    )
