"""Declares what `metrics.json` and `examples.json` hold. Every report is drawn from these."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from cagc.corpus.sentence import Bracket, Sentence
from cagc.support.yaml import Schema
from cagc.workbench.partial_scoring import PartialScorer

GOLD, AUTO, GRAMMAR = "Gold", "AUTO", "Grammar"
ALONE, FIXED_VOTE, MODEL = "Grammar alone", "Model, fixed vote", "Model"

# A figure that is infinite, as when nothing parses, is stored as null.
Figures = dict[str, float | None]


class PublishedFigures(Schema):
    """Holds figures from a paper, by the table, row and column of ours that they go beside."""

    source: str
    tables: dict[str, dict[str, dict[str, str]]] = {}


class StoredRecord(BaseModel):
    """Is the base of the stored records, which are immutable."""

    model_config = ConfigDict(frozen=True, defer_build=True)


class PartSize(StoredRecord):
    """Holds the size of one part of the corpus, and how many sentences were set aside."""

    sentences: int
    tokens: int
    set_aside: int


class CorpusFacts(StoredRecord):
    """Describes the corpus of a run."""

    name: str
    test_name: str = ""  # of the test sentences' file, if they have their own
    description: str
    notice: str = ""  # why the fallback corpus stands in for the one that was asked for
    has_trees: bool
    train: PartSize
    test: PartSize
    extra: PartSize | None = None
    corrected: int = 0  # the training trees of `corpus.gold`
    corrected_test: int = 0  # its test trees
    unchanged: int | None = None  # how many of both are just as offered, if their files say


class Evaluation(StoredRecord):
    """Holds `Scores.as_dict()` by profile, and under the first profile by band of length."""

    scores: dict[str, dict[str, Any]] = {}
    by_length: dict[str, dict[str, Any]] = {}


class RuleCounts(StoredRecord):
    """Holds the numbers of a grammar's rules, by kind."""

    total: int
    explicit: int
    implicit: int
    lexical: int


class GrammarFacts(StoredRecord):
    """Holds the size of a grammar before and after training."""

    nonterminals: int
    terminals: int
    written: RuleCounts  # before feature expansion
    initial: RuleCounts
    trained: RuleCounts


class Iteration(StoredRecord):
    """Holds the figures of one iteration of training."""

    iteration: int
    cross_entropy: float | None
    unparsed: int
    rules: int
    seconds: float
    tracked: Figures = {}


class CommonestParse(StoredRecord):
    """Holds the commonest best parse of the test sentences, and its head relations."""

    tree: str
    links: str


class TextFit(StoredRecord):
    """Says how a head-driven model fits a text without its brackets. Shares are percentages."""

    cross_entropy: float | None
    derived: float  # sentences, with no fallback
    unseen: float  # words
    bracketing_accuracy: float | None


class HeadFacts(StoredRecord):
    """Holds the size of a lexicalised model's lexicon, and its fit to both parts of the text."""

    words: int
    pairs: int
    train: TextFit
    test: TextFit


class Repeat(StoredRecord):
    """Holds the results of a variant from one seed."""

    seed: int
    cross_entropy: float | None
    figures: Figures  # tracked ones after the last iteration, and the first profile's
    structure: CommonestParse | None = None


class OverruledPhrase(StoredRecord):
    """Holds a kind of change that the learned vote makes to AUTO's trees."""

    kind: Literal["adds", "drops", "relabels"]
    label: str
    new_label: str
    daughters: tuple[str, ...]
    count: int
    example: tuple[str, ...]  # its words


class VariantResults(StoredRecord):
    """Holds the figures of one variant.

    Of several repeats, all but `repeats` describes the likeliest on the training text.
    """

    brackets: str
    reads_gold_trees: bool
    train_sentences: int
    grammar: GrammarFacts | None
    history: list[Iteration]
    training_seconds: float
    parsing_seconds: float
    test_cross_entropy: float | None
    is_pruned: bool = False  # by a beam, which makes that an upper bound
    routes: dict[str, int]
    test: Evaluation
    flat: Evaluation | None = None  # the same derivations as treebank trees
    auto_vote: float = 0.0
    vote_trees: int = 0  # how many trees taught the learned vote
    could_learn_vote: bool = False  # `parsing.learn_vote` is off, and would take effect
    overruled: list[OverruledPhrase] = []  # commonest first
    median_log10_parses: Figures = {}  # by band
    likeliest_rules: list[tuple[str, float]] = []
    repeats: list[Repeat] = []
    structure: CommonestParse | None = None
    heads: HeadFacts | None = None


class RuleComparison(StoredRecord):
    """Holds one side of a comparison of two variants' rules (Shih & Young, Tables 8 and 9)."""

    rules: int
    unique: RuleCounts
    involved: dict[str, Any]  # scores where this variant's parse uses a rule of its own
    groups: dict[str, dict[str, Any]]  # scores by which variants use such a rule


class SystemScores(StoredRecord):
    """Holds the scores of AUTO, the grammar alone and the model on the same test trees."""

    sentences: int
    is_corrected: bool = False  # else the trees are a sample of the treebank's
    partial: int = 0  # how many are only partly bracketed
    punctuation: list[str] = []  # the tags that are erased from corrected trees
    # By system and profile: `Scores.as_dict()`, and the 95% `interval` of the main figure.
    scores: dict[str, dict[str, dict[str, Any]]]
    # By profile: what the learned vote adds to the fixed one, and the ends of its 95% interval.
    gains: dict[str, tuple[float, float, float]] = {}


class GrammarGap(StoredRecord):
    """Says how far the grammar alone trails AUTO, and which phrases it cannot build."""

    profile: str
    points: float
    is_on_test: bool  # else it was measured on the sample of training trees
    missing: list[tuple[str, tuple[str, ...], int, str]]  # label, daughters, count and example


class Metrics(StoredRecord):
    """Holds all the figures of a run, as in `metrics.json`."""

    format: int
    cagc: str
    name: str
    title: str
    corpus: CorpusFacts
    profiles: list[str]
    scored_against: str  # "treebank", "AUTO", or "" where there is neither
    punctuation: list[str] | None = None  # the tags that scoring erases, if not Penn's
    auto_train: Evaluation | None = None
    auto: Evaluation | None = None
    auto_corrected: dict[str, Any] | None = None  # AUTO's scores on `corpus.gold`
    systems: SystemScores | None = None
    grammar_gap: GrammarGap | None = None
    baselines: dict[str, Evaluation] = {}
    variants: dict[str, VariantResults]  # the main one first
    # For each named group of variants, their scores on the sentences that all of them parse.
    common: dict[str, dict[str, dict[str, Any]]] = {}
    comparisons: list[dict[str, RuleComparison]] = []
    published: PublishedFigures | None = None
    trees_drawn: int = 0
    shows_dynamics: bool = False  # de Marcken's Figure 4.1
    fingerprints: dict[str, str]

    @property
    def main(self) -> str:
        """Return the name of the main variant."""
        return next(iter(self.variants))


class BlamedRule(StoredRecord):
    """Holds how many brackets one of AUTO's rules made in the sample, and its mistakes."""

    name: str
    place: str
    made: int
    cases: list[tuple[int, int, int]]  # the sentence and the span of each mistake


class Examples(StoredRecord):
    """Holds a sample of the training text with its trees, as in `examples.json`."""

    format: int
    pool: int  # how many sentences it was drawn from
    words: list[tuple[str, ...]]
    tags: list[tuple[str, ...]]
    trees: dict[str, list[list[tuple[int, int, str]]]]  # of GOLD, AUTO and GRAMMAR, as there are
    profile: str
    punctuation: list[str]
    all_are_partial: bool = False
    rules: list[BlamedRule] = []  # AUTO's, worst first: by gold trees, or else by the grammar's
    makers: list[list[int]] = []  # for each of AUTO's brackets, its rule's number, or -1

    @property
    def scorer(self) -> PartialScorer:
        """Return the scorer that these trees were compared with."""
        return PartialScorer(frozenset(self.punctuation), self.profile, None, self.all_are_partial)

    def sentences(self, system: str) -> list[Sentence]:
        """Return the sample under the trees of one system: GOLD, AUTO or GRAMMAR."""
        rows = zip(self.words, self.tags, self.trees[system], strict=True)
        return [
            Sentence(words, tags, tuple(map(Bracket._make, tree))) for words, tags, tree in rows
        ]
