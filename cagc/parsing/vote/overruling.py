"""Counts the vote's changes to AUTO's trees, since they are the rules to write next."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from cagc.corpus.daughters import with_daughters
from cagc.corpus.sentence import Bracket, Sentence
from cagc.parsing.word_spans import WordSpan, WordSpans

_MOST_KINDS = 20

ChangeKind = Literal["adds", "drops", "relabels"]
_Change = tuple[ChangeKind, str, str, tuple[str, ...]]


class Overruling(NamedTuple):
    """Counts one kind of change that the vote makes to AUTO's trees, with an example's words."""

    kind: ChangeKind
    label: str
    new_label: str
    daughters: tuple[str, ...]
    count: int  # type: ignore[assignment]
    example: tuple[str, ...]


def commonest_overrulings(
    sentences: Iterable[tuple[WordSpans, Sentence, Sentence]],
) -> tuple[Overruling, ...]:
    """Return the commonest changes, given each sentence's words, AUTO's tree and the vote's."""
    examples = defaultdict[_Change, list[tuple[str, ...]]](list)
    for words, auto, voted in sentences:
        for change, span in _changes(words, auto, voted):
            examples[change].append(auto.words[slice(*words.tokens_of(*span))])
    ranked = sorted(examples.items(), key=lambda item: -len(item[1]))[:_MOST_KINDS]
    return tuple(Overruling(*change, len(texts), min(texts, key=len)) for change, texts in ranked)


def _changes(
    words: WordSpans, auto: Sentence, voted: Sentence
) -> Iterator[tuple[_Change, WordSpan]]:
    """Yield each change to one tree, with its span.

    A phrase that keeps its start, label and daughters only follows a change inside it, and does not
    count.
    """
    tags = [auto.tags[position] for position in words.positions]
    old, new = (_phrases(words.labels_by_span(tree.brackets), tags) for tree in (auto, voted))
    same = {(span, label) for (_, label, _), span in old.items()}
    same &= {(span, label) for (_, label, _), span in new.items()}
    added = {p: span for p, span in new.items() if p not in old and (span, p[1]) not in same}
    for phrase, span in old.items():
        _, label, daughters = phrase
        if phrase in new or (span, label) in same:
            continue
        if rival := next((other for other in added if added[other] == span), None):
            del added[rival]
            yield ("relabels", label, rival[1], daughters), span
        else:
            yield ("drops", label, "", daughters), span
    for (_, label, daughters), span in added.items():
        yield ("adds", label, "", daughters), span


def _phrases(
    chains: dict[WordSpan, list[str]], tags: list[str]
) -> dict[tuple[int, str, tuple[str, ...]], WordSpan]:
    """Return each phrase's span, by its start, its label and its daughters."""
    brackets = [Bracket(*span, label) for span, chain in chains.items() for label in chain]
    phrases = {}
    for (start, end, label), daughters in with_daughters(brackets):
        names = tuple(tags[one] if isinstance(one, int) else one.label for one in daughters)
        phrases[start, label, names] = start, end
    return phrases
