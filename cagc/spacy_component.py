"""This module provides the spaCy component `cagc`.

spaCy imports it whenever it makes any pipeline, so heavy imports wait.
"""

from typing import Any

from spacy.language import Language
from spacy.tokens import Doc, Span

from cagc.support.errors import warn
from cagc.support.packaged import ENGLISH

KEY = "constituents"


class Constituents:
    """Puts each sentence's phrases in `doc.spans["constituents"]`, outer ones first."""

    def __init__(self, model: str) -> None:
        from cagc.pipeline.store.run_folder import open_model

        self._model = open_model(model)
        self._parser = self._model.parser()

    def __call__(self, doc: Doc) -> Doc:
        """Parse the document's sentences. A text with no sentence boundaries is one sentence."""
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
        from cagc.text.prose import ProseReader

        model, words = self._model, tuple(token.text for token in tokens)
        tags = tuple(token.pos_ if model.upos else token.tag_ for token in tokens)
        if all(tags):
            return Sentence(words, tags)
        reader = ProseReader(model.tagger, model.tagset, upos=model.upos, with_doubts=True)
        return reader.tagged(words)


def _within(span: Span) -> list[Span]:
    """Return the phrases that lie within a span, for `span._.constituents`."""
    phrases = span.doc.spans.get(KEY, ())
    return [phrase for phrase in phrases if span.start <= phrase.start and phrase.end <= span.end]


@Language.factory("cagc", default_config={"model": ENGLISH}, assigns=["doc.spans"])
def make_component(nlp: Language, name: str, model: str) -> Constituents:
    """Create the component for `nlp.add_pipe("cagc")`."""
    if not Span.has_extension(KEY):
        Span.set_extension(KEY, getter=_within)
    return Constituents(model)
