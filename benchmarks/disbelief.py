"""Measure how well `cagc blame` ranks AUTO's rules when it has no gold trees.

    python benchmarks/disbelief.py

The rules are ranked twice: against the gold trees, and against the brackets that the trained
grammar finds likely. Both rankings are of the training part of the WSJ sample, after a run of
configs/wsj-full.yaml.
"""

import tempfile
import warnings
from pathlib import Path

import numpy as np

import cagc
from cagc.pipeline.blame import blame_rules, gold_reference
from cagc.pipeline.progress import Progress
from cagc.pipeline.project import Project
from cagc.pipeline.reference_trees import grammar_reference, scorer_against_gold
from cagc.pipeline.store.run_folder import Run
from cagc.runners.runner import ThreadRunner


def ranks(values: list[int]) -> np.ndarray:
    """Return the rank of each value. Equal values share the mean of their ranks."""
    _, inverse, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - (counts - 1) / 2)[inverse]


def main() -> None:
    warnings.simplefilter("ignore", cagc.CagcWarning)
    with tempfile.TemporaryDirectory() as folder:
        cagc.run("configs/wsj-full.yaml", out=folder, settings={"tagger": "false"})
        run = Run(Path(folder))
        project, model = Project(run, None, Progress()), run.model
    bracketer = project.bracketer
    by_gold, by_grammar = (
        blame_rules(project.folder, bracketer, evidence, Progress(), None).auto.ranked_rules
        for evidence in (
            gold_reference(project.gold, bracketer, scorer_against_gold(bracketer, ["evalb"])),
            grammar_reference(model, bracketer, project.gold, ThreadRunner()),
        )
    )
    used = [one for one in by_gold if one.made]
    wrong = [one.wrong for one in used]
    doubted = {one.source: one.wrong for one in by_grammar}
    print(
        f"{len(used)} rules fire in {len(project.gold):,} sentences, with {sum(wrong):,} mistakes"
    )
    # Rules that fire often are often wrong, so ranking by use alone is the figure to beat.
    for name, figures in (
        ("disbelief", [doubted.get(one.source, 0) for one in used]),
        ("use alone", [one.made for one in used]),
    ):
        rho = np.corrcoef(ranks(wrong), ranks(figures))[0, 1]
        order = np.argsort(np.negative(figures), kind="stable")
        shared = ", ".join(f"{(order[:n] < n).sum()} of the worst {n}" for n in (3, 10, 20))
        print(f"{name}: Spearman's rho {rho:.2f}; finds {shared}")


if __name__ == "__main__":
    main()
