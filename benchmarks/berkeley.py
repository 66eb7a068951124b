"""Train and run the Berkeley parser (Petrov and others 2006) from its jar, with Java."""

import re
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from cagc.corpus.readers.read import parse_lines
from cagc.corpus.sentence import Sentence
from cagc.corpus.writers import format_tree


@dataclass
class Parser:
    """The Berkeley parser, with a folder for its input files and its grammar."""

    jar: Path
    folder: Path

    def train(self, trees: Sequence[Sentence], cycles: int) -> float:
        """Learn a grammar in so many split-merge cycles, and return the seconds taken."""
        lines = (
            format_tree(tree).replace("(TOP ", "(ROOT ", 1) + "\n" for tree in map(_plain, trees)
        )
        (self.folder / "trees.mrg").write_text("".join(lines), encoding="utf-8")
        source = ("-path", "trees.mrg", "-treebank", "SINGLEFILE")
        return self._java("GrammarTrainer", *source, "-SMcycles", cycles, "-out", "grammar")[0]

    def parse(self, sentences: Sequence[Sentence]) -> tuple[float, list[Sentence]]:
        """Parse the sentences from their tags, and return the seconds taken and the trees.

        It runs on one thread, because on more the parser would ignore the tags.
        """
        rows = (
            "".join(map("{}\t{}\n".format, s.words, s.tags)) + "\n" for s in map(_plain, sentences)
        )
        (self.folder / "text.conll").write_text("".join(rows), encoding="utf-8")
        given = ("-gr", "grammar", "-inputFile", "text.conll", "-useGoldPOS", "-maxLength", 500)
        seconds, said = self._java("BerkeleyParser", *given)
        return seconds, [_tree(*pair) for pair in zip(said.splitlines(), sentences, strict=True)]

    def _java(self, program: str, *arguments: object) -> tuple[float, str]:
        command = ["java", "-cp", self.jar, f"edu.berkeley.nlp.PCFGLA.{program}", *arguments]
        started = time.perf_counter()
        done = subprocess.run(
            list(map(str, command)), cwd=self.folder, capture_output=True, encoding="utf-8"
        )
        if done.returncode:
            sys.exit(done.stderr)
        return time.perf_counter() - started, done.stdout


def _plain(sentence: Sentence) -> Sentence:
    """Strip the hyphens round tags such as -LRB-: the parser cuts a tag at its first hyphen."""
    return replace(sentence, tags=tuple(tag.strip("-") for tag in sentence.tags))


def _tree(line: str, sentence: Sentence) -> Sentence:
    """Read one line of the parser's output as a tree over the sentence's own words and tags."""
    if not re.search(r"\w", line):  # it found no parse
        return sentence.unparsed()
    (tree,) = parse_lines([line], "the Berkeley parser's output")
    return replace(tree, words=sentence.words, tags=sentence.tags)
