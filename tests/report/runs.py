"""Small runs of the toy grammar, whose results can be worked out by hand."""

from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.run import run
from cagc.report.web.page import write_page
from tests.grammar.small_grammars import TOY
from tests.running import written

PLAIN = "(S (NP (DT the) (NNS dogs)) (VP (VBP chase) (NP (DT the) (NNS cats))))"
SHORT = "(S (NP (DT the) (NNS birds)) (VBP sing))"
# The toy grammar has no written rule for two nouns in a row.
COMPOUND = "(S (NP (DT the) (NX (NN cat) (NNS flaps))) (VBP creak))"
COMPOUND_RULE = "N1[plu=pl] -> N0[plu=sg] N0*"
# Its tree disagrees with the grammar's, so two of the grammar's four brackets cross it.
CROSSED = "(S (X (DT all) (Y (NNS owls) (VBP hunt))) (NP (DT some) (NNS mice)))"

CONFIG = """\
corpus: {path: train.txt, test: test.txt}
grammar: {file: toy.yaml}
brackets: given
training: {iterations: 5, prune: 1e-4}
report: {profiles: [geig], count_parses: false}
"""


def run_of(folder, config, *settings):
    loaded = load_config(written(folder / "config.yaml", config), settings)
    return run(loaded, folder / "out", Progress(), write_page, jobs=1)


def toy_run(folder, *settings, rules=(), train=(PLAIN, SHORT) * 3, test=(PLAIN, SHORT, COMPOUND)):
    """`rules` are added to the grammar, above the others."""
    pasted = "".join(f"  - {rule}\n" for rule in rules)
    written(folder / "toy.yaml", TOY.replace("rules:\n", "rules:\n" + pasted))
    written(folder / "train.txt", "\n".join(train))
    written(folder / "test.txt", "\n".join(test))
    return run_of(folder, CONFIG, *settings)
