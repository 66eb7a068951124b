"""This module splits text into tokens, by the Penn Treebank's conventions or a corpus's own."""

import re
from collections.abc import Sequence
from itertools import chain
from typing import Literal, NamedTuple

from cagc.text.abbreviations import is_abbreviation, is_known_word
from cagc.text.conventions import WordConventions
from cagc.text.english_words import word_set
from cagc.text.normalise import ADDRESS, CLOSING_QUOTE, EMOJI, EMOTICON, HYPHEN, OPENING_QUOTE

# The newer conventions split at a hyphen, unless it joins one of these.
_PREFIXES = word_set("""
    ante anti arch bi bio co counter cross cyber de eco ex extra hyper inter intra macro mega
    micro mid mini multi neo non over pan para peri post pre pro pseudo quasi re semi sub super
    trans tri ultra un uni vice mm uh ha
""")
_SUFFIXES = frozenset(("esque", "ette", "fest", "fold", "ish", "itis", "less", "most", "wise"))

_LETTER = (  # with the combining marks, which \w lacks
    r"[\w\u00ad\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0966-\u0e3a\u0e47-\u0e4e"
    r"\u0eb1-\u0ecd\u102b-\u103e\u17b4-\u17d3\u200c]"
)
_OTHER_STOPS = {"。": ".", "।": ".", "۔": ".", "！": "!", "？": "?", "؟": "?"}
_RAISED = "[¹²³⁰⁴-⁹]"
# The marks of footnotes: bare numbers before the next sentence, and those that need no such proof.
_NUMBERED_NOTE = r"""\d{1,3}(?:[-–,]\d{1,3}){0,9}(?=\s+["“‘(]?[A-Z]|\s*\Z)"""
_NOTE = rf"""\[[^\[\]\n]{{1,30}}\](?::\d+)?|\(\d{{1,3}}\)|{_RAISED}+(?:[,˒⁻–]{_RAISED}+)*|[†‡]+
    |[ ]\[\^?\d[-–,\d ]{{0,30}}\]"""
_LINE_BREAK = r"[ \t\r]*\n[ \t]*"
_TOKEN = re.compile(
    rf"""(?P<plain>(?:(?<=\S)[ ])?[A-Za-z]+(?=[ ,]))  # most tokens are, so this comes first
    |(?P<item>(?:^|(?<=\n))[ \t]*(?:\d{{1,2}}\.|[-*•·])(?=[ \t]+\S))
    |(?P<whole>{ADDRESS}|{EMOJI}|(?<![\d(])(?!\b=)(?:{EMOTICON})(?!\w)|(?<!\w)[@\#][^\W\d]\w*
        |\b[A-Z]{{1,2}}\$|\b[CF](?:\+\+|\#)|\b(?:w/o|b/c|[nN]/[aA])\b|\bw/(?!\w)|°[CF]\b
        |\b[A-Z][A-Za-z]*\d\d?\+(?!\w)|\b\d*0['’]s\b|(?<![^\s(=])[-−]\d+(?:\.\d+)?\b|[-=]+>|<[-=]+
        |(?<!\w)['’](?:(?i:em|til|till|cause|bout|s|re|ve|ll|d|m)\b|n['’]?(?!\w)|\d\ds?\b(?!['’])))
    |(?P<dotted>(?:(?:[A-Za-z]|Ph|Ed|Sc)\.){{2,}}(?!\w\w)(?:[A-Za-z]\b)?)
    |(?P<word>(?:(?<![\w.)\]”%])\.(?=\d))?{_LETTER}+
        (?:(?:[-‐‑–/&'’]|(?<=\d)[.,:\u202f](?=\d)
            |\.(?![A-Z][a-z]|I\b|{_RAISED}|(?<=[a-z]{{3}}\.){_NUMBERED_NOTE})
            |(?:[-‐]|(?<=\u00ad)){_LINE_BREAK}(?!(?:and|or)\b|\d+\.\s)){_LETTER}+)*)
    |(?P<dots>\.(?:[ ]\.){{2,}}|\.{{2,}}|…+)
    |[?!]+|``|''|(?P<mark>[-—*=_~\#+<>/|^])(?P=mark)*|[^\s\u200b\ufeff]""",
    re.VERBOSE,
)
_NOTES = re.compile(rf"(?:{_NOTE})+|(?<!\d\.){_NUMBERED_NOTE}", re.VERBOSE)
_BROKEN = re.compile(rf"([-‐\u00ad]{_LINE_BREAK})")
_SECOND_ITEM = re.compile(r".{1,400}?\s2\.\s", re.DOTALL)
_LOWER_CASE_NEXT = re.compile(r"\s+[a-z]")
_CLITIC = re.compile(r"(?:n['’]t|['’](?:s|re|ve|ll|d|m))\Z", re.IGNORECASE)
_FUSED = re.compile(
    r"""(can)not|(gon|wan)na|(got)ta|(lem|gim)me|(i)(?:m|ve)|(you|they)(?:re|ve)|(that|what)s
    |(do|does|did|is|are|was|were|has|have|had|could|would|should|ca|wo|ai)nt
    |(\d[\d.,:]*)(?:[ap]m|[kcmn]m|[km]g|ml|lbs?|oz|ft|mph|hrs?|mins?|[kmgt]b)
    |([a-z]{3,})[¹²³⁰⁴-⁹]+""",
    re.IGNORECASE | re.VERBOSE,
)
_JOINT = re.compile(r"([-‐‑–/])")
_NUMBERS_AS_ONE = re.compile(r"\d+(?:[-/]\d+){2,}|\d+/\d+|\d{3}-\d{4}|\d{5}-\d{4}")
_NOT_A_LETTER = re.compile(r"[\W\d_]")
_CLOSING = (CLOSING_QUOTE, ")")
_DOUBLE, _SINGLE = frozenset(('"', "“", "”", "«", "»", "„", "``", "''")), frozenset("'‘’`")


class ProseToken(NamedTuple):
    """Holds one token of prose: where it stands, how it is written, and its normalised form."""

    start: int
    end: int
    written: str  # but in one piece, if it was broken at the end of a line
    normalised: str  # in the older conventions, which tell opening from closing quotes, and dashes
    # The number or bullet of a list's item that starts a line, one within a line, or a footnote.
    role: Literal["", "item", "inline item", "note"] = ""

    def spelled(self, newer: bool) -> str:
        """Return the token as a treebank with the `newer` or the older conventions writes it."""
        if self.written in _SINGLE and self.normalised != "'":
            older = "`" if self.normalised == OPENING_QUOTE else "'"
            return self.written if newer else older
        is_mark = (
            self.normalised in (OPENING_QUOTE, CLOSING_QUOTE, HYPHEN, "--") or self.written == "…"
        )
        return self.written if newer and is_mark else self.normalised


def tokenise(text: str, newer: bool, own: WordConventions | None = None) -> list[ProseToken]:
    """Split text into tokens. With `newer`, most words are split at hyphens and slashes.

    A corpus's `own` conventions take the place of the English clitics and abbreviations.
    """
    tokens: list[ProseToken] = []
    is_open = {_DOUBLE: False, _SINGLE: False}
    position = notes_end = items = 0
    while found := _TOKEN.search(text, position):
        word, position = found[0].lstrip(), found.end()
        if found.lastgroup == "plain" and position > notes_end and not _FUSED.fullmatch(word):
            tokens.append(ProseToken(position - len(word), position, word, word))
            continue
        start, normalised = position - len(word), word.replace("’", "'")
        if (found["word"] or found["plain"]) and start >= notes_end:
            following = text[position : position + 1]
            if following == ".":
                previous = tokens[-1].written if tokens else ""
                is_next = word in ("1", str(items + 1))
                if is_next and _is_inline_item(word, text, position + 1, previous):
                    items, word, position = int(word), word + ".", position + 1
                    tokens.append(ProseToken(start, position, word, word, "inline item"))
                    continue
                if (
                    own.is_abbreviation(word, text, position + 1)
                    if own
                    else is_abbreviation(word, text, position + 1, previous)
                ):
                    word, position = word + ".", position + 1
                    notes_end = _end_of_notes(text, position)
            elif following in ("'", "’") and not is_open[_SINGLE]:
                is_elided = f"{word.lower()}'" in own.clitics if own else word.endswith("in")
                if is_elided:
                    word, position = word + following, position + 1
            tokens += _word_tokens(word, start, newer, own)
            continue
        before, after = text[start - 1 : start] or " ", text[position : position + 1] or " "
        if marks := next((marks for marks in is_open if word in marks), None):
            follows_opening = bool(tokens) and tokens[-1].normalised == OPENING_QUOTE
            normalised = _quote(word, " " if follows_opening else before, after, is_open[marks])
            is_open[marks] = normalised == OPENING_QUOTE
        elif found["dots"]:
            normalised = word.replace(" ", "").replace("…", "...")
        elif word[0] == "—" or (word in "-–" and (before + after).isspace() and not found["item"]):
            normalised = "--"
        elif own:
            normalised = _OTHER_STOPS.get(word, normalised)
        role: Literal["", "item", "note"] = "item" if found["item"] else ""
        if start < notes_end:
            role = "note"
        elif word[-1] in ".?!…,;" or (normalised in _CLOSING and before in ".?!"):
            notes_end = _end_of_notes(text, position)
        tokens.append(ProseToken(start, position, word, normalised, role))
    return tokens


def _end_of_notes(text: str, position: int) -> int:
    """Return where the footnote marks that follow a stop or a comma end, or 0 if there are none."""
    notes = _NOTES.match(text, position)
    return notes.end() if notes else 0


def _is_inline_item(number: str, text: str, end: int, previous: str) -> bool:
    """Say whether the next number of a count, with its stop at `end`, numbers an item of a list."""
    if number == "1" and not _SECOND_ITEM.match(text, end):
        return False
    before = (":", "(") if number == "1" else (",", ";", ".", "and", "or", "then")
    return previous in before or bool(_LOWER_CASE_NEXT.match(text, end))


def _word_tokens(
    word: str, start: int, newer: bool, own: WordConventions | None
) -> list[ProseToken]:
    """Return the tokens of a word that starts at `start`, which may run over a line's end."""
    places: Sequence[int] = range(start, start + len(word))
    if "\n" in word:
        word, places = _rejoined(word, start)
    tokens, at = [], 0
    parts = _split_at_hyphens(word) if newer else [word]
    for piece in chain.from_iterable(map(own.split_clitics if own else _split_clitics, parts)):
        is_hyphen = piece in "-‑" and not word[at + 1 : at + 2].isdigit()
        normalised = HYPHEN if is_hyphen else piece.replace("’", "'")
        tokens.append(ProseToken(places[at], places[at + len(piece) - 1] + 1, piece, normalised))
        at += len(piece)
    return tokens


def _rejoined(word: str, start: int) -> tuple[str, list[int]]:
    """Return a word that line ends have broken in one piece, with each character's position."""
    parts, places = _BROKEN.split(word), list[int]()
    for number, part in enumerate(parts):
        size = len(part)
        if number % 2:
            is_own = part[0] != "\u00ad" and _is_compound(parts[number - 1], parts[number + 1])
            parts[number] = part[0] if is_own else ""
        places += range(start, start + len(parts[number]))
        start += size
    return "".join(parts), places


def _is_compound(before: str, after: str) -> bool:
    """Say whether a hyphen at a line's end is the word's own, as in `well-fed`."""
    left, right = _NOT_A_LETTER.split(before)[-1], _NOT_A_LETTER.split(after)[0]
    if not (left and right) or (right[0].isupper() and not left.isupper()):
        return True
    if is_known_word(left + right):
        return False
    is_whole = len(left) > 2 and len(right) > 1 and is_known_word(left) and is_known_word(right)
    return is_whole or len(left) == 1 or (left.isupper() and right.islower())


def _quote(mark: str, before: str, after: str, is_open: bool) -> str:
    """Decide whether a mark is an opening quote, a closing quote or an apostrophe."""
    if mark == "`" and is_open and not before.isspace():
        return CLOSING_QUOTE
    if mark in ("``", "`", "“", "‘", "«", "„"):
        return OPENING_QUOTE
    is_free = before.isspace() or before in "([{"
    if mark in ("'", '"', "''") and not after.isspace():
        if is_free or (after.isalnum() and not before.isalnum() and not is_open):
            return OPENING_QUOTE
    elif mark == '"' and is_free and not is_open:
        return OPENING_QUOTE
    return "'" if mark in _SINGLE and not is_open and before not in ".,?!" else CLOSING_QUOTE


def _split_clitics(word: str) -> list[str]:
    """Split off an English word's clitics, and divide fused forms such as `gonna`."""
    clitics: list[str] = []
    while len(clitics) < 3 and (clitic := _CLITIC.search(word, max(1, len(word) - 3))):
        word = word[: clitic.start()]
        clitics.insert(0, clitic[0])
    fused = _FUSED.fullmatch(word) if word != "IM" else None
    cut = fused.end(fused.lastindex or 0) if fused else len(word)
    return list(filter(None, (word[:cut], word[cut:], *clitics)))


def _split_at_hyphens(word: str) -> list[str]:
    """Split a word at its hyphens and slashes, except in affixed words, codes and numbers."""
    if _NUMBERS_AS_ONE.fullmatch(word):
        return [word]
    first, *rest = _JOINT.split(word)
    parts, left = [first], first
    for joint, right in zip(rest[::2], rest[1::2], strict=True):
        is_affix = left.lower() in _PREFIXES or right.lower() in _SUFFIXES
        is_letter = len(left) == 1 and left.isalpha() and len(parts) == 1
        is_code = left[0].isupper() and right[0].isdigit()  # as in IL-2
        if joint not in "/–" and (is_affix or is_letter or is_code):
            parts[-1] += joint + right
        else:
            parts += joint, right
        left = right
    return parts
