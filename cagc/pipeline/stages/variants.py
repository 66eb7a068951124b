"""One variant of a run: trained once for each seed, then parsed and scored."""

from collections import Counter
from dataclasses import dataclass
from functools import partial

from cagc.chart.jit.clock import working_seconds
from cagc.corpus.dependencies import has_heads
from cagc.corpus.sentence import Bracket, Sentence
from cagc.heads.lexicon import BACKOFF
from cagc.heads.structures import commonest_structure
from cagc.model.interface import TrainedModel
from cagc.parsing.decoder import Details
from cagc.parsing.result import Parse
from cagc.parsing.stream import AnyParser, parse_stream
from cagc.pipeline.config.schema import ReportConfig, Variant
from cagc.pipeline.stages import scoring
from cagc.pipeline.stages.scoring import Scorer, finite
from cagc.pipeline.stages.training import Fitted, Fitter
from cagc.pipeline.store.metrics import (
    Evaluation,
    Figures,
    HeadFacts,
    Iteration,
    Reached,
    Repeat,
    TextFit,
    VariantResults,
)
from cagc.scoring.dependencies import attachment_of
from cagc.scoring.parseval import score
from cagc.training.history import Step
from cagc.workbench.compare import shared_sentences


@dataclass(frozen=True)
class Trial:
    fitted: Fitted
    parses: list[Parse]
    results: VariantResults


def run_variant(
    name: str, variant: Variant, report: ReportConfig, fitter: Fitter, scorer: Scorer | None
) -> Trial:
    """Of several repeats, the one that fits the training text best is kept."""
    by_heads = "subtrees" in report.profiles and any(map(has_heads, fitter.corpus.test))
    compared = any(name in pair for pair in report.compare)
    details = Details(probability=True, derivation=compared or by_heads, bound=True)
    best: tuple[Fitted, list[Parse], float] | None = None
    repeats = []
    for seed in range(variant.training.seed, variant.training.seed + variant.repeats):
        training = variant.training.model_copy(update={"seed": seed})
        label = f"{name} (seed {seed})" if variant.repeats > 1 else name
        fitted = fitter.fit(label, variant.model_copy(update={"training": training}))
        parse = partial(
            _parse, label, fitted.model.parser(details=details), fitter.corpus.test, fitter
        )
        parses, seconds = fitter.stage(
            f"parses {label}", (fitted.fingerprint, repr(details)), parse
        )
        last = fitted.history[-1]
        figures = _tracked(last)
        if scorer and variant.repeats > 1:
            figures |= scorer.scores([parse.tree for parse in parses]).figures()
        structure = _structure(fitted.model, parses) if report.structures else None
        bits = finite(last.cross_entropy)
        repeats.append(Repeat(seed=seed, cross_entropy=bits, figures=figures, structure=structure))
        if best is None or last.badness < best[0].history[-1].badness:
            best = fitted, parses, seconds
    assert best
    fitted, parses, seconds = best
    grammar, counts = fitted.model.grammar, fitted.model.counts
    flat = _flat_trees(fitted.model, parses)
    results = VariantResults(
        brackets=variant.brackets,
        reads_gold_trees=variant.reads_gold_trees,
        train_sentences=len(fitted.sentences),
        grammar=scoring.grammar_facts(fitted.initial, grammar),
        history=[_iteration(step) for step in fitted.history],
        training_seconds=sum(step.seconds for step in fitted.history),
        parsing_seconds=seconds,
        test_cross_entropy=scoring.cross_entropy(parses),
        is_pruned=any(parse.is_pruned for parse in parses),
        routes=dict(Counter(parse.route for parse in parses)),
        test=scorer.evaluate([parse.tree for parse in parses]) if scorer else Evaluation(),
        flat=scorer.evaluate(flat) if scorer and flat else None,
        auto_vote=fitted.model.auto_vote,
        median_log10_parses=fitter.stage(
            f"counts {name}",
            (fitted.fingerprint, report.model_dump_json()),
            partial(_count_parses, name, fitted, report, fitter),
        ),
        likeliest_rules=[]
        if counts is None
        else scoring.likeliest_rules(grammar, counts, report.likeliest_rules),
        repeats=repeats if variant.repeats > 1 else [],
        structure=_structure(fitted.model, parses) if report.structures else None,
        heads=_head_facts(name, variant, fitted, parses, fitter),
    )
    if by_heads and any(heads := [parse.heads for parse in parses]):
        results.test.scores["subtrees"]["attachment"] = attachment_of(fitter.corpus.test, heads)
    return Trial(fitted, parses, results)


def _flat_trees(model: TrainedModel, parses: list[Parse]) -> list[Sentence]:
    """Derivations as treebank trees, whose scores show an edit's effect far better."""
    if not model.labels or (model.options.trees, model.options.decode) != ("derivation", "viterbi"):
        return []
    return [
        tree
        if tree.is_unparsed
        else tree.with_brackets(
            Bracket(start, end, model.labels[name])
            for start, end, name in tree.brackets
            if name in model.labels
        )
        for tree in (parse.tree for parse in parses)
    ]


def _iteration(step: Step) -> Iteration:
    return Iteration(
        iteration=step.iteration,
        cross_entropy=finite(step.cross_entropy),
        unparsed=step.unparsed,
        rules=step.rules,
        seconds=step.seconds,
        tracked=_tracked(step),
    )


def _tracked(step: Step) -> Figures:
    return {name: finite(value) for name, value in step.observed.items()}


def _structure(model: TrainedModel, parses: list[Parse]) -> Reached | None:
    found = commonest_structure((parse, model.symbols(parse.tree)) for parse in parses)
    return Reached(tree=found.tree, links=found.links) if found else None


def _head_facts(
    name: str, variant: Variant, fitted: Fitted, parses: list[Parse], fitter: Fitter
) -> HeadFacts | None:
    model, corpus = fitted.model, fitter.corpus
    if (lexicon := model.lexicon) is None:
        return None

    def fit(parses: list[Parse], gold: list[Sentence]) -> TextFit:
        trees = [parse.tree for parse in parses]
        words = [word for tree in trees for word in model.words(tree)]
        has_gold = corpus.facts.has_trees and any(sentence.brackets for sentence in gold)
        pairs = shared_sentences(gold, trees)  # training may have had other sentences too
        known, own = [gold[i] for i, _ in pairs], [trees[j] for _, j in pairs]
        scores = score(known, own, "compatible") if has_gold and pairs else None
        return TextFit(
            cross_entropy=scoring.cross_entropy(parses),
            derived=100 * sum(parse.route == "grammar" for parse in parses) / len(parses),
            unseen=100 * sum(word not in lexicon.word_ids for word in words) / len(words),
            bracketing_accuracy=scores.bracketing_accuracy if scores else None,
        )

    parser = model.parser(details=Details(probability=True))
    own, _ = _parse(f"{name}, on the training text", parser, fitted.sentences, fitter)
    return HeadFacts(
        words=len(lexicon.words),
        pairs=int((lexicon.dependents != BACKOFF).sum()),
        train=fit(own, fitter.subset(corpus.train_gold, variant)),
        test=fit(parses, corpus.test_gold),
    )


def _parse(
    name: str, parser: AnyParser, sentences: list[Sentence], fitter: Fitter
) -> tuple[list[Parse], float]:
    parses, started = [], working_seconds()
    for parse in parse_stream(parser.parse, sentences, fitter.runner):
        parses.append(parse)
        fitter.progress.advance(f"Parsing with {name}", len(parses), len(sentences))
    return parses, working_seconds() - started


def _count_parses(name: str, fitted: Fitted, report: ReportConfig, fitter: Fitter) -> Figures:
    if not report.count_parses:
        return {}
    sentences, counts = scoring.sentences_to_count(fitter.corpus.test), []
    for count in parse_stream(fitted.model.parser().count, sentences, fitter.runner):
        counts.append(count)
        fitter.progress.advance(f"Counting the parses of {name}", len(counts), len(sentences))
    bands = scoring.length_bands(report, fitter.corpus.test)
    return scoring.median_log_counts(sentences, counts, bands)
