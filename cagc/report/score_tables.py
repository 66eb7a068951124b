"""The tables about the test sentences' trees."""

from collections.abc import Iterator, Mapping
from typing import Any

from cagc.pipeline.store.metrics import AUTO, Evaluation, Metrics, Uniqueness
from cagc.report.scores import FIGURE_TITLES, scores_title
from cagc.report.tables import Column, Table, make_table
from cagc.report.training_tables import ratio
from cagc.scoring.scores import SPAN_FIGURES, USUAL_SCOPE
from cagc.support.errors import counted

SHOWN_FIGURES = {
    "geig": SPAN_FIGURES,
    "evalb": (*SPAN_FIGURES, "complete_match"),
    "unlabelled": ("sentence_f1", "recall", "precision", "f1"),
    "compatible": ("bracketing_accuracy", "sentence_accuracy", "crossings"),
    "subtrees": ("recall", "bracketing_accuracy", "attachment"),
}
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


def systems(metrics: Metrics) -> dict[str, Evaluation]:
    """All that was scored on the test sentences: the baselines, AUTO, then the variants."""
    auto = {AUTO: metrics.auto} if metrics.auto else {}
    variants = {name: variant.test for name, variant in metrics.variants.items()}
    if len(variants) == 1 and (flat := metrics.variants[metrics.main].flat):
        variants[f"{metrics.main}, flat"] = flat
    return metrics.baselines | auto | variants


def auto_table(metrics: Metrics) -> Iterator[Table]:
    parts = {"train": metrics.auto_train, "test": metrics.auto}
    profile = metrics.profiles[0]
    if rows := {part: own.scores[profile] for part, own in parts.items() if own}:
        yield make_table("auto", f"AUTO's accuracy, {profile}", _figures(profile), rows)


def score_tables(metrics: Metrics) -> Iterator[Table]:
    yield from _routes(metrics)
    if metrics.scored_against:
        yield from _scores(metrics)
        yield from _by_length(metrics)
    yield from _numbers_of_parses(metrics)
    for sides in metrics.comparisons:
        yield from _comparison(sides, metrics.profiles[0])


def _figures(profile: str, shown: Mapping[str, tuple[str, ...]] = SHOWN_FIGURES) -> list[Column]:
    return [Column(key, FIGURE_TITLES[key]) for key in shown[profile]]


def provenance(metrics: Metrics) -> str:
    """What, besides the grammar, went into the variants' rows."""
    variants = metrics.variants
    supervised = [name for name, variant in variants.items() if variant.reads_gold_trees]
    if len(supervised) == len(variants):
        notes = ["Training used the corpus's trees."]
    elif supervised:
        notes = [f"The corpus's trees were used to train {', '.join(supervised)}."]
    elif not metrics.auto_corrected:
        notes = ["No gold tree was used in training."]
    else:
        notes = []
    if metrics.auto_corrected:
        trees = counted(metrics.auto_corrected["sentences"], "corrected tree")
        notes.append(f"Training used {trees}.")
    if voted := [f"'{name}'" for name, variant in variants.items() if variant.auto_vote]:
        verb = "row {} includes" if len(voted) == 1 else "rows {} include"
        notes.append(f"The {verb.format(', '.join(voted))} AUTO's vote (parsing.auto_vote).")
    if len(variants) == 1 and variants[metrics.main].flat:
        notes.append("'flat' is the same parses as treebank trees.")
    return " ".join(notes)


def _scores(metrics: Metrics) -> Iterator[Table]:
    what = scores_title(metrics.scored_against)
    for profile in metrics.profiles:
        rows = {name: own.scores[profile] for name, own in systems(metrics).items()}
        note = f"Figures are over {USUAL_SCOPE[profile]} sentences. {provenance(metrics)}"
        if profile == "evalb" and 0 < len(matched := with_a_match(rows)) < len(rows):
            rows, note = matched, f"{note} Trees with no treebank labels are left out."
        yield make_table(
            f"scores.{profile}",
            f"{what} on the test sentences, {profile}",
            [_COVERAGE, *_figures(profile)],
            rows,
            note=note,
        )
    columns = [_SENTENCES, *_figures(metrics.profiles[0])]
    for group, rows in metrics.common.items():
        lost = any(row["sentences"] < metrics.corpus.test.sentences for row in rows.values())
        if lost or group != "all":
            title = f"On the sentences that all of these parse: {group}"
            yield make_table(f"common.{group}", title, columns, rows)


def with_a_match(rows: Mapping[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """Under 1% is chance: the baselines' label X is also a rare treebank label."""
    return {name: row for name, row in rows.items() if row["recall"] >= 1 or not row["coverage"]}


def _routes(metrics: Metrics) -> Iterator[Table]:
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


def _by_length(metrics: Metrics) -> Iterator[Table]:
    profile, bands = metrics.profiles[0], metrics.variants[metrics.main].test.by_length
    if len(bands) < 2:
        return
    if len(metrics.variants) == 1:
        columns = [_SENTENCES, _COVERAGE, *_figures(profile)]
        yield make_table(
            "length", f"By sentence length, {profile}", columns, bands, corner="Tokens"
        )
        return
    sizes = {"(sentences)": {band: f"{scores['sentences']:,}" for band, scores in bands.items()}}
    figures = list(BANDED_FIGURES[profile])
    if any(own.scores[profile]["coverage"] < 100 for own in systems(metrics).values()):
        figures.append("coverage")
    for key in figures:
        rows: dict[str, dict[str, Any]] = {
            name: {band: scores[key] for band, scores in own.by_length.items()}
            for name, own in systems(metrics).items()
        }
        yield make_table(
            f"length.{key}",
            f"{FIGURE_TITLES[key]} by sentence length, {profile}",
            [Column(band, band, ".2f" if key == "crossings" else ".1f") for band in bands],
            sizes | rows,
        )


def _numbers_of_parses(metrics: Metrics) -> Iterator[Table]:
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


def _comparison(sides: Mapping[str, Uniqueness], profile: str) -> Iterator[Table]:
    first, second = sides
    figures = _figures(profile, BANDED_FIGURES)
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
            | {"ratio": ratio(side.unique)}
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
