# A core grammar for your language, and yours to edit. `cagc grammar check` finds its faults, and
# `cagc grammar suggest RUN` proposes rules from the implicit ones that training found useful.
#
# As in Universal Dependencies, content words are the heads, which * marks. A noun N0 takes what
# stands to its right (NR), then what stands to its left (NL), and is then a noun phrase N2 or, with
# an adposition, a P2. In the same way a verb V0 becomes a clause V2 or, with a subordinator, a C2.
# A is for adjectives and H for adverbs.

tags: tags.yaml
start: TOP

features:
  # The kind of dependent that stands next, further from the head. Through this feature, training
  # learns in what order a head's dependents come. A new rule can copy it from a similar one.
  by: [none, word, noun, phrase, clause, comma, marker]
  # The kind of word, from tags.yaml. A phrase has that of its marker, or else that of its head.
  aform: [adjective]
  cform: [opening, closing, relative, marked]
  dform: [determiner, following]
  hform: [adverb]
  nform: [noun, name, pronoun, number]
  pform: [preposition, postposition]
  tform: [particle, enclitic]
  vform: [verb, aux, nominal]

categories:
  TOP: {}
  MAIN: {}
  V2: {features: [vform]}
  C2: {features: [cform]}
  VL: {family: V, bar: 1, features: [vform, by]}
  VR: {family: V, bar: 1, features: [vform, by]}
  N2: {features: [nform]}
  P2: {features: [pform]}
  NL: {family: N, bar: 1, features: [nform, by]}
  NR: {family: N, bar: 1, features: [nform, by]}
  A2: {features: [aform]}
  A1: {features: [aform]}
  H2: {features: [hform]}
  H1: {features: [hform]}
  N0: {features: [nform]}
  V0: {features: [vform]}
  AUX0: {features: [vform]}
  A0: {features: [aform]}
  H0: {features: [hform]}
  D0: {features: [dform]}
  PRT: {features: [tform]}
  P0: {features: [pform]}
  C0: {features: [cform]}
  PREDICATE: {}     # of a clause with no verb but a copula
  NOMINAL: {}
  FRONTED: {}       # a phrase with a comma after it
  TRAILING: {}      # what a comma sets off after a verb
  APPOSED: {}       # and after a noun
  VCONJ: {}         # a conjunction, with a further clause
  NCONJ: {features: [nform]}
  ASIDE: {}         # parentheses, with what they hold
  XP: {}            # any phrase
  WORD: {}          # any function word
  LINK: {}
  SEP: {}           # punctuation that separates
  MARK: {}          # any other

lexicon:
  NOUN: N0[nform=noun]
  X: N0[nform=noun]
  SYM: N0[nform=noun]
  PROPN: N0[nform=name]
  PRON: N0[nform=pronoun]
  NUM: N0[nform=number]
  VERB: V0[vform=verb]
  AUX: AUX0[vform=aux]
  ADJ: A0[aform=adjective]
  ADV: H0[hform=adverb]
  INTJ: H0[hform=adverb]
  DET: D0[dform=determiner]
  POSTDET: D0[dform=following]
  PART: PRT[tform=particle]
  ENCLITIC: PRT[tform=enclitic]
  PREP: P0[pform=preposition]
  POSTP: P0[pform=postposition]
  SUB: C0[cform=opening]
  SUBEND: C0[cform=closing]
  REL: C0[cform=relative]
  PAUSE BREAK: SEP
  PUNCT QUOTE HYPHEN OPEN CLOSE STOP: MARK

rules:
  # ---- Sentences
  - TOP -> MAIN | MAIN* STOP | MARK TOP* | TOP* MARK | TOP* SEP
  - MAIN -> V2 | N2 | XP

  # ---- Clauses
  - V2 -> VL[by=none]
  - VL[by=?any] -> VR[by=none]
  - VR[by=?any] -> V0
  - VR[vform=nominal, by=?any] -> PREDICATE
  - PREDICATE -> NOMINAL | A1 | P0 NOMINAL*
  - NOMINAL -> NL[by=none]
  - VL[by=?any] -> N2 VL[by=noun]*   # subject: "ganso baja"
  - VR[by=?any] -> VR[by=noun]* N2   # object
  - VL[by=?any] -> P2 VL[by=phrase]*   # oblique
  - VR[by=?any] -> VR[by=phrase]* P2   # oblique
  - VL[by=?any] -> H2 VL[by=word]*   # adverb
  - VR[by=?any] -> VR[by=word]* H2   # adverb
  - VL[by=?any] -> A2 VL[by=word]*   # predicative adjective
  - VR[by=?any] -> VR[by=word]* A2   # predicative adjective
  - VL[by=?any] -> PRT VL[by=marker]*   # particle
  - VR[by=?any] -> VR[by=marker]* PRT   # particle
  - VL[by=?any] -> V2 VL[by=clause]*   # bare clause
  - VR[by=?any] -> VR[by=clause]* V2   # bare clause
  - VL[by=?any] -> C2 VL[by=clause]*   # subordinate clause
  - VR[by=?any] -> VR[by=clause]* C2   # subordinate clause
  - VL[by=?any] -> FRONTED VL[by=comma]*
  - VR[by=?any] -> VR[by=comma]* TRAILING
  - VR[by=?any] -> VR[by=comma]* VCONJ   # coordination
  - VL[vform=?v, by=?any] -> AUX0[vform=?v] VL[by=marker]*   # auxiliary
  - C2[cform=?c] -> C0[cform=?c] VL[by=marker]*
  - C2[cform=marked] -> P0 VL[by=marker]*
  - FRONTED -> P2* SEP | N2* SEP | H2* SEP | C2* SEP | V2* SEP
  - TRAILING -> SEP V2* | SEP C2* | SEP P2* | SEP N2*
  - VCONJ -> LINK V2* | LINK C2*

  # ---- Noun phrases
  - N2 -> NL[by=none]
  - NL[by=?any] -> NR[by=none]
  - NR[by=?any] -> N0
  - NL[by=?any] -> D0 NL[by=marker]*   # determiner: "El ganso"
  - NR[by=?any] -> NR[by=word]* A2   # adjective
  - NL[by=?any] -> N2 NL[by=noun]*   # genitive, numeral, compound or name
  - NR[by=?any] -> NR[by=noun]* N2   # genitive, numeral, compound or name
  - NR[by=?any] -> NR[by=phrase]* P2   # modifying phrase
  - NR[by=?any] -> NR[by=clause]* V2   # participle or relative clause: "ganso baja"
  - NR[by=?any] -> NR[by=clause]* C2   # clause with a marker
  - NR[by=?any] -> NR[by=comma]* APPOSED   # apposition
  - NR[by=?any] -> NR[by=comma]* NCONJ   # coordination
  - NR[by=?any] -> NR[by=comma]* ASIDE
  - APPOSED -> SEP N2* | SEP P2* | SEP C2* | SEP V2*
  - NCONJ[nform=?n] -> LINK N2[nform=?n]*
  - NCONJ[nform=noun] -> LINK P2*
  - P2[pform=?p] -> P0[pform=?p] NL[by=marker]*
  - P2[pform=?p] -> WORD P0[pform=?p] NL[by=marker]* | H2 P0[pform=?p] NL[by=marker]*

  # ---- Adjectives and adverbs
  - A2 -> A1
  - A1 -> A0 | H2 A1 | A1* LINK A2
  - A1 -> A1 P2
  - H2 -> H1
  - H1 -> H0 | H0 H1*

  # ---- The rest
  - ASIDE -> OPEN XP* CLOSE
  - LINK -> CCONJ | SEP CCONJ*
  - XP -> N2 | P2 | A2 | H2 | V2 | C2
  - WORD -> D0 | PRT | P0 | C0 | AUX0 | CCONJ | WORD* WORD
  # The implicit rules are for by=none, and these let them in anywhere.
  - VL[by=word|noun|phrase|clause|comma|marker] -> VL[by=none]
  - VR[by=word|noun|phrase|clause|comma|marker] -> VR[by=none]
  - NL[by=word|noun|phrase|clause|comma|marker] -> NL[by=none]
  - NR[by=word|noun|phrase|clause|comma|marker] -> NR[by=none]

# Any of these may stand on either side of a head, with a small prior. Such implicit rules catch
# whatever the rules above leave out.
implicit:
  phrasal: ["VL[by=none]", "VR[by=none]", "NL[by=none]", "NR[by=none]", A1, H1]
  lexical: [XP, WORD, SEP, MARK]
  bar_difference: [0]

# The names of the nodes in trees. Any other node is left out.
labels:
  V2: S
  C2: SBAR
  N2: NP
  P2: PP
  A2: ADJP
  H2: ADVP

fragment: FRAG
