"""This module reads untagged text as tagged sentences."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from cagc.corpus.readers.tokens import split_tokens
from cagc.corpus.sentence import EMPTY, NO_SPACE, Annotation, Sentence
from cagc.corpus.tagset import Tagset, load_tagset
from cagc.support import packaged
from cagc.support.errors import warn
from cagc.text.splitting import split_sentences
from cagc.text.tagger.model import Tagger, english_tagger
from cagc.text.tokenising import ProseToken, tokenise

_PARAGRAPH_CHARACTERS = 20_000
_START_MARK = ".START"  # heads each of the treebank's raw files


class ProseReader:
    """Splits, tokenises and tags text.

    It uses no installed NLTK data, so a model reads a text alike on every machine.
    """

    def __init__(
        self,
        tagger: Tagger | None,
        tagset: Tagset | None = None,
        *,
        upos: bool = False,
        with_doubts: bool = False,
    ) -> None:
        """Use the given tagger, or else the packaged English one.

        The packaged tagger's tags are made universal if `upos` says so, or if `tagset`, which will
        read them, is universal. `with_doubts` keeps alternative tags, for a parser to choose among.
        """
        self._own_tagger = tagger
        upos = upos or bool(tagset and tagset.known("NOUN") and not tagset.known("NN"))
        self._mapping = load_tagset(packaged.TO_UNIVERSAL) if upos and not tagger else None
        self._with_doubts = with_doubts and not self._mapping
        if self._mapping:
            warn("the text is tagged as English, by the packaged tagger")
        if tagger and tagger.weakness:
            advice = "one made with 'tagger: false' uses the packaged English tagger"
            warn(f"this model has {tagger.weakness}; {advice}")

    @property
    def _tagger(self) -> Tagger:
        return self._own_tagger or english_tagger()

    def text(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Read running prose. A sentence may run over lines, but not over a blank one."""
        for number, tokens in self._sentences(lines):
            yield self._of_tokens(tokens, path, number)

    def lines(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Read text that has one sentence a line."""
        for number, line in enumerate(lines, 1):
            if sentence := self.sentence(line, path, number):
                yield sentence

    def tokens(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Read text that has one sentence a line, and is already split into tokens."""
        for number, line in enumerate(lines, 1):
            if words := tuple(split_tokens(line)):
                yield self.tagged(words, path, number)

    def sentence(self, text: str, path: str = "", line: int = 0) -> Sentence:
        """Tokenise and tag one sentence."""
        return self._of_tokens(tokenise(text, self._tagger.newer_tokens), path, line)

    def tagged(self, words: tuple[str, ...], path: str = "", line: int = 0) -> Sentence:
        """Tag one sentence's words."""
        sentence = replace(self._tagger.tag(words, self._with_doubts), path=path, line=line)
        return replace(sentence, tags=self._mapping.refine(sentence)) if self._mapping else sentence

    def _of_tokens(self, tokens: Sequence[ProseToken], path: str, line: int) -> Sentence:
        """Tag tokens, and record which of them have no space after them."""
        sentence = self.tagged(tuple(token.normalised for token in tokens), path, line)
        words = tuple(token.spelled(self._tagger.newer_tokens) for token in tokens)
        starts = {token.start for token in tokens}
        misc = tuple(NO_SPACE if token.end in starts else EMPTY for token in tokens)
        annotation = Annotation.of_tags(("",) * len(tokens))._replace(misc=misc)
        return replace(sentence, words=words, annotation=annotation)

    def _sentences(self, lines: Iterable[str]) -> Iterator[tuple[int, list[ProseToken]]]:
        """Yield each sentence's line number and tokens, reading a long paragraph in parts."""
        pending: list[str] = []
        first = size = 0
        enough = _PARAGRAPH_CHARACTERS
        for number, line in enumerate(lines, 1):
            if line.strip() in ("", _START_MARK):
                yield from self._split("\n".join(pending), first)
                pending, size, enough = [], 0, _PARAGRAPH_CHARACTERS
                continue
            first = first if pending else number
            pending.append(line)
            size += len(line)
            if size > enough and (found := self._split(text := "\n".join(pending), first)):
                yield from found[:-1]
                first, unfinished = found[-1]
                pending = [text[unfinished[0].start :]]
                size = len(pending[0])
                enough = max(_PARAGRAPH_CHARACTERS, 2 * size)
        yield from self._split("\n".join(pending), first)

    def _split(self, text: str, line: int) -> list[tuple[int, list[ProseToken]]]:
        """Return each sentence's line number and tokens, for a paragraph that starts at `line`."""
        sentences, counted = [], 0
        for tokens in split_sentences(tokenise(text, self._tagger.newer_tokens)):
            line += text.count("\n", counted, tokens[0].start)
            counted = tokens[0].start
            sentences.append((line, tokens))
        return sentences
