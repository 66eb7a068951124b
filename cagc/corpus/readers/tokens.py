"""Breaking a line into tokens, and telling tags from words when a file's layout is in doubt."""

import re
from collections.abc import Iterable

SPACE = " \t\n\r\f\v"

_TOKEN = re.compile(r"\S+", re.ASCII)
_PENN_TAG = re.compile(
    r"CC|CD|DT|EX|FW|IN|JJ[RS]?|LS|MD|NNP?S?|PDT|POS|PR?P\$|PRP|RB[RS]?|RP|SYM|TO|UH|VB[DGNPZ]?"
    r"|WDT|WP\$?|WRB|-[LR]RB-|HYPH|AFX|NFP"
)
_PHRASE_LABEL = re.compile(r"(S|SQ|SINV|SBARQ?|FRAG|(WH)?(N|V|P|ADJ|ADV)P)([-=].*)?", re.IGNORECASE)


def split_tokens(line: str) -> list[str]:
    """Break at ASCII white space only."""
    # str.split is faster, but also breaks at other spaces and separators, none of them printable.
    return line.split() if line.replace("\t", " ").isprintable() else _TOKEN.findall(line)


def column_of_token(line: str, position: int) -> int:
    """The column, from 1, of the token that `split_tokens` puts at `position`."""
    return [match.start() for match in _TOKEN.finditer(line)][position] + 1


def is_penn_tag(symbol: str) -> bool:
    """Whether this is one of the Penn tags that are spelt with letters."""
    return bool(_PENN_TAG.fullmatch(symbol))


def is_phrase_label(symbol: str) -> bool:
    return bool(_PHRASE_LABEL.fullmatch(symbol))


def resemble(word: str, other: str) -> bool:
    """As most words and their lemmas do."""
    return word[:2].casefold() == other[:2].casefold()


def has_letters(symbol: str) -> bool:
    return any(map(str.isalpha, symbol))


def looks_like_tag(symbol: str) -> bool:
    """Capitals, punctuation, or a Penn tag in lower case."""
    return symbol.isupper() or is_penn_tag(symbol.upper()) or not any(map(str.isalnum, symbol))


def share(verdicts: Iterable[object]) -> float:
    """The fraction that are true; 0 of none."""
    truths = list(map(bool, verdicts))
    return sum(truths) / max(1, len(truths))
