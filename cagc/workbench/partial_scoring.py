"""Comparing trees with gold ones that may be few, and bracketed only in part."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cagc.corpus.dependencies import as_bracketed, has_heads
from cagc.corpus.sentence import Sentence
from cagc.scoring.evalb import compare_trees
from cagc.scoring.evalb_parameters import EvalbParameters, collins_erasing
from cagc.scoring.punctuation import PENN_PUNCTUATION
from cagc.scoring.scores import Scores
from cagc.scoring.span_profiles import tally_spans
from cagc.scoring.tally import Tally
from cagc.support.errors import warn

# Trees with a smaller share of AUTO's number of brackets were not meant to be whole.
_LEAST_SHARE = 0.65


@dataclass(frozen=True)
class Judge:
    """A whole tree has a labelled bracket over all its words. Any other counts for what it says:
    its brackets are wanted, and only those that cross them are wrong."""

    punctuation: frozenset[str]
    profile: str = "evalb"
    parameters: EvalbParameters | None = None
    all_are_partial: bool = False

    def suited(self, gold: Sequence[Sentence], trees: Sequence[Sentence]) -> "Judge":
        """A judge that is not misled by other labels, or by a root with little below it."""
        judge, pairs = self, [p for p in zip(gold, trees, strict=True) if self.is_whole(p[0])]
        given, made = ([b.label for pair in pairs for b in pair[side].brackets] for side in (0, 1))
        if self.profile == "evalb" and 2 * sum(map(set(made).__contains__, given)) < len(given):
            warn(
                "the gold trees mostly have other labels than the rules give, so the rules are "
                "judged by spans alone; a labelled score counts those phrases as missed"
            )
            judge = replace(judge, profile="unlabelled", parameters=None)
        if len(given) < _LEAST_SHARE * len(made):
            warn(
                f"the gold trees have {len(given):,} brackets where AUTO has {len(made):,}, so "
                "they are taken as partly bracketed: only brackets that cross theirs are wrong"
            )
            judge = replace(judge, all_are_partial=True)
        return judge

    def is_whole(self, gold: Sentence) -> bool:
        if self.all_are_partial or not (gold.brackets and all(b.label for b in gold.brackets)):
            return False
        start, end, _ = gold.brackets[0]
        return self.punctuation.issuperset(gold.tags[:start] + gold.tags[end:])

    def profile_for(self, gold: Sentence) -> str:
        if self.profile != "evalb" or all(bracket.label for bracket in gold.brackets):
            return self.profile
        return "subtrees" if has_heads(gold) else "unlabelled"

    def tally(self, gold: Sentence, tree: Sentence) -> Tally:
        """`tree` has the words and tags of `gold`."""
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
        pairs = zip(gold, trees, strict=True)
        return Scores(self.profile, tuple(self.tally(*pair) for pair in pairs), "all")

    @cached_property
    def evalb_parameters(self) -> EvalbParameters:
        return self.parameters or collins_erasing(self.punctuation - PENN_PUNCTUATION)


def with_gold_brackets(sentences: Iterable[Sentence]) -> list[Sentence]:
    """Those that say anything of their structure. Dependencies give their subtrees."""
    trees = map(as_bracketed, sentences)
    return [tree for tree in trees if tree.brackets and not tree.is_unparsed]
