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
  # What stands outside a clause, and the verbs that open a question.
  discourse:
    sweep: rightward
    rules:
      speaker: >  # "ANNA: Sit down."
        START (SPEAKER NP[capitals, NNP]|NP["q: a: q. a."] PRN? COLON[":"]?)
        ~FINITE|CC|COMMA|PREP|END
      rubric: START (SPEAKER NP[capitals] COLON[":"]) ~.* FINITE  # "METHODS: We bred mice."
      speaker-in-lower-case: >  # "Judge: Go on."
        START (SPEAKER NP[NNP|address] COLON[":"]) NP[PRP]|INTJ|VERB[VB]|WHX|AUX|CC
      linked-subjects: >  # "Ada and I left"
        <CLAUSE_START / COMMA / WHX / CSIN / NP["time"]> (NP+joined+subject NP[NNP|definite|PRP,
        ~"it"] CC["and or"] NP["i he she"]) ADVP|FLOAT* FINITE
      tag-word: COMMA (SQ ADVP["right"]) QUERY  # "It's late, right?"
      # "Photos are up example.org"
      closing-link: ~PREP|VERB|START|CC NP[ADD]=VOCATIVE NP[ADD]|.|INTJ|NFP* END
      you-know: >
        BEGIN|COMMA|INTJ|CC|CS (PRN+aside (S NP["you"] (VP VBP["know see"]))) COMMA|COLON|INTJ
      # "it hurts, you know"
      you-know-last: COMMA (PRN+aside (S NP["you"] (VP VBP["know see"]))) STOP
      # "I mean, why not?"
      i-mean: BEGIN|COMMA|INTJ|CC (PRN+aside (S NP["i"] (VP VBP["mean"]))) COMMA|COLON|INTJ
      opening-vocative: >  # "Ada, you are late"
        BEGIN <INTJ|CC|ADVP COMMA?>* NP[NNP|address, ~when]=VOCATIVE COMMA ADVP|INTJ* NP["i you we
        it that this"]|VERB[VB]|WHADVP|WHNP["what"]
      term-of-address: COMMA NP[address, ~indefinite]=VOCATIVE PAUSE  # "yes, sir"
      # "hello Ada"
      vocative-after-interjection: INTJ NP[NNP|address, ~definite|indefinite]=VOCATIVE PAUSE
      closing-vocative: >  # "I hear you, Ada"
        <INTJ / NP["thanks"] / NP["i you me we"]|VB ~STOP* ~NP[NNP]> COMMA NP[NNP,
        ~definite|indefinite]=VOCATIVE .|END|COMMA[closes-quote]
      question: >  # "Is it far?"
        QUESTION_START <PREP? WHX ~VERB|MD|PAUSE*>? FINITE[be]=+inverted+asks NT? NP ~.* QUERY
      auxiliary-question: >  # "Did it hurt?"
        QUESTION_START <PREP? WHX ~VERB|MD|PAUSE*>? AUX[VBD|VBZ|VBP|MD]=+inverted+asks NT? NP
        ~FINITE|PAUSE|TO* VERB[VB|VBN|VBP] ~.* QUERY
      short-question: >  # "..., didn't she?"
        QUESTION_START <WHADVP|WHNP["what"]>? AUX[VBD|VBZ|VBP|MD]=+inverted+asks NT? NP[PRP|EX] NT?
        PAUSE
      # "hey can it wait"
      modal-question: ~NP|WHX|ADVP|CC|NT MD=+inverted+asks NT? NP[PRP] ADVP|INTJ? VERB[VB]
      unmarked-question: >  # "can you help"
        BEGIN CC|ADVP["so"]|ASIDE* WHX? AUX[VBD|VBZ|VBP|MD, ~"had should were may"]=+inverted+asks
        NT? NP["i we you he she they there"]
      inversion: >  # "Never have I seen it"
        <BEGIN ADVP["never rarely seldom hardly scarcely little"]? / CC2|CC["nor"]>
        AUX[VBD|VBZ|VBP|MD]=+inverted NP ADVP|NT? VERB[VB|VBN|VBP]

  verb-forms:
    sweep: rightward
    rules:
      # The parts of a question, and a verb form that taggers often miss.
      verb-of-question: FINITE[inverted] NT? NP ADVP|NT|INTJ* VERB[VB|VBN|VBG]=+main  # "did she go"
      subject-of-question: FINITE[inverted, ~reports] NT? NP!  # "is it"
      present-plural: <WHNP / CS NP / NP["i we they"]> VB=VBP  # "they walk"

      # Orders, and verbs of saying whose quotation comes first.
      imperative: >  # "Shut the gate."
        <CLAUSE_START / BEGIN ~VERB[VB]|FINITE* COMMA|COLON / BEGIN ~VERB[VB|do]|MD* COLON / BEGIN
        CC? CS|WHADVP ~COMMA* COMMA / INTJ["please"]> ADVP|INTJ* VERB[VB]=+imperative+main+root
      # "'No,' said Ada"
      quotation-then-verb: COMMA[closes-quote]|.[closes-quote] FINITE[says]=+inverted+reports NP
      # "It is late, said Ada"
      clause-then-verb: FINITE ~.* COMMA FINITE[says]=+inverted+reports NP[NNP] ~FINITE
      # "Still, says Ada, ..."
      adverb-then-verb: BEGIN CC|ADVP COMMA FINITE[says]=+inverted+reports NP
      verb-then-quotation: BEGIN FINITE[says]=+inverted+reports NP  # "Says Ada: ..."
      # "'No,' Ada said"
      speaker-after-quotation: COMMA[closes-quote] NP=+subject <COMMA? PLAIN>* COMMA? FINITE[says]
      quotation-then-speaker: >  # "It is late, she said."
        COMMA|.|DASH NP PLAIN* AUX* VERB[says|"knew know"]=+reports <ADVP|NP[when] / PREP NP>*
        .|END|COMMA[~quoting]|DASH
      # "the dog, she said, was ill"
      speaker-before-verb: COMMA NP PLAIN* FINITE[says|clause-verb]=+reports COMMA FINITE|PREP|TO
      speaker-inside-quotation: >  # "'No,' she said, 'not yet'"
        COMMA[closes-quote] NP PLAIN* AUX* VERB[says]=+reports <ADVP|NP[when] / PREP NP>* COMMA
      # "'No,' he sobbed."
      any-verb-after-quotation: COMMA[closes-quote] NP[NNP|PRP] ADVP? VBD=+reports ADVP? PAUSE

      # Subjects that can be told at sight.
      # "Enclosed is a map"
      fronted-participle: BEGIN CC? VBN <ADVP|PREP|NP>* FINITE[be]=+inverted NP
      # "who left"
      wh-subject: WHNP=+subject <ADVP|NP[when] / COMMA PLAIN+ COMMA>? FINITE[~inverted]
      pronoun: NP["i we he she they"]|NP[EX]=+subject ~CC|STOP  # "she"
      # "it rained, so we left"
      linking-adverb: COMMA ADVP[linking-adverb]=+before-verb+opening NP[PRP|EX]
      adverb-before-order: COMMA ADVP=+before-verb VERB[VB]  # "stir, then serve"
      adverb-before-verb: ADVP|NP[when, ~subject]=+before-verb FINITE[~inverted]
      # "the man who found it smiled"
      pronoun-ends-relative: BEGIN ~FINITE* WHX VERB NP["it you"]! FINITE ~FINITE* END
      pronoun-before-verb: >  # "and it broke"
        ~PREP[~"as than after before since until because"]|CC|VERB[~clause-verb] NP["it
        you"]=+subject ADVP? FINITE

      # The verb that carries a finite clause's meaning, and passives.
      series-of-passives: >  # "was cut, dried and sold"
        VBN[passive] ~FINITE|STOP* COMMA ADVP? VBN=+shared ~FINITE|STOP|CC* CC ADVP? VBN
      passive-main: FINITE[be] ADVP|NT* VBN=+main+passive  # "was sold"
      # "may have left"
      main-after-auxiliary: FINITE[MD|be|have|do] <ADVP|NT|AUX>* VERB[VB|VBN|VBG]=+main

  subjects:
    sweep: rightward
    rules:
      # A finite verb goes to the nearest subject that still waits for one.
      already-subject: NP[subject]!
      not-finite: TO|AUX|CC|COMMA|PREP ADVP|NT* VB|VBN!  # "to go"
      # "the dog barked"
      past-tagged-as-participle: WAITING VBN[~main]=VBD ~IN["by"]|FINITE|OPENER|SUBJECT NO_FREE_VERB
      has-subject: WAITING FINITE!
      # "we saw a hut roofed with tin"
      participle-tagged-as-past: FINITE ~PAUSE* NP VBD[~inverted|reports]=VBN PREP|TO
      # "in the yard stands a tree"
      verb-before-subject: FRONT FINITE[be|do|have|MD|"come comes came lies stands"]=+inverted NP
      # "ran and in the end won"
      verb-after-phrase: CC COMMA? PREP NP COMMA? ADVP? FINITE[~inverted]=+shared
      series-of-verbs: COMMA ADVP? FINITE[~inverted]=+shared  # "he came, saw"
      # "if the dog barks"
      after-subordinator: OPENER[~subject] ADVP? NP[~when]=+subject ~STOP* FINITE|VB|VBN
      after-inversion: FINITE[inverted] NT? NP!

      # A preposition such as "after" or "as" opens a clause if a subject and a free verb follow.
      pronoun-clause: CSIN|INA|IN["like for"]=CS NP[subject]  # "after we ate"
      # "...; for the night was cold"
      for-as-conjunction: COLON[";"] IN["for"]=CC+clausal NP TO_VERB
      because-clause: CSIN["because"]=CS  # "because rain fell"
      # "after the rain fell we left"
      two-verbs-left: CSIN|INA["as"]=CS NP TAIL* NEW_VERB ~OPENER|STOP|CC|SUBJECT* NEW_VERB
      report-in-subject: COMMA NP=+subject FINITE[reports] COMMA  # "the dog, Ada said, ran"
      # "the dog Ada found ran"
      zero-relative-in-subject: NP NP[~when|reflexive]=+subject ADVP? NEW_VERB PLAIN* NEW_VERB
      still-in-subject: WAITING NP|CSIN|INA|VBG|TO|CC!
      fronted-preposition: BOUNDARY CSIN|INA! NP PLAIN* COMMA  # "After lunch, ..."
      preposition-clause: CSIN|INA=CS NP TO_VERB  # "left before the rain fell"

      # Conjunctions that link clauses.
      opening-conjunction: BEGIN|.|COLON CC=+clausal  # "But why?"
      # "and the dog ran"
      conjunction-and-subject: CC=+clausal <COMMA? ADVP|ASIDE>* COMMA? <NP TO_VERB / NP[subject]>
      conjunction-in-fronted-clause: BOUNDARY OPENER ~COMMA* CC!  # "if Ada and Ben come"
      conjunction-and-fronted-phrase: >  # "and in May we left"
        CC=+clausal COMMA? <PREP|ADVP|NP[when] PLAIN* COMMA? / CS|WHADVP ~COMMA|STOP+ COMMA>
        <NP[subject] ADVP? NEW_VERB[~reports] / COMMA NP TAIL* NEW_VERB[~reports]>
      conjunction-after-comma: >  # "..., but after tea the men left"
        COMMA CC=+clausal COMMA? PREP|ADVP|CS|WHADVP|NP[when] ~FINITE* NP ADVP? NEW_VERB[~reports]

      # The noun phrase that starts a clause, once any fronted ones are passed over.
      fronted-time: CLAUSE_START NP[when]! <COMMA / NP>  # "Last week we left"
      fronted-noun-phrase: >  # "A keen cook, Ada baked"
        BEGIN NP! TAIL* <CSIN PLAIN*>? COMMA NP <PREP NP>* ADVP? NEW_VERB[~reports]
      # "The dog barked", "Neither Ada nor Ben came"
      first-noun-phrase: CLAUSE_START CC2? NP=+subject ~COLON["; :"]|.* FINITE|VB|VBN
      gerund: >  # "Swimming is fun"
        <CLAUSE_START / FRONT COMMA / BOUNDARY OPENER ~COMMA|STOP+ COMMA> VBG|TO=+subject PLAIN*
        NEW_VERB
      # "In May, the men left"
      after-fronted-comma: FRONT COMMA ADVP? NP=+subject <TO_VERB / TAIL* COMMA NEW_VERB>
      after-clause-verb: >  # "think the dog ran"
        VERB[clause-verb] <ADVP|NP[when]|COMMA / PREP NP>? NP[~when]=+subject TO_VERB
      after-dash: DASH NP=+subject TO_VERB  # "no matter - the dog ran"
      # "it rained, the men left"
      after-comma: COMMA ADVP? NP=+subject <TAIL* RELATIVE? NEW_VERB / TAIL* INSERT FINITE[says]>
      # "If it rains, the men leave"
      after-subordinate-clause: BOUNDARY OPENER ~COMMA|STOP+ COMMA NP=+subject TO_VERB
      zero-relative: NP|ADJP|ADVP NP[~when|reflexive]=+subject TAIL* NEW_VERB  # "the dog Ada found"
      # "come on that hurts"
      pronoun-before-free-verb: NP["it you that this"]=+subject ADVP? NEW_VERB
      # "signal the way is clear"
      after-any-verb: VERB|PRT NP=+subject ADVP? FINITE[~inverted|shared|VBD]|FINITE[be|have|do]

  # A main clause is never taken for the object of a verb in what is fronted.
  main-clauses:
    sweep: rightward
    rules:
      first-subject: BEGIN ~FINITE|SUBJECT|OPENER* SUBJECT=+root
      # "If asked, we go"
      after-reduced-clause: BEGIN ~FINITE|SUBJECT* COMMA[~quoting] ADVP? NP[subject]=+root
      after-fronted-clause: >  # "If it rains, we go"
        BEGIN|CC[clausal] ~FINITE|SUBJECT* OPENER ~ANY[root]|COLON|CC[clausal]* FINITE
        ~ANY[root]|COLON* COMMA[~quoting] ADVP? NP[subject]=+root ~FINITE* FINITE[~reports]
      after-fronted-clause-without-comma: >  # "if it fits I will buy it"
        CLAUSE_START CS[~"that"]|WHADVP SUBJECT ~FINITE* FINITE[~clause-verb]
        ~FINITE|PAUSE|OPENER|CC|VERB[clause-verb]* NP[subject]=+root
      last-subject: >  # "If it rains we go"
        BEGIN|CC[clausal] CC? CS|WHADVP ~ANY[root]|COLON* FINITE <~ANY[root]|COLON|COMMA*
        ~OPENER|CC|COMMA>? NP[subject]=+root ~SUBJECT|QUERY* END
