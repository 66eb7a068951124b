"""The tables about the grammars and their training."""

from collections.abc import Iterator
from math import ceil
from statistics import median
from typing import Any

from cagc.pipeline.store.metrics import Metrics, RuleCounts, VariantResults
from cagc.report.tables import FIGURE_TITLES, Column, Table, figure_title, make_table

TRACKED_TITLES = {
    "raw": "Raw text",
    "bracketed": "Bracketed text",
    "heldout": "Test text",
    "bracketing_accuracy": "Bracketing accuracy",
    "sentence_accuracy": "Sentence accuracy",
}
_MOST_ITERATION_ROWS = 12
_MOST_HISTORIES = 4
_ENTROPY = "Cross-entropies are in bits per token, over the sentences that parse."


def training_tables(metrics: Metrics) -> Iterator[Table]:
    """Yield the grammars' sizes, their iterations, the results, and the spread over seeds."""
    yield _initial_grammar_table(metrics)
    for name, variant in metrics.variants.items():
        is_wanted = len(metrics.variants) <= _MOST_HISTORIES or variant.history[0].tracked
        if (is_wanted or name == metrics.main) and not _repeats_earlier(name, metrics):
            yield _iteration_table(name, variant, len(metrics.variants) > 1)
    yield _trained_grammar_table(metrics)
    for name, variant in metrics.variants.items():
        if variant.repeats and not variant.structure:  # which has a table of its own
            yield _seed_spread_table(name, variant, metrics.profiles[0])
        if variant.likeliest_rules:
            yield make_table(
                f"rules.{name}",
                f"The most used rules of {name}",
                [Column("probability", "Probability", ".3f")],
                [(rule, {"probability": share}) for rule, share in variant.likeliest_rules],
                corner="Rule",
            )


def shows_rules_left(variant: VariantResults) -> bool:
    """Tell whether the number of rules left at each iteration is worth showing.

    Backoff adds rules and prunes afresh, after which those numbers would only mislead.
    """
    return not variant.grammar or variant.grammar.trained.total <= variant.history[-1].rules


def _iteration_table(name: str, variant: VariantResults, is_named: bool) -> Table:
    history = variant.history
    steps = [step for step in history if step.tracked] or history
    shown = [*steps[: -1 : ceil(len(steps) / _MOST_ITERATION_ROWS)], history[-1]]
    is_tracked = history[-1].cross_entropy in history[-1].tracked.values()
    columns = [] if is_tracked else [Column("cross_entropy", "Cross-entropy", ".4f")]
    columns += [
        Column(key, title, ".2f" if key.endswith("accuracy") else ".4f")
        for key, title in TRACKED_TITLES.items()
    ]
    if any(step.unparsed for step in history) or not history[0].tracked:
        columns.append(Column("unparsed", "Unparsed", ",d"))
    if shows_rules_left(variant) and (
        history[0].rules != history[-1].rules or not history[0].tracked
    ):
        columns.append(Column("rules", "Rules left", ",d"))
    note = "The texts' figures are cross-entropies, in bits per token."
    return make_table(
        f"iterations.{name}",
        f"Training {name}" if is_named else "Training",
        columns,
        {str(step.iteration): step.model_dump() | step.tracked for step in shown},
        corner="Iteration",
        note=note if steps[0].tracked else "",
    )


def explicit_to_implicit(counts: RuleCounts) -> str | None:
    """Return the numbers of explicit and implicit rules as "E : I", or None if both are 0."""
    return (
        f"{counts.explicit:,} : {counts.implicit:,}" if counts.explicit + counts.implicit else None
    )


def _repeats_earlier(name: str, metrics: Metrics) -> bool:
    """Tell whether an earlier variant has the very same training history."""
    history = metrics.variants[name].history
    return name != next(n for n, variant in metrics.variants.items() if variant.history == history)


def _initial_grammar_table(metrics: Metrics) -> Table:
    rows: dict[str, dict[str, Any]] = {}
    for name, variant in metrics.variants.items():
        if facts := variant.grammar:
            row = {
                "written": explicit_to_implicit(facts.written),
                "expanded": explicit_to_implicit(facts.initial),
                "lexical": facts.initial.lexical or None,
                "rules": facts.initial.total,
                "nonterminals": facts.nonterminals,
                "terminals": facts.terminals,
            }
            if row not in rows.values():
                rows[name] = row
    columns = [
        Column("written", "As written"),
        Column("expanded", "Expanded"),
        Column("lexical", "Lexical", ",d"),
        Column("rules", "All rules", ",d"),
        Column("nonterminals", "Symbols", ",d"),
        Column("terminals", "Tags", ",d"),
    ]
    note = (
        "Pairs are explicit : implicit rules." if any(r["written"] for r in rows.values()) else ""
    )
    return make_table("grammar", "Before training", columns, rows, note=note)


def _trained_grammar_table(metrics: Metrics) -> Table:
    rows = {}
    sizes_differ = len({variant.train_sentences for variant in metrics.variants.values()}) > 1
    for name, variant in metrics.variants.items():
        facts = variant.grammar
        rows[name] = {
            "sentences": variant.train_sentences if sizes_differ else None,
            "cross_entropy": variant.history[-1].cross_entropy,
            "test_cross_entropy": variant.test_cross_entropy,
            "rules": facts and facts.trained.total,
            "share": facts and 100 * facts.trained.total / facts.initial.total,
            "ratio": facts and explicit_to_implicit(facts.trained),
            "seconds": variant.training_seconds,
        }
    columns = [
        Column("sentences", "Sentences", ",d"),
        Column("cross_entropy", "Train bits", ".3f"),
        Column("test_cross_entropy", "Test bits", ".3f"),
        Column("rules", "Rules left", ",d"),
        Column("share", "% left", ".1f"),
        Column("ratio", "Explicit : implicit"),
        Column("seconds", "Seconds", ".2f"),
    ]
    note = f"{_ENTROPY} The training text's is under its brackets; the test text has none."
    if any(variant.is_pruned for variant in metrics.variants.values()):
        note += " Test bits are an upper bound, since the beam drops unlikely derivations."
    return make_table("trained", "After training", columns, rows, note=note)


def _seed_spread_table(name: str, variant: VariantResults, profile: str) -> Table:
    runs = [{"cross_entropy": r.cross_entropy} | r.figures for r in variant.repeats]
    titles = {"cross_entropy": "Cross-entropy"} | TRACKED_TITLES | FIGURE_TITLES
    titles["f1"] = figure_title("f1", profile)
    rows = {}
    for key in runs[0]:
        if values := [value for run in runs if (value := run.get(key)) is not None]:
            rows[titles.get(key, key)] = {
                "least": min(values),
                "median": median(values),
                "most": max(values),
            }
    return make_table(
        f"spread.{name}",
        f"{name} over {len(runs)} seeds",
        [Column(key, key.capitalize()) for key in ("least", "median", "most")],
        rows,
        note="The other tables show the seed that fits the training text best.",
    )
