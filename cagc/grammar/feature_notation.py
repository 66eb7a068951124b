"""Parse rules in NLTK's feature notation, plus `*` for the head and `|` between values."""

import re
from typing import NamedTuple

from cagc.grammar.symbols import SymbolPattern
from cagc.support.errors import Fault, NotationError

CATEGORY_NAME = re.compile(r"""(?:(?!->)[^\s\[\]|*'"])+""")
FEATURE_NAME = re.compile(r"\w[\w.-]*")
VALUE_NAME = re.compile(r"""[^\s\[\],|=?'"*]+""")

_TOKEN = re.compile(
    r"""(?P<arrow>--?>|→)
      | (?P<bar>\|)
      | (?: (?P<quote>['"]) (?P<quoted>(?:(?!(?P=quote))\S)+) (?P=quote) (?=[\s*|\[]|$)
          | (?P<name>(?:(?!--?>|→)[^\s\[\]|*])+) )
        (?P<early_star>\*)?
        (?: \s* \[ (?P<features>(?:[^\[\]]|(?<==)\[[^\[\]]*\])*) (?P<close>\])? )?
        (?P<star>\*)?
      | (?P<stray>\S)""",
    re.VERBOSE,
)
_ITEM = re.compile(r"[^,\s][^,]*")
_SIGNED = re.compile(rf"([+-])({FEATURE_NAME.pattern})")
_ASSIGNED = re.compile(rf"({FEATURE_NAME.pattern})\s*=\s*(.*)")
_VALUE = re.compile(rf"""\s*(['"]?)({VALUE_NAME.pattern})\1\s*""")
_STRAY = {
    "*": "'*' marks the head, and goes straight after a daughter, as in X*",
    "[": "features must follow the name of a category",
    "]": "this ']' closes nothing",
}


class WrittenName(NamedTuple):
    """Holds the name of a symbol, a feature or a value, and its offset in the line."""

    text: str
    offset: int


class WrittenFeature(NamedTuple):
    """Holds a feature as written on a symbol, with either its values or a variable."""

    name: WrittenName
    values: tuple[WrittenName, ...] = ()
    variable: str = ""


class WrittenSymbol(NamedTuple):
    """Holds a symbol as written in a rule, not yet checked against the declarations."""

    name: WrittenName
    text: str
    features: tuple[WrittenFeature, ...] = ()
    quoted: bool = False
    is_head: bool = False

    def pattern(self) -> SymbolPattern:
        """Return the symbol as a pattern for a category, without its offsets."""
        values = {f.name.text: frozenset(v.text for v in f.values) for f in self.features}
        variables = {f.name.text: f.variable for f in self.features if f.variable}
        return SymbolPattern(self.name.text, {f: v for f, v in values.items() if v}, variables)


def _feature(text: str, offset: int) -> WrittenFeature:
    """Parse one `feature=value`, `feature=?variable`, `+feature` or `-feature`."""
    if signed := _SIGNED.fullmatch(text):
        return WrittenFeature(WrittenName(signed[2], offset + 1), (WrittenName(signed[1], offset),))
    if re.fullmatch(r"\d*\.\d+", text):
        raise NotationError((offset, "a core rule takes no probability; training gives it one"))
    assigned = _ASSIGNED.fullmatch(text)
    if not assigned:
        cause = f"expected feature=value, feature=?variable, +feature or -feature, not '{text}'"
        raise NotationError((offset, cause))
    name, start = WrittenName(assigned[1], offset), offset + assigned.start(2)
    if re.fullmatch(r"\?\w+", assigned[2]):
        return WrittenFeature(name, variable=assigned[2][1:])
    values = []
    for part in assigned[2].split("|"):
        if not (value := _VALUE.fullmatch(part)):
            advice = "; put a comma between features" if "=" in part else ""
            raise NotationError((start, f"'{name.text}' needs a value or a ?variable{advice}"))
        values.append(WrittenName(value[2], start + value.start(2)))
        start += len(part) + 1
    return WrittenFeature(name, tuple(values))


def _symbol(token: re.Match[str], faults: list[Fault]) -> WrittenSymbol:
    """Make a symbol from its token, adding any faults in its features to `faults`."""
    inside, start = token["features"], token.start("features")
    features = []
    if inside is not None and not token["close"]:
        faults.append((start - 1, "this '[' is not closed"))
    elif inside and "[" in inside:
        faults.append((start + inside.index("["), "features do not nest; give each its own name"))
    elif inside:
        for item in _ITEM.finditer(inside):
            try:
                features.append(_feature(item[0].rstrip(), start + item.start()))
            except NotationError as error:
                faults += error.faults
    return WrittenSymbol(
        WrittenName(token["quoted"] or token["name"], token.start()),
        " ".join(token[0].split()),
        tuple(features),
        quoted=bool(token["quote"]),
        is_head=bool(token["star"] or token["early_star"]),
    )


def parse_alternatives(text: str, start: int = 0) -> list[list[WrittenSymbol]]:
    """Parse the sequences of symbols between bars, from `start` on. A sequence may be empty."""
    faults: list[Fault] = []
    alternatives: list[list[WrittenSymbol]] = [[]]
    for token in _TOKEN.finditer(text, start):
        if token["bar"]:
            alternatives.append([])
        elif token["arrow"]:
            cause = "an arrow does not belong here; each rule starts with '- ', at one indent"
            faults.append((token.start(), cause))
        elif token["stray"]:
            faults.append((token.start(), _STRAY[token["stray"]]))
        else:
            alternatives[-1].append(_symbol(token, faults))
            if token["features"] is not None and not token["close"]:
                break
    if faults:
        raise NotationError(*faults)
    return alternatives


def parse_symbol(text: str) -> WrittenSymbol:
    """Parse a text that must be exactly one symbol, with no head mark."""
    symbols = [symbol for sequence in parse_alternatives(text) for symbol in sequence]
    if len(symbols) != 1:
        offset = symbols[1].name.offset if symbols else 0
        raise NotationError((offset, f"expected one category here, not {len(symbols)}"))
    if symbols[0].is_head:
        raise NotationError((symbols[0].name.offset, "only a rule's daughter can be marked '*'"))
    return symbols[0]


def parse_rule(text: str) -> tuple[WrittenSymbol, list[list[WrittenSymbol]]]:
    """Parse a rule, and return its mother and the daughters of each alternative."""
    arrow = re.search("--?>|→", text)
    if not arrow:
        raise NotationError((0, "a rule needs an arrow: Mother -> Daughter ..."))
    faults: list[Fault] = []
    try:
        mother = parse_symbol(text[: arrow.start()])
    except NotationError as error:
        faults += error.faults
    try:
        alternatives = parse_alternatives(text, arrow.end())
        if not all(alternatives):
            cause = "a rule needs at least one daughter (for the tag #, write HASH)"
            faults.append((len(text), cause))
    except NotationError as error:
        faults += error.faults
    if faults:
        raise NotationError(*faults)
    return mother, alternatives
