"""The tables of a run's scores on its test sentences."""

from collections.abc import Iterator, Mapping
from typing import Any

from cagc.pipeline.store.metrics import AUTO, Evaluation, Metrics, RuleComparison
from cagc.report.tables import Column, Table, figure_columns, figure_title, make_table, scores_title
from cagc.report.training_tables import explicit_to_implicit
from cagc.scoring.scores import RATIOS, SPAN_FIGURES, USUAL_SCOPE
from cagc.support.errors import counted

# The figures that a table of scores shows for each profile.
SHOWN_FIGURES = {
    "geig": SPAN_FIGURES,
    "evalb": (*SPAN_FIGURES, "complete_match"),
    "unlabelled": ("sentence_f1", "recall", "precision", "f1"),
    "compatible": ("bracketing_accuracy", "sentence_accuracy", "crossings"),
    "subtrees": ("recall", "bracketing_accuracy", "attachment"),
}
# The figures that are shown for each band of sentence length.
BANDED_FIGURES = {
    "geig": ("recall", "precision", "crossings"),
    "evalb": ("f1",),
    "unlabelled": ("sentence_f1",),
    "compatible": ("bracketing_accuracy", "sentence_accuracy"),
    "subtrees": ("recall", "bracketing_accuracy"),
}
_ROUTES = {
    "grammar": "Grammar",
    "unpruned": "Unpruned",
    "smoothed": "Smoothed",
    "any-start": "Any start",
    "fragments": "Fragments",
    "none": "No parse",
}
_COVERAGE = Column("coverage", "Parsed %")
_SENTENCES = Column("sentences", "Sentences", ",d")


def scored_systems(metrics: Metrics) -> dict[str, Evaluation]:
    """Return the test scores of the baselines, AUTO and the variants, by name and in that order."""
    auto = {AUTO: metrics.auto} if metrics.auto else {}
    variants = {name: variant.test for name, variant in metrics.variants.items()}
    if len(variants) == 1 and (flat := metrics.variants[metrics.main].flat):
        variants[f"{metrics.main}, flat"] = flat
    return metrics.baselines | auto | variants


def auto_table(metrics: Metrics) -> Iterator[Table]:
    """Yield the table of AUTO's accuracy on the training and test sentences, if it was scored."""
    parts = {"train": metrics.auto_train, "test": metrics.auto}
    profile = metrics.profiles[0]
    if rows := {part: own.scores[profile] for part, own in parts.items() if own}:
        yield make_table("auto", f"AUTO's accuracy, {profile}", _figure_columns(profile), rows)


def score_tables(metrics: Metrics) -> Iterator[Table]:
    """Yield every table about the test parses: fallbacks, scores, lengths and unique rules."""
    yield from _fallback_table(metrics)
    if metrics.scored_against:
        yield from _profile_tables(metrics)
        yield from _length_tables(metrics)
    yield from _parse_count_table(metrics)
    for sides in metrics.comparisons:
        yield from _unique_rule_tables(sides, metrics.profiles[0])


def _figure_columns(
    profile: str, shown: Mapping[str, tuple[str, ...]] = SHOWN_FIGURES
) -> list[Column]:
    return figure_columns(shown[profile], profile)


def training_note(metrics: Metrics) -> str:
    """Return a note on what went into the variants besides the grammar, such as gold trees."""
    variants = metrics.variants
    corrected = metrics.corpus.corrected or (metrics.auto_corrected or {}).get("sentences", 0)
    if not any(variant.brackets == "auto" or variant.vote_trees for variant in variants.values()):
        corrected = 0
    supervised = [name for name, variant in variants.items() if variant.reads_gold_trees]
    learned = [name for name, variant in variants.items() if variant.vote_trees]
    notes = []
    if len(supervised) == len(variants):
        notes.append("Training used the corpus's trees.")
    elif supervised:
        notes.append(f"The corpus's trees were used to train {', '.join(supervised)}.")
    elif not (corrected or learned):
        notes.append("No gold tree was used in training.")
    if corrected:
        notes.append(f"Training used {counted(corrected, 'corrected tree')}.")
    fixed = [name for name, one in variants.items() if one.auto_vote and name not in learned]
    votes = {"AUTO's vote (parsing.auto_vote)": fixed, "the learned vote": learned}
    for vote, names in votes.items():
        if names:
            verb = "row {} is" if len(names) == 1 else "rows {} are"
            rows = verb.format(", ".join(map(repr, names)))
            notes.append(f"The {rows} the model with {vote}, not the grammar alone.")
    if metrics.scored_against == AUTO:
        notes.append("Agreement is a diagnostic, and says nothing of which trees are right.")
    if len(variants) == 1 and variants[metrics.main].flat:
        notes.append("'flat' is the same parses as treebank trees.")
    return " ".join(notes)


def _profile_tables(metrics: Metrics) -> Iterator[Table]:
    """Yield a table for each profile, and then the scores on sentences that several all parse."""
    what = scores_title(metrics.scored_against)
    for profile in metrics.profiles:
        rows = {name: own.scores[profile] for name, own in scored_systems(metrics).items()}
        note = f"Figures are over {USUAL_SCOPE[profile]} sentences. {training_note(metrics)}"
        if profile == "evalb" and 0 < len(matched := with_gold_labels(rows)) < len(rows):
            rows, note = matched, f"{note} Trees with no treebank labels are left out."
        yield make_table(
            f"scores.{profile}",
            f"{what} on the test sentences, {profile}",
            [_COVERAGE, *_figure_columns(profile)],
            rows,
            note=note,
        )
    columns = [_SENTENCES, *_figure_columns(metrics.profiles[0])]
    for group, rows in metrics.common.items():
        lost = any(row["sentences"] < metrics.corpus.test.sentences for row in rows.values())
        if lost or group != "all":
            title = f"On the sentences that all of these parse: {group}"
            yield make_table(f"common.{group}", title, columns, rows)


def with_gold_labels(rows: Mapping[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """Drop the rows of systems that do not use the treebank's labels, going by labelled recall.

    Under 1% is chance: the baselines' label X is also a rare treebank label.
    """
    return {name: row for name, row in rows.items() if row["recall"] >= 1 or not row["coverage"]}


def _fallback_table(metrics: Metrics) -> Iterator[Table]:
    """Yield how many sentences the grammar and each fallback parsed, unless the scores show it."""
    rows = {name: variant.routes for name, variant in metrics.variants.items()}
    used = [key for key in _ROUTES if any(key in routes for routes in rows.values())]
    if not metrics.scored_against or set(used) - {"grammar", "none"}:
        used = [key for key in _ROUTES if key in (*used, "unpruned", "fragments", "none")]
        yield make_table(
            "routes",
            "How the test sentences got their trees",
            [Column(key, _ROUTES[key], ",d") for key in used],
            {name: dict.fromkeys(used, 0) | routes for name, routes in rows.items()},
        )


def figures_by_length(evaluation: Evaluation) -> dict[str, dict[str, Any]]:
    """Return the figures for each band of sentence length, with None for a share of no brackets."""
    bands = {}
    for band, scores in evaluation.by_length.items():
        gold, test = scores["gold_brackets"], scores["test_brackets"]
        sizes = {"gold": gold, "test": test, "both": gold + test, "with_f1": gold + test}
        empty = (key for key, ratio in RATIOS.items() if sizes.get(ratio.denominator) == 0)
        bands[band] = scores | dict.fromkeys(empty)
    return bands


def _length_tables(metrics: Metrics) -> Iterator[Table]:
    profile, bands = metrics.profiles[0], figures_by_length(metrics.variants[metrics.main].test)
    if len(bands) < 2:
        return
    against = ", against AUTO" if metrics.scored_against == AUTO else ""
    if len(metrics.variants) == 1:
        columns = [_SENTENCES, _COVERAGE, *_figure_columns(profile)]
        title = f"By sentence length, {profile}{against}"
        yield make_table("length", title, columns, bands, corner="Tokens")
        return
    sizes = {"(sentences)": {band: f"{scores['sentences']:,}" for band, scores in bands.items()}}
    figures = list(BANDED_FIGURES[profile])
    if any(own.scores[profile]["coverage"] < 100 for own in scored_systems(metrics).values()):
        figures.append("coverage")
    for key in figures:
        rows: dict[str, dict[str, Any]] = {
            name: {band: scores[key] for band, scores in figures_by_length(own).items()}
            for name, own in scored_systems(metrics).items()
        }
        yield make_table(
            f"length.{key}",
            f"{figure_title(key, profile)} by sentence length, {profile}{against}",
            [Column(band, band, ".2f" if key == "crossings" else ".1f") for band in bands],
            sizes | rows,
        )


def _parse_count_table(metrics: Metrics) -> Iterator[Table]:
    rows = {
        name: {band: "inf" if log is None else log for band, log in own.median_log10_parses.items()}
        for name, own in metrics.variants.items()
        if own.median_log10_parses
    }
    if rows:
        bands = dict.fromkeys(band for row in rows.values() for band in row)
        yield make_table(
            "parses",
            "Number of parses by sentence length",
            [Column(band, band, ".1f") for band in bands],
            rows,
            note="Median powers of ten, from the first few test sentences of each length.",
        )


def _unique_rule_tables(sides: Mapping[str, RuleComparison], profile: str) -> Iterator[Table]:
    """Yield how many rules only one of two variants has, and how parses that use them score."""
    first, second = sides
    figures = _figure_columns(profile, BANDED_FIGURES)
    yield make_table(
        f"unique.{first}.{second}",
        f"Rules unique to {first} and to {second}",
        [
            Column("unique", "Unique rules", ",d"),
            Column("share", "% of rules", ".1f"),
            Column("ratio", "Explicit : implicit"),
            _SENTENCES,
            *figures,
        ],
        {
            name: side.involved
            | {"unique": side.unique.total, "share": 100 * side.unique.total / side.rules}
            | {"ratio": explicit_to_implicit(side.unique)}
            for name, side in sides.items()
        },
        note="Scores are of the sentences whose parse uses a unique rule.",
    )
    yield make_table(
        f"groups.{first}.{second}",
        "Sentences grouped by the unique rules that their parses use",
        [_SENTENCES, *figures],
        {
            f"{group} {name}": side.groups[group] if side.groups[group]["sentences"] else {}
            for group in sides[first].groups
            for name, side in sides.items()
        },
        note=f"A: both parses use one. B: only that of {second}. C: only that of {first}. "
        "D: neither.",
    )
