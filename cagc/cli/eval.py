"""Defines `cagc eval`, which scores a file of trees against gold trees."""

import json
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from cagc.cli.options import Param, Profile, argument, option, with_reading_flags
from cagc.cli.streams import print_lines
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.support.errors import CagcError


@partial(with_reading_flags, but="map_tags")  # scoring goes by the treebank's own tags
def evaluate(
    gold: Annotated[Path, argument("GOLD", "The correct trees.")],
    test: Annotated[Path, argument("TEST", "The trees to score, in order.")],
    profile: Profile = None,
    param: Param = None,
    as_json: Annotated[bool, option("--json", "Write one JSON object.")] = False,
    layout: Annotated[
        Literal["table", "evalb"],
        option("--layout LAYOUT", "table, or evalb for evalb's own output."),
    ] = "table",
    by_label: Annotated[bool, option("--by-label", "Add each label's scores.")] = False,
    reading: ReadOptions = DETECTED,
) -> None:
    """Score trees against gold trees, by default under geig."""
    from cagc.report.console import make_console, printable, render_table
    from cagc.report.eval import label_table, score_lines
    from cagc.scoring import breakdown
    from cagc.scoring.attachment import attachment_score
    from cagc.scoring.evalb_output import evalb_lines
    from cagc.scoring.evalb_parameters import COLLINS, read_parameters
    from cagc.scoring.parseval import score
    from cagc.scoring.reading_pairs import read_dependency_pairs, read_pairs

    needs_evalb = param is not None or layout == "evalb"
    profile = profile or ("evalb" if needs_evalb else "geig")
    if needs_evalb and profile != "evalb":
        raise CagcError(f"--param and --layout evalb are for --profile evalb, not {profile}")
    if layout == "evalb" and (as_json or by_label):
        raise CagcError("--layout evalb cannot be combined with --json or --by-label")
    parameters = read_parameters(param) if param else COLLINS if profile == "evalb" else None
    if profile == "subtrees":
        gold_trees, test_trees = read_dependency_pairs(gold, test, reading)
    else:
        gold_trees, test_trees = read_pairs(gold, test, reading, parameters)
    scores = score(gold_trees, test_trees, profile, parameters if needs_evalb else None)
    attached = attachment_score(gold_trees, test_trees) if profile == "subtrees" else None
    cutoff = parameters.cutoff_len if parameters else None
    if parameters and layout == "evalb":
        for line in evalb_lines(scores, gold_trees, test_trees, parameters):
            print(printable(line))
    elif as_json:
        result = scores.as_dict()
        if cutoff is not None:
            result["cutoff"] = {"length": cutoff, **scores.within(0, cutoff).as_dict()}
        if attached is not None:
            result["attachment"] = attached
        if by_label:
            result["labels"] = [row.as_dict() for row in breakdown.by_label(scores)]
        print(json.dumps(result))
    else:
        width = make_console().width
        named_as = "unlabelled" if parameters and not parameters.labeled else profile
        print_lines(score_lines(scores, cutoff, width, named_as))
        if attached is not None:
            print(f"Unlabelled attachment score: {attached:.2f}")
        if by_label:
            print_lines([render_table(label_table(scores, named_as), width)])
