# The names that the rules of this folder use. docs/rules.md describes the notation.

# Each kind of phrase, and the label that it has in a tree. The labels are the Penn Treebank's,
# so that trees can be scored against it; any others will do.
phrases:
  NP: NP
  QP: QP            # a number of several words
  ADJP: ADJP
  ADVP: ADVP
  PRT: PRT
  PP: PP
  VP: VP
  S: S
  INF: S            # an infinitive clause: "to leave"
  NONFINITE: S      # a gerund or participle clause
  SINV: SINV        # a clause whose verb stands before its subject
  SQ: SQ            # a question, from its auxiliary on
  SBARQ: SBARQ      # a question with a wh-word
  SBAR: SBAR        # an adverbial clause
  COMP: SBAR        # a complement clause
  REL: SBAR         # a relative or interrogative clause
  WHNP: WHNP
  WHADVP: WHADVP
  PRN: PRN
  FRAG: FRAG

# Leaves no bracket: a comma, hyphen or conjunction inside a noun phrase.
hidden: JOIN

# The root of a sentence that the rules leave in pieces.
unfinished: FRAG

# Quotation marks are set aside first, and put back at the end.
quotes: {opening: QUOTE}

# What rules note on a word or phrase for later rules. A phrase has the marks of its head.
marks:
  finite: a verb that can have a subject
  reports: a verb of saying that follows its quotation
  subject: the noun phrase that starts a subject
  linking: a conjunction that links clauses
  full: a noun phrase that has taken a modifier on its right
  amount: a number, sum or percentage
  joined: a coordination
  when: a phrase that names a time

# Names for choices and sequences. A group may use those above it.
groups:
  N: NOUN|PROPN|X|PERCENT
  V: VERB|AUX
  PREP: ADP|OF
  SPECIFIER: DET|POSS|GEN
  MODIFIER: N|ADJ|ADJP|NUM|QP|CURRENCY|SYM|JOIN
  WHX: WHNP|WHADVP
  OPENER: SCONJ|THAT|WHX
  EDGE: STOP|BREAK|CLOSE|END
  BOUNDARY: START|OPENER|BREAK|OPEN|STOP|CCONJ[linking]

  # For finding clauses, before any is built. ENGLISH ORDER: a subject precedes its verb.
  FINITE: V[finite]
  SUBJECT: ANY[subject]
  PLAIN: ~FINITE|OPENER|EDGE|PAUSE|SUBJECT
  # A subject to the left still has no verb. Whole clauses may stand in between.
  WAITING: SUBJECT <~FINITE|SUBJECT / SUBJECT ~FINITE|SUBJECT* FINITE>*
  # The rest of a subject, and its verb.
  TO_VERB: PLAIN* <WHX ~FINITE|EDGE* FINITE PLAIN* / PAUSE <PLAIN+ / WHX ~PAUSE|EDGE+> PAUSE>? FINITE

  # For building phrases. The modifiers of one noun are sisters.
  HOST: <&NP[full, ~joined] / NP>
  # What may stand between a subject or auxiliary and its verb.
  MIDDLE: <ADVP|PART|PRN / PAUSE PP|ADVP|SBAR PAUSE>*
  # What may follow a verb; the same after a comma; and what may precede the subject.
  COMPLEMENT: <NP|PP|ADVP|ADJP|PRT|PART|INF|COMP|REL|SBAR|PRN / (NONFINITE VP[gerund])>
  AFTERTHOUGHT: PAUSE <PP|SBAR|ADVP|INF|REL|ADJP|NP / (NONFINITE VP[~finite])>+
  FRONTED: <PP|ADVP|SBAR|INF|NP|REL|ADJP|PRN|INTJ / (NONFINITE VP[~finite])>
