"""Chooses the training sentences of a run that are offered for correction."""

from collections.abc import Sequence

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.model.interface import TrainedModel
from cagc.pipeline.blame import Project
from cagc.pipeline.reference_trees import confident_parses, scorer_against_grammar
from cagc.pipeline.stages.corpus import sentence_key
from cagc.pipeline.store.run_folder import Run
from cagc.runners.runner import Runner
from cagc.workbench.review import DisputedTree, disputed_tree, review_order


def find_disputes(
    model: TrainedModel, bracketer: Bracketer, text: Sequence[Sentence], runner: Runner
) -> list[DisputedTree]:
    """Return AUTO's tree for each sentence, with the brackets that the grammar disputes."""
    pairs = zip(bracketer.bracket_all(text), confident_parses(model, text, runner), strict=True)
    scorer = scorer_against_grammar(bracketer, model)
    return [disputed_tree(tree, parse, scorer) for tree, parse in pairs]


def review_run(run: Run, project: Project, count: int, runner: Runner) -> list[DisputedTree]:
    """Return up to `count` trees to correct, none of a test sentence or in `corpus.gold`."""
    excluded = set(map(sentence_key, (*run.parses, *project.not_for_review)))
    text = [s.with_brackets(()) for s in project.text if sentence_key(s) not in excluded]
    return find_disputes(run.model, project.bracketer, review_order(text)[:count], runner)
