"""Measure what `cagc tune` gains on test trees, and which trees it learns most from.

All parts but the last tune tests/releases/format-1/rules, and score AUTO's labelled F1.
  curve   the gain on five genres of MASC, from 25 to 1,000 training trees
  losses  the gain on the treebank sample, after deleting the distituents or emptying the word lists
  review  the gain from the sentences that the grammar disputes most, against as many tokens of
          random sentences, on the last third of each genre's training trees
  grammar AUTO and the grammar alone, before and after `cagc tune RUN --apply` on a new project
          with 1,000 training sentences, 200 of them corrected (for German, the heads of all)
CORPORA holds masc/train/GENRE.mrg.gz, masc/test/GENRE.mrg.gz, genres.prm and ud/german-*.conllu.gz.
Usage: python benchmarks/tune.py CORPORA [--parts curve losses review grammar] [--sizes 100 500]
           [--languages spanish english german]
"""

import argparse
import random
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from statistics import mean

from cagc.bracketer.auto import Bracketer, load_bracketer
from cagc.corpus.named_corpora import load_nltk_corpus
from cagc.corpus.readers.options import DETECTED
from cagc.corpus.sentence import Sentence
from cagc.corpus.split_and_filter import split
from cagc.model.interface import TrainedModel
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.review import find_disputes
from cagc.pipeline.run import run
from cagc.pipeline.stages.corpus import draw_sample
from cagc.pipeline.store.run_folder import Run, write_trees
from cagc.report.score_tables import scored_systems
from cagc.runners.runner import ThreadRunner
from cagc.scoring.evalb_parameters import read_parameters
from cagc.scoring.scores import Scores
from cagc.support import packaged
from cagc.support.errors import CagcWarning
from cagc.support.yaml.editing import YamlEditor
from cagc.text.read_input import read_input
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.review import LENGTHS, DisputedTree
from cagc.workbench.tune.tuning import tune

FOLDER = Path(__file__).resolve().parents[1] / "tests" / "releases" / "format-1" / "rules"
RULES = load_bracketer(FOLDER)
GENRES = ("face-to-face", "twitter", "technical", "court-transcript", "blog")
REVIEWED = 100

Trees = Sequence[Sentence]


def scores(bracketer: Bracketer, gold: Trees, scorer: PartialScorer) -> Scores:
    """Score the bracketer's trees against the gold trees."""
    return Scores("evalb", tuple(map(scorer.tally, gold, bracketer.bracket_all(gold))), "all")


def gains(start: Bracketer, gold: Trees, test: Trees, scorer: PartialScorer) -> tuple[float, float]:
    """Tune on `gold`, and return the gain in F1 on `test` and tune's own estimate of it."""
    tuning = tune(start, gold, scorer)
    tuned = Bracketer(start.tagset, start.texts | tuning.texts)
    before, after = (scores(one, test, scorer).figure("f1") for one in (start, tuned))
    return after - before, tuning.estimate.change if tuning.estimate else 0.0


def genre(corpora: Path, part: str, name: str) -> list[Sentence]:
    return list(read_input([corpora / "masc" / part / f"{name}.mrg.gz"], DETECTED))


def row(*cells: object) -> None:
    print("| " + " | ".join(f"{c:+.2f}" if isinstance(c, float) else str(c) for c in cells) + " |")


def curve(corpora: Path, scorer: PartialScorer, sizes: Sequence[int]) -> None:
    """Print the gain on each genre from each number of training trees."""
    parts = [(genre(corpora, "train", name), genre(corpora, "test", name)) for name in GENRES]
    row("Trees", *GENRES, "Mean", "Estimated", "Most CPU seconds")
    row("F1 before", *(f"{scores(RULES, test, scorer).figure('f1'):.1f}" for _, test in parts))
    for size in sizes:
        found, seconds = [], []
        for train, test in parts:
            started = time.process_time()
            found.append(gains(RULES, draw_sample(train, size, seed=0), test, scorer))
            seconds.append(time.process_time() - started)
        real, estimated = zip(*found, strict=True)
        row(size, *real, mean(real), mean(estimated), round(max(seconds)))


def without_distituents() -> Bracketer:
    """Return the starting rules with every distituent deleted."""
    editor = YamlEditor(RULES.texts["segmentation.yaml"])
    while editor.get("distituents"):
        editor.remove(("distituents", 0))
    return Bracketer(RULES.tagset, RULES.texts | {"segmentation.yaml": editor.text})


def without_words() -> Bracketer:
    """Return the starting rules with every word list emptied, except be, have and do."""
    editor = YamlEditor(RULES.texts["words.yaml"])
    for name in sorted(RULES.book.lexicon.lists.keys() - {"be", "have", "do"}):
        editor.replace(("classes", name), "")
    return Bracketer(RULES.tagset, RULES.texts | {"words.yaml": editor.text})


def losses() -> None:
    """Print what deleting part of the rules costs, and how much of that tuning wins back."""
    (train, test), scorer = (
        split(load_nltk_corpus("treebank")),
        PartialScorer(RULES.tagset.punctuation),
    )
    whole = scores(RULES, test, scorer).figure("f1")
    row("Deleted", f"Loss from {whole:.1f}", "Gain from 1,000 trees", "Won back")
    for name, start in (("distituents", without_distituents()), ("words", without_words())):
        loss = whole - scores(start, test, scorer).figure("f1")
        gain, _ = gains(start, draw_sample(train, 1_000, seed=0), test, scorer)
        row(name, -loss, gain, f"{gain / loss:.0%}")


def trained(text: Trees) -> TrainedModel:
    """Train a grammar on the text within AUTO's brackets, as a user with no trees would."""
    with tempfile.TemporaryDirectory() as folder:
        write_trees(path := Path(folder, "text.mrg"), text)
        settings = [f"corpus.path={path}", f"corpus.test={path}", "corpus.test_size=1"]
        settings += [f"rules={FOLDER}", "tagger=false"]
        config = load_config(packaged.ROOT / "configs" / "wsj-full.yaml", settings)
        return run(config, Path(folder, "run"), Progress(), lambda run: None).model


def candidates(text: Trees) -> list[Sentence]:
    """Return the distinct sentences that have a length that `cagc review` offers."""
    return [tree for tree in {tree.words: tree for tree in text}.values() if len(tree) in LENGTHS]


def density(doubt: DisputedTree) -> float:
    """Return the number of brackets per token on which AUTO and the grammar disagree.

    Ten tokens are added to each sentence's length, so that the shortest do not always win.
    """
    return (len(doubt.disputed) + len(doubt.wanted)) / (len(doubt.tree) + 10)


def review(corpora: Path, scorer: PartialScorer) -> None:
    """Print the gain from tuning on the most disputed sentences, and on random ones."""
    trees = [genre(corpora, "train", name) for name in GENRES]
    parts = [(some[: -len(some) // 3], some[-len(some) // 3 :]) for some in trees]
    model = trained([tree for train, _ in parts for tree in candidates(train)])
    row("Genre", "Mistakes in 100 tokens: disputed", "random", "Gain: disputed", "random")
    table = []
    for name, (train, test) in zip(GENRES, parts, strict=True):
        pool = candidates(train)
        gold = {tree.words: tree for tree in pool}
        doubts = find_disputes(
            model, RULES, [tree.with_brackets(()) for tree in pool], ThreadRunner()
        )
        chosen = [
            gold[doubt.tree.words] for doubt in sorted(doubts, key=density, reverse=True)[:REVIEWED]
        ]
        random.Random(0).shuffle(pool)
        tokens = sum(map(len, chosen))
        chance = pool[: sum(total <= tokens for total in accumulate(map(len, pool)))]
        tallies = (scores(RULES, some, scorer).tallies for some in (chosen, chance))
        wrong = [100 * sum(len(t.wrong + t.missing) for t in some) / tokens for some in tallies]
        table.append([*wrong, *(gains(RULES, some, test, scorer)[0] for some in (chosen, chance))])
        row(name, *table[-1])
    row("Mean", *map(mean, zip(*table, strict=True)))


def cagc(*arguments: object) -> None:
    subprocess.run([sys.executable, "-m", "cagc", *map(str, arguments)], check=True, stdout=2)


def new_project(language: str, corpora: Path, folder: Path) -> list[str]:
    """Write a project as a user would, and return the settings that name its text."""
    text, test, gold = (folder / name for name in ("train.mrg", "test.mrg", "gold.mrg"))
    if language == "german":
        text, test = (corpora / "ud" / f"german-{part}.conllu.gz" for part in ("train", "test"))
        cagc("init", folder, "--from", text)
        return [f"corpus.test={test}", "brackets=auto"]
    if language == "spanish":
        train, held_out = split(load_nltk_corpus("cess_esp"))
    else:
        train, held_out = (genre(corpora, part, "blog") for part in ("train", "test"))
    write_trees(text, train := draw_sample(train, 1_000, seed=0))
    write_trees(gold, draw_sample(train, 200, seed=1))
    write_trees(test, held_out)
    settings = [f"corpus.path={text}", f"corpus.test={test}", f"corpus.gold={gold}"]
    if language == "english":
        cagc("init", folder)
        return settings
    maps = packaged.ROOT / "rules" / "maps"
    cagc("init", folder, "--from", text, "--map-tags", maps / "cess.yaml")
    return [*settings, f"corpus.map_labels={maps / 'cess-labels.yaml'}"]


def grammar(corpora: Path, languages: Sequence[str]) -> None:
    """Print how far the grammar alone is from AUTO, before and after tuning a run."""
    row("Language", "Figure", "When", "AUTO", "The grammar alone", "Difference")
    alone = ["parsing.auto_vote=0", "parsing.learn_vote=false", "tagger=false"]
    for language in languages:
        with tempfile.TemporaryDirectory() as name:
            folder, out = Path(name), Path(name, "run")
            settings = [*new_project(language, corpora.resolve(), folder), "corpus.test_size=300"]
            flags = [f"--set={setting}" for setting in (*settings, *alone)]
            for when in ("before", "after"):
                if when == "after":
                    cagc("tune", out, "--apply")
                cagc("run", folder / "configs" / "my-corpus.yaml", "--out", out, "--jobs=1", *flags)
                metrics = Run(out).metrics
                profile, systems = metrics.profiles[0], scored_systems(metrics)
                figure = "recall" if profile == "subtrees" else "f1"
                auto, own = (systems[name].scores[profile] for name in ("AUTO", metrics.main))
                cells = f"{auto[figure]:.2f}", f"{own[figure]:.2f}", own[figure] - auto[figure]
                row(language, f"{profile} {figure}", when, *cells)
                if "attachment" in own:
                    row(language, "attachment", when, "", f"{own['attachment']:.2f}", "")


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--parts", nargs="+", default=["curve", "losses", "review", "grammar"])
    parser.add_argument("--languages", nargs="+", default=["spanish", "english", "german"])
    parser.add_argument("--sizes", nargs="+", type=int, default=[25, 100, 250, 500, 1_000])
    given = parser.parse_args()
    warnings.simplefilter("ignore", CagcWarning)
    scorer = PartialScorer(
        RULES.tagset.punctuation, "evalb", read_parameters(given.corpora / "genres.prm")
    )
    if "curve" in given.parts:
        curve(given.corpora, scorer, given.sizes)
    if "losses" in given.parts:
        losses()
    if "review" in given.parts:
        review(given.corpora, scorer)
    if "grammar" in given.parts:
        grammar(given.corpora, given.languages)


if __name__ == "__main__":
    main()
