"""Load a core grammar from YAML, reporting all of its faults at once."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from cagc.corpus.tagset import Tagset, load_tagset
from cagc.grammar import feature_notation
from cagc.grammar.declarations import Category, Inventory
from cagc.grammar.feature_notation import WrittenSymbol
from cagc.grammar.feature_rule import FeatureRule
from cagc.grammar.implicit import Templates
from cagc.grammar.labels import Labels, read_labels
from cagc.grammar.pcfg import Source
from cagc.grammar.symbols import SymbolPattern
from cagc.support.errors import (
    CagcError,
    Fault,
    NotationError,
    Problem,
    did_you_mean,
    in_file_order,
    warn,
)
from cagc.support.files import display_name
from cagc.support.files_read import record_file
from cagc.support.packaged import on_disk_or_packaged
from cagc.support.yaml import SYMBOL_NAMES, Schema, load_yaml
from cagc.support.yaml.document import KeyPath
from cagc.support.yaml.nodes import QUOTING_ADVICE


class CategoryEntry(Schema):
    """Describes one entry under `categories` in a core grammar's file."""

    family: str | None = None
    bar: int | None = Field(default=None, ge=0)
    features: list[str] = []
    defaults: dict[str, str] = {}


class ImplicitSection(Schema):
    """Describes the `implicit` section: the symbols that implicit rules are generated over."""

    phrasal: list[str] = []
    lexical: list[str] = []
    bar_difference: list[Annotated[int, Field(ge=0)]] = Field(default=[1], min_length=1)


class CoreFile(Schema):
    """Describes the YAML file of a core grammar."""

    tags: str | None = None
    start: str
    features: dict[str, list[str]] = {}
    categories: dict[str, Annotated[CategoryEntry, BeforeValidator(lambda entry: entry or {})]]
    # Lines that YAML did not read as text are reported with the other faults in the rules.
    lexicon: dict[str, Any] = {}
    rules: list[Any]
    implicit: ImplicitSection = ImplicitSection()
    labels: Any = None
    fragment: Annotated[str, Field(pattern=r"^[^\s()]*$")] = ""


@dataclass(frozen=True)
class CoreGrammar:
    """Holds a core grammar that has been read and checked, with its features not yet expanded.

    `rules` has the written rules, then one rule for each reading in the lexicon.
    """

    path: str
    inventory: Inventory
    start: SymbolPattern
    rules: tuple[FeatureRule, ...]
    templates: Templates
    tagset: Tagset | None
    labels: Labels
    fragment: str
    start_line: int
    category_lines: dict[str, int]


def load_core_grammar(path: str | Path) -> CoreGrammar:
    """Load a core grammar from the disk or else the package, or raise all its faults together."""
    return _CoreReader(on_disk_or_packaged(path)).read()


class _CoreReader:
    """Reads one core grammar's file, and collects its faults in `problems`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.document = load_yaml(path)
        keys = self.document.root.value
        if isinstance(keys, dict) and keys.keys() & {"corpus", "extends"} and "start" not in keys:
            cause = "this is a config, not a grammar; give its grammar, or the folder of its run"
            raise CagcError(Problem(cause, str(path)))
        self.problems: list[Problem] = []
        self.file = self.document.validate(CoreFile, self.problems)
        self.tagset = self.read_tagset()
        lexicon = (SYMBOL_NAMES.get(tag, tag) for key in self.file.lexicon for tag in key.split())
        self.inventory = Inventory(
            {name: tuple(dict.fromkeys(values)) for name, values in self.file.features.items()},
            {name: _category(name, entry) for name, entry in self.file.categories.items()},
            frozenset(self.tagset.terminals if self.tagset else lexicon),
            has_tagset=self.tagset is not None,
        )

    def read(self) -> CoreGrammar:
        """Read and check every section, and return the grammar."""
        self.check_features()
        self.check_categories()
        with self.faults_at(("start",)):
            start = self.inventory.pattern(self.file.start)
        rules = (*self.read_rules(), *self.read_lexicon())
        templates = Templates(
            tuple(self.read_template_symbols("phrasal")),
            tuple(self.read_template_symbols("lexical")),
            tuple(self.file.implicit.bar_difference),
        )
        try:
            labels = read_labels(self.document, self.inventory)
        except CagcError as error:
            self.problems += error.problems
        if self.problems:
            raise CagcError(*in_file_order(self.problems))
        lines = {name: self.key_line(("categories", name)) for name in self.file.categories}
        return CoreGrammar(
            display_name(self.path),
            self.inventory,
            start,
            rules,
            templates,
            self.tagset,
            labels,
            self.file.fragment,
            self.document.line(("start",)),
            lines,
        )

    def key_line(self, at: KeyPath) -> int:
        """Return the line of the key at this path."""
        return self.document.problem(at, "", key=True).line

    def report(self, at: KeyPath, *causes: str, offset: int = 0, key: bool = False) -> None:
        """Record a problem for each cause, at the value or the key at this path."""
        self.problems += (self.document.problem(at, cause, offset, key) for cause in causes)

    @contextmanager
    def faults_at(self, at: KeyPath) -> Iterator[list[Fault]]:
        """Report the faults that are put in the list or raised, at the value `at`."""
        faults: list[Fault] = []
        try:
            yield faults
        except NotationError as error:
            faults += error.faults
        for offset, cause in faults:
            self.report(at, cause, offset=offset)

    def read_tagset(self) -> Tagset | None:
        """Load the tag file that the grammar names, if it names one."""
        if self.file.tags is None:
            return None
        beside = self.path.parent / self.file.tags
        record_file(beside)  # one that is not there yet will take the place of the shipped one
        path = beside if beside.exists() else on_disk_or_packaged(self.file.tags)
        if not path.is_file():
            cause = f"there is no file '{self.file.tags}'; the path is relative to this grammar"
            raise CagcError(*self.problems, self.document.problem(("tags",), cause))
        try:
            return load_tagset(path)
        except CagcError as error:
            raise CagcError(*self.problems, *error.problems) from None

    def check_features(self) -> None:
        """Report faulty names and values under `features`."""
        for name, values in self.file.features.items():
            at = ("features", name)
            if not feature_notation.FEATURE_NAME.fullmatch(name):
                self.report(at, f"'{name}' cannot name a feature; use letters and digits", key=True)
            if not values:
                self.report(at, f"'{name}' needs at least one value")
            for index, value in enumerate(values):
                if not feature_notation.VALUE_NAME.fullmatch(value):
                    cause = f"'{value}' cannot name a value; use letters and digits, + or -"
                    self.report((*at, index), cause)
                elif value in values[:index]:
                    self.report((*at, index), f"'{value}' is given twice")

    def check_categories(self) -> None:
        """Report faulty names, features and defaults under `categories`."""
        for name, entry in self.file.categories.items():
            at, category = ("categories", name), self.inventory.categories[name]
            if not feature_notation.CATEGORY_NAME.fullmatch(name):
                cause = f"'{name}' cannot name a category; leave out spaces, quotes and [ ] | *"
                self.report(at, cause, key=True)
            for index, feature in enumerate(entry.features):
                if feature not in self.file.features:
                    hint = did_you_mean(feature, self.file.features)
                    self.report((*at, "features", index), f"unknown feature '{feature}'{hint}")
            for feature, value in entry.defaults.items():
                default = (*at, "defaults", feature)
                self.report(default, *self.inventory.feature_faults(category, feature), key=True)
                self.report(default, *self.inventory.value_faults(feature, value))

    def check_text(self, value: Any, at: KeyPath, example: str) -> bool:
        """Say whether YAML read the value as text, and report it if not."""
        if not isinstance(value, str):
            advice = f". {QUOTING_ADVICE}" if isinstance(value, dict) else ""
            self.report(at, f"expected one line of text, such as {example}{advice}")
        return isinstance(value, str)

    def read_rules(self) -> Iterator[FeatureRule]:
        """Yield a rule for each alternative of each line under `rules`."""
        for index, text in enumerate(self.file.rules):
            at = ("rules", index)
            if not self.check_text(text, at, "X[f=v] -> Y Z"):
                continue
            self.warn_if_cut_short(at)
            with self.faults_at(at) as faults:
                mother, alternatives = feature_notation.parse_rule(text)
                for daughters in alternatives:
                    if rule := self.resolve(mother, daughters, self.document.line(at), faults):
                        yield rule

    def resolve(
        self, left: WrittenSymbol, right: list[WrittenSymbol], line: int, faults: list[Fault]
    ) -> FeatureRule | None:
        """Check a rule's symbols and find its head. The result is None after a fault."""
        mother = self.inventory.category(left, faults)
        daughters = tuple(self.inventory.daughter(symbol, faults) for symbol in right)
        marked = [position for position, symbol in enumerate(right) if symbol.is_head]
        if len(marked) > 1:
            faults.append((right[marked[1]].name.offset, "only one daughter can be the head"))
        if faults:
            return None
        head = marked[0] if marked else self.inventory.default_head(mother, daughters)
        if head is None:
            family = self.inventory.categories[mother.name].family
            cause = f"no daughter is of the family {family}; mark the head with '*' after it"
            faults.append((right[0].name.offset, cause))
            return None
        text = f"{left.text} -> {' '.join(symbol.text for symbol in right)}"
        return FeatureRule(mother, daughters, head, Source(text, "explicit", line))

    def warn_if_cut_short(self, at: KeyPath) -> None:
        """Warn where a bare `#`, meant as a tag, has turned the rest of a rule into a comment."""
        node = self.document.node(at)
        rest = node.rest_of_line.strip()
        if node.quoted or not re.match(r"#(\s|\*|$)", rest):
            return
        comment = re.split(r"\s#", rest[1:].removeprefix("*"))[0]
        try:
            symbols = chain.from_iterable(feature_notation.parse_alternatives(comment))
        except NotationError:
            return
        if all(map(self.inventory.knows, symbols)):
            cause = (
                "this comment holds only grammar symbols, so a bare # has probably cut the rule "
                "short; write HASH for the tag"
            )
            column = node.place.text.find(rest, node.place.column - 1) + 1
            warn(self.document.problem(at, cause, max(0, column - node.place.column)))

    def read_lexicon(self) -> Iterator[FeatureRule]:
        """Yield a rule `category -> tag` for each tag and each of its categories."""
        for key, text in self.file.lexicon.items():
            at, tags = ("lexicon", key), []
            for found in re.finditer(r"\S+", key):
                tags.append(SymbolPattern(SYMBOL_NAMES.get(found[0], found[0]), is_tag=True))
                causes = self.inventory.tag_faults(tags[-1].name)
                if not self.tagset and re.search(r"\w,$", found[0]) and found.end() < len(key):
                    causes = ["put only spaces between tags; this comma would be part of one"]
                self.report(at, *causes, offset=found.start(), key=True)
            if not self.check_text(text, at, "X[f=v] | Y"):
                continue
            with self.faults_at(at) as faults:
                for symbols in feature_notation.parse_alternatives(text):
                    if len(symbols) != 1:
                        offset = symbols[1].name.offset if symbols else len(text)
                        faults.append((offset, "expected one category, or several with | between"))
                        continue
                    mother = self.inventory.category(symbols[0], faults)
                    for tag in tags:
                        written = f"{symbols[0].text} -> {self.inventory.write(tag)}"
                        source = Source(written, "lexical", self.key_line(at))
                        yield FeatureRule(mother, (tag,), 0, source)

    def read_template_symbols(self, kind: str) -> Iterator[SymbolPattern]:
        """Yield the `phrasal` or the `lexical` symbols of the `implicit` section."""
        resolve = self.inventory.category if kind == "phrasal" else self.inventory.daughter
        for index, text in enumerate(getattr(self.file.implicit, kind)):
            with self.faults_at(("implicit", kind, index)) as faults:
                pattern = resolve(feature_notation.parse_symbol(text), faults)
                if pattern.variables:
                    faults.append((text.index("?"), "default features take values, not variables"))
                yield pattern


def _category(name: str, entry: CategoryEntry) -> Category:
    """Make a category. A name such as X2 gives its family and bar level, unless the entry does."""
    numbered = re.fullmatch(r"(.+?)([0-9]{1,3})", name)
    family, bar = (numbered[1], int(numbered[2])) if numbered else (name, 0)
    return Category(
        name,
        entry.family or family,
        bar if entry.bar is None else entry.bar,
        tuple(sorted(set(entry.features))),
        entry.defaults,
    )
