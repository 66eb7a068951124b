# A core grammar of Spanish, for the phrases that rules/spanish makes. A language model wrote it.
#
# A verb group VG takes what follows it (VR), then what precedes it (VL), and is then a clause V2 or,
# with its subordinator, a C2. A noun takes adjectives before it and all that follows (NR), and is then
# a nominal group N1, or with its determiners a noun phrase N2. A is for adjectives and H for adverbs.
# Trees leave out VR, VL and NR, so clauses and groups come out flat. Unlike in Universal
# Dependencies, a preposition heads its noun and an auxiliary its verb.

tags: ../rules/spanish/grammar-tags.yaml
start: TOP

features:
  vform: [fin, inf, ger, part]
  verb: [main, aux, modal]
  clause: [main, sub, rel, inf, ger, part]
  ctype: [that, adverbial, relative]
  noun: [common, action, time, name, number, pronoun]
  prep: [de, del, a, en, con, para, por, other]
  adverb: [plain, degree, relational]
  # What a head took last, from which training learns the order of its dependents.
  last: [none, word, noun, phrase, clause, comma]

categories:
  TOP: {}
  V2: {features: [clause]}
  VL: {family: V, bar: 1, features: [clause]}
  VR: {family: V, bar: 1, features: [clause, last]}
  VS: {family: V, bar: 1, features: [clause]}    # linked clauses
  VG: {family: V, bar: 0, features: [vform]}
  VC: {family: V, bar: 0, features: [vform]}     # the verbs of a group
  V0: {features: [vform, verb], defaults: {verb: main}}
  C2: {features: [ctype]}
  N2: {features: [noun]}
  NS: {family: N, bar: 1, features: [noun]}      # linked noun phrases
  N1: {features: [noun]}
  NR: {family: N, bar: 1, features: [noun, last]}
  N0: {features: [noun]}
  D2: {}
  D1: {}
  P2: {features: [prep]}
  P0: {features: [prep]}
  R2: {}            # a relative phrase
  A2: {}
  A1: {}
  H2: {}
  H1: {}
  H0: {features: [adverb]}
  PRN: {}
  FRONTED: {}
  AFTERTHOUGHT: {}
  APPOSED: {}
  XP: {}            # any phrase
  WORD: {}          # any function word
  LINK: {}
  MARK: {}

lexicon:
  FIN: V0[vform=fin]
  FIN.AUX: V0[vform=fin, verb=aux]
  FIN.MODAL: V0[vform=fin, verb=modal]
  INF: V0[vform=inf] | V0[vform=inf, verb=modal]
  INF.AUX: V0[vform=inf, verb=aux]
  GER: V0[vform=ger] | V0[vform=ger, verb=aux]
  PPLE: V0[vform=part]
  PPLE.MODAL: V0[vform=part, verb=aux|modal]
  NOUN: N0[noun=common]
  ACTION: N0[noun=action]
  TIME: N0[noun=time]
  PROPN: N0[noun=name]
  NUM: N0[noun=number]
  PRON: N0[noun=pronoun]
  DE: P0[prep=de]
  DEL: P0[prep=del]
  A: P0[prep=a]
  EN: P0[prep=en]
  CON: P0[prep=con]
  PARA: P0[prep=para]
  POR: P0[prep=por]
  PREP COMO QUE: P0[prep=other]
  ADV: H0[adverb=plain]
  DEGREE: H0[adverb=degree]
  RELATIONAL: H0[adverb=relational]
  QUOTE COMMA DASH BREAK STOP OPEN CLOSE: MARK

rules:
  # ---- Sentences
  - TOP -> V2[clause=main] | N2 | XP | TOP* STOP | TOP* MARK | MARK TOP* | LINK TOP*

  # ---- Verb groups
  - VG -> VC
  - VC -> V0 | VC[vform=inf|ger]* CLITIC | VC[vform=inf|ger]* LO
  - VC[vform=part] -> H0[adverb=degree] V0[vform=part]*  # recién pintado
  - VC -> V0[verb=aux]* VC[vform=part]                   # ha sido vendida
  - VC -> V0[verb=modal]* VG[vform=inf|ger]              # suele madrugar, sigue nevando
  - VC -> V0[verb=modal]* P0[prep=a|de] VG[vform=inf]    # volvió a llover
  - VC -> V0[verb=modal|aux]* QUE VG[vform=inf]          # hay que regar

  # ---- Clauses
  - V2 -> VL | VS
  - VS[clause=?c] -> V2[clause=?c]* LINK V2[clause=?c] | V2[clause=?c]* LINK VS[clause=?c]
  - VL -> VR
  - VL -> N2 VL[clause=main|sub|rel]*                    # la abuela duerme
  - VL -> CLITIC VL* | LO VL* | NEG VL* | H2 VL*         # ya no se lo cree
  - VL -> FRONTED VL[clause=main|sub|rel]* | FRONTED COMMA VL[clause=main|sub|rel]*
  - VL -> COMMA VL* | PRN VL* | QUOTE VL*
  - VL -> V2[clause=main] COMMA VL[clause=main]*         # es tarde, dijo Inés
  - FRONTED -> P2 | H2 | C2[ctype=adverbial] | V2[clause=inf|ger|part]
  - VR[clause=main|sub|rel, last=none] -> VG[vform=fin]
  - VR[clause=inf, last=none] -> VG[vform=inf]
  - VR[clause=ger, last=none] -> VG[vform=ger]
  - VR[clause=part, last=none] -> VG[vform=part]
  - VR[last=word] -> VR* H2 | VR* A2 | VR* QUOTE
  - VR[last=noun] -> VR* N2                              # an object, or a subject after its verb
  - VR[last=phrase] -> VR* P2
  - VR[last=clause] -> VR* C2[ctype=that|adverbial] | VR* V2[clause=inf|ger|part]
  - VR[last=comma] -> VR* COMMA AFTERTHOUGHT | VR* PRN
  - AFTERTHOUGHT -> P2 | N2 | H2 | C2 | V2[clause=ger|part]

  # ---- Subordinate clauses
  - C2[ctype=that] -> QUE VL[clause=sub]* | QUE VS[clause=sub]*
  - C2[ctype=adverbial] -> SUB VL[clause=sub]* | COMO VL[clause=sub]* | WH VL[clause=sub]* | SUB VS[clause=sub]*
  - C2[ctype=relative] -> REL VL[clause=rel]* | QUE VL[clause=rel]* | R2 VL[clause=rel]* | REL VS[clause=rel]* | R2 VS[clause=rel]*
  - C2[ctype=?t] -> C2[ctype=?t]* LINK C2[ctype=?t]
  - R2 -> P0 REL* | P0 R2* | DET REL* | LO REL* | REL* N0     # con la que, cuyo tejado

  # ---- Noun phrases
  - N2 -> NR | D2 N1* | NS
  - N2[noun=time] -> V0[vform=fin] N2[noun=time]*        # hace dos inviernos
  - NS -> N2* LINK N2 | N2* COMMA NS
  - D2 -> D1 | NUM | LO | H0[adverb=degree] | D2* QUOTE
  - D1 -> DET | DET D1* | D1* NUM | H0[adverb=degree] DE NUM* | H0 NUM*
  - N1 -> NR
  - NR[last=none] -> N0 | A2 NR[last=none]*
  - NR[noun=pronoun, last=none] -> A2
  - NR[last=word] -> NR* A2 | NR* QUOTE
  - NR[last=noun] -> NR[last=none|word]* N0 | NR* N2[noun=name]    # el río Tajo
  - NR[last=phrase] -> NR* P2
  - NR[last=clause] -> NR* C2[ctype=relative] | NR* V2[clause=part]
  - NR[last=comma] -> NR* PRN | NR* COMMA APPOSED | NR* COMMA APPOSED COMMA
  - NR[last=comma] -> N1* CCONJ N2                       # los primos y sobrinos
  - N1[noun=pronoun] -> P2[prep=de|del] | C2[ctype=relative]  # la de Marta, lo que sobra
  - APPOSED -> N2 | A2 | C2[ctype=relative] | V2[clause=part] | P2[prep=other]

  # ---- Prepositions, adjectives and adverbs
  - P2 -> P0* N2 | P0* V2[clause=inf] | P0* C2[ctype=that] | P0* XP
  - P0 -> P0* QUOTE
  - P2[prep=?p] -> P2[prep=?p]* LINK P2 | H2 P2[prep=?p]*
  - A2 -> A1 | A2* LINK A2 | A2* LINK V2[clause=part]
  - A1 -> ADJ | PPLE | H0 A1* | A1* P2    # muy fácil de limpiar
  - H2 -> H1 | H2* CCONJ H2
  - H1 -> H0 | H0[adverb=degree] H1* | H0[adverb=relational]* P2    # lejos del puerto

  # ---- The rest
  - PRN -> OPEN XP* CLOSE | DASH XP* DASH
  - LINK -> CCONJ | PERO | COMMA CCONJ* | COMMA PERO* | COMMA | BREAK
  - XP -> N2 | P2 | A2 | H2 | V2 | C2 | PRN
  - WORD -> DET | CLITIC | LO | NEG | CCONJ | PERO | SUB | REL | WH | P0

# Any of these may stand on either side of a head, with a small prior.
implicit:
  phrasal: [VL, "VR[last=comma]", "VR[last=none]", "NR[last=none]", N1, N2, P2, A1, H1]
  lexical: [XP, WORD, MARK]
  bar_difference: [0]

labels:
  V2: S
  C2: SBAR
  VG: VG
  N2: NP
  N1: NOM
  D2: SPEC
  P2: PP
  R2: WHNP
  A2: ADJP
  H2: ADVP
  PRN: PRN
fragment: FRAG
