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
      between-dashes: (PRN BREAK["-- – —"] ~EDGE+ BREAK["-- – —"])

      # ---- Prepositions and subordinators ----
      time-phrase: (PP+when PREP NP[time])
      prepositional-phrase: (PP PREP NP|PP|REL|ADJP|ADVP)
      preposition-and-gerund: (PP PREP|SCONJ (NONFINITE VP[gerund]))
      complement-clause: (COMP THAT S|INF)
      adverbial-clause: (SBAR SCONJ|WHADVP S|INF)
      subject-relative: (REL WHNP (S MIDDLE VP[finite]))
      relative: (REL WHNP S|INF)
      adjective-and-complement: (ADJP &ADJP PP[~when]|INF)

      # ---- Verbs ----
      speaker-after-verb: PAUSE (SINV (VP VERB[reports]) NP)
      auxiliary: (VP AUX|TO MIDDLE VP[~finite])
      clause-as-object: (VP V[~reports] NP|PP|ADVP? (COMP S[~reports]))
      object-and-infinitive: (VP VERB[raising] (S NP &INF))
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
      rate: (NP+full NP[NUM|CURRENCY] NP[NOUN, ~full|time])
      linked-noun-phrases: (NP+joined NP PAUSE? CCONJ NP)
      series: (NP+joined NP PAUSE &NP[joined])
      of-phrase: (NP+full HOST PP[OF])
      inside-subject: SUBJECT ~V* (NP+full HOST PP)
      subject-itself: (NP+full <&NP[subject, full] / NP[subject]> PP)
      before-any-verb: START ~V* (NP+full HOST PP)
      after-copula-or-comma: AUX[copula]|PAUSE <NP PREP>* (NP+full HOST PP)
      other-phrase: (NP+full NP[~full|PRON|PROPN|time] PP[nominal, ~when])
      relative-clause: (NP+full HOST REL|PRN)
      relative-without-pronoun: ~BOUNDARY|VERB[says] (NP+full NP[~time] (REL S[~reports]))
      reduced-relative: (NP+full HOST VP[~finite, gerund|participle])
      apposition: (NP+full NP <PAUSE NP|REL>+ <PAUSE>?)

      # ---- Clauses ----
      fronted-phrases: BOUNDARY (S <FRONTED PAUSE?>+ ^&S[~reports])
