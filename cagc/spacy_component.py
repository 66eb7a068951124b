"""This module provides the spaCy component `cagc`.

spaCy imports it whenever it makes any pipeline, so heavy imports wait.
"""

import json
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Self

from spacy.language import Language
from spacy.tokens import Doc, Span

from cagc.support.errors import warn
from cagc.support.packaged import ENGLISH

KEY = "constituents"
_OWN_EXTENSION = "cagc_constituents"
_MODEL_FILE = "model.json"


class Constituents:
    """Puts each sentence's phrases in `doc.spans["constituents"]`, outer ones first."""

    def __init__(self, model: str, stored: bytes = b"") -> None:
        """Use the model at the path `model`, or the one that `to_bytes` has `stored`."""
        self._path, self._stored = model, stored
        # benepar has an extension of the same name, and cannot be imported once that is taken.
        _add_extensions([_OWN_EXTENSION] if find_spec("benepar") else [_OWN_EXTENSION, KEY])

    def __reduce__(self) -> tuple[Any, ...]:
        return Constituents, (self._path, self.to_bytes())

    def to_bytes(self, **_: Any) -> bytes:
        """Return the model as the content of a model file."""
        from cagc.model.file import model_to_data

        return self._stored or json.dumps(model_to_data(self._model)).encode()

    def from_bytes(self, data: bytes, **_: Any) -> Self:
        """Take the model that `to_bytes` returned, in place of the one at the path."""
        vars(self).pop("_model", None)
        vars(self).pop("_parser", None)
        self._stored = data
        return self

    def to_disk(self, path: str | Path, **_: Any) -> None:
        """Save the model in the component's folder of a pipeline."""
        Path(path).mkdir(parents=True, exist_ok=True)
        Path(path, _MODEL_FILE).write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, **_: Any) -> Self:
        """Take the model that was saved with a pipeline. Earlier releases saved none."""
        file = Path(path, _MODEL_FILE)
        return self.from_bytes(file.read_bytes()) if file.exists() else self

    @cached_property
    def _model(self) -> Any:
        """Open the model at its first use, since a saved pipeline's path may lead nowhere now."""
        from cagc.model.file import model_from_data
        from cagc.pipeline.store.run_folder import open_model

        return model_from_data(json.loads(self._stored)) if self._stored else open_model(self._path)

    @cached_property
    def _parser(self) -> Any:
        return self._model.parser()

    def __call__(self, doc: Doc) -> Doc:
        """Parse the document's sentences. A text with no sentence boundaries is one sentence."""
        _add_extensions([_OWN_EXTENSION, KEY])
        sentences = doc.sents if doc.has_annotation("SENT_START") else [doc[:]]
        kept = [[token for token in sentence if not token.is_space] for sentence in sentences]
        kept = [tokens for tokens in kept if tokens]
        parses = self._parser.parse(list(self._model.checked(map(self._tagged, kept))))
        spans = []
        for tokens, parse in zip(kept, parses, strict=True):
            if parse.tree.is_unparsed:
                warn(f"no parse for the sentence at token {tokens[0].i}: {parse.cause}")
                continue
            for start, end, label in parse.tree.brackets:
                spans.append(Span(doc, tokens[start].i, tokens[end - 1].i + 1, label))
        doc.spans[KEY] = spans
        return doc

    def _tagged(self, tokens: list[Any]) -> Any:
        """Return a sentence with spaCy's tags, or with the model's tagger's if any is missing."""
        from cagc.corpus.sentence import Sentence
        from cagc.model.reading import prose_reader

        model, words = self._model, tuple(token.text for token in tokens)
        tags = tuple(token.pos_ if model.upos else token.tag_ for token in tokens)
        if all(tags):
            return next(model.mapped([Sentence(words, tags)]))
        return prose_reader(model, model.upos).tagged(words)


def _add_extensions(names: list[str]) -> None:
    """Offer a span's phrases under each of the names that no other package has taken."""
    for name in names:
        if not Span.has_extension(name):
            Span.set_extension(name, getter=_within)


def _within(span: Span) -> list[Span]:
    """Return the phrases that lie within a span, for `span._.constituents`."""
    phrases = span.doc.spans.get(KEY, ())
    return [phrase for phrase in phrases if span.start <= phrase.start and phrase.end <= span.end]


@Language.factory("cagc", default_config={"model": ENGLISH}, assigns=["doc.spans"])
def make_component(nlp: Language, name: str, model: str) -> Constituents:
    """Create the component for `nlp.add_pipe("cagc")`."""
    return Constituents(model)
