# A small core grammar over the 17 Universal POS tags. Model-written, by a language model.
# docs/grammar.md gives the notation, and docs/languages.md says how to adapt it.
#
# V2 is a clause, V1 a verb phrase, N2 a noun phrase, N1 a nominal, P1 a prepositional phrase, A1 an
# adjective phrase and H1 an adverb phrase. X* marks the head daughter. No word is named here, but
# every rule has ENGLISH ORDER: the comment over each group says what it assumes.

tags: ../rules/universal/tags.yaml
start: TOP

features:
  vform: [fin, inf, other]      # tags do not show it: finite if it has a subject, inf after TO
  ntype: [common, name, num]
  mod: [no, yes]                # the noun phrase has a modifier on its right
  pform: [of, other]
  ctype: [comp, adv, rel]       # complement, adverbial or relative clause
  last: [verb, obj, other]      # the last thing in a verb phrase so far

categories:
  # Sentences
  TOP: {}
  ROOT: {family: V, bar: 2}                     # a main clause with its final punctuation
  ENDING: {}                                    # final punctuation
  REST: {}                                      # what a clause leaves unattached
  QUESTION: {}                                  # yes-or-no question
  WHQUESTION: {}
  ASKED: {}                                     # a question from its auxiliary on
  REPORTED: {}                                  # a quotation, a verb of saying, the speaker
  SAID: {}                                      # that verb
  QUOTED: {}                                    # that quotation
  INVERTED: {}                                  # what follows the wh-word of a question
  HEADLINE: {}                                  # a noun phrase as a sentence
  FRAG: {}                                      # any other sentence, as a row of pieces
  PIECES: {}
  PIECE: {}

  # Clauses
  V2: {}
  CL: {family: V, bar: 2}                       # a clause that can still grow
  NF: {family: V, bar: 2, features: [vform]}    # a clause with no finite verb
  GAPPED: {family: V, bar: 2}                   # a clause whose subject is a wh-word
  C2: {features: [ctype]}                       # subordinate clause
  WHNP: {}
  WHADVP: {}
  SUBJ: {family: N, bar: 2}
  FRONT: {}                                     # what precedes the subject
  LINK: {}                                      # what joins two conjuncts

  # Verb phrases
  V1: {features: [vform]}
  VC: {family: V, bar: 1, features: [vform, last], defaults: {last: other}}   # one that can grow
  V0: {}
  PRT: {}                                       # verb particle
  ADJUNCT: {}                                   # what can modify any verb

  # Noun phrases
  N2: {features: [ntype, mod], defaults: {ntype: common, mod: "no"}}
  NM: {family: N, bar: 2}                       # a modified noun phrase that can still grow
  NTAIL: {}                                     # "and" with a further noun phrase
  APPOS: {}                                     # what a comma sets off after a noun
  OBJ: {family: N, bar: 2}
  POSSESSOR: {}                                 # Nora 's
  N1: {features: [ntype]}
  NC: {family: N, features: [ntype]}            # a noun or a compound
  N0: {features: [ntype]}
  ATTR: {}                                      # an adjective phrase before a noun
  Q1: {}                                        # a number of several words
  BOUND: {}                                     # what makes a number approximate

  # Other phrases
  P1: {features: [pform]}
  P0: {features: [pform]}
  A1: {}
  A0: {}
  H1: {}
  H0: {}
  PRN: {}                                       # parenthetical
  OTHER: {}                                     # what stands outside the syntax

lexicon:
  NOUN X: N0[ntype=common]
  PROPN: N0[ntype=name]
  NUM PERCENT: N0[ntype=num]
  VERB: V0
  ADJ: A0
  ADV: H0
  ADP: P0[pform=other]
  OF: P0[pform=of]
  INTJ SYM PUNCT HYPHEN QUOTE: OTHER

rules:
  # ---- Sentences
  - TOP -> ROOT | QUESTION | WHQUESTION | REPORTED | HEADLINE | FRAG
  - ROOT -> CL | CL ENDING
  - ENDING -> STOP | STOP* QUOTE | QUOTE STOP* | BREAK
  - ROOT -> V1[vform=other]* ENDING                            # imperative
  - ROOT -> CL REST ENDING                                     # a clause and what is left over
  - REST -> PIECES
  - HEADLINE -> SUBJ* STOP | SUBJ* BREAK
  - FRAG -> PIECES | PIECES* STOP
  - PIECES -> PIECE | PIECE* PIECES
  - PIECE -> OBJ | P1 | V1 | V2 | C2 | A1 | H1 | PRN | CCONJ | PART | OTHER | PAUSE | BREAK

  # ---- Clauses. The subject precedes the verb, and a subordinator or wh-word opens its clause.
  - V2 -> CL
  - CL -> SUBJ V1[vform=fin] | SUBJ H1 V1[vform=fin] | SUBJ PAUSE V1[vform=fin]
  - CL -> FRONT CL
  - CL -> V2* LINK V2
  - CL -> QUOTED SUBJ V1[vform=fin]*                           # it rained, she said
  - QUOTED -> V2* PAUSE | V2* PAUSE QUOTE | QUOTE V2* PAUSE QUOTE
  - NF -> V1[vform=inf|other] | OBJ V1[vform=inf]              # (want Omar) to sing
  - SUBJ -> N2
  - FRONT -> ADJUNCT | ADJUNCT* PAUSE | P1 | P1* PAUSE | OBJ | OBJ* PAUSE
  - FRONT -> CCONJ | OTHER | OTHER* PAUSE
  - LINK -> CCONJ | PAUSE CCONJ* | BREAK
  - C2[ctype=comp] -> THAT V2* | V2
  - C2[ctype=adv] -> SCONJ V2* | WHADVP V2* | SCONJ NF* | WHADVP NF* | H0 SCONJ V2*
  - C2 -> C2[ctype=?c]* LINK C2[ctype=?c]
  - C2[ctype=rel] -> WHNP V2* | WHNP GAPPED*
  - GAPPED -> V1[vform=fin]
  - WHNP -> WH | WH N1*
  - WHADVP -> WHEN

  # ---- Inversion. An auxiliary precedes the subject in a question, as a verb of saying can.
  - ASKED -> AUX OBJ V1* | AUX PART OBJ V1* | AUX* OBJ A1 | AUX* OBJ OBJ
  - QUESTION -> ASKED* STOP
  - WHQUESTION -> WHNP INVERTED* STOP | WHADVP INVERTED* STOP
  - INVERTED -> ASKED
  - REPORTED -> QUOTED SAID* SUBJ STOP
  - SAID -> V0

  # ---- Verb phrases. An auxiliary precedes its verb, and a verb its complements.
  - V1 -> VC
  - V1[vform=fin|other] -> AUX V1[vform=other]* | AUX PART V1[vform=other]*
  - V1[vform=fin|other] -> AUX H1 V1[vform=other]*
  - V1[vform=inf] -> TO V1[vform=other]*
  - V1 -> V1[vform=?f]* LINK V1[vform=?f]
  - V1[vform=fin|other] -> V0 C2[ctype=comp] | V0 NF
  - VC[vform=fin|other, last=verb] -> V0 | V0 PRT | AUX | AUX* PART
  - VC[last=obj] -> VC[last=verb] OBJ | VC[last=verb] QUOTE OBJ
  - VC -> VC[last=obj] OBJ | VC[last=verb|obj] A1 | VC[last=verb|obj] C2[ctype=comp|rel]
  - VC -> VC P1[pform=other] | VC* NF | VC ADJUNCT | VC PAUSE ADJUNCT | VC PAUSE P1
  - PRT -> ADP
  - ADJUNCT -> H1 | PART | C2[ctype=adv] | NF | PRN

  # ---- Noun phrases. Determiners, numbers, adjectives and possessors precede the noun; for
  # adjectives after it, add N1 -> N1 A0. Prepositional phrases and clauses follow it.
  - OBJ -> N2
  - N2 -> N1 | DET N1 | DET Q1* | POSS N1 | POSSESSOR N1 | DET DET N1
  - N2 -> PRON | DET | DET A0* | POSS | A0 | N1* GEN | H0 N1 | H0 DET N1
  - N2[ntype=num] -> Q1 | CURRENCY NUM*
  - POSSESSOR -> N1* GEN | DET N1* GEN | POSS N1* GEN
  - N1 -> NC | A0 N1 | Q1 N1 | NUM N1 | V0 N1 | ATTR N1 | N0 A0 N1
  - NC -> N0 | N0 NC | N0* QUOTE
  - ATTR -> H0 A0* | H0 V0*
  - N1 -> A0 PAUSE N1 | A0 CCONJ N1 | N0 CCONJ N1 | N0 HYPHEN N1 | A0 HYPHEN N1 | QUOTE N1
  - Q1 -> CURRENCY NUM* NUM | NUM* NUM
  - Q1 -> BOUND NUM* | BOUND NUM* NUM | BOUND CURRENCY NUM* | BOUND CURRENCY NUM* NUM
  - BOUND -> P0 | H0 | A0* P0 | P0 A0*                         # about, more than, at least
  - N2[mod=yes] -> NM
  - NM -> N2[mod=no] P1 | NM P1 | N2[mod=no] C2[ctype=rel|comp] | N2[mod=no] V1[vform=other]
  - NM -> N1* NF[vform=inf] | DET N1* NF[vform=inf] | DET N1* C2[ctype=comp]
  - NM -> N2[mod=no] PRN | N2[ntype=num, mod=no]* N2[ntype=common, mod=no]
  - NM -> N2 APPOS | N2 APPOS PAUSE | N2 NTAIL
  - APPOS -> PAUSE OBJ* | PAUSE C2[ctype=rel]*
  - NTAIL -> CCONJ OBJ* | PAUSE CCONJ OBJ* | PAUSE OBJ* NTAIL

  # ---- Prepositional phrases. For postpositions, write P1 -> N2 P0.
  - P1 -> P0 N2 | P0 QUOTE N2 | P0 P1 | P0 A1 | P0 H1 | P0 C2[ctype=rel]
  - P1 -> SCONJ* NF[vform=other] | P0* NF[vform=other]
  - P1[pform=other] -> A0 P0* OBJ | P0* P0 OBJ | V0* OBJ | V0* P1   # such as, including
  - P1 -> P1* LINK P1

  # ---- Adjectives and adverbs. Degree words precede them, and complements follow.
  - A1 -> A0 | H0 A0 | A0 P1 | A0 NF[vform=inf] | A0* CCONJ A0
  - H1 -> H0 | H0 H0 | OBJ H0

  # ---- Parentheticals
  - PRN -> OPEN PIECES* CLOSE | BREAK PIECES* BREAK

# Every binary rule over these categories that has a head one bar below its mother is added, with
# a small prior. They come in both orders, so they also catch word order that the rules lack.
implicit:
  phrasal: [V2, V1, N2, N1, P1, A1, H1]
  lexical: [V0, N0, P0, A0, H0, AUX, DET, PART, CCONJ, SCONJ, PAUSE, OTHER]

# The names of the nodes in treebank trees. Any other node is left out.
labels:
  ROOT: S
  V2: S
  QUESTION: SQ
  INVERTED: SQ
  WHQUESTION: SBARQ
  REPORTED: SINV
  SAID: VP
  HEADLINE: NP
  NF: S
  GAPPED: S
  C2: SBAR
  V1: VP
  N2: NP
  POSSESSOR: NP
  Q1: QP
  P1: PP
  A1: ADJP
  ATTR: ADJP
  H1: ADVP
  WHNP: WHNP
  WHADVP: WHADVP
  PRT: PRT
  PRN: PRN
  FRAG: FRAG

# The label over a sentence that parses only in pieces.
fragment: FRAG
