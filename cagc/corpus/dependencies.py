"""A sentence's dependencies, and the brackets that its words' subtrees make."""

from collections.abc import Sequence

from cagc.corpus.sentence import EMPTY, SOME_PHRASE, Bracket, Sentence
from cagc.support.errors import CagcError, Problem

# Treebanks differ on where tokens with these universal tags attach.
LOOSELY_ATTACHED = frozenset({"PUNCT", "CCONJ"})
_FUNCTION_WORDS = frozenset({"ADP", "AUX", "DET", "PART", "SCONJ"})
_OPENING, _CLOSING = ("(", "[", "\uff08"), (")", "]", "\uff09")


def has_heads(sentence: Sentence) -> bool:
    """Tell whether a sentence was read with dependency heads."""
    return bool(sentence.annotation and set(sentence.annotation.heads) - {EMPTY})


def heads_of(sentence: Sentence) -> list[int]:
    """Return each token's head by its position from 0, with -1 for a root or for no head."""
    cells = sentence.annotation.heads if sentence.annotation else (EMPTY,) * len(sentence)
    positions = {str(number): number - 1 for number in range(len(sentence) + 1)} | {EMPTY: -1}
    for word, cell in zip(sentence.words, cells, strict=True):
        if cell not in positions:
            cause = f"the HEAD of '{word}' is '{cell}', not 0 or a number up to {len(sentence)}"
            raise CagcError(Problem(cause, sentence.path, sentence.line))
    heads = [positions[cell] for cell in cells]
    if len(reached := _from_the_top(heads)) < len(heads):
        word = sentence.words[min(set(range(len(heads))).difference(reached))]
        cause = f"the heads above '{word}' run in a circle and never reach the root"
        raise CagcError(Problem(cause, sentence.path, sentence.line))
    return heads


def subtrees(heads: Sequence[int], counted: Sequence[bool]) -> list[tuple[int, Bracket]]:
    """Return each word whose subtree covers consecutive tokens, with the subtree's span.

    Only `counted` tokens matter.
    """
    starts = [place if counts else len(heads) for place, counts in enumerate(counted)]
    ends = [place + 1 if counts else 0 for place, counts in enumerate(counted)]
    sizes = list(map(int, counted))
    order = _from_the_top(heads)
    for word in reversed(order):
        if (head := heads[word]) >= 0:
            starts[head], ends[head] = min(starts[head], starts[word]), max(ends[head], ends[word])
            sizes[head] += sizes[word]
    return [
        (word, Bracket(starts[word], ends[word]))
        for word in order
        if 0 < sizes[word] == sum(counted[starts[word] : ends[word]])
    ]


def with_subtrees(sentence: Sentence, ignored: frozenset[str] = LOOSELY_ATTACHED) -> Sentence:
    """Return the sentence with a bracket for each unbroken subtree of two tokens or more.

    Tokens with an `ignored` universal tag break no subtree, and stand at the edge of none.
    """
    counted = [tag not in ignored for tag in universal_tags(sentence)]
    spans = dict.fromkeys(bracket for _, bracket in subtrees(heads_of(sentence), counted))
    return sentence.with_brackets(span for span in spans if span.end - span.start > 1)


def as_bracketed(sentence: Sentence) -> Sentence:
    """Return the sentence with its own brackets, or failing those with its subtrees as brackets."""
    return with_subtrees(sentence) if has_heads(sentence) and not sentence.brackets else sentence


def as_phrases(sentence: Sentence) -> Sentence:
    """Return the sentence for training, with a phrase for each unbroken subtree.

    A single content word is a phrase too. A subtree that holds one of a pair of parentheses takes
    in the other, if that adjoins it.
    """
    if not has_heads(sentence):
        return sentence.with_brackets(())
    tags, partners, unclosed = universal_tags(sentence), {}, []
    for place, token in enumerate(sentence.words):
        if token in _OPENING:
            unclosed.append(place)
        elif token in _CLOSING and unclosed:
            partners[place] = opening = unclosed.pop()
            partners[opening] = place
    brackets = []
    counted = [tag not in LOOSELY_ATTACHED for tag in tags]
    for word, (start, end, _) in subtrees(heads_of(sentence), counted):
        if end - start == 1 and tags[word] in _FUNCTION_WORDS:
            continue
        after = next((place for place in range(end, len(tags)) if counted[place]), len(tags))
        before = next((place for place in reversed(range(start)) if counted[place]), -1)
        inside = [partners[place] for place in range(start, end) if place in partners]
        near = [place for place in inside if before < place < after]
        brackets.append(Bracket(min([start, *near]), max([end - 1, *near]) + 1, SOME_PHRASE))
    return sentence.with_brackets(brackets)


def universal_tags(sentence: Sentence) -> Sequence[str]:
    """Return the UPOS column if the sentence has one, and otherwise its tags."""
    has_upos = sentence.annotation and EMPTY not in sentence.annotation.upos
    return sentence.annotation.upos if sentence.annotation and has_upos else sentence.tags


def _from_the_top(heads: Sequence[int]) -> list[int]:
    """Return the words that the roots reach, each after its head."""
    dependents: list[list[int]] = [[] for _ in range(len(heads) + 1)]
    for word, head in enumerate(heads):
        dependents[head].append(word)
    order = dependents[-1]
    for word in order:
        order += dependents[word]
    return order
