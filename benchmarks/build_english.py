"""Rebuild the packaged model `english`, which takes about five minutes of CPU time.

    python benchmarks/build_english.py CORPORA

CORPORA holds the Penn-style trees masc/train/GENRE.mrg.gz and craft/train.mrg.gz. No test part is
read. The grammar is that of configs/english.yaml. The tagger also learns from english_sentences.txt
beside this file: instructions and questions that a language model wrote and tagged.
"""

import argparse
import gzip
import json
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

import cagc
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.sentence import Sentence
from cagc.model.file import model_to_data, read_model
from cagc.model.interface import TrainedModel
from cagc.pipeline.store.run_folder import write_trees
from cagc.runners.runner import ThreadRunner
from cagc.support import packaged
from cagc.text.english_words import CLASS_OF
from cagc.text.tagger.model import Tagger
from cagc.text.tagger.training import train_crf

SOURCES = (
    "MASC, the Manually Annotated Sub-Corpus, (C) the American National Corpus project, whose "
    "terms allow education, research and development, commercial development included; and CRAFT, "
    "the Colorado Richly Annotated Full-Text corpus, University of Colorado, CC BY 3.0"
)
OWN_SENTENCES = Path(__file__).with_name("english_sentences.txt")
OWN_REPEATS = 2
FOLDS = 3
NAMES = {"NNP", "NNPS", "ADD"}
INFINITIVES_AN_IMPERATIVE = 4
LONGEST_IMPERATIVE = 14

Genres = Sequence[Sequence[Sentence]]


def imperatives(tree: Sentence) -> Iterator[Sentence]:
    """Yield an imperative for each short verb phrase that follows `to` or a modal."""
    for start, end, label in tree.brackets:
        verb = tree.words[start]
        if (
            label == "VP"
            and tree.tags[start - 1 : start + 1] in (("TO", "VB"), ("MD", "VB"))
            and 1 < end - start <= LONGEST_IMPERATIVE
            and CLASS_OF.get(verb) not in ("be", "have")
            and NAMES.isdisjoint(tree.tags[start:end])  # a rare name must stay rare
        ):
            words = verb.capitalize(), *tree.words[start + 1 : end], "."
            yield Sentence(words, (*tree.tags[start:end], "."))


def trained_tagger(genres: Genres) -> Tagger:
    """Train a tagger on the trees' tags, and on more instructions and questions than they have."""
    text = []
    for number, tree in enumerate(chain(*genres)):
        text.append(tree)
        # Each stays beside its source, so that training looks its verb up in other text.
        if number % INFINITIVES_AN_IMPERATIVE == 0:
            text += imperatives(tree)
    text += list(read_sentences([OWN_SENTENCES])) * OWN_REPEATS
    return Tagger("", train_crf(text), newer_tokens=True)


def trained_grammar(trees: Sequence[Sentence]) -> TrainedModel:
    """Return the model that configs/english.yaml trains on the trees, without a tagger."""
    with tempfile.TemporaryDirectory() as name:
        train, test, run = (Path(name, file) for file in ("train.mrg", "test.mrg", "run"))
        write_trees(train, trees)
        # A run needs test sentences, and would otherwise hold out a quarter of the trees.
        write_trees(test, trees[:20])
        settings = {"corpus.path": train, "corpus.test": test, "tagger": False}
        cagc.run(packaged.ROOT / "configs" / "english.yaml", out=run, settings=settings)
        return read_model(run / "model.json")


def jackknifed(genres: Genres) -> Iterator[Sentence]:
    """Yield each tree with the tags and doubts of a tagger that never saw its stretch of text.

    The vote thus learns from tags that are as often wrong as those of new text.
    """
    for fold in range(FOLDS):
        cuts = [(own, len(own) * fold // FOLDS, len(own) * (fold + 1) // FOLDS) for own in genres]
        tagger = trained_tagger([[*own[:start], *own[end:]] for own, start, end in cuts])
        for tree in chain(*(own[start:end] for own, start, end in cuts)):
            yield replace(tagger.tag(tree.words, with_doubts=True), brackets=tree.brackets)


def write_packed(path: Path, data: object) -> None:
    """Write the data as gzipped JSON, and print the file's size.

    A file that already holds the same data is left alone, so that git sees no change.
    """
    text = json.dumps(data, separators=(",", ":"))
    if not path.exists() or gzip.decompress(path.read_bytes()) != text.encode():
        path.write_bytes(gzip.compress(text.encode(), mtime=0))
    print(f"{path.name}: {path.stat().st_size / 1e6:.2f} MB")


def build(genres: Genres) -> None:
    """Train the grammar, the vote and the tagger, and write the model's two files."""
    trees = list(chain(*genres))
    credit = f"trained on {len(trees):,} trees of {SOURCES}"
    model = trained_grammar(trees).with_learned_vote(list(jackknifed(genres)), ThreadRunner())
    model = replace(model, vote=replace(model.vote, overruled=()))  # its examples are corpus text
    write_packed(packaged.ENGLISH_GRAMMAR, model_to_data(model) | {"credit": credit})
    tagger = replace(trained_tagger(genres), description=f"a tagger {credit}")
    write_packed(packaged.ENGLISH_TAGGER, tagger.to_data())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpora", type=Path, metavar="CORPORA")
    corpora = parser.parse_args().corpora
    masc = sorted((corpora / "masc" / "train").glob("*.mrg*"))
    if not masc:
        raise cagc.CagcError(f"{corpora / 'masc' / 'train'}: there are no .mrg files here")
    build([list(read_sentences([path])) for path in [*masc, corpora / "craft" / "train.mrg.gz"]])


if __name__ == "__main__":
    try:
        main()
    except cagc.CagcError as error:
        raise SystemExit(f"error: {error}") from None
