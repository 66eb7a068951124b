"""cagc bracket."""

from pathlib import Path
from typing import Annotated

import typer

from cagc.cli.options import Encoding, Files, Format, Jobs, Upos
from cagc.cli.streams import write


def bracket(
    files: Files,
    rules: Annotated[
        Path | None,
        typer.Option(
            "--rules", metavar="DIR", help="A rules folder. The shipped English by default."
        ),
    ] = None,
    classic: Annotated[
        bool, typer.Option("--classic", help="Only the rules of Shih & Young's report.")
    ] = False,
    explain: Annotated[
        bool,
        typer.Option("--explain", help="Show each stage's brackets, and the rule behind each."),
    ] = False,
    format: Format = None,
    encoding: Encoding = None,
    upos: Upos = False,
    jobs: Jobs = None,
) -> None:
    """Bracket tagged text with AUTO: one tree a line."""
    from cagc import packaged
    from cagc.bracketer.auto import load_bracketer
    from cagc.corpus.reading import read_sentences
    from cagc.corpus.refine import check_tags
    from cagc.pipeline.bracketing import auto_lines
    from cagc.report.explanation import explanation

    bracketer = load_bracketer(rules or packaged.ROOT / "rules", classic)
    sentences = read_sentences(files, format, encoding, upos=upos)
    if explain:
        checked = check_tags(sentences, bracketer.tagset)
        results = (explanation(bracketer.explain(sentence)) for sentence in checked)
    else:
        results = auto_lines(sentences, bracketer, jobs)  # type: ignore[assignment]
    for result in results:
        write(result)
