"""This module is the public API: the stages as functions over `nltk.Tree`s."""

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import tee
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeVar

from nltk import Tree
from nltk.parse.api import ParserI
from pydantic import BaseModel, ValidationError

from cagc.bracketer.auto import load_bracketer
from cagc.corpus.dependencies import as_bracketed
from cagc.corpus.maps import with_mapped_tags
from cagc.corpus.readers.formats import UNTAGGED
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.readers.tokens import has_letters
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import Tagset, load_tagset
from cagc.corpus.writers import from_nltk, to_nltk
from cagc.grammar.expansion import ExpansionOptions
from cagc.model import interface
from cagc.model.file import save_model
from cagc.model.phrases import numbered, phrase_labels, phrase_record, with_labels
from cagc.model.reading import prose_reader
from cagc.parsing.options import ParseOptions
from cagc.parsing.stream import parse_stream
from cagc.pipeline import run as pipeline
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.stages.bracketing import auto_trees
from cagc.pipeline.store.cache import Cache
from cagc.pipeline.store.run_folder import open_model
from cagc.report.web.page import write_page
from cagc.runners.runner import ThreadRunner
from cagc.scoring import parseval
from cagc.scoring.attachment import attachment_score
from cagc.scoring.evalb_parameters import COLLINS
from cagc.scoring.scores import ProfileName
from cagc.support import packaged
from cagc.support.errors import (
    CagcError,
    Problem,
    as_keyword,
    setting_syntax,
    warn,
    without_settings,
)
from cagc.support.limits import SENTENCE_TOKENS
from cagc.support.yaml.schema import describe
from cagc.text.english_words import CLASS_OF
from cagc.text.prose import ProseReader
from cagc.text.read_input import read_prose
from cagc.training.em import TrainingJob
from cagc.training.options import TrainingOptions

PathLike = str | os.PathLike[str]
# A tree, a list of (word, tag) pairs, or a list of bare terminals.
Tokens: TypeAlias = Tree | Sequence[tuple[str, str]] | Sequence[str]
# Several sentences, one string of prose, or the path of a file of prose.
Text: TypeAlias = Iterable[Tokens | str] | str | os.PathLike[str]
Given = TypeVar("Given")
Options = TypeVar("Options", bound=BaseModel)


def _as_argument_of_read(name: str, value: str) -> str:
    """Spell a setting in an error's advice as an argument of `cagc.read`."""
    return f"cagc.read(..., {as_keyword(name, value)})"


class Model:
    """Holds a grammar with its probabilities. `build`, `train` and `load` make one."""

    def __init__(self, stored: interface.TrainedModel) -> None:
        self._stored = stored

    def save(self, path: PathLike) -> None:
        """Write a model file, which `load` and the commands open."""
        save_model(self._stored, Path(path))

    def _checked_sentences(self, sentences: Iterable[Tokens]) -> Iterator[Sentence]:
        """Convert the input to sentences in the model's tags, and check those."""
        return self._stored.checked(self._stored.mapped(_sentences(sentences)))


def read(
    *paths: PathLike,
    format: str | None = None,
    encoding: str | None = None,
    upos: bool = False,
    columns: str | None = None,
    map_tags: PathLike | None = None,
) -> list[Tree]:
    """Read the sentences of files and folders as trees. Those of tagged text are flat."""
    files, reading = [Path(path) for path in paths], ReadOptions(format, encoding, upos, columns)
    if format in UNTAGGED:
        sentences = _read_prose(files, reading)
    else:
        sentences = read_sentences(files, reading)
    mapped = with_mapped_tags(sentences, os.fspath(map_tags) if map_tags else None)
    return list(map(to_nltk, mapped))


def _read_prose(files: Sequence[Path], reading: ReadOptions) -> Iterator[Sentence]:
    """Tag prose as English, and warn of each sentence that is too long to be tagged."""
    tagset = load_tagset(packaged.ROOT / "rules/universal/tags.yaml") if reading.upos else None
    prose = ProseReader(None, tagset, upos=reading.upos, skips_long=True)
    for sentence in read_prose(files, reading, prose):
        if len(sentence) > SENTENCE_TOKENS.value:
            cause = SENTENCE_TOKENS.cause(f"a sentence of {len(sentence):,} tokens")
            warn(Problem(f"not tagged: {cause}", sentence.path, sentence.line))
        yield sentence


@setting_syntax(_as_argument_of_read)
def bracket(
    sentences: Iterable[Tokens], *, rules: PathLike | None = None, classic: bool = False
) -> list[Tree]:
    """Return AUTO's tree for each sentence. AUTO sees only the words and tags."""
    bracketer = load_bracketer(Path(rules or packaged.ROOT / "rules"), classic)
    given = list(_sentences(sentences))
    pairs = zip(auto_trees(given, bracketer), given, strict=True)
    return [to_nltk(replace(tree, source=read.source)) for tree, read in pairs]


@setting_syntax(without_settings("encoding"))
def build(grammar: PathLike = "grammars/english.yaml", *, implicit: bool = True) -> Model:
    """Return the untrained model of a grammar file. A core grammar gains the implicit rules."""
    return Model(open_model(Path(grammar), ExpansionOptions(implicit=implicit)))


@setting_syntax(without_settings("encoding"))
def load(path: PathLike) -> Model:
    """Open a model file, a run folder's main model, or "english", the packaged model."""
    return Model(open_model(Path(path)))


@setting_syntax(_as_argument_of_read)
def train(
    model: Model,
    sentences: Iterable[Tokens],
    *,
    iterations: int | None = None,
    tolerance: float | None = None,
    prune: float | None = None,
    jobs: int | None = None,
) -> Model:
    """Return a new model, re-estimated by inside-outside within the sentences' brackets, if any."""
    options = _options(TrainingOptions, iterations=iterations, tolerance=tolerance, prune=prune)
    text = _model(model)._checked_sentences(sentences)
    options = model._stored.with_training_defaults(options)
    return Model(model._stored.trained(text, options, TrainingJob(ThreadRunner(jobs)))[0])


class Parser(ParserI):
    """Parses with a model, through NLTK's interface. A sentence with no analysis has no parses."""

    def __init__(
        self,
        model: Model,
        *,
        trees: Literal["derivation", "treebank"] | None = None,
        decode: Literal["viterbi", "consensus"] | None = None,
        beam: float | None = None,
    ) -> None:
        given = _options(ParseOptions, trees=trees, decode=decode, beam=beam)
        chosen = given.model_dump(exclude_unset=True)
        self._model = _model(model)
        options = model._stored.options.model_copy(update=chosen)
        self._parser, self._trees = model._stored.parser(options), options.trees

    def grammar(self) -> Model:
        """Return the model that this parser uses."""
        return self._model

    @setting_syntax(_as_argument_of_read)
    def parse(self, sent: Tokens | str) -> Iterator[Tree]:
        """Yield the best tree, if there is one. A string is one sentence of prose."""
        (sentence,) = self._model._stored.checked([self._tagged(sent)])
        return _best(self._parser.parse([sentence])[0].tree, sentence)

    def parse_sents(self, sents: Text) -> Iterator[Iterator[Tree]]:
        """Do `parse` for each sentence, on all cores.

        One string, or the file at a `Path`, is prose, and is split into its sentences.
        """
        return (_best(tree, sentence) for tree, (sentence, _) in self._parsed(sents))

    def phrases(self, sents: Text, labels: str | Iterable[str]) -> list[dict[str, Any]]:
        """Parse as `parse_sents` does, and return what `--phrases LABELS --to jsonl` writes.

        Each phrase has its `label`, its `text` as written, `file`, `sentence`, `start` and `end`.
        """
        try:
            named = labels if isinstance(labels, str) else ",".join(labels)
        except TypeError:
            raise CagcError(f"labels must be text, such as 'NP', and not {labels!r}") from None
        wanted = phrase_labels(named, self._model._stored, self._trees, "labels")
        return [
            phrase_record(phrase, *read)
            for tree, read in self._parsed(sents)
            for phrase in with_labels(tree, wanted)
        ]

    def _parsed(self, sents: Text) -> Iterator[tuple[Sentence, tuple[Sentence, dict[str, Any]]]]:
        """Yield each sentence's tree, with the sentence as it was read and its place."""
        if isinstance(sents, os.PathLike):
            sentences = read_prose([Path(sents)], ReadOptions("text"), self._prose)
        elif isinstance(sents, str):
            sentences = self._prose.text(re.split(r"\n|\r(?!\n)", sents), "")
        else:
            sentences = map(self._tagged, _several(sents))
        checked, again = tee(self._model._stored.checked(sentences))
        parses = parse_stream(self._parser.parse, checked, ThreadRunner())
        return zip((parse.tree for parse in parses), numbered(again), strict=True)

    @cached_property
    def _prose(self) -> ProseReader:
        model = self._model._stored
        if not (model.tagger or model.tagset):
            raise CagcError(
                "this grammar has no tagset, so give it a list of tokens, not one string"
            )
        return prose_reader(model, model.upos)

    def _tagged(self, given: Tokens | str) -> Sentence:
        """Convert the input to a sentence, and tag it if it is prose.

        A model with a tagger also tags a list of words, unless they are bare tags.
        """
        if isinstance(given, str):
            return self._prose.sentence(given)
        sentence, model = _sentence(given), self._model._stored
        if any(sentence.tags) or not (model.tagger and model.tagset):
            return next(model.mapped([sentence]))
        if _are_tags(sentence.words, model.tagset):
            return sentence
        if _are_sentences(sentence.words):
            raise CagcError("this takes one sentence; give a list of sentences to parse_sents")
        return self._prose.tagged(sentence.words)


def _are_tags(tokens: Sequence[str], tagset: Tagset) -> bool:
    """Say whether bare tokens are mostly tags. Marks that are their own tags show nothing."""
    telling = [token for token in tokens if has_letters(token) or not tagset.known(token)]
    known = [token for token in telling if tagset.known(token)]
    tags = [t for t in known if t in tagset.tags or not (t.istitle() or t in CLASS_OF)]
    return not telling or 2 * len(tags) > len(telling)


def _are_sentences(tokens: Sequence[str]) -> bool:
    """Say whether most of what was given as tokens are sentences, and not names such as Le Mans."""
    ended = [t for t in tokens if len(t) > 1 and t[-1] in ".?!"]
    spaced = [t for t in tokens if " " in t and (t[-1] in ".?!" or not t.istitle())]
    return bool(spaced) and 2 * len({*ended, *spaced}) > len(set(tokens))


def score(
    gold: Iterable[Tree],
    test: Iterable[Tree | None],
    profile: ProfileName = "geig",
) -> dict[str, Any]:
    """Return the figures of `cagc eval --json`. None in `test` is a sentence with no parse.

    Every tree is taken as under the root TOP, so no root counts as a bracket.
    """
    references, found = list(_sentences(gold)), list(_several(test))
    if not any(references):
        raise CagcError("there are no gold sentences to score against")
    if len(found) != len(references):
        raise CagcError(f"there are {len(references):,} gold trees and {len(found):,} test trees")
    trees = [
        replace(reference.unparsed(), annotation=None) if tree is None else _sentence(tree)
        for reference, tree in zip(references, found, strict=True)
    ]
    if profile == "subtrees":  # a test sentence's heads stand for its brackets
        trees = list(map(as_bracketed, trees))
    scores = parseval.score(references, trees, profile)
    figures = scores.as_dict()
    if profile == "evalb":
        cutoff = COLLINS.cutoff_len
        figures["cutoff"] = {"length": cutoff, **scores.within(0, cutoff).as_dict()}
    if profile == "subtrees" and (attached := attachment_score(references, trees)) is not None:
        figures["attachment"] = attached
    return figures


def run(
    config: PathLike, *, out: PathLike | None = None, settings: Mapping[str, object] | None = None
) -> dict[str, Any]:
    """Run a config as `cagc run` does, and return what `metrics.json` holds."""
    written = [f"{key}={_as_yaml(value)}" for key, value in (settings or {}).items()]
    loaded = load_config(Path(config), written)
    folder = Path(out or Path("runs", loaded.name))
    finished = pipeline.run(loaded, folder, Progress(), write_page, cache=Cache(folder))
    return finished.metrics.model_dump(mode="json")


def _as_yaml(value: object) -> str:
    """Write a setting's value as `--set` takes it."""
    is_structured = value is None or isinstance(value, list | tuple | dict)
    return json.dumps(value, default=str, ensure_ascii=False) if is_structured else str(value)


def _model(model: object) -> Model:
    """Return the argument, or raise an error if it is not a `Model`."""
    if not isinstance(model, Model):
        raise CagcError(f"{model!r} is not a Model; cagc.load and cagc.build make one from a path")
    return model


def _several(sentences: Iterable[Given]) -> Iterable[Given]:
    """Return the argument, or raise an error if it is one tree and not a list of sentences."""
    if isinstance(sentences, Tree):  # its daughters would pass for sentences
        raise CagcError("this takes a list of sentences, not one tree")
    if not isinstance(sentences, Iterable) and not hasattr(sentences, "__getitem__"):
        raise CagcError(f"this takes a list of sentences, not {sentences!r}")
    return sentences


def _sentences(sentences: Iterable[Tokens]) -> Iterator[Sentence]:
    return map(_sentence, _several(sentences))


def _sentence(tokens: Tokens) -> Sentence:
    """Convert a tree or a list of tokens to a `Sentence`."""
    if isinstance(tokens, str):
        raise CagcError("a sentence is a tree or a list of tokens, not one string")
    if isinstance(tokens, Tree):
        return from_nltk(tokens)
    if not isinstance(tokens, Iterable) and not hasattr(tokens, "__getitem__"):
        raise CagcError(f"a sentence is a tree or a list of tokens, not {tokens!r}")
    pairs = [(token, "") if isinstance(token, str) else token for token in tokens]
    if not all(map(_is_token, pairs)):
        raise CagcError(
            "each token must be a terminal or a (word, tag) pair; is this a list of sentences?"
        )
    return Sentence(tuple(word for word, _ in pairs), tuple(tag for _, tag in pairs))


def _is_token(pair: object) -> bool:
    if isinstance(pair, Tree) or not (isinstance(pair, tuple | list) and len(pair) == 2):
        return False
    return all(isinstance(part, str) for part in pair) and bool(pair[0])


def _best(tree: Sentence, read: Sentence) -> Iterator[Tree]:
    """Return an iterator over the one tree, or an empty one if the sentence is unparsed."""
    return iter([] if tree.is_unparsed else [to_nltk(replace(tree, source=read.source))])


def _options(schema: type[Options], **given: object) -> Options:
    """Build options from the arguments that are not None, and report bad ones as user errors."""
    try:
        return schema(**{name: value for name, value in given.items() if value is not None})
    except ValidationError as failure:
        raise CagcError(*(describe(e, str(e["loc"][0])) for e in failure.errors())) from None
