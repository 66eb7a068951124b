"""The tables about head-driven models, and about the structures that seeded runs reach."""

from collections.abc import Iterator
from statistics import mean
from typing import Any

from cagc.pipeline.store.metrics import CommonestParse, Metrics, TextFit, VariantResults
from cagc.report.tables import Column, Table, make_table

# Runs that end this close to the best, in bits a token, have found an equally good grammar.
_TOLERANCE = 0.01


def head_tables(metrics: Metrics) -> Iterator[Table]:
    """Yield tables of the tree structures that training reached, and of perplexities."""
    reached = {name: runs for name, own in metrics.variants.items() if (runs := _seeded_runs(own))}
    for name, runs in reached.items():
        yield _structure_table(name, runs, metrics)
    if len(reached) > 1:
        yield _optimum_table(reached)
    yield _perplexity_table(metrics)


def _seeded_runs(variant: VariantResults) -> list[tuple[CommonestParse, float]]:
    """Return the structure that each seed of a variant reached, and its final cross-entropy."""
    runs = [(repeat.structure, repeat.cross_entropy) for repeat in variant.repeats]
    runs = runs or [(variant.structure, variant.history[-1].cross_entropy)]
    return [(structure, bits) for structure, bits in runs if structure and bits is not None]


def _structure_table(
    name: str, runs: list[tuple[CommonestParse, float]], metrics: Metrics
) -> Table:
    by_structure: dict[CommonestParse, list[float]] = {}
    for structure, bits in sorted(runs, key=lambda run: run[1]):
        by_structure.setdefault(structure, []).append(bits)
    rows: dict[str, dict[str, Any]] = {
        structure.tree: {"links": structure.links or None, "runs": len(bits), "bits": mean(bits)}
        for structure, bits in by_structure.items()
    }
    key = f"structures.{name}"
    for tree in metrics.published.tables.get(key, {}) if metrics.published else ():
        rows.setdefault(tree, {"runs": 0})
    columns = [
        Column("links", "Head relations"),
        Column("runs", "Runs", "d"),
        Column("bits", "Cross-entropy", ".3f"),
    ]
    return make_table(key, f"Structures reached by {name}", columns, rows, corner="Best parse")


def _optimum_table(reached: dict[str, list[tuple[CommonestParse, float]]]) -> Table:
    best = min(bits for runs in reached.values() for _, bits in runs)
    rows = {
        name: {
            "runs": len(runs),
            "optimal": sum(bits < best + _TOLERANCE for _, bits in runs),
            "bits": mean(bits for _, bits in runs),
        }
        for name, runs in reached.items()
    }
    columns = [
        Column("runs", "Runs", "d"),
        Column("optimal", "At the optimum", "d"),
        Column("bits", "Mean cross-entropy", ".3f"),
    ]
    note = f"The optimum is within {_TOLERANCE} of the best run of all, at {best:.3f} bits a word."
    return make_table("optimum", "How often the optimum is reached", columns, rows, note=note)


def _perplexity_table(metrics: Metrics) -> Table:
    facts = {name: own.heads for name, own in metrics.variants.items() if own.heads}
    rows = {
        name: _fit_figures("train", own.train)
        | _fit_figures("test", own.test)
        | {"pairs": own.pairs}
        for name, own in facts.items()
    }
    columns = [
        Column("train_perplexity", "Train perplexity"),
        Column("test_perplexity", "Test perplexity"),
        Column("train_accuracy", "Train accuracy", ".1f"),
        Column("test_accuracy", "Test accuracy", ".1f"),
        Column("test_derived", "Test derived %", ".1f"),
        Column("pairs", "Word pairs", ",d"),
    ]
    note = (
        "Perplexity is per word, of tags and folded words together, with no brackets, over the "
        "sentences that the rules left derive."
    )
    if unseen := next((own.test.unseen for own in facts.values()), 0):
        note += f" The {unseen:.1f}% of test words that training never saw count as one word."
    if metrics.corpus.has_trees:
        note += " Accuracy is the share of brackets that cross no gold one, over all sentences."
    return make_table("perplexity", "Head-driven models", columns, rows, note=note)


def _fit_figures(part: str, fit: TextFit) -> dict[str, Any]:
    return {
        f"{part}_perplexity": None if fit.cross_entropy is None else 2**fit.cross_entropy,
        f"{part}_accuracy": fit.bracketing_accuracy,
        f"{part}_derived": fit.derived,
    }
