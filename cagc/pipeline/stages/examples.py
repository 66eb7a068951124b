"""The stage that takes a sample of the training text, for the reports to show and to blame on."""

from cagc.bracketer.auto import Bracketer
from cagc.model.interface import TrainedModel
from cagc.parsing.stream import parse_stream
from cagc.pipeline.reference_trees import belief_judge, beliefs, gold_judge, gold_trees, sampled
from cagc.pipeline.stages.corpus import Corpus
from cagc.pipeline.store.metrics import AUTO, GOLD, GRAMMAR, BlamedRule, Examples
from cagc.pipeline.store.run_folder import FORMAT
from cagc.runners.threads import Runner
from cagc.scoring.punctuation import corpus_punctuation
from cagc.workbench.blame.ranking import blame_auto
from cagc.workbench.partial_scoring import Judge

# Enough to find the worst rules, and few enough to keep a rerun and its page small.
_TOKENS = 5_000
_LONGEST = 30


def make_examples(
    corpus: Corpus,
    model: TrainedModel,
    bracketer: Bracketer | None,
    profiles: list[str],
    runner: Runner,
) -> Examples:
    gold = gold_trees(corpus)
    text = [s.self_tagged() for s in sampled(gold or corpus.train, _TOKENS, _LONGEST)]
    trees = {GOLD: text} if gold else {}
    if bracketer:
        trees[AUTO] = bracketer.bracket_all(text)
        judge = belief_judge(bracketer, model)
        if gold:
            judge = gold_judge(bracketer, profiles).suited(text, trees[AUTO])
    else:
        judge = Judge(corpus_punctuation(text), profiles[0])
    if bracketer and not gold:
        trees[GRAMMAR] = beliefs(model, text, runner)
    else:
        flat = model.options.model_copy(update={"trees": "treebank"})
        trees[GRAMMAR] = [p.tree for p in parse_stream(model.parser(flat).parse, text, runner)]
    examples = Examples(
        format=FORMAT,
        pool=len(gold or corpus.train),
        words=[sentence.words for sentence in text],
        tags=[sentence.tags for sentence in text],
        trees={name: [list(tree.brackets) for tree in own] for name, own in trees.items()},
        profile=judge.profile,
        punctuation=sorted(judge.punctuation),
        all_are_partial=judge.all_are_partial,
    )
    if not bracketer:
        return examples
    believed = [tree.with_brackets(()) if tree.is_unparsed else tree for tree in trees[GRAMMAR]]
    blame = blame_auto(bracketer, text if gold else believed, judge, jobs=1)
    used = [culprit for culprit in blame.culprits if culprit.made]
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
    makers = [[numbers[s] if s else -1 for s in hearing.makers] for hearing in blame.hearings]
    return examples.model_copy(update={"rules": rules, "makers": makers})
