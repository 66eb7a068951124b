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
      # Forms of verbs that taggers often miss.
      verb-of-question: FINITE[inverted] NT? NP ADVP? VB!
      subject-of-question: FINITE[inverted, ~reports] NT? NP!
      present-plural: <WHNP / CS NP / NP["i we they"]> VB=VBP
      reduced-relative: START ~FINITE|OPENER* NP VBD=VBN+verbal IN["by"] PLAIN* NEW_VERB

      # Verbs that come before their subject, or whose quotation does.
      question: >
        <START CC? <PREP? WHX ~VERB|MD|PAUSE*>? / COMMA|COLON CC? <WHX ~VERB|MD|PAUSE*>?>
        AUX[VBD|VBZ|VBP|MD]=+inverted NT? NP ~.* .["?"]
      inversion: >
        START <CC2|CC["nor"]|ADVP["never rarely seldom"]>? AUX[VBD|VBZ|VBP|MD]=+inverted NP ADVP|NT?
        VB|VBN|VBP
      quotation-then-verb: COMMA[closes-quote]|.[closes-quote] FINITE[says]=+inverted+reports NP
      clause-then-verb: FINITE ~.* COMMA FINITE[says]=+inverted+reports NP[NNP] ~FINITE
      adverb-then-verb: START CC|ADVP COMMA FINITE[says]=+inverted+reports NP
      verb-then-quotation: START FINITE[says]=+inverted+reports NP
      speaker-after-quotation: COMMA[closes-quote] NP=+subject <COMMA? PLAIN>* COMMA? FINITE[says]
      quotation-then-speaker: >
        COMMA|.|DASH NP PLAIN* AUX* VERB[says]=+reports <ADVP|NP[when] / PREP NP>*
        .|END|COMMA[~quoting]|DASH
      speaker-inside-quotation: >
        COMMA[closes-quote] NP PLAIN* AUX* VERB[says]=+reports <ADVP|NP[when] / PREP NP>* COMMA

      # Subjects that can be told at sight.
      wh-subject: WHNP=+subject <ADVP|NP[when] / COMMA PLAIN+ COMMA>? FINITE[~inverted]
      pronoun: NP["i we he she they"]|NP[EX]=+subject ~CC
      adverb-before-verb: ADVP|NP[when, ~subject]=+before-verb FINITE[~inverted]
      pronoun-ends-relative: START ~FINITE* WHX VERB NP["it you"]! FINITE ~FINITE* END
      pronoun-before-verb: >
        ~PREP[~"as than after before since until because"]|CC|VERB[~clause-verb]
        NP["it you"]=+subject ADVP? FINITE

      # The verb that carries a finite clause's meaning, and passives.
      series-of-passives: >
        VBN[passive] ~FINITE|STOP* COMMA ADVP? VBN=+shared ~FINITE|STOP|CC* CC ADVP? VBN
      passive-main: FINITE[be] ADVP|NT* VBN=+main+passive
      main-after-auxiliary: FINITE[MD|be|have|do] <ADVP|NT|AUX>* VERB[VB|VBN|VBG]=+main

  subjects:
    sweep: rightward
    rules:
      # A finite verb goes to the nearest subject that still waits for one.
      already-subject: NP[subject]!
      not-finite: TO|AUX|CC|COMMA|PREP ADVP|NT* VB|VBN!
      past-tagged-as-participle: WAITING VBN[~main]=VBD ~IN["by"]|FINITE|OPENER|SUBJECT NO_FREE_VERB
      present-tagged-as-base: WAITING VB[~main]=VBP NO_FREE_VERB
      has-subject: WAITING FINITE!
      participle-tagged-as-past: FINITE ~PAUSE* NP VBD[~inverted|reports]=VBN PREP|TO
      verb-before-subject: FRONT FINITE[be|do|have|MD|"come comes came lies stands"]=+inverted NP
      series-of-verbs: COMMA ADVP? FINITE[~inverted]=+shared
      after-subordinator: OPENER[~subject] ADVP? NP[~when]=+subject ~STOP* FINITE|VB|VBN
      after-inversion: FINITE[inverted] NT? NP!

      # A preposition such as "after" or "as" opens a clause if a subject and a free verb follow.
      pronoun-clause: CSIN|INA|IN["like for"]=CS NP[subject]
      because-clause: CSIN["because"]=CS
      two-verbs-left: CSIN|INA["as"]=CS NP TAIL* NEW_VERB ~OPENER|STOP|CC|SUBJECT* NEW_VERB
      report-in-subject: COMMA NP=+subject FINITE[reports] COMMA
      zero-relative-in-subject: NP NP[~when]=+subject ADVP? NEW_VERB PLAIN* NEW_VERB
      still-in-subject: WAITING NP|CSIN|INA|VBG|TO|CC!
      fronted-preposition: BOUNDARY CSIN|INA! NP PLAIN* COMMA
      preposition-clause: CSIN|INA=CS NP TO_VERB

      # Conjunctions that link clauses.
      opening-conjunction: START|.|COLON CC=+clausal
      conjunction-in-fronted-phrase: FRONT CC!
      conjunction-and-subject: CC=+clausal ADVP? <NP TO_VERB / NP[subject]>
      conjunction-in-fronted-clause: BOUNDARY OPENER ~COMMA* CC!
      conjunction-and-fronted-phrase: >
        CC=+clausal COMMA? <PREP|ADVP|NP[when] PLAIN* COMMA? / CS|WHADVP ~COMMA|STOP+ COMMA>
        <NP[subject] ADVP? NEW_VERB[~reports] / COMMA NP TAIL* NEW_VERB[~reports]>
      conjunction-after-comma: >
        COMMA CC=+clausal COMMA? PREP|ADVP|CS|WHADVP|NP[when] ~FINITE* NP ADVP? NEW_VERB[~reports]

      # The noun phrase that starts a clause, once any fronted ones are passed over.
      fronted-time: CLAUSE_START NP[when]! <COMMA / NP>
      fronted-noun-phrase: >
        START NP! TAIL* <CSIN PLAIN*>? COMMA NP <PREP NP>* ADVP? NEW_VERB[~reports]
      first-noun-phrase: CLAUSE_START NP=+subject ~COLON["; :"]|.* FINITE|VB|VBN
      gerund: <CLAUSE_START / FRONT COMMA> VBG|TO=+subject PLAIN* NEW_VERB
      after-fronted-phrase: FRONT NP|ADVP NP=+subject TO_VERB
      after-fronted-comma: FRONT COMMA ADVP? NP=+subject <TO_VERB / TAIL* COMMA NEW_VERB>
      after-clause-verb: >
        VERB[clause-verb] <ADVP|NP[when]|COMMA / PREP NP>? NP[~when]=+subject TO_VERB
      time-after-clause-verb: VERB[clause-verb] NP=+subject <PREP PLAIN*>? NEW_VERB
      after-dash: DASH NP=+subject TO_VERB
      after-comma: COMMA ADVP? NP=+subject <TAIL* RELATIVE? NEW_VERB / TAIL* INSERT FINITE[says]>
      after-subordinate-clause: BOUNDARY OPENER ~COMMA|STOP+ COMMA NP=+subject TO_VERB
      zero-relative: NP|ADJP|ADVP NP=+subject TAIL* NEW_VERB
      after-any-verb: VERB|PRT NP=+subject ADVP? FINITE[~inverted|shared|VBD]|FINITE[be|have|do]

  # A main clause is never taken for the object of a verb in what is fronted.
  main-clauses:
    sweep: rightward
    rules:
      first-subject: START ~FINITE|SUBJECT|OPENER* SUBJECT=+root
      after-reduced-clause: START ~FINITE|SUBJECT* COMMA[~quoting] ADVP? NP[subject]=+root
      after-fronted-clause: >
        START|CC[clausal] ~FINITE|SUBJECT* OPENER ~ANY[root]|COLON|CC[clausal]* FINITE
        ~ANY[root]|COLON* COMMA[~quoting] ADVP? NP[subject]=+root ~FINITE* FINITE[~reports]
      last-subject: >
        START|CC[clausal] CC? CS|WHADVP ~ANY[root]|COLON* FINITE
        <~ANY[root]|COLON|COMMA* ~OPENER|CC|COMMA>? NP[subject]=+root ~SUBJECT|.["?"]* END
