"""Chooses the trees that a run's rules are judged against. None is of a test sentence."""

from collections.abc import Sequence
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.model.interface import TrainedModel
from cagc.parsing.stream import parse_stream
from cagc.pipeline.stages.corpus import Corpus, draw_sample, no_longer_than
from cagc.runners.runner import Runner
from cagc.workbench.partial_scoring import PartialScorer, with_gold_brackets
from cagc.workbench.review import sentence_key


class ReferenceTrees(NamedTuple):
    """Holds the trees to judge rules against, and the scorer to compare them with."""

    trees: list[Sentence]
    scorer: PartialScorer
    is_gold: bool  # else the trees are the grammar's own


def gold_trees(corpus: Corpus) -> list[Sentence]:
    """Return the user's corrected trees, and then the training part's other gold trees."""
    corrected = set(map(sentence_key, corpus.corrected))
    own = with_gold_brackets(corpus.train)
    return corpus.corrected + [t for t in own if not (corrected and sentence_key(t) in corrected)]


def sample_tokens(sentences: Sequence[Sentence], tokens: int, longest: int) -> list[Sentence]:
    """Return a sample of about `tokens` tokens, from sentences no longer than `longest`.

    Text that is within that size is returned whole.
    """
    if sum(map(len, sentences)) <= tokens:
        return list(sentences)
    short = no_longer_than(sentences, longest) or list(sentences)
    return draw_sample(short, max(1, tokens * len(short) // sum(map(len, short))), seed=0)


def scorer_against_gold(bracketer: Bracketer, profiles: Sequence[str]) -> PartialScorer:
    """Return a scorer against gold trees. It prefers evalb, which also sees wrong labels."""
    return PartialScorer(
        bracketer.tagset.punctuation, "evalb" if "evalb" in profiles else profiles[0]
    )


def scorer_against_grammar(bracketer: Bracketer, model: TrainedModel) -> PartialScorer:
    """Return a scorer against a grammar's own parses.

    A grammar with no labels has binary trees, so then only crossing brackets count as wrong.
    """
    return PartialScorer(bracketer.tagset.punctuation, "evalb" if model.labels else "compatible")


def confident_parses(
    model: TrainedModel, sentences: Sequence[Sentence], runner: Runner
) -> list[Sentence]:
    """Return trees of the brackets that the grammar alone finds more likely than not."""
    confident = {"trees": "treebank", "decode": "consensus", "threshold": 0.5, "fallbacks": ()}
    alone = model.without_votes()
    parser = alone.parser(alone.options.model_copy(update=confident))
    parses = parse_stream(parser.parse, sentences, runner)
    return [parse.tree for parse in parses]


def grammar_reference(
    model: TrainedModel, bracketer: Bracketer, sentences: Sequence[Sentence], runner: Runner
) -> ReferenceTrees:
    """Return the grammar's confident trees as a reference, for text with no gold trees."""
    trees = [tree for tree in confident_parses(model, sentences, runner) if not tree.is_unparsed]
    return ReferenceTrees(trees, scorer_against_grammar(bracketer, model), is_gold=False)
