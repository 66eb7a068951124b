"""What `cagc blame` says."""

import re
import shlex
import textwrap
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rich.text import Text

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.row import RuleOrigin
from cagc.corpus.sentence import Sentence
from cagc.pipeline.blame import BlameResult
from cagc.report.console import WIDTH, Lines, clipped, heading, table, text
from cagc.report.explanation import bracketed
from cagc.support.errors import counted
from cagc.workbench.blame.ranking import Blame, Case, Culprit
from cagc.workbench.check.findings import abridged, in_context

_SHAPES = 4


def as_json(blame: Blame, culprits: Sequence[Culprit], folder: Path) -> list[dict[str, Any]]:
    return [
        {
            "name": one.source.name,
            "file": str((folder / one.source.file).absolute()) if one.source.file else "",
            "line": one.source.line,
            "made": one.made,
            "wrong": one.wrong,
            "examples": [example(blame, case) for case in _clearest(one.cases)[:3]],
        }
        for one in culprits
    ]


def example(blame: Blame, case: Case) -> str:
    shown = in_context(blame.gold[case.sentence].words, case.bracket)
    return f"{'missing' if case.is_missing else 'wrong'}: {shown}"


def _clearest(cases: Sequence[Case]) -> list[Case]:
    """A phrase of a few words shows a fault best."""
    return sorted(cases, key=lambda case: abs(case.bracket.end - case.bracket.start - 3) // 2)


def _place(source: RuleOrigin) -> str:
    return f"{Path(source.file).name}:{source.line}" if source.line else "implicit"


def verdict_lines(verdict: BlameResult, top: int) -> Lines:
    count = len(verdict.auto.gold)
    if verdict.is_gold:
        yield text(f"The rules in {verdict.folder}, against {counted(count, 'gold tree')}.")
    else:
        yield text(
            f"The rules in {verdict.folder}, on {count:,} training sentences. There are no gold "
            "trees, so 'wrong' means that the trained grammar disbelieves it: read the cases."
        )
    yield from _ranking_lines(
        verdict.auto, "AUTO's rules, by the mistakes that start with them", top
    )
    yield from _gap_lines(verdict.auto, (top + 1) // 2)
    if verdict.grammar:
        against = "gold" if verdict.is_gold else "AUTO's"
        title = f"The grammar's rules, against {len(verdict.grammar.gold):,} {against} trees"
        yield from _ranking_lines(verdict.grammar, title, top)
    yield from _unused_lines(verdict.auto, verdict.bracketer)
    if worst := next((one.source for one in verdict.auto.culprits if one.wrong), None):
        yield text(f"\nTo see a rule's cases, add: --rule {shlex.quote(worst.name)}")


def case_lines(
    verdict: BlameResult, of_auto: Sequence[Culprit], of_grammar: Sequence[Culprit], top: int
) -> Lines:
    for one in of_auto:
        names = "AUTO", "gold" if verdict.is_gold else "grammar"
        written = verdict.bracketer.texts[one.source.file]
        yield from _rule_lines(verdict.auto, one, _rule_text(written, one.source.line), names, top)
    for one in of_grammar if verdict.grammar else ():
        names = "grammar", "gold" if verdict.is_gold else "AUTO"
        yield from _rule_lines(verdict.grammar or verdict.auto, one, "", names, top)


def _ranking_lines(blame: Blame, title: str, top: int) -> Lines:
    yield heading(title)
    guilty = [culprit for culprit in blame.culprits if culprit.wrong]
    if not guilty:
        yield text("No rule makes a mistake here.")
        return
    yield text(f"{'Wrong':>6} {'Made':>7} {'%':>4}  Rule", "bold")
    for one in guilty[:top]:
        figures = f"{one.wrong:6,} {one.made:7,} {100 * one.wrong / one.made:4.0f}  "
        yield Text.assemble(figures, text(one.source.name, "bold"), f"  {_place(one.source)}")
        yield clipped(f"{'':23}{example(blame, _clearest(one.cases)[0])}", "dim")
    if rest := guilty[top:]:
        yield text(f"{sum(one.wrong for one in rest):6,} more, by {len(rest):,} other rules", "dim")


def _gap_lines(blame: Blame, top: int) -> Lines:
    if blame.gaps:
        yield heading("Phrases that no rule made, though their parts were there")
        yield text(f"{'Count':>6}  Phrase, and the rule that most often ruled it out", "bold")
    for shape, cases in list(blame.gaps.items())[:top]:
        source = Counter(source for source, _ in cases).most_common(1)[0][0]
        case = _clearest([case for closer, case in cases if closer == source])[0]
        yield Text.assemble(
            f"{len(cases):6,}  ", text(shape, "bold"), text(f"  {source.name}  {_place(source)}")
        )
        yield clipped(f"{'':10}{example(blame, case)}", "dim")


def _unused_lines(blame: Blame, bracketer: Bracketer) -> Lines:
    # A word class that a rule tests only in its context leaves no step, yet is in use.
    fired = (bracketer.rules.get(one.source) for one in blame.culprits if one.made)
    tested = {bracketer.classes.get(name) for rule in fired if rule for name in rule.tested}
    by_file: dict[str, list[str]] = {}
    for one in blame.culprits:
        if not one.made and one.source not in tested:
            by_file.setdefault(one.source.file, []).append(one.source.name)
    if by_file:
        yield heading(f"Rules that never fire here: {sum(map(len, by_file.values())):,}")
    for file, names in by_file.items():
        listed = f"{file}: {', '.join(names)}"
        lines = textwrap.wrap(listed, WIDTH, subsequent_indent="  ", break_on_hyphens=False)
        yield text("\n".join(lines), "dim")


def _rule_lines(
    blame: Blame, culprit: Culprit, written: str, names: Sequence[str], top: int
) -> Lines:
    """`written` is the rule's text, and `names` are those of its trees and the better ones."""
    source = culprit.source
    yield heading(f"{source.name}  {_place(source)}")
    if written:
        yield text(written)
    yield text(f"Wrong {culprit.wrong:,} times out of {culprit.made:,}.")
    shapes = Counter(_shape(blame.gold[case.sentence], case) for case in culprit.cases)
    if common := [(n, shape) for shape, n in shapes.most_common(_SHAPES) if n > 1]:
        yield table(["Count", "The commonest wrong cases, by their tags"], common)
    for title, cases in (
        ("Wrong", culprit.cases),
        ("Ruled out, with no rule for it", culprit.ruled_out),
    ):
        shown = _clearest(cases)[: top if cases is culprit.cases else top // 3]
        if shown:
            yield heading(f"{title}: {len(shown):,} of {len(cases):,} cases")
        for case in shown:
            gold, tree = blame.gold[case.sentence], blame.hearings[case.sentence].tree
            place = f"{Path(gold.path).name}:{gold.line}  " if gold.line else ""
            yield Text.assemble(text(place, "dim"), text(example(blame, case), "bold"))
            window = _window(gold, case)
            for name, sentence in zip(names, (tree, gold), strict=True):
                yield text(f"  {name:<8}{_excerpt(sentence, case, *window)}")


def _rule_text(written: str, line: int) -> str:
    """The line, and those below it that are indented further."""
    first, *rest = written.splitlines()[line - 1 :] or [""]
    margin = len(first) - len(first.lstrip())
    deeper = re.match(rf"(?: {{{margin + 1},}}\S.*\n)*", "\n".join([*rest, ""]))
    return textwrap.indent(
        textwrap.dedent(f"{first}\n{deeper[0] if deeper else ''}"), "  "
    ).rstrip()


def _shape(sentence: Sentence, case: Case) -> str:
    start, end = case.start, case.end
    tags = abridged(sentence.tags[start:end])
    return f"{sentence.words[start].lower()}/{tags}" if end - start == 1 else tags


def _window(gold: Sentence, case: Case) -> tuple[int, int]:
    """The smallest stretch round the case that is a phrase in the better tree."""
    start, end = min(case.start, case.bracket.start), max(case.end, case.bracket.end)
    around = [b[:2] for b in gold.brackets if b.start <= start and end <= b.end]
    larger = [span for span in around if span != case.bracket[:2]]
    return larger[-1] if larger else (0, len(gold))


def _excerpt(tree: Sentence, case: Case, start: int, end: int) -> str:
    """The brackets in the window that touch the case's edges, over the words near those."""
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
    return bracketed(Sentence(words, tree.tags, tuple(shown)).keeping(keep))
