"""Where the head-driven models meet a run: how they start, and what is measured of them."""

from collections import deque
from collections.abc import Iterable, Sequence

import numpy as np

from cagc.corpus.refine import check_tags
from cagc.corpus.sentence import Sentence
from cagc.errors import CagcError
from cagc.heads.folding import Folding
from cagc.heads.lexicon import BACKOFF
from cagc.heads.model import HeadModel
from cagc.heads.structures import commonest_structure
from cagc.parsing.model import Model
from cagc.parsing.result import Parse
from cagc.pipeline.config import Variant
from cagc.pipeline.evaluation import cross_entropy
from cagc.report.results import HeadFacts, Reached, TextFit
from cagc.scoring.parseval import score


def initial_model(
    variant: Variant, folding: Folding | None, tags: Iterable[str], text: Iterable[Sentence]
) -> Model | HeadModel:
    if folding:  # which would read every tag of another tagset as one and the same
        try:
            deque(check_tags(text, folding.tagset), maxlen=0)
        except CagcError as error:
            advice = "or set 'heads.fold: false' to take the tags as they stand"
            raise CagcError(*error.problems, advice) from None
    model = HeadModel.untrained(variant.heads, folding, tags)
    return model if variant.grammar.kind == "lexicalised" else model.without_words()


def structure_reached(model: Model | HeadModel, parses: Sequence[Parse]) -> Reached | None:
    found = commonest_structure((parse, model.symbols(parse.tree)) for parse in parses)
    return Reached(tree=found.tree, links=found.links) if found else None


def head_facts(
    model: HeadModel,
    train: tuple[Sequence[Parse], Sequence[Sentence] | None],
    test: tuple[Sequence[Parse], Sequence[Sentence] | None],
) -> HeadFacts:
    """Each text is given as its parses and, if it has them, its gold trees."""
    return HeadFacts(
        words=len(model.lexicon.words),
        pairs=int(np.count_nonzero(model.lexicon.dependents != BACKOFF)),
        train=_fit(model, *train),
        test=_fit(model, *test),
    )


def _fit(model: HeadModel, parses: Sequence[Parse], gold: Sequence[Sentence] | None) -> TextFit:
    trees = [parse.tree for parse in parses]
    words = [word for tree in trees for word in model.read(tree).words]
    return TextFit(
        cross_entropy=cross_entropy(parses),
        derived=100 * sum(parse.route == "grammar" for parse in parses) / len(parses),
        unseen=100 * sum(word not in model.lexicon.word_ids for word in words) / len(words),
        bracketing_accuracy=score(gold, trees, "compatible").bracketing_accuracy if gold else None,
    )
