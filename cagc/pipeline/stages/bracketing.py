"""Gives training sentences their brackets: from AUTO, dependencies or corrected trees."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain

from cagc.bracketer.auto import Bracketer
from cagc.corpus.dependencies import as_phrases, has_heads
from cagc.corpus.sentence import Annotation, Sentence
from cagc.corpus.tagset_check import check_tags
from cagc.corpus.writers import format_tree
from cagc.runners.parallel_map import batches, process_map
from cagc.scoring.punctuation import corpus_punctuation
from cagc.scoring.tally import crossing_spans
from cagc.support import limits
from cagc.support.errors import CagcError, Problem, warn
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.review import sentence_key

_BATCH_TOKENS = 5_000

# Words and tags, each joined by a zero byte, which no file that is read can hold. They are far
# quicker to send to a process than sentences are.
_Packed = list[tuple[str, str, Annotation | None]]


def auto_trees(
    sentences: Iterable[Sentence], bracketer: Bracketer, jobs: int | None = 1
) -> Iterator[Sentence]:
    """Check the sentences' tags and bracket them with AUTO, in order, on `jobs` processes."""
    checked = batches(check_tags(sentences, bracketer.tagset), _BATCH_TOKENS)
    return chain.from_iterable(process_map(bracketer.bracket_all, checked, jobs))


def dependency_trees(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Yield each sentence with its words' subtrees as partial brackets."""
    any_heads = False
    for sentence in sentences:
        any_heads = any_heads or has_heads(sentence)
        yield as_phrases(sentence)
    if not any_heads:
        cause = "training on dependencies needs CoNLL-U with a HEAD column, and this text has none"
        raise CagcError(f"{cause}; use the brackets 'auto'")


def with_corrections(
    trees: list[Sentence],
    corrected: Sequence[Sentence],
    bracketer: Bracketer | None,
    are_autos: bool = True,
) -> list[Sentence]:
    """Put each corrected tree in place of its sentence's tree, or at the end if it is new.

    A partly bracketed one keeps those brackets that fit it: AUTO's, unless it replaces a tree and
    the trees are not AUTO's.
    """
    if not corrected:
        return trees
    keys = list(map(sentence_key, trees))
    known = dict(zip(keys, trees, strict=True))
    if bracketer:
        auto = bracketer.bracket_all(corrected)
        scorer = PartialScorer(bracketer.tagset.punctuation).adapted_to(corrected, auto)
    else:
        auto = [tree.with_brackets(()) for tree in corrected]
        scorer = PartialScorer(corpus_punctuation(corrected))
    by_words = {}
    for gold, auto_tree in zip(corrected, auto, strict=True):
        other = auto_tree if are_autos else known.get(sentence_key(gold), auto_tree)
        if not scorer.is_whole(gold):
            spans, others = ([b[:2] for b in tree.brackets] for tree in (gold, other))
            crossing = crossing_spans(spans, others, len(gold))
            labelled = {b[:2] for b in gold.brackets if b.label}
            kept = [b for b in other.brackets if b[:2] not in crossing | labelled]
            given = [b for b in gold.brackets if b.label or b[:2] not in others]
            gold = gold.with_brackets([*kept, *given])
        by_words[sentence_key(gold)] = gold
    added = [tree for key, tree in by_words.items() if key not in known]
    return [by_words.get(key, tree) for key, tree in zip(keys, trees, strict=True)] + added


def auto_lines(
    sentences: Iterable[Sentence], bracketer: Bracketer, jobs: int | None
) -> Iterator[str]:
    """Yield AUTO's trees as text, many lines at a time. An overlong sentence gets NOPARSE."""
    longest = limits.SENTENCE_TOKENS.value

    def pack(batch: Sequence[Sentence]) -> _Packed:
        for sentence in batch:
            if len(sentence) > longest:
                cause = limits.SENTENCE_TOKENS.cause(f"a sentence of {len(sentence):,} tokens")
                warn(Problem(cause, sentence.path, sentence.line))
        return [("\0".join(s.words), "\0".join(s.tags), s.annotation) for s in batch]

    checked = batches(check_tags(sentences, bracketer.tagset), _BATCH_TOKENS)
    return process_map(partial(_bracket_packed, bracketer, longest), map(pack, checked), jobs)


def _bracket_packed(bracketer: Bracketer, longest: int, batch: _Packed) -> str:
    """Bracket one packed batch in a worker, and return its trees, one a line."""
    sentences = [
        Sentence(tuple(words.split("\0")), tuple(tags.split("\0")), annotation=annotation)
        if words
        else Sentence((), ())
        for words, tags, annotation in batch
    ]
    found = iter(bracketer.bracket_all(s for s in sentences if 0 < len(s) <= longest))
    trees = (next(found) if 0 < len(s) <= longest else s.unparsed() for s in sentences)
    return "\n".join(map(format_tree, trees))
