# Stage 4: subjects, predicates and the phrases inside them.

# The report's procedure: each verb group divides a subject from a predicate, and inside each
# subject and object a gerund, participle, infinitive or preposition takes all to its right.
report:
  verb_group: VG|VP
  sentence: S
  subject: SUB
  predicate: PRD
  object: OBJ
  phrases:
    GERUND: VP
    PARTICIPLE: VP
    INFINITIVE: VP
    PREP: PP

# The improved rules keep the report's right-to-left order. When a word's turn comes, all that
# follows it has been built, while what precedes it is still basic constituents. A modifier is
# thus offered to the nearest head first, and "!" passes it on to one further left.
passes:
  phrases:
    sweep: leftward
    rules:
      # ---- Parentheses and interruptions ----
      parenthesis: (PRN -LRB- ~-RRB-|-LRB-+ -RRB-)
      between-dashes: (PRN DASH ~DASH|STOP+ DASH)
      interrupting-report: (PRN+reports COMMA S[reports]|SINV COMMA) FINITE_VP|S|NP|THAT|INF

      # ---- Prepositional phrases ----
      for-to: (SBAR IN["for"] (S NP &INF))
      with-absolute: (PP IN["with without"] (S NP VP[VBG]))
      with-predicate: COMMA|BOUNDARY (PP IN["with"] (S NP VP[VBN]|ADJP|INF))
      circumstance-phrase: (PP+adverbial PREP[~"of"] NP[circumstance])
      time-phrase: (PP+when PREP NP[when])
      amount-phrase: (PP+amount PREP NP[amount])
      name-phrase: (PP+named PREP NP[NNP|NNPS])
      bare-phrase: (PP+bare PREP BARE)
      prepositional-phrase: (PP PREP NP)
      preposition-and-gerund: (PP+adverbial PREP (NONFINITE ADVP|NT? VP[VBG]))
      preposition-and-other: (PP PREP[~direction] PP|WH|ADJP|ADVP)
      out-of: (PP PREP["out"] PP["of"])
      as-participle: (SBAR INA (S VP))
      direction-as-adverb: (ADVP PREP[direction])
      linked-prepositional-phrases: (PP+joined CC2? ^PP <COMMA PP>* COMMA? CC ADVP|NT? PP)

      # ---- Subordinate clauses ----
      that-clause: (THAT CS["that whether"] COMMA? S)
      if-question: VERB["ask asked asks know see wonder wondered determine check"] (THAT CS["if"] S)
      whether-to: (THAT CS["whether"] INF)
      adverbial-clause: (SBAR CS S|INF)
      reduced-clause: (SBAR CS (NONFINITE VP[VBG|VBN]|ADJP|PP))
      subordinator-as-preposition: (PP CS[~"that"] NP)
      wh-question: START CC? (SBARQ WHX SQ)
      wh-subject-question: START CC? (SBARQ WHNP (SQ FINITE_VP)) .["?"]
      plural-relative: (WH+plural WHNP (S MIDDLE VP[VBP]|VP["were"]))
      singular-relative: (WH+singular WHNP (S MIDDLE VP[VBZ]|VP["was"]))
      subject-relative: (WH WHNP (S MIDDLE FINITE_VP))
      wh-clause: (WH WHX S|INF)
      linked-clauses:
        for: [THAT, WH, SBAR]
        rule: (%1+joined %1 COMMA? CC %1)
      when-clause: WH["when whenever wherever"]=SBAR

      # ---- Adjectives and adverbs ----
      focused-phrase: {for: [PP, SBAR], rule: "(%1 ADVP[focus] ^&%1)"}
      measured-phrase:
        for: [PP, SBAR]
        rule: (%1 NP[time, ~definite] ^&%1["after before"])
      up-by-amount: (ADVP &ADVP["up down"] <NP[amount] PP["from"]? / PP["from"]>)
      adverb-and-complement: (ADVP &ADVP["ahead apart regardless along together"] PP["of from with"])
      away-from: (ADVP &ADVP["away"] PP["from"])
      adverb-compared: (ADVP ADVP[RBR|"as soon long well much far"] PP["than as"]|SBAR["than as"])
      adjective-compared: (ADJP+full ADJP[~full] PP["than"]|SBAR["than as"])
      adjective-and-phrase: (ADJP+full &ADJP PP[~when, "of to for with about on from in at as by"])
      adjective-extraposed: NP["it"] ~NP|PAUSE* ADJP[~raising-adjective]! INF|THAT
      adjective-and-infinitive: (ADJP+full &ADJP INF)
      adjective-and-clause: (ADJP+full &ADJP[clause-adjective] <THAT / (THAT S)>)
      adjective-and-object: (ADJP+full &ADJP["worth due"] NP)
      linked-adjectives: (ADJP+joined ADJP <COMMA ADJP>* COMMA? CC ADVP|NT* ADJP)
      adverb-in-participle: NP|COMMA (VP ADVP ^&VP[VBN])
      manner-before-participle: VERB[be|have] (VP ADVP[manner] ^&VP[VBN|VBG])

      # ---- Verb phrases ----
      inverted-report: (SINV+reports (VP FINITE[inverted, reports]) NP)
      inverted-clause: ~WHX|START (SINV (VP FINITE[inverted]) NP) ~.["?"]|VP|ADJP|NP
      question: (SQ FINITE[inverted] NT? NP ADVP|NT* <VP / COMPLEMENT*>)
      infinitive: (VP TO MIDDLE VP[VB])
      modal: (VP MD|VERB[do] MIDDLE VP[VB])
      perfect: (VP VERB[have] MIDDLE VP[VBN])
      passive-or-progressive: (VP VERB[be] MIDDLE VP[VBN|VBG])
      get-passive: (VP VERB["get gets got getting"] VP[VBN])
      report-without-quotation: (VP VERB[reports] COMPLEMENT* AFTERTHOUGHT*)
      direct-speech: (VP VERB[says|clause-verb] COMPLEMENT* COMMA[quoting]|COLON[":"] S|SQ|SBARQ)
      clause-without-subject: NP|WHNP NP[subject] (VP FINITE[clause-verb] (THAT (S FINITE_VP[~shared]))) ~FINITE_VP
      clause-object: (VP VERB NP|PP|ADVP|PRT* (THAT S))
      object-and-infinitive: (VP VERB[raising-verb, ~passive] (S NP &INF) COMPLEMENT* AFTERTHOUGHT*)
      object-and-bare-verb: (VP VERB[causative] (S NP VP[VB]) AFTERTHOUGHT*)
      help-and-bare-verb: (VP VERB["help helps helped helping"] (S VP[VB]))
      make-it-adjective: (VP VERB[complex-verb] (NONFINITE NP["it"] ADJP INF|THAT|SBAR))
      object-and-predicate: (VP VERB[complex-verb, ~passive] (NONFINITE NP ADJP|NP[~when]|VP[VBG|VBN]) COMPLEMENT* AFTERTHOUGHT*)
      named-as: (VP VBN[complex-verb] (NONFINITE NP[~when]|ADJP) COMPLEMENT* AFTERTHOUGHT*)
      change-and-second-measure: (VP VERB[change-verb] COMPLEMENT+ COMMA PP COMPLEMENT* AFTERTHOUGHT*)
      main-verb: (VP FINITE|VERB[main] COMPLEMENT* AFTERTHOUGHT*)
      other-verb: (VP VERB|TO COMPLEMENT*)

      report-not-low: VERB[says] ~PAUSE* FINITE_VP[~says]! CC VP[says]
      linked-verb-phrases:
        for: [VB, VBG, VBN, VBD, VBZ|MD, VBP|MD]
        rule: (VP+joined VP[%1] <COMMA VP[%1]>* COMMA? CC ADVP? VP[%1])
      linked-finite-verb-phrases: (VP+joined FINITE_VP <COMMA FINITE_VP>* COMMA? CC MIDDLE FINITE_VP)
      longer-series:
        for: [VB, VBG, VBD]
        rule: (VP VP[%1] COMMA &VP[%1, joined])
      linked-infinitives: (VP+joined VP[TO] COMMA? CC &INF)
      infinitive-clause: (INF VP[TO])

      # ---- Subjects ----
      reporting-clause: (S+reports~subject NP[subject] ADVP? VP[reports])
      clause: (S~subject NP[subject] MIDDLE FINITE_VP)
      clause-as-subject: BOUNDARY (S~subject <INF|WH|THAT / (NONFINITE VP[VBG])> MIDDLE FINITE_VP)

      # ---- Noun phrases: coordination ----
      either-or: (NP CC2|NP["both either neither"] ^&NP[joined])
      alternative-measure: (NP+apposed NP[amount] COMMA CC["or"] NP[amount] COMMA?)
      rate: (NP+full NP[amount] NP[indefinite, unit|time]|NP["each apiece"])
      emphatic-pronoun: (NP+full NP NP["itself themselves himself herself"])
      rate-per-item: (NP+full NP[amount] NP[indefinite, NN, ~full])
      conjuncts-of-equal-weight: NP PREP NP[~full]! COMMA? CC NP[full]
      comma-before-conjunction: NP PREP NP! COMMA CC NP
      shared-determiner: (NP+joined &NP[definite|indefinite, NN, ~full|joined] CC &BARE[NN])
      conjunct-after-apposition: NP COMMA NP! COMMA CC NP[apposed]
      linked-noun-phrases: (NP+joined NP COMMA? CC ADVP? NP)
      series-of-heads: NP PREP NP[~full]! COMMA NP[joined, full]
      series: (NP+joined+listed NP COMMA &NP[joined])
      semicolon-series: (NP+joined+listed NP <COLON[";"] NP>+ COLON[";"]|COMMA CC NP)

      # ---- Noun phrases: prepositional phrases ----
      pronoun-takes-nothing: NP[PRP|EX]! ~COMMA
      verb-selects-of: VERB[verb-of] NP! PP["of"]
      phrase-shared-by-conjuncts: NP[NN, ~time] CC BARE[NN]! PP["of"]
      of-phrase: (NP+full HOST PP["of"])
      noun-selects:
        for: [to noun-to, from noun-from, on noun-on, in noun-in, with noun-with, at noun-at,
              by noun-by, into noun-into, over noun-over, as noun-as]
        rule: (NP+full <&NP[%2, full] / NP[%2]> PP["%1", ~when])
      amount-at-a-time: PREP["from with"] (NP+full NP[amount] PP[when])
      amount-of-something: (NP+full NP[amount] PP["in", bare])
      time-takes-nothing: PREP|NP|VERB NP[when]! PP|INF|VP[VBN|VBG]
      name-passes-up: NP[~NNP|NNPS] PREP NP[NNP|NNPS|amount]! PP[~named]
      in-subject: SUBJECT SINCE_VERB* (NP+full HOST PP)
      subject-itself: (NP+full <&NP[subject, full] / NP[subject]> PP)
      before-any-verb: START ~VERB* (NP+full HOST PP)
      verb-selects:
        for: [to verb-to, from verb-from, on verb-on, in verb-in, with verb-with, for verb-for,
              at verb-at, about verb-about]
        rule: VERB[%2] PRT? <NP INO>* NP! PP["%1"]
      time-goes-to-verb: NP! PP[when]
      circumstance-goes-to-verb: NP! PP[adverbial, ~"for"]
      after-be-or-comma: VERB[be]|COMMA ADVP|NT? <NP PREP>* (NP+full HOST PP)
      name-takes-little: NP[NNP|NNPS]! PP[~"in such", ~named]
      second-phrase: NP[full]! PP[~"such than between for in"]
      usually-nominal: (NP+full HOST PP["for in on with about between among against such like per than toward towards"])

      # ---- Noun phrases: clauses and participles ----
      noun-and-that-clause: (NP+full &NP[clause-noun, ~full] THAT)
      noun-and-infinitive: (NP+full &NP[infinitive-noun, ~full] INF)
      infinitive-after-phrase: (NP+full &NP[infinitive-noun] INF)
      infinitive-relative: (NP+full NP[purpose-noun] (WH INF))
      infinitive-in-subject: (NP+full NP[subject] (WH INF))
      higher-antecedent: NP PREP NP[when|amount]! COMMA? WH["which who that"]
      person-antecedent: NP[person|agent|NNP] PREP NP[~person|agent|NNS]! COMMA? WH["who whose"]
      plural-antecedent: NP[NNS] PREP NP[NN|NNP, ~joined]! COMMA? WH[plural]
      singular-antecedent: NP[NN|NNP] PREP NP[NNS]! COMMA? WH[singular]
      relative-clause: (NP+full HOST WH[~"what how"])
      told-that: VERB[tell-verb] NP! THAT|S
      that-relative: (NP+full HOST THAT["that"])
      fronted-without-comma: FRONT PREP NP[~subject]! S ~COMMA
      fronted-time: BOUNDARY NP[when]! S
      time-before-clause: VERB[clause-verb] PREP? NP! S
      zero-relative: (NP+full HOST (WH S))
      small-clause: VERB[complex-verb]|IN["with without"] NP! VP[VBG]|ADJP
      reduced-relative: (NP+full HOST VP[VBN|VBG])
      adjective-after-noun: (NP+full HOST ADJP[full])
      noun-and-parenthesis: (NP+full HOST PRN[~reports])
      adverb-after-noun: (NP+full NP ADVP["alone here there abroad else"])

      # ---- Noun phrases: after a comma ----
      comment-on-clause: PREP NP[when|amount]! COMMA NP[indefinite] STOP
      closed-apposition: (NP+apposed NP <COMMA NP|WH|ADJP>+ COMMA) FINITE_VP|PP|ADVP|INF
      apposition: (NP+apposed NP <COMMA NP|WH|ADJP>+)
      example: (NP+apposed NP COMMA PP["such including like"] COMMA?)
      inserted-participle: (NP+apposed NP COMMA VP[VBN, ~causal-participle]|PP["of"] COMMA?)
      clause-with-insert: (S~subject NP[subject] <ADVP|NT|PRN|PP|NP / COMMA FRONTED+ COMMA?>* COMMA? FINITE_VP)

      # ---- Clauses ----
      fronted-phrases: BOUNDARY|VERB[clause-verb] (S <FRONTED COMMA?>+ ^&S[~joined|reports])
      fronted-after-that: CS COMMA (S <FRONTED COMMA?>+ ^&S[~joined|reports])
      fronted-before-linked: BOUNDARY (S <FRONTED COMMA?>+ ^S[joined])
      linked-inner-clauses: CS|VERB|WHX|COMMA[quoting] (S+joined S CC S[~reports])
