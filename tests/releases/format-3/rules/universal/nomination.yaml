# Stage 4: build the phrases and clauses.
# ENGLISH ORDER throughout: prepositions, subordinators and verbs precede their complements, and
# phrases that modify a noun follow it.

report:
  verb_group: V
  sentence: S
  subject: NP
  predicate: VP
  object: S
  phrases: {PREP: PP}

# The sweep runs from right to left, so when a word's turn comes, all that follows it is built.
# A modifier is offered to the nearest head first, and "!" passes it on to one further left.
passes:
  phrases:
    sweep: leftward
    rules:
      parenthesis: (PRN OPEN ~OPEN|CLOSE+ CLOSE)
      between-dashes: (PRN BREAK[dash] ~EDGE+ BREAK[dash])

      # ---- Prepositions and subordinators ----
      # For postpositions, write (PP NP ^PREP).
      time-phrase: (PP+when PREP NP[time])
      prepositional-phrase: (PP PREP NP|PP|REL|ADJP|ADVP)
      preposition-and-gerund: (PP PREP|SCONJ (NONFINITE VP[gerund]))
      linked-prepositional-phrases: (PP PP PAUSE? CCONJ PP)
      complement-clause: (COMP THAT S|INF)
      adverbial-clause: (SBAR SCONJ|WHADVP S|INF)
      reduced-clause: (SBAR SCONJ (NONFINITE VP|ADJP|PP))                 # if needed
      subject-relative: (REL WHNP (S MIDDLE VP[finite]))
      relative: (REL WHNP S|INF)
      linked-clauses: {for: [COMP, REL, SBAR], rule: "(%1 %1 PAUSE? CCONJ %1)"}
      focus: {for: [PP, SBAR], rule: "(%1 ADVP[focus] ^&%1)"}             # even if it rains
      adjective-and-complement: (ADJP &ADJP PP[~when]|INF)                # fond of goats

      # ---- Verbs ----
      adverb-and-participle: NP|PAUSE (VP ADVP ^&VP[~finite])             # a gate newly painted
      speaker-after-verb: PAUSE (SINV (VP VERB[reports]) NP)
      question: START WHX? (SQ AUX PART? <&S / NP VP|ADJP|NP>)            # did it rain
      wh-question: START (SBARQ WHX SQ)
      auxiliary: (VP AUX|TO MIDDLE VP[~finite])
      clause-as-object: (VP V[~reports] <NP|PP|ADVP>? (COMP S[~reports]))
      object-and-infinitive: (VP VERB[raising] (S NP &INF))               # want Omar to sing
      bare-infinitive: (VP VERB[raising] (S NP? VP[~finite|participle]))
      # What follows a comma goes to the main verb, not to an infinitive or participle under it.
      finite-verb: (VP FINITE COMPLEMENT* AFTERTHOUGHT*)
      verb-after-auxiliary: AUX MIDDLE (VP V COMPLEMENT* AFTERTHOUGHT*)
      other-verb: (VP V COMPLEMENT*)
      linked-finite-verbs: (VP VP[finite] PAUSE? CCONJ ADVP? VP[finite])
      linked-other-verbs: (VP VP[~finite] PAUSE? CCONJ ADVP? VP[~finite])
      infinitive: (INF VP[TO])

      # ---- Subject and predicate ----
      reporting-clause: (S+reports~subject NP[subject] VP[reports])
      clause: (S~subject NP[subject] MIDDLE PAUSE? VP[finite])

      # ---- Nouns ----
      rate: (NP+full NP[amount] NP[NOUN, ~full])                          # $ 4 a pound
      linked-noun-phrases: (NP+joined NP PAUSE? CCONJ NP)
      series: (NP+joined NP PAUSE &NP[joined])

      # A prepositional phrase that none of these takes goes to the verb.
      of-phrase: (NP+full HOST PP[OF])
      subject-itself: (NP+full <&NP[subject, full] / NP[subject]> PP)
      before-any-verb: START ~V* (NP+full HOST PP)
      after-copula-or-comma: AUX[copula]|PAUSE <NP PREP>* (NP+full HOST PP)
      other-phrase: (NP+full NP[~full|PRON|PROPN|time] PP[nominal, ~when])

      noun-and-infinitive: (NP+full &NP[controlling, ~full] INF)          # a plan to leave
      noun-and-clause: (NP+full &NP[~full|time|PRON|PROPN] COMP[THAT])    # the news that it sank
      relative-clause: (NP+full HOST REL|PRN)
      after-verb-of-saying: VERB[says] PREP? NP! S                        # said on Monday | it sank
      relative-without-pronoun: FINITE ~EDGE* (NP+full NP[~time] (REL S[~reports]))
      reduced-relative: (NP+full HOST VP[~finite, gerund|participle])     # bread baked at home
      apposition: (NP+full NP <PAUSE NP[~subject]|REL>+)

      # ---- Clauses ----
      linked-inner-clauses: THAT|VERB|SCONJ|WHX (S S CCONJ S[~reports])
      fronted-phrases: BOUNDARY (S <FRONTED PAUSE?>+ ^&S[~reports])
