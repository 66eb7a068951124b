"""What a run's report says of corrected trees: the scores on them, and what they taught."""

from collections.abc import Iterator, Mapping
from typing import Any

from cagc.pipeline.store.metrics import AUTO, MODEL, Metrics, OverruledPhrase
from cagc.report.tables import Column, Table, main_title, make_table
from cagc.scoring.bootstrap import LEAST_SENTENCES
from cagc.scoring.scores import MAIN_FIGURE
from cagc.support.errors import counted
from cagc.workbench.quoting import abridged

_OVERRULED_SHOWN = 5
_LEAST_COUNT = 3  # a rarer phrase is not worth a rule


def has_no_score(metrics: Metrics) -> bool:
    """Tell whether the run's only figures are its agreement with AUTO."""
    return metrics.scored_against == AUTO and not metrics.systems


def first_step(metrics: Metrics, folder: str) -> tuple[str, str, str]:
    """Return why a run has no score yet, the command that leads to one, and what follows it."""
    why = "no corrected tree is of a test sentence"
    if not metrics.corpus.corrected:
        why = "no tree is known to be right"
    return (
        f"There is no score yet, since {why}.",
        f"cagc review {folder} --serve",
        "Correct some trees there, and run again. One in four is kept for the score, and the rest "
        "teach the parser. Without --serve, you get a file of trees to edit, and then to name "
        "under 'corpus.gold'.",
    )


def interval_text(figures: Mapping[str, Any]) -> str | None:
    """Return the interval of a profile's main figure, or None if too few sentences were scored."""
    low, high = figures["interval"]
    return f"{low:.1f} to {high:.1f}" if figures["sentences"] >= LEAST_SENTENCES else None


def systems_table(metrics: Metrics) -> Iterator[Table]:
    """Yield the scores of AUTO, the grammar alone and the model, if the run has them."""
    if not (systems := metrics.systems):
        return
    columns, rows = [], {name: dict[str, Any]() for name in systems.scores}
    for profile in systems.scores[MODEL]:
        columns += [
            Column(profile, main_title(profile)),
            Column(f"{profile} range", "95% interval"),
        ]
        for name, row in rows.items():
            figures = systems.scores[name][profile]
            row[profile] = figures[MAIN_FIGURE[profile]]
            row[f"{profile} range"] = interval_text(figures)
    notes = []
    if systems.is_corrected:
        title = f"Scores on {counted(systems.sentences, 'corrected test tree')}"
        notes.append("These trees are kept out of training, so that the score is fair.")
    else:
        total = metrics.corpus.test.sentences
        some = f"{systems.sentences:,} of " if systems.sentences < total else ""
        title = f"What each part adds, on {some}the {counted(total, 'test sentence')}"
    if any(row.get("evalb", 0) > row.get("unlabelled", 100) for row in rows.values()):
        notes.append(
            "Labelled F1 can be the higher, since it also counts brackets round one word or the "
            "whole sentence."
        )
    if systems.partial:
        notes.append(f"In {systems.partial:,} partly bracketed, only crossing brackets are wrong.")
    if systems.sentences < LEAST_SENTENCES:
        notes.append(f"They are too few to trust: an interval needs {LEAST_SENTENCES}.")
    title = f"{title} ({metrics.corpus.test_name or metrics.corpus.name})"
    yield make_table("systems", title, columns, rows, note=" ".join(notes))


def findings(metrics: Metrics) -> Iterator[tuple[str, list[str]]]:
    """Yield lines on what the corrected trees taught, and on where the grammar falls short.

    Each finding is a sentence, with the items of any list that it opens.
    """
    corpus, main = metrics.corpus, metrics.variants[metrics.main]
    if total := corpus.corrected + corpus.corrected_test:
        line = f"Corrected trees: {corpus.corrected:,} for training"
        line += f", {corpus.corrected_test:,} for testing." if corpus.corrected_test else "."
        if corpus.unchanged is not None:
            line += f" Unchanged from what was offered: {corpus.unchanged:,} of {total:,}."
        yield line, []
    if metrics.systems and metrics.systems.gains:
        yield _gain_line(metrics), []
    if corpus.corrected and main.could_learn_vote:
        yield "Set 'parsing.learn_vote: true', and the parser will learn far more from them.", []
    if overruled := [phrase for phrase in main.overruled if phrase.count >= _LEAST_COUNT]:
        items = list(map(_overruled_line, overruled[:_OVERRULED_SHOWN]))
        yield "The learned vote most often overrules AUTO here, so write these rules next:", items
    if gap := metrics.grammar_gap:
        on = "test" if gap.is_on_test else "sampled training"
        alone = ", with no vote," if main.auto_vote or main.vote_trees else ""
        line = (
            f"The grammar alone{alone} trails AUTO by {gap.points:.1f} points of "
            f"{_in_a_sentence(gap.profile)}, on the {on} trees."
        )
        items = [
            f'{label} -> {" ".join(daughters)}, as in "{example}" ({count:,})'
            for label, daughters, count, example in gap.missing
            if count >= _LEAST_COUNT
        ]
        yield line + (" AUTO's commonest phrases that it cannot build:" if items else ""), items


def _gain_line(metrics: Metrics) -> str:
    """Return a sentence on how the learned vote scores beside the fixed one."""
    assert metrics.systems
    changes = []
    for profile, (change, low, high) in metrics.systems.gains.items():
        has_enough = metrics.systems.scores[MODEL][profile]["sentences"] >= LEAST_SENTENCES
        within = f" ({low:+.1f} to {high:+.1f})" if has_enough else ""
        changes.append(f"{_in_a_sentence(profile)} {change:+.2f}{within}")
    trees = counted(metrics.variants[metrics.main].vote_trees, "tree")
    return f"Gain of the learned vote ({trees}) over the fixed vote: {', '.join(changes)}."


def _in_a_sentence(profile: str) -> str:
    title = main_title(profile)
    return title[0].lower() + title[1:]


def _overruled_line(phrase: OverruledPhrase) -> str:
    daughters = " ".join(phrase.daughters)
    change = {
        "adds": f"adds {phrase.label} over {daughters}",
        "drops": f"drops {phrase.label} over {daughters}",
        "relabels": f"relabels {phrase.label} as {phrase.new_label} over {daughters}",
    }[phrase.kind]
    return f'{change}, as in "{abridged(phrase.example)}" ({phrase.count:,})'
