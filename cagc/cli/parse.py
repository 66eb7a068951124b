"""cagc parse."""

from typing import Annotated, Literal

import typer

from cagc.cli.options import Encoding, Files, Format, Jobs, ModelPath, Scheduler, Upos
from cagc.cli.streams import progress_display, tell, write
from cagc.errors import CagcError


def parse(
    model: ModelPath,
    files: Files,
    trees: Annotated[
        Literal["derivation", "treebank"] | None,
        typer.Option(
            "--trees",
            metavar="KIND",
            help="derivation (the grammar's own) or treebank (flat, with Penn labels).",
        ),
    ] = None,
    decode: Annotated[
        Literal["viterbi", "consensus"] | None,
        typer.Option(
            "--decode",
            metavar="METHOD",
            help="viterbi (likeliest tree) or consensus (most expected correct brackets).",
        ),
    ] = None,
    threshold: Annotated[
        float | None,
        typer.Option(
            "--threshold",
            metavar="P",
            min=0,
            max=0.999,
            help="For consensus: raise it for precision, lower it for recall.",
        ),
    ] = None,
    count: Annotated[
        bool, typer.Option("--count", help="Write each sentence's exact number of parses.")
    ] = False,
    best: Annotated[
        int | None,
        typer.Option("--best", metavar="K", min=1, help="The K likeliest derivations, as jsonl."),
    ] = None,
    spans: Annotated[bool, typer.Option("--spans", help="Add span posteriors, as jsonl.")] = False,
    to: Annotated[
        Literal["trees", "jsonl", "conllu"] | None,
        typer.Option("--to", metavar="OUTPUT", help="trees (the default), jsonl or conllu."),
    ] = None,
    format: Format = None,
    encoding: Encoding = None,
    upos: Upos = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Parse sentences with a model or a grammar.

    It writes one result a sentence, in order. The model says which --trees, --decode and
    --threshold are its defaults.
    """
    if count and (best or spans or to):
        raise CagcError("--count cannot be combined with --best, --spans or --to")
    if (best or spans) and to not in (None, "jsonl"):
        raise CagcError(f"--best and --spans write jsonl, so they cannot go with --to {to}")
    output = "count" if count else to or ("jsonl" if best or spans else "trees")

    from cagc.corpus.reading import read_sentences
    from cagc.pipeline.loading import load_model
    from cagc.pipeline.parse_files import ParseJob
    from cagc.training.placement import open_runner

    stored = load_model(model, encoding=encoding)
    choices = {"trees": trees, "decode": decode, "threshold": threshold}
    job = ParseJob(stored, str(model), output, choices, best, spans, upos)
    sentences = read_sentences(files, format, encoding, upos=upos, tagger=stored.tagger)
    with progress_display(writes_results=True) as progress, open_runner(jobs, scheduler) as runner:
        for done, result in enumerate(job.results(sentences, runner), 1):
            write(result)
            progress.advance("Parsing", done, None)
    if summary := job.summary():
        tell(summary)
