"""Measure what the learned vote gains from corrected trees, and the time that it adds to a run.

    python benchmarks/vote.py CORPORA [--parts spanish craft masc time]

  spanish  NLTK's cess_esp with its tag and label maps, from the unedited project of `cagc init`
  craft    CRAFT, from configs/wsj-full.yaml
  masc     each genre of MASC, from configs/wsj-full.yaml trained on a sample of them all
  time     `cagc run configs/wsj-full.yaml`, with 500 corrected trees and with none

CORPORA holds craft/{train,test}.mrg.gz, masc/{train,test}/GENRE.mrg.gz and genres.prm. A figure is
labelled F1 on the test part, as the mean of three draws of training trees. The grammar is trained
once, on AUTO's brackets, so the gain is the vote's alone.
"""

import argparse
import subprocess
import sys
import tempfile
import time
import warnings
from dataclasses import replace
from pathlib import Path
from statistics import mean

import cagc
from cagc.corpus.maps import with_mapped_labels, with_mapped_tags
from cagc.corpus.named_corpora import load_nltk_corpus
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.sentence import Sentence
from cagc.corpus.split_and_filter import split
from cagc.model.file import read_model
from cagc.model.interface import TrainedModel
from cagc.parsing.stream import parse_stream
from cagc.pipeline.stages.corpus import draw_sample
from cagc.pipeline.store.run_folder import write_trees
from cagc.runners.runner import ThreadRunner
from cagc.scoring.evalb_parameters import EvalbParameters, collins_parameters, read_parameters
from cagc.scoring.parseval import score
from cagc.support import packaged

DRAWS = range(3)
WSJ_FULL = packaged.ROOT / "configs" / "wsj-full.yaml"
MAPS = packaged.ROOT / "rules" / "maps"


def command(*arguments: object) -> float:
    """Run a command of cagc, and return the seconds that it took."""
    started = time.perf_counter()
    line = [sys.executable, "-m", "cagc", *map(str, arguments)]
    subprocess.run(line, check=True, capture_output=True)
    return time.perf_counter() - started


def trained(config: Path, folder: Path, **corpus: object) -> TrainedModel:
    """Return the model of a run with these `corpus` keys, and no corrected trees."""
    settings = {f"corpus.{key}": value for key, value in (corpus | {"test_size": 20}).items()}
    cagc.run(config, out=folder / "run", settings=settings | {"tagger": False})
    return read_model(folder / "run" / "model.json")


def curve(
    model: TrainedModel,
    train: list[Sentence],
    test: list[Sentence],
    sizes: tuple[int, ...],
    parameters: EvalbParameters,
) -> list[float]:
    """Return the fixed vote's F1, and then the learned vote's from each number of trees."""

    def f1(trees: list[Sentence]) -> float:
        parser = model.with_learned_vote(trees, ThreadRunner()).parser()
        parses = parse_stream(parser.parse, test, ThreadRunner())
        found = [replace(p.tree, tags=gold.tags) for p, gold in zip(parses, test, strict=True)]
        return score(test, found, "evalb", parameters).f1

    return [f1([]), *(mean(f1(draw_sample(train, n, seed)) for seed in DRAWS) for n in sizes)]


def show(name: str, sizes: tuple[int, ...], figures: list[float]) -> None:
    """Print the fixed vote's F1, and each learned vote's with its gain."""
    fixed, *learned = figures
    cells = (f"{n} trees {f:.2f} ({f - fixed:+.2f})" for n, f in zip(sizes, learned, strict=True))
    print(f"{name:<20}fixed {fixed:.2f}", *cells, sep="   ", flush=True)


def spanish(_: Path, folder: Path) -> None:
    parts = split([tree for tree in load_nltk_corpus("cess_esp") if tree])
    write_trees(folder / "text.mrg", parts[0])
    command("init", folder, "--from", folder / "text.mrg", "--map-tags", MAPS / "cess.yaml")
    model = trained(folder / "configs" / "my-corpus.yaml", folder)
    labelled = (with_mapped_labels(part, str(MAPS / "cess-labels.yaml")) for part in parts)
    train, test = (list(with_mapped_tags(part, str(MAPS / "cess.yaml"))) for part in labelled)
    sizes = 25, 200
    show("cess_esp", sizes, curve(model, train, test, sizes, collins_parameters({"PUNCT"})))


def craft(corpora: Path, folder: Path) -> None:
    paths = [corpora / "craft" / f"{part}.mrg.gz" for part in ("train", "test")]
    model = trained(WSJ_FULL, folder, path=paths[0], test=paths[1])
    train, test = (list(read_sentences([path])) for path in paths)
    sizes = 100, 500
    show("CRAFT", sizes, curve(model, train, test, sizes, read_parameters(corpora / "genres.prm")))


def masc(corpora: Path, folder: Path) -> None:
    parts = corpora / "masc" / "train", corpora / "masc" / "test"
    model = trained(WSJ_FULL, folder, path=parts[0], test=parts[1], train_size=4_000)
    sizes, parameters, rows = (5, 25, 100), read_parameters(corpora / "genres.prm"), []
    for path in sorted(parts[0].iterdir()):
        train, test = (list(read_sentences([part / path.name])) for part in parts)
        rows.append(curve(model, train, test, sizes, parameters))
        show(path.name.partition(".")[0], sizes, rows[-1])
    show("MASC, mean", sizes, list(map(mean, zip(*rows, strict=True))))


def added_time(_: Path, folder: Path) -> None:
    write_trees(folder / "gold.mrg", draw_sample(split(load_nltk_corpus("treebank"))[0], 500, 0))
    run = "run", WSJ_FULL, "--out", folder / "run", "--fresh"
    pairs = [(command(*run), command(*run, f"--set=corpus.gold={folder}/gold.mrg")) for _ in DRAWS]
    without, with_trees = map(min, zip(*pairs, strict=True))
    print(f"A run takes {without:.1f} s; 500 trees add {with_trees / without - 1:.0%}")


def main() -> None:
    parts = {"spanish": spanish, "craft": craft, "masc": masc, "time": added_time}
    arguments = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    arguments.add_argument("corpora", type=Path, metavar="CORPORA")
    arguments.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    given = arguments.parse_args()
    warnings.simplefilter("ignore", cagc.CagcWarning)
    for name in given.parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](given.corpora.resolve(), Path(folder))


if __name__ == "__main__":
    main()
