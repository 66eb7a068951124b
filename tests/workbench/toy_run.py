"""The toy grammar, trained on sentences that need two rules which it lacks."""

from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.grammar.expansion import expand
from cagc.model.grammar_model import GrammarModel
from cagc.runners.runner import ThreadRunner
from cagc.training.em import TrainingJob
from cagc.training.options import TrainingOptions
from cagc.training.train import train_pcfg
from tests.grammar.small_grammars import load

LINES = [
    "((a/AT dog/NN) (chases/VBZ (the/DT cats/NNS)))",
    "((the/DT dogs/NNS) bark/VBP)",
    "((the/DT (dog/NN owners/NNS)) (feed/VBP (a/AT cat/NN)))",
    "((the/DT (cat/NN flaps/NNS)) creak/VBP)",
    "((the/DT (garden/NN gate/NN)) creaks/VBZ)",
    "((the/DT (barking/VBG dogs/NNS)) (chase/VBP (the/DT birds/NNS)))",
    "((a/AT (sleeping/VBG cat/NN)) purrs/VBZ)",
]


def trained(folder, text):
    """The model, its expected counts and the sentences."""
    sentences = list(parse_lines(LINES, "toy", ReadOptions("brackets")))
    grammar = expand(load(folder, text))
    options = TrainingOptions(iterations=20, prune=1e-4)
    result = train_pcfg(grammar, sentences, lambda s: s.tags, options, TrainingJob(ThreadRunner(1)))
    return GrammarModel(result.grammar, unpruned=result.unpruned), result.counts, sentences
