"""Finds where the editor saves trees if the config names no file, and says how to use them."""

import os
import warnings
from contextlib import suppress
from pathlib import Path

from cagc.corpus.readers.options import ReadOptions
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.corrected.reading import read_corrected
from cagc.pipeline.store.run_folder import CONFIG, Run
from cagc.support import packaged
from cagc.support.errors import CagcError, CagcWarning, counted
from cagc.workbench.review import sentence_key

DEFAULT_GOLD = "gold.mrg"


def default_gold_file(run: Run, rules: Path) -> Path:
    """Return `gold.mrg` in the folder with the user's `configs` and rules, or else with the run."""
    for folder in packaged.on_disk_or_packaged(rules).resolve().parents[:2]:
        if (folder / "configs").is_dir() and folder != packaged.ROOT:
            return folder / DEFAULT_GOLD
    folder = run.path.resolve().parent
    return (folder.parent if folder.name == "runs" else folder) / DEFAULT_GOLD


def naming_advice(run: Run, path: Path, has_gold: bool) -> str:
    """Say what to add to the run's config so that it uses this file of corrected trees.

    `has_gold` says that it names others.
    """
    name = f"../{path.name}" if (path.parent / "configs").is_dir() else path
    addition = f"{name} to the list 'gold'" if has_gold else f"'gold: {name}'"
    addition += " under 'corpus:'"
    if not run.model.options.learn_vote:
        addition += " and 'learn_vote: true' under 'parsing:'"
    return f"To use these trees, add {addition} in your config, and run it again."


def unused_trees_notice(run: Run) -> str:
    """Say that the default file has trees of the run's text which it does not use, or return ""."""
    with suppress(CagcError), warnings.catch_warnings(action="ignore", category=CagcWarning):
        config = load_config(run.path / CONFIG)
        corpus = config.corpus
        path = default_gold_file(run, Path(config.variants[run.metrics.main].rules))
        named = {Path(one).resolve() for one in (*corpus.gold, *corpus.path, *corpus.test)}
        if not os.path.isfile(path) or named & {path.resolve(), path.parent}:
            return ""
        read = read_corrected([path], ReadOptions(encoding=corpus.encoding))
        keys = {sentence_key(one.tree) for one in read}
        if keys.isdisjoint(map(sentence_key, (*run.parses, *run.training))):
            return ""
        shown = path.name if path.parent == Path.cwd() else path
        advice = naming_advice(run, path, bool(corpus.gold))
        return f"{shown} has {counted(len(keys), 'tree')}, which this run does not use. {advice}"
    return ""
