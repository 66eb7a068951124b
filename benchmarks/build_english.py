"""Rebuild the packaged model `english`, which takes about four minutes of CPU time.

    python benchmarks/build_english.py CORPORA

CORPORA holds the Penn-style trees masc/train/GENRE.mrg.gz and craft/train.mrg.gz. No test part is
read. The grammar is that of configs/english.yaml. The tagger also learns from english_sentences.txt
beside this file: instructions and questions that a language model wrote and tagged.
"""

import argparse
import base64
import gzip
import json
import random
import re
import tempfile
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, zip_longest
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
OWN_REPEATS = 3
FOLDS = 3
# CRAFT is one genre of twenty, so the grammar and the vote take only one of its trees in this many.
CRAFT_STEP = 3
VOTE_FLOOR = 1e-3  # leaves one span in six, at no cost on held-out trees
LEAST_LABEL_COUNT = 20  # rarer labels are mostly slips of annotation
# Sentences are made from short phrases with no names, since a rare name must stay rare.
LONGEST_PHRASE = 14
NAMES = {"NNP", "NNPS", "ADD"}
SOURCE_STEP = 3  # one tree in this many gives its phrases
QUESTION_OPENINGS = (
    *("Does/VBZ", "Did/VBD", "Can/MD", "Will/MD", "Why/WRB did/VBD", "When/WRB does/VBZ"),
    *("How/WRB does/VBZ", "Where/WRB did/VBD", "What/WP did/VBD", "How/WRB long/RB will/MD"),
)
LARGE_ARRAY = re.compile(r'(?<=")([\w+/=]{1000000,})(?=")')

Genres = Sequence[Sequence[Sentence]]
Tokens = list[tuple[str, str]]


def phrases(tree: Sentence, label: str) -> Iterator[tuple[int, Tokens]]:
    """Yield the start and the (word, tag) pairs of each short phrase with this label."""
    for start, end, own in tree.brackets:
        tags = tree.tags[start:end]
        if own == label and len(tags) <= LONGEST_PHRASE and NAMES.isdisjoint(tags):
            yield start, list(zip(tree.words[start:end], tags, strict=True))


def made_sentences(tree: Sentence, generator: random.Random) -> Iterator[Tokens]:
    """Yield instructions and questions, made of the verb phrases that follow `to` or a modal."""
    subjects = [own for _, own in phrases(tree, "NP") if own[-1][1] == "NN" and len(own) < 5]
    subjects = [own for own in subjects if own[0][1] in ("DT", "PRP$") and own[0][0].islower()]
    verb_phrases = [
        own
        for start, own in phrases(tree, "VP")
        if tree.tags[start - 1 : start + 1] in (("TO", "VB"), ("MD", "VB"))
        and CLASS_OF.get(own[0][0]) not in ("be", "have")
    ]
    for own, other in zip_longest(verb_phrases, verb_phrases[1:]):
        if subjects and generator.random() < 0.5:
            opening = [tuple(t.split("/")) for t in generator.choice(QUESTION_OPENINGS).split()]
            predicate = own[:1] if generator.random() < 0.3 else own
            yield [*opening, *generator.choice(subjects), *predicate, ("?", ".")]
        elif len(own) > 1:
            second = [("and", "CC"), *other] if other and other[-1] != own[-1] else []
            yield [(own[0][0].capitalize(), "VB"), *own[1:], *second, (".", ".")]


def trained_tagger(genres: Genres) -> Tagger:
    """Train a tagger on the trees' tags, and on more instructions and questions than they have."""
    text, generator = [], random.Random(0)
    for number, tree in enumerate(chain(*genres)):
        text.append(tree)
        # Each stays beside its source, so that training looks its verb up in other text.
        if number % SOURCE_STEP == 0:
            text += (Sentence(*zip(*own, strict=True)) for own in made_sentences(tree, generator))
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


def thinned(genres: Genres) -> list[Sentence]:
    """Return the trees of MASC's genres, and some of CRAFT's, which is the last."""
    return [*chain(*genres[:-1]), *genres[-1][::CRAFT_STEP]]


def without_rare_labels(trees: Sequence[Sentence]) -> list[Sentence]:
    """Return the trees without the brackets whose labels are rare."""
    counts = Counter(bracket.label for tree in trees for bracket in tree.brackets)
    return [
        replace(t, brackets=tuple(b for b in t.brackets if counts[b.label] >= LEAST_LABEL_COUNT))
        for t in trees
    ]


def jackknifed(genres: Genres) -> Iterator[Sentence]:
    """Yield each tree with the tags and doubts of a tagger that never saw its stretch of text.

    The vote thus learns from tags that are as often wrong as those of new text. A tree that gets a
    wrong tag comes with its own tags too, which gains 0.15 on held-out trees of MASC.
    """
    for fold in range(FOLDS):
        cuts = [(own, len(own) * fold // FOLDS, len(own) * (fold + 1) // FOLDS) for own in genres]
        tagger = trained_tagger([[*own[:start], *own[end:]] for own, start, end in cuts])
        for tree in thinned([own[start:end] for own, start, end in cuts]):
            tagged = tagger.tag(tree.words, with_doubts=True)
            yield replace(tagged, brackets=tree.brackets)
            if tagged.tags != tree.tags:
                yield tree


def repacked(array: str) -> str:
    """Return a packed array deflated as tightly as zlib can, which is also quicker to inflate."""
    data, deflated = zlib.decompress(base64.b64decode(array)), []
    for strategy in zlib.Z_DEFAULT_STRATEGY, zlib.Z_HUFFMAN_ONLY:
        packer = zlib.compressobj(7, strategy=strategy)
        deflated.append(packer.compress(data) + packer.flush())
    return base64.b64encode(min(deflated, key=len)).decode()


def write_packed(path: Path, data: object) -> None:
    """Write the data as gzipped JSON, and print the file's size.

    Large packed arrays go in gzip members that are not compressed again, so that they load sooner.
    """
    parts = LARGE_ARRAY.split(json.dumps(data, separators=(",", ":")))
    with path.open("wb") as file:
        for text, array in zip_longest(parts[::2], parts[1::2]):
            file.write(gzip.compress(text.encode(), mtime=0))
            if array:
                file.write(gzip.compress(repacked(array).encode(), 0, mtime=0))
    print(f"{path.name}: {path.stat().st_size / 1e6:.2f} MB")


def build(genres: Genres) -> None:
    """Train the grammar, the vote and the tagger, and write the model's two files."""
    credit = f"trained on the trees of {SOURCES}"
    retagged = without_rare_labels(list(jackknifed(genres)))
    model = replace(trained_grammar(thinned(genres)), unpruned=None)  # no fallback uses it
    model = model.with_learned_vote(retagged, ThreadRunner(), floor=VOTE_FLOOR)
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
