"""Measure how well prose is split into sentences, on the text of a treebank such as MASC.

Usage: python benchmarks/splitting.py TREES [--punkt TRAINING_TREES] [--errors]

A treebank keeps no spacing, so the text is rebuilt from its tokens, with one space between
sentences. A sentence with no final mark, such as a headline, ends its paragraph, and the ends of
paragraphs are not scored. `--punkt` adds NLTK's splitter, trained on the text of other trees.
"""

import argparse
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from pathlib import Path

from cagc.corpus.readers.read import read_sentences
from cagc.corpus.sentence import Sentence
from cagc.text.splitting import split_sentences
from cagc.text.tokenising import tokenise

SPELLINGS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "RSQUO": "'"}
JOINS_LEFT = re.compile(r"[.,;:?!%]+|n['’]t|['’](s|re|ve|ll|d|m)", re.IGNORECASE)
HAS_FINAL_MARK = re.compile(r"""[.?!…]["'”’)\]]*\Z""")


def written(sentence: Sentence) -> str:
    """Return a sentence's tokens with the spacing that a writer would give them."""
    text, joins = "", True
    for word, tag in zip(sentence.words, sentence.tags, strict=True):
        joins = joins or tag in ("''", "-RRB-", "HYPH", "POS") or bool(JOINS_LEFT.fullmatch(word))
        text += ("" if joins else " ") + SPELLINGS.get(word, word)
        joins = tag in ("``", "-LRB-", "HYPH", "$")
    return text


def paragraphs(trees: Path) -> Iterator[list[str]]:
    """Yield the sentences of each run that only final marks divide."""
    run: list[str] = []
    for text in map(written, read_sentences([trees])):
        run.append(text)
        if not HAS_FINAL_MARK.search(text):
            yield run
            run = []
    yield run


def measure(name: str, starts: Callable[[str], Iterable[int]], trees: Path, errors: bool) -> None:
    """Print the precision and recall of the places where a splitter starts a new sentence."""
    right = found = wanted = 0
    for run in paragraphs(trees):
        text = " ".join(run)
        gold, test = set(accumulate(len(s) + 1 for s in run[:-1])), set(starts(text)) - {0}
        right, found, wanted = right + len(gold & test), found + len(test), wanted + len(gold)
        for at in sorted(gold ^ test) if errors else ():
            print("missed" if at in gold else "added ", text[:at][-40:], "|", text[at : at + 30])
    print(
        f"{name:<8}precision {right / found:.2%}  recall {right / wanted:.2%}  "
        f"F1 {2 * right / (found + wanted):.2%}  of {wanted:,} boundaries"
    )


def our_starts(text: str) -> list[int]:
    return [tokens[0].start for tokens in split_sentences(tokenise(text, newer=True))]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("trees", type=Path, metavar="TREES")
    options.add_argument("--punkt", type=Path, metavar="TRAINING_TREES")
    options.add_argument("--errors", action="store_true", help="list cagc's wrong boundaries")
    given = options.parse_args()
    measure("cagc", our_starts, given.trees, given.errors)
    if given.punkt:
        from nltk.tokenize import PunktSentenceTokenizer

        punkt = PunktSentenceTokenizer("\n\n".join(map(" ".join, paragraphs(given.punkt))))
        measure("Punkt", lambda text: (s for s, _ in punkt.span_tokenize(text)), given.trees, False)


if __name__ == "__main__":
    main()
