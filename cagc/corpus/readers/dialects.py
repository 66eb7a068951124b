"""Trees as other treebanks and programs write them, each put into the Penn Treebank's form."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from sys import intern

from cagc.corpus.readers.brackets import tagged_pieces
from cagc.corpus.readers.tagged import BadToken, has_tag
from cagc.corpus.readers.tokens import (
    is_penn_tag,
    is_phrase_label,
    looks_like_tag,
    resemble,
    share,
    split_tokens,
)
from cagc.corpus.readers.trees import TOP, category, is_comment, normalised, read_trees
from cagc.corpus.sentence import EMPTY, Annotation, Sentence
from cagc.corpus.writers import escape
from cagc.support.errors import CagcError, Problem, warn

# From lines and their file's name to trees that still have their roots and function tags.
Dialect = Callable[[Iterable[str], str], Iterator[Sentence]]

_OPENING_CHARACTERS = 3000
_JOIN = "\0"  # between a word, its lemma and its features; no text file holds it

_BLOCK = re.compile(r"\s*/(~?)\*(\s|$)")
_CORPUS_SEARCH = re.compile(
    r"\(IP-(MAT|SUB)\b|\)\s*\(ID [^\s()]+\)\s*\)\s*$|^\(\s*\((CODE|ID|METADATA|VERSION)\s", re.M
)
_NOT_TEXT = frozenset({"ID", "CODE", "CODING", "METADATA", "VERSION", "COMMENT", "LB"})
_FEATURES = re.compile(r"\(([^\s()]+?)##(\S*?)##(?:\s+([^\s()]+)\s*\))?", re.ASCII)
_LEMMA_FEATURE = re.compile(r"(?:^|\|)lem(?:ma)?=([^|]+)")
_WITH_LEMMA = re.compile(r"\(([^\s()]+)\s+([^\s()]+)\s+([^\s()]+)\s*\)", re.ASCII)
_PLAIN_LEAF = re.compile(r"\(([^\s()]+)\s+([^\s()*0][^\s()]*)\s*\)", re.ASCII)
_WORD_BESIDE_PHRASE = re.compile(r"\)\s*[^\s()]|\(\s*[^\s()]+\s+[^\s()][^()]*\(", re.ASCII)
_LABEL = re.compile(r"\(\s*([^\s()]*)", re.ASCII)
_OPENS_CHUNK = re.compile(r"\([^\s()/]+")
_PLACEHOLDER = re.compile(r"XX?|S|NT([-_]?\d+)?|T[-_]?\d+")


def has_comment_blocks(head: Sequence[str]) -> bool:
    first = next((line.lstrip() for line in head if line.strip() and not is_comment(line)), "")
    return first.startswith(("(", "/")) and any(map(_BLOCK.match, head))


def without_comment_blocks(lines: Iterable[str], path: str) -> Iterator[str]:
    """Blank lines for CorpusSearch's `/* */` and `/~* *~/`, so that line numbers hold."""
    closer, first = "", 0
    for number, line in enumerate(lines, 1):
        if not closer and "*" in line and (opener := _BLOCK.match(line)):
            closer, first = f"*{opener[1]}/", number
        if closer:
            _, found, line = line.partition(closer)
            closer = "" if found else closer
        yield line
    if closer:
        raise CagcError(Problem(f"the comment that starts here lacks its '{closer}'", path, first))


def dialect_of(sample: Sequence[str]) -> Dialect | None:
    """None for Penn's own trees, and for anything that is not a tree."""
    start = next((n for n, line in enumerate(sample) if line.lstrip()[:1] == "("), len(sample))
    text = "\n".join(sample[start:]).lstrip()
    if "##" in text and _FEATURES.search(text, 0, _OPENING_CHARACTERS):
        return _read_with_features
    if any(mark in text for mark in ("(IP-", "(ID ", "(CODE")) and _CORPUS_SEARCH.search(text):
        pairs = [pair for pair in _PLAIN_LEAF.findall(text) if category(pair[0]) not in _NOT_TEXT]
        dashed = len(pairs) > 2 and share("-" in word[1:-1] for _, word in pairs) > 0.8
        return partial(_read_corpus_search, has_lemmas=dashed)
    opening = "\n".join(line for line in text[:_OPENING_CHARACTERS].split("\n") if line.strip())
    opening = opening[: opening.rfind(")") + 1] or opening.rpartition(" ")[0]
    if "/" in opening and _is_chunked(split_tokens(opening)):
        return _read_chunks
    if _has_lemmas(opening):
        return read_with_lemmas
    if all(_PLACEHOLDER.fullmatch(label[1]) for label in _LABEL.finditer(opening)):
        words = _LABEL.sub("", _PLAIN_LEAF.sub("", opening))
        if any(map(str.islower, words)) and all(map(is_comment, filter(None, sample[:start]))):
            return partial(read_trees, verbatim=True, whole=False, bare_words=True)
    return None


def read_dialect(
    dialect: Dialect, lines: Iterable[str], path: str, verbatim: bool = False
) -> Iterator[Sentence]:
    """Empty elements and markup are gone even from `verbatim` trees."""
    trees = dialect(lines, path)
    return trees if verbatim else map(normalised, trees)


def _is_chunked(tokens: Sequence[str]) -> bool:
    """Whether labelled brackets hold `word/TAG` tokens, as NLTK prints its chunks."""
    if not _OPENS_CHUNK.fullmatch(tokens[0]):
        return False
    words = [token for token in tokens if token.strip(")") and not _OPENS_CHUNK.fullmatch(token)]
    if share(has_tag(word, "/") for word in words) < 0.7:
        return False
    tags = [word.rpartition("/")[2].rstrip(")") for word in words]
    has_siblings = tokens[0][1:] != TOP and not all(word.endswith(")") for word in words)
    return has_siblings or share(map(looks_like_tag, tags)) > 0.7


def _has_lemmas(text: str) -> bool:
    leaves = _WITH_LEMMA.findall(text)
    if len(leaves) < 2 or len(leaves) < 4 * len(_PLAIN_LEAF.findall(text)):
        return False
    text = "\n".join(line for line in text.split("\n") if not is_comment(line))
    return (
        not _WORD_BESIDE_PHRASE.search(text)
        and any(_LABEL.findall(_WITH_LEMMA.sub("", text)))
        and share(len(word) > 1 and resemble(word, lemma) for _, word, lemma in leaves) >= 0.25
        and share(is_phrase_label(tag) or is_penn_tag(word) for tag, word, _ in leaves) < 0.5
    )


def _rewritten(
    lines: Iterable[str], path: str, rewrite: Callable[[str], str], mend: bool = False
) -> Iterator[Sentence]:
    number, line = 0, ""

    def penn_lines() -> Iterator[str]:
        nonlocal number, line
        for number, line in enumerate(lines, 1):  # noqa: B007
            yield rewrite(line)

    try:
        yield from read_trees(penn_lines(), path, verbatim=True, whole=False, mend=mend)
    except BadToken as fault:
        raise CagcError(Problem(fault.args[0], path, number, 0, line)) from None
    except CagcError as error:  # its columns are not the file's
        causes = (re.sub(f"{_JOIN}[^')]*", "", problem.cause) for problem in error.problems)
        pairs = zip(error.problems, causes, strict=True)
        raise CagcError(*(replace(p, cause=c, column=0, excerpt="") for p, c in pairs)) from None


def _read_chunks(lines: Iterable[str], path: str) -> Iterator[Sentence]:
    def leaves(token: str) -> str:
        if _OPENS_CHUNK.fullmatch(token):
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
    """`(tag word lemma)`. CESS, the best known, has a few trees that are out by one parenthesis."""
    rewrite = partial(_WITH_LEMMA.sub, rf"(\1 \2{_JOIN}\3)")
    for tree in _rewritten(lines, path, rewrite, mend=True):
        keep = [_JOIN in word or word[0] != "*" or len(word) < 2 for word in tree.words]
        yield _with_lemmas(tree if all(keep) else tree.keeping(keep))


def _read_with_features(lines: Iterable[str], path: str) -> Iterator[Sentence]:
    """`(TAG-FUNCTION##lem=x|case=nom## word)`, as in the SPMRL shared tasks."""

    def node(found: re.Match[str]) -> str:
        label, features, word = found.groups()
        if word is None:
            return f"({label}"
        lemma = _LEMMA_FEATURE.search(features)
        rest = _LEMMA_FEATURE.sub("", features).strip("|")
        cells = word, lemma[1] if lemma else EMPTY, rest or EMPTY
        return f"({category(label)} {escape(_JOIN.join(cells))})"

    return map(_with_lemmas, _rewritten(lines, path, partial(_FEATURES.sub, node)))


def _with_lemmas(tree: Sentence) -> Sentence:
    if not tree.words:
        return tree
    cells = [(*map(intern, word.split(_JOIN)), EMPTY, EMPTY)[:3] for word in tree.words]
    words, lemmas, features = zip(*cells, strict=True)
    annotation = Annotation.of_tags(tree.tags)._replace(lemmas=lemmas, feats=features)
    return replace(tree, words=words, annotation=annotation)


def _read_corpus_search(lines: Iterable[str], path: str, has_lemmas: bool) -> Iterator[Sentence]:
    """The `.psd` files of the Penn historical corpora and their kin."""
    if has_lemmas:
        warn(Problem("the leaves are read as word-lemma", path))
    for tree in read_trees(without_comment_blocks(lines, path), path, verbatim=True, whole=False):
        keep = list(map(_is_word, tree.words, tree.tags))
        for start, end, label in tree.brackets:
            if category(label) in _NOT_TEXT:
                keep[start:end] = [False] * (end - start)
        if any(keep):
            tree = tree.keeping(keep)
            if has_lemmas:
                tree = _with_lemmas(replace(tree, words=tuple(map(_parted, tree.words))))
            yield tree


def _is_word(word: str, tag: str) -> bool:
    kind = category(tag)
    if word == "0":
        return kind in ("NUM", "CD")
    return kind in ("SYM", "PU") if word[0] == "*" else kind not in _NOT_TEXT


def _parted(leaf: str) -> str:
    """A dash in the word is in its lemma too, so the middle one stands between them."""
    parts = leaf.split("-")
    middle = (len(parts) + 1) // 2
    word, lemma = "-".join(parts[:middle]), "-".join(parts[middle:])
    return word + _JOIN + lemma if word and lemma else leaf
