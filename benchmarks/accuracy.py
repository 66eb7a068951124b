"""Measure the accuracy of the model `english`, and of configs/wsj-full.yaml, on their test parts.

Usage: python benchmarks/accuracy.py CORPORA [--tags-only]

CORPORA holds masc/test/GENRE.mrg.gz, craft/test.mrg.gz, genres.prm (an evalb parameter file for the
newer Penn guidelines) and ud/english-web-test.conllu.gz (UD English EWT's dev file). The last row
needs NLTK's treebank.
"""

import argparse
import tempfile
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import cagc
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.sentence import Sentence
from cagc.model.loading import load_model
from cagc.parsing.stream import parse_stream
from cagc.runners.runner import ThreadRunner
from cagc.scoring.evalb_parameters import read_parameters
from cagc.scoring.parseval import score


def show(name: str, figure: float) -> None:
    print(f"{name:<56}{figure:6.2f}", flush=True)


def tags_right(gold: list[Sentence], tagged: list[Sentence]) -> float:
    """Return the percentage of tokens with the right tag, punctuation included."""
    pairs = [p for g, t in zip(gold, tagged, strict=True) for p in zip(g.tags, t.tags, strict=True)]
    return 100 * sum(expected == given for expected, given in pairs) / len(pairs)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("corpora", type=Path, metavar="CORPORA")
    options.add_argument("--tags-only", action="store_true", help="leave out the parsing")
    given = options.parse_args()
    model = load_model("english")
    masc = list(read_sentences([given.corpora / "masc" / "test"]))
    craft = list(read_sentences([given.corpora / "craft" / "test.mrg.gz"]))
    web = list(read_sentences([given.corpora / "ud" / "english-web-test.conllu.gz"]))
    parameters = read_parameters(given.corpora / "genres.prm")

    def retagged(sentences: list[Sentence]) -> list[Sentence]:
        return [model.tagger.tag(sentence.words, with_doubts=True) for sentence in sentences]

    def parsed(sentences: list[Sentence], gold: list[Sentence]) -> list[tuple[Sentence, Sentence]]:
        """Parse the sentences, and pair each gold tree with its parse.

        The gold tags are put back, so that evalb erases the same tokens from both trees.
        """
        parses = parse_stream(model.parser().parse, sentences, ThreadRunner())
        return [(g, replace(p.tree, tags=g.tags)) for g, p in zip(gold, parses, strict=True)]

    def f1(pairs: Iterable[tuple[Sentence, Sentence]]) -> float:
        return score(*zip(*pairs, strict=True), "evalb", parameters).f1

    show("english-web-test, tags right", tags_right(web, retagged(web)))
    for name, gold in ("MASC", masc), ("CRAFT", craft):
        tagged = retagged(gold)
        show(f"{name} test part, tags right", tags_right(gold, tagged))
        if given.tags_only:
            continue
        show(f"{name} test part, labelled F1 from gold tags", f1(parsed(gold, gold)))
        pairs = parsed(tagged, gold)
        show(f"{name} test part, labelled F1 from bare tokens", f1(pairs))
        first_choices = [replace(sentence, doubts=()) for sentence in tagged]
        show("  with the tagger's first choices only", f1(parsed(first_choices, gold)))
        if gold is masc:
            for path, own in groupby(pairs, lambda pair: pair[0].path):
                show(f"  {Path(path).name.partition('.')[0]}", f1(own))
    if given.tags_only:
        return
    with tempfile.TemporaryDirectory() as folder:
        settings = {"corpus.fallback": "", "tagger": "false", "report.count_parses": "false"}
        cagc.run("configs/wsj-full.yaml", out=Path(folder, "run"), settings=settings)
        gold, found = (cagc.read(Path(folder, "run", f"test.{end}")) for end in ("gold", "parsed"))
    name = "WSJ test quarter, configs/wsj-full.yaml, labelled F1"
    show(name, cagc.score(gold, found, "evalb")["f1"])


if __name__ == "__main__":
    try:
        main()
    except cagc.CagcError as error:
        raise SystemExit(f"error: {error}") from None
