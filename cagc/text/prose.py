"""This module reads untagged text as tagged sentences."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, chain, islice, pairwise
from typing import NamedTuple

from cagc.corpus.readers.tokens import split_tokens
from cagc.corpus.sentence import EMPTY, NO_SPACE, Annotation, Sentence, WrittenText
from cagc.corpus.tagset import Tagset, load_tagset
from cagc.support import packaged
from cagc.support.errors import Problem, warn
from cagc.support.limits import SENTENCE_TOKENS
from cagc.text.conventions import WordConventions
from cagc.text.morphology import Morphology
from cagc.text.scripts import check_spaces, with_spaces_checked
from cagc.text.splitting import split_sentences
from cagc.text.tagger.model import Tagger, english_tagger
from cagc.text.tokenising import ProseToken, tokenise

_PARAGRAPH_CHARACTERS = 20_000
_START_MARK = ".START"  # heads each of the treebank's raw files
_BOM = "\ufeff"
_MARKDOWN_NAME = re.compile(r"\.(md|markdown|mdown|mkd|[qr]md)(\.gz)?\Z", re.IGNORECASE)
# A heading, a fence, the rule under a table's header, strong emphasis or a link.
_MARKDOWN_SIGN = re.compile(
    r"^#{1,6} +[^\W\d]|^```\w*\s*$|^\|[ :]*---|(?<![\w*])\*\*\w[^*\n]{0,200}\*\*(?![\w*])"
    r"|\w\]\((?:https?:|[./#])",
    re.MULTILINE,
)
_LINES_SEARCHED = 200
_SENTENCES_AT_ONCE = 120
_NO_ANALYSIS = ("XX", "X")  # the tag for such a word, in Penn's tagset and in the universal one


class _Untagged(NamedTuple):
    """Holds a sentence that has no tags yet, and its words as the tagger should see them."""

    sentence: Sentence
    seen: tuple[str, ...]


class ProseReader:
    """Splits, tokenises and tags text.

    It uses no installed NLTK data, so a model reads a text alike on every machine. Each sentence
    records where it stands, counting one character for the end of each line.
    """

    def __init__(
        self,
        tagger: Tagger | None,
        tagset: Tagset | None = None,
        *,
        upos: bool = False,
        with_doubts: bool = False,
        skips_long: bool = False,
        conventions: WordConventions | None = None,
        morphology: Morphology | None = None,
    ) -> None:
        """Use the given tagger, or else the packaged English one.

        The packaged tagger's tags are made universal if `upos` says so, or if `tagset`, which will
        read them, is universal. `with_doubts` keeps alternative tags, for a parser to choose among.
        With `skips_long` or a `tagset`, a sentence over the limit of tokens is not tagged.
        `conventions` and `morphology` are those of the corpus that the given tagger learned from.
        """
        self._own_tagger, self._tagset = tagger, tagset
        self._skips_long = skips_long or bool(tagset)
        self._conventions, self._morphology = conventions, morphology
        upos = upos or bool(tagset and tagset.known("NOUN") and not tagset.known("NN"))
        self._mapping = load_tagset(packaged.TO_UNIVERSAL) if upos and not tagger else None
        self._with_doubts = with_doubts and not self._mapping
        if self._mapping:
            warn("the text is tagged as English, by the packaged tagger")
        if tagger and tagger.weakness:
            advice = "train it on more text, or give text that is already tagged"
            if not conventions:
                advice += "; for English, 'tagger: false' gives the packaged tagger"
            warn(f"this model has {tagger.weakness}; {advice}")

    @property
    def _tagger(self) -> Tagger:
        return self._own_tagger or english_tagger()

    def text(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Read running prose or Markdown. A sentence may run over lines, but no blank one."""
        rest = with_spaces_checked(lines, path)
        head = list(islice(rest, _LINES_SEARCHED))
        is_named = bool(_MARKDOWN_NAME.search(path))
        if not is_named and not _MARKDOWN_SIGN.search("\n".join(head)):
            return self._tag_stream(self._plain(chain(head, rest), path))
        if not is_named:
            warn(Problem("this is read as Markdown, so its marks and code are left out", path))
        return self._tag_stream(self._markdown("\n".join(chain(head, rest)), path, is_named))

    def lines(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Read text that has one sentence a line."""
        filled = _filled_lines(lines, path)
        read = (self._sentence(line, path, number, offset) for number, offset, line in filled)
        return filter(None, self._tag_stream(read))

    def tokens(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Read text that has one sentence a line, and is already split into tokens."""
        return self._tag_stream(_of_token_line(path, *line) for line in _filled_lines(lines, path))

    def sentence(self, text: str) -> Sentence:
        """Tokenise and tag one sentence."""
        check_spaces(text, "")
        return next(self._tag_stream([self._sentence(text, "", 0, 0)]))

    def tagged(self, words: tuple[str, ...]) -> Sentence:
        """Tag one sentence's words."""
        return next(self._tag_stream([_Untagged(Sentence(words, ()), words)]))

    def _sentence(self, text: str, path: str, line: int, offset: int) -> _Untagged:
        """Tokenise one sentence, which starts at `offset` in its file."""
        tokens = self._tokenise(text)
        return self._of_tokens(tokens, path, line, _written(text, offset, [t[:2] for t in tokens]))

    def _tag_stream(self, sentences: Iterable[_Untagged]) -> Iterator[Sentence]:
        """Tag sentences in batches, but none that is too long for the rules that will read it."""
        rest = iter(sentences)
        while batch := list(islice(rest, _SENTENCES_AT_ONCE)):
            most = SENTENCE_TOKENS.value if self._skips_long else math.inf
            short = [seen if len(seen) <= most else () for _, seen in batch]
            yield from map(self._with_tags, batch, self._tagger.tag_all(short, self._with_doubts))

    def _with_tags(self, untagged: _Untagged, found: Sentence) -> Sentence:
        """Return a sentence with what the tagger found, which is nothing if it was too long."""
        sentence = untagged.sentence
        if len(found) < len(sentence):
            tag = _NO_ANALYSIS[0]
            if self._tagset:
                tag = next(filter(self._tagset.known, _NO_ANALYSIS), None) or self._tagset.tags[0]
            return replace(sentence, tags=(tag,) * len(sentence))
        tags, annotation = found.tags, sentence.annotation
        if self._morphology and (guessed := self._morphology.annotated(found).annotation):
            annotation = (annotation or guessed)._replace(
                lemmas=guessed.lemmas, feats=guessed.feats
            )
        elif self._mapping:
            tags = self._mapping.refine(found)
        return replace(sentence, tags=tags, annotation=annotation, doubts=found.doubts)

    def _of_tokens(
        self, tokens: Sequence[ProseToken], path: str, line: int, source: WrittenText | None
    ) -> _Untagged:
        """Make a sentence of tokens, and record which of them have no space after them."""
        newer, starts = self._tagger.newer_tokens, {token.start for token in tokens}
        misc = tuple(NO_SPACE if token.end in starts else EMPTY for token in tokens)
        multiwords: tuple[tuple[str, ...], ...] = ()
        if self._conventions and source:
            tokens, misc, multiwords, source = _in_words(self._conventions, tokens, misc, source)
        # A footnote's mark is tagged as punctuation, so that it makes no phrase.
        mark = ":)" if newer and not self._conventions else ":"
        seen = tuple(mark if token.role == "note" else token.normalised for token in tokens)
        words = tuple(t.written if self._conventions else t.spelled(newer) for t in tokens)
        annotation = Annotation.of_tags(("",) * len(tokens))
        annotation = annotation._replace(misc=misc, multiwords=multiwords)
        return _Untagged(Sentence(words, (), (), 1.0, path, line, annotation, (), source), seen)

    def _plain(self, lines: Iterable[str], path: str) -> Iterator[_Untagged]:
        """Read plain prose by paragraphs, and a long paragraph in parts."""
        pending: list[str] = []
        number, offset, size, enough = 1, 0, 0, _PARAGRAPH_CHARACTERS
        for line in chain(lines, [""]):
            is_over = line.lstrip(_BOM).strip() in ("", _START_MARK)
            pending.append(" " * len(line) if is_over else line)
            size += len(line)
            if not is_over and size <= enough:
                continue
            text, counted = "\n".join(pending) + "\n", 0
            found = self._split(text)
            used = found.pop()[0].start if found and not is_over else len(text)
            for tokens in found:
                number += text.count("\n", counted, tokens[0].start)
                counted = tokens[0].start
                source = _written(text, offset, [token[:2] for token in tokens])
                yield self._of_tokens(tokens, path, number, source)
            number, offset = number + text.count("\n", counted, used), offset + used
            pending, size = [text[used:-1]] if text[used:] else [], len(text) - used
            enough = max(_PARAGRAPH_CHARACTERS, 2 * size)

    def _markdown(self, document: str, path: str, is_sure: bool) -> Iterator[_Untagged]:
        """Read the prose of a Markdown document, in which each heading and cell stands alone."""
        from cagc.text.markdown import passages

        number, counted = 1, 0
        for passage in passages(document, is_sure):
            for tokens in self._split(passage.text):
                spans = [(passage.spans[t.start][0], passage.spans[t.end - 1][1]) for t in tokens]
                number += document.count("\n", counted, spans[0][0])
                counted = spans[0][0]
                unmasked = list(map(passage.unmasked, tokens))
                yield self._of_tokens(unmasked, path, number, _written(document, 0, spans))

    def _split(self, text: str) -> list[list[ProseToken]]:
        return list(split_sentences(self._tokenise(text)))

    def _tokenise(self, text: str) -> list[ProseToken]:
        return tokenise(text, self._tagger.newer_tokens, self._conventions)


def _of_token_line(path: str, number: int, offset: int, line: str) -> _Untagged:
    """Make a sentence of a line that is already split into tokens."""
    words, spans, end = tuple(split_tokens(line.lstrip(_BOM))), [], 0
    for word in words:
        end = line.index(word, end) + len(word)
        spans.append((end - len(word), end))
    source = _written(line, offset, spans)
    return _Untagged(Sentence(words, (), path=path, line=number, source=source), words)


def _in_words(
    conventions: WordConventions,
    tokens: Sequence[ProseToken],
    misc: Sequence[str],
    source: WrittenText,
) -> tuple[list[ProseToken], tuple[str, ...], tuple[tuple[str, ...], ...], WrittenText]:
    """Split contractions. Return the words, their MISC, the multiword rows and the new offsets.

    Words that do not spell their contraction, as `de el` does not, each have the whole of its span.
    """
    found, is_first = list[ProseToken](), True
    cells, rows, offsets = list[str](), list[tuple[str, ...]](), list[tuple[int, int]]()
    for token, cell, (start, end) in zip(tokens, misc, source.offsets, strict=True):
        words = conventions.words(token.written, is_first)
        if len(words) > 1:
            numbers = f"{len(found) + 1}-{len(found) + len(words)}"
            rows.append((numbers, token.written, *[EMPTY] * 7, cell))
        found += (token._replace(written=word, normalised=word) for word in words)
        is_first = is_first and not token.written[0].isalnum()
        cells += [cell] if len(words) == 1 else [EMPTY] * len(words)
        if "".join(words) == source.text[start - source.start : end - source.start]:
            offsets += pairwise(accumulate(map(len, words), initial=start))
        else:
            offsets += [(start, end)] * len(words)
    return found, tuple(cells), tuple(rows), source._replace(offsets=tuple(offsets))


def _written(text: str, offset: int, spans: Sequence[tuple[int, int]]) -> WrittenText | None:
    """Return the part of `text` that the spans cover. The text starts at `offset` in its file."""
    if not spans:
        return None
    offsets = tuple([(offset + start, offset + end) for start, end in spans])
    return WrittenText(text[spans[0][0] : spans[-1][1]], offsets[0][0], offsets)


def _filled_lines(lines: Iterable[str], path: str) -> Iterator[tuple[int, int, str]]:
    """Yield the number, offset and text of each line that is not blank. Warn of the first gap."""
    offset, count, is_in_step = 0, 0, True
    for number, line in enumerate(with_spaces_checked(lines, path), 1):
        if line.replace(_BOM, "").replace("\u200b", "").strip():
            count += 1
            if is_in_step and count < number:
                cause = "a blank line gives no result, so results and lines are out of step"
                warn(Problem(f"{cause} from here", path, count))
                is_in_step = False
            yield number, offset, line
        offset += len(line) + 1
