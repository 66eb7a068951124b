# The English core grammar cut to the size of Shih & Young's: its plainest rules, over the report's
# tags and for sentences with no inner punctuation. Nothing here catches leftovers, so what these
# rules miss is for the implicit rules to find. Model-written, by a language model.

tags: ../rules/tags.yaml
start: TOP

features:
  plu: [sg, pl]
  vform: [fin, base, inf, ing, en, passive]
  sub: [main, be, have, do, modal]              # class of verb
  subj: [+, -]                                  # the clause has its own subject
  ctype: [marked, zero, rel, wh]                # kind of subordinate clause

categories:
  TOP: {}
  V2: {features: [vform, subj], defaults: {subj: +}}
  C2: {features: [ctype]}                       # subordinate clause
  W2: {}                                        # wh-phrase
  V1: {features: [vform, plu]}
  V0: {features: [vform, plu, sub], defaults: {sub: main}}
  OBJ: {family: N, bar: 2}
  N2: {features: [plu]}
  N1: {features: [plu]}
  N0: {features: [plu]}
  SPEC: {}                                      # what precedes the nominal
  Q1: {}                                        # quantity phrase
  NUM: {}
  P1: {}
  P0: {}
  A1: {}
  A0: {}
  H2: {}                                        # adverb phrase
  H1: {}
  H0: {}
  DET: {}
  PDET: {}
  CSS: {}                                       # subordinator
  PT: {}                                        # particle
  CJ: {}
  NG: {}
  IJ: {}
  CURRENCY: {}

lexicon:
  NN NNP TMP FW SYM: N0[plu=sg]
  NNS NNPS: N0[plu=pl]
  AT DT PRP$: DET
  PDT CC2: PDET
  $ HASH: CURRENCY
  JJ JJR JJS: A0
  RB RBR RBS: H0
  NT: NG
  RP: PT
  IN INO: P0
  INA CSIN: P0 | CSS
  CS: CSS
  CC: CJ
  UH LS: IJ
  MD: V0[vform=fin, sub=modal]
  BE: V0[vform=base, sub=be]
  BEZ BEDZ: V0[vform=fin, plu=sg, sub=be]
  BEP BED: V0[vform=fin, plu=pl, sub=be]
  BEG: V0[vform=ing, sub=be]
  BEN: V0[vform=en, sub=be]
  HV: V0[vform=base, sub=have]
  HVZ: V0[vform=fin, plu=sg, sub=have]
  HVD: V0[vform=fin, sub=have]
  DO: V0[vform=base, sub=do]
  DOZ: V0[vform=fin, plu=sg, sub=do]
  DOD: V0[vform=fin, sub=do]
  VB: V0[vform=base]
  VBZ: V0[vform=fin, plu=sg]
  VBP: V0[vform=fin, plu=pl, sub=main|have|do]
  VBD: V0[vform=fin]
  VBG: V0[vform=ing]
  VBN: V0[vform=en|passive]

rules:
  # ---- Clauses
  - TOP -> V2[vform=fin, +subj] | V2[vform=base, -subj] | OBJ
  - V2 -> N2[plu=?n] V1[vform=fin, plu=?n]                     # the subject agrees with the verb
  - V2 -> N2[plu=?n] H2 V1[vform=fin, plu=?n]
  - V2 -> V2[vform=ing|inf, -subj] V1[vform=fin, plu=sg]       # seeing is believing
  - V2[-subj] -> V1
  - V2 -> OBJ V1[vform=inf|base|ing]                           # (want) her to go
  - V2 -> P1 V2[vform=fin, +subj] | H2 V2[vform=fin, +subj] | CJ V2[vform=fin, +subj]
  - V2 -> C2[ctype=marked|wh] V2[vform=fin, +subj] | TMP V2[vform=fin, +subj]
  - V2 -> V2[vform=fin, +subj]* CJ V2[vform=fin, +subj]
  - C2[ctype=marked] -> CSS* V2[vform=fin, +subj] | CSS* V2[vform=ing|passive, -subj]
  - C2[ctype=zero] -> V2[vform=fin, +subj]
  - C2[ctype=rel] -> W2 V2[vform=fin]*
  - C2[ctype=wh] -> W2 V2[vform=fin|inf]* | WRB V2[vform=fin|inf]*
  - C2 -> C2[ctype=?c]* CJ C2[ctype=?c]
  - W2 -> WDT | WP | WP$ N1* | P0* WDT

  # ---- Verb phrases
  - V1[vform=inf, plu=?any] -> TO* V1[vform=base]
  - V1 -> V0[sub=modal|do]* V1[vform=base] | V0[sub=modal|do]* NG V1[vform=base]
  - V1 -> V0[sub=have]* V1[vform=en] | V0[sub=have]* NG V1[vform=en]
  - V1 -> V0[sub=be]* V1[vform=ing|passive] | V0[sub=be]* NG V1[vform=ing|passive]
  - V1 -> V0 | V0 PT | V0 OBJ | V0 PT OBJ | V0[sub=main] OBJ OBJ | V0[sub=main] OBJ PT
  - V1 -> V0[sub=be|main] A1 | V0[sub=be] NG A1 | V0[sub=be] NG OBJ | V0[sub=main] OBJ A1
  - V1 -> V0 P1 | V0 C2[ctype=marked|zero|wh] | V0[sub=main] OBJ C2[ctype=marked|zero]
  - V1 -> V0* V2[vform=inf|ing, -subj] | V0[sub=main]* V2[vform=inf|base|ing, +subj]
  - V1 -> V1 P1 | V1 H2 | V1* TMP | V1 C2[ctype=marked|wh] | V1* V2[vform=inf, -subj] | H2 V1
  - V1 -> V1[vform=?f, plu=?n]* CJ V1[vform=?f, plu=?n]

  # ---- Noun phrases
  - OBJ -> N2
  - N2 -> N1 | SPEC N1 | NUM | Q1 | DT | A0 | DET A0* | PRP | EX
  - N2[plu=sg] -> PPI
  - N2 -> N2 P1 | N2 C2[ctype=rel|zero] | N2 V1[vform=ing|passive] | N2 V2[vform=inf, -subj]
  - N2 -> N2 A1 | N2* TMP | NUM* AT N0                         # $5 a share
  - N2[plu=pl] -> N2* CJ N2
  - SPEC -> DET | PDET DET* | N1* POS | SPEC N1* POS
  - N1 -> N0 | N0 N1 | A1 N1 | NUM N1 | Q1 N1 | V0[vform=ing|passive, sub=main] N1
  - N1 -> N0 CJ N1 | N0* CD                                    # salt and pepper, chapter 7
  - NUM -> CD | CURRENCY CD*
  - Q1 -> CD CD* | CURRENCY CD CD* | H0 NUM* | P0 NUM* | A0 P0 NUM* | P0 Q1* | NUM CJ NUM*

  # ---- Prepositional, adjective and adverb phrases
  - P1 -> P0 OBJ | P0 V2[vform=ing, -subj] | P0 P1 | P0 C2[ctype=wh] | P0 H2 | P1* CJ P1
  - P1 -> H0 P1 | P0                                           # mainly in town, (what it is) for
  - A1 -> N2 A0                                                # ten years old
  - A1 -> A0 | H0 A1 | A0 P1 | A0 V2[vform=inf, -subj] | A0 C2[ctype=marked|zero] | A1* CJ A1
  - H2 -> H1 | H1 P1 | OBJ H1                                  # ahead of it, two years ago
  - H1 -> H0 | H0 H0

# As in the report, eight phrasal and twelve lexical categories.
implicit:
  phrasal: ["V2[vform=fin, +subj]", V1, N2, N1, P1, A1, H2, H1]
  lexical: ["V0[sub=main]", N0, A0, P0, H0, DET, CSS, PT, CJ, IJ, NG, PDET]

labels:
  V2: S
  C2: SBAR
  V1: VP
  N2: NP
  Q1: QP
  P1: PP
  A1: ADJP
  H2: ADVP
  W2: WHNP
