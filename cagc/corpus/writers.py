"""Writing sentences as Penn-style trees, and converting them to and from NLTK's trees."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from cagc.corpus.readers.tokens import SPACE
from cagc.corpus.readers.trees import TOP, normalised
from cagc.corpus.sentence import Bracket, Sentence
from cagc.support.errors import CagcError

if TYPE_CHECKING:
    from nltk import Tree

_ESCAPES = str.maketrans({"(": "-LRB-", ")": "-RRB-"} | dict.fromkeys(SPACE, "_"))
_NEEDS_ESCAPE = re.compile(r"[()\s]", re.ASCII)
# The attribute in which a tree keeps its sentence as read, valid while its words are unedited.
_ORIGINAL = "_cagc_sentence"
# In a written tree: a tagged token, the opening of a phrase, its close, or a bare token.
_PIECE = re.compile(r"\([^\s()]+ [^\s()]+ ?\)|\([^\s()]*|\)|[^\s()]+", re.ASCII)


def escape(symbol: str) -> str:
    """Return a word, tag or label with its parentheses and spaces escaped, for a written tree."""
    return symbol.translate(_ESCAPES)


def unescaped_tags(tags: Iterable[str], originals: Iterable[str]) -> tuple[str, ...]:
    """Return the tags, with the original in place of each that is only its escaped form."""
    pairs = zip(tags, originals, strict=True)
    return tuple(original if escape(original) == tag else tag for tag, original in pairs)


def format_tree(sentence: Sentence) -> str:
    """Return the tree as one line under the root TOP. A token with no tag is written bare."""
    words, tags = _escaped(sentence.words), _escaped(sentence.tags)
    labels = _escaped([bracket.label for bracket in sentence.brackets])
    if not words:
        return f"({TOP} ({labels[0]}))" if sentence.is_unparsed else f"({TOP})"
    pieces = [f"({tag} {word})" if tag else word for word, tag in zip(words, tags, strict=True)]
    for (start, end, _), label in zip(reversed(sentence.brackets), reversed(labels), strict=True):
        pieces[start] = f"({label} {pieces[start]}"
        pieces[end - 1] += ")"
    # NLTK would take a backslash before a parenthesis for an escape.
    return f"({TOP} {' '.join(pieces)})".replace("\\)", "\\ )")


def format_indented(sentence: Sentence) -> str:
    """Return the tree in the Penn Treebank's layout, a phrase or a run of tokens a line."""
    lines: list[str] = []
    depth = 0
    follows_phrase = False
    for piece in _PIECE.findall(format_tree(sentence)):
        if piece == ")":
            lines[-1] += " )" if lines[-1].endswith("\\") else ")"
            depth, follows_phrase = depth - 1, True
        elif piece.startswith("(") and not piece.endswith(")"):
            lines.append("  " * depth + piece)
            depth, follows_phrase = depth + 1, False
        elif follows_phrase:
            lines.append("  " * depth + piece)
            follows_phrase = False
        else:
            lines[-1] += f" {piece}"
    return "\n".join(lines)


def _escaped(symbols: Sequence[str]) -> Sequence[str]:
    return [escape(s) for s in symbols] if _NEEDS_ESCAPE.search("".join(symbols)) else symbols


def to_nltk(sentence: Sentence) -> "Tree":
    """Return the tree that NLTK would read from `format_tree`'s line.

    A tree of prose has the attribute `offsets`, with the start and end of each leaf.
    """
    from nltk import Tree

    root = Tree(TOP, [])
    setattr(root, _ORIGINAL, replace(sentence, brackets=(), doubts=()))
    if sentence.source:
        root.offsets = list(sentence.source.offsets)
    path = [(root, len(sentence) + 1)]
    waiting = list(reversed(sentence.brackets))
    for position, (word, tag) in enumerate(zip(sentence.words, sentence.tags, strict=True)):
        while path[-1][1] <= position:
            path.pop()
        while waiting and waiting[-1].start == position:
            _, end, label = waiting.pop()
            node = Tree(escape(label), [])
            path[-1][0].append(node)
            path.append((node, end))
        path[-1][0].append(Tree(escape(tag), [escape(word)]) if tag else escape(word))
    return root


def from_nltk(tree: "Tree") -> Sentence:
    """Return the sentence that reading the tree from a file would give.

    A leaf may also be a `(word, tag)` pair.
    """
    from nltk import Tree

    tokens: list[tuple[str, str]] = []
    brackets: list[Bracket] = []
    waiting: list[tuple[object, int | None]] = [(tree, None)]
    while waiting:
        node, closes = waiting.pop()
        if closes is not None:
            brackets[closes] = brackets[closes]._replace(end=len(tokens))
        elif isinstance(node, str):
            tokens.append((node, ""))
        elif isinstance(node, tuple) and len(node) == 2:
            tokens.append((str(node[0]), str(node[1])))
        elif not isinstance(node, Tree):
            raise CagcError(f"a tree's leaves must be words or (word, tag) pairs, not {node!r}")
        elif len(node) == 1 and isinstance(node[0], str):
            tokens.append((node[0], str(node.label())))
        elif len(node):
            waiting.append((node, len(brackets)))
            brackets.append(Bracket(len(tokens), len(tokens), str(node.label())))
            waiting.extend((child, None) for child in reversed(node))
        elif node is not tree:
            raise CagcError(f"the tag '{node.label()}' has no word")
    words, tags = tuple(word for word, _ in tokens), tuple(tag for _, tag in tokens)
    original = getattr(tree, _ORIGINAL, None)
    if original is None or words != tuple(_escaped(original.words)):
        return normalised(Sentence(words, tags, tuple(brackets)))
    # Escapes are undone, so that the rules see what they would in a command.
    tags = unescaped_tags(tags, original.tags)
    read = normalised(replace(original, tags=tags, brackets=tuple(brackets)))
    return replace(read, source=original.source) if len(read) == len(original) else read
