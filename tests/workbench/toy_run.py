"""The toy grammar, trained on sentences that need two rules which it lacks."""

from cagc.corpus.reading import parse_lines
from cagc.grammar.expansion import expand
from cagc.parsing.model import Model
from cagc.training.encoding import Example, encode
from cagc.training.options import TrainingOptions
from cagc.training.runners import ThreadRunner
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
    sentences = list(parse_lines(LINES, "toy", "brackets"))
    grammar = expand(load(folder, text))
    blocks = encode((Example(s, s.tags) for s in sentences), grammar.terminal_ids)
    options = TrainingOptions(iterations=20, prune=1e-4)
    result = train_pcfg(grammar, blocks, options, runner=ThreadRunner(1))
    return Model(result.grammar, result.unpruned), result.counts, sentences
