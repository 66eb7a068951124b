"""Defines `cagc blame`, which ranks rules by their mistakes."""

import json
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cagc.cli.options import Jobs, Param, Profile, Rules, argument, option, with_reading_flags
from cagc.cli.streams import print_lines, print_message, progress_display, rules_folder
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.support.errors import CagcError, did_you_mean

if TYPE_CHECKING:
    from cagc.bracketer.auto import Bracketer
    from cagc.pipeline.store.run_folder import Run
    from cagc.workbench.blame.ranking import RuleBlame
    from cagc.workbench.partial_scoring import PartialScorer


@with_reading_flags
def blame(
    paths: Annotated[list[Path], argument("RUN|FILE...", "A run folder, or files of gold trees.")],
    rules: Rules = None,
    rule: Annotated[
        str | None, option("--rule NAME", "Show one rule's wrong cases; or give FILE:LINE.")
    ] = None,
    as_json: Annotated[bool, option("--json", "Write every rule, as one JSON object.")] = False,
    top: Annotated[int, option("--top N", "How many rules, or cases, to show.", min=1)] = 10,
    unused: Annotated[bool, option("--unused", "List the rules that never fire.")] = False,
    profile: Profile = None,
    param: Param = None,
    reading: ReadOptions = DETECTED,
    jobs: Jobs = None,
) -> None:
    """Rank the rules by the mistakes that start with them.

    A run is judged on its training part or its corpus.gold. With no gold trees, the trained
    grammar's own view stands in for them.
    """
    from cagc.bracketer.auto import load_bracketer
    from cagc.pipeline import blame as blaming
    from cagc.pipeline.corrected.bare_files import read_training_trees
    from cagc.pipeline.project import Project
    from cagc.report import blame as report

    run = given_run(paths, reading, "blame")
    with progress_display() as progress:
        if run:
            project = Project(run, rules, progress)
            scorer = chosen_scorer(project.bracketer, profile, param) if profile or param else None
            result = blaming.blame_run(run, project, scorer, progress, jobs)
        else:
            bracketer = load_bracketer(folder := rules_folder(rules))
            gold = read_training_trees(paths, reading, bracketer, progress.note)
            scorer = chosen_scorer(bracketer, profile, param)
            reference = blaming.gold_reference(gold, bracketer, scorer)
            result = blaming.blame_rules(folder, bracketer, reference, progress, jobs)
    rankings = {"rules": result.auto, "grammar": result.grammar}
    named = {
        key: _rules_named(found.ranked_rules, rule) for key, found in rankings.items() if found
    }
    if rule and not any(named.values()):
        known = (one.source.name for one in result.auto.ranked_rules)
        raise CagcError(f"there is no rule '{rule}'{did_you_mean(rule, known)}")
    if as_json:
        folders = {"rules": result.folder, "grammar": Path()}
        lists = {k: report.as_json(b, named[k], folders[k]) for k, b in rankings.items() if b}
        print(json.dumps(lists | {"against": "gold" if result.is_gold else "grammar"}))
    elif rule:
        print_lines(report.case_lines(result, named["rules"], named.get("grammar", []), top))
    else:
        print_lines(report.overview_lines(result, top, unused))
    mention_unused_trees(run)


def given_run(paths: list[Path], reading: ReadOptions, command: str) -> "Run | None":
    """Return the run that a command's arguments name, or None if they name files of trees."""
    from cagc.pipeline.store.run_folder import Run, is_run

    runs = [run for path in paths for run in (path, *sorted(path.glob("*/"))) if is_run(run)]
    if runs and (paths != runs[:1] or reading != DETECTED):
        cause = "a run is given alone, and its config says which trees to read, and how"
        raise CagcError(f"{cause}; try: cagc {command} {shlex.quote(str(runs[0]))}")
    return Run(runs[0]) if runs else None


def mention_unused_trees(run: "Run | None") -> None:
    """Say so if the editor has saved trees that the run does not use."""
    from cagc.pipeline.corrected.default_file import unused_trees_notice

    if run and (notice := unused_trees_notice(run)):
        print_message(notice)


def chosen_scorer(
    bracketer: "Bracketer", profile: str | None, param: Path | None
) -> "PartialScorer":
    """Return the scorer that `--profile` and `--param` ask for."""
    from cagc.scoring.evalb_parameters import read_parameters
    from cagc.workbench.partial_scoring import PartialScorer

    if param and profile not in (None, "evalb"):
        raise CagcError(f"--param is for --profile evalb, not {profile}")
    parameters = read_parameters(param) if param else None
    return PartialScorer(bracketer.tagset.punctuation, profile or "evalb", parameters)


def _rules_named(ranked_rules: list["RuleBlame"], name: str | None) -> list["RuleBlame"]:
    """Return the rules that `--rule` names, by name or by FILE:LINE; without it, all."""
    if name is None:
        return ranked_rules
    name = " ".join(name.split())
    places = ((one, Path(one.source.place).name) for one in ranked_rules)
    return [one for one, place in places if name == one.source.name or Path(name).name == place]
