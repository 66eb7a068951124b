"""A run at a glance: its scores, their change, and the rules most to blame."""

import shlex
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from cagc.pipeline.store.metrics import AUTO, GOLD, Examples, Metrics
from cagc.pipeline.store.run_folder import LEFT_OUT, Run
from cagc.report.score_tables import SHOWN_FIGURES, scored_systems, training_note, with_gold_labels
from cagc.report.tables import FIGURE_TITLES, Column, Table, make_table, scores_title
from cagc.scoring.scores import USUAL_SCOPE
from cagc.support.errors import counted

ProfileFigures = Mapping[str, Mapping[str, Any]]  # figures by profile

# The one figure that stands for a profile.
_HEADLINES = {
    "geig": ("f1", "geig F1"),
    "evalb": ("f1", "Labelled F1"),
    "unlabelled": ("sentence_f1", "Sentence F1"),
    "compatible": ("bracketing_accuracy", "Not crossing"),
    "subtrees": ("recall", "Subtree recall"),
}
_RULES_SHOWN = 3
_HEADLINES_SHOWN = 2  # as many as fit on a line


def score_summary(metrics: Metrics) -> Table:
    """Return one table with the first profile's figures and one figure of each other profile."""
    first, *others = metrics.profiles
    scored = {name: own.scores for name, own in scored_systems(metrics).items()}
    rows = {name: dict(scores[first]) for name, scores in scored.items()}
    for profile in others:
        own = {name: scores[profile] for name, scores in scored.items()}
        for name, figures in (with_gold_labels(own) if profile == "evalb" else own).items():
            rows[name][profile] = figures[_HEADLINES[profile][0]]
    columns = [Column(key, FIGURE_TITLES[key]) for key in SHOWN_FIGURES[first]]
    columns += [Column(profile, _HEADLINES[profile][1]) for profile in others]
    if any(row["coverage"] < 100 for row in rows.values()) or not others:
        columns.insert(0, Column("coverage", "Parsed %"))
    what = scores_title(metrics.scored_against)
    note = training_note(metrics)
    if any(row["coverage"] < 100 for row in rows.values()):
        note = f"Figures are over {USUAL_SCOPE[first]} sentences. {note}"
    title = f"{what} on the test sentences, {first} ({metrics.corpus.name})"
    return make_table(f"scores.{first}", title, columns, rows, note=note).with_published(
        metrics.published
    )


def headline(scores: ProfileFigures, before: ProfileFigures | None = None) -> str:
    """Return a line with the first profiles' main figures, and their changes since `before`."""
    parts = []
    for profile, figures in scores.items():
        key, title = _HEADLINES[profile]
        if profile == "evalb" and len(scores) > 1 and figures["recall"] < 1:  # not the gold labels
            continue
        change = ""
        if before and profile in before:
            change = f" ({figures[key] - before[profile][key]:+.2f})"
        parts.append(f"{title} {figures[key]:.2f}{change}")
    return ", ".join(parts[:_HEADLINES_SHOWN])


def editable_scores(metrics: Metrics) -> dict[str, ProfileFigures]:
    """Return the scores that editing rules or grammar can change: AUTO's and the main variant's."""
    rows: dict[str, ProfileFigures] = {
        name: own.scores
        for name, own in scored_systems(metrics).items()
        if own.scores and name not in metrics.baselines and name not in list(metrics.variants)[1:]
    }
    if metrics.auto_train:
        rows[f"{AUTO}, training trees"] = metrics.auto_train.scores
    if corrected := metrics.auto_corrected:
        rows[f"{AUTO} on the corrected trees"] = {corrected["profile"]: corrected}
    return rows


def _is_comparable(metrics: Metrics, before: Metrics) -> bool:
    """Tell whether two runs were scored on the same test set, against the same kind of trees."""

    def test_set(own: Metrics) -> object:
        return own.corpus.name, own.corpus.test, own.scored_against

    return test_set(metrics) == test_set(before)


def change_lines(run: Run) -> Iterator[str]:
    """Yield how the scores have changed since the last run in the same folder."""
    metrics, before = run.metrics, run.previous
    if before is None:
        if corrected := metrics.auto_corrected:
            yield f"AUTO on the corrected trees: {headline({corrected['profile']: corrected})}"
    elif not _is_comparable(metrics, before):
        yield "The last run here had other test sentences, so no change is shown."
    elif rows := editable_scores(metrics):
        old = editable_scores(before)
        if rows == old:
            yield "No change since the last run here."
            return
        yield "Since the last run here:"
        width = max(map(len, rows))
        for name, scores in rows.items():
            yield f"  {name:<{width}}  {headline(scores, old.get(name))}"


def training_line(run: Run) -> str:
    """Return one line with the numbers of sentences, iterations and rules left."""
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


def blame_table(examples: Examples, most: int = _RULES_SHOWN) -> Table:
    """Return a table of AUTO's rules that make most mistakes on the sampled sentences."""
    rows = [
        (rule.name, {"place": rule.place, "wrong": len(rule.cases), "made": rule.made})
        for rule in examples.rules[:most]
        if rule.cases
    ]
    is_gold, size = GOLD in examples.trees, len(examples.words)
    columns = [Column("place", "Where"), Column("wrong", "Wrong" if is_gold else "Doubted", ",d")]
    title = "Rules most to blame" if is_gold else "Rules that the grammar doubts most"
    some = f"{size:,} of the {examples.pool:,}" if size < examples.pool else f"{size:,}"
    table = make_table("blame", title, [*columns, Column("made", "Made", ",d")], rows)
    return replace(
        table, title=f"{title}, on {some} training {'trees' if is_gold else 'sentences'}"
    )


def next_command(run: Run) -> str:
    """Return the command that a user would most usefully run after this run."""
    folder = shlex.quote(str(run.path))
    worst = run.examples.rules[:1] if run.examples else []
    if worst and worst[0].cases:
        return f"cagc blame {folder} --rule {shlex.quote(worst[0].name)}"
    return f"cagc grammar show {folder}"
