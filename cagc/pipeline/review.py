"""Chooses the training sentences of a run that are offered for correction."""

from collections.abc import Sequence

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.model.interface import TrainedModel
from cagc.pipeline.blame import Project
from cagc.pipeline.reference_trees import confident_parses, grammar_judge
from cagc.pipeline.stages.corpus import sentence_key
from cagc.pipeline.store.run_folder import Run
from cagc.runners.threads import Runner
from cagc.workbench.review import DisputedBracket, doubt, in_order_of_review


def reviewed(
    model: TrainedModel, bracketer: Bracketer, text: Sequence[Sentence], runner: Runner
) -> list[DisputedBracket]:
    """Return AUTO's tree for each sentence, with the brackets that the grammar disputes."""
    pairs = zip(bracketer.bracket_all(text), confident_parses(model, text, runner), strict=True)
    judge = grammar_judge(bracketer, model)
    return [doubt(tree, parse, judge) for tree, parse in pairs]


def review_run(run: Run, project: Project, count: int, runner: Runner) -> list[DisputedBracket]:
    """Return up to `count` trees to correct, none of a test sentence or in `corpus.gold`."""
    excluded = set(map(sentence_key, (*run.parses, *project.not_for_review)))
    text = [s.with_brackets(()) for s in project.text if sentence_key(s) not in excluded]
    return reviewed(run.model, project.bracketer, in_order_of_review(text)[:count], runner)
