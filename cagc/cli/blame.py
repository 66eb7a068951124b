"""Defines `cagc blame`, which ranks rules by their mistakes."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cagc.cli.gold_trees import chosen_scorer, given_run, mention_unused_trees
from cagc.cli.options import Jobs, Param, Profile, Rules, argument, option, with_reading_flags
from cagc.cli.streams import print_lines, progress_display, rules_folder
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.support.errors import CagcError, did_you_mean

if TYPE_CHECKING:
    from cagc.workbench.blame.ranking import RuleBlame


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


def _rules_named(ranked_rules: list["RuleBlame"], name: str | None) -> list["RuleBlame"]:
    """Return the rules that `--rule` names, by name or by FILE:LINE; without it, all."""
    if name is None:
        return ranked_rules
    name = " ".join(name.split())
    places = ((one, Path(one.source.place).name) for one in ranked_rules)
    return [one for one, place in places if name == one.source.name or Path(name).name == place]
