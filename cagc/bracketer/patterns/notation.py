"""Parse the notation of AUTO's patterns, which docs/rules.md describes."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from cagc.bracketer.item_row import END, START, ItemChange
from cagc.bracketer.patterns.elements import (
    PLAIN,
    Alternation,
    Element,
    Option,
    Pattern,
    Phrase,
    Role,
    Test,
    word_feature,
)
from cagc.corpus.tagset import fold, symbol
from cagc.support.errors import NotationError, did_you_mean
from cagc.support.yaml import SYMBOL_NAMES

Result = TypeVar("Result")

_NAME = re.compile(r"[\w$.:-]+")
_WORDS = re.compile(r'"([^"]*)"')
_COLUMN = re.compile(r'lemma="([^"]*)"|\w+(?:\[\w+\])?=\w+')
_MARK = re.compile(r"([+~])([\w-]+)")
_TEST = re.compile(r"~?(?:[\w$.:-]+(?:\[[^\]]*\])?\|?)+")
# Both keep the recursion over patterns shallow and their automata small.
_MOST_DEPTH = 20
_MOST_TESTS = 2_000


def names_in(text: str) -> list[str]:
    """Return the names in a pattern's text, other than its quoted words."""
    return _NAME.findall(_WORDS.sub("", text))


def is_name(text: str) -> bool:
    """Say whether the text can be written as one name in a pattern."""
    return bool(_NAME.fullmatch(text))


@dataclass
class Vocabulary:
    """Holds the names that patterns may use.

    While patterns are read, `words` collects the words that they quote, `columns` the lemmas and
    FEATS that they test, and `tests` caches each test by its text.
    """

    tags: frozenset[str]
    phrases: frozenset[str]
    classes: frozenset[str]
    marks: frozenset[str]
    groups: dict[str, Element] = field(default_factory=dict)
    words: set[str] = field(default_factory=set)
    columns: set[str] = field(default_factory=set)
    tests: dict[str, Test] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.features = self.tags | self.classes | self.marks
        self.categories = {name: frozenset({name}) for name in self.tags | self.phrases} | {
            "WORD": self.tags,
            "ANY": self.tags | self.phrases,
            "START": frozenset({START.category}),
            "END": frozenset({END.category}),
        }


class PatternReader:
    """Parses one line of pattern notation, by recursive descent.

    Every unknown name is reported, but a syntax error stops the reading.
    """

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text = text
        self.vocabulary = vocabulary
        self.at = 0
        self.depth = 0
        self.faults: list[tuple[int, str]] = []

    def whole(self, read: Callable[["PatternReader"], Result]) -> Result:
        """Parse the entire text with the method `read`, or raise a NotationError."""
        result = read(self)
        if self._peek():
            raise self._error(f"unexpected '{self._peek()}'")
        if self.faults:
            raise NotationError(*self.faults)
        return result

    def pattern(self) -> Pattern:
        """Read a rule, and divide it into its focus and its contexts."""
        elements = self._sequence()
        acting = [index for index, element in enumerate(elements) if element.acts]
        if self._peek():
            raise self._error(f"unexpected '{self._peek()}'")
        if not acting:
            raise self._error("the rule does nothing: it needs (PHRASE ...), =, & or !", 0)
        first, last = acting[0], acting[-1] + 1
        if all(element.can_be_empty for element in elements[first:last]):
            raise self._error("the rule must act on at least one item; all of it is optional", 0)
        return Pattern(elements[:first], elements[first:last], elements[last:])

    def group(self) -> Element:
        """Read the definition of a named group, as one element."""
        elements = self._sequence()
        if len(elements) == 1:
            return elements[0]
        return self._make_element(Alternation((elements,)), PLAIN, "")

    def test(self) -> Test:
        """Read a test for one item, such as `~A|B[class]`."""
        self._peek()
        written = _TEST.match(self.text, self.at)
        if written and written[0] in self.vocabulary.tests:
            self.at = written.end()
            return self.vocabulary.tests[written[0]]
        faults, negated = len(self.faults), self._take("~")
        options = self._options()
        while self._take("|"):
            options += self._options()
        plain = [option.categories for option in options if option[1:] == ((), frozenset())]
        options = [option for option in options if option[1:] != ((), frozenset())]
        test = Test((Option(frozenset().union(*plain)), *options), negated)
        if written and written.end() == self.at and len(self.faults) == faults:
            self.vocabulary.tests[written[0]] = test
        return test

    def phrase(self) -> ItemChange:
        """Read a kind of phrase, with the marks to add and to remove."""
        self._peek()
        return self._marks(self._read_name(self.vocabulary.phrases, "phrase"))

    def _error(self, cause: str, at: int | None = None) -> NotationError:
        return NotationError(*self.faults, (self.at if at is None else at, cause))

    def _peek(self) -> str:
        """Skip spaces, and return the next character, or '' at the end."""
        while (character := self.text[self.at : self.at + 1]).isspace():
            self.at += 1
        return character

    def _take(self, characters: str) -> bool:
        """Move past the next character if it is one of these, and say whether it was."""
        found = self.at < len(self.text) and self.text[self.at] in characters
        if found:
            self.at += 1
        return found

    def _read_name(self, names: Collection[str], kind: str, others: Iterable[str] = ()) -> str:
        """Read a name, and record a fault if it is in neither `names` nor `others`."""
        found = _NAME.match(self.text, self.at)
        if not found:
            rest = self.text[self.at : self.at + 1]
            spelling = next((f"; write {n}" for n, s in SYMBOL_NAMES.items() if s[0] == rest), "")
            seen = f"'{rest}'" if rest else "the end of the line"
            raise self._error(f"expected a {kind}, not {seen}{spelling}")
        name = symbol(found[0])
        if name not in names and name not in others:
            hint = did_you_mean(name, [*names, *others, *SYMBOL_NAMES])
            self.faults.append((self.at, f"unknown {kind} '{name}'{hint}"))
        self.at = found.end()
        return name

    def _marks(self, category: str) -> ItemChange:
        """Read any `+mark` and `~mark`, and return them as a change to `category`."""
        marks: dict[str, set[str]] = {"+": set(), "~": set()}
        while found := _MARK.match(self.text, self.at):
            self.at += 1
            marks[found[1]].add(self._read_name(self.vocabulary.marks, "mark"))
        if category in self.vocabulary.tags:  # the new tag takes the place of the old one
            marks["+"].add(category)
            marks["~"] |= self.vocabulary.tags
        return ItemChange(category, frozenset(marks["+"]), frozenset(marks["~"]))

    def _change(self) -> ItemChange:
        """Read a phrase or a tag, with its marks."""
        self._peek()
        categories = self.vocabulary.tags | self.vocabulary.phrases
        return self._marks(self._read_name(categories, "phrase or tag"))

    def _options(self) -> list[Option]:
        """Read one category or group of a test, with any conditions in `[...]`."""
        start, vocabulary = self.at, self.vocabulary
        name = self._read_name(vocabulary.categories, "tag, phrase or group", vocabulary.groups)
        options = [Option(vocabulary.categories.get(name, frozenset()))]
        if group := vocabulary.groups.get(name):
            if not isinstance(group.body, Test) or group.body.negated or group.repeat:
                raise self._error(f"'{name}' is not a plain choice of items, as it must be", start)
            options = list(group.body.options)
        if self._take("["):
            required, forbidden = self._conditions()
            options = [
                Option(o.categories, o.required + required, o.forbidden | forbidden)
                for o in options
            ]
        return options

    def _conditions(self) -> tuple[tuple[frozenset[str], ...], frozenset[str]]:
        """Read the conditions after a `[`, and return the required and forbidden features."""
        opening, required, forbidden = self.at - 1, [], frozenset[str]()
        while True:
            self._peek()
            negated, features = self._take("~"), self._features()
            while self._take("|"):
                features |= self._features()
            if negated:
                forbidden |= features
            else:
                required.append(features)
            self._peek()
            if self._take("]"):
                return tuple(required), forbidden
            if not self._take(","):
                raise self._error("this '[' needs a ']', and commas between conditions", opening)

    def _features(self) -> frozenset[str]:
        """Read one condition: lemmas, a FEATS value, quoted words, or a name."""
        if column := _COLUMN.match(self.text, self.at):
            self.at = column.end()
            lemmas = [f"lemma={lemma}" for lemma in fold(column[1] or "").split()]
            self.vocabulary.columns.update(lemmas or [column[0]])
            return frozenset(lemmas or [column[0]])
        if quoted := _WORDS.match(self.text, self.at):
            self.at = quoted.end()
            words = fold(quoted[1]).split()
            self.vocabulary.words.update(words)
            return frozenset(map(word_feature, words))
        return frozenset({self._read_name(self.vocabulary.features, "word class, mark or tag")})

    def _sequence(self) -> tuple[Element, ...]:
        elements = []
        while self._peek() not in ("", ")", ">", "/"):
            elements.append(self._element())
        if not elements:
            raise self._error("expected a tag, phrase or group")
        return tuple(elements)

    def _element(self) -> Element:
        """Read one element: `^`, `&`, the body, `=`, `!` and the repeat, in that order."""
        start, head, dissolve = self.at, self._take("^"), self._take("&")
        if head and not self.depth:
            self.faults.append((start, "'^' marks a head, so it belongs inside (PHRASE ...)"))
        first, body, change = self.at, self._body(), None
        written = first, self.at
        if self._take("="):
            change = self._change() if _NAME.match(self.text, self.at) else self._marks("")
            if change == ItemChange():
                raise self._error("'=' needs a tag, a phrase, +mark or ~mark after it")
        if isinstance(body, Phrase) and change:
            body, change = Phrase(body.change, body.parts, change), None
        role = Role(head, dissolve, self._take("!"), change)
        if isinstance(body, Phrase) and role != Role(head):
            self.faults.append((start, "a new phrase takes no '&' or '!'"))
        repeat = self.text[self.at - 1] if self._take("?*+") else ""
        return self._make_element(body, role, repeat, written)

    def _body(self) -> Test | Alternation | Phrase:
        """Read a phrase in `(...)`, a choice in `<...>`, a group's name or a test."""
        opening = self.at
        if self._take("(<"):
            self.depth += 1
            if self.depth > _MOST_DEPTH:
                raise self._error(f"brackets nest more than {_MOST_DEPTH} deep", opening)
            closing = ")" if self.text[opening] == "(" else ">"
            body = Phrase(self._change(), self._sequence()) if closing == ")" else self._choice()
            if not self._take(closing):
                raise self._error(f"this '{self.text[opening]}' has no '{closing}'", opening)
            self.depth -= 1
            return body
        name = _NAME.match(self.text, self.at)
        group = name and self.vocabulary.groups.get(name[0])
        if name and group and not self.text.startswith(("[", "|"), name.end()):
            self.at = name.end()
            is_plain = not group.repeat and group.role == PLAIN
            return group.body if is_plain else Alternation(((group,),))
        return self.test()

    def _choice(self) -> Alternation:
        branches = [self._sequence()]
        while self._take("/"):
            branches.append(self._sequence())
        return Alternation(tuple(branches))

    def _make_element(
        self,
        body: Test | Alternation | Phrase,
        role: Role,
        repeat: str,
        at: tuple[int, int] = (0, 0),
    ) -> Element:
        acts = role.dissolve or role.stay or role.change is not None or isinstance(body, Phrase)
        optional = repeat in ("?", "*")
        if isinstance(body, Test):
            return Element(body, role, repeat, 1, acts, optional, at)
        branches = body.branches if isinstance(body, Alternation) else (body.parts,)
        inside = [element for branch in branches for element in branch]
        size = sum(element.size for element in inside)
        if size > _MOST_TESTS:
            raise self._error(f"with its groups written out, this has over {_MOST_TESTS} items", 0)
        empty = any(all(element.can_be_empty for element in branch) for branch in branches)
        acts = acts or any(element.acts for element in inside)
        return Element(body, role, repeat, size, acts, optional or empty, at)
