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
from cagc.workbench.review import DEFAULT_GOLD, sentence_key


def default_gold_file(run: Run, rules: Path) -> Path:
    """Return `gold.mrg` in the folder with the user's `configs` and rules, or else with the run."""
    for folder in packaged.on_disk_or_packaged(rules).resolve().parents[:2]:
        if (folder / "configs").is_dir() and folder != packaged.ROOT:
            return folder / DEFAULT_GOLD
    folder = run.path.resolve().parent
    return (folder.parent if folder.name == "runs" else folder) / DEFAULT_GOLD


def config_file(run: Run, project: Path) -> Path | None:
    """Return the config that has the run's name, from the project's `configs` or its own folder."""
    name = f"{run.metrics.name}.yaml"
    return next(filter(os.path.isfile, (project / "configs" / name, project / name)), None)


def shortened(path: Path) -> Path:
    """Return a path from the current folder if it lies within that, and otherwise as it is."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def naming_advice(run: Run, path: Path, has_gold: bool) -> str:
    """Say what to add to the run's config so that it uses this file of corrected trees.

    `has_gold` says that it names others.
    """
    config = config_file(run, path.parent)
    name = os.path.relpath(path, config.parent) if config else path.name
    addition = f"{name} to the list 'gold'" if has_gold else f"'gold: {name}'"
    addition += " under 'corpus:'"
    if not run.model.options.learn_vote:
        addition += " and 'learn_vote: true' under 'parsing:'"
    place = shortened(config) if config else "your config, with the path from that config's folder"
    return f"To use these trees, add {addition} in {place}, and run it again."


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
        shown, advice = shortened(path), naming_advice(run, path, bool(corpus.gold))
        return f"{shown} has {counted(len(keys), 'tree')}, which this run does not use. {advice}"
    return ""
