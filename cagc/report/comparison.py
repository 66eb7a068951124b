"""A comparison of two runs, for a terminal of 80 columns."""

from collections.abc import Mapping, Sequence

from rich.table import Table

from cagc.grammar.symbols import category_of
from cagc.report.console import Lines, clipped, heading, indented, more, table, text
from cagc.report.score_tables import SHOWN_FIGURES
from cagc.report.scores import FIGURE_TITLES, scores_title
from cagc.scoring.bootstrap import ScoreChange
from cagc.workbench.check.findings import in_context
from cagc.workbench.compare import BracketChange, Comparison, RuleChange, SentenceChange

_TOTALS = {
    "rules": ("Rules left after training", ",.0f"),
    "derived": ("Test sentences with no fallback, %", ".2f"),
    "train_bits": ("Training cross-entropy, bits", ".4f"),
    "test_bits": ("Test cross-entropy, bits", ".4f"),
}
_KINDS = {"explicit": "core", "implicit": "implicit", "lexical": "lexicon"}
_STYLES = {"better": "green", "worse": "red"}
_BRACKETS_SHOWN = 4
# Draws from a handful of sentences vary so little that any change would look certain.
_LEAST_SENTENCES = 10


def comparison_lines(comparison: Comparison, top: int) -> Lines:
    """`top` limits each list of rules and of sentences."""
    before, after = comparison.names
    yield text(f"Before: {before}\nAfter:  {after}", "bold")
    yield text(
        f"Trees changed in {comparison.changed_trees:,} of {comparison.sentences:,} "
        f"test sentences ({comparison.corpus})."
    )
    yield from _scores(comparison)
    yield heading("The models")
    rows = (_total_row(key, *pair) for key, pair in comparison.totals.items())
    yield table(["", "Before", "After", "Change"], rows)
    yield from _rules(comparison, top)
    for title, changes in (("better", comparison.better), ("worse", comparison.worse)):
        if comparison.scores and (changes or comparison.changed_trees):
            yield heading(f"{comparison.listed} that got {title}: {len(changes):,}")
        for change in changes[:top]:
            yield from sentence_lines(change)
        yield from more(len(changes) - top, 0)


def _scores(comparison: Comparison) -> Lines:
    if not comparison.scores:
        yield text("Neither run has gold trees or AUTO's, so there are no scores.")
        return
    is_judged = comparison.sentences >= _LEAST_SENTENCES
    what = scores_title(comparison.against)
    for profile, changes in comparison.scores.items():
        yield heading(f"{what}, {profile}")
        yield _score_table(profile, changes, is_judged)
    if comparison.auto:
        profile = next(iter(comparison.scores))
        yield heading(f"AUTO's own scores, {profile}")
        yield _score_table(profile, comparison.auto, is_judged)
    yield text(
        "\nIntervals are from a paired bootstrap over the test sentences. A change is called "
        "better or worse only where its interval leaves out 0."
        if is_judged
        else "\nThere are too few sentences to call any change better or worse.",
        "dim",
    )


def _score_table(profile: str, changes: Mapping[str, ScoreChange], is_judged: bool) -> Table:
    shown = {key: changes[key] for key in ("coverage", *SHOWN_FIGURES[profile]) if key in changes}
    verdicts = [_verdict(key, change) if is_judged else "" for key, change in shown.items()]
    rows = (
        [FIGURE_TITLES[key], f"{c.before:.2f}", f"{c.after:.2f}", _signed(c.change)]
        + [f"{_signed(c.low)} to {_signed(c.high)}", verdict]
        for (key, c), verdict in zip(shown.items(), verdicts, strict=True)
    )
    grid = table(["", "Before", "After", "Change", "95% interval", ""], rows)
    grid.columns[4].justify = "right"
    for row, verdict in zip(grid.rows, verdicts, strict=True):
        row.style = _STYLES.get(verdict)
    return grid


def _verdict(figure: str, change: ScoreChange) -> str:
    if not change.significant:
        return ""
    return "better" if (change.low > 0) != (figure == "crossings") else "worse"


def _signed(value: float, spec: str = ".2f") -> str:
    written = format(value, f"+{spec}")
    return written if written.strip("+-0.") else written[1:]


def _total_row(key: str, before: float | None, after: float | None) -> list[str | None]:
    title, spec = _TOTALS[key]
    change = None if before is None or after is None else _signed(after - before, spec)
    return [title, *(None if x is None else format(x, spec) for x in (before, after)), change]


def _rules(comparison: Comparison, top: int) -> Lines:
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
            yield _rule_table(changes[:top])
        yield from more(len(changes) - top, 0)
    yield text("\nFigures are expected uses in training; '-' is a rule that the run lacks.", "dim")


def _rule_table(changes: Sequence[RuleChange]) -> Table:
    def origin(change: RuleChange) -> str:
        kind, line = change.source.kind, change.source.line
        if change.is_edit:
            return "added" if change.before is None else "removed"
        return _KINDS[kind] if line or kind != "explicit" else ""

    rows = (
        [*(None if x is None else f"{x:,.1f}" for x in change[1:]), origin(change)]
        + [change.source.text]
        for change in changes
    )
    grid = table(["Before", "After", "", "Rule"], rows)
    for column in grid.columns[:-1]:
        column.no_wrap = True
    return grid


def sentence_lines(change: SentenceChange, is_brief: bool = False) -> Lines:
    before, after = (
        f"{tally.f1:.0f}" if tally.parsed else "no parse" for tally in (change.before, change.after)
    )
    if is_brief:
        yield clipped(f"  F1 {before} -> {after}  {' '.join(change.words)}")
    else:
        yield text(f"\nSentence {change.number}: {before} -> {after}", "bold")
        yield indented(" ".join(change.words), 2)
    brackets = change.brackets()
    for bracket in brackets[: 2 if is_brief else _BRACKETS_SHOWN]:
        style = _STYLES["better" if bracket.is_added == bracket.is_right else "worse"]
        yield indented(_bracket_line(bracket, change.words), 4, style)
    yield from more(0 if is_brief else len(brackets) - _BRACKETS_SHOWN, 4)


def _bracket_line(change: BracketChange, words: Sequence[str]) -> str:
    bracket = change.bracket._replace(label=category_of(change.bracket.label))
    what = f"{'gained' if change.is_added else 'lost'} {'right' if change.is_right else 'wrong'}"
    return f"{what:<13}{in_context(words, bracket, 0)}"
