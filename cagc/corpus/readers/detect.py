"""Telling a file's format from its first lines, and refusing to guess where two formats fit."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from cagc.corpus.readers.cells import DOCUMENT_START, MARKUP, SENTENCE_ELEMENTS, split_columns
from cagc.corpus.readers.conllu import CONLLU_COLUMNS, CONLLU_ID
from cagc.corpus.readers.layout import evident_layout, has_header
from cagc.corpus.readers.tagged import (
    SEPARATORS,
    closes_bracket,
    has_tag,
    is_chunk_markup,
    separator_of,
)
from cagc.corpus.readers.tokens import (
    SPACE,
    has_letters,
    is_penn_tag,
    is_phrase_label,
    looks_like_tag,
    share,
    split_tokens,
)
from cagc.corpus.readers.tree_shape import Shape
from cagc.corpus.readers.trees import is_comment
from cagc.support.errors import CagcError, Problem

_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 2**18
_LINE_CHARACTERS = 50_000

_WORD_THEN_PUNCTUATION = re.compile(r"""[^.]*[^\W\d_]{2}["')’”]?[.,;?!]["')’”]*""")
_OPENS_TREE = re.compile(r"\(\s*(TOP|ROOT|(\(\s*)?S(INV|Q|BARQ)?(-\S+)?)\s*\(\s*[^\s(]")
_CAPITALS = re.compile(r"[A-Z][^a-z.]+")
_OTHER_SEPARATOR = re.compile(r"[,;|\\^#:]")
_OPENS_BRACKET = re.compile(r"\(+\w[^)]*")
_TAGGED_START = re.compile("[/_]|^=")  # and so no header
# A tab, or a comma, semicolon or quotation mark that is no token, tag or part of a number.
_CELL_EDGE = re.compile(r'\S\t|^[0-9]+[,;] |[,;"](?:[^\s\d/_)]|(?<=[^\s\d/_$(].))')
_ATTACHED_PARENTHESIS = re.compile(r"(?<!\S)\([^\s)]", re.ASCII)

_Lines = list[tuple[int, str]]


def take_sample(lines: Iterator[str]) -> list[str]:
    """The first lines: enough that are neither blank nor comments to show the format."""
    sample: list[str] = []
    count = size = 0
    for line in lines:
        sample.append(line)
        count += bool(line.strip(SPACE)) and not is_comment(line)
        size += len(line) + 1
        if count >= _SAMPLE_LINES or size >= _SAMPLE_CHARACTERS:
            break
    return sample


def shortened(sample: Iterable[str]) -> list[str]:
    """The sample with very long lines cut after a whole token."""
    return [
        line if len(line) <= _LINE_CHARACTERS else line[:_LINE_CHARACTERS].rsplit(" ", 1)[0]
        for line in sample
    ]


def detect_format(sample: Sequence[str], path: str) -> str:
    filled = [(n, line.strip(SPACE)) for n, line in enumerate(sample, 1) if line.strip(SPACE)]
    lines = [(number, line) for number, line in filled if not is_comment(line)]
    if (
        not lines
        and all(line[0] != ";" or line[1:2] in " ;" for _, line in filled)
        and all(_is_remark(split_tokens(line)) for _, line in filled)
    ):
        return "trees"  # comments alone, which hold no sentence
    lines = lines or filled
    if _OPENS_TREE.match(" ".join(line for _, line in lines[:3])):
        return "trees"
    if _is_conllu(lines):
        return "conllu"
    tagged = _tagged_format(lines, separator_of(sample))
    if tagged and _TAGGED_START.search(lines[0][1]) and not any(map(_CELL_EDGE.search, sample)):
        return tagged
    layout = evident_layout(sample)
    if layout and (layout.packing or layout.names_columns or layout.grid.delimiter.strip()):
        return "table"
    return (
        tagged
        or ("table" if layout else None)
        or _column_format(lines, path)
        or _parenthesised_format(lines, path)
        or ("table" if _is_vertical(filled) or has_header(sample) else None)
        or _symbols_unless_in_doubt(lines, path)
    )


def opens_tree(sample: Sequence[str]) -> bool:
    """Whether these are trees, to which columns given for other files do not apply."""
    lines = [line.lstrip(SPACE) for line in sample if line.strip(SPACE) and not is_comment(line)]
    return bool(lines) and lines[0][0] == "(" and share(line[0] in "()" for line in lines) > 0.5


def checked_symbols(lines: Iterable[str], path: str) -> Iterator[str]:
    """Any text reads as symbols, so watch for later lines that show the guess to be wrong."""
    for number, line in enumerate(lines, 1):
        if "(" in line and _ATTACHED_PARENTHESIS.search(line):
            raise _in_doubt(
                path, (number, line), "this line has parentheses", "brackets", "symbols"
            )
        for separator in SEPARATORS:
            if separator in line and _penn_tagged_share(split_tokens(line), separator) > 0.5:
                cause = "this line has tags but earlier ones have none"
                raise _in_doubt(path, (number, line), cause, "tagged", "symbols")
        yield line


def _is_remark(tokens: list[str]) -> bool:
    """Whether a line that starts with `#` is surely a comment, though `#` is also a tag."""
    return not tokens[0].strip("#") and not any(map(is_penn_tag, tokens[1:2]))


def _in_doubt(path: str, place: tuple[int, str], cause: str, *formats: str) -> CagcError:
    advice = "say what it is with " + " or ".join(f"{{format={name}}}" for name in formats)
    return CagcError(Problem(cause, path, place[0], 0, place[1], advice))


def _penn_tagged_share(tokens: Sequence[str], separator: str) -> float:
    return share(
        has_tag(token, separator) and is_penn_tag(token.rpartition(separator)[2].rstrip(")"))
        for token in tokens
    )


def _tagged_format(lines: _Lines, separator: str) -> str | None:
    rows = [split_tokens(line) for _, line in lines if not is_chunk_markup(line) or "[" in line]
    tokens = [token for row in rows for token in row if token.strip("()[]")]
    tagged = share(has_tag(token, separator) for token in tokens)
    if tagged <= 0.5 and _penn_tagged_share(tokens, separator) < 0.2:
        return None
    bracketed = any(_OPENS_BRACKET.fullmatch(row[0]) for row in rows) or any(
        not token.strip("()") or closes_bracket(token.rpartition(separator)[2])
        for row in rows
        for token in row
    )
    # A tree may have a slash in a word, but a label, which has none, after each `(`.
    if bracketed and Shape.of(lines).is_labelled_tree(separator):
        return None
    return "brackets" if bracketed else "tagged"


def _is_vertical(lines: _Lines) -> bool:
    found = filter(None, (MARKUP.fullmatch(line) for _, line in lines))
    return any(markup[1] in SENTENCE_ELEMENTS for markup in found)


def _is_conllu(lines: _Lines) -> bool:
    rows = [split_columns(line) for _, line in lines if line[0].isdigit()]
    has_heading = not lines[0][1][0].isdigit()
    if has_heading or 2 * len(rows) <= len(lines) or not _is_numbered(rows):
        return False
    return any(len(row) == CONLLU_COLUMNS and "_" in row for row in rows) or all(
        len(split_columns(line)) == CONLLU_COLUMNS and "\t" in line for _, line in lines
    )


def _column_format(lines: _Lines, path: str) -> str | None:
    rows = [split_columns(line) for _, line in lines]
    if any(row[0] == DOCUMENT_START for row in rows):
        return "conll"
    if _is_numbered(rows):
        return "table"
    if len(rows) == 1 and len(rows[0]) > 3:
        return None
    pairs = [row[:2] if len(row) > 1 else [row[0], "no tag"] for row in rows]
    pairs = [pair for pair in pairs if has_letters(pair[1])] or pairs
    words = [word for word, _ in pairs if any(map(str.isalnum, word))]
    if not words or share(map(is_penn_tag, words)) > 0.5:
        return None
    later = [column for row in rows for column in row[2:] if has_letters(column)]
    if any(is_penn_tag(word) and word != tag for word, tag in pairs) and (
        len(set(map(len, rows))) > 1 and share(map(is_penn_tag, later)) > 0.5
    ):
        return None  # sentences of bare tags, some of which start with a tag that is not Penn's
    if share(word[0] == "(" and len(word) > 1 or tag[0] == "(" != tag for word, tag in pairs) > 0.3:
        return None
    if share(is_penn_tag(tag) for _, tag in pairs) >= 0.5:
        return "conll"
    even = share(len(row) == len(rows[0]) > 1 for row in rows) > 0.8
    in_capitals = (
        share(_CAPITALS.fullmatch(tag) and not word.isupper() for word, tag in pairs) > 0.5
    )
    # `in` and `to` are tags in lower case, and also words.
    in_lower_case = share(is_penn_tag(t.upper()) and t not in ("in", "to") for _, t in pairs) > 0.4
    if even and (in_capitals or in_lower_case or all("\t" in line for _, line in lines)):
        return "conll"
    steps = [later - earlier for (earlier, _), (later, _) in pairwise(lines)]
    in_blocks = even and 1 in steps and 2 in steps and len(rows[0]) <= 3 and len(rows) > 5
    if in_blocks and not all(looks_like_tag(word) for word, _ in pairs):
        raise _in_doubt(path, lines[0], "these may be columns or sentences", "conll", "symbols")
    return None


def _is_numbered(rows: list[list[str]]) -> bool:
    """Whether the first column counts the tokens of each sentence."""
    if share(len(row) > 2 and CONLLU_ID.fullmatch(row[0]) for row in rows) <= 0.5:
        return False
    if any(len(row) == CONLLU_COLUMNS and "_" in row for row in rows):
        return True
    numbers = [row[0] for row in rows if row[0].isdigit()]
    tags_second = all(looks_like_tag(row[1]) for row in rows if len(row) > 1)
    return numbers[:2] == ["1", "2"] and len(rows[0]) == len(rows[1]) and not tags_second


def _parenthesised_format(lines: _Lines, path: str) -> str | None:
    start = next((index for index, (_, line) in enumerate(lines) if line[0] == "("), None)
    if start is not None and share(line[0] == "(" for _, line in lines[start:]) > 0.3:
        shape = Shape.of(lines[start:])  # the lines before them may be a header
        spaced = all(token in "()" or not {"(", ")"} & set(token) for token in _tokens(lines))
        labelled = any(map(is_phrase_label, shape.roots + shape.labels))
        plain = not (shape.untagged and (spaced or _is_prose(lines)))
        if shape.format() == "trees" and (labelled or plain):
            return "trees"
    parenthesised = [(number, line) for number, line in lines if "(" in line or ")" in line]
    if not parenthesised or _is_prose(lines):
        return None
    if not any(len(token) > 1 and (token[0] == "(") for token in _tokens(parenthesised)):
        if not any(token in ("(", ")") for token in _tokens(parenthesised)):
            return None  # only inside symbols, as in `model(s)`
        if all(_is_one_bracket(split_tokens(line)) for _, line in lines):
            return "brackets"
        cause = "the parentheses here may be brackets or tokens"
        raise _in_doubt(path, parenthesised[0], cause, "brackets", "symbols")
    if format := Shape.of(lines).format():
        return format
    if _branch_as_words_do(lines):
        return "brackets"
    cause = "the first symbol in each pair of parentheses may be a label or a token"
    raise _in_doubt(path, parenthesised[0], cause, "trees", "brackets")


def _is_one_bracket(tokens: list[str]) -> bool:
    """Whether a line is a whole unlabelled tree, with spaces round its parentheses."""
    depths = list(accumulate((token == "(") - (token == ")") for token in tokens))
    return (
        depths[-1] == 0 and all(d > 0 for d in depths[:-1]) and ("(", ")") not in pairwise(tokens)
    )


def _branch_as_words_do(lines: _Lines) -> bool:
    """As in `(The (boat sank))`: what follows each `(` is a word, and too long for a label."""
    shape = Shape.of(lines)
    firsts = [*shape.roots, *shape.labels, *(tag for tag, _ in shape.leaves)]
    one_leaf_each = len(shape.leaves) == len(shape.roots)
    return one_leaf_each and any(len(first) > 3 and first[1:].islower() for first in firsts)


def _tokens(lines: _Lines) -> list[str]:
    return [token for _, line in lines for token in split_tokens(line)]


def _is_prose(lines: _Lines) -> bool:
    """Whether punctuation is attached to words more often than it stands alone."""
    tokens = _tokens(lines)
    last = {split_tokens(line)[-1] for _, line in lines}
    attached = sum(
        bool(_WORD_THEN_PUNCTUATION.fullmatch(token))
        for token in tokens
        if token in last or not (token.istitle() and token[-1] == ".")  # as abbreviations are
    )
    alone = sum(token.strip("()") in (".", ",", "?", "!") for token in tokens)
    closed = share(line.rstrip("\"')’”")[-1:] in (".", "?", "!") for _, line in lines)
    common = attached > len(tokens) / 25 and (attached > 1 or closed > 0)
    return attached > alone and (common or closed > 0.5)


def _symbols_unless_in_doubt(lines: _Lines, path: str) -> str:
    if _is_prose(lines):
        raise _in_doubt(path, lines[0], "this looks like prose with no tags", "text", "symbols")
    seconds = [_OTHER_SEPARATOR.split(token)[1:2] for token in _tokens(lines)]
    if share(second and is_penn_tag(second[0]) for second in seconds) > 0.5:
        cause = "these words seem to have tags"
        advice = "write them word/TAG, or give {format=symbols}"
        raise CagcError(Problem(cause, path, lines[0][0], 0, lines[0][1], advice))
    return "symbols"
