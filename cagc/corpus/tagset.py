"""Tagsets: which tags are known, and how words and neighbours refine them."""

from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, ValidationError

from cagc.corpus.sentence import EMPTY, FEATURE, Sentence, features
from cagc.corpus.wildcards import choice, is_wildcard, look_up, matches
from cagc.support.errors import CagcError, Problem, did_you_mean
from cagc.support.packaged import on_disk_or_packaged
from cagc.support.yaml import SYMBOL_NAMES, Document, Schema, load_yaml

_REMEMBERED_TOKENS = 50_000


def _split(value: Any) -> Any:
    if isinstance(value, list) and all(isinstance(part, str) for part in value):
        value = " ".join(value)
    return value.split() if isinstance(value, str) else value


# Written with spaces between them, or as a list.
Names = Annotated[tuple[str, ...], BeforeValidator(_split)]


def fold(word: str) -> str:
    """Return a word as rules see it: in lower case, with plain apostrophes."""
    return word.lower().replace("\u2019", "'").replace("\u02bc", "'")


def symbol(name: str) -> str:
    """Return the symbol that a name in a YAML file stands for, which is usually the name itself."""
    return SYMBOL_NAMES.get(name, name)


def _checked_feats(conditions: tuple[str, ...]) -> tuple[str, ...]:
    for condition in conditions:
        if not FEATURE.fullmatch(condition):
            raise ValueError(f"write a feature as Case=Gen or Case=Acc,Dat, not '{condition}'")
    return conditions


class _RefinementEntry(Schema):
    """This is one rule under a tag file's `refine`, as it is written."""

    tag: Names
    to: str
    words: Names = ()
    lemmas: Names = ()
    endings: Names = ()
    feats: Annotated[Names, AfterValidator(_checked_feats)] = ()
    previous: Names = ()
    next: Names = ()
    next_words: Names = ()
    skipping: Names = ()


class _TagFile(Schema):
    """This is a tag file as it is written."""

    name: str = ""
    extends: str = ""
    tags: Names = ()
    punctuation: Names = ()
    final: Names = ()
    aliases: dict[str, str] = {}
    unknown: str = ""
    upos: bool = False
    refine: list[_RefinementEntry] = []
    features: dict[str, Annotated[Names, AfterValidator(_checked_feats)]] = {}


@dataclass(frozen=True, slots=True)
class _Refinement:
    """This is a refinement rule, ready to be tested on tokens."""

    to: str
    words: frozenset[str]
    lemmas: frozenset[str]
    endings: tuple[str, ...]
    feats: tuple[frozenset[str], ...]  # the token needs one value from each
    previous: Container[str]
    next: Container[str]
    next_words: frozenset[str]
    skipping: Container[str]
    needs_context: bool  # there is more to test than the tag and a list of words

    @classmethod
    def of(cls, entry: _RefinementEntry, literal: Collection[str]) -> "_Refinement":
        """Compile a written rule. A tag in `literal` is no wildcard, though it has a star."""
        neighbours = entry.previous or entry.next or entry.next_words
        return cls(
            symbol(entry.to),
            frozenset(map(fold, entry.words)),
            frozenset(map(fold, entry.lemmas)),
            tuple(map(fold, entry.endings)),
            tuple(map(features, entry.feats)),
            choice(map(symbol, entry.previous), literal),
            choice(map(symbol, entry.next), literal),
            frozenset(map(fold, entry.next_words)),
            choice(map(symbol, entry.skipping), literal),
            bool(neighbours or entry.lemmas or entry.endings or entry.feats),
        )

    def fits(self, sentence: Sentence, tags: Sequence[str], position: int) -> bool:
        """Tell whether a token's lemma, ending, features and neighbours satisfy the rule."""
        if self.lemmas and fold(sentence.lemma(position)) not in self.lemmas:
            return False
        if self.endings and not fold(sentence.words[position]).endswith(self.endings):
            return False
        if self.feats and any(map(sentence.features(position).isdisjoint, self.feats)):
            return False
        before, after = position - 1, position + 1
        if self.previous:
            while before >= 0 and tags[before] in self.skipping:
                before -= 1
            if before < 0 or tags[before] not in self.previous:
                return False
        if not (self.next or self.next_words):
            return True
        while after < len(tags) and tags[after] in self.skipping:
            after += 1
        return (
            after < len(tags)
            and (not self.next or tags[after] in self.next)
            and (not self.next_words or fold(sentence.words[after]) in self.next_words)
        )


class _RefinementLayer:
    """This holds one file's refinement rules, indexed by tag and word. The word '' is any other."""

    def __init__(self, entries: Sequence[_RefinementEntry], literal: Collection[str]) -> None:
        self._rules = [
            (choice(map(symbol, entry.tag), literal), _Refinement.of(entry, literal))
            for entry in entries
        ]
        self._ruled = choice((symbol(tag) for entry in entries for tag in entry.tag), literal)
        self._by_tag: dict[str, dict[str, list[_Refinement]]] = {}
        self._by_token: dict[tuple[str, str], Sequence[_Refinement]] = {}

    def candidates(self, word: str, tag: str) -> Sequence[_Refinement]:
        """Return the rules that name a token's tag, and its word or no word, in order."""
        if (by_word := self._by_tag.get(tag)) is None:
            rules = [rule for tags, rule in self._rules if tag in tags]
            by_word = self._by_tag[tag] = {
                word: [rule for rule in rules if word in rule.words or not rule.words]
                for word in {""}.union(*(rule.words for rule in rules))
            }
        return by_word.get(fold(word)) or by_word[""]

    def refine(self, sentence: Sentence, tags: list[str], places: Iterable[int]) -> list[str]:
        """Return the tags, with each one at `places` changed by the first rule that fits."""
        if len(self._by_token) > _REMEMBERED_TOKENS:
            self._by_token = {}
        refined, words, known = tags.copy(), sentence.words, self._by_token
        for place in places:
            if tags[place] not in self._ruled:
                continue
            if (rules := known.get(token := (words[place], tags[place]))) is None:
                rules = known[token] = self.candidates(*token)
            for rule in rules:
                if not rule.needs_context or rule.fits(sentence, tags, place):
                    refined[place] = rule.to
                    break
        return refined


class Tagset:
    """A tagset knows the tags and refinements of a tag file and of the files that it extends."""

    def __init__(self, files: Sequence[_TagFile]) -> None:
        self._files = tuple(files)
        self.name = next((file.name for file in files[::-1] if file.name), "")
        self.features = [entry for file in files for entry in file.features.items()]
        self.punctuation = frozenset(symbol(tag) for file in files for tag in file.punctuation)
        self.final = frozenset(symbol(tag) for file in files for tag in file.final)
        self.upos = any(file.upos for file in files)
        plain = [symbol(tag) for file in files for tag in (*file.tags, *file.punctuation)]
        self.tags = tuple(dict.fromkeys(plain))
        literal = _starred_tags(self.tags)
        self._layers = [_RefinementLayer(file.refine, literal) for file in files]
        ruled = [tag for tag in _ruled_tags(files) if is_wildcard(tag) or not self.tags]
        self._declared = choice([*self.tags, *ruled], literal)
        self._wildcards = {
            alias: symbol(tag)
            for file in files[::-1]
            for alias, tag in file.aliases.items()
            if is_wildcard(alias)
        }
        self.unknown = next((symbol(file.unknown) for file in files[::-1] if file.unknown), "")
        self._spellings = _spellings(files)
        refined = [(symbol(rule.to), rule) for file in files for rule in file.refine]
        self.terminals = tuple(dict.fromkeys([*self.tags, *(tag for tag, _ in refined)]))
        for tag, rule in refined:
            if self.punctuation.issuperset(map(symbol, rule.tag)):
                self.punctuation |= {tag}

    def known(self, tag: str) -> str | None:
        """Return the tagset's own spelling of a tag, or None. Of `A|B`, A is taken."""
        spellings = self._spellings
        if own := spellings.get(tag):
            return own
        if own := look_up(self._wildcards, tag) or (tag if tag in self._declared else None):
            spellings[tag] = own
            return own
        usual = tag.partition("|")[0].upper()
        return spellings.get(usual) or look_up(self._wildcards, usual)

    def features_of(self, tag: str) -> str:
        """Return a tag's FEATS cell, to which every entry of `features` that fits it adds."""
        found = {name for key, names in self.features if matches(key, tag) for name in names}
        return "|".join(sorted(found, key=str.lower)) or EMPTY

    def _plain(self, word: str, tag: str) -> str:
        """Return a token's unrefined tag. A token with no tag is its own tag."""
        return self.known(tag or word) or self.unknown or tag or word

    def plain(self, sentence: Sentence) -> list[str]:
        """Return a sentence's unrefined tags, in the tagset's own spelling."""
        try:
            return list(map(self._spellings.__getitem__, sentence.tags))
        except KeyError:
            return list(map(self._plain, sentence.words, sentence.tags))

    def refine(self, sentence: Sentence) -> tuple[str, ...]:
        """Return a sentence's refined tags."""
        return tuple(self.refine_at(sentence, range(len(sentence)))[1])

    def refine_at(
        self, sentence: Sentence, places: Sequence[int], context: range | None = None
    ) -> tuple[list[str], list[str]]:
        """Return the plain tags, and tags that are sure to be fully refined only at `places`.

        Given a `context`, the rules see any token outside it unrefined, which saves time.
        """
        plain = tags = self.plain(sentence)
        for layer in self._layers:
            needed = places if layer is self._layers[-1] else context or range(len(tags))
            tags = layer.refine(sentence, tags, needed)
        return plain, tags

    def refine_alone(self, word: str, tag: str) -> tuple[str, str] | None:
        """Return a token's plain and refined tags, or None if they depend on its context."""
        plain = tag = self._plain(word, tag)
        for layer in self._layers:
            for rule in layer.candidates(word, tag)[:1]:
                if rule.needs_context:
                    return None
                tag = rule.to
        return plain, tag

    def to_data(self) -> list[Any]:
        """Return the tagset as JSON values, to be stored."""
        return [
            file.model_dump(mode="json", exclude_defaults=True, exclude={"extends"})
            for file in self._files
        ]

    @classmethod
    def from_data(cls, data: Any) -> "Tagset":
        """Rebuild a tagset from what `to_data` returned."""
        try:
            return cls([_TagFile.model_validate(file) for file in data])
        except (ValidationError, TypeError):
            raise CagcError("the stored tagset is damaged") from None


def _spellings(files: Sequence[_TagFile]) -> dict[str, str]:
    """Return the tag that each alias and each listed tag stands for.

    A listed tag stands for itself, unless the file that lists it also has it as an alias.
    """
    aliases: dict[str, str] = {}
    listed: dict[str, str] = {}
    for file in files:
        written = {alias: symbol(tag) for alias, tag in file.aliases.items()}
        own = {symbol(alias): tag for alias, tag in written.items()} | written
        aliases |= own
        listed |= {tag: own.get(tag, tag) for tag in map(symbol, (*file.tags, *file.punctuation))}
    return aliases | listed


def _starred_tags(tags: Collection[str]) -> set[str]:
    """Return the tags whose star is no wildcard, such as Brown's `*`, and `MD*` beside `MD`."""
    return {
        tag for tag in tags if is_wildcard(tag) and (tag == "*" or tag.replace("*", "") in tags)
    }


def _ruled_tags(files: Iterable[_TagFile]) -> list[str]:
    """Return the tags to which some refinement rule applies."""
    return [symbol(tag) for file in files for rule in file.refine for tag in rule.tag]


def load_tagset(path: str | Path) -> Tagset:
    """Load a tag file and those that it extends, and report all their faults at once."""
    problems: list[Problem] = []
    read: dict[Path, tuple[Document, _TagFile]] = {}
    path = on_disk_or_packaged(path)
    while True:
        document = load_yaml(path)
        file = document.validate(_TagFile, problems)
        read[path.resolve()] = document, file
        if not file.extends:
            break
        path = path.parent / file.extends
        if path.resolve() in read or not path.is_file():
            fault = "extends this file in turn" if path.is_file() else "does not exist"
            raise CagcError(*problems, document.problem(("extends",), f"{path} {fault}"))
    files: list[_TagFile] = []
    for document, file in reversed(read.values()):
        inherited = Tagset(files).terminals
        files.append(file)
        problems += _unfinished_aliases(document, file)
        problems += _undeclared_tags(document, file, inherited)
    if problems:
        raise CagcError(*problems)
    return Tagset(files)


def _unfinished_aliases(document: Document, file: _TagFile) -> Iterator[Problem]:
    """Yield a problem for each alias that has no tag, as in a map that `init` has drafted."""
    for alias, tag in file.aliases.items():
        if not tag:
            cause = f"the map is unfinished: after '{alias}:' write the tag that it becomes"
            yield document.problem(("aliases", alias), cause, key=True)


def _undeclared_tags(
    document: Document, file: _TagFile, inherited: Iterable[str]
) -> Iterator[Problem]:
    """Yield a problem for each tag that a file uses, but neither lists nor inherits."""
    known = {*inherited, *map(symbol, (*file.tags, *file.punctuation))}
    if not known:  # a map with wildcards need not list its tags
        if not any(map(is_wildcard, [*file.aliases, *_ruled_tags([file])])):
            yield document.problem((), "no tags are listed; give 'tags' or 'extends'")
        return
    declared = choice(known, _starred_tags(known))
    uses: list[tuple[tuple[str | int, ...], Iterable[str]]] = [(("unknown",), file.unknown.split())]
    uses += [(("final",), file.final)]
    uses += [(("aliases", alias), [tag]) for alias, tag in file.aliases.items() if tag]
    for number, rule in enumerate(file.refine):
        keys = ("tag", "previous", "next", "skipping")
        uses += [(("refine", number, key), getattr(rule, key)) for key in keys]
    for place, tags in uses:
        for tag in tags:
            if symbol(tag) not in declared and not (is_wildcard(tag) and place[0] == "refine"):
                yield document.problem(place, f"unknown tag '{tag}'{did_you_mean(tag, known)}")
