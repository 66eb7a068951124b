"""The readers of trees in other conventions than the Penn Treebank's, and a tree file's layout.

Each of these readers yields verbatim trees, which still have their roots and function tags.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from sys import intern
from typing import NamedTuple

from cagc.corpus.readers.brackets import tagged_pieces
from cagc.corpus.readers.tokens import BadToken, has_tag, split_tokens
from cagc.corpus.readers.trees import category, is_comment, normalised, read_trees
from cagc.corpus.sentence import EMPTY, Annotation, Sentence
from cagc.corpus.writers import escape
from cagc.support.errors import CagcError, Problem

TreeDialect = Callable[[Iterable[str], str], Iterator[Sentence]]

_JOIN = "\0"  # between a word, its lemma and its features; no text file holds it

_SQUARE = str.maketrans({"[": "(", "]": ")", "(": "-LRB-", ")": "-RRB-"})
_QTREE_DOT = re.compile(r"\[\.(?=\w)")

COMMENT_BLOCK = re.compile(r"\s*/(~?)\*(\s|$)")
OPENS_CHUNK = re.compile(r"\([^\s()/]+")
NOT_TEXT = frozenset({"ID", "CODE", "CODING", "METADATA", "VERSION", "COMMENT", "LB"})
WITH_FEATURES = re.compile(r"\(([^\s()]+?)##(\S*?)##(?:\s+([^\s()]+)\s*\))?", re.ASCII)
_LEMMA_FEATURE = re.compile(r"(?:^|\|)lem(?:ma)?=([^|]+)")
WITH_LEMMA = re.compile(r"\(([^\s()]+)\s+([^\s()]+)\s+([^\s()]+)\s*\)", re.ASCII)


class TreeLayout(NamedTuple):
    """This describes a file of trees."""

    dialect: TreeDialect | None  # one of the readers below; None for Penn's own conventions
    verbatim: bool = False  # whether roots, traces and function tags are kept, as evalb does

    def read(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Yield the trees. A dialect's empty elements and markup are dropped even if verbatim."""
        if self.dialect is None:
            return read_trees(lines, path, self.verbatim)
        trees = self.dialect(lines, path)
        return trees if self.verbatim else map(normalised, trees)


def without_comment_blocks(lines: Iterable[str], path: str) -> Iterator[str]:
    """Blank out CorpusSearch's `/* */` and `/~* *~/` comments, so that line numbers hold."""
    closer, first = "", 0
    for number, line in enumerate(lines, 1):
        if not closer and "*" in line and (opener := COMMENT_BLOCK.match(line)):
            closer, first = f"*{opener[1]}/", number
        if closer:
            _, found, line = line.partition(closer)
            closer = "" if found else closer
        yield line
    if closer:
        raise CagcError(Problem(f"the comment that starts here lacks its '{closer}'", path, first))


def read_square_brackets(lines: Iterable[str], path: str) -> Iterator[Sentence]:
    """Read trees as linguists type them: `[S [NP [N owls]] [VP [V hoot]]]`, or `[.S` for LaTeX."""
    return _rewritten(lines, path, lambda line: _QTREE_DOT.sub("[", line).translate(_SQUARE))


def read_bare_words(lines: Iterable[str], path: str) -> Iterator[Sentence]:
    """Read induced trees, whose words have no tags."""
    return read_trees(lines, path, verbatim=True, whole=False, bare_words=True)


def _rewritten(
    lines: Iterable[str], path: str, rewrite: Callable[[str], str], mend: bool = False
) -> Iterator[Sentence]:
    """Read the trees after `rewrite` has put each line into Penn's form."""
    number, line = 0, ""

    def penn_lines() -> Iterator[str]:
        nonlocal number, line
        for number, line in enumerate(lines, 1):  # noqa: B007
            yield rewrite(line)

    try:
        yield from read_trees(penn_lines(), path, verbatim=True, whole=False, mend=mend)
    except BadToken as fault:
        raise fault.located(path, number, line) from None
    except CagcError as error:  # its columns are not the file's
        causes = (re.sub(f"{_JOIN}[^')]*", "", problem.cause) for problem in error.problems)
        pairs = zip(error.problems, causes, strict=True)
        raise CagcError(*(replace(p, cause=c, column=0, excerpt="") for p, c in pairs)) from None


def read_chunks(lines: Iterable[str], path: str) -> Iterator[Sentence]:
    """Read NLTK's chunks, such as `(S (NP Dogs/NNS) ran/VBD)`."""

    def leaves(token: str) -> str:
        if OPENS_CHUNK.fullmatch(token):
            return token
        return "".join(
            piece if isinstance(piece, str) else f"({escape(piece[1])} {escape(piece[0])})"
            for piece in tagged_pieces("/", token)
        )

    def rewrite(line: str) -> str:
        tokens = split_tokens(line)
        if is_comment(line) and not has_tag(tokens[0], "/"):
            return ""
        return line[: len(line) - len(line.lstrip())] + " ".join(map(leaves, tokens))

    return _rewritten(lines, path, rewrite)


def read_with_lemmas(lines: Iterable[str], path: str) -> Iterator[Sentence]:
    """Read `(tag word lemma)` leaves. As in CESS, a tree may be out by one parenthesis."""
    rewrite = partial(WITH_LEMMA.sub, rf"(\1 \2{_JOIN}\3)")
    for tree in _rewritten(lines, path, rewrite, mend=True):
        keep = [_JOIN in word or word[0] != "*" or len(word) < 2 for word in tree.words]
        yield _with_lemmas(tree if all(keep) else tree.keeping(keep))


def read_with_features(lines: Iterable[str], path: str) -> Iterator[Sentence]:
    """Read nodes such as `(TAG-FUNCTION##lem=x|case=nom## word)`, as in SPMRL's files."""

    def node(found: re.Match[str]) -> str:
        label, features, word = found.groups()
        if word is None:
            return f"({label}"
        lemma = _LEMMA_FEATURE.search(features)
        rest = _LEMMA_FEATURE.sub("", features).strip("|")
        cells = word, lemma[1] if lemma else EMPTY, rest or EMPTY
        return f"({category(label)} {escape(_JOIN.join(cells))})"

    return map(_with_lemmas, _rewritten(lines, path, partial(WITH_FEATURES.sub, node)))


def _with_lemmas(tree: Sentence) -> Sentence:
    """Move the lemmas and features that are joined to the words into the annotation."""
    if not tree.words:
        return tree
    cells = [(*map(intern, word.split(_JOIN)), EMPTY, EMPTY)[:3] for word in tree.words]
    words, lemmas, features = zip(*cells, strict=True)
    annotation = Annotation.of_tags(tree.tags)._replace(lemmas=lemmas, feats=features)
    return replace(tree, words=words, annotation=annotation)


def read_corpus_search(lines: Iterable[str], path: str, has_lemmas: bool) -> Iterator[Sentence]:
    """Read the `.psd` files of the Penn historical corpora and their kin."""
    for tree in read_trees(without_comment_blocks(lines, path), path, verbatim=True, whole=False):
        keep = list(map(_is_word, tree.words, tree.tags))
        for start, end, label in tree.brackets:
            if category(label) in NOT_TEXT:
                keep[start:end] = [False] * (end - start)
        if any(keep):
            tree = tree.keeping(keep)
            if has_lemmas:
                tree = _with_lemmas(replace(tree, words=tuple(map(_parted, tree.words))))
            yield tree


def _is_word(word: str, tag: str) -> bool:
    """Tell whether a CorpusSearch leaf is a word, and not markup or an empty element."""
    kind = category(tag)
    if kind == "LB":  # a line break, but the Chinese Treebank has words with this tag
        return word.isalpha()
    if word == "0":
        return kind in ("NUM", "CD")
    return kind in ("SYM", "PU") if word[0] == "*" else kind not in NOT_TEXT


def _parted(leaf: str) -> str:
    """Split `word-lemma` at its middle dash, since a dash in the word is in its lemma too."""
    parts = leaf.split("-")
    middle = (len(parts) + 1) // 2
    word, lemma = "-".join(parts[:middle]), "-".join(parts[middle:])
    return word + _JOIN + lemma if word and lemma else leaf
