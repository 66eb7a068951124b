"""The sentences of a run that are offered for correction."""

from collections.abc import Sequence

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.model.interface import TrainedModel
from cagc.pipeline.blame import Project
from cagc.pipeline.reference_trees import belief_judge, beliefs
from cagc.pipeline.stages.corpus import as_written
from cagc.pipeline.store.run_folder import Run
from cagc.runners.threads import Runner
from cagc.workbench.review import DisputedBracket, doubt, in_order_of_review


def reviewed(
    model: TrainedModel, bracketer: Bracketer, text: Sequence[Sentence], runner: Runner
) -> list[DisputedBracket]:
    pairs = zip(bracketer.bracket_all(text), beliefs(model, text, runner), strict=True)
    judge = belief_judge(bracketer, model)
    return [doubt(tree, belief, judge) for tree, belief in pairs]


def review_run(run: Run, project: Project, count: int, runner: Runner) -> list[DisputedBracket]:
    """Never a test sentence, nor one that `corpus.gold` has."""
    barred = set(map(as_written, (*run.parses, *project.barred)))
    text = [s.with_brackets(()) for s in project.text if as_written(s) not in barred]
    return reviewed(run.model, project.bracketer, in_order_of_review(text)[:count], runner)
