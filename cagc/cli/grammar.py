"""Defines the `cagc grammar` commands: check, show, suggest, sample and export."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from cagc.cli.options import GrammarPath, ModelPath, RunPath, argument, option, with_reading_flags
from cagc.cli.streams import print_lines
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.support.errors import CagcError, Problem, warn

if TYPE_CHECKING:
    from cagc.corpus.sentence import Sentence
    from cagc.corpus.tagset import Tagset
    from cagc.grammar.pcfg import Floats
    from cagc.model.grammar_model import GrammarModel
    from cagc.workbench.rule_usage import RuleUsage

app = typer.Typer(help="Check, inspect and export grammars.", no_args_is_help=True)

_SUGGESTIONS = 10


@app.command()
@with_reading_flags
def check(
    path: GrammarPath,
    files: Annotated[
        list[Path] | None, argument("[FILE...]", "A corpus, to check its tags and its coverage.")
    ] = None,
    sentences: Annotated[
        list[str] | None,
        option(
            "--sentence TEXT",
            "Show how 'word/TAG ...' parses, or why it does not. May be repeated.",
        ),
    ] = None,
    start: Annotated[
        str | None, option("--start CATEGORY", "Try the sentences as this category instead.")
    ] = None,
    reading: ReadOptions = DETECTED,
) -> None:
    """Find faults in a grammar, and see why it rejects a sentence."""
    from cagc.corpus.readers.read import parse_lines
    from cagc.grammar.core import CoreGrammar, load_core_grammar
    from cagc.model.loading import detect_model_kind
    from cagc.model.reading import read_for
    from cagc.report import grammar as report
    from cagc.support.packaged import on_disk_or_packaged
    from cagc.workbench.check.core_grammar import check_core, expansion_sizes
    from cagc.workbench.check.pcfg import check_pcfg

    core = (
        load_core_grammar(path) if detect_model_kind(on_disk_or_packaged(path)) == "core" else None
    )
    if start and not (core and (files or sentences)):
        raise CagcError("--start needs a core grammar in YAML, and a --sentence or a FILE to try")
    grammar = core or _open_rules(path)
    if isinstance(grammar, CoreGrammar):
        result = check_core(grammar)
    else:
        result = check_pcfg(grammar.grammar, str(path))
    print_lines(report.check_lines(result, str(path)))
    if core and not sentences:
        print_lines(report.cost_lines(expansion_sizes(core)))
    if result.obstacle:
        raise CagcError(result.obstacle)
    if not (files or sentences):
        return

    from cagc.workbench.check.coverage import GrammarTester, starting_at

    tester = GrammarTester(starting_at(core, start) if core and start else grammar)
    if files:
        corpus = _check_tags(read_for(tester.model, files, reading), tester.model.tagset)
        print_lines(report.coverage_lines(tester.coverage(corpus), is_core=core is not None))
    for line in sentences or ():
        # Alone, a line of bare tags would look like a row of CoNLL.
        layout = None if any(mark in line for mark in "/_(") else "symbols"
        if not (given := list(parse_lines([line], "--sentence", ReadOptions(layout)))):
            raise CagcError("--sentence is empty; give tokens such as 'word/TAG word/TAG'")
        for sentence in _check_tags(tester.model.mapped(given), tester.model.tagset):
            print_lines(report.acceptance_lines(tester.try_sentence(sentence)))


@app.command()
def show(
    run: RunPath,
    top: Annotated[
        int | None, option("--top N", "Only the first N rows of each table.", min=1)
    ] = None,
) -> None:
    """List a run's rules with their counts and examples."""
    from cagc.report.grammar import usage_lines

    print_lines(usage_lines(_open_with_usage(run)[2], top))


@app.command()
@with_reading_flags
def suggest(
    paths: Annotated[
        list[Path], argument("RUN", "A run folder or, with --distituents, tagged files.")
    ],
    distituents: Annotated[
        bool, option("--distituents", "Propose distituents instead, from tags alone.")
    ] = False,
    top: Annotated[
        int | None,
        option(
            "--top N",
            f"How many: by default {_SUGGESTIONS} rules of each kind, or every distituent.",
            min=1,
        ),
    ] = None,
    reading: ReadOptions = DETECTED,
) -> None:
    """Suggest rules or distituents, as YAML to paste."""
    from cagc.pipeline.store.run_folder import Run, is_run
    from cagc.report.grammar import distituents_yaml, suggestions_yaml
    from cagc.text.read_input import read_input
    from cagc.workbench.distituents import propose_distituents
    from cagc.workbench.suggest import suggest_rules

    if distituents:
        one_run = len(paths) == 1 and is_run(paths[0])
        text = Run(paths[0]).training if one_run else read_input(paths, reading)
        lines = distituents_yaml(propose_distituents(text)[:top])
    elif len(paths) > 1 or paths[0].is_file():
        raise CagcError(
            "rules are suggested from one run folder; for tagged text, give --distituents"
        )
    else:
        model, counts, usage = _open_with_usage(paths[0])
        if not any(source.kind == "implicit" for source in model.grammar.sources):
            cause = "this grammar has no implicit rules, and suggestions are drawn from those"
            raise CagcError(Problem(cause, str(paths[0])))
        trees = Run(paths[0]).training if is_run(paths[0]) else []
        lines = suggestions_yaml(suggest_rules(model, counts, usage, trees), top or _SUGGESTIONS)
    print(*lines, sep="\n")


@app.command()
def sample(
    path: ModelPath,
    count: Annotated[int, option("--count N", "How many.", min=1)] = 20,
    seed: Annotated[int, option("--seed N", "The random seed.", min=0)] = 0,
    max_length: Annotated[int, option("--max-length N", "Draw again past N tokens.", min=1)] = 40,
    trees: Annotated[bool, option("--trees", "Write each one's derivation.")] = False,
    words: Annotated[
        bool, option("--words", "Give each tag a word from the run's training text.")
    ] = False,
) -> None:
    """Generate strings from a model, to see what it wrongly allows."""
    from cagc.corpus.readers.trees import TOP
    from cagc.corpus.writers import format_tree
    from cagc.pipeline.store.run_folder import Run, is_run
    from cagc.report.console import printable
    from cagc.support import limits
    from cagc.workbench.sampling import sample_sentences, with_words

    limits.SENTENCE_TOKENS.check(max_length, "--max-length")
    model = _open_rules(path)
    sentences = sample_sentences(model.grammar, count, seed, max_length)
    if words and not is_run(path):
        raise CagcError(Problem("--words needs a run folder, for its training text", str(path)))
    if words:
        corpus = ((sentence, model.symbols(sentence)) for sentence in Run(path).training)
        sentences = with_words(sentences, corpus, seed)
    for sentence in sentences:
        if model.grammar.start == TOP:  # every written tree stands under that root already
            sentence = sentence.with_brackets(sentence.brackets[1:])
        tokens = (
            f"{w}/{t}" if t else w for w, t in zip(sentence.words, sentence.tags, strict=True)
        )
        print(printable(format_tree(sentence) if trees else " ".join(tokens)))


@app.command()
def export(
    path: ModelPath, to: Annotated[Literal["nltk", "lt"], option("--to FORMAT", "nltk or lt.")]
) -> None:
    """Write a model's rules for NLTK or for Mark Johnson's io."""
    from cagc.grammar.formats.lt import format_lt
    from cagc.grammar.formats.nltk_cfg import format_nltk

    grammar = _open_rules(path).grammar
    print(format_nltk(grammar) if to == "nltk" else format_lt(grammar), end="")


def _open_rules(path: Path) -> "GrammarModel":
    """Open a model as a PCFG. A head-driven model is taken as its rules over tags."""
    from cagc.pipeline.store.run_folder import open_model

    model = open_model(path)
    if model.has_head_words:
        warn(Problem("only the rules over tags are used here, not the head words", str(path)))
    return model.over_tags()


def _check_tags(sentences: Iterable["Sentence"], tagset: "Tagset | None") -> Sequence["Sentence"]:
    """Check the sentences' tags against the tagset, if there are both.

    Text with no tags is read as the grammar's own terminals, which a tagset need not know.
    """
    from cagc.corpus.tagset_check import check_tags

    text = list(sentences)
    is_tagged = any(any(sentence.tags) for sentence in text)
    return list(check_tags(text, tagset, of_grammar=True)) if tagset and is_tagged else text


def _open_with_usage(path: Path) -> tuple["GrammarModel", "Floats", list["RuleUsage"]]:
    """Return a trained model, its rule counts and the usage of each rule.

    A model file has its counts too, but no sentences to take examples from.
    """
    from cagc.pipeline.store.run_folder import Run, is_run
    from cagc.workbench.rule_usage import rule_usage

    model = _open_rules(path)
    if model.counts is None:
        cause = "this holds no rule counts; give a run folder, or a model file that was trained"
        raise CagcError(Problem(cause, str(path)))
    sentences = Run(path).training if is_run(path) else []
    return model, model.counts, rule_usage(model, model.counts, sentences)
