"""A run at a glance: its scores, their change, and the rules most to blame."""

import shlex
from collections.abc import Iterator, Mapping
from typing import Any

from cagc.pipeline.store.metrics import AUTO, GOLD, MODEL, BlamedRule, Examples, Metrics
from cagc.pipeline.store.run_folder import LEFT_OUT, Run
from cagc.report.score_tables import SHOWN_FIGURES, scored_systems, training_note, with_gold_labels
from cagc.report.tables import Column, Table, figure_columns, main_title, make_table, scores_title
from cagc.scoring.scores import MAIN_FIGURE, USUAL_SCOPE
from cagc.support.errors import counted
from cagc.workbench.review import FEWEST_TREES

ProfileFigures = Mapping[str, Mapping[str, Any]]  # figures by profile

ON_CORRECTED = f"{AUTO} on the corrected training trees"
_ON_TEST = "Test trees: {}"
_RULES_SHOWN = 3
_HEADLINES_SHOWN = 2  # as many as fit on a line
_LEAST_CHANGE = 2  # points; a few dozen test trees move by less through chance
_NEAR_PERFECT = 97  # points; above this, tuning has little to give a model and may cost it more


def score_summary(metrics: Metrics) -> Table:
    """Return one table with the first profile's figures and one figure of each other profile."""
    first, *others = metrics.profiles
    scored = {name: own.scores for name, own in scored_systems(metrics).items()}
    rows = {name: dict(scores[first]) for name, scores in scored.items()}
    for profile in others:
        own = {name: scores[profile] for name, scores in scored.items()}
        for name, figures in (with_gold_labels(own) if profile == "evalb" else own).items():
            rows[name][profile] = figures[MAIN_FIGURE[profile]]
    columns = figure_columns(SHOWN_FIGURES[first], first)
    columns += [Column(profile, main_title(profile)) for profile in others]
    if any(row["coverage"] < 100 for row in rows.values()) or not others:
        columns.insert(0, Column("coverage", "Parsed %"))
    what = scores_title(metrics.scored_against)
    note = training_note(metrics)
    if any(row["coverage"] < 100 for row in rows.values()):
        note = f"Figures are over {USUAL_SCOPE[first]} sentences. {note}"
    corpus = metrics.corpus.test_name or metrics.corpus.name
    title = f"{what} on the test sentences, {first} ({corpus})"
    return make_table(f"scores.{first}", title, columns, rows, note=note).with_published(
        metrics.published
    )


def headline(scores: ProfileFigures, before: ProfileFigures | None = None) -> str:
    """Return a line with the first profiles' main figures, and their changes since `before`."""
    parts = []
    for profile, figures in scores.items():
        key, title = MAIN_FIGURE[profile], main_title(profile)
        if profile == "evalb" and len(scores) > 1 and figures["recall"] < 1:  # not the gold labels
            continue
        change = ""
        if before and profile in before and _has_same_size(scores, before):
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
    if metrics.scored_against == AUTO:
        rows = {f"{name}, against AUTO": scores for name, scores in rows.items()}
    if metrics.systems and metrics.systems.is_corrected:
        others = {} if metrics.scored_against == AUTO else rows
        rows = {_ON_TEST.format(name): own for name, own in metrics.systems.scores.items()}
        rows |= others
    if metrics.auto_train:
        rows[f"{AUTO}, training trees"] = metrics.auto_train.scores
    if corrected := metrics.auto_corrected:
        rows[ON_CORRECTED] = {corrected["profile"]: corrected}
    return rows


def _is_comparable(metrics: Metrics, before: Metrics) -> bool:
    """Tell whether two runs were scored on the same test set, against the same kind of trees."""

    def test_set(own: Metrics) -> object:
        return own.corpus.name, own.corpus.test, own.scored_against

    return test_set(metrics) == test_set(before)


def change_lines(run: Run) -> Iterator[str]:
    """Yield how the scores have changed since the last run in the folder, the model's first."""
    metrics, before = run.metrics, run.previous
    rows, old = editable_scores(metrics), editable_scores(before) if before else {}
    shared = {name: own for name, own in rows.items() if _has_same_size(own, old.get(name))}
    if before and not _is_comparable(metrics, before):
        shared = {}
        yield "The last run here had other test sentences, so no change is shown."
    elif shared and rows == old:
        yield "No change since the last run here."
    elif shared:
        model = next(
            (name for name in (_ON_TEST.format(MODEL), metrics.main) if name in shared), ""
        )
        is_worse = model and _is_worse(shared[model], old[model])
        yield f"Since the last run here{', the model got worse' if is_worse else ''}:"
        width = max(map(len, shared))
        for name in sorted(shared, key=lambda name: name != model):
            yield f"  {name:<{width}}  {headline(shared[name], old[name])}"
    if ON_CORRECTED in rows.keys() - shared.keys():
        yield f"{ON_CORRECTED}: {headline(rows[ON_CORRECTED])}"


def _is_worse(scores: ProfileFigures, before: ProfileFigures) -> bool:
    """Tell whether some profile's main figure has clearly fallen, and none has clearly risen."""
    changes = [
        scores[profile][MAIN_FIGURE[profile]] - before[profile][MAIN_FIGURE[profile]]
        for profile in scores.keys() & before.keys()
    ]
    return min(changes, default=0) <= -_LEAST_CHANGE and max(changes) < _LEAST_CHANGE


def _has_same_size(scores: ProfileFigures, before: ProfileFigures | None) -> bool:
    """Tell whether two sets of scores are of as many sentences, which new corrections change."""
    sizes = [{own["sentences"] for own in side.values()} for side in (scores, before or {})]
    return sizes[0] == sizes[1]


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


def agreement_line(metrics: Metrics) -> str:
    """Return the main variant's agreement with AUTO, worded so that it cannot pass for a score."""
    main = metrics.variants[metrics.main]
    line = f"Agreement with AUTO (a diagnostic, not accuracy): {headline(main.test.scores)}"
    coverage = main.test.scores[metrics.profiles[0]]["coverage"]
    if coverage < 100:
        line += f", with {coverage:.1f}% of the test sentences parsed"
    return line + (". AUTO votes in these trees." if main.auto_vote else ".")


def most_to_blame(examples: Examples | None) -> list[BlamedRule]:
    """Return the few rules of AUTO's that make most mistakes on the sampled sentences."""
    return [rule for rule in examples.rules[:_RULES_SHOWN] if rule.cases] if examples else []


def blame_table(examples: Examples) -> Table:
    """Return a table of the rules most to blame."""
    rows = [
        (rule.name, {"place": rule.place, "wrong": len(rule.cases), "made": rule.made})
        for rule in most_to_blame(examples)
    ]
    is_gold, size = GOLD in examples.trees, len(examples.words)
    columns = [Column("place", "Where"), Column("wrong", "Wrong" if is_gold else "Doubted", ",d")]
    title = "Rules most to blame" if is_gold else "Rules that the grammar doubts most"
    some = f"{size:,} of the {examples.pool:,}" if size < examples.pool else f"{size:,}"
    title += f", on {some} training {'trees' if is_gold else 'sentences'}"
    return make_table("blame", title, [*columns, Column("made", "Made", ",d")], rows)


def next_step(run: Run) -> tuple[str, str]:
    """Return the command that a user would most usefully run next, and any remark on it."""
    folder = shlex.quote(str(run.path))
    corpus, review = run.metrics.corpus, f"cagc review {folder} --serve"
    if corpus.corrected >= run.tuned_on + FEWEST_TREES:
        if _is_near_perfect(run.metrics):
            return review, (
                "The model has little left to gain on these test trees. `cagc tune` would improve "
                "AUTO's rules and the grammar, but may lower the model's score."
            )
        return f"cagc tune {folder}", (
            "That improves AUTO's rules and the grammar. The model may gain less, or lose: run "
            "again with --out, and compare the two runs."
        )
    if corpus.corrected_test or corpus.corrected >= FEWEST_TREES:
        return review, ""
    if worst := most_to_blame(run.examples):
        return f"cagc blame {folder} --rule {shlex.quote(worst[0].name)}", ""
    return f"cagc grammar show {folder}", ""


def _is_near_perfect(metrics: Metrics) -> bool:
    """Tell whether the model has been scored on gold trees, and makes almost no mistake there."""
    scores = metrics.systems.scores[MODEL] if metrics.systems else {}
    figures = (own[MAIN_FIGURE[profile]] for profile, own in scores.items())
    return min(figures, default=0) >= _NEAR_PERFECT
