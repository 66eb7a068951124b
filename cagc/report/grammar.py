"""What the `cagc grammar` commands print: checks, coverage, rule usage and suggestions."""

import json
import math
import re
import textwrap
from collections.abc import Iterator, Sequence

from cagc.corpus.sentence import Bracket, Sentence
from cagc.report.console import WIDTH, Lines, heading, indented, more, printable, table, text
from cagc.support.errors import counted
from cagc.support.yaml import SYMBOL_NAMES
from cagc.workbench.check.core_grammar import ExpansionSizes
from cagc.workbench.check.coverage import Coverage, SentenceResult
from cagc.workbench.check.findings import Finding, FindingKind, GrammarCheck
from cagc.workbench.check.why_rejected import Diagnosis
from cagc.workbench.distituents import ProposedDistituent
from cagc.workbench.quoting import abridged
from cagc.workbench.rule_usage import UNUSED_BELOW, RuleUsage
from cagc.workbench.suggest import Suggestion

_SUGGESTION_TITLES = {
    False: "Gaps: the written rules cannot build these phrases",
    True: "Shortcuts: the written rules build these too, in more steps",
}
_FINDINGS_OF_A_KIND = 40
_FEATURES_SHOWN = 8
_RULES_SHOWN = 5
_KIND_TITLES = {
    "explicit": "Core rules",
    "implicit": "Implicit rules",
    "lexical": "Lexicon entries",
}


def suggestions_yaml(suggestions: Sequence[Suggestion], top: int) -> Iterator[str]:
    """Yield suggested rules as lines of YAML, ready to paste into a core grammar."""
    if not suggestions:
        yield "# Training relied on no implicit rule."
        return
    yield "# Implicit rules that training relied on, most used first. Paste those that"
    yield "# are true of the language under 'rules:' in the core grammar."
    for is_shortcut, title in _SUGGESTION_TITLES.items():
        if group := [s for s in suggestions if s.is_shortcut == is_shortcut][:top]:
            yield from ("", f"# ---- {title}")
        for suggestion in group:
            yield ""
            uses = f"  # {suggestion.count:,.1f} uses"
            yield f"{uses}, such as" if suggestion.examples else uses
            for example in suggestion.examples:
                yield from _yaml_comment(example, "  #   ")
            yield f"  - {_yaml_scalar(suggestion.rule)}"


def _yaml_comment(content: str, margin: str) -> list[str]:
    # YAML would end the comment at the two Unicode line separators.
    safe = re.sub("[\u2028\u2029]", " ", printable(content))
    return textwrap.wrap(safe, WIDTH, initial_indent=margin, subsequent_indent=margin + "  ")


def _yaml_scalar(content: str) -> str:
    """Return the text as a YAML scalar, quoted only if it must be."""
    needs_quotes = re.search(r"""^(?:[^\w$.+-]|-(?: |$))|:(?: |$)| #""", content)
    return json.dumps(content, ensure_ascii=False) if needs_quotes else content


def distituents_yaml(distituents: Sequence[ProposedDistituent]) -> Iterator[str]:
    """Yield suggested distituents as the lines of a `distituents.yaml` file."""
    names = {symbol: name for name, symbol in SYMBOL_NAMES.items()}
    yield "# Pairs of tags that a phrase boundary seems to part, surest first. They come from"
    yield "# counts alone, so read them through before they go into distituents.yaml."
    yield "distituents:" if distituents else "distituents: []"
    for left, right, bits, occurrences in distituents:
        pair = _yaml_scalar(printable(f"{names.get(left, left)} {names.get(right, right)}"))
        yield f"  - {pair:<20} # {bits:4.1f} bits, seen {occurrences:,} times"


def _with_line(subject: str, line: int) -> str:
    return f"line {line}: {subject}" if line else subject


def check_lines(check: GrammarCheck, name: str) -> Lines:
    """Yield a grammar's sizes and the faults that were found in it."""
    yield text(name, "bold")
    yield from (indented(f"{what:<17}{size:>10,}") for what, size in check.sizes.items())
    yield from _finding_lines(check.findings)
    if not (check.findings or check.obstacle):
        yield text("\nNo faults found.", "green")


def cost_lines(costs: ExpansionSizes) -> Lines:
    """Yield the features and the rules that add most to the size of the expanded grammar."""
    if not costs.without_feature:
        return
    yield heading("Features that multiply the expansion most")
    rows = (
        (feature, f"{costs.total / size:.2f}x", f"{size:,}")
        for feature, size in costs.without_feature[:_FEATURES_SHOWN]
    )
    yield table(["Feature", "Multiplies by", "Expansions without it"], rows)
    yield heading(f"Rules that make most of the {costs.total:,} expansions, duplicates included")
    largest = ((f"{size:,}", s.line or None, s.text) for s, size in costs.by_rule[:_RULES_SHOWN])
    yield table(["Expansions", "Line", "Rule"], largest)


def _finding_lines(findings: Sequence[Finding]) -> Lines:
    for kind in FindingKind:
        of_kind = [finding for finding in findings if finding.kind is kind]
        if of_kind:
            yield heading(kind.value)
        for finding in of_kind[:_FINDINGS_OF_A_KIND]:
            subject = _with_line(finding.subject, finding.line)
            if len(subject + finding.detail) > WIDTH - 6 and finding.detail:
                yield indented(subject)
                yield indented(f"({finding.detail})", 6)
            else:
                yield indented(f"{subject}  ({finding.detail})" if finding.detail else subject)
        yield from more(len(of_kind) - _FINDINGS_OF_A_KIND)


def coverage_lines(coverage: Coverage, is_core: bool) -> Lines:
    """Yield how much of a corpus the grammar accepts, and the shortest sentences it rejects."""
    yield from _finding_lines(coverage.unknown_tags)
    yield heading(f"Corpus of {counted(coverage.sentences, 'sentence')}")
    if coverage.sentences and not coverage.unknown_tags:
        yield indented("Every tag is introduced by some rule.")
    if coverage.tried:
        yield indented(
            f"Of {coverage.tried:,} with up to {coverage.most_tokens} tokens, "
            f"{'the written rules accept' if is_core else 'the grammar accepts'} "
            f"{coverage.accepted:,} ({coverage.accepted / coverage.tried:.1%})."
        )
    if coverage.shortest_rejected:
        yield heading("The shortest rejected; give one as --sentence to see why")
        for sentence in coverage.shortest_rejected:
            yield indented(_tagged_words(sentence))


def _tagged_words(sentence: Sentence, start: int = 0, end: int | None = None) -> str:
    tokens = list(zip(sentence.words, sentence.tags, strict=True))[start:end]
    return " ".join(word if tag in ("", word) else f"{word}/{tag}" for word, tag in tokens)


def acceptance_lines(result: SentenceResult) -> Lines:
    """Yield a parse of an accepted sentence, or the reasons that a sentence was rejected."""
    sentence = result.sentence
    yield heading(_tagged_words(sentence))
    if result.diagnosis is None:
        parses = "endless parses" if result.parses == math.inf else counted(result.parses, "parse")
        yield text(f"Accepted, with {parses}{'' if result.parses == 1 else ', such as'}:", "green")
        yield from _tree_lines(sentence)
        return
    yield text("Rejected.", "red")
    if result.unknown_tags:
        hint = "; is each token written word/TAG?" if sentence.words == sentence.tags else "."
        yield text(f"No rule introduces {', '.join(result.unknown_tags)}{result.hint or hint}")
    if not any(fragment.label for fragment in result.diagnosis.fragments):
        return
    yield text("\nThe largest fragments", "bold")
    fragments = result.diagnosis.fragments
    yield table(
        ["Category", "Tokens"],
        ((f.label or None, _tagged_words(sentence, *f[:2])) for f in fragments),
    )
    yield from _clash_lines(result.diagnosis, sentence)
    if result.diagnosis.rule_is_missing and not result.unknown_tags:
        yield text("\nA rule is missing: no feature clash explains the whole.")


def _clash_lines(diagnosis: Diagnosis, sentence: Sentence) -> Lines:
    """Yield the feature clashes that keep a sentence, or part of it, from parsing."""
    start, end = diagnosis.blocked
    for number, reading in enumerate(diagnosis.readings):
        what = "this clash" if len(reading) == 1 else "these clashes"
        if number:
            title = f"Or, on another reading, but for {what}"
        elif end - start == len(sentence):
            title = f"It would parse but for {what}"
        else:
            title = f'"{abridged(sentence.words[start:end])}" would be one phrase but for {what}'
        yield text(f"\n{title}", "bold")
        for source, cause, _ in reading:
            yield indented(_with_line(source.text, source.line))
            yield indented(cause, 6)


def _tree_lines(sentence: Sentence) -> Lines:
    """Yield a tree with one node a line, indented by depth.

    The lowest node over a single token shares that token's line.
    """
    above: list[Bracket] = []
    pending = list(reversed(sentence.brackets))
    for position in range(len(sentence)):
        above = [bracket for bracket in above if bracket.end > position]
        labels = []
        while pending and pending[-1].start == position:
            above.append(pending.pop())
            labels.append((len(above), above[-1].label))
        token = _tagged_words(sentence, position, position + 1)
        if labels and above[-1].end == position + 1:
            labels[-1] = (len(above), f"{above[-1].label}  {token}")
        else:
            labels.append((len(above) + 1, token))
        yield from (indented(label, min(2 * depth, WIDTH // 2)) for depth, label in labels)


def usage_lines(usage: Sequence[RuleUsage], top: int | None) -> Lines:
    """Yield each kind of rule, most used first, and then the written rules never used."""
    by_kind = {
        title: [row for row in usage if row.source.kind == kind]
        for kind, title in _KIND_TITLES.items()
    }
    for title, rows in by_kind.items():
        if used := sorted((row for row in rows if not row.is_unused), key=lambda row: -row.count):
            yield heading(f"{title}: {len(used):,} of {len(rows):,} used")
            yield from _first_rows(["Count", "Line", "Rule"], list(map(_usage_row, used)), top)
    for title, rows in by_kind.items():
        if unused := [row.source for row in rows if row.is_unused and row.source.line]:
            yield heading(f"{title} never used (count under {UNUSED_BELOW}): {len(unused):,}")
            yield from _first_rows(["Line", "Rule"], [(s.line, s.text) for s in unused], top)


def _usage_row(row: RuleUsage) -> tuple[object, ...]:
    example = f'\n  "{row.examples[0]}"' if row.examples else ""
    return f"{row.count:,.1f}", row.source.line or None, row.source.text + example


def _first_rows(columns: list[str], rows: Sequence[Sequence[object]], top: int | None) -> Lines:
    yield table(columns, rows[:top])
    yield from more(len(rows) - len(rows[:top]))
