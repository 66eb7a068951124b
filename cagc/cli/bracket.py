"""Defines `cagc bracket`, which brackets tagged text with AUTO."""

from collections.abc import Iterator
from typing import Annotated

from cagc.cli.options import Files, Jobs, Rules, option, with_reading_flags
from cagc.cli.streams import print_result, progress_display, rules_folder
from cagc.corpus.readers.options import DETECTED, ReadOptions


@with_reading_flags
def bracket(
    files: Files,
    rules: Rules = None,
    classic: Annotated[
        bool, option("--classic", "Only the rules of Shih & Young's report.")
    ] = False,
    explain: Annotated[
        bool, option("--explain", "Show each stage's brackets, and the rule behind each.")
    ] = False,
    reading: ReadOptions = DETECTED,
    jobs: Jobs = None,
) -> None:
    """Bracket tagged text with AUTO: one tree a line."""
    from cagc.bracketer.auto import load_bracketer
    from cagc.corpus.tagset_check import check_tags
    from cagc.pipeline.stages.bracketing import auto_lines
    from cagc.report.bracket import explain_bracketing
    from cagc.text.read_input import read_input

    bracketer = load_bracketer(rules_folder(rules), classic)
    reading = reading.preferring_upos(bracketer.tagset.upos)
    sentences = read_input(files, reading, tagset=bracketer.tagset)
    with progress_display(writes_results=True) as progress:
        sentences = progress.track("Bracketing", sentences, files)
        results: Iterator[str]
        if explain:
            checked = check_tags(sentences, bracketer.tagset)
            results = (explain_bracketing(bracketer, sentence) for sentence in checked)
        else:
            results = auto_lines(sentences, bracketer, jobs)
        for result in results:
            print_result(result)
