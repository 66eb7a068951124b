"""Test whether head words, learned from tagged text alone, attach prepositional phrases better.

Runs configs/wsj-full.yaml on the training part of the treebank sample, split again into three
quarters to learn from and one to score. Where a phrase follows a noun inside a verb phrase, word
statistics may then overrule the parser. Needs NLTK's treebank sample and CoNLL-2000.
Usage: python benchmarks/attachment.py
"""

import math
import tempfile
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from cagc.bracketer.auto import load_bracketer
from cagc.chart.arrays import ints
from cagc.corpus.named_corpora import load_nltk_corpus
from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.split_and_filter import split
from cagc.heads.grammar import HeadGrammar
from cagc.heads.options import HeadOptions
from cagc.heads.tag_folding import load_folding
from cagc.heads.training import learn_heads
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.run import run
from cagc.pipeline.store.run_folder import write_trees
from cagc.report.web.page import write_page
from cagc.runners.runner import ThreadRunner
from cagc.scoring.bootstrap import paired_bootstrap
from cagc.scoring.parseval import score
from cagc.support import packaged
from cagc.support.errors import CagcWarning
from cagc.training.em import TrainingJob
from cagc.training.options import TrainingOptions

# These three were chosen on the sample's training part.
MARGIN = 2.5  # the log odds that it takes to overrule the parser
HEAD_BACKOFF = 20
OBJECT_BACKOFF = 200

FOLDING = load_folding(packaged.ROOT / "rules" / "heads.yaml")
VERBS = {"V", "VINF", "VING", "VEN", "AUX"}
NOUNS = {"N", "NAME", "NUM"}
BEFORE_NOUNS = {"DET", "A", "CUR", "POSS"}


class Chunk(NamedTuple):
    """A simple noun phrase or a single token, represented by its last word."""

    kind: str  # V, N, or the category of its last token
    word: str
    position: int


class Heads(NamedTuple):
    """A preposition, its object, and the verb and noun that it might attach to, as base forms.

    A verb or noun that cannot govern the preposition is ''.
    """

    verb: str
    noun: str
    preposition: str
    object: str


class Choice(NamedTuple):
    """A prepositional phrase that the parser attached either to the verb or to a noun."""

    heads: Heads
    phrase: Bracket
    noun_phrase: Bracket  # the smallest noun phrase that ends just before it
    between: list[Bracket]  # the phrases between that and the verb phrase
    to_verb: bool


Odds = Callable[[Heads], float]  # the log odds that a phrase attaches to the verb


def chunks(sentence: Sentence) -> list[Chunk]:
    """Cut a sentence into chunks. A simple noun phrase is one chunk, and adverbs are dropped."""
    found: list[Chunk] = []
    tokens = zip(FOLDING.tagset.refine(sentence), FOLDING.words(sentence), strict=True)
    for position, (category, word) in enumerate(tokens):
        last = found[-1].kind if found else ""
        if category in ("VING", "VEN") and last in BEFORE_NOUNS:
            category = "A"
        if category in NOUNS | BEFORE_NOUNS - {"DET"} and last in BEFORE_NOUNS | {"N"}:
            found.pop()
        if category not in ("ADV", "PRT"):
            kind = "V" if category in VERBS else "N" if category in NOUNS else category
            found.append(Chunk(kind, word, position))
    return found


def prepositions(found: Sequence[Chunk]) -> Iterator[tuple[int, Heads]]:
    """Yield the position and heads of each preposition that follows a verb, pronoun or noun.

    'Of' after a noun is always taken to attach to that noun.
    """
    verb = ""
    for before, chunk, after in zip(found, found[1:], found[2:], strict=False):
        verb = before.word if before.kind == "V" else "" if before.kind in ("COMP", "WH") else verb
        noun = before.word if before.kind == "N" else ""
        if chunk.kind == "P" and (noun or (verb and before.kind in ("V", "PRON"))):
            governed = after.word if after.kind in ("N", "PRON") else ""
            rival = "" if noun and chunk.word == "of" else verb
            yield chunk.position, Heads(rival, noun, chunk.word, governed)


def by_association(text: Sequence[Sentence]) -> Odds:
    """Estimate the odds of attachment from how often words occur with each preposition.

    It counts the unambiguous attachments, and then shares out the others by those counts.
    """
    chunked = list(map(chunks, text))
    words = Counter(key for own in chunked for c in own for key in (c[:2], (c.kind,)))
    seen = [heads for own in chunked for _, heads in prepositions(own)]
    counts: dict[tuple[str, ...], float] = defaultdict(float)

    def add(heads: Heads, to_verb: float) -> None:
        for kind, word, share in (("V", heads.verb, to_verb), ("N", heads.noun, 1 - to_verb)):
            for key in ((kind,), (kind, "head", word), (kind, "object", heads.object)):
                counts[heads.preposition, *key] += share

    def rate(kind: str, preposition: str) -> float:
        return (counts[preposition, kind] + 0.5) / words[kind,]

    def lift(kind: str, word: str, heads: Heads) -> float:
        """Return how much likelier this head and this object make an attachment of this kind."""
        p, usual = heads.preposition, rate(kind, heads.preposition)
        head = (counts[p, kind, "head", word] / usual + HEAD_BACKOFF) / (
            words[kind, word] + HEAD_BACKOFF
        )
        either = sum(counts[p, own, "object", heads.object] for own in "VN")
        if not (heads.object and either):
            return head
        share = either / (counts[p, "V"] + counts[p, "N"])
        governed = counts[p, kind, "object", heads.object] / share
        return head * (governed + OBJECT_BACKOFF) / (counts[p, kind] + OBJECT_BACKOFF)

    def odds(heads: Heads) -> float:
        return math.log(lift("V", heads.verb, heads) / lift("N", heads.noun, heads))

    for heads in seen:
        if not (heads.verb and heads.noun):
            add(heads, bool(heads.verb))
    against = [
        (heads, math.exp(-odds(heads)) * rate("N", heads[2]) / rate("V", heads[2]))
        for heads in seen
        if heads.verb and heads.noun
    ]
    for heads, ratio in against:
        add(heads, 1 / (1 + ratio))
    return odds


def by_dependency_model(text: Sequence[Sentence]) -> Odds:
    """Estimate the odds of attachment with a dependency model trained within AUTO's brackets."""
    trees = load_bracketer(packaged.ROOT / "rules", False).bracket_all(text)
    model = HeadGrammar.untrained(
        HeadOptions(model="dependencies", pair_backoff=HEAD_BACKOFF), FOLDING
    )
    model = learn_heads(
        model, trees, TrainingOptions(iterations=8), TrainingJob(ThreadRunner())
    ).model
    engine, categories = model.engine(), ints([model.category_ids[name] for name in "VNP"])

    def odds(heads: Heads) -> float:
        words = ints([model.word_id(word) for word in heads[:3]])
        given_verb, given_noun, _ = engine.word_probabilities(categories, words)[1][2]
        return math.log(given_verb / given_noun)

    return odds


def choice_at(tree: Sentence, start: int, heads: Heads) -> Choice | None:
    """Describe how the tree attaches the phrase at `start`, or return None if it had no choice."""
    phrases = [b for b in tree.brackets if b.label == "PP" and b.start == start]
    nouns = [b for b in tree.brackets if b.label == "NP" and b.end == start]
    above = [b for b in tree.brackets if b.start < start < b.end]
    verbs = [b for b in above if b.label == "VP"]
    if not (heads.verb and heads.noun and phrases and nouns and verbs):
        return None
    noun, verb = nouns[-1], verbs[-1]
    between = [b for b in tree.brackets if verb.start < b.start <= noun.start and b.end >= start]
    if noun not in between or any(b.label not in ("NP", "PP") for b in between):
        return None
    between.remove(noun)
    return Choice(heads, phrases[0], noun, between, above[-1] == verb)


def goes_to_verb(tree: Sentence, start: int) -> bool | None:
    """Say whether the prepositional phrase at `start` attaches to a verb rather than a noun.

    The result is None if it attaches to neither, or if the tree has no such phrase.
    """
    above = [b.label.split("-")[0] for b in tree.brackets if b.start < start < b.end]
    if above and any(b.start == start and b.label.startswith("PP") for b in tree.brackets):
        return {"VP": True, "NP": False}.get(above[-1])
    return None


def moved(tree: Sentence, choice: Choice) -> Sentence:
    """Attach the phrase to its other possible head, unless that would strand words after it."""
    start, end, _ = choice.phrase
    if any(bracket.end > end for bracket in choice.between):
        return tree
    edge = end if choice.to_verb else start
    brackets = [b._replace(end=edge) if b in choice.between else b for b in tree.brackets]
    if choice.to_verb:
        brackets.append(Bracket(choice.noun_phrase.start, end, "NP"))
    return tree.with_brackets(dict.fromkeys(brackets))


def reattached(tree: Sentence, gold: Sentence, odds: Odds | None) -> Sentence:
    """Move each prepositional phrase whose odds are against the parser's choice by over MARGIN.

    With no odds the gold tree decides, which shows the most that there is to gain.
    """
    for start, heads in reversed(list(prepositions(chunks(tree)))):
        if choice := choice_at(tree, start, heads):
            if odds is None:
                overruled = goes_to_verb(gold, start) == (not choice.to_verb)
            else:
                overruled = (-odds(heads) if choice.to_verb else odds(heads)) > MARGIN
            tree = moved(tree, choice) if overruled else tree
    return tree


def main() -> None:
    warnings.simplefilter("ignore", CagcWarning)
    with tempfile.TemporaryDirectory() as folder:
        corpus = Path(folder, "training.mrg")
        write_trees(corpus, split(load_nltk_corpus("treebank", print))[0])
        settings = [f"corpus.path={corpus}", "tagger=false", "report.count_parses=false"]
        config = load_config(packaged.ROOT / "configs" / "wsj-full.yaml", settings)
        finished = run(config, Path(folder, "run"), Progress(), write_page)
        parses, gold, training = finished.parses, finished.gold or [], finished.training
    text = [*training, *load_nltk_corpus("conll2000", print)]
    text = list(dict.fromkeys(Sentence(sentence.words, sentence.tags) for sentence in text))
    cases = [
        (number, choice, truth)
        for number, tree in enumerate(parses)
        for start, heads in prepositions(chunks(tree))
        if (choice := choice_at(tree, start, heads))
        and (truth := goes_to_verb(gold[number], start)) is not None
    ]
    print(f"{len(text):,} sentences to learn from; {len(cases)} choices in {len(gold)} to score")
    print(f"{'':18}{'Words alone':>12}{'Attachment':>12}{'evalb F1':>10}  Change, 95% interval")
    before = score(gold, parses, "evalb")
    methods: dict[str, Odds | None] = {
        "the parser": lambda _: 0.0,
        "association": by_association(text),
        "dependency pairs": by_dependency_model(text),
        "the treebank": None,
    }
    for name, odds in methods.items():
        trees = [reattached(*pair, odds) for pair in zip(parses, gold, strict=True)]
        right = sum(goes_to_verb(trees[n], c.phrase.start) == truth for n, c, truth in cases)
        alone = "-"
        if odds and name != "the parser":
            alone = f"{sum((odds(c.heads) > 0) == truth for _, c, truth in cases) / len(cases):.1%}"
        f1 = paired_bootstrap(before, score(gold, trees, "evalb"))["f1"]
        change = f"{f1.change:+.2f} ({f1.low:+.2f} to {f1.high:+.2f})"
        print(f"{name:18}{alone:>12}{right / len(cases):12.1%}{f1.after:10.2f}  {change}")


if __name__ == "__main__":
    main()
