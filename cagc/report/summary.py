"""A run at a glance: its scores, their change, and the rules most to blame."""

import shlex
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from cagc.pipeline.store.metrics import AUTO, GOLD, Examples, Metrics
from cagc.pipeline.store.run_folder import LEFT_OUT, Run
from cagc.report.score_tables import SHOWN_FIGURES, provenance, systems, with_a_match
from cagc.report.scores import FIGURE_TITLES, scores_title
from cagc.report.tables import Column, Table, make_table
from cagc.scoring.scores import USUAL_SCOPE
from cagc.support.errors import counted

Scores = Mapping[str, Mapping[str, Any]]  # figures by profile

# The one figure that stands for a profile.
HEADLINES = {
    "geig": ("f1", "geig F1"),
    "evalb": ("f1", "Labelled F1"),
    "unlabelled": ("sentence_f1", "Sentence F1"),
    "compatible": ("bracketing_accuracy", "Not crossing"),
    "subtrees": ("recall", "Subtree recall"),
}
_BLAMED = 3
_HEADLINES = 2  # as many as fit on a line


def score_summary(metrics: Metrics) -> Table:
    """All the figures of the first profile, and one of each other."""
    first, *others = metrics.profiles
    scored = {name: own.scores for name, own in systems(metrics).items()}
    rows = {name: dict(scores[first]) for name, scores in scored.items()}
    for profile in others:
        own = {name: scores[profile] for name, scores in scored.items()}
        for name, figures in (with_a_match(own) if profile == "evalb" else own).items():
            rows[name][profile] = figures[HEADLINES[profile][0]]
    columns = [Column(key, FIGURE_TITLES[key]) for key in SHOWN_FIGURES[first]]
    columns += [Column(profile, HEADLINES[profile][1]) for profile in others]
    if any(row["coverage"] < 100 for row in rows.values()) or not others:
        columns.insert(0, Column("coverage", "Parsed %"))
    what = scores_title(metrics.scored_against)
    note = provenance(metrics)
    if any(row["coverage"] < 100 for row in rows.values()):
        note = f"Figures are over {USUAL_SCOPE[first]} sentences. {note}"
    title = f"{what} on the test sentences, {first} ({metrics.corpus.name})"
    return make_table(f"scores.{first}", title, columns, rows, note=note).beside(metrics.published)


def headline(scores: Scores, before: Scores | None = None) -> str:
    """The first profiles' figures, each with its change if there is an earlier one."""
    parts = []
    for profile, figures in scores.items():
        key, title = HEADLINES[profile]
        if profile == "evalb" and len(scores) > 1 and figures["recall"] < 1:  # other labels
            continue
        has_earlier = before is not None and profile in before
        change = f" ({figures[key] - before[profile][key]:+.2f})" if before and has_earlier else ""
        parts.append(f"{title} {figures[key]:.2f}{change}")
    return ", ".join(parts[:_HEADLINES])


def scored(metrics: Metrics) -> dict[str, Scores]:
    """All that an edit can change."""
    rows: dict[str, Scores] = {
        name: own.scores
        for name, own in systems(metrics).items()
        if own.scores and name not in metrics.baselines and name not in list(metrics.variants)[1:]
    }
    if metrics.auto_train:
        rows[f"{AUTO}, training trees"] = metrics.auto_train.scores
    if corrected := metrics.auto_corrected:
        rows[f"{AUTO} on the corrected trees"] = {corrected["profile"]: corrected}
    return rows


def is_comparable(metrics: Metrics, before: Metrics) -> bool:
    def test(own: Metrics) -> object:
        return own.corpus.name, own.corpus.test, own.scored_against

    return test(metrics) == test(before)


def change_lines(run: Run) -> Iterator[str]:
    metrics, before = run.metrics, run.previous
    if before is None:
        if corrected := metrics.auto_corrected:
            yield f"AUTO on the corrected trees: {headline({corrected['profile']: corrected})}"
    elif not is_comparable(metrics, before):
        yield "The last run here had other test sentences, so no change is shown."
    elif rows := scored(metrics):
        old = scored(before)
        yield "Since the last run here:" if rows != old else "No change since the last run here."
        width = max(map(len, rows))
        for name, scores in rows.items() if rows != old else ():
            yield f"  {name:<{width}}  {headline(scores, old.get(name))}"


def training_line(run: Run) -> str:
    metrics = run.metrics
    corpus, main = metrics.corpus, metrics.variants[metrics.main]
    last = main.history[-1]
    rules = main.grammar.trained.total if main.grammar else last.rules
    line = (
        f"{main.train_sentences:,} training and {corpus.test.sentences:,} test sentences; "
        f"{counted(last.iteration, 'iteration')}; {rules:,} rules left"
    )
    if main.test_cross_entropy is not None and metrics.scored_against != "treebank":
        line += f"; {main.test_cross_entropy:.3f} bits a test token"
    if last.unparsed:
        listed = f": see {run.path / LEFT_OUT}" if (run.path / LEFT_OUT).exists() else ""
        return f"{line}. Training left out {last.unparsed:,}{listed}"
    return line + "."


def blame_table(examples: Examples, most: int = _BLAMED) -> Table:
    rows = [
        (rule.name, {"place": rule.place, "wrong": len(rule.cases), "made": rule.made})
        for rule in examples.rules[:most]
        if rule.cases
    ]
    is_gold, size = GOLD in examples.trees, len(examples.words)
    columns = [Column("place", "Where"), Column("wrong", "Wrong" if is_gold else "Doubted", ",d")]
    title = "Rules most to blame" if is_gold else "Rules that the grammar doubts most"
    some = f"{size:,}" + f" of the {examples.pool:,}" * (size < examples.pool)
    table = make_table("blame", title, [*columns, Column("made", "Made", ",d")], rows)
    return replace(
        table, title=f"{title}, on {some} training {'trees' if is_gold else 'sentences'}"
    )


def next_command(run: Run) -> str:
    folder = shlex.quote(str(run.path))
    worst = run.examples.rules[:1] if run.examples else []
    if worst and worst[0].cases:
        return f"cagc blame {folder} --rule {shlex.quote(worst[0].name)}"
    return f"cagc grammar show {folder}"
