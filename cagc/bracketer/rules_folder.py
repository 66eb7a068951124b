"""Read all the files of a rules folder together, so that all their faults are reported at once."""

from collections.abc import Callable, Mapping
from typing import Generic, NamedTuple, TypeVar

from cagc.bracketer.clauses import ClauseFormer, ClausesSection
from cagc.bracketer.conjuncts import ConjunctLinker, ConjunctsSection
from cagc.bracketer.item_row import RuleOrigin
from cagc.bracketer.nomination import NominationSection, Nominator
from cagc.bracketer.patterns.elements import Element, Role, Test
from cagc.bracketer.patterns.notation import PatternReader, Vocabulary
from cagc.bracketer.quotes import Quotes
from cagc.bracketer.rebracketing import Rebracketer, RebracketingSection
from cagc.bracketer.rule_file import Passes, Procedure, RuleFile
from cagc.bracketer.segmentation import read_segmentation
from cagc.bracketer.word_classes import WordClasses, WordsFile
from cagc.corpus.tagset import Names, Tagset
from cagc.support.errors import CagcError, Problem, in_file_order
from cagc.support.yaml import Document, Schema

Section = TypeVar("Section", bound=Schema)

# The stages after segmentation, by file: the title, the schema of the file's `report` section,
# and the procedure of Shih & Young which that section sets up.
_STAGES: dict[str, tuple[str, type[Schema], Callable[[RuleFile], Procedure]]] = {
    "conjuncts.yaml": ("conjunct linking", ConjunctsSection, ConjunctLinker),
    "clauses.yaml": ("clause forming", ClausesSection, ClauseFormer),
    "nomination.yaml": ("subject-predicate nomination", NominationSection, Nominator),
    "rebracketing.yaml": ("subject re-bracketing", RebracketingSection, Rebracketer),
}
CATEGORIES, WORDS, SEGMENTATION = "categories.yaml", "words.yaml", "segmentation.yaml"
DISTITUENTS = "distituents.yaml"  # the one file that a folder may lack
FILE_NAMES = (CATEGORIES, WORDS, SEGMENTATION, DISTITUENTS, *_STAGES)


class QuotesEntry(Schema):
    """Describes the tests for opening and closing quotation marks."""

    opening: str = ""
    closing: str = ""


class CategoriesFile(Schema):
    """Describes categories.yaml, which declares the names that the other rule files use."""

    phrases: dict[str, str]
    hidden: Names = ()
    unfinished: str
    quotes: QuotesEntry = QuotesEntry()
    marks: dict[str, str] = {}
    groups: dict[str, str] = {}


class StageFile(Schema, Generic[Section]):
    """Describes the file of any stage after segmentation. Only the `report` section differs."""

    report: Section
    passes: Passes = {}


class Rulebook(NamedTuple):
    """Holds all the rules of a folder, read and checked, with each stage's procedures by title."""

    lexicon: WordClasses
    quotes: Quotes
    stages: dict[str, list[Procedure]]
    labels: dict[str, str]  # the label of each kind of phrase that trees show
    unfinished: tuple[str, RuleOrigin]  # the root of a sentence that the rules leave in pieces
    classes: dict[str, RuleOrigin]  # where each word class is written
    files: list[RuleFile]


def read_rulebook(tagset: Tagset, documents: Mapping[str, Document], classic: bool) -> Rulebook:
    """Read the rule files, given by name, or raise all their faults together."""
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
    _read_groups(files[CATEGORIES], categories)
    unfinished = files[CATEGORIES].phrase("unfinished").category
    if unfinished in categories.hidden:
        problems.append(documents[CATEGORIES].problem(("unfinished",), "a root cannot be hidden"))
    lexicon = WordClasses(files[WORDS], words)
    quotes = Quotes(files[CATEGORIES])
    stages = {}
    try:
        stages["segmentation"] = read_segmentation(files[SEGMENTATION], files[DISTITUENTS], classic)
    except CagcError as error:
        problems += error.problems
    for name, (title, _, _) in _STAGES.items():
        try:
            stages[title] = _read_stage(files[name], classic)
        except CagcError as error:
            problems += error.problems
    if problems:
        raise CagcError(*in_file_order(problems))
    labels = {name: label or name for name, label in categories.phrases.items()}
    root = unfinished, files[CATEGORIES].source("unfinished")
    classes = {name: files[WORDS].source("classes", name) for name in words.classes}
    return Rulebook(lexicon, quotes, stages, labels, root, classes, list(files.values()))


def _read_stage(file: RuleFile, classic: bool) -> list[Procedure]:
    """Return a stage's passes or, if `classic` or it has none, Shih & Young's procedure."""
    _, section, make_procedure = _STAGES[file.name]
    entries = file.document.validate(StageFile[section], file.problems)  # type: ignore[valid-type]
    procedure = make_procedure(file)  # made even if unused, so that its faults are reported
    return file.passes("passes", entries.passes, not classic) or [procedure]


def _read_groups(file: RuleFile, categories: CategoriesFile) -> None:
    """Add the groups to the vocabulary, and report any name that is declared twice."""
    vocabulary = file.vocabulary
    clashes = [("phrases", name, "a tag") for name in vocabulary.tags & vocabulary.phrases]
    clashes += [("marks", name, "a word class") for name in vocabulary.classes & vocabulary.marks]
    for name in categories.groups:
        if name in vocabulary.categories:
            clashes.append(("groups", name, "a tag or phrase"))
        else:
            faulty = Element(Test(), Role(), "", 1, False, False)
            vocabulary.groups[name] = file.read(PatternReader.group, ("groups", name)) or faulty
    for section, name, other in clashes:
        cause = f"'{name}' is already the name of {other}"
        file.problems.append(file.document.problem((section, name), cause, key=True))
