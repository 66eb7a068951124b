"""cagc train."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from cagc.cli.options import Encoding, Files, Format, Jobs, Scheduler, Upos
from cagc.cli.streams import progress_display, tell
from cagc.errors import CagcError


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


def train(
    grammar: Annotated[
        Path,
        typer.Argument(
            metavar="GRAMMAR", help="A YAML grammar, .cfg, .pcfg or .lt file, model or run folder."
        ),
    ],
    files: Files,
    out: Annotated[Path, _option("--out", "MODEL", "The model file; or a .lt or .pcfg file.")],
    brackets: Annotated[
        Literal["none", "auto", "given"] | None,
        _option(
            "--brackets",
            "SOURCE",
            "none, auto or given. By default auto for a core grammar, and given otherwise.",
        ),
    ] = None,
    rules: Annotated[Path | None, _option("--rules", "DIR", "AUTO's rules folder.")] = None,
    iterations: Annotated[int | None, _option("--iterations", "N", "At most N updates.")] = None,
    tolerance: Annotated[
        float | None,
        _option(
            "--tolerance", "T", "Stop when the log probability changes by less than this share."
        ),
    ] = None,
    prune: Annotated[
        float | None, _option("--prune", "P", "Drop rules below P after each update.")
    ] = None,
    pseudocount: Annotated[
        float | None, _option("--pseudocount", "A", "Add A to each rule's count.")
    ] = None,
    variational_bayes: Annotated[
        bool, typer.Option("--variational-bayes", help="Take the pseudocounts as Dirichlet priors.")
    ] = False,
    jitter: Annotated[
        float | None, _option("--jitter", "J", "Add seeded noise to the initial probabilities.")
    ] = None,
    seed: Annotated[int | None, _option("--seed", "N", "The seed for --jitter.")] = None,
    restarts: Annotated[
        int | None, _option("--restarts", "N", "Train N times with jitter, and keep the likeliest.")
    ] = None,
    anneal_start: Annotated[
        float | None, _option("--anneal-start", "T", "The first temperature.")
    ] = None,
    anneal_stop: Annotated[
        float | None, _option("--anneal-stop", "T", "The last temperature.")
    ] = None,
    anneal_iterations: Annotated[
        int | None, _option("--anneal-iterations", "N", "Iterations from the first to the last.")
    ] = None,
    weights: Annotated[
        Path | None, _option("--weights", "FILE", "One number a line: each sentence's weight.")
    ] = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Finish an interrupted training.")
    ] = False,
    format: Format = None,
    encoding: Encoding = None,
    upos: Upos = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Re-estimate a grammar's probabilities by inside-outside."""
    arguments = dict(locals())

    from pydantic import ValidationError

    from cagc.corpus.reading import read_sentences
    from cagc.corpus.weights import with_weights
    from cagc.pipeline.loading import load_model
    from cagc.pipeline.train_files import check_destination, train_to_file
    from cagc.training.options import TrainingOptions
    from cagc.yamlfile.schema import describe

    given = {k: v for k in TrainingOptions.model_fields if (v := arguments.get(k)) is not None}
    try:
        options = TrainingOptions(**given)
    except ValidationError as failure:
        flags = (f"--{'-'.join(map(str, e['loc']))}".replace("_", "-") for e in failure.errors())
        raise CagcError(*map(describe, failure.errors(), flags)) from None
    check_destination(out, [*files, *filter(None, [weights])])
    stored = load_model(grammar, encoding=encoding)
    sentences = read_sentences(files, format, encoding, upos=upos, tagger=stored.tagger)
    if weights:
        sentences = with_weights(sentences, weights)
    with progress_display() as progress:
        train_to_file(
            stored,
            sentences,
            out,
            options,
            progress,
            brackets=brackets,
            rules=rules,
            jobs=jobs,
            scheduler=scheduler,
            resume=resume,
        )
    tell(f"Wrote {out}")
