"""This module gives one spelling to tokens that texts and treebanks write in several ways."""

import re
import unicodedata
from functools import lru_cache

OPENING_QUOTE, CLOSING_QUOTE = "``", "''"
HYPHEN = "\u2010"  # unlike "-", it is never a dash

EMOJI = (
    "[\U0001f1e6-\U0001f1ff]{2}|(?:[\u2600-\u27bf\u2b50\u2b55\U0001f300-\U0001faff]"
    "[\ufe0f\U0001f3fb-\U0001f3ff]*(?:\u200d(?=[^\\w\\s]))?)(?:(?<=\u200d)[^\\w\\s]\ufe0f?\u200d?)*"
)
EMOTICON = (
    r"[:;=]['-]?(?:\)+|\(+(?![^\s.!?])|[DPpO](?!\w))|:-?[/|](?![\w/])|<3+(?![\w.,])|\^[_.]?\^|-_-"
)
ADDRESS = (
    r"""(?:(?:https?|ftp)://|www\.)[^\s<>"“”()]*[\w/]|\w[\w.+-]{0,63}@\w[\w-]*(?:\.\w[\w-]*)+"""
    r"""|(?:\w[\w-]{0,62}\.){1,4}(?:com|org|net|edu|gov|io)\b(?:/[^\s<>"“”()]*[\w/])?"""
)

_MARKS = (
    dict.fromkeys(("``", "“", "«", "„", "`", "‘", "‹"), OPENING_QUOTE)
    | dict.fromkeys(("''", "”", "»", "›"), CLOSING_QUOTE)
    | dict.fromkeys(("(", "[", "{", "-LRB-", "-LSB-", "-LCB-"), "-LRB-")
    | dict.fromkeys((")", "]", "}", "-RRB-", "-RSB-", "-RCB-"), "-RRB-")
    | dict.fromkeys("£€¥₹", "$")
    | {HYPHEN: "HYPH"}
)
_SAME = (
    dict.fromkeys(("``", "''", "“", "”", "«", "»", "„"), '"')
    | dict.fromkeys(("`", "‘", "‹", "›"), "'")
    | {HYPHEN: "-", "—": "--", "–": "-", "…": "...", "n?t": "n't", "•": "·"}
    | {"nt": "n't", "ve": "'ve", "ll": "'ll", "u": "you", "ur": "your", "thru": "through"}
    | {"w/": "with", "w/o": "without", "b/c": "because", "cuz": "because", "'em": "them"}
)
# MASC spells some characters by name, and trees escape parentheses.
_ESCAPES = {"’": "'", "ʼ": "'", "RSQUO": "'", "XTILDE": "~", "-LRB-": "(", "-RRB-": ")", "\\/": "/"}
_ESCAPE = re.compile("|".join(map(re.escape, _ESCAPES)))
_FACE = re.compile(f"(?:{EMOJI}|{EMOTICON})+")
_ADDRESS = re.compile(f"<?(?:{ADDRESS})>?|[@#][^\\W\\d]\\w+")


@lru_cache(50_000)
def normalise_word(word: str) -> str:
    """Return the word as the tagger sees it: all addresses alike, and all emoticons alike."""
    if word in _MARKS and word not in _SAME:
        return {"-LRB-": "(", "-RRB-": ")"}.get(_MARKS[word], "$")
    word = _ESCAPE.sub(lambda found: _ESCAPES[found[0]], unicodedata.normalize("NFC", word))
    word = _SAME.get(word, word)
    if word.isalpha():
        return word
    if _ADDRESS.fullmatch(word):
        return "<handle>" if word[0] in "@#" else "<address>"
    return ":)" if _FACE.fullmatch(word) else word


def sure_tag(word: str) -> str:
    """Return the tag that Penn's guidelines always give a token, or "" if there is none."""
    if word.isalpha():
        return "WDT" if word.lower() == "which" else ""
    return _MARKS.get(word) or ("NFP" if is_emoticon(word) else "")


def is_emoticon(word: str) -> bool:
    """Say whether a token is an emoticon or an emoji."""
    return normalise_word(word) == ":)"
