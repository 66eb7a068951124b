"""Defines `cagc parse`, which parses sentences with a model or a grammar."""

from typing import Annotated, Literal

from cagc.cli.options import Files, Jobs, ModelPath, Scheduler, option, with_reading_flags
from cagc.cli.streams import print_message, print_result, progress_display
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.support.errors import CagcError


@with_reading_flags
def parse(
    model: ModelPath,
    files: Files,
    trees: Annotated[
        Literal["derivation", "treebank"] | None,
        option(
            "--trees KIND", "derivation (the grammar's own) or treebank (flat, with Penn labels)."
        ),
    ] = None,
    decode: Annotated[
        Literal["viterbi", "consensus"] | None,
        option(
            "--decode METHOD",
            "viterbi (likeliest tree) or consensus (most expected correct brackets).",
        ),
    ] = None,
    threshold: Annotated[
        float | None,
        option(
            "--threshold P",
            "For consensus: raise it for precision, lower it for recall.",
            min=0,
            max=0.999,
        ),
    ] = None,
    beam: Annotated[
        float | None,
        option(
            "--beam P",
            "Drop analyses with less than this share, for speed: try 1e-6. 0 parses exactly.",
            min=0,
            max=0.999,
        ),
    ] = None,
    count: Annotated[
        bool, option("--count", "Write each sentence's exact number of parses.")
    ] = False,
    best: Annotated[
        int | None, option("--best K", "The K likeliest different trees, as jsonl.", min=1)
    ] = None,
    spans: Annotated[bool, option("--spans", "Add span posteriors, as jsonl.")] = False,
    to: Annotated[
        Literal["trees", "indented", "drawn", "jsonl", "conllu", "text"] | None,
        option(
            "--to OUTPUT",
            "trees (the default), indented, drawn, jsonl or conllu. With --phrases: text, as "
            "written, or jsonl, with offsets.",
        ),
    ] = None,
    phrases: Annotated[
        str | None,
        option(
            "--phrases LABELS", "List the phrases with a label, such as NP or NP,PP: one a line."
        ),
    ] = None,
    reading: ReadOptions = DETECTED,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Parse sentences with a model or a grammar.

    It writes one result a sentence, in order. The model says which --trees, --decode,
    --threshold and --beam are its defaults. Counts, probabilities and --best are always exact.
    """
    if count and (best or spans or to):
        raise CagcError("--count cannot be combined with --best, --spans or --to")
    if (best or spans) and to not in (None, "jsonl"):
        raise CagcError(f"--best and --spans write jsonl, so they cannot go with --to {to}")
    if phrases is not None and (count or best or spans):
        raise CagcError("--phrases cannot be combined with --count, --best or --spans")
    if phrases is not None and to not in (None, "text", "jsonl"):
        raise CagcError(f"--phrases cannot be combined with --to {to}, only with text or jsonl")
    if phrases is None and to == "text":
        raise CagcError("--to text writes phrases, so name their labels, as in --phrases NP")
    output = "count" if count else to or ("jsonl" if best or spans else "trees")

    from cagc.cli.parse_job import ParseJob
    from cagc.model.reading import read_for
    from cagc.pipeline.store.run_folder import open_model
    from cagc.runners.choose_runner import open_runner

    loaded = open_model(model, encoding=reading.encoding)
    upos = reading.preferring_upos(loaded.upos).upos
    choices = {"trees": trees, "decode": decode, "threshold": threshold, "beam": beam}
    job = ParseJob(loaded, str(model), output, choices, best, spans, upos, phrases)
    sentences = read_for(loaded, files, reading, with_doubts=not count)
    with (
        progress_display(writes_results=True) as progress,
        open_runner(jobs, scheduler, forks=job.is_pruned) as runner,
    ):
        for result in job.results(progress.track("Parsing", sentences, files), runner):
            print_result(result)
    if summary := job.summary():
        print_message(summary)
