"""Proposes edits to a project's rule files and core grammar."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count
from pathlib import Path

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset_check import check_tags
from cagc.grammar.core import CoreGrammar, load_core_grammar
from cagc.pipeline.blame import checked_gold
from cagc.pipeline.progress import Progress
from cagc.pipeline.project import Project
from cagc.pipeline.reference_trees import confident_parses, sample_tokens
from cagc.pipeline.store.run_folder import Run
from cagc.runners.runner import ThreadRunner
from cagc.support import packaged
from cagc.support.errors import CagcError, Problem, warn
from cagc.support.file_edits import OriginalFile
from cagc.support.files import read_text
from cagc.support.yaml.editing import Uneditable
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.tune.core_rules import CoreTuning, propose_core_rules
from cagc.workbench.tune.label_edits import replaced_labels
from cagc.workbench.tune.tuning import Tuning, tune

# This much of the training text shows which phrases are common.
_SAMPLE_TOKENS = 30_000
_LONGEST_SAMPLED = 80
# This much of it is parsed, to match the grammar's labels with AUTO's.
_PARSED_TOKENS = 5_000
_LONGEST_PARSED = 30


@dataclass
class ProposedEdits:
    """Holds all that tune proposes, with the old and new bytes of each file that would change."""

    is_shipped: bool  # the files come with cagc, so the edits are for a copy of them
    rules: Tuning
    files: dict[Path, tuple[bytes, bytes]] = field(default_factory=dict)
    grammar: CoreTuning | None = None
    core_obstacle: str = ""  # why no core rule could be looked for
    has_learned_vote: bool = False  # then the model need not gain as AUTO does


def are_shipped(given: Path | None, folder: Path, bracketer: Bracketer) -> bool:
    """Say whether the rules in `folder` come with cagc. `given` is the folder that the user named.

    Those of a checkout are the user's own only when they are named.
    """
    if any(packaged.is_installed(folder / name) for name in bracketer.texts):
        return True
    return folder != given and _is_shipped(folder)


def _is_shipped(path: Path) -> bool:
    return any(path.resolve().is_relative_to(packaged.ROOT / name) for name in packaged.FOLDERS)


def tune_rules(
    folder: Path,
    is_shipped: bool,
    bracketer: Bracketer,
    gold: Sequence[Sentence],
    scorer: PartialScorer,
    seed: int,
    progress: Progress,
    profiles: Sequence[str] = (),
) -> ProposedEdits:
    """Propose edits to the rules in `folder`, which bring AUTO closer to the gold trees.

    The gain is estimated under `scorer`, even if the search has to ignore labels, and `profiles`.
    """
    if bracketer.classic:
        cause = "this run has 'classic: true', whose procedures are fixed and cannot be tuned"
        raise CagcError(Problem(cause, str(folder)))
    originals = {name: OriginalFile.read(folder / name) for name in bracketer.texts}

    def advance(share: float) -> None:
        progress.advance("Searching for edits", share, 1)

    tuning = tune(bracketer, checked_gold(gold, bracketer), scorer, seed, advance, profiles)
    for problem in dict.fromkeys(tuning.blocked):
        warn(Problem(problem.cause, str(folder / problem.path), problem.line))
    files = {
        folder / name: (originals[name].data, originals[name].revised(text))
        for name, text in tuning.texts.items()
    }
    return ProposedEdits(is_shipped, tuning, files)


def tune_run(
    run: Run,
    project: Project,
    is_shipped: bool,
    scorer: PartialScorer,
    seed: int,
    progress: Progress,
) -> ProposedEdits:
    """Propose edits to a run's rules, and then core rules for the phrases of AUTO as edited.

    The gold trees are the corrected ones or, if there are none, those of the training part.
    """
    folder, bracketer = packaged.on_disk_or_packaged(project.folder), project.bracketer
    if gold := project.corrected or project.gold:
        leading = run.metrics.profiles[:1]
        edits = tune_rules(folder, is_shipped, bracketer, gold, scorer, seed, progress, leading)
    else:
        edits = ProposedEdits(is_shipped, Tuning({}, [], 0, 0))
    variant = project.config and project.config.variants[run.metrics.main]
    if not variant:
        return replace(edits, core_obstacle="the run's own files are missing")
    has_trees = bool(project.corrected) or variant.brackets == "dependencies"
    edits.has_learned_vote = variant.parsing.learn_vote and has_trees
    path = Path(project.grammar_file)
    if variant.brackets != "auto":
        cause = (
            f"core rules follow AUTO's phrases, and this grammar trains on 'brackets: "
            f"{variant.brackets}'; `cagc grammar suggest` takes rules from that training instead"
        )
        return replace(edits, core_obstacle=cause)
    if variant.grammar.kind != "file" or path.suffix.lower() not in (".yaml", ".yml"):
        return replace(edits, core_obstacle="the run has no core grammar in YAML")
    if _is_shipped(path) != is_shipped:
        cause = f"only one of {path.name} and the rules is your own; `cagc init DIR` copies both"
        return replace(edits, core_obstacle=cause)
    original, core = OriginalFile.read(path), load_core_grammar(path)
    text = read_text(path)
    if not core.labels:
        return replace(edits, core_obstacle=f"{path.name} has no 'labels'")
    progress.advance("Searching for core rules", 0, None)
    tuned = Bracketer(bracketer.tagset, bracketer.texts | edits.rules.texts, bracketer.classic)
    sample = check_tags(sample_tokens(project.text, _SAMPLE_TOKENS, _LONGEST_SAMPLED), tuned.tagset)
    trees = tuned.bracket_all(sample)
    found = propose_core_rules(core, variant.grammar, trees, _new_label_names(run, core, trees))
    try:
        text = found.draft.written(text, {r.text: f"as in: {r.example}" for r in found.reports})
    except Uneditable as error:
        rules = "; ".join(report.text for report in found.reports)
        cause = f"the grammar cannot be edited, since {error.cause}. The edits are: {rules}"
        warn(Problem(cause, str(path), error.line))
        return edits
    if found.reports:
        edits.files[path] = original.data, original.revised(text)
    return replace(edits, grammar=found)


def save_diff(run: Run, diff: bytes) -> Path | None:
    """Save the diff of applied edits in the run's folder, beside any earlier ones.

    Return its path, or warn and return None if it cannot be written.
    """
    path = _unused(run.path / "tune.diff")
    try:
        path.write_bytes(diff)
    except OSError as error:
        warn(Problem(f"the diff cannot be saved here: {error.strerror}", str(path)))
        return None
    return path


def next_folder(run: Run) -> Path:
    """Return a folder beside the run, for a run with the edits that will replace no other."""
    return _unused(Path(os.path.normpath(run.path / ".." / "tuned")))


def _unused(path: Path) -> Path:
    """Return the path, with a number in its name if it is taken."""
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(one for one in chain([path], numbered) if not os.path.lexists(one))


def _new_label_names(run: Run, core: CoreGrammar, auto: Sequence[Sentence]) -> dict[str, str]:
    """Return AUTO's name for each of the grammar's labels that AUTO's trees have replaced."""
    own = {label for _, label in core.labels.entries}
    sample = sample_tokens(auto, _PARSED_TOKENS, _LONGEST_PARSED)
    if all(b.label in own or b.label == core.fragment for tree in sample for b in tree.brackets):
        return {}
    text = [tree.with_brackets(()) for tree in sample]
    parses = confident_parses(run.model, text, ThreadRunner())
    found = replaced_labels(parses, sample, own)
    return {old: new for old, new in found.items() if new != core.fragment}
