# The names that the bracketing rules use. docs/rules.md describes the notation.

# Each kind of phrase, and the label that it has in a tree.
phrases:
  NP: NP
  POSS: NP          # a possessor: "the dog 's"
  VOCATIVE: NP      # who is spoken to, or a link that closes a message
  NML: NML          # a compound that modifies a noun: "a long - term plan"
  NAC: NAC          # a place that does: "a Lima , Ohio , baker"
  QP: QP
  ADJP: ADJP
  ADVP: ADVP
  PRT: PRT
  PP: PP
  VP: VP
  S: S
  INF: S            # an infinitive clause: "to leave"
  NONFINITE: S      # a gerund or participle clause, or a subject with a verbless predicate
  SINV: SINV
  SQ: SQ
  SBARQ: SBARQ
  SBAR: SBAR        # an adverbial clause
  THAT: SBAR        # a complement clause, with or without "that"
  WH: SBAR          # a clause that opens with a wh-word: relative or interrogative
  WHNP: WHNP
  WHADVP: WHADVP
  WHADJP: WHADJP
  WHPP: WHPP
  PRN: PRN
  CONJP: CONJP
  UCP: UCP
  INTJ: INTJ
  LST: LST
  FRAG: FRAG
  # Made only by the report's own procedures.
  VG: VG            # a verb group
  PARTICIPLE: VG
  GERUND: VG
  INFINITIVE: VG
  SUB: NP
  PRD: VP
  OBJ: S

# Kinds that leave no bracket: a conjunction or comma inside a noun phrase, a quantifier away from
# its noun ("they have all left"), and the name of a speaker before what is said.
hidden: JOIN FLOAT SPEAKER

# The root of a sentence that the rules leave in pieces.
unfinished: FRAG

quotes: {opening: LQUOTE, closing: RQUOTE}

# What rules note on a word or phrase for later rules. A phrase has the marks of its head.
marks:
  opens-quote: the first word of a quotation
  closes-quote: the last word or punctuation mark of a quotation
  verbal: a participle that is a verb here, not a modifier of the next noun
  definite: a noun phrase with "the", a demonstrative or a possessor
  indefinite: a noun phrase with "a", "some" or the like
  single: a phrase of one word
  amount: a number, sum or percentage, or a prepositional phrase that holds one
  when: a phrase that names a time
  named: a prepositional phrase that holds a name
  full: a phrase that has taken a modifier on its right
  apposed: a noun phrase that has taken a modifier after a comma
  joined: a coordination
  subject: where a clause's subject starts
  shared: a verb that shares the subject, or the auxiliary, of an earlier one
  main: the verb that carries the meaning of a finite clause, after any auxiliaries
  passive: a passive participle
  inverted: a finite verb that stands before its subject
  reports: a verb or clause of saying whose quotation stands elsewhere
  quoting: a comma or colon just before a quotation
  bare: a prepositional phrase whose noun has no determiner
  adverbial: a prepositional phrase that says how or why, so belongs to a verb
  singular: a relative clause whose verb is singular
  plural: a relative clause whose verb is plural
  clausal: a conjunction that links clauses
  before-verb: an adverb or time just before a finite verb, to which it belongs
  such: a noun phrase that opens with "such"
  root: the subject of a main clause, after whatever is fronted
  citation: a parenthesis that points to a source or gives a statistic
  asks: an inverted verb that makes a question
  imperative: a verb that gives an order, or its clause
  aside: a clause that only fills a pause in speech
  listed: noun phrases with nothing but commas between them
  grading: a noun phrase that grades like an adverb
  opening: an adverb that opens a clause after a comma
  parenthetic: a prepositional phrase that comments on the clause
  personal: a prepositional phrase that holds a personal pronoun
  statistic: a parenthesis that gives a measurement
  short: a parenthesis with no verb or preposition
  formula: a noun phrase that states an equation
  clausal-aside: a parenthesis that holds a verb
  graded: an adjective with "so"
  absolute: a subject with a participle, set off by a comma

# Names for choices and sequences. A group may use those above it.
groups:
  NOUN: NN|NNS|NNP|NNPS|TMP|FW|ADD|GW|XX
  COMMON: NN|NNS
  NAME: NNP|NNPS
  ADJ: JJ|JJR|JJS|AFX
  ADV: RB|RBR|RBS
  DET: DT|AT|PRP$
  CURRENCY: $|HASH
  PREP: IN|INO|INA|CSIN
  VERB: WORD[VB|VBD|VBG|VBN|VBP|VBZ]
  FINITE: WORD[VBD|VBP|VBZ|MD|imperative]
  AUX: MD|VERB[be|have|do]
  WHX: WHNP|WHADVP|WHADJP|WHPP
  DASH: COLON[dash]|HYPH
  STOP: .|END|COLON|-RRB-|NFP
  PAUSE: STOP|COMMA
  QUERY: .[query]|COMMA[query, closes-quote]
  BEGIN: START|SPEAKER|NFP|.
  # What stands outside the syntax of a clause.
  ASIDE: INTJ|VOCATIVE|PRN[aside]

  HYPHENED: <~PAUSE|START HYPH>+
  NUMBER: CURRENCY? CD[~year] CD[scale|fraction]*
  SUM_RANGE: (QP+amount CURRENCY CD CD[scale]? IN["to"] CURRENCY CD CD[scale]?)
  APPROXIMATOR: >
    <RB["just only well slightly no"]? WORD["more less fewer"] INA["than"]
    / WORD["at"] WORD["least most"] / WORD["up"] WORD["to"]
    / RB["just only well"]? WORD[approximator]
    / WORD["as"] WORD["much many little few high low"] WORD["as"]>

  # What may stand before the head of a noun phrase.
  PRENOMINAL: NOUN|ADJ|CD|QP|ADJP|NML|NAC|CURRENCY|JOIN|SYM|VBN[~verbal]|VBG[~verbal]
  NOMINAL: NOUN|ADJ|CD|QP|ADJP|NML|CURRENCY

  # Finding the clauses of a sentence, before any is built.
  NEW_VERB: FINITE[~shared|inverted|imperative]
  SUBJECT: ANY[subject]
  OPENER: CS|WHX
  NEITHER: ~NEW_VERB|SUBJECT
  # A subject to the left still has no verb; clauses inside it may nest two deep.
  WAITING: SUBJECT <NEITHER / SUBJECT <NEITHER / SUBJECT NEITHER* NEW_VERB>* NEW_VERB>*
  # The rest of a subject, up to its verb: no other clause starts, except a relative one.
  PLAIN: ~FINITE|OPENER|PAUSE|SUBJECT
  TAIL: ~FINITE|OPENER|PAUSE|SUBJECT|CSIN|INA["as"]
  RELATIVE: WHX ~FINITE|STOP* FINITE <PLAIN / FINITE[shared]>*
  INSERT: >
    <COMMA <PLAIN+ <COMMA PLAIN+>* / PLAIN* RELATIVE> COMMA / DASH ~DASH|STOP+ DASH / -LRB- ~-RRB-*
    -RRB- TAIL*>
  TO_VERB: TAIL* <RELATIVE / INSERT / SUBJECT PLAIN* FINITE PLAIN*>? ADVP? NEW_VERB
  NO_FREE_VERB: >
    <~FINITE|OPENER|SUBJECT / OPENER|SUBJECT ~FINITE* FINITE / FINITE[shared|inverted|reports]>* END

  CLAUSE_START: >
    <BEGIN CC? / CS / COLON["; :"]|-LRB- CC? / CC[clausal] / COMMA[quoting]> COMMA? <ADVP|ASIDE|LST
    COMMA?>*
  # A clause has started, and has had neither subject nor finite verb.
  FRONT: BEGIN|CS|COLON|CC[clausal] ~FINITE|SUBJECT*
  QUESTION_START: <BEGIN|COMMA|COLON|-LRB-> CC|ADVP|ASIDE|LST*

  # Building phrases.
  FINITE_VP: VP[VBD|VBP|VBZ|MD]
  HOST: <&NP[full, ~joined] / NP>
  BARE: NP[~definite|indefinite|single|amount|when|NNP|NNPS|full|joined|apposed]
  MIDDLE: >
    <ADVP|NT|SYM|FLOAT|INTJ|PRN[reports] / NP["all both each"] / COMMA PP|ADVP|SBAR|ASIDE COMMA>*
  COMPLEMENT: >
    <NP|PP|ADVP[~before-verb]|ADJP|PRT|INF|THAT|WH|SBAR[~loose]|PRN[~reports|citation|clausal-aside]|NT|UCP|FLOAT
    / SYM|INTJ["like uh um"] / (NONFINITE VP[VBG]) / COMMA PP|ADVP COMMA THAT>
  AFTERTHOUGHT: >
    <COMMA|DASH <(NONFINITE ADVP["thereby thus"] VP[VBG]) /
    PP|SBAR|ADVP[~before-verb]|INF|NONFINITE[absolute]|WH|ADJP|NP[~before-verb] / (NONFINITE ADVP?
    VP[VBG|VBN, ~shared])>+ / SBAR / PRN[reports] <SBAR|PP / (NONFINITE VP[VBG])>>
  # What no phrase has taken, short of a clause.
  LEFTOVER: NP|PP|ADJP|ADVP|PRT|SBAR|WH|THAT|INF|NT
  FRONTED: <PP|ADVP|SBAR|INF|NP[when]|WH|ADJP|PRN|ASIDE|LST / (NONFINITE ADVP? VP[VBG|VBN])>
  BOUNDARY: BEGIN|CS|CC[clausal]|COLON|WHX|-LRB-|LST|COMMA[quoting]
