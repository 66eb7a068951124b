"""This module is the public API: the stages as functions over `nltk.Tree`s."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeVar

from nltk import Tree
from nltk.parse.api import ParserI
from pydantic import BaseModel, ValidationError

from cagc.bracketer.auto import load_bracketer
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.tokens import has_letters
from cagc.corpus.sentence import Sentence
from cagc.corpus.writers import from_nltk, to_nltk
from cagc.grammar.expansion import ExpansionOptions
from cagc.model import interface
from cagc.model.file import save_model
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
from cagc.support import packaged
from cagc.support.errors import CagcError, as_keyword, setting_syntax, without_settings
from cagc.support.yaml.schema import describe
from cagc.text.prose import ProseReader
from cagc.text.read_input import read_input
from cagc.training.em import TrainingJob
from cagc.training.options import TrainingOptions

PathLike = str | os.PathLike[str]
# A tree, a list of (word, tag) pairs, or a list of bare terminals.
Tokens: TypeAlias = Tree | Sequence[tuple[str, str]] | Sequence[str]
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
        """Convert the input to sentences, and check their tags against the model's tagset."""
        return self._stored.checked(_sentences(sentences))


def read(
    *paths: PathLike,
    format: str | None = None,
    encoding: str | None = None,
    upos: bool = False,
    columns: str | None = None,
    map_tags: PathLike | None = None,
) -> list[Tree]:
    """Read the sentences of files and folders as trees. Those of tagged text are flat."""
    reading = ReadOptions(
        format, encoding, upos, columns, os.fspath(map_tags) if map_tags else None
    )
    return list(map(to_nltk, read_input([Path(path) for path in paths], reading)))


@setting_syntax(_as_argument_of_read)
def bracket(
    sentences: Iterable[Tokens], *, rules: PathLike | None = None, classic: bool = False
) -> list[Tree]:
    """Return AUTO's tree for each sentence. AUTO sees only the words and tags."""
    bracketer = load_bracketer(Path(rules or packaged.ROOT / "rules"), classic)
    return list(map(to_nltk, auto_trees(_sentences(sentences), bracketer)))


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
        self._parser = model._stored.parser(options)

    def grammar(self) -> Model:
        """Return the model that this parser uses."""
        return self._model

    @setting_syntax(_as_argument_of_read)
    def parse(self, sent: Tokens | str) -> Iterator[Tree]:
        """Yield the best tree, if there is one. A string is one sentence of prose."""
        sentences = self._model._stored.checked([self._tagged(sent)])
        return _best(self._parser.parse(list(sentences))[0].tree)

    def parse_sents(self, sents: Iterable[Tokens | str] | str) -> Iterator[Iterator[Tree]]:
        """Do `parse` for each sentence, on all cores. One string is split into its sentences."""
        if isinstance(sents, str):
            sentences = self._prose.text(sents.splitlines(), "")
        else:
            sentences = map(self._tagged, _several(sents))
        checked = self._model._stored.checked(sentences)
        parses = parse_stream(self._parser.parse, checked, ThreadRunner())
        return (_best(parse.tree) for parse in parses)

    @cached_property
    def _prose(self) -> ProseReader:
        model = self._model._stored
        if not (model.tagger or model.tagset):
            raise CagcError(
                "this grammar has no tagset, so give it a list of tokens, not one string"
            )
        return ProseReader(model.tagger, model.tagset, upos=model.upos, with_doubts=True)

    def _tagged(self, given: Tokens | str) -> Sentence:
        """Convert the input to a sentence, and tag it if it is prose.

        A model with a tagger also tags a list of words, unless they are bare tags.
        """
        if isinstance(given, str):
            return self._prose.sentence(given)
        sentence, model = _sentence(given), self._model._stored
        if any(sentence.tags) or not (model.tagger and model.tagset):
            return sentence
        spelt = [word for word in sentence.words if has_letters(word)]
        if spelt and 2 * sum(bool(model.tagset.known(word)) for word in spelt) <= len(spelt):
            return self._prose.tagged(sentence.words)
        return sentence


def score(
    gold: Iterable[Tree],
    test: Iterable[Tree | None],
    profile: Literal["geig", "evalb", "unlabelled", "compatible", "subtrees"] = "geig",
) -> dict[str, Any]:
    """Return the figures of `cagc eval --json`. None in `test` is a sentence with no parse."""
    references, found = list(_sentences(gold)), list(test)
    if len(found) != len(references):
        raise CagcError(f"there are {len(references):,} gold trees and {len(found):,} test trees")
    trees = [
        reference.unparsed() if tree is None else _sentence(tree)
        for reference, tree in zip(references, found, strict=True)
    ]
    return parseval.score(references, trees, profile).as_dict()


def run(
    config: PathLike, *, out: PathLike | None = None, settings: Mapping[str, object] | None = None
) -> dict[str, Any]:
    """Run a config as `cagc run` does, and return what `metrics.json` holds."""
    loaded = load_config(Path(config), [f"{k}={value}" for k, value in (settings or {}).items()])
    folder = Path(out or Path("runs", loaded.name))
    cache = Cache(folder)
    finished = pipeline.run(loaded, folder, Progress(), write_page, cache=cache)
    cache.save()
    return finished.metrics.model_dump(mode="json")


def _model(model: object) -> Model:
    """Return the argument, or raise an error if it is not a `Model`."""
    if not isinstance(model, Model):
        raise CagcError(f"{model!r} is not a Model; cagc.load and cagc.build make one from a path")
    return model


def _several(sentences: Iterable[Given]) -> Iterable[Given]:
    """Return the argument, or raise an error if it is one tree and not a list of sentences."""
    if isinstance(sentences, Tree):  # its daughters would pass for sentences
        raise CagcError("this takes a list of sentences, not one tree")
    return sentences


def _sentences(sentences: Iterable[Tokens]) -> Iterator[Sentence]:
    return map(_sentence, _several(sentences))


def _sentence(tokens: Tokens) -> Sentence:
    """Convert a tree or a list of tokens to a `Sentence`."""
    if isinstance(tokens, str):
        raise CagcError("a sentence is a tree or a list of tokens, not one string")
    if isinstance(tokens, Tree):
        return from_nltk(tokens)
    pairs = [(token, "") if isinstance(token, str) else token for token in tokens]
    if not all(map(_is_token, pairs)):
        raise CagcError("each token must be a terminal or a (word, tag) pair")
    return Sentence(tuple(word for word, _ in pairs), tuple(tag for _, tag in pairs))


def _is_token(pair: object) -> bool:
    if not (isinstance(pair, tuple | list) and len(pair) == 2):
        return False
    return all(isinstance(part, str) for part in pair) and bool(pair[0])


def _best(tree: Sentence) -> Iterator[Tree]:
    """Return an iterator over the one tree, or an empty one if the sentence is unparsed."""
    return iter([] if tree.is_unparsed else [to_nltk(tree)])


def _options(schema: type[Options], **given: object) -> Options:
    """Build options from the arguments that are not None, and report bad ones as user errors."""
    try:
        return schema(**{name: value for name, value in given.items() if value is not None})
    except ValidationError as failure:
        raise CagcError(*(describe(e, str(e["loc"][0])) for e in failure.errors())) from None
