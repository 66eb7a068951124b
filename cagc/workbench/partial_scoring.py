"""Score trees against gold trees that may be bracketed only in part."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cagc.bracketer.auto import Bracketer
from cagc.corpus.dependencies import as_bracketed, has_heads
from cagc.corpus.sentence import Sentence
from cagc.scoring.evalb import compare_trees
from cagc.scoring.evalb_parameters import EvalbParameters, collins_parameters
from cagc.scoring.punctuation import PENN_PUNCTUATION
from cagc.scoring.scores import Scores
from cagc.scoring.span_profiles import tally_spans
from cagc.scoring.tally import Tally
from cagc.support.errors import warn

# Gold trees with under this share of AUTO's number of brackets are taken to be partial.
_LEAST_SHARE = 0.65
_MOST_SAMPLED = 300


@dataclass(frozen=True)
class PartialScorer:
    """Compares a tree with its gold tree under a scoring profile, whole or partial.

    A gold tree is whole if it has a labelled bracket over all its words. Any other is partial: its
    brackets are wanted, and only the brackets that cross them are wrong.
    """

    punctuation: frozenset[str]
    profile: str = "evalb"
    parameters: EvalbParameters | None = None
    all_are_partial: bool = False

    def adapted_to(self, gold: Sequence[Sentence], trees: Sequence[Sentence]) -> "PartialScorer":
        """Return a scorer adapted to these gold trees, given AUTO's `trees` for the same sentences.

        It compares spans alone if most gold labels are not AUTO's, and takes every gold tree as
        partial if they have under 65% of AUTO's number of brackets. Each change gives a warning.
        """
        scorer = self
        pairs = [pair for pair in zip(gold, trees, strict=True) if self.is_whole(pair[0])]
        given = [bracket.label for tree, _ in pairs for bracket in tree.brackets]
        made = [bracket.label for _, tree in pairs for bracket in tree.brackets]
        if self.profile == "evalb" and 2 * sum(map(set(made).__contains__, given)) < len(given):
            warn(
                "the gold trees mostly have other labels than the rules give, so the rules are "
                "judged by spans alone; a labelled score counts those phrases as missed"
            )
            scorer = replace(scorer, profile="unlabelled", parameters=None)
        if len(given) < _LEAST_SHARE * len(made):
            warn(
                f"the gold trees have {len(given):,} brackets where AUTO has {len(made):,}, so "
                "they are taken as partly bracketed: only brackets that cross theirs are wrong"
            )
            scorer = replace(scorer, all_are_partial=True)
        return scorer

    def adapted_to_rules(self, gold: Sequence[Sentence], bracketer: Bracketer) -> "PartialScorer":
        """Do as `adapted_to`, on a sample of the gold trees that is bracketed here."""
        sample = gold[:: 1 + len(gold) // _MOST_SAMPLED]
        return self.adapted_to(sample, bracketer.bracket_all(sample))

    def is_whole(self, gold: Sentence) -> bool:
        """Say whether the gold tree is fully labelled, with one bracket over all its words."""
        if self.all_are_partial or not (gold.brackets and all(b.label for b in gold.brackets)):
            return False
        start, end, _ = gold.brackets[0]
        return self.punctuation.issuperset(gold.tags[:start] + gold.tags[end:])

    def profile_for(self, gold: Sentence) -> str:
        """Return the profile for this gold tree: one of spans alone if it lacks labels."""
        if self.profile != "evalb" or all(bracket.label for bracket in gold.brackets):
            return self.profile
        return "subtrees" if has_heads(gold) else "unlabelled"

    def tally(self, gold: Sentence, tree: Sentence) -> Tally:
        """Compare one tree with its gold tree, which must have the same words and tags."""
        if (profile := self.profile_for(gold)) == "evalb":
            tally = compare_trees(gold, tree, self.evalb_parameters).tally
        else:
            tally = tally_spans(gold, tree, profile, self.punctuation)
        if self.is_whole(gold) and self.profile != "compatible":
            return tally
        return replace(
            tally, wrong=tuple(b for b in tally.wrong if b in tally.crossing), unjudged=()
        )

    def scores(self, gold: Sequence[Sentence], trees: Sequence[Sentence]) -> Scores:
        """Compare each tree with its gold tree, and return the scores over all of them."""
        pairs = zip(gold, trees, strict=True)
        return Scores(self.profile, tuple(self.tally(*pair) for pair in pairs), "all")

    @cached_property
    def evalb_parameters(self) -> EvalbParameters:
        """Return the parameters given, or else COLLINS.prm with this tagset's punctuation."""
        return self.parameters or collins_parameters(self.punctuation - PENN_PUNCTUATION)


def with_gold_brackets(sentences: Iterable[Sentence]) -> list[Sentence]:
    """Return the sentences that have brackets, turning dependency subtrees into brackets."""
    trees = map(as_bracketed, sentences)
    return [tree for tree in trees if tree.brackets and not tree.is_unparsed]
