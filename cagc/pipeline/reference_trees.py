"""What a run's rules are judged against. It is never a test sentence."""

from collections.abc import Sequence
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.model.interface import TrainedModel
from cagc.parsing.stream import parse_stream
from cagc.pipeline.stages.corpus import Corpus, as_written, drawn, up_to
from cagc.runners.threads import Runner
from cagc.workbench.partial_scoring import Judge, with_gold_brackets


class ReferenceTrees(NamedTuple):
    trees: list[Sentence]
    judge: Judge
    is_gold: bool  # else the trees are the grammar's own


def gold_trees(corpus: Corpus) -> list[Sentence]:
    """The user's corrected trees, and then the training part's own."""
    corrected = set(map(as_written, corpus.corrected))
    own = with_gold_brackets(corpus.train)
    return corpus.corrected + [t for t in own if not (corrected and as_written(t) in corrected)]


def sampled(sentences: Sequence[Sentence], tokens: int, longest: int) -> list[Sentence]:
    """All of them if they have no more than `tokens`; else about that many, in short sentences."""
    if sum(map(len, sentences)) <= tokens:
        return list(sentences)
    short = up_to(sentences, longest) or list(sentences)
    return drawn(short, max(1, tokens * len(short) // sum(map(len, short))), seed=0)


def gold_judge(bracketer: Bracketer, profiles: Sequence[str]) -> Judge:
    """Of a run's profiles, evalb is the one that also sees wrong labels."""
    return Judge(bracketer.tagset.punctuation, "evalb" if "evalb" in profiles else profiles[0])


def belief_judge(bracketer: Bracketer, model: TrainedModel) -> Judge:
    """A grammar with no labels has binary trees, so it can only object to crossing."""
    return Judge(bracketer.tagset.punctuation, "evalb" if model.labels else "compatible")


def beliefs(model: TrainedModel, sentences: Sequence[Sentence], runner: Runner) -> list[Sentence]:
    """The brackets that the grammar, with no vote from AUTO, finds more likely than not."""
    alone = {"trees": "treebank", "decode": "consensus", "threshold": 0.5, "auto_vote": 0.0}
    options = model.options.model_copy(update=alone | {"fallbacks": ()})
    parses = parse_stream(model.parser(options).parse, sentences, runner)
    return [parse.tree for parse in parses]


def disbelief(
    model: TrainedModel, bracketer: Bracketer, sentences: Sequence[Sentence], runner: Runner
) -> ReferenceTrees:
    """With no gold trees, the grammar's own stand in."""
    trees = [tree for tree in beliefs(model, sentences, runner) if not tree.is_unparsed]
    return ReferenceTrees(trees, belief_judge(bracketer, model), is_gold=False)
