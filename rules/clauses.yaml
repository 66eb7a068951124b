# Stage 3: form clauses.

# The report's procedure. A subordinate clause runs to the end of the sentence, and a wh-clause
# to just before its second verb group. A wh-clause then joins its antecedent.
report:
  subordinator: CS|CSIN["because"]
  wh_word: WHNP|WHADVP
  verb_group: VG|VP
  clause: SBAR
  antecedent: NP
  relative: NP

# The improved rules find where each clause starts by pairing every finite verb with a subject.
# A clause ends where its verb phrase does, which nomination.yaml settles.
passes:
  verb-forms:
    sweep: rightward
    rules:
      only-verb: START ~FINITE|TO* NP ADVP? VBN=VBD ~FINITE* END
      present-plural: <WHNP / CS NP / NP["i we they"]> VB=VBP
      only-verb-present: START ~FINITE|TO|VERB* NP ADVP? VB=VBP ~FINITE* END
      reduced-relative: START ~FINITE|OPENER* NP VBD=VBN+verbal IN["by"] PLAIN* NEW_VERB

      # Verbs that come before their subject, or whose quotation does.
      question: START CC? <WHX ~VERB|MD|PAUSE*>? AUX[VBD|VBZ|VBP|MD]=+inverted NT? NP ~.* .["?"]
      quotation-then-verb: FINITE ~.* COMMA[closes-quote]|.[closes-quote] FINITE[says]=+inverted+reports NP
      clause-then-verb: FINITE ~.* COMMA FINITE[says]=+inverted+reports NP[NNP] ~FINITE
      verb-then-quotation: START FINITE[says]=+inverted+reports NP
      quotation-then-speaker: COMMA|.|DASH NP PLAIN* AUX* VERB[says]=+reports <ADVP|NP[when] / PREP NP>* .|END|COMMA[~opens-quote]|DASH

      # The verb that carries a finite clause's meaning, and passives.
      passive-main: FINITE[be] ADVP|NT* VBN=+main+passive
      main-after-auxiliary: FINITE[MD|be|have|do] <ADVP|NT|AUX>* VERB[VB|VBN|VBG]=+main

  subjects:
    sweep: rightward
    rules:
      wh-subject: WHNP=+subject <ADVP / COMMA PLAIN+ COMMA>? FINITE[~inverted]
      pronoun: NP["i we he she they"]|NP[EX]=+subject ~CC
      after-subordinator: OPENER[~subject] ADVP? NP[~when]=+subject
      after-inversion: FINITE[inverted] NT? NP!

      # A preposition such as "after" or "as" opens a clause if a subject and a free verb follow.
      pronoun-clause: CSIN|INA|IN["like for"]=CS NP["i we he she they"]|NP[EX]
      because-clause: CSIN["because"]=CS
      two-verbs-left: CSIN|INA["as"]=CS NP PLAIN* NEW_VERB ~OPENER|STOP|CC* NEW_VERB
      still-in-subject: WAITING NP|CSIN|INA|VBG|TO!
      fronted-preposition: BOUNDARY CSIN|INA! NP PLAIN* COMMA
      preposition-clause: CSIN|INA=CS NP TO_VERB

      fronted-time: CLAUSE_START NP[when]! <COMMA / NP>
      first-noun-phrase: CLAUSE_START NP=+subject
      gerund: CLAUSE_START VBG|TO=+subject PLAIN* NEW_VERB
      after-fronted-phrase: FRONT NP|ADVP NP=+subject TO_VERB
      after-fronted-comma: FRONT COMMA ADVP? NP=+subject TO_VERB
      after-clause-verb: VERB[clause-verb] <ADVP|NP[when]|COMMA / PREP NP>? NP[~when]=+subject TO_VERB
      time-after-clause-verb: VERB[clause-verb] NP=+subject <PREP PLAIN*>? NEW_VERB
      after-conjunction: CC|COLON ADVP? NP=+subject TO_VERB
      after-comma: COMMA ADVP? NP=+subject PLAIN* RELATIVE? NEW_VERB
      after-subordinate-clause: BOUNDARY OPENER ~COMMA|STOP+ COMMA NP=+subject TO_VERB
      zero-relative: NP|ADJP|ADVP NP=+subject PLAIN* NEW_VERB
      after-any-verb: VERB NP=+subject ADVP? NEW_VERB
