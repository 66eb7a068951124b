"""Core grammars for tests, written to a folder and loaded."""

from textwrap import dedent

from cagc.grammar.core import load_core_grammar

TOY = """\
start: V2[vform=fin]
features:
  plu: [sg, pl]
  vform: [fin, ing]
  aux: [+, -]
categories:
  V2: {features: [vform]}
  V1: {features: [vform, plu]}
  V0: {features: [vform, plu, aux], defaults: {aux: "-"}}
  N2: {features: [plu]}
  N1: {features: [plu]}
  N0: {features: [plu]}
  DET: {features: [plu]}
lexicon:
  NN: N0[plu=sg]
  NNS: N0[plu=pl]
  AT: DET[plu=sg]
  DT: DET
  VBZ: V0[vform=fin, plu=sg]
  VBP: V0[vform=fin, plu=pl]
  VBG: V0[vform=ing]
  BEZ: V0[vform=fin, plu=sg, +aux]
rules:
  - V2 -> N2[plu=?n] V1[plu=?n]   # the subject agrees with its verb
  - V1 -> V0[-aux] | V0[-aux] N2
  - V1 -> V0[+aux]* V1[vform=ing]
  - N2 -> DET[plu=?n] N1[plu=?n]
  - N2 -> N1[plu=pl]
  - N2[plu=pl] -> N2* 'CC' N2
  - N1 -> N0
implicit:
  phrasal: [V2, V1, N2, N1]
  lexical: [V0, N0, DET]
"""


def write(folder, text, name="grammar.yaml"):
    path = folder / name
    path.write_text(dedent(text), encoding="utf-8")
    return path


def load(folder, text):
    return load_core_grammar(write(folder, text))


def rule_lines(grammar):
    return {f"{rule.parent} -> {' '.join(rule.children)}" for rule in grammar.rules()}
