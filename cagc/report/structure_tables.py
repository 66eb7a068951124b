"""The tables of the tree structures that training reaches from different seeds."""

from collections.abc import Iterator
from statistics import mean
from typing import Any

from cagc.pipeline.store.metrics import CommonestParse, Metrics, VariantResults
from cagc.report.tables import Column, Table, make_table

# Runs that end this close to the best, in bits a token, have found an equally good grammar.
_TOLERANCE = 0.01


def structure_tables(metrics: Metrics) -> Iterator[Table]:
    """Yield the structures that each variant reached, and how often each reached the best."""
    reached = {name: runs for name, own in metrics.variants.items() if (runs := _seeded_runs(own))}
    for name, runs in reached.items():
        yield _structure_table(name, runs, metrics)
    if len(reached) > 1:
        yield _optimum_table(reached)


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
