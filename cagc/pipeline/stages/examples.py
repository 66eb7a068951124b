"""Takes the sample of the training text that the reports show, and blames AUTO's rules on it."""

from functools import partial

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.model.interface import TrainedModel
from cagc.parsing.stream import parse_stream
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


def sample_examples(context: RunContext, main: TrainedVariant) -> Examples:
    """Return a sample of the training text with the trees of gold, AUTO and the grammar alone."""
    context.progress.advance("Tracing the mistakes", 0, None)
    inputs = main.fingerprint, context.fingerprints["rules"], context.config.report.profiles
    return context.cached("examples", inputs, partial(_make_examples, context, main.model))


def _make_examples(context: RunContext, model: TrainedModel) -> Examples:
    corpus, bracketer, runner = context.corpus, context.bracketer, context.runner
    profiles = context.config.report.profiles
    gold = gold_trees(corpus)
    text = [s.self_tagged() for s in sample_tokens(gold or corpus.train, _TOKENS, _LONGEST)]
    trees = {GOLD: text} if gold else {}
    if bracketer:
        trees[AUTO] = bracketer.bracket_all(text)
        scorer = scorer_against_grammar(bracketer, model)
        if gold:
            scorer = scorer_against_gold(bracketer, profiles).adapted_to(text, trees[AUTO])
    else:
        scorer = PartialScorer(corpus_punctuation(text), profiles[0])
    if bracketer and not gold:
        trees[GRAMMAR] = confident_parses(model, text, runner)
    else:
        alone = model.without_votes()  # a learned vote knows the gold trees by heart
        parser = alone.parser(alone.options.model_copy(update={"trees": "treebank"}))
        trees[GRAMMAR] = [parse.tree for parse in parse_stream(parser.parse, text, runner)]
    examples = Examples(
        format=FORMAT,
        pool=len(gold or corpus.train),
        words=[sentence.words for sentence in text],
        tags=[sentence.tags for sentence in text],
        trees={name: [list(tree.brackets) for tree in own] for name, own in trees.items()},
        profile=scorer.profile,
        punctuation=sorted(scorer.punctuation),
        all_are_partial=scorer.all_are_partial,
    )
    if not bracketer:
        return examples
    parsed = [tree.with_brackets(()) if tree.is_unparsed else tree for tree in trees[GRAMMAR]]
    return _with_blame(examples, bracketer, text if gold else parsed, scorer)


def _with_blame(
    examples: Examples, bracketer: Bracketer, reference: list[Sentence], scorer: PartialScorer
) -> Examples:
    """Add AUTO's rules with their mistakes, and the rule that made each of its brackets."""
    blame = blame_auto(bracketer, reference, scorer, jobs=1)
    used = [culprit for culprit in blame.ranked_rules if culprit.made]
    numbers = {culprit.source: number for number, culprit in enumerate(used)}
    rules = [
        BlamedRule(
            name=one.source.name,
            place=one.source.place,
            made=one.made,
            cases=[(case.sentence, *case.bracket[:2]) for case in one.cases],
        )
        for one in used
    ]
    makers = [
        [numbers[s] if s else -1 for s in hearing.makers] for hearing in blame.sentence_blames
    ]
    return examples.model_copy(update={"rules": rules, "makers": makers})
