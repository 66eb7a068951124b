"""Blame for a finished run, or for files of gold trees."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer, load_bracketer
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset_check import check_tags
from cagc.pipeline.config.loading import as_corpus_key, load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.reference_trees import ReferenceTrees, disbelief, gold_judge, gold_trees, sampled
from cagc.pipeline.stages.corpus import load_corpus
from cagc.pipeline.store.run_folder import CONFIG, Run
from cagc.runners.threads import ThreadRunner
from cagc.support.errors import CagcError, Problem, spelling, warn
from cagc.support.packaged import on_disk_or_packaged
from cagc.workbench.blame.derivations import Deriver
from cagc.workbench.blame.ranking import Blame, blame_auto
from cagc.workbench.partial_scoring import Judge, with_gold_brackets

# Parsing costs far more than bracketing, and these many tokens settle a ranking.
_PARSED_TOKENS = 50_000
_LONGEST_PARSED = 40


class BlameResult(NamedTuple):
    folder: Path  # of the rules
    bracketer: Bracketer
    is_gold: bool  # else AUTO and the grammar are each judged by the other
    auto: Blame
    grammar: Blame | None = None


def gold_evidence(
    sentences: Sequence[Sentence], bracketer: Bracketer, judge: Judge
) -> ReferenceTrees:
    trees = list(check_tags(with_gold_brackets(sentences), bracketer.tagset))
    if not trees:
        cause = "there is no gold tree here; give files of trees, or a run folder"
        raise CagcError(Problem(cause, sentences[0].path if sentences else ""))
    trees = [tree.self_tagged() for tree in trees]
    some = trees[:: 1 + len(trees) // 300]
    return ReferenceTrees(trees, judge.suited(some, bracketer.bracket_all(some)), is_gold=True)


def blame_rules(
    folder: Path,
    bracketer: Bracketer,
    evidence: ReferenceTrees,
    progress: Progress,
    jobs: int | None,
) -> BlameResult:
    def advance(done: int) -> None:
        progress.advance("Tracing the mistakes", done, len(evidence.trees))

    found = blame_auto(bracketer, evidence.trees, evidence.judge, jobs, advance)
    return BlameResult(on_disk_or_packaged(folder), bracketer, evidence.is_gold, found)


class Project:
    """A run's corpus and rule files as they are now, so that an edit shows without a new run."""

    def __init__(self, run: Run, rules: Path | None, progress: Progress) -> None:
        self.gold: list[Sentence] = []
        self.barred: list[Sentence] = []  # from review: the test part, and what is corrected
        self.grammar_file, classic = "", False
        try:
            config = load_config(run.path / CONFIG)
            variant = config.variants[run.metrics.main]
            rules, classic = rules or Path(variant.rules), variant.classic
            self.grammar_file = str(on_disk_or_packaged(variant.grammar.file))
            with spelling(as_corpus_key):
                corpus = load_corpus(config.corpus, progress.note)
            self.text, self.gold = corpus.train, gold_trees(corpus)
            self.barred = corpus.test + corpus.corrected
        except CagcError as error:
            if rules is None:
                cause = "the files that this run was made from are needed"
                advice = "put them back, or name the rules with {rules}"
                raise CagcError(*error.problems, Problem(cause, advice=advice)) from None
            warn(f"only the text in the run folder is used: {error.problems[0].cause}")
            self.text = run.training
        self.folder, self.bracketer = rules, load_bracketer(rules, classic)


@spelling(as_corpus_key)
def blame_run(
    run: Run, project: Project, judge: Judge | None, progress: Progress, jobs: int | None
) -> BlameResult:
    bracketer = project.bracketer
    some = sampled(project.gold or project.text, _PARSED_TOKENS, _LONGEST_PARSED)
    if project.gold:
        judge = judge or gold_judge(bracketer, run.metrics.profiles)
        evidence = gold_evidence(project.gold, bracketer, judge)
    else:
        progress.advance("Parsing the training text", 0, None)
        some = list(check_tags(some, bracketer.tagset))
        evidence = disbelief(run.model, bracketer, some, ThreadRunner(jobs))
    verdict = blame_rules(project.folder, bracketer, evidence, progress, jobs)
    if not run.model.grammar.sources:
        return verdict
    deriver, derived = Deriver(run.model.over_tags(), project.grammar_file), []
    for one in deriver.derive(some, jobs):
        derived.append(one)
        progress.advance("Tracing the grammar's mistakes", len(derived), len(some))
    reference = some if project.gold else bracketer.bracket_all(some)
    judge = evidence.judge if run.model.labels else replace(evidence.judge, profile="compatible")
    return verdict._replace(grammar=deriver.blame(reference, derived, judge))
