"""Recognising and describing running text: brackets, `word/TAG` tokens and bare symbols."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise

from cagc.corpus.readers.brackets import BracketLayout
from cagc.corpus.readers.cells import is_sentence_markup
from cagc.corpus.readers.detect.column_roles import SampleColumn, tag_column, word_column
from cagc.corpus.readers.detect.sample import Sample
from cagc.corpus.readers.detect.trees import TreeShape
from cagc.corpus.readers.proportions import many, most, nearly_all
from cagc.corpus.readers.symbols import SymbolLayout
from cagc.corpus.readers.tagged import (
    CHUNK,
    FINAL_TAG,
    RULE_LINE,
    TaggedLayout,
    TokenFields,
    is_tagged_comment,
)
from cagc.corpus.readers.tokens import (
    closes_bracket,
    has_letters,
    has_tag,
    is_penn_tag,
    split_tokens,
)
from cagc.support.errors import CagcError, Problem, warn

_FIELD_TOKENS = 300  # enough to show the order of the fields
_MOST_FIELDS = 8
_OTHER_SEPARATOR = re.compile(r"[,;|\\^#:]")
_OPENS_BRACKET = re.compile(r"\(+\w[^)\s]*(\s|$)")


def is_brackets(sample: Sample) -> bool:
    """Tell whether a file has unlabelled brackets. Raise if its parentheses may be other things."""
    if sample.has_tagged_tokens:
        return any(map(_OPENS_BRACKET.match, sample.texts)) or any(
            not token.strip("()") or closes_bracket(token.rpartition(sample.separator)[2])
            for token in sample.tokens
            if ")" in token or "(" in token
        )
    number = next((n for n, line in sample.content.items() if "(" in line or ")" in line), 0)
    if not number or sample.is_prose:
        return False
    if any(len(token) > 1 and token[0] == "(" for token in sample.tokens):
        if TreeShape(sample.texts).format() == "brackets":
            return True
        cause = "the first symbol in each pair of parentheses may be a label or a token"
        raise sample.in_doubt(cause, "trees", "brackets", number=number)
    if {"(", ")"}.isdisjoint(sample.tokens):
        return False  # they are only inside symbols, as in `model(s)`
    if all(_is_one_bracket(split_tokens(line)) for line in sample.texts):
        return True
    cause = "the parentheses here may be brackets or tokens"
    raise sample.in_doubt(cause, "brackets", "symbols", number=number)


def describe_brackets(sample: Sample) -> BracketLayout:
    """Return the layout of a file of brackets, whose tokens may be tagged or bare."""
    tokens = [token for row in _token_rows(sample, sample.lines) for token in row]
    is_tagged = many(has_tag(token, sample.separator) for token in tokens if token.strip("()"))
    return BracketLayout(sample.separator if is_tagged else "")


def is_tagged(sample: Sample) -> bool:
    """Tell whether a file is `word/TAG` text."""
    return sample.has_tagged_tokens


def describe_tagged(sample: Sample) -> TaggedLayout:
    """Return the layout of tagged text, with a warning if its tokens have other fields."""
    separator, has_markup = sample.separator, any(map(is_sentence_markup, sample.lines))
    lines = ["" if is_sentence_markup(line) else line for line in sample.lines]
    if fields := _fields(split_tokens(" ".join(lines)), separator):
        warn(Problem(f"the tokens are read as {fields.pattern(separator)}", sample.path))
    if any(map(CHUNK.fullmatch, lines)) or _has_ruled_paragraphs(lines, separator):
        return TaggedLayout(separator, fields, "chunk", has_markup)
    lines = ["" if RULE_LINE.fullmatch(line) else line for line in lines]
    is_vertical = _has_a_token_a_line(_token_rows(sample, lines), separator)
    return TaggedLayout(separator, fields, "token" if is_vertical else "sentence", has_markup)


def is_symbols(sample: Sample) -> bool:
    """Tell whether a file is bare symbols: neither prose, nor tagged with an unknown separator."""
    seconds = (_OTHER_SEPARATOR.split(token)[1:2] for token in sample.tokens)
    return not (sample.is_prose or most(any(map(is_penn_tag, second)) for second in seconds))


def describe_symbols(sample: Sample) -> SymbolLayout:
    """Return the layout of bare symbols. Any text reads as these, so a guess is checked later."""
    return SymbolLayout(is_strict=sample.format is None)


def why_unrecognised(sample: Sample) -> CagcError:
    """Return the error for a file that no format recognises."""
    if sample.is_prose:
        return sample.in_doubt("this looks like prose with no tags", "text", "symbols")
    number, line = next(iter(sample.content.items()))
    advice = "write them word/TAG, or give {format=symbols}"
    return CagcError(Problem("these words seem to have tags", sample.path, number, 0, line, advice))


def _is_one_bracket(tokens: list[str]) -> bool:
    """Tell whether a line is a whole unlabelled tree, with spaces round its parentheses."""
    *inner, last = accumulate((token == "(") - (token == ")") for token in tokens)
    return last == 0 and all(depth > 0 for depth in inner) and ("(", ")") not in pairwise(tokens)


def _token_rows(sample: Sample, lines: Sequence[str]) -> list[list[str]]:
    """Return the tokens of each line that is no comment."""
    rows = map(split_tokens, lines)
    return [row for row in rows if not (row and is_tagged_comment(row, sample.separator))]


def _has_ruled_paragraphs(lines: Sequence[str], separator: str) -> bool:
    """Tell whether there are `=====` lines, and sentences that run on from line to line."""
    if not any(map(RULE_LINE.fullmatch, lines)):
        return False
    rows = [[] if RULE_LINE.fullmatch(line) else split_tokens(line) for line in lines]
    stops = [any(FINAL_TAG in token.rpartition(separator) for token in row[-2:]) for row in rows]
    runs_on = (not stops[n] for n, pair in enumerate(pairwise(rows)) if all(pair))
    return any(stops) and most(runs_on)


def _has_a_token_a_line(rows: list[list[str]], separator: str) -> bool:
    """Tell whether the lines are the tokens of longer sentences, and not one-word sentences."""
    if any(len(row) > 1 for row in rows):
        return False
    blocks = [len(list(block)) for is_filled, block in groupby(rows, bool) if is_filled]
    return (len(blocks) > 1 and most(size > 1 for size in blocks)) or any(
        before and row and FINAL_TAG in row[0].rpartition(separator)
        for before, row in pairwise(rows)
    )


def _fields(tokens: Sequence[str], separator: str) -> TokenFields | None:
    """Return the order of the tokens' fields, or None for `word/TAG` and where there is doubt."""
    tokens = [token for token in tokens if separator in token][:_FIELD_TOKENS]
    rows = [token.split(separator) for token in tokens if has_letters(token)]
    width, count = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
    if count < 3 or width > _MOST_FIELDS or not nearly_all(len(row) == width for row in rows):
        return None
    cells = zip(*(row for row in rows if len(row) == width), strict=True)
    columns = [SampleColumn(place, "", column) for place, column in enumerate(cells)]
    if width == 2 and columns[1].has_known_tags:  # the usual case, which is quick to see
        return None
    word = word_column(columns)
    others = [column for column in columns if column is not word]
    if not (word and (tag := tag_column(others, word, upos=False))):
        return None
    lemma = next((c.index for c in others if c is not tag and c.repeats(word)), None)
    if lemma is None and (tag is columns[-1] or not tag.has_known_tags or word.looks_like_tags):
        return None
    return TokenFields(width, word.index, tag.index, lemma)
