"""The tables and opening notes of a run's full report, for the terminal and the page alike."""

from dataclasses import replace

from cagc.pipeline.store.metrics import Metrics
from cagc.report.corrections import systems_table
from cagc.report.perplexity_table import perplexity_table
from cagc.report.score_tables import auto_table, score_tables
from cagc.report.structure_tables import structure_tables
from cagc.report.tables import Column, Table, make_table
from cagc.report.training_tables import training_tables


def report_tables(metrics: Metrics) -> list[Table]:
    """Return all the run's tables in order, with any published figures among their rows.

    Every title names the corpus, so that no table can be quoted without it.
    """
    corpus = metrics.corpus
    test_name = corpus.test_name or corpus.name
    both = " and ".join(dict.fromkeys([corpus.name, test_name]))

    def naming(name: str, *tables: Table) -> list[Table]:
        return [replace(table, title=f"{table.title} ({name})") for table in tables]

    named = [
        *naming(both, _corpus_table(metrics), *auto_table(metrics)),
        *naming(corpus.name, *training_tables(metrics)),
        *naming(both, *structure_tables(metrics), perplexity_table(metrics)),
        *systems_table(metrics),
        *naming(test_name, *score_tables(metrics)),
    ]
    return [table.with_published(metrics.published) for table in named if table.columns]


def banner(metrics: Metrics) -> str:
    """Return the warning that a stand-in corpus was used, or "" if none was."""
    corpus = metrics.corpus
    if not corpus.notice:
        return ""
    return (
        f"This run used the {corpus.name} in place of the corpus that its config names, so its "
        f"figures say nothing about that corpus. {corpus.notice}"
    )


def introduction(metrics: Metrics) -> list[str]:
    """Return the sentences that describe the corpus and how it was scored."""
    lines = [f"Corpus: {metrics.corpus.description}."]
    if metrics.published:
        lines.append(f"Rows marked 'published' are on other data: {metrics.published.source}.")
    if not (metrics.corpus.has_trees or metrics.systems):
        lines.append("The corpus has no trees, so there are no Parseval scores.")
    elif metrics.punctuation:
        lines.append(f"Scores erase these tags as punctuation: {' '.join(metrics.punctuation)}")
    return lines


def _corpus_table(metrics: Metrics) -> Table:
    parts = {"train": metrics.corpus.train, "test": metrics.corpus.test}
    if metrics.corpus.extra:
        parts["extra training text"] = metrics.corpus.extra
    columns = [
        Column("sentences", "Sentences", ",d"),
        Column("tokens", "Tokens", ",d"),
        Column("mean", "Mean length", ".1f"),
        Column("set_aside", "Set aside", ",d"),
    ]
    rows = {name: p.model_dump() | {"mean": p.tokens / p.sentences} for name, p in parts.items()}
    return make_table("corpus", "Corpus", columns, rows)
