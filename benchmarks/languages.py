"""Score the unedited projects that `cagc init --from` writes for Universal Dependencies treebanks.

    python benchmarks/languages.py [FOLDER] [--jobs N]

FOLDER holds LANGUAGE-train.conllu and LANGUAGE-test.conllu, which may be gzipped; by default it is
../shared/corpora/ud. Each language is trained with its heads and with its tags alone, with and
without implicit rules. The test file is parsed without its heads.
"""

import argparse
import tempfile
import time
import warnings
from pathlib import Path
from statistics import mean

import cagc
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import read_sentences
from cagc.parsing.decoder import Details
from cagc.parsing.stream import parse_stream
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.run import run
from cagc.report.web.page import write_page
from cagc.runners.runner import ThreadRunner
from cagc.scoring.attachment import attachment_score_of_heads
from cagc.scoring.parseval import score
from cagc.support.files import read_lines
from cagc.workbench.starter.project import write_project

UPOS = ReadOptions(upos=True)
COLUMNS = ("Recall", "Not crossing", "Attachment", "Derived %", "Init and run, s")


def without_heads(source: Path, copy: Path) -> Path:
    """Copy a CoNLL-U file with HEAD, DEPREL and DEPS blanked, and return the copy's path."""
    rows = [line.split("\t") for line in read_lines(source)]
    blanked = [[*row[:6], "_", "_", "_", row[9]] if len(row) == 10 else row for row in rows]
    copy.write_text("".join("\t".join(row) + "\n" for row in blanked), encoding="utf-8")
    return copy


def measure(train: Path, test: Path, work: Path, implicit: bool, jobs: int | None) -> list[float]:
    """Write a project for `train`, run it and parse `test`. Return the figures of COLUMNS."""
    started = time.perf_counter()
    write_project(work, train, None)
    config = load_config(work / "configs" / "my-corpus.yaml", [f"grammar.implicit={implicit}"])
    model = run(config, work / "run", Progress(), write_page, jobs=jobs).model
    seconds = time.perf_counter() - started

    gold = list(read_sentences([test], UPOS))
    blind = read_sentences([without_heads(test, work / "test.conllu")], UPOS)
    parser = model.parser(details=Details(derivation=True))
    parses = list(parse_stream(parser.parse, blind, ThreadRunner(jobs)))
    scores = score(gold, [parse.tree for parse in parses], "subtrees")
    attachment = attachment_score_of_heads(gold, [parse.heads for parse in parses])
    derived = 100 * mean(parse.route in ("grammar", "unpruned") for parse in parses)
    return [scores.recall, scores.bracketing_accuracy, attachment, derived, seconds]


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("folder", nargs="?", type=Path, default=Path("../shared/corpora/ud"))
    arguments.add_argument("--jobs", type=int)
    options = arguments.parse_args()
    warnings.simplefilter("ignore", cagc.CagcWarning)
    files = {
        f.name.partition("-train")[0]: f for f in sorted(options.folder.glob("*-train.conllu*"))
    }
    if not files:
        arguments.error(f"{options.folder} holds no LANGUAGE-train.conllu")
    for heads, implicit in ((False, True), (False, False), (True, True), (True, False)):
        title = (
            f"{'Heads' if heads else 'Tags only'}, {'with' if implicit else 'no'} implicit rules"
        )
        print(f"\n{title:<32}", *(f"{name:>15}" for name in COLUMNS))
        rows = []
        for language, train in files.items():
            test = train.with_name(train.name.replace("-train", "-test"))
            with tempfile.TemporaryDirectory() as folder:
                text = train if heads else without_heads(train, Path(folder, "train.conllu"))
                rows.append(measure(text, test, Path(folder), implicit, options.jobs))
            print(f"{language:<32}", *(f"{figure:15.1f}" for figure in rows[-1]), flush=True)
        print(f"{'mean':<32}", *(f"{mean(column):15.1f}" for column in zip(*rows, strict=True)))


if __name__ == "__main__":
    main()
