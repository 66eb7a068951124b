"""Ranks rules by their mistakes, for a finished run or for files of gold trees."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset_check import check_tags
from cagc.pipeline.config.loading import as_corpus_key
from cagc.pipeline.progress import Progress
from cagc.pipeline.project import Project
from cagc.pipeline.reference_trees import (
    ReferenceTrees,
    grammar_reference,
    sample_tokens,
)
from cagc.pipeline.store.run_folder import Run
from cagc.runners.runner import ThreadRunner
from cagc.support.errors import CagcError, Problem, setting_syntax
from cagc.support.packaged import on_disk_or_packaged
from cagc.workbench.blame.derivations import GrammarBlamer
from cagc.workbench.blame.ranking import Blame, blame_auto
from cagc.workbench.partial_scoring import PartialScorer, with_gold_brackets

# Parsing costs far more than bracketing, and this many tokens settle a ranking.
_PARSED_TOKENS = 50_000
_LONGEST_PARSED = 40


class BlameResult(NamedTuple):
    """Holds the ranking of AUTO's rules, and that of the grammar's where there is one."""

    folder: Path  # of the rules
    bracketer: Bracketer
    is_gold: bool  # else AUTO and the grammar are each judged by the other
    auto: Blame
    grammar: Blame | None = None


def checked_gold(sentences: Sequence[Sentence], bracketer: Bracketer) -> list[Sentence]:
    """Return the sentences that have gold brackets, once their tags are checked against AUTO's."""
    trees = list(check_tags(with_gold_brackets(sentences), bracketer.tagset))
    if not trees:
        cause = "there is no gold tree here; give files of trees, or a run folder"
        raise CagcError(Problem(cause, sentences[0].path if sentences else ""))
    return [tree.self_tagged() for tree in trees]


def gold_reference(
    sentences: Sequence[Sentence], bracketer: Bracketer, scorer: PartialScorer
) -> ReferenceTrees:
    """Return the sentences that have gold brackets, with a scorer that is adapted to them."""
    trees = checked_gold(sentences, bracketer)
    return ReferenceTrees(trees, scorer.adapted_to_rules(trees, bracketer), is_gold=True)


def blame_rules(
    folder: Path,
    bracketer: Bracketer,
    reference: ReferenceTrees,
    progress: Progress,
    jobs: int | None,
) -> BlameResult:
    """Rank AUTO's rules by the mistakes that they make against the reference trees."""

    def advance(done: int) -> None:
        progress.advance("Tracing the mistakes", done, len(reference.trees))

    found = blame_auto(bracketer, reference.trees, reference.scorer, jobs, advance)
    return BlameResult(on_disk_or_packaged(folder), bracketer, reference.is_gold, found)


@setting_syntax(as_corpus_key)
def blame_run(
    run: Run, project: Project, scorer: PartialScorer | None, progress: Progress, jobs: int | None
) -> BlameResult:
    """Rank AUTO's rules and the grammar's. With no gold trees, each is judged by the other."""
    bracketer = project.bracketer
    sample = sample_tokens(project.gold or project.text, _PARSED_TOKENS, _LONGEST_PARSED)
    if project.gold:
        reference = gold_reference(project.gold, bracketer, scorer or project.scorer)
    else:
        progress.advance("Parsing the training text", 0, None)
        sample = list(check_tags(sample, bracketer.tagset))
        reference = grammar_reference(run.model, bracketer, sample, ThreadRunner(jobs))
    result = blame_rules(project.folder, bracketer, reference, progress, jobs)
    if not run.model.grammar.sources:
        return result
    deriver = GrammarBlamer(run.model.over_tags(), project.grammar_file)
    derived = progress.collect(
        "Tracing the grammar's mistakes", deriver.derive(sample, jobs), len(sample)
    )
    trees = sample if project.gold else bracketer.bracket_all(sample)
    scorer = (
        reference.scorer if run.model.labels else replace(reference.scorer, profile="compatible")
    )
    return result._replace(grammar=deriver.blame(trees, derived, scorer))
