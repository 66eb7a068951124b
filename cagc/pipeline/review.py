"""Chooses the sentences of a run that are offered for correction."""

from collections.abc import Sequence

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.model.interface import TrainedModel
from cagc.pipeline.project import Project
from cagc.pipeline.reference_trees import confident_parses, scorer_against_grammar
from cagc.pipeline.store.run_folder import Run
from cagc.runners.runner import Runner
from cagc.workbench.review import (
    DisputedTree,
    OfferedSentence,
    disputed_tree,
    interleaved,
    sentence_key,
)


def find_disputes(
    model: TrainedModel, bracketer: Bracketer, text: Sequence[Sentence], runner: Runner
) -> list[DisputedTree]:
    """Return AUTO's tree for each sentence, with the brackets that the grammar disputes."""
    pairs = zip(bracketer.bracket_all(text), confident_parses(model, text, runner), strict=True)
    scorer = scorer_against_grammar(bracketer, model)
    return [disputed_tree(tree, parse, scorer) for tree, parse in pairs]


def sentences_to_offer(project: Project) -> list[OfferedSentence]:
    """Return the sentences that are not yet corrected, in order and with no brackets.

    One in four is a test sentence, unless a treebank gives the scores. A sentence that is in both
    parts of the corpus is not offered.
    """
    train, test = (set(map(sentence_key, part)) for part in (project.text, project.test_text))
    shared = train & test
    done = set(map(sentence_key, (*project.corrected, *project.corrected_test)))
    parts = project.text, [] if project.has_treebank else project.test_text
    text = ([s.with_brackets(()) for s in part if sentence_key(s) not in shared] for part in parts)
    return [offer for offer in interleaved(*text) if sentence_key(offer.sentence) not in done]


def review_run(run: Run, project: Project, count: int, runner: Runner) -> list[DisputedTree]:
    """Return AUTO's trees for the next `count` sentences to correct."""
    offers = sentences_to_offer(project)[:count]
    found = find_disputes(run.model, project.bracketer, [o.sentence for o in offers], runner)
    return [one._replace(is_test=o.is_test) for one, o in zip(found, offers, strict=True)]
