"""The table of the head-driven models' perplexities."""

from typing import Any

from cagc.pipeline.store.metrics import Metrics, TextFit
from cagc.report.tables import Column, Table, make_table


def perplexity_table(metrics: Metrics) -> Table:
    """Return how well each head-driven variant fits the text. With none, it has no columns."""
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
