"""Read words.yaml, and give each tagged word the features that rules test, such as its classes."""

from collections.abc import Iterator

from cagc.bracketer.item_row import Item, item
from cagc.bracketer.patterns.bounded_cache import Memo
from cagc.bracketer.patterns.elements import word_feature
from cagc.bracketer.patterns.word_regex import WordRegex
from cagc.bracketer.rule_file import RuleFile
from cagc.corpus.sentence import EMPTY, Sentence, features
from cagc.corpus.tagset import Names, fold, symbol
from cagc.support.errors import CagcError, Problem, did_you_mean
from cagc.support.yaml import Schema
from cagc.support.yaml.document import KeyPath


class ClassEntry(Schema):
    """Describes a word class by its tags and a regular expression, in place of a list of words."""

    tags: Names = ()
    spelling: str = ""


class Inflection(Schema):
    """Describes how to find the base forms of the words that have certain tags."""

    tags: Names
    endings: dict[str, Names] = {}
    irregular: dict[str, Names] = {}


class WordsFile(Schema):
    """Describes words.yaml: the word classes, and the inflections of their words."""

    inflection: list[Inflection] = []
    classes: dict[str, Names | ClassEntry] = {}


# Written among the endings of a base form for "no ending".
_NOTHING = "-"
# A placeholder for a token whose refined tag depends on its neighbours.
_NEEDS_CONTEXT = item("")


class WordClasses:
    """Turns tokens into items, whose features are their tags, word classes and lemmas."""

    def __init__(self, file: RuleFile, entries: WordsFile) -> None:
        self._file = file
        self._tagset = file.tagset
        self._classes: dict[str, list[str]] = {}
        self._regex_classes: list[tuple[str, frozenset[str], WordRegex]] = []
        self.lists: dict[str, frozenset[str]] = {}  # the classes that are lists of words
        for name, entry in entries.classes.items():
            if isinstance(entry, ClassEntry):
                tags = self._tags(("classes", name, "tags"), entry.tags)
                self._regex_classes.append((name, tags, self._spelling(name, entry.spelling)))
            else:
                self.lists[name] = frozenset(map(fold, entry))
                for word in entry:
                    self._classes.setdefault(fold(word), []).append(name)
        self._endings: dict[str, list[tuple[str, str]]] = {}
        self._irregular: dict[tuple[str, str], str] = {}
        for number, forms in enumerate(entries.inflection):
            for tag in self._tags(("inflection", number, "tags"), forms.tags):
                self._endings.setdefault(tag, []).extend(
                    (ending, "" if base == _NOTHING else base)
                    for ending, bases in forms.endings.items()
                    for base in bases
                )
                for base, words in forms.irregular.items():
                    self._irregular |= {(tag, fold(word)): fold(base) for word in words}
        self._spellings_by_tags = Memo(self._spellings_for)
        self._context_free = Memo(self._item_without_context, 100_000)
        self._items = Memo(self._item)
        self._annotated = Memo(self._item_annotated)

    def _tags(self, path: KeyPath, names: Names) -> frozenset[str]:
        """Return the tags that `names` stand for, and report any that are unknown."""
        known = self._file.vocabulary.tags
        for name in names:
            if symbol(name) not in known:
                cause = f"unknown tag '{name}'{did_you_mean(name, known)}"
                self._file.problems.append(self._file.document.problem(path, cause))
        return frozenset(map(symbol, names))

    def _spelling(self, name: str, expression: str) -> WordRegex:
        """Compile the regular expression of a class, and report it if it is faulty."""

        def problem(cause: str) -> Problem:
            place = ("classes", name, "spelling")
            return self._file.document.problem(place, f"the spelling of '{name}' {cause}")

        try:
            return WordRegex(expression, problem)
        except CagcError as error:
            self._file.problems += error.problems
            return WordRegex("", problem)

    def items(self, sentence: Sentence) -> list[Item]:
        """Return an item for each token of the sentence."""
        given = sentence.annotation
        if given and {*given.lemmas, *given.feats} != {EMPTY}:  # prose has neither
            tags = self._tagset.refine_at(sentence, range(len(sentence)))
            rows = zip(sentence.words, *tags, given.lemmas, given.feats, strict=True)
            return list(map(self._annotated.__getitem__, rows))
        tokens = zip(sentence.words, sentence.tags, strict=True)
        items = list(map(self._context_free.__getitem__, tokens))
        if _NEEDS_CONTEXT in items:
            places = [place for place, item in enumerate(items) if item is _NEEDS_CONTEXT]
            plain, refined = self._tagset.refine_at(sentence, places)
            for place in places:
                items[place] = self._items[sentence.words[place], plain[place], refined[place]]
        return items

    def forms(self, sentence: Sentence) -> list[tuple[str, ...]]:
        """Return, for each token, the forms under which a class's list of words may have it."""
        plain, _ = self._tagset.refine_at(sentence, range(len(sentence)))
        return [
            tuple(dict.fromkeys([fold(sentence.lemma(place)), *self._forms(fold(word), tag)]))
            for place, (word, tag) in enumerate(zip(sentence.words, plain, strict=True))
        ]

    def _item_without_context(self, token: tuple[str, str]) -> Item:
        tags = self._tagset.refine_alone(*token)
        return self._item((token[0], *tags)) if tags else _NEEDS_CONTEXT

    def _item_annotated(self, token: tuple[str, ...]) -> Item:
        word, plain, refined, lemma, feats = token
        return self._item((word, plain, refined), "" if lemma == EMPTY else fold(lemma), feats)

    def _item(self, token: tuple[str, str, str], lemma: str = "", feats: str = EMPTY) -> Item:
        """Make the item for a word, its plain tag and its refined tag."""
        word, plain, refined = token
        folded = fold(word)
        found = [plain, refined, *self._classes.get(lemma, ())]
        if columns := self._file.vocabulary.columns:
            found += {f"lemma={lemma or folded}", *features(feats)} & columns
        if folded in self._file.vocabulary.words:
            found.append(word_feature(folded))
        for form in self._forms(folded, plain):
            found += self._classes.get(form, ())
        for name, spelling in self._spellings_by_tags[plain, refined]:
            if spelling.matches(word):
                found.append(name)
        return item(refined, frozenset(found))

    def _spellings_for(self, own: tuple[str, str]) -> list[tuple[str, WordRegex]]:
        """Return the classes by spelling that are open to a word with these two tags."""
        return [
            (name, spelling)
            for name, tags, spelling in self._regex_classes
            if not tags or tags.intersection(own)
        ]

    def _forms(self, word: str, tag: str) -> Iterator[str]:
        """Yield the word, and each possible base form of it."""
        yield word
        if base := self._irregular.get((tag, word)):
            yield base
        else:
            for ending, base in self._endings.get(tag, ()):
                if word.endswith(ending):
                    yield word[: -len(ending)] + base
