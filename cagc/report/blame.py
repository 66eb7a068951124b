"""What `cagc blame` prints: the rules ranked by their mistakes, or one rule's wrong cases."""

import re
import shlex
import textwrap
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rich.text import Text

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.item_row import RuleOrigin
from cagc.corpus.sentence import Sentence
from cagc.pipeline.blame import BlameResult
from cagc.report.console import WIDTH, Lines, clipped, heading, table, text
from cagc.report.tree_drawing import format_inline
from cagc.scoring.evalb import without_function_tags
from cagc.support.errors import counted
from cagc.workbench.blame.ranking import Blame, RuleBlame, WrongUse
from cagc.workbench.quoting import abridged, in_context

_PATTERNS_SHOWN = 4


def as_json(blame: Blame, rules: Sequence[RuleBlame], folder: Path) -> list[dict[str, Any]]:
    """Return the rules with their counts and up to three examples, as `--json` writes them."""
    return [
        {
            "name": one.source.name,
            "file": str((folder / one.source.file).absolute()) if one.source.file else "",
            "line": one.source.line,
            "made": one.made,
            "wrong": one.wrong,
            "examples": [_example(blame, case) for case in _clearest_first(one.cases)[:3]],
        }
        for one in rules
    ]


def _example(blame: Blame, case: WrongUse) -> str:
    """Return the case's wrong or missing bracket among the words round it."""
    shown = in_context(blame.gold[case.sentence].words, case.bracket)
    return f"{_fault(blame, case)}: {shown}"


def _fault(blame: Blame, case: WrongUse) -> str:
    """Say whether the case's bracket is missing or wrong, or only has the wrong label."""
    if case.is_missing:
        return "missing"
    right, made = (
        [without_function_tags(b).label for b in tree.brackets if b[:2] == case.bracket[:2]]
        for tree in (blame.gold[case.sentence], blame.sentence_blames[case.sentence].tree)
    )
    lacking = [label for label in right if label and label not in made]
    if lacking and case.bracket.label not in right:
        return f"should be {lacking[0]}"
    return "wrong"


def _typical(blame: Blame, cases: Sequence[WrongUse]) -> WrongUse:
    """Return a case of the commonest fault, over the tags that most often have it."""

    def fault(case: WrongUse) -> tuple[str, str]:
        return _fault(blame, case), case.bracket.label

    def tags(case: WrongUse) -> Sequence[str]:
        return blame.gold[case.sentence].tags[case.bracket.start : case.bracket.end]

    cases = _clearest_first(cases)
    for kind in (fault, tags):
        commonest = Counter(map(kind, cases)).most_common(1)[0][0]
        cases = [case for case in cases if kind(case) == commonest]
    return cases[0]


def _clearest_first(cases: Sequence[WrongUse]) -> list[WrongUse]:
    """Sort the cases with phrases of about three words first, since those show a mistake best."""
    return sorted(cases, key=lambda case: abs(case.bracket.end - case.bracket.start - 3) // 2)


def _place(source: RuleOrigin) -> str:
    """Return the rule's file and line, or "implicit" for a generated rule."""
    return f"{Path(source.file).name}:{source.line}" if source.line else "implicit"


def overview_lines(result: BlameResult, top: int, lists_unused: bool = False) -> Lines:
    """Yield the `top` worst rules, and the phrases that no rule made.

    The rules that never fire are counted, and with `lists_unused` also named.
    """
    count = len(result.auto.gold)
    if result.is_gold:
        yield text(f"The rules in {result.folder}, against {counted(count, 'gold tree')}.")
    else:
        yield text(
            f"The rules in {result.folder}, on {count:,} training sentences. The run uses no gold "
            "trees, so 'wrong' means that the trained grammar disbelieves it: read the cases."
        )
    yield from _ranking_lines(
        result.auto, "AUTO's rules, by the mistakes that start with them", top
    )
    yield from _gap_lines(result.auto, (top + 1) // 2)
    if result.grammar:
        against = "gold trees" if result.is_gold else "of AUTO's trees"
        title = f"The grammar's rules, against {len(result.grammar.gold):,} {against}"
        yield from _ranking_lines(result.grammar, title, top)
    yield from _unused_lines(result.auto, result.bracketer, lists_unused)
    if worst := next((one.source for one in result.auto.ranked_rules if one.wrong), None):
        yield text(f"\nTo see a rule's cases, add: --rule {shlex.quote(worst.name)}")


def case_lines(
    result: BlameResult, of_auto: Sequence[RuleBlame], of_grammar: Sequence[RuleBlame], top: int
) -> Lines:
    """Yield the wrong cases of the chosen rules of AUTO and of the grammar, up to `top` a rule."""
    for one in of_auto:
        names = "AUTO", "gold" if result.is_gold else "grammar"
        written = result.bracketer.texts[one.source.file]
        yield from _rule_lines(result.auto, one, _rule_text(written, one.source.line), names, top)
    if result.grammar:
        names = "grammar", "gold" if result.is_gold else "AUTO"
        for one in of_grammar:
            yield from _rule_lines(result.grammar, one, "", names, top)


def _ranking_lines(blame: Blame, title: str, top: int) -> Lines:
    """Yield the rules that make most mistakes, each with its counts and an example."""
    yield heading(title)
    mistaken = [blamed for blamed in blame.ranked_rules if blamed.wrong]
    if not mistaken:
        yield text("No rule makes a mistake here.")
        return
    yield text(f"{'Wrong':>6} {'Made':>7} {'%':>4}  Rule", "bold")
    for one in mistaken[:top]:
        figures = f"{one.wrong:6,} {one.made:7,} {100 * one.wrong / one.made:4.0f}  "
        yield Text.assemble(figures, text(one.source.name, "bold"), f"  {_place(one.source)}")
        yield clipped(f"{'':23}{_example(blame, _typical(blame, one.cases))}", "dim")
    if rest := mistaken[top:]:
        wrong = sum(one.wrong for one in rest)
        yield text(f"{wrong:6,} more, by {counted(len(rest), 'other rule')}", "dim")


def _gap_lines(blame: Blame, top: int) -> Lines:
    """Yield the commonest kinds of gold phrase that no rule made."""
    if blame.gaps:
        yield heading("Phrases that no rule made, though their parts were there")
        yield text(f"{'Count':>6}  Phrase, and the rule that most often ruled it out", "bold")
    for shape, cases in list(blame.gaps.items())[:top]:
        source = Counter(source for source, _ in cases).most_common(1)[0][0]
        case = _typical(blame, [case for blocker, case in cases if blocker == source])
        yield Text.assemble(
            f"{len(cases):6,}  ", text(shape, "bold"), text(f"  {source.name}  {_place(source)}")
        )
        yield clipped(f"{'':10}{_example(blame, case)}", "dim")


def _unused_lines(blame: Blame, bracketer: Bracketer, is_listed: bool) -> Lines:
    """Yield the number of rules that never fired and, if `is_listed`, their names by file."""
    # A word class that a rule tests only in its context leaves no step, yet is in use.
    fired = (bracketer.rules.get(one.source) for one in blame.ranked_rules if one.made)
    features = {name for rule in fired if rule for name in rule.tested}
    features.update(*(file.setting_features for file in bracketer.book.files))
    tested = set(map(bracketer.classes.get, features))
    by_file: dict[str, list[str]] = {}
    for one in blame.ranked_rules:
        if not one.made and one.source not in tested:
            by_file.setdefault(one.source.file, []).append(one.source.name)
    title = f"Rules that never fire here: {sum(map(len, by_file.values())):,}"
    if not is_listed:
        if by_file:
            yield text(f"\n{title}. To list them, add: --unused")
        return
    yield heading(title)
    for file, names in by_file.items():
        listed = f"{file}: {', '.join(names)}"
        lines = textwrap.wrap(listed, WIDTH, subsequent_indent="  ", break_on_hyphens=False)
        yield text("\n".join(lines), "dim")


def _rule_lines(
    blame: Blame, blamed: RuleBlame, written: str, names: Sequence[str], top: int
) -> Lines:
    """Yield one rule's counts and wrong cases, each case with both trees.

    `written` is the rule's text. `names` name the trees that it made and the better ones.
    """
    source = blamed.source
    yield heading(f"{source.name}  {_place(source)}")
    if written:
        yield text(written)
    yield text(f"Wrong {counted(blamed.wrong, 'time')} out of {blamed.made:,}.")
    patterns = Counter(_tag_pattern(blame.gold[case.sentence], case) for case in blamed.cases)
    if common := [(n, shape) for shape, n in patterns.most_common(_PATTERNS_SHOWN) if n > 1]:
        yield table(["Count", "The commonest wrong cases, by their tags"], common)
    for title, cases, most in (
        ("Wrong", blamed.cases, top),
        ("Ruled out, with no rule for it", blamed.ruled_out, top // 3),
    ):
        shown = _clearest_first(cases)[:most]
        if shown:
            yield heading(f"{title}: {len(shown):,} of {len(cases):,} cases")
        for case in shown:
            gold, tree = blame.gold[case.sentence], blame.sentence_blames[case.sentence].tree
            place = f"{Path(gold.path).name}:{gold.line}  " if gold.line else ""
            yield Text.assemble(text(place, "dim"), text(_example(blame, case), "bold"))
            window = _window(gold, case)
            for name, sentence in zip(names, (tree, gold), strict=True):
                yield text(f"  {name:<8}{_excerpt(sentence, case, *window)}")


def _rule_text(written: str, line: int) -> str:
    """Return the rule that starts at a file's line: that line and those indented under it."""
    first, *rest = written.splitlines()[line - 1 :] or [""]
    margin = len(first) - len(first.lstrip())
    deeper = re.match(rf"(?: {{{margin + 1},}}\S.*\n)*", "\n".join([*rest, ""]))
    return textwrap.indent(
        textwrap.dedent(f"{first}\n{deeper[0] if deeper else ''}"), "  "
    ).rstrip()


def _tag_pattern(sentence: Sentence, case: WrongUse) -> str:
    """Return the tags that the case covers, with the word if there is only one."""
    start, end = case.start, case.end
    tags = abridged(sentence.tags[start:end])
    return f"{sentence.words[start].lower()}/{tags}" if end - start == 1 else tags


def _window(gold: Sentence, case: WrongUse) -> tuple[int, int]:
    """Return the span of the smallest phrase of the better tree that surrounds the case."""
    start, end = min(case.start, case.bracket.start), max(case.end, case.bracket.end)
    around = [b[:2] for b in gold.brackets if b.start <= start and end <= b.end]
    larger = [span for span in around if span != case.bracket[:2]]
    return larger[-1] if larger else (0, len(gold))


def _excerpt(tree: Sentence, case: WrongUse, start: int, end: int) -> str:
    """Return the brackets in the window that touch the case's edges, over the words near them."""
    edges = {*case.bracket[:2], case.start, case.end}
    inside = [b for b in tree.brackets if start <= b.start and b.end <= end]
    shown = [
        b for b in inside if edges & {b.start, b.end} or any(b.start < e < b.end for e in edges)
    ]
    bounds = edges | {edge for bracket in shown for edge in bracket[:2]}
    near = [any(-3 <= place - bound < 3 for bound in bounds) for place in range(len(tree))]
    keep = [start <= i < end and (near[i] or near[i - 1]) for i in range(len(tree))]
    words = tuple(
        word if is_near else "..." for word, is_near in zip(tree.words, near, strict=True)
    )
    return format_inline(Sentence(words, tree.tags, tuple(shown)).keeping(keep))
