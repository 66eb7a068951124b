"""The reader of Penn-style trees, one a line or indented."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import accumulate, compress
from operator import lt
from sys import intern
from typing import NamedTuple

from cagc.corpus.readers.tokens import SPACE, is_phrase_label
from cagc.corpus.sentence import NO_PARSE, Bracket, Sentence
from cagc.support.errors import CagcError, Problem, warn
from cagc.support.limits import LINE_CHARACTERS, TREE_DEPTH

TOP = "TOP"
ROOT_LABELS = (TOP, "ROOT", "VROOT", "")
_CHARNIAK_ROOT = "S1"  # a root only where it is outermost and has one daughter
TRACE = "-NONE-"

# The groups: an opening parenthesis, its label, the word if it is a leaf; or anything else.
PIECE = re.compile(r"(\()\s*+([^\s()]*+)(?:\s++([^\s()]++)\s*+\))?|(\)|[^\s()]+)", re.ASCII)
_OPENING = re.compile(r"(\s*+)\(\s*+([^\s()]*)", re.ASCII)
# A label that starts with a dash has no function tag, and an `=` after `[` belongs to a feature.
_FUNCTION_TAGS = re.compile(r"([^-=\[]+)[-=]")
UNREAD_MARKER = "# UNREAD FROM HERE"  # a line after which a file's trees are not used
_COMMENT_MARKS = ("#", "%", ";", "//", "*x*", "<", "(c) ", "(C) ")
_LEAF = re.compile(r"\([^\s()]++\s++[^\s()]++\s*+\)\s*+[()]", re.ASCII)
_ELLIPSIS = re.compile(r"\([^\s()]++\s++\*0\*\s*+\)", re.ASCII)  # as in CESS and AnCora
_IF_UNLABELLED = "for unlabelled brackets give {format=brackets}"
_MAY_BE_EMPTY = (*ROOT_LABELS, NO_PARSE)
# As Bracket._make, but several times as fast.
_make_bracket: Callable[[tuple[int, int, str]], Bracket] = partial(tuple.__new__, Bracket)


def read_trees(
    lines: Iterable[str],
    path: str,
    verbatim: bool = False,
    *,
    whole: bool = True,
    mend: bool = False,
    bare_words: bool = False,
) -> Iterator[Sentence]:
    """Yield a sentence for each tree.

    With `verbatim` nothing is removed, and unless `whole` is false a tree is read as evalb reads
    it: all the trees on a line are one sentence, and a blank line among trees written one a line
    is an empty sentence. With `mend`, a tree may be out by one parenthesis. With `bare_words`, a
    word needs no tag.
    """
    warned_of_tags = False
    depth_limit = TREE_DEPTH.value
    whole = whole and verbatim
    for line, text in _balanced_texts(lines, path, whole, mend):
        if "*0*" in text:
            text = _ELLIPSIS.sub(f"({TRACE} *0*)", text)
        for tree in _parse(
            text, path, line, _ParseOptions(verbatim, whole, bare_words, depth_limit)
        ):
            if not warned_of_tags and "" in tree.tags:
                warned_of_tags = True
                word = tree.words[tree.tags.index("")]
                warn(Problem(f"these trees have words without tags, such as '{word}'", path, line))
            if not (whole or tree.words):
                warn(Problem("this tree has no words, so its sentence is empty", path, line))
            yield tree


def is_unread_marker(line: str) -> bool:
    """Say whether a line starts with `UNREAD_MARKER`, in any case and with any spacing."""
    return "".join(line.upper().split()).startswith(UNREAD_MARKER.replace(" ", ""))


def normalised(tree: Sentence) -> Sentence:
    """Strip a tree as written of its root, traces, emptied nodes, function tags and indices."""
    starts = [bracket.start for bracket in tree.brackets]
    ends = [bracket.end for bracket in tree.brackets]
    labels = [bracket.label for bracket in tree.brackets]
    if (annotation := tree.annotation) and TRACE in tree.tags:
        annotation = annotation.keeping([tag != TRACE for tag in tree.tags])
    return replace(
        _cleaned(tree.words, tree.tags, starts, ends, labels, tree.path, tree.line),
        weight=tree.weight,
        annotation=annotation,
    )


def has_root(tree: Sentence) -> bool:
    """Tell whether a tree's outermost bracket, as written, is only a wrapper such as ROOT."""
    whole = [label for start, end, label in tree.brackets[:2] if 0 < end - start == len(tree)]
    return bool(whole) and (whole[0] in ROOT_LABELS or whole[:-1] == [_CHARNIAK_ROOT])


def is_comment(line: str) -> bool:
    """Tell whether a line would be a comment if it stood between trees."""
    return line.lstrip(SPACE).startswith(_COMMENT_MARKS)


def _cleaned(
    words: Sequence[str],
    tags: Sequence[str],
    starts: list[int],
    ends: list[int],
    labels: list[str],
    path: str,
    line: int,
) -> Sentence:
    """Build a sentence from a tree's tokens and nodes, leaving out what `normalised` does."""
    roots = 0
    if labels[:1] == [_CHARNIAK_ROOT] and (starts[1:2], ends[1:2]) == ([0], [len(words)]):
        labels = [TOP, *labels[1:]]
    for start, end, label in zip(starts, ends, labels, strict=True):
        if end - start < len(words) or label not in ROOT_LABELS or (roots and not label):
            break
        roots += 1
    if TRACE in tags:
        keep = [tag != TRACE for tag in tags]
        position = list(accumulate(keep, initial=0))
        words, tags = list(compress(words, keep)), list(compress(tags, keep))
        starts, ends = [position[start] for start in starts], [position[end] for end in ends]
    nodes = compress(zip(starts, ends, map(category, labels), strict=True), map(lt, starts, ends))
    brackets = tuple(map(_make_bracket, nodes))[roots:]
    return Sentence(tuple(words), tuple(tags), brackets, 1.0, path, line)


@lru_cache(maxsize=4096)
def category(label: str) -> str:
    """Return a label without its function tags and indices, so `NP` for `NP-SBJ-1`."""
    match = _FUNCTION_TAGS.match(label)
    return intern(match[1]) if match else label


def _balanced_texts(
    lines: Iterable[str], path: str, keep_blank: bool, mend: bool
) -> Iterator[tuple[int, str]]:
    """Yield each run of lines whose parentheses balance, after the number of its first line."""
    pending: list[str] = []
    blanks: list[int] = []
    header = first = depth = size = 0
    indent = ""  # of the unfinished tree, with its first parenthesis
    size_limit = LINE_CHARACTERS.value
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if pending:
            if line.startswith(indent) and _starts_another_tree(line, pending[0]):
                event = f"the next tree starts on line {number}"
                yield first, _closed(pending, depth, Problem(event, path, first), mend)
                pending, first, size, depth = [], number, 0, 0
        elif not (text := line.lstrip(SPACE)):
            if keep_blank:
                blanks.append(number)
            continue
        elif is_comment(text):
            if is_unread_marker(text):
                if any(rest.startswith("(") for _, rest in numbered):
                    warn(Problem("the trees after this line are unread, so not used", path, number))
                break
            continue
        elif text[0] in "()":
            if header and not first:
                warn(Problem("the text before the first tree is skipped", path, header))
            first, size, indent = number, 0, line[: len(line) - len(text) + 1]
        elif not (first or _LEAF.search(text)):
            header = header or number
            continue
        else:
            raise CagcError(Problem("text outside any tree", path, number, 0, line))
        pending.append(line)
        depth += line.count("(") - line.count(")")
        size += len(line)
        if size > size_limit:
            LINE_CHARACTERS.check(size, "the tree that starts here", path, first)
        if depth <= 0:
            keep_blank = keep_blank and len(pending) == 1
            if keep_blank:
                yield from ((blank, "") for blank in blanks)
            if mend and depth == -1 and line.rstrip(SPACE).endswith("))"):
                warn(Problem("this tree has one ')' too many, so its last is dropped", path, first))
                pending[-1], depth = line.rstrip(SPACE)[:-1], 0
            yield first, "\n".join(pending)
            pending, blanks = [], []
    if pending:
        yield first, _closed(pending, depth, Problem("the file ends", path, first), mend)
    if header and not first:
        raise CagcError(Problem("expected a tree, but no line starts with '('", path, header))
    yield from ((blank, "") for blank in blanks)


def _starts_another_tree(line: str, first: str) -> bool:
    """Tell whether the line opens as the first line of an unfinished tree did."""
    this, that = _OPENING.match(line), _OPENING.match(first)
    if not (this and that and this.groups() == that.groups()):
        return False
    # Where nothing is indented, a root such as S may also be a daughter.
    return that[2] in ROOT_LABELS or first.rstrip(SPACE).endswith(")")


def _closed(lines: list[str], depth: int, event: Problem, mend: bool) -> str:
    """Return an unfinished tree with its last `)` added, if `mend` allows that, or raise."""
    cause = f"the tree that starts here lacks {depth} ')' when {event.cause}"
    if not (mend and depth == 1):
        raise CagcError(replace(event, cause=f"unbalanced parentheses: {cause}"))
    warn(replace(event, cause=f"{cause}, so one is added at its end"))
    return "\n".join(lines) + ")"


class _ParseOptions(NamedTuple):
    verbatim: bool
    whole: bool
    bare_words: bool
    depth_limit: int


def _parse(text: str, path: str, line: int, options: _ParseOptions) -> list[Sentence]:
    """Return the trees in a balanced text."""
    verbatim, whole, bare_words, depth_limit = options
    trees: list[Sentence] = []
    words: list[str] = []
    tags: list[str] = []
    labels: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    unclosed: list[int] = []

    def finish() -> None:
        if verbatim:
            brackets = tuple(map(Bracket, starts, ends, labels))
            trees.append(Sentence(tuple(words), tuple(tags), brackets, 1.0, path, line))
        else:
            trees.append(_cleaned(words, tags, starts, ends, labels, path, line))
        for column in (words, tags, labels, starts, ends):
            column.clear()

    def fault(position: int, cause: str, advice: str = "") -> CagcError:
        return CagcError(replace(_located(cause, text, position, path, line), advice=advice))

    pieces = PIECE.findall(text)
    for position, (opening, label, word, other) in enumerate(pieces):
        if word and label == NO_PARSE and labels == [TOP]:  # one bare token, with no parse
            labels.append(label)
            starts.append(len(words))
            ends.append(len(words) + 1)
            words.append(intern(word))
            tags.append("")
        elif word:
            words.append(intern(word))
            tags.append(intern(label))
            if not (unclosed or whole or len(pieces) == 1):
                raise fault(
                    position,
                    f"'({label} {word})' is outside any tree; are the ')' in their places?",
                )
        elif opening:
            unclosed.append(len(labels))
            labels.append(intern(label))
            starts.append(len(words))
            ends.append(0)
            if len(unclosed) > depth_limit:
                raise fault(position, TREE_DEPTH.cause("the depth of this tree"))
        elif other == ")":
            if not unclosed:
                raise fault(position, "unbalanced parentheses: this ')' closes nothing")
            node = unclosed.pop()
            ends[node] = len(words)
            if starts[node] == len(words) and (words or labels[node] not in _MAY_BE_EMPTY):
                raise fault(position, _empty_node_cause(labels[node]))
            if not (unclosed or whole):
                finish()
        elif not unclosed:
            raise fault(position, f"'{other}' is outside any tree")
        elif bare_words or labels[0] == TOP:  # cagc writes these, for a grammar over words
            words.append(intern(other))
            tags.append("")
        else:
            raise fault(
                position,
                f"the word '{other}' has no tag: trees without tags cannot be read, "
                "each word must be written (TAG word)",
                "" if any(map(is_phrase_label, labels)) else _IF_UNLABELLED,
            )
    if words or whole:
        finish()
    return trees


def _empty_node_cause(label: str) -> str:
    if not label:
        return "a pair of parentheses holds nothing; write a parenthesis as (-LRB- -LRB-)"
    return f"the tag '{label}' has no word; each word must be written (TAG word)"


def _located(cause: str, text: str, position: int, path: str, first_line: int) -> Problem:
    """Return a problem at the line and column of piece number `position` of a tree's text."""
    offset = next(m for index, m in enumerate(PIECE.finditer(text)) if index == position).start()
    line_start = text.rfind("\n", 0, offset) + 1
    line = first_line + text.count("\n", 0, offset)
    return Problem(cause, path, line, offset - line_start + 1, text[line_start:].partition("\n")[0])
