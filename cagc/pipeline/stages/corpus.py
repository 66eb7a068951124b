"""Loads the training and test sentences that a config's `corpus` section describes."""

import random
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from cagc.corpus.dependencies import has_heads, with_subtrees
from cagc.corpus.maps import with_mapped_labels, with_mapped_tags
from cagc.corpus.named_corpora import CorpusUnavailable, load_demo, load_nltk_corpus
from cagc.corpus.sentence import Sentence
from cagc.corpus.split_and_filter import split
from cagc.heads.toy_corpora import GENERATORS
from cagc.pipeline.config.schema import NAMED_EXTRA, CorpusConfig
from cagc.pipeline.corrected.matching import CorpusText, load_corrections
from cagc.pipeline.store.metrics import CorpusFacts, PartSize
from cagc.pipeline.store.run_folder import open_model
from cagc.support.errors import CagcError, Problem, warn
from cagc.text.read_input import read_input
from cagc.workbench.review import sentence_key
from cagc.workbench.sampling import sample_sentences

_NAMES = {
    "treebank": "WSJ sample",
    "conll2000": "CoNLL-2000",
    "cess_esp": "CESS-ESP",
    "demo": "demo corpus",
}
_DESCRIPTIONS = {
    "treebank": "NLTK's sample of the Penn Treebank: Wall Street Journal text, (C) LDC 1995",
    "conll2000": "Wall Street Journal text from the CoNLL-2000 shared task, with no trees",
    "cess_esp": "the Spanish treebank of the CESS-ECE project (Martí and others 2007)",
    "demo": "cagc's own sentences: model-written and model-labelled, by a language model",
}
_MOST_TOKENS_CACHED = 1_500_000
_GENERATED_SIZE = 100
_LONGEST_GENERATED = 200


@dataclass(frozen=True)
class Corpus:
    """Holds the sentences of a run, filtered and split.

    `train` and `test` keep any brackets that they came with. Only a variant that asks for gold
    trees may learn from those.
    """

    facts: CorpusFacts
    train: list[Sentence]
    test: list[Sentence]
    extra: list[Sentence]  # more tagged text for training, with no brackets
    corrected: list[Sentence]  # the user's own trees, of training sentences or of others
    corrected_test: list[Sentence]  # those of test sentences, which only scoring may use
    # The same sentences before `map_tags`, since scoring goes by the treebank's own tags.
    train_gold: list[Sentence]
    test_gold: list[Sentence]
    # Before any filter, so that a generated grammar has the tags that a filter happens to lose.
    train_tags: Counter[str]
    is_as_configured: bool  # false for the demo or a user's files: no published figures apply

    @property
    def is_small(self) -> bool:
        """Say whether the results of stages on this corpus would fit in the cache."""
        parts = self.facts.train, self.facts.test, self.facts.extra
        return sum(part.tokens for part in parts if part) <= _MOST_TOKENS_CACHED


class _SplitText(NamedTuple):
    """Holds a corpus as it was read and split, before any filter."""

    name: str
    description: str
    train: list[Sentence]
    test: list[Sentence]
    notice: str = ""


def load_corpus(config: CorpusConfig, announce: Callable[[str], None]) -> Corpus:
    """Read, split and filter a corpus. `announce` is told of any download."""
    text = _load_and_split(config, announce)
    train = draw_sample(config.filtered(text.train), config.train_size, config.seed)
    test = draw_sample(config.filtered(text.test), config.test_size, config.seed)
    if not (train and test):
        raise CagcError(
            f"{text.description}: there are {len(train):,} training and {len(test):,} test "
            "sentences after filtering, and a run needs both; every fourth is a test sentence"
        )
    read = [*text.test, *text.train]
    train, test = (list(with_mapped_labels(part, config.map_labels)) for part in (train, test))
    has_trees = _are_trees(test, list(with_mapped_labels(read, config.map_labels)))
    corrections = load_corrections(config, CorpusText(read, train, test, has_trees))
    more = [] if text.notice else _load_extra(config, announce)
    test_words = {sentence.words for sentence in test}
    extra = [s.with_brackets(()) for s in config.filtered(more) if s.words not in test_words]
    if held_out := corrections.held_out:
        train, extra = ([s for s in p if sentence_key(s) not in held_out] for p in (train, extra))
    if not train:
        raise CagcError(f"{text.description}: every training sentence is marked as a test sentence")
    facts = CorpusFacts(
        name=text.name,
        test_name=Path(config.test[0]).absolute().name if config.test and test[0].path else "",
        description=text.description,
        notice=text.notice,
        has_trees=has_trees,
        train=_part_size(train, text.train),
        test=_part_size(test, text.test),
        extra=_part_size(extra, more) if extra else None,
        corrected=len(corrections.train),
        corrected_test=len(corrections.test),
        unchanged=corrections.unchanged,
    )
    tags = Counter(
        tag or word
        for sentence in _mapped(text.train, config)
        for word, tag in zip(sentence.words, sentence.tags, strict=True)
    )
    return Corpus(
        facts,
        _mapped(train, config),
        _mapped(test, config),
        _mapped(extra, config),
        corrected=corrections.train,
        corrected_test=corrections.test,
        train_gold=train,
        test_gold=test,
        train_tags=tags,
        is_as_configured=not config.path and text.name != _NAMES["demo"],
    )


def with_subtrees_as_gold(corpus: Corpus) -> Corpus:
    """Make each sentence's subtrees its gold brackets, if the corpus has only heads.

    Test sentences with no heads are set aside, since nothing could cross their subtrees.
    """
    if corpus.facts.has_trees or not any(map(has_heads, corpus.test_gold)):
        return corpus
    test = list(filter(has_heads, corpus.test))
    size = _part_size(test, corpus.test)
    size = size.model_copy(update={"set_aside": size.set_aside + corpus.facts.test.set_aside})
    return replace(
        corpus,
        facts=corpus.facts.model_copy(update={"has_trees": True, "test": size}),
        test=test,
        train_gold=list(map(with_subtrees, corpus.train_gold)),
        test_gold=list(map(with_subtrees, filter(has_heads, corpus.test_gold))),
    )


def _load_and_split(config: CorpusConfig, announce: Callable[[str], None]) -> _SplitText:
    def parts(sentences: list[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
        return (sentences, _read(config.test, config)) if config.test else split(sentences)

    if config.path:
        name, description = Path(config.path[0]).absolute().name, ", ".join(config.path)
        return _SplitText(name, description, *parts(_read(config.path, config)))
    if config.generate:
        description = f"sentences drawn from {Path(config.generate).name}"
        return _SplitText("generated corpus", description, *_generate(config))
    name, notice = str(config.name), ""
    if name in GENERATORS:
        description = f"the {name.upper()} sentences of de Marcken (1995), drawn at random"
        return _SplitText(f"{name.upper()} corpus", description, *_generate(config))
    try:
        sentences = load_demo() if name == "demo" else load_nltk_corpus(name, announce)
    except CorpusUnavailable as error:
        if not config.fallback:
            raise
        sentences, name, notice = load_demo(), config.fallback, str(error)
    return _SplitText(_NAMES[name], _DESCRIPTIONS[name], *parts(sentences), notice)


def _load_extra(config: CorpusConfig, announce: Callable[[str], None]) -> list[Sentence]:
    sentences = _read([path for path in config.extra if path != NAMED_EXTRA], config)
    if NAMED_EXTRA in config.extra:
        try:
            sentences += load_nltk_corpus(NAMED_EXTRA, announce)
        except CorpusUnavailable as error:
            warn(f"training goes on without its extra text: {error}")
    return sentences


def draw_sample(sentences: list[Sentence], size: int | None, seed: int) -> list[Sentence]:
    """Return a seeded sample, in the corpus's order. A smaller one is part of a larger one."""
    if size is None:
        return sentences
    return [sentences[index] for index in sample_places(len(sentences), size, seed)]


def sample_places(total: int, size: int, seed: int) -> list[int]:
    """Return a seeded sample of the indices below `total`, in order."""
    generator = random.Random(seed)
    ranks = [generator.random() for _ in range(total)]  # the one method that Python keeps stable
    return sorted(sorted(range(total), key=ranks.__getitem__)[:size])


def no_longer_than(sentences: Sequence[Sentence], longest: int | None) -> list[Sentence]:
    """Return the sentences of at most `longest` tokens, or all of them if that is None."""
    return [sentence for sentence in sentences if longest is None or len(sentence) <= longest]


def _are_trees(test: Sequence[Sentence], read: Sequence[Sentence]) -> bool:
    """Say whether over nine in ten of the test sentences are gold trees.

    A tree may have no phrase, so a sentence counts if its file has any labelled bracket. Unlabelled
    brackets only guide training.
    """
    treebank = {s.path for s in read if any(bracket.label for bracket in s.brackets)}
    # A word or two alone in a file may well be a tree.
    others = [s for s in test if s.path not in treebank and (len(s) > 2 or not treebank)]
    enough = 10 * len(others) < len(test)
    if others and any(s.path in treebank for s in test):
        effect = "and count as trees with no phrase" if enough else "so no gold tree is scored"
        cause = f"holds no trees: {len(others):,} of {len(test):,} test sentences have none"
        warn(Problem(f"{cause}, {effect}", others[0].path))
    return enough


def _read(paths: Sequence[str], config: CorpusConfig) -> list[Sentence]:
    if not paths:
        return []
    return list(read_input(paths, config.reading))


def _generate(config: CorpusConfig) -> tuple[list[Sentence], list[Sentence]]:
    """Draw training and test sentences from a grammar, or from a toy corpus's generator."""
    train_size = config.train_size or _GENERATED_SIZE
    total = train_size + (config.test_size or _GENERATED_SIZE)
    if config.generate:
        grammar = open_model(config.generate).grammar
        samples = sample_sentences(
            grammar, total, config.seed, config.longest or _LONGEST_GENERATED
        )
        sentences = [replace(sentence, tags=sentence.words) for sentence in samples]
    else:
        sentences = GENERATORS[str(config.name)](total, config.seed)
    return sentences[:train_size], sentences[train_size:]


def _mapped(sentences: list[Sentence], config: CorpusConfig) -> list[Sentence]:
    """Apply the config's `map_tags`."""
    return list(with_mapped_tags(sentences, config.map_tags)) if config.map_tags else sentences


def _part_size(kept: list[Sentence], read: list[Sentence]) -> PartSize:
    return PartSize(
        sentences=len(kept), tokens=sum(map(len, kept)), set_aside=len(read) - len(kept)
    )
