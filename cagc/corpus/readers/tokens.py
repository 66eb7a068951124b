"""Breaking a line into tokens and a token into word and tag, and telling tags from words."""

import re
from functools import lru_cache
from sys import intern

from cagc.support.errors import CagcError, Problem

SPACE = " \t\n\r\f\v"
SEPARATORS = "/_"  # between a word and its tag
SPACE_TAGS = frozenset({"_SP", "SPACE"})  # spaCy's, for a token of white space
SPACE_TOKENS = frozenset(mark + tag for mark in SEPARATORS for tag in SPACE_TAGS)

TaggedWord = tuple[str, str]

_TOKEN = re.compile(r"\S+", re.ASCII)
_PENN_TAG = re.compile(
    r"CC|CD|DT|EX|FW|IN|JJ[RS]?|LS|MD|NNP?S?|PDT|POS|PR?P\$|PRP|RB[RS]?|RP|SYM|TO|UH|VB[DGNPZ]?"
    r"|WDT|WP\$?|WRB|-[LR]RB-|HYPH|AFX|NFP"
)
_PHRASE_LABEL = re.compile(r"(S|SQ|SINV|SBARQ?|FRAG|(WH)?(N|V|P|ADJ|ADV)P)([-=].*)?", re.IGNORECASE)


class BadToken(Exception):
    """A token cannot be read. The arguments are the cause, and perhaps advice."""

    def located(self, path: str, number: int, line: str, position: int | None = None) -> CagcError:
        """Return this as an error at a line, and at its token number `position` if given."""
        cause, *advice = self.args
        starts = [match.start() + 1 for match in _TOKEN.finditer(line)]
        column = 0 if position is None else starts[position]
        return CagcError(Problem(cause, path, number, column, line, *advice))


def split_tokens(line: str) -> list[str]:
    """Break a line into tokens, at ASCII white space only."""
    # str.split is faster, but also breaks at other spaces and separators, none of them printable.
    return line.split() if line.replace("\t", " ").isprintable() else _TOKEN.findall(line)


def split_tag(separator: str, token: str) -> TaggedWord:
    """Return the word and the tag of a token such as `dog/NN`, or raise BadToken."""
    word, _, tag = token.rpartition(separator)
    if not (word and tag) or tag.isdigit():
        lacks = "word" if tag and token.startswith(separator) and not word else "tag"
        raise BadToken(f"'{token}' has no {lacks}; each token must be written word{separator}TAG")
    if closes_bracket(tag):
        raise BadToken(
            f"the tag of '{token}' has a parenthesis", "for those give {format=brackets}"
        )
    return intern(word), intern(tag)


def closes_bracket(tag: str) -> bool:
    """Tell whether a `)` that closes a bracket is attached to a tag."""
    return len(tag) > 1 and tag.count(")") > tag.count("(")


def has_tag(token: str, separator: str) -> bool:
    """Tell whether a token is a word and a tag. A number is no tag, so `1/2` has none."""
    word, _, tag = token.rpartition(separator)
    return bool(word and tag) and not tag.rstrip(")").isdigit()


def has_penn_tag(token: str, separator: str) -> bool:
    """Tell whether a token is a word and a Penn tag."""
    return has_tag(token, separator) and is_penn_tag(token.rpartition(separator)[2].rstrip(")"))


@lru_cache(maxsize=2**12)
def is_penn_tag(symbol: str) -> bool:
    """Tell whether a symbol is one of the Penn tags that are spelt with letters."""
    return bool(_PENN_TAG.fullmatch(symbol))


def is_phrase_label(symbol: str) -> bool:
    """Tell whether a symbol is one of the Penn Treebank's common phrase labels."""
    return bool(_PHRASE_LABEL.fullmatch(symbol))


def looks_like_tag(symbol: str) -> bool:
    """Tell whether a symbol is in capitals, is punctuation, or is a Penn tag in lower case."""
    return symbol.isupper() or is_penn_tag(symbol.upper()) or not any(map(str.isalnum, symbol))


def has_letters(symbol: str) -> bool:
    """Tell whether a symbol has a letter of any script."""
    return any(map(str.isalpha, symbol))


def resemble(word: str, other: str) -> bool:
    """Tell whether two words start alike, as most words and their lemmas do."""
    return word[:2].casefold() == other[:2].casefold()
