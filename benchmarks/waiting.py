"""Time whole commands beside an earlier release, `io` and the Berkeley parser, and print ratios.

    python benchmarks/waiting.py EARLIER [--io PATH] [--berkeley JAR] [--rows NAME...]

EARLIER is a checkout of the release to compare with; nothing is written there. Needs NLTK's
treebank sample. Times include start-up. A row whose peer is absent is skipped. `report` runs only
when it is named.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import berkeley
import workloads
from engine import Row, Skipped, beside_io

from cagc.corpus.named_corpora import load_nltk_corpus
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.sentence import Sentence
from cagc.corpus.split_and_filter import split
from cagc.corpus.writers import format_tree
from cagc.scoring.parseval import score

HERE = Path(__file__).resolve().parent.parent
SENTENCES, LONG = 2400, 500
PROSE = "The committee, which met on Tuesday, approved the plan after a long debate about its cost."
E_STEP_SHARE = 3  # io needs over two minutes for all the sentences
E_STEP = f"""
import measuring, workloads
work = workloads.hybrid(False)
print(measuring.fastest(measuring.e_step(work._replace(examples=work.examples[::{E_STEP_SHARE}])))[0])
"""

sample = cache(lambda: load_nltk_corpus("treebank"))


@dataclass
class Release:
    """A checkout of cagc, with a folder of its own to run commands in."""

    code: Path
    folder: Path  # holds its runs, its bytecode and its compiled kernels

    def python(self, *arguments: object, kernels: str = "kernels") -> tuple[float, str]:
        """Run Python on this checkout, and return the seconds taken and its standard output."""
        self.folder.mkdir(exist_ok=True)
        own = {
            "PYTHONPATH": f"{self.code}{os.pathsep}{self.code / 'benchmarks'}",
            "PYTHONDONTWRITEBYTECODE": "",  # an installed package has its bytecode
            "PYTHONPYCACHEPREFIX": str(self.folder / "bytecode"),
            "NUMBA_CACHE_DIR": str(self.folder / kernels),
        }
        command, started = [sys.executable, *map(str, arguments)], time.perf_counter()
        done = subprocess.run(
            command, cwd=self.folder, env=os.environ | own, capture_output=True, encoding="utf-8"
        )
        if done.returncode:
            sys.exit(done.stderr)
        return time.perf_counter() - started, done.stdout

    def cagc(self, *arguments: object, times: int = 1) -> tuple[float, str]:
        """Run a cagc command so many times, and return the fastest run's seconds and output."""
        return min(self.python("-m", "cagc", *arguments) for _ in range(times))

    @cached_property
    def model(self) -> str:
        """Run configs/wsj-full.yaml, once, and return the run's folder."""
        self.cagc("run", self.code / "configs/wsj-full.yaml", "--out", "wsj-full")
        return "wsj-full"

    def parse(
        self, sentences: Sequence[Sentence], *options: object, times: int = 1
    ) -> tuple[float, list[Sentence]]:
        """Run `cagc parse` on the tagged sentences, and return the seconds and the trees."""
        model, text, trees = self.model, self.folder / "text.txt", self.folder / "parsed.mrg"
        lines = (" ".join(map("/".join, zip(s.words, s.tags, strict=True))) for s in sentences)
        text.write_text("\n".join(lines) + "\n", encoding="utf-8")
        seconds, said = self.cagc("parse", model, text, *options, times=times)
        trees.write_text(said, encoding="utf-8")
        return seconds, list(read_sentences([trees]))


@dataclass
class Bench:
    """The two releases to compare, and the options from the command line."""

    old: Release
    new: Release
    options: argparse.Namespace

    @property
    def both(self) -> tuple[Release, Release]:
        return self.old, self.new

    def race(self, *arguments: object, times: int) -> tuple[float, float]:
        """Run a cagc command in both releases by turns, and return each one's fastest time."""
        rounds = [[release.cagc(*arguments)[0] for release in self.both] for _ in range(times)]
        old, new = map(min, zip(*rounds, strict=True))
        return old, new


def f1(gold: Sequence[Sentence], trees: Sequence[Sentence]) -> float:
    return float(score(gold, trees, "evalb").figures()["f1"])


def first_run(bench: Bench) -> Iterator[Row | str]:
    """Time a first run, with no kernels compiled, as the fastest of three.

    This row must come first. The other rows use the kernels that it compiles.
    """
    for release in bench.both:
        release.python("-c", "import cagc.api, cagc.cli.app, numba.cpython.numbers")

    def run(release: Release, kernels: str) -> float:
        command = "-m", "cagc", "run", release.code / "configs/wsj.yaml", "--out", f"{kernels}-run"
        return release.python(*command, kernels=kernels)[0]

    rounds = [[run(r, kernels) for r in bench.both] for kernels in ("first", "second", "kernels")]
    times = map(min, zip(*rounds, strict=True))
    yield Row("The first `run configs/wsj.yaml`, with nothing compiled", *times, "1x")


def parse(bench: Bench) -> Iterator[Row | str]:
    """Time the parsing of many sentences, and report their F1 with and without the beam."""
    gold = sample()[:SENTENCES]
    before, pruned = (release.parse(gold)[1] for release in bench.both)
    old, new = bench.race("parse", bench.new.model, bench.new.folder / "text.txt", times=5)
    yield Row(f"`parse` with the `wsj-full` model, {SENTENCES:,} sentences", old, new, "1.5x")
    exact = bench.new.parse(gold, "--beam", 0)[1]
    yield (
        f"Labelled F1 is {f1(gold, pruned):.2f} with the beam, and {f1(gold, exact):.2f} without. "
        f"It was {f1(gold, before):.2f}."
    )


def english(bench: Bench) -> Iterator[Row | str]:
    """Time the packaged model on many sentences, which it must tokenise and tag."""
    path = bench.new.folder.parent / "words.txt"
    lines = (" ".join(sentence.words) + "\n" for sentence in sample()[:SENTENCES])
    path.write_text("".join(lines), encoding="utf-8")
    old, new = bench.race("parse", "english", path, "--format", "lines", times=3)
    yield Row(f"`parse english`, {SENTENCES:,} sentences from words", old, new, "4x")
    yield f"`english` parses {SENTENCES / new:,.0f} sentences a second, start-up included."


def long_sentence(bench: Bench) -> Iterator[Row | str]:
    """Time the parsing of one very long sentence, made of training sentences and semicolons."""
    tokens: list[tuple[str, str]] = []
    for sentence in split(sample())[0]:
        if sentence.tags[-1] == "." and len(sentence) <= LONG - len(tokens):
            tokens += [*zip(sentence.words[:-1], sentence.tags, strict=False), (";", ":")]
    words, tags = zip(*tokens[:-1], (".", "."), strict=True)
    old = bench.old.parse([Sentence(words, tags)])[0]
    new = bench.new.parse([Sentence(words, tags)], times=3)[0]
    yield Row(f"A sentence of {len(words)} tokens, with start-up", old, new, "")


def prose(bench: Bench) -> Iterator[Row | str]:
    """Time the parsing of one sentence of untagged prose, start-up included."""
    path = bench.new.folder.parent / "prose.txt"
    path.write_text(PROSE + "\n", encoding="utf-8")
    given = (path, "--format", "text")
    (model,) = {release.model for release in bench.both}
    for name in (model, "english"):
        times = bench.race("parse", name, *given, times=9)
        yield Row(f"One sentence of prose with `{name}`", *times, "1x")
    first = bench.new.python("-m", "cagc", "parse", "english", *given, kernels="none")[0]
    yield f"With nothing compiled, `english` takes {first:.2f} s; the target is at most 12."


def e_step(bench: Bench) -> Iterator[Row | str]:
    """Measure the CPU time of an unbracketed E-step in both releases, and in `io`.

    Each release uses its own English grammar, and `io` is given this release's.
    """
    work = workloads.hybrid(bracketed=False)
    work = work._replace(examples=work.examples[::E_STEP_SHARE])
    old, new = (float(release.python("-c", E_STEP)[1]) for release in bench.both)
    title = f"An unbracketed E-step of the English grammar, {len(work.examples)} sentences"
    yield Row(f"{title}, one thread", old, new, "")
    yield Row("The same, `io` / cagc", *beside_io(work, bench.options.io), "120x")


def peer(bench: Bench) -> Iterator[Row | str]:
    """Compare the speed and F1 of cagc and the Berkeley parser on the test sentences.

    Both are given the gold tags and one thread. Only Berkeley's learns from the gold trees.
    """
    if not bench.options.berkeley:
        raise Skipped("give --berkeley JAR")
    (train, test), cycles = split(sample()), bench.options.cycles
    theirs = berkeley.Parser(bench.options.berkeley, bench.new.folder.parent)
    training = theirs.train(train, cycles)
    (slow, their_trees), (quick, our_trees) = theirs.parse(test), bench.new.parse(test, "--jobs", 1)
    yield Row(
        f"Berkeley / cagc: the {len(test)} test sentences, one thread, with start-up",
        slow,
        quick,
        "",
    )
    yield (
        f"Labelled F1 is {f1(test, our_trees):.2f} for cagc and {f1(test, their_trees):.2f} for "
        f"the Berkeley parser, whose {cycles} split-merge cycles took {training:.0f} s."
    )


def report(bench: Bench) -> Iterator[Row | str]:
    """Measure the size of report.html for a corpus of ten times the sample."""
    corpus, sizes = bench.new.folder.parent / "tenfold.mrg", []
    corpus.write_text("".join(f"{format_tree(tree)}\n" for tree in sample()) * 10, encoding="utf-8")
    for release in bench.both:
        config = release.code / "configs/wsj-full.yaml"
        release.cagc("run", config, "--set", f"corpus.path={corpus}", "--out", "tenfold")
        sizes.append((release.folder / "tenfold/report.html").stat().st_size)
    yield Row("`report.html` for ten times the sample", *sizes, "at most 3 MB", "B")


ROWS: dict[str, Callable[[Bench], Iterator[Row | str]]] = {
    "first-run": first_run,
    "parse": parse,
    "english": english,
    "long": long_sentence,
    "prose": prose,
    "e-step": e_step,
    "berkeley": peer,
    "report": report,
}


def existing(path: str) -> Path:
    if not os.path.exists(path):
        raise argparse.ArgumentTypeError(f"{path} does not exist")
    return Path(path).resolve()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("earlier", type=existing, metavar="EARLIER")
    parser.add_argument("--io", type=existing, metavar="PATH", help="a binary of Mark Johnson's io")
    parser.add_argument("--berkeley", type=existing, metavar="JAR", help="the Berkeley parser 1.7")
    parser.add_argument("--cycles", type=int, default=3, help="its split-merge cycles")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=list(ROWS)[:-1])
    options, notes = parser.parse_args(), []
    print("| Work | Earlier, or the peer | Now | Ratio | Target |\n|---|---:|---:|---:|---|")
    with tempfile.TemporaryDirectory() as folder:
        old, new = Release(options.earlier, Path(folder, "old")), Release(HERE, Path(folder, "new"))
        for name in filter(options.rows.__contains__, ROWS):
            try:
                for row in ROWS[name](Bench(old, new, options)):
                    if isinstance(row, Row):
                        print(row.line(), flush=True)
                    else:
                        notes.append(row)
            except Skipped as reason:
                print(f"skipped {name}: {reason}", file=sys.stderr)
    print("", *notes, sep="\n")


if __name__ == "__main__":
    main()
