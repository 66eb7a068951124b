"""Read all the files of a rules folder together, so that all their faults are reported at once."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from cagc.bracketer import clauses, conjuncts, nomination, rebracketing, segmentation
from cagc.bracketer.patterns.elements import Element, Role, Test
from cagc.bracketer.patterns.notation import Reader, Vocabulary
from cagc.bracketer.quotes import Quotes
from cagc.bracketer.row import RuleOrigin
from cagc.bracketer.rule_file import Procedure, RuleFile
from cagc.bracketer.word_classes import Lexicon, WordsFile
from cagc.corpus.tagset import Names, Tagset
from cagc.support.errors import CagcError, Problem
from cagc.support.yaml import Document, Schema

_STAGES = {
    "conjuncts.yaml": ("conjunct linking", conjuncts.procedures),
    "clauses.yaml": ("clause forming", clauses.procedures),
    "nomination.yaml": ("subject-predicate nomination", nomination.procedures),
    "rebracketing.yaml": ("subject re-bracketing", rebracketing.procedures),
}
CATEGORIES, WORDS, SEGMENTATION = "categories.yaml", "words.yaml", "segmentation.yaml"
DISTITUENTS = "distituents.yaml"  # the one file that a folder may lack
FILE_NAMES = (CATEGORIES, WORDS, SEGMENTATION, DISTITUENTS, *_STAGES)


class QuotesEntry(Schema):
    opening: str = ""
    closing: str = ""


class CategoriesFile(Schema):
    phrases: dict[str, str]
    hidden: Names = ()
    unfinished: str
    quotes: QuotesEntry = QuotesEntry()
    marks: dict[str, str] = {}
    groups: dict[str, str] = {}


class Rulebook(NamedTuple):
    lexicon: Lexicon
    quotes: Quotes
    stages: dict[str, list[Procedure]]
    labels: dict[str, str]  # of the phrases that are shown
    unfinished: tuple[str, RuleOrigin]
    classes: dict[str, RuleOrigin]
    files: list[RuleFile]


def read_rulebook(tagset: Tagset, documents: Mapping[str, Document], classic: bool) -> Rulebook:
    problems: list[Problem] = []
    try:
        categories = documents[CATEGORIES].validate(CategoriesFile, problems)
        words = documents[WORDS].validate(WordsFile, problems)
    except CagcError as error:
        raise CagcError(*problems, *error.problems) from None
    vocabulary = Vocabulary(
        frozenset(tagset.terminals),
        frozenset({*categories.phrases, *categories.hidden}),
        frozenset(words.classes),
        frozenset(categories.marks),
    )
    files = {n: RuleFile(n, documents[n], tagset, vocabulary, problems) for n in FILE_NAMES}
    _read_names(files[CATEGORIES], categories)
    unfinished = files[CATEGORIES].phrase("unfinished").category
    if unfinished in categories.hidden:
        problems.append(documents[CATEGORIES].problem(("unfinished",), "a root cannot be hidden"))
    lexicon = Lexicon(files[WORDS], words)
    quotes = Quotes(files[CATEGORIES])
    stages = {}
    segment = partial(segmentation.procedures, distituents=files[DISTITUENTS])
    readers: dict[str, tuple[str, Callable[..., list[Procedure]]]]
    readers = {SEGMENTATION: ("segmentation", segment), **_STAGES}
    for name, (title, procedures) in readers.items():
        try:
            stages[title] = procedures(files[name], classic)
        except CagcError as error:
            problems += error.problems
    if problems:
        raise CagcError(*sorted(dict.fromkeys(problems), key=lambda p: (p.path, p.line, p.column)))
    labels = {name: label or name for name, label in categories.phrases.items()}
    root = unfinished, files[CATEGORIES].source("unfinished")
    classes = {name: files[WORDS].source("classes", name) for name in words.classes}
    return Rulebook(lexicon, quotes, stages, labels, root, classes, list(files.values()))


def _read_names(file: RuleFile, categories: CategoriesFile) -> None:
    vocabulary = file.vocabulary
    clashes = [("phrases", name, "a tag") for name in vocabulary.tags & vocabulary.phrases]
    clashes += [("marks", name, "a word class") for name in vocabulary.classes & vocabulary.marks]
    for name in categories.groups:
        if name in vocabulary.categories:
            clashes.append(("groups", name, "a tag or phrase"))
        else:
            faulty = Element(Test(), Role(), "", 1, False, False)
            vocabulary.groups[name] = file.read(Reader.group, ("groups", name)) or faulty
    for section, name, other in clashes:
        cause = f"'{name}' is already the name of {other}"
        file.problems.append(file.document.problem((section, name), cause, key=True))
