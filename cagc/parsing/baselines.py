"""This module builds right-branching trees, as baselines and to binarise a treebank's trees."""

from collections.abc import Container

from cagc.corpus.sentence import Bracket, Sentence

ADDED = ""  # the label of a node that binarising adds
_BASELINE = "X"


def right_branching(sentence: Sentence) -> Sentence:
    """Return the sentence with a fully right-branching tree."""
    length = len(sentence)
    starts = range(max(length - 1, min(length, 1)))
    return sentence.with_brackets(Bracket(start, length, _BASELINE) for start in starts)


def right_linear(sentence: Sentence, final: Container[str]) -> Sentence:
    """Return a right-branching tree, with the closing run of `final` tags attached high."""
    tree = binarised(sentence.with_brackets(()), final)
    return tree.with_brackets(bracket._replace(label=_BASELINE) for bracket in tree.brackets)


def binarised(tree: Sentence, final: Container[str]) -> Sentence:
    """Return the tree made binary, with right-branching nodes added inside its flat phrases.

    The closing run of `final` tags is attached high. Added nodes have the label `ADDED`.
    """
    length = body = len(tree)
    if not length:
        return tree
    while body > 1 and (tree.tags[body - 1] or tree.words[body - 1]) in final:
        body -= 1
    whole = [bracket for bracket in tree.brackets if bracket[:2] == (0, length)]
    brackets = whole or [Bracket(0, length, ADDED)]
    inner = [
        b._replace(end=min(b.end, body)) for b in tree.brackets[len(whole) :] if b.start < body
    ]
    spans = {bracket[:2] for bracket in inner}
    ends = range(length - 1, max(body, 2) - 1, -1)
    brackets += [Bracket(0, end, ADDED) for end in ends if (0, end) not in spans] + inner

    ends_at: list[list[int]] = [[] for _ in range(length)]
    for start, end in sorted({bracket[:2] for bracket in brackets}):
        ends_at[start].append(end)
    for start, ends_here in enumerate(ends_at):
        for first_end, end in zip([start + 1, *ends_here], ends_here, strict=False):
            position = first_end
            while position < end:
                following = max(ends_at[position], default=position + 1)
                if following < end:
                    brackets.append(Bracket(position, end, ADDED))
                position = following
    return tree.with_brackets(brackets)
