"""The profiles that compare sets of unlabelled spans: all but evalb."""

from collections.abc import Collection
from itertools import accumulate, compress
from operator import eq

from cagc.corpus.dependencies import LOOSELY_ATTACHED, has_heads, universal_tags, with_subtrees
from cagc.corpus.readers.conllu import UNIVERSAL_TAGS
from cagc.corpus.readers.trees import TOP
from cagc.corpus.sentence import Bracket, Sentence
from cagc.scoring.tally import Span, Tally, crossing_spans

CURRENCY_TAGS = frozenset({"$", "#"})
NEGATIONS = frozenset({"not", "n't"})
AUXILIARY_TAGS = frozenset({"MD", "TO"})
AUXILIARY_VERBS = frozenset(
    {"be", "am", "is", "are", "was", "were", "been", "being"}
    | {"have", "has", "had", "having"}
    | {"do", "does", "did", "done", "doing"}
    | {"'s", "'re", "'m", "'ve", "'d"}
)


def tally_spans(
    gold: Sentence, test: Sentence, profile: str, punctuation: Collection[str]
) -> Tally:
    """Compare two trees over the same tokens. A test tree with no tokens is a failed parse."""
    if profile == "subtrees" and not gold.brackets:
        gold = with_subtrees(gold)
        if gold.annotation and not has_heads(gold) and not test.is_unparsed:
            test = test.with_brackets(())  # with no gold heads, none of them can be judged
    kept = kept_tokens(gold, profile, punctuation)
    position = list(accumulate(kept, initial=0))
    words = position[-1]
    widest = words - 1 if profile in ("unlabelled", "subtrees") else words
    parsed = not test.is_unparsed and len(test) == len(gold)
    proposed = test.brackets if parsed else ()
    gold_spans = _spans(gold.brackets, position, widest)
    test_spans = _spans(proposed, position, widest)
    if parsed and 2 <= words <= widest:
        # The root is no bracket, yet it spans the sentence even where it has several children.
        test_spans.setdefault((0, words), Bracket(0, len(gold), TOP))
    if 2 <= words <= widest and (0, words) not in gold_spans:
        gold_spans = {(0, words): Bracket(0, len(gold), TOP)} | gold_spans
    others = {span: b for span, b in test_spans.items() if span not in gold_spans}
    crossing = crossing_spans(gold_spans, others, words)
    wrong = crossing if profile == "subtrees" else others
    crossers = proposed if crossing else ()
    return Tally(
        length=len(gold),
        words=words,
        parsed=parsed,
        found=tuple([b for span, b in gold_spans.items() if span in test_spans]),
        missing=tuple([b for span, b in gold_spans.items() if span not in test_spans]),
        correct=tuple([b for span, b in test_spans.items() if span in gold_spans]),
        wrong=tuple([b for span, b in others.items() if span in wrong]),
        unjudged=tuple([b for span, b in others.items() if span not in wrong]),
        crossing=tuple([b for b in crossers if (position[b.start], position[b.end]) in crossing]),
        crossings=len(crossing),
        correct_tags=sum(compress(map(eq, gold.tags, test.tags), kept)),
    )


def kept_tokens(gold: Sentence, profile: str, punctuation: Collection[str]) -> list[bool]:
    """Return, for each token of the gold tree, whether the profile leaves it in both trees."""
    if profile == "compatible":
        return [True] * len(gold)
    if profile == "subtrees":
        tags = universal_tags(gold)
        marks = () if UNIVERSAL_TAGS.issuperset(tags) else punctuation
        return [tag not in LOOSELY_ATTACHED and tag not in marks for tag in tags]
    if profile == "unlabelled":
        return [tag not in punctuation and tag not in CURRENCY_TAGS for tag in gold.tags]
    before_verb_phrase = _has_later_verb_phrase_sibling(gold)
    return [
        not (
            tag in punctuation
            or tag == "POS"
            or word.lower() in NEGATIONS
            or (governs and _is_auxiliary(word, tag))
        )
        for word, tag, governs in zip(gold.words, gold.tags, before_verb_phrase, strict=True)
    ]


def _is_auxiliary(word: str, tag: str) -> bool:
    return tag in AUXILIARY_TAGS or (tag.startswith("VB") and word.lower() in AUXILIARY_VERBS)


def _has_later_verb_phrase_sibling(tree: Sentence) -> list[bool]:
    """Return, for each token, whether a VP follows it under the same parent."""
    root = -1
    parent = [root] * len(tree)
    last_verb_phrase: dict[int, int] = {}  # node -> where its last VP daughter starts
    for node, (start, end, label) in enumerate(tree.brackets):
        if start < end:
            if label == "VP":
                last_verb_phrase[parent[start]] = start
            parent[start:end] = [node] * (end - start)
    return [last_verb_phrase.get(node, 0) > token for token, node in enumerate(parent)]


def _spans(brackets: tuple[Bracket, ...], position: list[int], widest: int) -> dict[Span, Bracket]:
    """Return each span of two to `widest` kept tokens, with the outermost bracket over it."""
    spans: dict[Span, Bracket] = {}
    for bracket in brackets:
        start, end = position[bracket.start], position[bracket.end]
        if 2 <= end - start <= widest:
            spans.setdefault((start, end), bracket)
    return spans
