# Stage 4: build the phrases and clauses.

report: {verb_group: S, sentence: S, subject: NP, predicate: S, object: S}

# The sweep runs from right to left, so when a word's turn comes, all that follows it is built.
# `&` drops a phrase's own bracket as it grows, and `^` marks the head.
passes:
  phrases:
    sweep: leftward
    rules:
      parentheses: (ASIDE OPEN ~OPEN|CLOSE+ CLOSE)

      # ---- Nouns ----
      noun-and-aside: (NP &NP ASIDE)
      noun-and-phrase: (NP+full &NP[~PRON] PP[trailing])
      genitive: (NP+full &NP[~PRON] GENITIVE)
      name: (NP &NP[NOUN] NP[PROPN|NUM])
      bare-genitive: (NP+full &NP[NOUN] NP[NOUN])
      before-any-verb: START ~S|AUX* (NP+full &NP[~PRON] PP)
      relative-clause: (NP &NP PAUSE? RELC)
      participle: (NP &NP NONFINITE[VerbForm=Part])
      # `!` passes a conjunct on to a noun further left, which is more like it.
      unlike-conjunct: PREP[adnominal] <NP[PROPN]! CCONJ NP[NOUN] / NP! CCONJ NP[full]>
      linked-nouns: (NP &NP CCONJ NP) ~FINITE
      linked-subjects: START ~S* (NP &NP CCONJ NP)

      # ---- Prepositions ----
      genitive-preposition: (PP+trailing~modifier PREP[adnominal] ^&NP)
      preposition: (PP PREP ^&NP|ADJP|ADVP|PP)
      preposition-and-verb: (SBAR PREP ^&S)
      preposition-and-relative: (RELC PREP ^&RELC)
      linked-phrases: (PP &PP CCONJ PP)

      # ---- Verbs ----
      copula: (S+finite &S[AUX] ADVP|PART* ^&NP|ADJP|PP)
      complements: (S &S PHRASE|NONFINITE|SBAR|RELC+)
      auxiliary: (S+finite AUX ADVP|PART|NP[PRON]* ^&S)
      verb-of-subject-relative: START ~S* REL ~S* S! FINITE
      unmarked-clause: (S &S S)
      afterthought: (S &FINITE PAUSE SBAR|NONFINITE|PP)
      particle: (S PART ^&S)
      linked-clauses: (S &S LINK S)
      # What precedes a verb joins it once the start of the clause is reached.
      clause: START|SUB|REL|BREAK|OPEN (S <PHRASE|SBAR|NONFINITE|CCONJ PAUSE?>+ ^&S)
      later-clause: S ANY* PAUSE|CCONJ (S PHRASE+ ^&FINITE)

      # ---- Subordinators ----
      subordinate: (SBAR SUB ^&S)
      comparison: (PP SUB ^&NP|PP|ADJP) PAUSE|STOP|END
      relative: (RELC REL ^&S)
