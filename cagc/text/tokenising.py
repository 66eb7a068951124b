"""This module splits English into tokens, by the Penn Treebank's older or newer conventions."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cagc.text.english_words import word_set
from cagc.text.normalise import ADDRESS, CLOSING_QUOTE, EMOJI, EMOTICON, HYPHEN, OPENING_QUOTE

# Abbreviations that end no sentence, those that may, and those that are also words or names.
LEADING = word_set("""
    mr mrs ms mx messrs mme mlle dr drs prof rev hon capt lt sgt cpl adm cmdr gov govs sen sens
    mt e.g i.e eg ie cf viz vs v approx
""")
_ABBREVIATIONS = LEADING | word_set("""
    jr sr esq inc corp ltd bros assn dept govt univ ave blvd etc resp figs eqs vols pp eds feb
    apr jul aug sep sept oct nov dec tues thur thurs fri ariz calif colo conn fla mich minn neb
    nev okla tenn va vt wis wyo spp subsp ibid supp cir
""")
_WITH_A_CAPITAL = word_set("""
    st ft rd co cos gen col maj rep reps pres fr mar jun mon tue thu ala del ga ind kan ky la md
    mo mont ore pa mass
""")
_BEFORE_A_NUMBER = word_set("""
    no nos fig p sec art ref refs tab eq vol ch chap para ca c ext tel jan ed op pt
""")
# The newer conventions split at a hyphen, unless it joins one of these.
_PREFIXES = word_set("""
    ante anti arch bi bio co counter cross cyber de eco ex extra hyper inter intra macro mega
    micro mid mini multi neo non over pan para peri post pre pro pseudo quasi re semi sub super
    trans tri ultra un uni vice mm uh ha
""")
_SUFFIXES = frozenset(("esque", "ette", "fest", "fold", "ish", "itis", "less", "most", "wise"))

_LETTER = r"[\w\u00ad\u0300-\u036f\u0900-\u0963\u0966-\u0dff\u200c]"
_TOKEN = re.compile(
    rf"""(?P<item>(?:^|(?<=\n))[ \t]*(?:\d{{1,2}}\.|[-*•·])(?=[ \t]+\S))
    |(?P<whole>{ADDRESS}|{EMOJI}|(?<![\d(])(?!\b=)(?:{EMOTICON})(?!\w)|(?<!\w)[@\#][^\W\d]\w*
        |\b[A-Z]{{1,2}}\$|\b[CF](?:\+\+|\#)|\b(?:w/o|b/c|[nN]/[aA])\b|\bw/(?!\w)|°[CF]\b
        |\b[A-Z][A-Za-z]*\d\d?\+(?!\w)|\b\d*0['’]s\b|(?<![^\s(=])[-−]\d+(?:\.\d+)?\b|[-=]+>|<[-=]+
        |(?<!\w)['’](?:(?i:em|til|till|cause|bout|s|re|ve|ll|d|m)\b|n['’]?(?!\w)|\d\ds?\b(?!['’])))
    |(?P<dotted>(?:(?:[A-Za-z]|Ph|Ed|Sc)\.){{2,}}(?!\w\w)(?:[A-Za-z]\b)?)
    |(?P<word>(?:(?<![\w.])\.(?=\d))?{_LETTER}+
        (?:(?:[-‐‑–/&'’]|(?<=\d)[.,:\u202f](?=\d)|\.(?![A-Z][a-z]|I\b)){_LETTER}+)*)
    |(?P<dots>\.(?:[ ]\.){{2,}}|\.{{2,}}|…+)
    |[?!]+|``|''|(?P<mark>[-—*=_~\#+<>/|^])(?P=mark)*|[^\s\u200b\ufeff]""",
    re.VERBOSE,
)
_CLITIC = re.compile(r"(?:n['’]t|['’](?:s|re|ve|ll|d|m))\Z", re.IGNORECASE)
_FUSED = re.compile(
    r"""(can)not|(gon|wan)na|(got)ta|(lem|gim)me|(i)(?:m|ve)|(you|they)(?:re|ve)|(that|what)s
    |(do|does|did|is|are|was|were|has|have|had|could|would|should|ca|wo|ai)nt
    |(\d[\d.,:]*)(?:[ap]m|[kcmn]m|[km]g|ml|lbs?|oz|ft|mph|hrs?|mins?|[kmgt]b)""",
    re.IGNORECASE | re.VERBOSE,
)
_JOINT = re.compile(r"([-‐‑–/])")
_NUMBERS_AS_ONE = re.compile(r"\d+(?:[-/]\d+){2,}|\d+/\d+|\d{3}-\d{4}|\d{5}-\d{4}")
_DOTTED_END = re.compile(r"\b[A-Za-z]\.[A-Za-z]\Z")
_NEXT = re.compile(r"\s*(\S?)")
_DOUBLE, _SINGLE = frozenset(('"', "“", "”", "«", "»", "„", "``", "''")), frozenset("'‘’`")


class ProseToken(NamedTuple):
    """Holds one token of prose: where it starts, how it is written, and its normalised form."""

    start: int
    written: str
    normalised: str  # in the older conventions, which tell opening from closing quotes, and dashes
    is_item: bool = False  # the number or the bullet of an item in a list

    @property
    def end(self) -> int:
        """Return the position in the text just after the token."""
        return self.start + len(self.written)

    def spelled(self, newer: bool) -> str:
        """Return the token as a treebank with the `newer` or the older conventions writes it."""
        if self.written in _SINGLE and self.normalised != "'":
            older = "`" if self.normalised == OPENING_QUOTE else "'"
            return self.written if newer else older
        is_mark = (
            self.normalised in (OPENING_QUOTE, CLOSING_QUOTE, HYPHEN, "--") or self.written == "…"
        )
        return self.written if newer and is_mark else self.normalised


def tokenise(text: str, newer: bool) -> list[ProseToken]:
    """Split text into tokens. With `newer`, most words are split at hyphens and slashes."""
    tokens: list[ProseToken] = []
    is_open = {_DOUBLE: False, _SINGLE: False}
    position = 0
    while found := _TOKEN.search(text, position):
        word, position = found[0].lstrip(), found.end()
        start, normalised = position - len(word), word.replace("’", "'")
        if found["word"]:
            following = text[position : position + 1]
            if following == "." and _is_abbreviation(word, text, position + 1, tokens):
                word, position = word + ".", position + 1
            elif following in ("'", "’") and word.endswith("in") and not is_open[_SINGLE]:
                word, position = word + following, position + 1
            for piece in _split_word(word, newer):
                is_hyphen = piece in "-‑" and not text[start + 1].isdigit()
                tokens.append(
                    ProseToken(start, piece, HYPHEN if is_hyphen else piece.replace("’", "'"))
                )
                start += len(piece)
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
        tokens.append(ProseToken(start, word, normalised, bool(found["item"])))
    return tokens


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


def _is_abbreviation(word: str, text: str, end: int, earlier: list[ProseToken]) -> bool:
    """Say whether the stop that ends at `end` belongs to the word before it."""
    key, found = word.lower(), _NEXT.match(text, end)
    following = found[1] if found else ""
    if text[end : end + 1] == "." or not word[-1].isalpha():
        return False
    if _DOTTED_END.search(word):
        return True
    is_state = len(word) == 2 and word.isupper()  # as in PA, which needs no stop
    if key in _ABBREVIATIONS or (key in _WITH_A_CAPITAL and word[0].isupper() and not is_state):
        return True
    if key == "al":
        return bool(earlier) and earlier[-1].written == "et"
    if key in _BEFORE_A_NUMBER and following.isdigit():
        return True
    if len(word) == 1 and word.islower() and word not in "iu":
        return not following.isupper() and bool(following)
    if len(word) == 1 and word.isupper():
        return word != "I" or (bool(earlier) and earlier[-1].written.endswith("."))
    is_short = (
        len(word) < 5 and word.istitle() and bool(earlier) and earlier[-1].normalised.isalpha()
    )
    return following in (",", ";") or (is_short and following.islower())


def _split_word(word: str, newer: bool) -> Iterator[str]:
    """Split off a word's clitics, divide fused forms such as `gonna`, and yield the tokens."""
    if word.isalpha() and not _FUSED.fullmatch(word):
        yield word
        return
    for part in _split_at_hyphens(word) if newer else [word]:
        clitics: list[str] = []
        while len(clitics) < 3 and (clitic := _CLITIC.search(part, max(1, len(part) - 3))):
            part = part[: clitic.start()]
            clitics.insert(0, clitic[0])
        fused = _FUSED.fullmatch(part) if part != "IM" else None
        cut = fused.end(fused.lastindex or 0) if fused else len(part)
        yield from filter(None, (part[:cut], part[cut:], *clitics))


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
