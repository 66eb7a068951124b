"""Word classes: which features a tagged word brings to the rules."""

import re
from collections.abc import Iterator

from cagc.bracketer.memo import Memo
from cagc.bracketer.patterns.elements import word_feature
from cagc.bracketer.patterns.word_regex import Spelling
from cagc.bracketer.row import Item, item
from cagc.bracketer.rule_file import KeyPath, RuleFile
from cagc.corpus.sentence import EMPTY, Sentence, features
from cagc.corpus.tagset import Names, fold, symbol
from cagc.support.errors import Problem, did_you_mean
from cagc.support.yaml import Schema


class ClassEntry(Schema):
    """The tokens that have one of the tags and are spelled as the regular expression says."""

    tags: Names = ()
    spelling: str = ""


class Inflection(Schema):
    tags: Names
    endings: dict[str, Names] = {}
    irregular: dict[str, Names] = {}


class WordsFile(Schema):
    inflection: list[Inflection] = []
    classes: dict[str, Names | ClassEntry] = {}


# Written among the endings of a base form for "no ending".
_NOTHING = "-"
# Stands for a token whose refined tag depends on its neighbours.
_DEPENDS = item("")


class Lexicon:
    def __init__(self, file: RuleFile, entries: WordsFile) -> None:
        self._file = file
        self._tagset = file.tagset
        self._classes: dict[str, list[str]] = {}
        self._shapes: list[tuple[str, frozenset[str], Spelling]] = []
        self.lists: dict[str, frozenset[str]] = {}  # the classes that are lists of words
        for name, entry in entries.classes.items():
            if isinstance(entry, ClassEntry):
                tags = self._tags(("classes", name, "tags"), entry.tags)
                self._shapes.append((name, tags, self._spelling(name, entry.spelling)))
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
        self._alone = Memo(self._item_alone, 100_000)
        self._items = Memo(self._item)
        self._annotated = Memo(self._item_annotated)

    def _tags(self, path: KeyPath, names: Names) -> frozenset[str]:
        known = self._file.vocabulary.tags
        for name in names:
            if symbol(name) not in known:
                cause = f"unknown tag '{name}'{did_you_mean(name, known)}"
                self._file.problems.append(self._file.document.problem(path, cause))
        return frozenset(map(symbol, names))

    def _spelling(self, name: str, expression: str) -> Spelling:
        def problem(cause: str) -> Problem:
            place = ("classes", name, "spelling")
            return self._file.document.problem(place, f"the spelling of '{name}' {cause}")

        try:
            return Spelling(expression, problem)
        except (re.error, OverflowError, RecursionError) as error:
            self._file.problems.append(problem(f"is not a regular expression: {error}"))
            return Spelling("", problem)

    def items(self, sentence: Sentence) -> list[Item]:
        if given := sentence.annotation:
            tags = self._tagset.refine_at(sentence, range(len(sentence)))
            rows = zip(sentence.words, *tags, given.lemmas, given.feats, strict=True)
            return list(map(self._annotated.__getitem__, rows))
        tokens = zip(sentence.words, sentence.tags, strict=True)
        items = list(map(self._alone.__getitem__, tokens))
        if _DEPENDS in items:
            places = [place for place, item in enumerate(items) if item is _DEPENDS]
            plain, refined = self._tagset.refine_at(sentence, places)
            for place in places:
                items[place] = self._items[sentence.words[place], plain[place], refined[place]]
        return items

    def forms(self, sentence: Sentence) -> list[tuple[str, ...]]:
        """For each token, the entries by which a list of words would take it in."""
        plain, _ = self._tagset.refine_at(sentence, range(len(sentence)))
        return [
            tuple(dict.fromkeys([fold(sentence.lemma(place)), *self._forms(fold(word), tag)]))
            for place, (word, tag) in enumerate(zip(sentence.words, plain, strict=True))
        ]

    def _item_alone(self, token: tuple[str, str]) -> Item:
        tags = self._tagset.refine_alone(*token)
        return self._item((token[0], *tags)) if tags else _DEPENDS

    def _item_annotated(self, token: tuple[str, ...]) -> Item:
        word, plain, refined, lemma, feats = token
        return self._item((word, plain, refined), "" if lemma == EMPTY else fold(lemma), feats)

    def _item(self, token: tuple[str, str, str], lemma: str = "", feats: str = EMPTY) -> Item:
        word, plain, refined = token
        folded = fold(word)
        found = [plain, refined, *self._classes.get(lemma, ())]
        found += {f"lemma={lemma or folded}", *features(feats)} & self._file.vocabulary.columns
        if folded in self._file.vocabulary.words:
            found.append(word_feature(folded))
        for form in self._forms(folded, plain):
            found += self._classes.get(form, ())
        for name, tags, spelling in self._shapes:
            if (not tags or plain in tags or refined in tags) and spelling.fits(word):
                found.append(name)
        return item(refined, frozenset(found))

    def _forms(self, word: str, tag: str) -> Iterator[str]:
        """The word, and whatever its base form might be."""
        yield word
        if base := self._irregular.get((tag, word)):
            yield base
        else:
            for ending, base in self._endings.get(tag, ()):
                if word.endswith(ending):
                    yield word[: -len(ending)] + base
