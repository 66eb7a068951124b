"""Takes the sample of the training text that the reports show, and blames AUTO's rules on it."""

from collections.abc import Callable

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.model.interface import TrainedModel
from cagc.parsing.stream import parse_stream
from cagc.pipeline.progress import Progress
from cagc.pipeline.reference_trees import (
    confident_parses,
    gold_trees,
    sample_tokens,
    scorer_against_gold,
    scorer_against_grammar,
)
from cagc.pipeline.stages.context import RunContext
from cagc.pipeline.stages.training import TrainedVariant
from cagc.pipeline.store.metrics import AUTO, GOLD, GRAMMAR, BlamedRule, Examples
from cagc.pipeline.store.run_folder import FORMAT
from cagc.scoring.punctuation import corpus_punctuation
from cagc.workbench.blame.ranking import blame_auto
from cagc.workbench.partial_scoring import PartialScorer

# Enough to find the worst rules, and few enough to keep a rerun and its page small.
_TOKENS = 5_000
_LONGEST = 30


def start_examples(context: RunContext) -> Callable[[], Examples] | None:
    """Start preparing the report's sample sentences in the background, if there are gold trees."""
    corpus, bracketer, profiles = context.corpus, context.bracketer, context.config.report.profiles
    if not (gold := gold_trees(corpus)):
        return None

    def against_gold(_: Progress) -> Examples:
        text = _sample(gold)
        if not bracketer:
            scorer = PartialScorer(corpus_punctuation(text), profiles[0])
            return _as_examples({GOLD: text}, len(gold), scorer)
        auto = bracketer.bracket_all(text)
        scorer = scorer_against_gold(bracketer, profiles).adapted_to(text, auto)
        examples = _as_examples({GOLD: text, AUTO: auto}, len(gold), scorer)
        return _with_blame(examples, bracketer, text, scorer)

    return context.start("blame", (context.fingerprints["rules"], profiles), against_gold)


def start_parsing_examples(
    context: RunContext, main: TrainedVariant, started: Callable[[], Examples] | None
) -> Callable[[], Examples]:
    """Start adding the grammar's own trees to the sample, which has those of gold and AUTO.

    `started` is what `start_examples` returned.
    """
    inputs = main.fingerprint, context.fingerprints["rules"], context.config.report.profiles
    if not started:
        return context.start("examples", inputs, lambda _: _without_gold(context, main.model))
    text = _sample(gold_trees(context.corpus))
    parsed = context.start("examples", inputs, lambda _: _parse_alone(context, main.model, text))

    def finished() -> Examples:
        trees = started().trees | {GRAMMAR: [list(tree.brackets) for tree in parsed()]}
        return started().model_copy(update={"trees": trees})

    return finished


def _sample(sentences: list[Sentence]) -> list[Sentence]:
    return [sentence.self_tagged() for sentence in sample_tokens(sentences, _TOKENS, _LONGEST)]


def _parse_alone(context: RunContext, model: TrainedModel, text: list[Sentence]) -> list[Sentence]:
    """Return the treebank trees that the grammar gives with no vote."""
    alone = model.without_votes()  # a learned vote knows the gold trees by heart
    parser = alone.parser(alone.options.model_copy(update={"trees": "treebank"}))
    return [parse.tree for parse in parse_stream(parser.parse, text, context.runner)]


def _without_gold(context: RunContext, model: TrainedModel) -> Examples:
    """Return the examples of a corpus with no gold trees, where the grammar judges AUTO."""
    bracketer, train = context.bracketer, context.corpus.train
    text = _sample(train)
    if not bracketer:
        scorer = PartialScorer(corpus_punctuation(text), context.config.report.profiles[0])
        return _as_examples({GRAMMAR: _parse_alone(context, model, text)}, len(train), scorer)
    scorer = scorer_against_grammar(bracketer, model)
    trees = {AUTO: bracketer.bracket_all(text)}
    trees[GRAMMAR] = confident_parses(model, text, context.runner)
    parsed = [tree.with_brackets(()) if tree.is_unparsed else tree for tree in trees[GRAMMAR]]
    return _with_blame(_as_examples(trees, len(train), scorer), bracketer, parsed, scorer)


def _as_examples(trees: dict[str, list[Sentence]], pool: int, scorer: PartialScorer) -> Examples:
    """Return each system's trees for one sample, which was drawn from `pool` sentences."""
    text = next(iter(trees.values()))
    return Examples(
        format=FORMAT,
        pool=pool,
        words=[sentence.words for sentence in text],
        tags=[sentence.tags for sentence in text],
        trees={name: [list(tree.brackets) for tree in own] for name, own in trees.items()},
        profile=scorer.profile,
        punctuation=sorted(scorer.punctuation),
        all_are_partial=scorer.all_are_partial,
    )


def _with_blame(
    examples: Examples, bracketer: Bracketer, reference: list[Sentence], scorer: PartialScorer
) -> Examples:
    """Add AUTO's rules with their mistakes, and the rule that made each of its brackets."""
    blame = blame_auto(bracketer, reference, scorer, jobs=1)
    used = [rule for rule in blame.ranked_rules if rule.made]
    numbers = {rule.source: number for number, rule in enumerate(used)}
    rules = [
        BlamedRule(
            name=one.source.name,
            place=one.source.place,
            made=one.made,
            cases=[(case.sentence, *case.bracket[:2]) for case in one.cases],
        )
        for one in used
    ]
    makers = [[numbers[s] if s else -1 for s in one.makers] for one in blame.sentence_blames]
    return examples.model_copy(update={"rules": rules, "makers": makers})
