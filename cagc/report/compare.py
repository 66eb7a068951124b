"""What `cagc compare` prints: the changes in scores, rules and sentences between two runs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cagc.grammar.symbols import category_of
from cagc.report.console import Lines, clipped, heading, indented, more, render_table, text
from cagc.report.score_tables import SHOWN_FIGURES
from cagc.report.tables import Column, Table, figure_title, make_table, scores_title
from cagc.scoring.bootstrap import LEAST_SENTENCES, ScoreChange
from cagc.scoring.scores import MAIN_FIGURE
from cagc.support.errors import counted
from cagc.workbench.compare import BracketChange, Comparison, RuleChange, SentenceChange
from cagc.workbench.quoting import in_context

_TOTALS = {
    "rules": ("Rules left after training", ",.0f"),
    "derived": ("Test sentences with no fallback, %", ".2f"),
    "train_bits": ("Training cross-entropy, bits", ".4f"),
    "test_bits": ("Test cross-entropy, bits", ".4f"),
}
_KINDS = {"explicit": "core", "implicit": "implicit", "lexical": "lexicon"}
_STYLES = {"better": "green", "worse": "red"}
_BEFORE, _AFTER = Column("before", "Before"), Column("after", "After")
_CHANGE = Column("change", "Change")
_BRACKETS_SHOWN = 4


def comparison_lines(comparison: Comparison, top: int, width: int) -> Lines:
    """Yield the lines that `cagc compare` prints about two runs.

    `top` limits each list of rules and of sentences.
    """
    before, after = comparison.names
    yield text(f"Before: {before}\nAfter:  {after}", "bold")
    yield text(
        f"Trees changed in {comparison.changed_trees:,} of {comparison.sentences:,} "
        f"test sentences ({comparison.corpus})."
    )
    yield from _score_lines(comparison, width)
    yield render_table(_totals_table(comparison), width)
    yield from _rule_lines(comparison, top, width)
    for title, changes in (("better", comparison.better), ("worse", comparison.worse)):
        if comparison.scores and (changes or comparison.changed_trees):
            yield heading(f"{comparison.listed} that got {title}: {len(changes):,}")
        for change in changes[:top]:
            yield from sentence_lines(change)
        yield from more(len(changes) - top, 0)
    if comparison.scores:
        yield text(f"\n{_conclusion(comparison)}", "bold")


def _conclusion(comparison: Comparison) -> str:
    """Repeat the change in each profile's main figure, which the lists have pushed off screen."""
    figures = {}
    for profile, changes in comparison.scores.items():
        figures[figure_title(MAIN_FIGURE[profile], profile)] = changes[MAIN_FIGURE[profile]]
        if changes["coverage"].change:
            figures[figure_title("coverage", profile)] = changes["coverage"]
    parts = []
    for title, figure in figures.items():
        verdict = _verdict("f1", figure) if comparison.scored >= LEAST_SENTENCES else ""
        parts.append(f"{title} {_signed(figure.change)}{f' ({verdict})' if verdict else ''}")
    return f"In short. {_scores_title(comparison)}: {', '.join(parts)}"


def _scores_title(comparison: Comparison) -> str:
    if comparison.against == "corrected":
        return f"Scores on {counted(comparison.scored, 'corrected test tree')}"
    return scores_title(comparison.against)


def _score_lines(comparison: Comparison, width: int) -> Lines:
    if not comparison.scores:
        yield text("Neither run has gold trees or AUTO's, so there are no scores.")
        return
    has_enough = comparison.scored >= LEAST_SENTENCES
    what = _scores_title(comparison)
    for profile, changes in comparison.scores.items():
        keys = [key for key in SHOWN_FIGURES[profile] if key in changes]
        if min(changes["coverage"].before, changes["coverage"].after) < 100:
            keys.insert(0, "coverage")
        figures = {(key, profile): changes[key] for key in keys}
        yield render_table(_score_table(f"{what}, {profile}", figures, has_enough), width)
    if comparison.auto:
        figures = {(MAIN_FIGURE[p], p): own[MAIN_FIGURE[p]] for p, own in comparison.auto.items()}
        yield render_table(_score_table("AUTO's own scores", figures, has_enough), width)
    yield text(
        "\nIntervals are from a paired bootstrap over the test sentences. A change is called "
        "better or worse only where its interval leaves out 0."
        if has_enough
        else "\nThere are too few sentences to call any change better or worse.",
        "dim",
    )


def _score_table(
    title: str, changes: Mapping[tuple[str, str], ScoreChange], has_enough: bool
) -> Table:
    """Return figures, given by name and profile, before and after, with each change's interval.

    A change is called better or worse only if the test set `has_enough` sentences.
    """
    rows = {
        figure_title(key, profile): {
            "before": figure.before,
            "after": figure.after,
            "change": _signed(figure.change),
            "interval": f"{_signed(figure.low)} to {_signed(figure.high)}",
            "verdict": _verdict(key, figure) if has_enough else "",
        }
        for (key, profile), figure in changes.items()
    }
    columns = [_BEFORE, _AFTER, _CHANGE, Column("interval", "95% interval"), Column("verdict", "")]
    table = make_table("changes", title, columns, rows)
    coloured = (row._replace(style=_STYLES.get(row.cells[-1], "")) for row in table.rows)
    return replace(table, rows=tuple(coloured))


def _verdict(figure: str, change: ScoreChange) -> str:
    """Return "better" or "worse" for a significant change, and "" for any other."""
    if not change.significant:
        return ""
    return "better" if (change.low > 0) != (figure == "crossings") else "worse"


def _signed(value: float, spec: str = ".2f") -> str:
    """Format a number with its sign, unless it rounds to zero."""
    written = format(value, f"+{spec}")
    return written if written.strip("+-0.") else written[1:]


def _totals_table(comparison: Comparison) -> Table:
    """Return the table of figures that describe each whole model, such as its number of rules."""
    rows = {}
    for key, (before, after) in comparison.totals.items():
        title, spec = _TOTALS[key]
        change = "-" if before is None or after is None else _signed(after - before, spec)
        rows[title] = _before_and_after(before, after, spec) | {"change": change}
    return make_table("models", "The models", [_BEFORE, _AFTER, _CHANGE], rows)


def _before_and_after(before: float | None, after: float | None, spec: str) -> dict[str, str]:
    values = {"before": before, "after": after}
    return {key: "-" if value is None else format(value, spec) for key, value in values.items()}


def _rule_lines(comparison: Comparison, top: int, width: int) -> Lines:
    rules = comparison.rules
    groups = {
        "Rules gained": rules.gained,
        "Rules lost": rules.lost,
        "Rules used more or less": rules.shifted,
    }
    if not any(groups.values()):
        yield text("\nThe two grammars use the same rules.")
        return
    for title, changes in groups.items():
        yield heading(f"{title}: {len(changes):,}")
        if changes:
            yield render_table(_rule_table(changes[:top]), width, long_names=True)
        yield from more(len(changes) - top, 0)
    yield text("\nFigures are expected uses in training; '-' is a rule that the run lacks.", "dim")


def _rule_table(changes: Sequence[RuleChange]) -> Table:
    def origin(change: RuleChange) -> str:
        kind, line = change.source.kind, change.source.line
        if change.is_edit:
            return "added" if change.before is None else "removed"
        return _KINDS[kind] if line or kind != "explicit" else ""

    rows = [
        (
            rule.source.text,
            _before_and_after(rule.before, rule.after, ",.1f") | {"origin": origin(rule)},
        )
        for rule in changes
    ]
    return make_table("rules", "", [_BEFORE, _AFTER, Column("origin", "")], rows, corner="Rule")


def sentence_lines(change: SentenceChange, is_brief: bool = False) -> Lines:
    """Yield a sentence's F1 before and after, its words, and the brackets that changed."""
    before, after = (
        f"{tally.f1:.0f}" if tally.parsed else "no parse" for tally in (change.before, change.after)
    )
    figure = f"{figure_title('f1', change.profile)} {before} -> {after}"
    if is_brief:
        yield clipped(f"  {figure}  {' '.join(change.words)}")
    else:
        yield text(f"\nSentence {change.number}: {figure}", "bold")
        yield indented(" ".join(change.words), 2)
    brackets = change.brackets()
    for bracket in brackets[: 2 if is_brief else _BRACKETS_SHOWN]:
        style = _STYLES["better" if bracket.is_added == bracket.is_right else "worse"]
        yield indented(_bracket_line(bracket, change.words), 4, style)
    if not is_brief:
        yield from more(len(brackets) - _BRACKETS_SHOWN, 4)


def _bracket_line(change: BracketChange, words: Sequence[str]) -> str:
    bracket = change.bracket._replace(label=category_of(change.bracket.label))
    what = f"{'gained' if change.is_added else 'lost'} {'right' if change.is_right else 'wrong'}"
    return f"{what:<13}{in_context(words, bracket, 0)}"
