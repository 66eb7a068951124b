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
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import list_files
from cagc.corpus.sentence import Sentence
from cagc.corpus.split_and_filter import report_protocol, split
from cagc.corpus.writers import escape
from cagc.heads.toy_corpora import GENERATORS
from cagc.pipeline.config.schema import NAMED_EXTRA, CorpusConfig
from cagc.pipeline.store.metrics import CorpusFacts, PartSize
from cagc.pipeline.store.run_folder import open_model
from cagc.support.errors import CagcError, Problem, warn
from cagc.support.files import encoding_unless_utf8
from cagc.text.read_input import read_input
from cagc.workbench.partial_scoring import with_gold_brackets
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
    text = text._replace(
        train=list(with_mapped_labels(text.train, config.map_labels)),
        test=list(with_mapped_labels(text.test, config.map_labels)),
    )
    train = draw_sample(_filtered(text.train, config), config.train_size, config.seed)
    test = draw_sample(_filtered(text.test, config), config.test_size, config.seed)
    if not (train and test):
        raise CagcError(
            f"{text.description}: there are {len(train):,} training and {len(test):,} test "
            "sentences after filtering, and a run needs both; every fourth is a test sentence"
        )
    more = [] if text.notice else _load_extra(config, announce)
    test_words = {sentence.words for sentence in test}
    extra = [s.with_brackets(()) for s in _filtered(more, config) if s.words not in test_words]
    facts = CorpusFacts(
        name=text.name,
        description=text.description,
        notice=text.notice,
        has_trees=_are_trees(test, [*text.train, *text.test]),
        train=_part_size(train, text.train),
        test=_part_size(test, text.test),
        extra=_part_size(extra, more) if extra else None,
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
        corrected=_load_corrected(config, text, train, test),
        train_gold=train,
        test_gold=test,
        train_tags=tags,
        is_as_configured=not config.path and text.name != _NAMES["demo"],
    )


def with_subtrees_as_gold(corpus: Corpus) -> Corpus:
    """Make each sentence's subtrees its gold brackets, if the corpus has only heads."""
    if corpus.facts.has_trees or not any(map(has_heads, corpus.test_gold)):
        return corpus
    return replace(
        corpus,
        facts=corpus.facts.model_copy(update={"has_trees": True}),
        train_gold=list(map(with_subtrees, corpus.train_gold)),
        test_gold=list(map(with_subtrees, corpus.test_gold)),
    )


def _load_and_split(config: CorpusConfig, announce: Callable[[str], None]) -> _SplitText:
    def parts(sentences: list[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
        return (sentences, _read(config.test, config)) if config.test else split(sentences)

    if config.path:
        name = Path(config.path[0]).absolute().name
        return _SplitText(name, ", ".join(config.path), *parts(_read(config.path, config)))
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


def _load_corrected(
    config: CorpusConfig, text: _SplitText, train: list[Sentence], test: list[Sentence]
) -> list[Sentence]:
    """Return the trees of `corpus.gold`, with mapped tags, less those of test sentences.

    The last tree given for a sentence wins. A training sentence keeps its annotation.
    """
    if not config.gold:
        return []
    read = _read_gold_trees(config, [*text.test, *text.train, *test, *train])
    trees = {sentence_key(tree): tree for tree in _filtered(read, config)}
    if not trees:
        cause = "no sentence of 'corpus.gold' has a bracket and passes the corpus's filters"
        warn(Problem(cause, config.gold[0]))
    own = {sentence_key(sentence): sentence for sentence in train}
    held_out = [trees.pop(key) for key in set(map(sentence_key, test)) - own.keys() if key in trees]
    _warn_of_unused(held_out, "are of test sentences")
    mapped = dict(zip(own, _mapped(list(own.values()), config), strict=True))
    before, after = ({tag for s in part.values() for tag in s.tags} for part in (own, mapped))

    def onto(tree: Sentence, base: Sentence) -> Sentence:
        """Give a tree the words and annotation of `base`, and undo the escapes in its tags."""
        pairs = zip(base.tags, tree.tags, strict=True)
        tags = tuple(old if escape(old) == new else new for old, new in pairs)
        return replace(tree, words=base.words, tags=tags, annotation=base.annotation)

    def is_mapped(tree: Sentence) -> bool:
        """Say whether a tree has the mapped tags already, as those of `cagc review` do."""
        return sum(tag in after for tag in tree.tags) > sum(tag in before for tag in tree.tags)

    remapped = _mapped([onto(tree, own.get(key, tree)) for key, tree in trees.items()], config)
    return [
        onto(tree, mapped.get(key, tree)) if is_mapped(tree) else new
        for (key, tree), new in zip(trees.items(), remapped, strict=True)
    ]


def _read_gold_trees(config: CorpusConfig, corpus: list[Sentence]) -> list[Sentence]:
    """Read the files of `corpus.gold`. A tree with no tags takes its sentence's.

    That comes before the filters, which go by tags.
    """
    known = {sentence_key(sentence): sentence.tags for sentence in corpus}
    has_tags = any(all(sentence.tags) for sentence in corpus if sentence)
    trees, untagged = [], []
    for path in list_files(config.gold):
        reading = ReadOptions(
            encoding=encoding_unless_utf8(path, config.encoding), upos=config.upos
        )
        for tree in with_gold_brackets(read_input([path], reading)):
            if all(tree.tags) or not has_tags:
                trees.append(tree)
            elif tags := known.get(sentence_key(tree)):
                trees.append(replace(tree, tags=tags))
            else:
                untagged.append(tree)
    _warn_of_unused(untagged, "lack tags, and their words match no sentence of the corpus")
    return trees


def _warn_of_unused(trees: list[Sentence], why: str) -> None:
    if trees:
        first = min(trees, key=lambda tree: (tree.path, tree.line))
        cause = f"{len(trees):,} corrected trees {why}, so they are not used"
        warn(Problem(cause, first.path, first.line))


def sentence_key(sentence: Sentence) -> tuple[str, ...]:
    """Return the words as a tree file spells them, to match a corrected tree to its sentence."""
    return tuple(map(escape, sentence.words))


def draw_sample(sentences: list[Sentence], size: int | None, seed: int) -> list[Sentence]:
    """Return a seeded sample, in the corpus's order. A smaller one is part of a larger one."""
    if size is None or size >= len(sentences):
        return sentences
    generator = random.Random(seed)
    ranks = [generator.random() for _ in sentences]  # the one method that Python keeps stable
    chosen = sorted(range(len(sentences)), key=ranks.__getitem__)[:size]
    return [sentences[index] for index in sorted(chosen)]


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


def _filtered(sentences: list[Sentence], config: CorpusConfig) -> list[Sentence]:
    """Apply the config's `protocol` and `longest`."""
    kept = report_protocol(sentences) if config.protocol == "report" else filter(len, sentences)
    return no_longer_than(list(kept), config.longest)


def _mapped(sentences: list[Sentence], config: CorpusConfig) -> list[Sentence]:
    """Apply the config's `map_tags`."""
    return list(with_mapped_tags(sentences, config.map_tags))


def _part_size(kept: list[Sentence], read: list[Sentence]) -> PartSize:
    return PartSize(
        sentences=len(kept), tokens=sum(map(len, kept)), set_aside=len(read) - len(kept)
    )
