"""Recognising trees and their dialect, and telling them from unlabelled brackets."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import dropwhile

from cagc.corpus.readers import tree_dialects as dialects
from cagc.corpus.readers.detect.sample import Sample
from cagc.corpus.readers.proportions import many, most, nearly_all
from cagc.corpus.readers.tokens import (
    has_letters,
    has_tag,
    is_penn_tag,
    is_phrase_label,
    looks_like_tag,
    resemble,
    split_tokens,
)
from cagc.corpus.readers.trees import PIECE, ROOT_LABELS, TOP, category, is_comment
from cagc.support.errors import Problem, warn

_OPENING_CHARACTERS = 3000

# A tree may stand after its number, which the reader then refuses as text outside any tree.
_OPENS_TREE = re.compile(r"(\d+\s+)?\(\s*(TOP|ROOT|(\(\s*)?S(INV|Q|BARQ)?(-\S+)?)\s*\(\s*[^\s(]")
_OPENS_SQUARE_TREE = re.compile(r"(\[\.?[^\W\d_][^\s\[\]/_]*\s*){2}[^\s\]]")
_CORPUS_SEARCH = re.compile(
    r"^\(\s*(\(\s*)?IP-(MAT|SUB)\b"
    r"|\)\s*\(ID [^\s()]+\)\s*\)\s*$|^\(\s*\((CODE|ID|METADATA|VERSION)\s",
    re.M,
)
_PLAIN_LEAF = re.compile(r"\(([^\s()]+)\s+([^\s()*0][^\s()]*)\s*\)", re.ASCII)
_WORD_BESIDE_PHRASE = re.compile(r"\)\s*[^\s()]|\(\s*[^\s()]+\s+[^\s()][^()]*\(", re.ASCII)
_LABEL = re.compile(r"\(\s*([^\s()]*)", re.ASCII)
_PLACEHOLDER = re.compile(r"XX?|S|NT([-_]?\d+)?|T[-_]?\d+")


def is_trees(sample: Sample) -> bool:
    """Tell whether a file holds trees, perhaps after a header. One with only comments does."""
    if all(map(_is_only_comment, sample.texts)):
        return True
    if _OPENS_TREE.match(" ".join(sample.texts[:3])) or _dialect(sample):
        return True
    lines = list(dropwhile(lambda line: line[0] != "(", sample.texts))
    if not many(line[0] == "(" for line in lines):
        return False
    shape = TreeShape(lines)
    if sample.has_tagged_tokens:  # a tree may have a slash in a word, but not in a label
        firsts = [*shape.roots, *shape.labels, *(tag for tag, _ in shape.leaves)]
        if shape.untagged or not shape.leaves or any(has_tag(f, sample.separator) for f in firsts):
            return False
    if shape.untagged and not any(map(is_phrase_label, shape.roots + shape.labels)):
        is_spaced = all(token in "()" or not {"(", ")"} & set(token) for token in sample.tokens)
        if is_spaced or len(lines) < len(sample.texts) or sample.is_prose:
            return False
    return shape.format() == "trees"


def describe_trees(sample: Sample) -> dialects.TreeLayout:
    """Return the layout of a file of trees, with a warning if its leaves are to be split."""
    dialect = _dialect(sample)
    if dialect is _read_word_lemma_leaves:
        warn(Problem("the leaves are read as word-lemma", sample.path))
    return dialects.TreeLayout(dialect, sample.verbatim)


def has_comment_blocks(head: Sequence[str]) -> bool:
    """Tell whether lines are trees with CorpusSearch's `/* */` comments among them."""
    first = next((line.lstrip() for line in head if line.strip() and not is_comment(line)), "")
    return first.startswith(("(", "/")) and any(map(dialects.COMMENT_BLOCK.match, head))


class TreeShape:
    """This holds what parenthesised lines would consist of, if they were read as trees."""

    def __init__(self, lines: Iterable[str]) -> None:
        self.leaves: list[tuple[str, str]] = []
        self.labels: list[str] = []
        self.roots: list[str] = []
        self.untagged: list[str] = []
        self.daughters = depth = 0  # of the roots
        for opening, label, word, other in PIECE.findall("\n".join(lines)):
            self.daughters += bool(opening) and depth == 1
            if word:
                self.leaves.append((label, word))
            elif opening:
                (self.labels if depth else self.roots).append(label)
                depth += 1
            elif other == ")":
                depth = max(0, depth - 1)
            else:
                self.untagged.append(other)

    def format(self) -> str | None:
        """Return "trees" or "brackets", or None where both readings make sense."""
        named = [label for label in self.roots + self.labels if label]
        tags = [tag for tag, _ in self.leaves if has_letters(tag)]
        words = [word for tag, word in self.leaves if word != tag] + self.untagged
        words = [word for word in words if has_letters(word)]
        # No tree has `(NN :)`, so there both are bare tags.
        words += [tag for tag, word in self.leaves if word in (",", ".", ":") and is_penn_tag(tag)]
        firsts = named + tags
        if any(root and root in ROOT_LABELS for root in self.roots):
            return "trees"
        if most(map(is_penn_tag, words + named)):
            return "brackets"
        if most(map(is_phrase_label, named)):
            return "trees"
        if self.untagged:
            in_capitals = nearly_all(f.isupper() and f not in ("A", "I") for f in firsts)
            are_labels = named and in_capitals and not nearly_all(map(str.isupper, words))
            return "trees" if are_labels else "brackets"
        are_labels = named and not many(map(str.islower, firsts)) and set(firsts).isdisjoint(words)
        if are_labels or not firsts or most(map(is_penn_tag, tags)):
            return "trees"
        if "" in self.labels or ("" in self.roots and self.daughters > len(self.roots)):
            return "brackets"
        # As in `(The (boat sank))`: each tree has one leaf, and a label would be a long word.
        has_words = any(len(first) > 3 and first[1:].islower() for first in firsts)
        return "brackets" if has_words and len(self.leaves) == len(self.roots) else None


def _is_only_comment(line: str) -> bool:
    """Tell whether a line is surely a comment, though `#` is also a tag."""
    first, *later = split_tokens(line)
    return not first.strip("#") and not any(map(is_penn_tag, later[:1]))


_read_word_lemma_leaves = partial(dialects.read_corpus_search, has_lemmas=True)


def _dialect(sample: Sample) -> dialects.TreeDialect | None:
    """Return the reader of the trees' dialect, or None for Penn's and for what is no tree."""
    if _OPENS_SQUARE_TREE.match(" ".join(sample.texts[:3])):
        return dialects.read_square_brackets
    lines = list(dropwhile(lambda line: line.lstrip()[:1] != "(", sample.lines))
    text = "\n".join(lines).lstrip()
    if "##" in text and dialects.WITH_FEATURES.search(text, 0, _OPENING_CHARACTERS):
        return dialects.read_with_features
    if any(mark in text for mark in ("(IP-", "(ID ", "(CODE")) and _CORPUS_SEARCH.search(text):
        leaves = _PLAIN_LEAF.findall(text)
        words = [word for tag, word in leaves if category(tag) not in dialects.NOT_TEXT]
        if len(words) > 2 and nearly_all("-" in word[1:-1] for word in words):
            return _read_word_lemma_leaves
        return partial(dialects.read_corpus_search, has_lemmas=False)
    opening = "\n".join(line for line in text[:_OPENING_CHARACTERS].split("\n") if line.strip())
    opening = opening[: opening.rfind(")") + 1] or opening.rpartition(" ")[0]
    if "/" in opening and _is_chunked(split_tokens(opening)):
        return dialects.read_chunks
    if _has_lemmas(opening):
        return dialects.read_with_lemmas
    if all(_PLACEHOLDER.fullmatch(label[1]) for label in _LABEL.finditer(opening)):
        bare = _LABEL.sub("", _PLAIN_LEAF.sub("", opening))
        if any(map(str.islower, bare)) and sample.texts[0][0] == "(":
            return dialects.read_bare_words
    return None


def _is_chunked(tokens: Sequence[str]) -> bool:
    """Tell whether labelled brackets hold `word/TAG` tokens, as NLTK prints its chunks."""
    opens = dialects.OPENS_CHUNK.fullmatch
    words = [token for token in tokens if token.strip(")") and not opens(token)]
    if not (opens(tokens[0]) and nearly_all(has_tag(word, "/") for word in words)):
        return False
    labels = (label for label, _ in TreeShape([" ".join(tokens)]).leaves)
    if sum(is_penn_tag(label) and not is_phrase_label(label) for label in labels) == len(words):
        return False  # each word has its tag already, as in (NNP AC/DC)
    has_siblings = tokens[0][1:] != TOP and not all(word.endswith(")") for word in words)
    tags = (word.rpartition("/")[2].rstrip(")") for word in words)
    return has_siblings or nearly_all(map(looks_like_tag, tags))


def _has_lemmas(text: str) -> bool:
    """Tell whether the leaves are `(tag word lemma)`, and not brackets round three symbols."""
    leaves = dialects.WITH_LEMMA.findall(text)
    if len(leaves) < max(2, 4 * len(_PLAIN_LEAF.findall(text))):
        return False
    text = "\n".join(line for line in text.split("\n") if not is_comment(line))
    return (
        not _WORD_BESIDE_PHRASE.search(text)
        and any(_LABEL.findall(dialects.WITH_LEMMA.sub("", text)))
        and many(len(word) > 1 and resemble(word, lemma) for _, word, lemma in leaves)
        and most(not (is_phrase_label(tag) or is_penn_tag(word)) for tag, word, _ in leaves)
    )
