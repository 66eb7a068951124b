# A core grammar of English, over part-of-speech tags. Model-written, by a language model.
#
# It is an X-bar grammar after Shih & Young (1994): V2 is a clause, V1 a verb phrase, N2 a noun
# phrase, N1 a nominal, and so on. Categories with longer names are steps inside a phrase, or the
# roles that a phrase can play (SUBJ, OBJ); treebank trees leave them out.
#
#   f=?x   the same value wherever ?x stands     f=a|b   either value
#   +f -f  a yes-or-no feature                   X*      the head daughter
#
# A feature that a rule does not mention is free on a daughter. The mother takes it from the head,
# or else from its defaults. Try not to repeat a choice: a category such as OBJ, which makes one
# choice for many rules, is learned from all of them at once.

tags: ../rules/grammar-tags.yaml
start: TOP

features:
  plu: [sg, pl, any]                            # number; past tenses and modals agree with any
  vform: [fin, base, inf, ing, en, passive, none]  # verb form; none for a verbless clause
  sub: [main, be, have, do, modal, say, try, let, seem, rise, go, give, put]  # class of verb
  # The last thing in a verb phrase so far, which tells what may come next.
  last: [verb, obj, theme, amount, pred, pp, clause, other]
  subj: [+, -]                                  # the clause has its own subject
  root: [+, -]                                  # main clause
  inv: [+, -]                                   # the verb stands before the subject
  ask: [+, -]                                   # question
  ctype: [that, zero, adv, rel, wh, than]       # kind of subordinate clause
  wh: [noun, adj, adv, prep]                    # kind of wh-phrase
  # Kind of noun. A date can stand as an adverbial, and nom is a pronoun that is only a subject.
  # A noun phrase is complex once something follows its noun.
  ntype: [common, name, time, date, num, pro, nom, complex]
  mod: [no, of, pp, clause, appos, conj]        # what last modified a noun phrase
  poss: [+, -]                                  # possessive
  first: [noun, name, adj, num]                 # the word that a nominal begins with
  dtype: [def, indef, other]                    # kind of determiner
  scale: [+, -]                                 # the number has several words: two million
  # Class of preposition. A phrase of time is "when", whatever its preposition.
  pform: [of, to, from, by, in, at, for, with, about, as, when, other]
  deg: [pos, cmp]                               # plain, or comparative and superlative
  pred: [+, -]                                  # the adjective phrase follows what it describes
  alone: [intj, adj, adv, prep, clause]         # kind of phrase that is a whole utterance
  htype: [manner, degree, focus, sentence]      # kind of adverb

categories:
  TOP: {}
  FRAG: {}                                      # a sentence with no finite verb
  RUNON: {}                                     # one whose parts no other rule joins
  HEADLINE: {}                                  # a noun phrase as a sentence
  UTTERANCE: {features: [alone]}                # any other phrase as a sentence
  SAID: {features: [alone]}                     # its words
  SPEAKER: {}                                   # a name before what is said
  LEAD: {}                                      # a speaker's name, list marker or opening mark
  PIECES: {}                                    # any phrases, side by side
  PIECE: {}
  BITS: {}                                      # the same, with no finite verb
  BIT: {}
  TRAILER: {}                                   # what a comma adds to a whole sentence
  STOP: {}                                      # what ends a sentence

  # Clauses
  V2:
    features: [vform, subj, root, inv, ask]
    defaults: {subj: +, root: "-", inv: "-", ask: "-"}
  CL:                                           # a clause that can still grow
    family: V
    bar: 2
    features: [vform, subj, root, inv, ask]
    defaults: {subj: +, root: "-", inv: "-", ask: "-"}
  CLTAIL: {features: [vform, subj]}             # "and" with a further clause
  LINK: {}                                      # what joins two conjuncts
  SUBJ: {family: N, bar: 2, features: [plu]}
  FRONT: {}                                     # what precedes the subject
  MID: {}                                       # what stands between subject and verb
  QUOTE: {}                                     # reported words that precede their report
  REPORT: {family: V, bar: 1}                   # a verb of saying whose clause is elsewhere
  COPULA: {family: V, bar: 1}                   # an auxiliary alone before its subject
  REPORTING: {features: [inv]}                  # a reporting clause inside its quotation
  SPEECH: {}                                    # reported words that follow their report
  OPENING: {}                                   # the marks before a quotation
  C2: {features: [ctype]}                       # subordinate clause
  WHICH: {}                                     # a wh-phrase after a preposition
  W2: {features: [wh]}                          # wh-phrase
  QUESTION: {}                                  # wh-question
  WHQUESTION: {}                                # one inside a sentence
  ASKER: {family: V, bar: 1, features: [sub]}   # the auxiliary and subject of a question
  PREDICATE: {}                                 # what follows them, if it is no verb phrase
  HOW: {}                                       # how many
  ASKED: {}                                     # what follows its wh-phrase

  # Verb phrases
  V1: {features: [vform, plu]}
  VC:                                           # one that can still grow
    family: V
    bar: 1
    features: [vform, plu, last]
    defaults: {last: other}
  VTAIL: {features: [vform]}                    # "and" with a further verb phrase
  OBJ: {family: N, bar: 2}
  ACC: {}                                       # a pronoun that is only an object
  ADJUNCT: {}                                   # what can end any verb phrase
  AFTERTHOUGHT: {}                              # the same, set off by punctuation
  AUXADV: {}                                    # what stands between auxiliary and verb
  PRT: {}
  V0: {features: [vform, plu, sub], defaults: {plu: any, sub: main}}

  # Noun phrases
  N2:
    features: [plu, ntype, mod, poss]
    defaults: {plu: any, ntype: common, mod: "no", poss: "-"}
  NM: {family: N, bar: 2, features: [plu, mod]}  # a modified noun phrase that can still grow
  NTAIL: {features: [ntype]}                    # "and" with a further noun phrase
  POSTMOD: {}                                   # a clause or the like after a noun
  INFREL: {}                                    # infinitival relative
  APPOS: {}                                     # what a comma sets off after a noun
  APPOSED: {}
  RATE: {}
  RESTATED: {}
  NOUNCLAUSE: {}                                # a noun with its complement clause
  CONJP: {}                                     # a conjunction of several words
  SPEC: {features: [dtype], defaults: {dtype: other}}  # what precedes the nominal
  N1: {features: [plu, ntype, first], defaults: {first: noun}}
  NOMINAL: {}                                   # any nominal
  ATTR: {}                                      # what describes a following noun
  ABBREVIATED: {}                               # a noun and its parenthesis, before another
  PLACE: {}                                     # a town and its state, before a noun
  MULTIPLE: {}                                  # a number of times, before a determiner
  NAME: {}
  NML: {}                                       # a hyphenated noun before another
  LASTPART: {}                                  # a last part that is no noun or adjective
  TERM: {}                                      # one side of a formula
  HYPHENED: {}                                  # the parts of a word before its last
  N0: {features: [plu, ntype], defaults: {ntype: common}}
  Q1: {}                                        # quantity phrase
  NUM: {features: [scale], defaults: {scale: "-"}}
  APPROX: {}                                    # about, more than

  # Prepositional, adjective and adverb phrases
  P1: {features: [pform]}
  POBJ: {}                                      # an object that is no plain noun phrase
  P0: {features: [pform]}
  A1: {features: [pred], defaults: {pred: +}}
  AC: {family: A, bar: 1}                       # an adjective with its degree words
  A0: {features: [deg]}
  H2: {features: [htype], defaults: {htype: manner}}
  H1: {}                                        # an adverb with its degree words
  H0: {features: [htype]}
  PRN: {}                                       # parenthetical
  FILLER: {}                                    # you know, I mean
  INTJ: {}
  CRY: {}                                       # its words
  LST: {}                                       # list marker
  CITATION: {}                                  # one that belongs to a statement, not a noun
  SOURCE: {}
  POINTER: {}
  ASIDE: {}                                     # what a parenthetical holds

  # Closed classes
  DET: {features: [dtype]}
  PDET: {}                                      # predeterminer
  CSS: {features: [ctype]}                      # subordinator
  PT: {}                                        # particle
  CJ: {}                                        # conjunction
  NG: {}                                        # negation
  IJ: {}                                        # a stray mark
  CURRENCY: {}
  BREAK: {}                                     # colon, semicolon or dash

lexicon:
  NN NN-SOME FW SYM ADD GW XX: N0[plu=sg]
  NNS: N0[plu=pl]
  NN-CLAUSE: N0[plu=any]
  NNP TITLE SUFFIX: N0[plu=sg, ntype=name]
  NNPS: N0[plu=any, ntype=name]
  NN-TIME NNS-TIME: N0[plu=any, ntype=time]
  TMP MONTH: N0[plu=any, ntype=date]
  UNIT: N0[plu=any, ntype=num]

  THE: DET[dtype=def]
  AT: DET[dtype=indef]
  DT DT-THIS DT-EACH PRP$: DET[dtype=other]
  PDT: PDET
  $ HASH: CURRENCY

  JJ JJ-LAST JJ-SUCH JJ-MANY AFX: A0[deg=pos]
  JJR JJS: A0[deg=cmp]
  RB RB-HERE RB-BOUND RB-BACK ELSE AGO UP: H0[htype=manner]
  RB-VERY RBR RBS: H0[htype=degree]
  RB-ONLY RB-MAINLY ABOUT: H0[htype=focus]
  RB-ALSO: H0[htype=sentence]
  NT FLOATING: NG
  RP: PT

  INO: P0[pform=of]
  IN-TO: P0[pform=to]
  IN-BY: P0[pform=by]
  IN-FROM: P0[pform=from]
  IN-IN: P0[pform=in]
  IN-AT AT-LEAST: P0[pform=at]
  IN-WITH: P0[pform=with]
  IN-ABOUT IN-BETWEEN VBG-PREP: P0[pform=about]
  IN-FOR: P0[pform=for]
  INA: P0[pform=as] | CSS[ctype=adv]
  IN-THAN: P0[pform=as] | CSS[ctype=than]
  IN UP: P0[pform=other]
  CSIN: P0[pform=other] | CSS[ctype=adv]
  CS: CSS[ctype=adv]
  CS-THAT: CSS[ctype=that]
  CC CC2 CC-BUT: CJ

  COLON SEMICOLON DASH: BREAK | IJ
  NFP HYPH COMMA LQUOTE RQUOTE -LRB- -RRB- . QUERY: IJ

  MD: V0[vform=fin, sub=modal]
  BE: V0[vform=base, sub=be]
  BEZ BEDZ: V0[vform=fin, plu=sg, sub=be]
  BEP BED: V0[vform=fin, plu=pl, sub=be]
  BEG: V0[vform=ing, sub=be]
  BEN: V0[vform=en, sub=be]
  HV: V0[vform=base, sub=have]
  HVZ: V0[vform=fin, plu=sg, sub=have]
  HVP: V0[vform=fin, plu=pl, sub=have]
  HVD: V0[vform=fin, sub=have]
  DO: V0[vform=base, sub=do]
  DOZ: V0[vform=fin, plu=sg, sub=do]
  DOP: V0[vform=fin, plu=pl, sub=do]
  DOD: V0[vform=fin, sub=do]

  VB: V0[vform=base]
  VBZ: V0[vform=fin, plu=sg]
  VBP: V0[vform=fin, plu=pl]
  VBD: V0[vform=fin]
  VBG: V0[vform=ing]
  VBN: V0[vform=en|passive]
  VB-SAY: V0[vform=base, sub=say]
  VBZ-SAY: V0[vform=fin, plu=sg, sub=say]
  VBP-SAY: V0[vform=fin, plu=pl, sub=say]
  VBD-SAY: V0[vform=fin, sub=say]
  VBG-SAY: V0[vform=ing, sub=say]
  VBN-SAY: V0[vform=en|passive, sub=say]
  VB-TRY: V0[vform=base, sub=try]
  VBZ-TRY: V0[vform=fin, plu=sg, sub=try]
  VBP-TRY: V0[vform=fin, plu=pl, sub=try]
  VBD-TRY: V0[vform=fin, sub=try]
  VBG-TRY: V0[vform=ing, sub=try]
  VBN-TRY: V0[vform=en|passive, sub=try]
  VB-LET: V0[vform=base, sub=let]
  VBZ-LET: V0[vform=fin, plu=sg, sub=let]
  VBP-LET: V0[vform=fin, plu=pl, sub=let]
  VBD-LET: V0[vform=fin, sub=let]
  VBG-LET: V0[vform=ing, sub=let]
  VBN-LET: V0[vform=en|passive, sub=let]
  VB-SEEM: V0[vform=base, sub=seem]
  VBZ-SEEM: V0[vform=fin, plu=sg, sub=seem]
  VBP-SEEM: V0[vform=fin, plu=pl, sub=seem]
  VBD-SEEM: V0[vform=fin, sub=seem]
  VBG-SEEM: V0[vform=ing, sub=seem]
  VBN-SEEM: V0[vform=en|passive, sub=seem]
  VB-RISE: V0[vform=base, sub=rise]
  VBZ-RISE: V0[vform=fin, plu=sg, sub=rise]
  VBP-RISE: V0[vform=fin, plu=pl, sub=rise]
  VBD-RISE: V0[vform=fin, sub=rise]
  VBG-RISE: V0[vform=ing, sub=rise]
  VBN-RISE: V0[vform=en|passive, sub=rise]
  VB-GO: V0[vform=base, sub=go]
  VBZ-GO: V0[vform=fin, plu=sg, sub=go]
  VBP-GO: V0[vform=fin, plu=pl, sub=go]
  VBD-GO: V0[vform=fin, sub=go]
  VBG-GO: V0[vform=ing, sub=go]
  VBN-GO: V0[vform=en|passive, sub=go]
  VB-GIVE: V0[vform=base, sub=give]
  VBZ-GIVE: V0[vform=fin, plu=sg, sub=give]
  VBP-GIVE: V0[vform=fin, plu=pl, sub=give]
  VBD-GIVE: V0[vform=fin, sub=give]
  VBG-GIVE: V0[vform=ing, sub=give]
  VBN-GIVE: V0[vform=en|passive, sub=give]
  VB-PUT: V0[vform=base, sub=put]
  VBZ-PUT: V0[vform=fin, plu=sg, sub=put]
  VBP-PUT: V0[vform=fin, plu=pl, sub=put]
  VBD-PUT: V0[vform=fin, sub=put]
  VBG-PUT: V0[vform=ing, sub=put]
  VBN-PUT: V0[vform=en|passive, sub=put]

rules:
  # ---- Sentences
  - TOP -> V2[+root] | QUESTION | UTTERANCE | FRAG | RUNON
  - V2[+root] -> CL[+root, vform=fin|base] STOP
  - V2[+root] -> CL[+root, vform=fin|base]
  - STOP -> . | QUERY | BREAK | NFP | COMMA
  - STOP -> COMMA TRAILER STOP* | STOP* INTJ | STOP* NFP       # (sit down), Ada.
  - STOP -> CITATION STOP*                                     # (bees see colour) (Ito 2004).
  - TRAILER -> INTJ | OBJ | FILLER
  - LEAD -> N2[ntype=name, mod=no, -poss]* BREAK | LST | LQUOTE | NFP | CJ | -LRB-
  - STOP -> STOP* RQUOTE | STOP* LQUOTE | STOP* -RRB- | RQUOTE STOP*

  # Headlines and fragments
  - TOP -> N2[-poss] | HEADLINE
  - HEADLINE -> NM* STOP | NOMINAL* STOP | SPEC NOMINAL* STOP
  - HEADLINE -> LEAD NM* STOP | LEAD NOMINAL* STOP | LEAD SPEC NOMINAL* STOP
  - HEADLINE -> LEAD NM* | LEAD NOMINAL*
  - UTTERANCE -> SAID | SAID* STOP | LEAD SAID* STOP           # Oh. Lovely! Not yet. In the shed.
  - SAID[alone=intj] -> CRY | INTJ* COMMA INTJ
  - FRAG -> INTJ* COMMA OBJ STOP | H2* COMMA OBJ                # Goodbye, Ada.
  - SAID[alone=adj] -> AC | AC* P1
  - SAID[alone=adv] -> H0 | H1
  - SAID[alone=prep] -> P0* OBJ
  - SAID[alone=clause] -> CSS* V2[vform=fin, +subj, -root] | W2 V2[vform=fin|inf, -root]*
  - FRAG -> OBJ* BREAK OBJ | OBJ* BREAK OBJ STOP               # Price: ten pounds
  - FRAG -> OBJ* BREAK V2[vform=fin|base, -root] STOP          # Warning: the ice is thin.
  - FRAG -> BITS | BITS* STOP
  - BITS -> BIT | BIT* BITS
  - BIT -> OBJ | P1 | A1 | H2 | PRN | CITATION | CJ | IJ | NG | INTJ | LST | PRT
  - BIT -> V1[vform=ing|passive|inf] | C2[ctype=adv|wh|rel|that]
  - RUNON -> PIECES | PIECES* STOP
  - PIECES -> PIECE | PIECE* PIECES
  - PIECE -> OBJ | P1 | V1 | V2[-root] | C2 | A1 | H2 | PRN | CJ | IJ | NG | W2
  - PIECE -> INTJ | LST | WHQUESTION
  - PIECE -> CITATION | SOURCE | POINTER | DET | PDET | CSS | CURRENCY
  - PIECE -> CC-AMP | POS | OPERATOR | VB-BEFORE-PREP | WP$

  # ---- Clauses
  - V2 -> CL[-root, -inv] | CL[-root, +ask]
  - CL[root=?r] -> SUBJ[plu=?n] V1[vform=fin, plu=?n]          # the subject agrees with the verb
  - CL[root=?r] -> SUBJ[plu=sg|pl] V1[vform=fin, plu=any]
  - CL[root=?r] -> SUBJ[plu=any] V1[vform=fin, plu=sg|pl]
  # Agreement by sense: a number of them are, the Netherlands is, bread and butter is
  - CL[root=?r] -> N2[plu=sg, mod=of|conj, -poss] V1[vform=fin, plu=pl]
  - CL[root=?r] -> N2[plu=pl, ntype=name|complex, -poss] V1[vform=fin, plu=sg]
  - CL[root=?r] -> SUBJ MID V1[vform=fin]
  - CL[+root, vform=fin] -> SUBJ V1[vform=en|base]             # a mistagged finite verb
  - CL[-subj] -> V1                                            # the subject is understood
  - CL[-subj] -> MID V1
  - CL[-subj, +root] -> V1[vform=base]                         # imperative
  - CL[-subj, +root] -> V1[vform=fin]                          # Went out early.
  - CL -> OBJ V1[vform=inf|base|ing|passive]                   # (want) her to go
  - CL[vform=none] -> OBJ A1[+pred]* | OBJ OBJ*                # (make) it easy
  - CL[vform=none] -> OBJ P1*                                  # (with) prices on the rise
  - CL[vform=none, -subj] -> OBJ | A1[+pred]                   # (was named) director
  - SUBJ -> N2[-poss] | N2[+poss]
  - SUBJ[plu=any] -> V2[vform=ing, -subj]                      # seeing (is believing)
  - SUBJ[plu=any] -> V2[vform=inf, -subj]                      # to err (is human)
  - SUBJ[plu=any] -> C2[ctype=wh|that]                         # what matters (is ...)
  - MID -> INTJ | H2 | PRN | NG | LQUOTE | RQUOTE | COMMA
  - MID -> COMMA ASIDE* COMMA | P1 | MID* LQUOTE | H2* H2

  # Fronted phrases and clauses
  - CL -> FRONT CL[vform=fin|base, -inv]
  - CL -> FRONT CL[vform=fin, +ask]
  - FRONT -> P1* COMMA | P1
  - FRONT -> H2* COMMA | H2 | A1[+pred]* COMMA
  - FRONT -> C2[ctype=adv|wh]* COMMA | C2[ctype=adv|wh]
  - FRONT -> V2[vform=ing|passive|inf, -subj]* COMMA
  - FRONT -> N2[-poss]* COMMA | N2[ntype=time|date]
  - FRONT -> CJ | CJ* COMMA | IJ | PRN | P1* COMMA RQUOTE
  - FRONT -> INTJ | INTJ* COMMA | FILLER* COMMA | LST          # well, (it works)
  - FRONT -> SPEAKER                                           # Anna: (sit down)
  - SPEAKER -> N2[ntype=name, mod=no, -poss]* BREAK | N2[ntype=name, mod=no, -poss]

  # Coordination of clauses
  - CL[root=?r] -> V2[vform=?f, subj=?s, -root]* CLTAIL[vform=?f, subj=?s]
  - CL[+root] -> V2[vform=base, -subj, -root] LINK V2[vform=fin|base, -root]*  # ask, and it opens
  - CL[+root] -> V2[vform=fin, +subj, -root]* LINK V2[vform=base, -subj, -root]  # it's late, so go
  - CL[+root, +inv, +ask] -> V2[vform=fin, -ask, -root] COMMA V2[+ask, -root]*  # it is, isn't it
  - CLTAIL -> LINK V2[-root]*
  - CLTAIL[vform=?f, subj=?s] -> LINK V2[vform=?f, subj=?s, -root]* CLTAIL[vform=?f, subj=?s]
  - LINK -> CJ | COMMA CJ* | BREAK | BREAK CJ* | COMMA | LINK* LQUOTE | COMMA RQUOTE CJ*
  - LINK -> CJ* NG | COMMA CJ* NG | CONJP | COMMA CONJP*

  # Quotations, with the reporting clause after or inside them. See "say" for one before.
  - CL[+root, vform=fin] -> QUOTE SUBJ REPORT
  - CL[+root, +inv, vform=fin] -> QUOTE REPORT* SUBJ
  - CL[+root, +inv, vform=fin] -> REPORT* SUBJ OPENING V2[vform=fin, -root]
  - CL[+root, +inv, vform=fin] -> QUOTE REPORT* SUBJ OPENING V2[vform=fin, -root]
  - QUOTE -> V2[vform=fin|base, -root]* COMMA | QUOTE* RQUOTE | LQUOTE QUOTE*
  - QUOTE -> WHQUESTION* QUERY | V2[+ask, -root]* QUERY
  - QUOTE -> INTJ* COMMA | INTJ* QUERY | OBJ* QUERY
  - REPORT -> V0[vform=fin, sub=say|main|give|try|let|go]
  - REPORT -> V0[vform=fin, sub=say|give] ADJUNCT | V0[vform=fin, sub=say|give] P1
  - REPORT -> V0[vform=fin, sub=give] OBJ
  - REPORT -> REPORT* AFTERTHOUGHT                             # (she) said, turning away
  - PRN -> COMMA REPORTING* COMMA | COMMA RQUOTE REPORTING* COMMA
  - FILLER -> REPORTING[-inv]
  - REPORTING[-inv] -> SUBJ REPORT*
  - REPORTING[+inv] -> REPORT* SUBJ

  # Inversion and questions
  - CL[+root, +inv, vform=fin] -> FRONT REPORT* SUBJ
  - CL[+root, +inv, vform=fin] -> FRONT COPULA* SUBJ           # so did she, among them are ...
  - COPULA -> V0[vform=fin, sub=be|do|have|modal]
  - ASKER -> V0[vform=fin, sub=be|have|do|modal]* OBJ | ASKER* AUXADV
  - ASKER -> V0[vform=fin, sub=be|have|do|modal]* NG OBJ
  - CL[root=?r, +inv, +ask, vform=fin] -> ASKER                # will you
  - CL[root=?r, +inv, +ask, vform=fin] -> ASKER[sub=do|modal]* V1[vform=base]
  - CL[root=?r, +inv, +ask, vform=fin] -> ASKER[sub=be|have]* V1[vform=ing|en|passive]
  - CL[root=?r, +inv, +ask, vform=fin] -> ASKER[sub=be]* PREDICATE
  - PREDICATE -> A1[+pred] | OBJ | P1 | H2 | C2[ctype=wh|adv] | PREDICATE* P1
  - ASKED -> CL[-root, +ask] | V1[vform=fin]
  - WHQUESTION -> W2 ASKED* | FRONT W2 ASKED*
  - QUESTION -> W2 ASKED* STOP | W2 ASKED* | W2* STOP
  - QUESTION -> FRONT W2* STOP | FRONT W2 ASKED* STOP | FRONT FRONT W2 ASKED* STOP

  # Subordinate and relative clauses
  - C2 -> CSS* V2[vform=fin, +subj, -root]                     # that it rained, if it rains
  - C2 -> CSS[ctype=that]* V2[vform=base, +subj, -root]        # (demand) that it be done
  - C2 -> CSS[ctype=adv|than]* V2[-subj, -root]                # while waiting
  - C2 -> CSS[ctype=that]* IJ V2[vform=fin, +subj, -root]
  - C2[ctype=adv] -> H2 CSS[ctype=adv]* V2[vform=fin, +subj, -root]  # as soon as
  - C2[ctype=adv] -> H0 CSS[ctype=adv]* V2[vform=fin, +subj, -root]  # even if
  - C2[ctype=adv] -> CSS[ctype=adv] CSS* V2[vform=fin, +subj, -root]  # so that
  - C2[ctype=adv] -> P0[pform=for]* V2[vform=inf, +subj]       # for her to go
  - C2[ctype=adv] -> IN-IN* NN-CLAUSE V2[vform=inf, -subj]     # in order to go
  - C2[ctype=zero] -> V2[vform=fin, +subj, -root]              # zero complementiser or relative
  - C2[ctype=adv] -> V0[vform=fin, sub=have|modal]* OBJ V1[vform=en|base]  # had I known
  - C2[ctype=rel] -> W2[wh=prep] V2[vform=inf, -subj]*         # with which to write
  - C2[ctype=rel] -> W2[wh=noun|prep] V2[vform=fin, -root]*    # who left, to whom we spoke
  - C2[ctype=wh] -> W2[wh=noun|adj|adv] V2[vform=fin|inf, -root]*  # when it rains, what to do
  - C2[ctype=wh] -> H2[htype=focus] W2[wh=adv] V2[vform=fin, +subj, -root]*  # even when it rains
  - C2[ctype=wh] -> W2[wh=noun|adv]                            # (I know) why
  - C2[ctype=adv] -> CSS* CJ NG V2[vform=fin|inf, -root]       # whether or not it rains
  - C2[ctype=adv] -> CSS* V2[vform=fin, +subj, -root] CJ NG
  - C2[ctype=adv] -> P0[pform=about]* V2[vform=fin, +subj, -root]  # (it looks) like it may rain
  - C2[ctype=wh] -> W2[wh=adv] V2[vform=ing|passive, -subj]*   # when asked
  - C2 -> C2[ctype=?c]* LINK C2[ctype=?c] | C2[ctype=zero]* LINK C2[ctype=that]
  - W2[wh=noun] -> WDT | WP | WHOM | WP$ NOMINAL* | WDT NOMINAL* | HOW NOMINAL*
  - W2[wh=noun] -> WP* ELSE | WP NOMINAL* | WRB JJ-MANY*
  - HOW -> WRB JJ-MANY*
  - W2[wh=noun] -> CS-THAT | DT-THIS
  - W2[wh=noun] -> OBJ* W2[wh=prep]                            # most of which
  - W2[wh=adv] -> WRB | WRB* H0
  - W2[wh=adj] -> WRB* A0
  - W2[wh=prep] -> P0* WHICH
  - WHICH -> WDT | WP$ NOMINAL* | WDT NOMINAL* | WHOM

  # ---- Verb phrases
  - V1 -> VC
  - V1[vform=inf, plu=any] -> TO* V1[vform=base] | TO* AUXADV V1[vform=base] | TO

  # Auxiliaries
  - V1 -> V0[sub=modal|do]* V1[vform=base]
  - V1 -> V0[sub=modal|do]* AUXADV V1[vform=base]
  - V1 -> V0[sub=have]* V1[vform=en] | V0[sub=have]* AUXADV V1[vform=en]
  - V1 -> V0[sub=be]* V1[vform=ing|passive] | V0[sub=be]* AUXADV V1[vform=ing|passive]
  - V1 -> V0[sub=seem|go]* V1[vform=passive|base]              # get paid, go look
  - V1 -> V0[sub=have|be]* V1[vform=fin, plu=any]              # a participle tagged as a past tense
  - V1 -> V0[sub=have|be]* AUXADV V1[vform=fin, plu=any]
  - AUXADV -> NG | H2 | NG* H2 | LQUOTE | PRN | INTJ

  # The verb and its first complement
  - VC[last=verb] -> V0
  - VC[last=verb] -> V0* PRT | V0* NG | V0* H2
  - VC[last=verb] -> V0[vform=?f, sub=main|put]* CJ V0[vform=?f, sub=main|put]
  - VC[last=obj] -> V0[sub=main|have|do|say|try|let|rise|go]* OBJ
  - VC[last=theme] -> V0[sub=put|give]* OBJ                    # put it (on the shelf)
  - VC[last=amount] -> V0[sub=rise]* N2[ntype=num]             # rose 5% (to ...)
  - VC[last=pred] -> V0[sub=be|seem]* OBJ
  - VC[last=pp] -> V0* P1
  - VC[last=pred] -> V0[sub=be|seem|main|go]* A1[+pred]
  - VC[last=pred] -> V0[sub=be|seem]* LQUOTE A1[+pred]
  - VC[last=clause] -> V0[sub=say|main|be|seem|try|let]* C2[ctype=that|zero|wh]
  - VC[last=clause] -> V0* V2[vform=inf|ing, -subj]            # try to go, keep going
  - VC -> V0[vform=passive, sub=let|main|give|say|put]* V2[vform=none, -subj]  # named director
  - VC[last=clause] -> V0[sub=let|main|give|have|say]* V2[vform=inf|base|ing|passive, +subj]
  - VC[last=clause] -> V0[sub=let|give|say|put]* V2[vform=none, +subj]
  - VC[last=clause] -> V0[sub=let|be]* V2[vform=base, -subj, -root]  # help build
  - VC[last=clause] -> V0[sub=seem]* V2[vform=passive|none, +subj]  # get it mended
  - VC[last=clause] -> V0[sub=say|let|main]* OPENING SPEECH    # say, "..."
  - SPEECH -> V2[vform=fin|base, -root] | WHQUESTION | INTJ
  - OPENING -> COMMA* LQUOTE | BREAK* LQUOTE | LQUOTE | BREAK | COMMA
  - ACC -> PRP-OBJ
  - OBJ -> ACC | N2[-poss] | LQUOTE N2[-poss] | LQUOTE N2[-poss] RQUOTE
  - PRT -> PT | IN | UP

  # Further complements and adjuncts
  - VC[last=obj] -> VC[last=verb]* OBJ | VC[last=pp]* OBJ
  - VC[last=pp] -> VC* P1
  - VC[last=other] -> V0[sub=give|put|let]* OBJ OBJ
  - VC[last=clause] -> V0[sub=give|let|main]* OBJ C2[ctype=that|zero]
  - VC[last=pred] -> VC[last=verb]* A1[+pred]
  - VC[last=clause] -> VC[last=verb]* C2[ctype=that|zero]
  - VC[last=clause] -> V0[sub=say]* N2[ntype=date] C2[ctype=zero]  # said yesterday it ...
  - VC[last=clause] -> VC* C2[ctype=adv|wh|than|that]
  - VC[last=clause] -> VC* V2[vform=inf|ing, -subj]
  - VC[last=other] -> VC* ADJUNCT
  - VC[last=other] -> VC* AFTERTHOUGHT | VC* CITATION
  - V1 -> H2 VC
  - ADJUNCT -> H2 | PRT | N2[ntype=time|date] | RQUOTE
  - AFTERTHOUGHT -> CJ ASIDE* | COMMA CJ ASIDE*                # (came late) and in pieces
  - AFTERTHOUGHT -> COMMA ASIDE* | COMMA ASIDE* COMMA | COMMA RQUOTE ASIDE* | BREAK ASIDE* | PRN

  # Coordination of verb phrases
  - V1 -> V1[vform=?f]* VTAIL[vform=?f]
  - V1 -> CC2 V1[vform=?f]* VTAIL[vform=?f] | CONJP V1[vform=?f]* VTAIL[vform=?f]
  - VTAIL -> LINK V1* | LINK MID V1*
  - VTAIL[vform=?f] -> COMMA V1[vform=?f]* VTAIL[vform=?f]

  # ---- Noun phrases
  - N2 -> N1 | SPEC N1
  - N2[ntype=nom, plu=sg] -> PPI-SUBJ                          # pronouns that are only subjects
  - N2[ntype=nom, plu=pl] -> PRP-SUBJ
  - N2[ntype=nom] -> EX | PRP-I
  - N2[ntype=pro] -> PPI | PRP | PRP-SELF | PRP-OBJ | ADD
  - N2[plu=sg] -> NN-SOME | NN-SOME* ELSE | DT-EACH A0*        # nobody else, each other
  - N2[ntype=date] -> YEAR | JJ-LAST N0[ntype=time|date]* | DT-THIS N0[ntype=time]*
  - N2[ntype=date] -> DT-EACH N0[ntype=time]* | H0 N0[ntype=date]* | H0 JJ-LAST N0[ntype=time]*
  - N2 -> DT | DT-THIS | DT-EACH | JJ-MANY | A0[deg=cmp] | DET A0*  # some, many, the poor
  - N2 -> DET A1[-pred]* | PRP$                                # the most able, (of) his
  - N2 -> PDET DT-THIS* | H0[htype=focus] DT* | DT PRP* | WDT  # all this, only some
  - N2 -> JJ | RB | RB-HERE | RB-VERY | RB-ALSO | RBR | RBS    # (until) now, most (of it)
  - N2[ntype=num] -> NUM[-scale] | Q1 | SPEC NUM[-scale]* | A0 NUM[-scale]* | SPEC Q1*
  - N2[ntype=num] -> SPEC A0 NUM[-scale]* | SPEC A0 Q1*        # the early 1960s
  - N2[ntype=num, mod=appos, plu=any] -> N2[ntype=num, mod=no]* RATE  # $5 a share
  - RATE -> AT N0* | DT-EACH
  - N2[+poss, plu=any, ntype=common] -> NOMINAL* POS | CD* POS | PRP* POS | SPEC NOMINAL* POS
  - N2[ntype=complex, mod=clause, plu=any] -> SPEC NOUNCLAUSE* | NOUNCLAUSE
  - NOUNCLAUSE -> NN-CLAUSE* V2[vform=inf, -subj] | NN-CLAUSE* C2[ctype=that] | ATTR NOUNCLAUSE*
  - SPEC -> DET
  - SPEC -> N2[+poss]
  - SPEC[dtype=other] -> PDET DET* | JJ-SUCH AT* | H0[htype=focus|degree|manner] DET*
  - SPEC[dtype=other] -> H0[htype=focus] | CC2
  - SPEC[dtype=other] -> A1[-pred] AT* | JJ CJ DT*             # too wide a, little or no
  - SPEC[dtype=other] -> MULTIPLE DET*                         # six times her (weight)
  - MULTIPLE -> NUM N0[ntype=time|common]*

  # Nominals: compounds, names, dates and attributes
  - N1[first=noun] -> N0[ntype=common|time|date|num] | N0[ntype=common|time|date|num] N1*
  - N1[first=name] -> N0[ntype=name] | N0[ntype=name] N1*
  - N1[first=adj] -> ATTR N1
  - N1[first=noun] -> ABBREVIATED N1*                          # growth factor (GF) receptor
  - ABBREVIATED -> N0* PRN
  - N1[first=num] -> NUM[-scale] N1 | Q1 N1
  - N1[first=noun] -> N0[ntype=common|time] CJ N1[first=noun]  # salt and pepper
  - N1[first=name] -> N0[ntype=name] CJ N1[first=name]
  - N1[first=name] -> N0[ntype=name] CC-AMP N1[first=name]
  - N1[first=noun] -> N0[ntype=common] COMMA N0[ntype=common] CJ N1[first=noun]
  - N1[first=name] -> N0[ntype=name] COMMA N0[ntype=name] CJ N1[first=name]
  - N1[first=name] -> N0[ntype=name] . N1[first=name]
  - N1[plu=any, ntype=date] -> MONTH* CD | MONTH* YEAR | MONTH* CD COMMA YEAR  # May 4, 1990
  - N1[plu=any, ntype=date] -> N0[ntype=date] N0[ntype=time]*  # Monday night
  - N1[first=name] -> N0[ntype=name|common]* CD | N0[ntype=name]* YEAR  # chapter 7
  - NOMINAL -> N1
  - ATTR -> A0 | A1[-pred] | V0[vform=ing|passive, sub=main|say|try|let|seem|rise|go|give|put]
  - ATTR -> RQUOTE | A0* COMMA | A0* CJ | LQUOTE | PRN | NML | PLACE
  - PLACE -> NAME* COMMA NAME COMMA                            # a Salem, Oregon, (firm)
  - NAME -> N0[ntype=name] | N0[ntype=name] NAME*

  # Words split at a hyphen. HYPH is optional: a model that never saw one sets it aside.
  - HYPHENED -> PREFIX | PREFIX* HYPH | PREFIX HYPHENED* | PREFIX HYPH HYPHENED*
  - HYPHENED -> PREFIX CJ HYPHENED* | PREFIX HYPH CJ HYPHENED*  # pre - and post - (war)
  - NML -> HYPHENED N0* | HYPHENED LASTPART*                   # wild - type (mice)
  - N1 -> HYPHENED N0* | HYPHENED LASTPART*                    # (a) side - effect
  - A1[-pred] -> HYPHENED A0* | HYPHENED V0[vform=passive|ing]*  # dose - dependent
  - AC -> HYPHENED A0* | HYPHENED LASTPART*
  - H1 -> HYPHENED H0*                                         # 3 - fold
  - LASTPART -> PT | P0 | H0 | DET | V0[vform=base]            # (follow -) up
  - CJ -> HYPHENED CJ*                                         # and / or
  - NUM -> HYPHENED CD*                                        # 10 - 20
  - V0 -> HYPHENED V0[sub=main|put|go|rise|say|let|give]*      # (was) cross - linked

  # Formulas
  - N2[ntype=num] -> TERM OPERATOR* TERM                       # p < 0.05
  - TERM -> NOMINAL | NUM | CITED | TERM OPERATOR* NUM | TERM OPERATOR* N0
  - APPROX -> OPERATOR

  # Numbers and money
  - NUM -> CD | YEAR | CD-SCALE | CURRENCY CD*
  - NUM[+scale] -> CD CD-SCALE* | CURRENCY CD CD-SCALE* | CD* CD
  - Q1 -> NUM[+scale] | APPROX NUM*
  - Q1 -> NUM IN-TO NUM* | NUM CJ NUM* | NUM* CJ A0[deg=cmp] | NUM UNIT IN-TO NUM* UNIT
  - APPROX -> ABOUT | RB-ONLY | A0[deg=cmp]* IN-THAN | RBR* IN-THAN | AT-LEAST* A0[deg=cmp]
  - APPROX -> AT-LEAST* H0
  - APPROX -> RB-VERY JJ-MANY* INA | P0[pform=other] | P0[pform=other]* IN-TO
  - Q1 -> CD SYM CD* | HYPHENED CD*                            # 12 - 16
  - Q1 -> IN-BETWEEN NUM CJ NUM* | H0[htype=focus] NN*         # between 3 and 5, nearly half
  - APPROX -> H0 APPROX* | DT

  # What follows the noun. Several modifiers of one noun are sisters.
  - N2[ntype=complex] -> NM
  - NM[mod=of] -> N2[-poss]* P1[pform=of] | NM* P1[pform=of]
  - NM[mod=pp] -> N2[-poss]* P1[pform=to|from|by|in|at|for|with|about|as|when|other]
  - NM[mod=pp] -> NM* P1[pform=to|from|by|in|at|for|with|about|as|when|other]
  - NM[mod=clause] -> N2[-poss]* POSTMOD | NM* POSTMOD
  - NM[mod=appos] -> N2[-poss]* APPOS | NM* APPOS
  - NM[mod=appos, plu=any] -> N2[ntype=num] N2[ntype=time]*    # 8% three months
  - POSTMOD -> C2[ctype=rel|zero|wh|that|than]                 # relative clause
  - POSTMOD -> V1[vform=ing|passive]                           # reduced relative
  - POSTMOD -> INFREL | A1[+pred] | H2 | N2[ntype=date|pro] | PRN | RQUOTE
  - INFREL -> V2[vform=inf, -subj]                             # (a way) to go
  - APPOS -> COMMA APPOSED* | COMMA APPOSED* COMMA | BREAK APPOSED* | CITATION
  - APPOSED -> N2[-poss] | H2 N2[-poss]*                       # (banks,) mostly small ones
  - APPOSED -> C2[ctype=rel|wh] | V1[vform=ing|passive] | P1 | A1[+pred] | H2

  # Coordination and lists
  - NM[mod=conj, plu=any] -> N2[-poss]* NTAIL
  - NM[mod=conj, plu=any] -> CJ N2[-poss, mod=no]* NTAIL       # both ... and
  - NM[mod=conj, plu=any] -> CONJP OBJ* NTAIL                  # not only ... but also
  - NM[mod=conj, plu=any] -> DT N2[-poss, mod=no]* NTAIL
  - NM[mod=appos, plu=any] -> N2[-poss]* RESTATED              # ten miles, or 16 km,
  - RESTATED -> COMMA CJ OBJ* | COMMA CJ OBJ* COMMA | COMMA NG OBJ*
  - NTAIL -> CJ N2[-poss]* | CC-AMP N2[-poss]* | COMMA CJ N2[-poss]* | SEMICOLON CJ N2[-poss]*
  - NTAIL -> COMMA CJ NG N2[-poss]* | CJ NG N2[-poss]* | CJ H2 N2[-poss]* | CJ LQUOTE N2[-poss]*
  - NTAIL[ntype=?t] -> COMMA N2[-poss]* NTAIL[ntype=?t]
  - NTAIL -> COMMA NG N2[-poss]*                               # (tea), not coffee
  - NTAIL -> SEMICOLON N2[-poss]* | SEMICOLON N2[mod=appos|of|pp]* NTAIL
  - NTAIL -> CONJP N2[-poss]* | COMMA CONJP N2[-poss]*
  - CONJP -> RB-VERY RB* INA | RB* IN-THAN                     # as well as, rather than
  - CONJP -> NG* H0[htype=focus] | CC-BUT* RB-ALSO             # not only, but also

  # ---- Prepositional phrases
  - P1 -> P0 N2[-poss, ntype=common|name|num|pro|complex]
  - P1 -> P0[pform=of|to|from|about|as] N2[ntype=time|date]
  - P1[pform=when] -> P0[pform=by|in|at|for|other] N2[ntype=time|date]
  - P1 -> P0 POBJ | P0 ACC
  - P1 -> P0 V2[vform=ing, -subj]                              # by doing it
  - POBJ -> C2[ctype=wh|adv] | P1 | H2 | A1[+pred] | N2[+poss] | BREAK OBJ*
  - POBJ -> V2[vform=ing, +subj] | LQUOTE OBJ* | LQUOTE OBJ* RQUOTE
  - P1 -> P0[pform=with] V2[vform=ing|passive|inf|none, +subj]  # with prices rising
  - P1[pform=other] -> P0[pform=other] P0[pform=of]* OBJ       # because of, out of
  - P1[pform=other] -> H0 P0[pform=of|as]* OBJ                 # instead of, rather than
  - P1[pform=about] -> JJ-SUCH INA* OBJ
  - P1[pform=other] -> VB-BEFORE-PREP* P1                      # according to, compared with
  - P1 -> H2[htype=focus|degree|manner] P0* OBJ                # mainly in town
  - P1[pform=other] -> N2[ntype=time] CSIN* OBJ                # two days before it
  - P1 -> P0                                                   # (what it is) for
  - P1 -> P1[pform=?p]* LINK P1[pform=?p]
  - P1[pform=other] -> CONJP P1* LINK P1                       # not only in May but in June
  - P1 -> P1[pform=from]* P1[pform=to]                         # from here to there

  # ---- Adjective phrases and comparatives
  - A1 -> AC
  - A1 -> AC* P1 | AC* V2[vform=inf, -subj] | AC* C2[ctype=that|zero|than]
  - A1[+pred] -> AC* N2[ntype=date|num]                        # due May 4, worth $5
  - A1 -> A1[+pred]* P1[pform=as] | A1[+pred]* C2[ctype=than|adv]  # bigger than that
  - A1 -> A1[+pred]* LINK A1[+pred]
  - A1 -> N2[ntype=time|num|common, mod=no, -poss] A0*         # ten years old
  - A1[-pred] -> H0 A0 | H0 V0[vform=passive|ing]* | A0* CJ A0 | N0[ntype=name] A0 | A0 A0
  - A1[-pred] -> FW-PREP FW*                                   # an ad hoc (rule)
  - A1[-pred] -> NUM UNIT* | Q1 | CURRENCY CD*                 # a 5% (rise)
  - A1[-pred] -> NAME COMMA A0* | A0* COMMA A0 CJ A0
  - AC -> A0 | V0[vform=passive|ing, sub=main] | H0 AC | A0* CJ AC | NG AC | INA AC | RB

  # ---- Adverb phrases
  - H2 -> H0
  - H2 -> H1 | H1* P1 | H0[htype=manner]* P1[pform=of|to|from|with]  # ahead of it
  - H2 -> RB-BOUND RB-BOUND* | RB-BACK* P1                     # of course, back to town
  - H2 -> H0[htype=manner]* P1[pform=when]                     # late in the winter
  - H2 -> UP* OBJ | UP* OBJ P1 | UP* P1                        # up 5% from ...
  - H2 -> N2[ntype=time] AGO*                                  # two years ago
  - H2 -> OBJ RB-BACK*                                         # a mile away
  - H2 -> AT-LEAST* A0[deg=cmp] | AT-LEAST* H0 | NG H0*        # at least, not yet
  - H2 -> H2[htype=manner|degree]* C2[ctype=than|adv]
  - H2 -> H2[htype=manner|degree]* P1[pform=as]
  - H2 -> IN-AT* DT | INA RB* | CS RB-VERY* | DT H0[htype=degree]*  # at all, as well, so far
  - H2 -> FW-PREP FW*                                          # in vitro
  - H2 -> INO NN* | IN-IN                                      # of course
  - H1 -> H0 H0* | H0* CJ H0 | P0[pform=other] | PT | A0 | H0 A0*

  # ---- Parentheticals
  - PRN -> -LRB- PIECES* -RRB- | DASH PIECES* DASH | DASH PIECES*
  - PRN -> COMMA ASIDE* COMMA
  - CITATION -> -LRB- SOURCE* -RRB- | -LRB- PIECES SOURCE* -RRB- | -LRB- POINTER* PIECES -RRB-
  - CITATION -> -LRB- POINTER* -RRB-
  - SOURCE -> CITED | HYPHENED CITED* | CD SYM CITED* | NAME CITED*  # 3 - 7, Lind 1998
  - POINTER -> FIGURE | FIGURE* CD | FIGURE* CITED | FIGURE* NN  # Figure 2B
  - INTJ -> CRY
  - CRY -> UH | UH CRY*
  - LST -> LS | LS* -RRB- | LS* . | -LRB- LS* -RRB-
  - ASIDE -> P1 | H2 | OBJ | A1[+pred] | INTJ | FILLER
  - ASIDE -> V2[vform=ing|passive, +subj, -root]               # (she fell,) her hat flying
  - ASIDE -> C2[ctype=adv|wh|rel|that] | V2[vform=ing|passive|inf, -subj]

# Every binary rule over these categories that has a head one bar below its mother is added, with
# a small prior. They catch what the rules above miss.
implicit:
  phrasal:
    - V2[-root, -inv, -ask, +subj, vform=fin]
    - V1
    - N2[-poss, mod=no, ntype=common]
    - N1[first=noun, ntype=common]
    - P1
    - A1[+pred]
    - H2[htype=manner]
    - H1
  lexical:
    - V0[sub=main]
    - N0
    - A0
    - P0
    - H0
    - DET
    - CSS
    - PT
    - CJ
    - IJ
    - NG
    - PDET
  bar_difference: [1]

# The names of the nodes in treebank trees. The first line that fits a node counts, and a node
# that no line fits is hidden: its daughters become its mother's.
labels:
  V2[+ask]: SQ
  V2[+inv]: SINV
  V2: S
  REPORTING[+inv]: SINV
  REPORTING: S
  ASKED: SQ
  QUESTION: SBARQ
  WHQUESTION: SBARQ
  C2: SBAR
  INFREL: SBAR
  V1: VP
  REPORT: VP
  COPULA: VP
  N2: NP
  RATE: NP
  HEADLINE: NP
  ACC: NP
  UTTERANCE[alone=intj]: INTJ
  UTTERANCE[alone=adj]: ADJP
  UTTERANCE[alone=adv]: ADVP
  UTTERANCE[alone=prep]: PP
  UTTERANCE[alone=clause]: SBAR
  NML: NML
  PLACE: NAC
  MULTIPLE: QP
  Q1: QP
  P1: PP
  A1: ADJP
  H2: ADVP
  W2[wh=noun]: WHNP
  WHICH: WHNP
  W2[wh=adj]: WHADJP
  HOW: WHADJP
  W2[wh=adv]: WHADVP
  W2[wh=prep]: WHPP
  PRT: PRT
  PRN: PRN
  CITATION: PRN
  FILLER: PRN
  INTJ: INTJ
  LST: LST
  SOURCE: NP
  POINTER: NP
  CONJP: CONJP
  FRAG: FRAG
  RUNON: S

# The label over a sentence that parses only in pieces.
fragment: FRAG
