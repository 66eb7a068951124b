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
      clause-in-parentheses: >  # "(it was May)"
        (PRN+clausal-aside -LRB- CC|ADVP? S|VP|SBAR|SQ|SBARQ|WH ~-RRB-|-LRB-* -RRB-)
      parenthesis: (PRN -LRB- ~-RRB-|-LRB-+ -RRB-)  # "(in May)"
      between-dashes: (PRN DASH ~DASH|STOP+ DASH)  # "the mill - a ruin - fell"
      # "the well, she said, is dry"
      interrupting-report: (PRN+reports COMMA S[reports]|SINV COMMA) FINITE_VP|S|NP|THAT|INF|SBAR|PP

      # ---- Prepositional phrases ----
      for-to: (SBAR IN["for"] (S NP[~when] &INF))  # "for her to go"
      with-absolute: (PP IN["with without"] (S NP VP[VBG]))  # "with prices rising"
      # "With the door shut, ..."
      with-predicate: COMMA|BOUNDARY (PP IN["with"] (S NP VP[VBN]|ADJP|INF|PP))
      # The marks say what kind of object a phrase has, which decides where it attaches.
      # "for example"
      for-instance: (PP+parenthetic PREP["for"] NP["example instance", ~definite|indefinite|full])
      circumstance-phrase: (PP+adverbial PREP[~"of"] NP[circumstance])  # "in this way"
      time-phrase: (PP+when PREP NP[when])  # "on Monday"
      amount-phrase: (PP+amount PREP NP[amount])  # "by 5%"
      name-phrase: (PP+named PREP NP[NNP|NNPS])  # "in Lima"
      bare-phrase: (PP+bare PREP BARE)  # "by train"
      pronoun-phrase: (PP+personal PREP NP[PRP, ~full|joined])  # "for me"
      # "on the shelf"
      prepositional-phrase: (PP PREP NP)
      preposition-and-gerund: (PP+adverbial PREP (NONFINITE ADVP|NT? VP[VBG]))  # "by asking"
      # "from under the bed"
      preposition-and-other: (PP PREP[~direction] PP|WH|THAT["whether"]|ADJP|ADVP)
      preposition-and-adjective: (PP PREP["in"] ADJP) PAUSE  # "in general"
      preposition-and-question: (PP PREP["in over"] WH["what how who which"])  # "in how it works"
      out-of: (PP PREP[direction] PP)  # "out of the door"
      as-participle: (SBAR INA (S VP))
      wh-word-in-place: (PP PREP WHNP) PAUSE  # "you went with whom?"
      stranded-preposition: >  # "what it is for"
        VERB|ADJP|NP|PRT|ADVP (PP PREP[~"up down out off over around along by before since inside
        outside"]) PAUSE|PP|ADVP|CC|SBAR|FINITE_VP|INF
      preposition-and-list: (PP PREP COLON NP)  # "consists of: flour and salt"
      direction-as-adverb: (ADVP PREP[direction])
      from-to: >  # "ranges from red to blue"
        START|VERB["range ranges ranged ranging vary varies varied varying"] (PP PP["from"]
        PP["to"])
      # "ran to it and in the end won"
      phrase-opens-verb: PP! COMMA? CC PP COMMA? ADVP? FINITE_VP[shared]
      # "in May and in June"
      linked-prepositional-phrases: (PP+joined CC2? ^PP <<COMMA PP>+ COMMA?>? CC ADVP|NT? PP)
      not-only-phrase:  # "not only here but there"
        for: [PP, SBAR, ADVP]
        rule: (%1 CC2 ^&%1[joined])

      # ---- Subordinate clauses ----
      whether-or-not-last: (THAT CS["whether"] S CC["or"] NT)  # "whether it rains or not"
      that-clause: (THAT CS["that whether"] COMMA? S)
      # "ask if it fits"
      if-question: VERB["ask asked asks know see wonder wondered determine check"] (THAT CS["if"] S)
      whether-to: (THAT CS["whether"] INF)  # "whether to go"
      adverbial-clause: (SBAR CS S|INF)  # "if it rains"
      preposition-as-subordinator: (SBAR IN["like for"]|CSIN|INA S)  # "it looks like it may rain"
      reduced-clause: (SBAR CS|WHADVP["when where"] (NONFINITE ADVP|NT* VP[VBG|VBN]|ADJP|PP))
      verbless-clause: >  # "if so"
        (SBAR CS["if though although unless"] (FRAG <NT? ADVP / NT NP? / NP["anything any"]>)) PAUSE
      subordinator-as-preposition: (PP CS[~"that"] NP)  # "once a week"
      wh-question: (SBARQ WHX SQ)  # "why did it stop"
      # "Who rang?"
      wh-subject-question: BEGIN CC|ADVP|ASIDE|COMMA* (SBARQ WHNP (SQ MIDDLE FINITE_VP)) QUERY
      plural-relative: (WH+plural WHNP (S MIDDLE VP[VBP]|VP["were"]))  # "that bark"
      singular-relative: (WH+singular WHNP (S MIDDLE VP[VBZ]|VP["was"]))  # "that barks"
      # "which, left alone, grows"
      relative-with-insert: (WH WHNP (S COMMA FRONTED COMMA FINITE_VP))
      subject-relative: (WH WHNP (S <MIDDLE / PP|SBAR|NP[when]> FINITE_VP))  # "who left"
      wh-clause: (WH WHX S|INF)  # "what we need"
      wh-word-alone: VERB|NP|CC|ADJP (WH WHX) PAUSE  # "I wonder why"
      linked-clauses:
        for: [THAT, WH, SBAR]
        rule: (%1+joined %1 COMMA? CC %1)
      when-clause: WH["when whenever wherever"]=SBAR  # "when it rains"

      # ---- Adjectives and adverbs ----
      back-to: (ADVP &ADVP["back"] PP["to into from"])  # "back to the shore"
      negated-phrase:  # "..., not in May"
        for: [PP, SBAR]
        rule: COMMA|COLON|CC (%1 NT ^&%1)
      adverb-compared: >  # "sooner than that"
        <(ADVP ADVP[RBR|"as soon long well much far"] PP["than as"]|SBAR["than as"]) / (ADVP
        ADVP["sometime somewhere"] PP)>
      focused-phrase:  # "only in May"
        for: [PP, SBAR]
        rule: (%1 ADVP[focus] ^&%1)
      # "up 5% from May"
      up-by-amount: (ADVP &ADVP["up down"] <NP[amount] PP["from"]? / PP["from"]>)
      # "late in the winter"
      early-in-period: (ADVP+when &ADVP["early late earlier later"] PP["in", when])
      away-from: (ADVP &ADVP["away back next close"] PP["from to"])  # "back to the shore"
      no-matter: BOUNDARY|COMMA (ADVP &NP["matter", indefinite] WH|SBAR)  # "no matter who calls"
      adjective-compared: (ADJP+full ADJP[~full] PP["than"]|SBAR["than as"])
      adjective-selects-in: >  # "rich in iron"
        (ADJP+full &ADJP["interested involved rich high low successful active present similar
        different effective useful"] PP["in"])
      adjective-passes-for: >  # "is cold for May"
        ADJP[~raising-adjective|"good bad responsible available necessary suitable famous important
        essential ready grateful"]! PP["for on at"]
      # "fond of tea"
      adjective-and-phrase: (ADJP+full &ADJP PP[~when, "of to for with about on from"])
      # "it is hard to say"
      adjective-extraposed: NP["it"] ~NP|PAUSE* ADJP[~raising-adjective]! INF|THAT
      adjective-selects:  # "good at sums"
        for: [convertible into, angry at, good at, due in]
        rule: (ADJP+full &ADJP["%1"] PP["%2"])
      adjective-and-infinitive: (ADJP+full &ADJP INF)  # "able to swim"
      # "sure that it fits"
      adjective-and-clause: (ADJP+full &ADJP[clause-adjective] <THAT / (THAT S)>)
      so-that-clause: (ADJP+full ADJP[graded] THAT|PP["as"])  # "so cold that it froze"
      adjective-and-object: (ADJP+full &ADJP["worth due"] <NP / (NONFINITE VP[VBG])>)
      not-only-adjective: (ADJP CC2 ^&ADJP[joined])  # "both cold and wet"
      series-of-adjectives: (ADJP ADJP COMMA &ADJP[joined])  # "cold, wet and dark"
      # "very cold and rather wet"
      linked-adjectives: (ADJP+joined ADJP <COMMA ADJP>* COMMA? CC ADVP|NT* ADJP)
      unlike-adverbials: (UCP ADVP[~before-verb] CC PP)  # "quickly and with care"
      adverb-in-question: FINITE[asks] NT? NP ADVP! VP  # "have you ever flown"
      adverb-in-participle: NP|COMMA (VP ADVP ^&VP[VBN])

      # ---- Verb phrases ----
      inverted-report: (SINV+reports (VP FINITE[inverted, reports]) NP)  # "said Ada"
      # "here is the key"
      inverted-clause: ~WHX|START (SINV (VP FINITE[inverted, ~asks]) NP) ~QUERY|VP|ADJP|NP
      inverted-condition: >  # "Had I known, ..."
        ~ADVP|CC|CC2 (SBAR (SINV FINITE[inverted, ~asks, "had should were"] NP NT? VP)) COMMA
        ~QUERY* END
      # "nor did she go"
      inverted-auxiliary: (SINV FINITE[inverted, ~asks] NP ADVP|NT* VP) ~QUERY* END
      question: (SQ FINITE[inverted] NT? NP MIDDLE <VP / COMPLEMENT* SBAR?>)  # "did she go"
      infinitive: (VP TO MIDDLE VP[VB])  # "to go"
      modal: (VP MD|VERB[do] MIDDLE VP[VB])  # "may go"
      need-not: (VP VERB["need needs dare dared"] NT VP[VB])  # "need not ask"
      modal-alone: (VP MD[~"ought"] NT?) INF  # "do what you can to help"
      perfect: (VP VERB[have] MIDDLE VP[VBN])
      passive-or-progressive: (VP VERB[be] MIDDLE VP[VBN|VBG])  # "is going"
      get-passive: (VP VERB["get gets got getting"] VP[VBN])  # "got paid"
      bare-verb-after-be: (VP FINITE[be] (S VP[VB, ~imperative]))  # "all I did was ask"
      go-and-do: (VP VB["go come"] VP[VB])  # "go find her"
      report-without-quotation: >
        <(VP VERB[reports] COMPLEMENT* AFTERTHOUGHT*) STOP / (VP VERB[reports] COMPLEMENT*)>
      direct-speech: >  # "said, 'It is late'"
        (VP VERB[says|clause-verb] COMPLEMENT* <COMMA[quoting]|COLON[":"] S[~reports]|SQ|SBARQ /
        COMMA[quoting] INTJ|NP|ADJP >)
      unquoted-speech: >  # "I said, it is late"
        NP[subject, root] ADVP? (VP FINITE[says] COMPLEMENT* COMMA S[~reports]|SQ|SBARQ)
      clause-without-subject: >  # "a plan we think will work"
        NP|WHNP NP[subject] (VP FINITE[clause-verb] (THAT (S FINITE_VP[~shared]))) ~FINITE_VP
      # "said it was late and that we must go"
      linked-clause-objects: (VP VERB[clause-verb] (THAT (THAT S) COMMA? CC THAT))
      # "think it fits"
      clause-object: (VP VERB[~motion] NP|PP|ADVP|PRT* (THAT S[~root]) AFTERTHOUGHT*)

      # An object that is also the subject of what follows.
      object-and-infinitive: >  # "want her to go"
        (VP VERB[raising-verb, ~passive|"need needs needed find found get got lead led"] (S NP &INF)
        COMPLEMENT* AFTERTHOUGHT*)
      let-go: (VP VERB["let lets letting"] VP["go"])  # "let go of it"
      # "let her go"
      object-and-bare-verb: (VP VERB[causative] (S NP ADVP|NT|FLOAT* VP[VB]) AFTERTHOUGHT*)
      help-and-bare-verb: (VP VERB["help helps helped helping"] (S VP[VB]))  # "help build it"
      # "make it easy to read"
      make-it-adjective: (VP VERB[complex-verb] (NONFINITE NP["it"] ADJP INF|THAT|SBAR))
      object-and-predicate: >  # "keep the door shut"
        (VP VERB[complex-verb, ~passive] (NONFINITE NP ADJP|VP[VBG|VBN]) COMPLEMENT* AFTERTHOUGHT*)
      object-and-title: >  # "called him a fool"
        (VP VERB[complex-verb, ~passive|"get gets got getting leave leaves left keep keeps kept hold
        holds held"] (NONFINITE NP NP[~when|"home"]) COMPLEMENT* AFTERTHOUGHT*)
      get-it-done: >  # "had it mended"
        (VP VERB[have|"get gets got getting want wants wanted"] (NONFINITE NP VP[VBN])
        AFTERTHOUGHT*)
      object-and-participle: >  # "saw her leaving"
        (VP VERB[causative, ~passive|have] (NONFINITE NP VP[VBG|VBN]) AFTERTHOUGHT*)
      named-as: >  # "was named captain"
        (VP VBN[complex-verb, passive]|VBN[complex-verb, ~main] (NONFINITE NP[~when]|ADJP)
        COMPLEMENT* AFTERTHOUGHT*)

      # Which verb takes an afterthought. By default it is the main verb of the nearest clause.
      comma-ends-embedded: >  # "left when it rained, at noon"
        WHX|CS[~"that"] ~FINITE* (VP FINITE COMPLEMENT*) COMMA PP|ADVP|NP|SBAR|INF|CC
      # "may rise, according to Ada"
      source-goes-to-first-verb: (VP VERB[main] COMPLEMENT*) COMMA PP["according compared"]
      # "lay hidden"
      verb-and-participle: (VP VERB[linking|motion] ADVP? (NONFINITE VP[VBN]) COMPLEMENT*)
      # "tried to leave before it rained"
      when-goes-low: TO (VP VERB COMPLEMENT* SBAR["so as before until"])
      verb-takes-the-rest: >  # "it came late and in pieces"
        NP[root] ~FINITE|OPENER* <FINITE ADVP|NT|AUX*>? (VP FINITE|VERB[main] COMPLEMENT*
        AFTERTHOUGHT* COMMA|DASH? CC|COLON[":"] LEFTOVER <COMMA? LEFTOVER>*) .|END
      # "was cold and shivering"
      adjective-and-participle: VERB[be|linking] (UCP ADJP COMMA? CC ADVP? VP[VBN|VBG])
      comment-goes-to-speaker: >  # "said it failed, citing rain"
        VERB[says] ~STOP* (VP FINITE|VERB[main] COMPLEMENT*) COMMA VP["citing adding noting arguing
        saying"]
      main-verb: (VP FINITE|VERB[main] COMPLEMENT* AFTERTHOUGHT*)  # "left at noon, as planned"
      gerund-takes-afterthought: COMMA (VP VBG COMPLEMENT* SBAR)  # "..., leaving when it rained"
      other-verb: (VP VERB|TO COMPLEMENT*)  # "to eat a pear"

      # Coordination.
      simple-past-goes-high: >  # "took what was left and ran"
        VBD[~be|have] ~STOP* FINITE_VP[be|have|MD]! COMMA? CC ADVP? VP[VBD, ~be|have]
      comma-leaves-inner-clause: >  # "sang when she cooked, and swept"
        FINITE ~STOP|CC|COMMA* OPENER ~FINITE* FINITE_VP! COMMA CC ADVP? FINITE_VP
      not-only-verb: (VP CC2 ^&VP[joined])  # "both sang and played"
      linked-verb-phrases:  # "sang a song and left"
        for: [VB, VBG, VBN, VBD, VBZ|MD, VBP|MD]
        rule: (VP+joined VP[%1] <COMMA VP[%1]>* COMMA? CC MIDDLE VP[%1])
      linked-finite-verb-phrases: >  # "came and is staying"
        (VP+joined FINITE_VP <COMMA FINITE_VP>* COMMA? CC <MIDDLE / PP COMMA? ADVP?> FINITE_VP)
      longer-series:  # "came, saw and won"
        for: [VB, VBG, VBD, VBP, VBZ, VBN]
        rule: (VP VP[%1] COMMA &VP[%1, joined])
      then-links-verbs:  # "he bowed, then left"
        for: [VB, VBD, VBZ, VBP]
        rule: (VP VP[%1] COMMA ADVP["then yet just"] VP[%1])
      linked-infinitives: (VP+joined VP[TO] COMMA? CC &INF)  # "to eat and to rest"
      # "not to go"
      negative-infinitive: (INF NT|ADVP["never only just even simply mainly partly"] ^&INF)
      infinitive-clause: (INF VP[TO])  # "to go home"

      # ---- Subjects ----
      either-in-subject: CC2 NP[subject, joined]! MIDDLE FINITE_VP  # "neither Ada nor Ben came"
      reporting-clause: (S+reports~subject NP[subject] ADVP? VP[reports])  # "..., she said"
      clause: (S~subject NP[subject] MIDDLE FINITE_VP)  # "the dog barked"
      imperative-clause: (S+root VP[imperative])  # "shut the gate"
      clause-as-subject: >  # "what you need is sleep"
        BOUNDARY|COMMA (S~subject <INF|WH|THAT / (NONFINITE VP[VBG])> MIDDLE FINITE_VP)

      # ---- Noun phrases: coordination ----
      # "either tea or milk"
      either-or: <(NP CC2 ^&NP) / (NP NP["both either neither"] ^&NP[joined])>
      rate-first: NP[amount] NP[indefinite, unit]|NP["each apiece"]!  # "$5 a day"
      # "ten miles, or 16 km"
      alternative-measure: (NP+apposed NP[amount] COMMA CC["or"] NP[amount] COMMA?)
      rate: (NP+full NP[amount] NP[indefinite, unit|time]|NP["each apiece"])  # "$5 a day"
      emphatic-pronoun: (NP+full NP NP[reflexive, ~"myself yourself"])  # "the king himself"

      # A conjunct is passed up to a head that is more like the next conjunct.
      # "the price of tea and the weather"
      same-determiner: NP[definite] PREP NP[~definite|NNP]! COMMA? CC NP[definite]
      both-names: NP[NNP] PREP NP[~NNP]! COMMA? CC NP[NNP]  # "Ada from the shop and Ben"
      clause-of-both: NP CC NP! WH[plural]  # "a cat and a dog that fight"
      conjuncts-of-equal-weight: >  # "Ada Roe of Lima and Ben Ito of Quito"
        NP PREP NP[~full]! COMMA? CC NP[full, definite|indefinite|action|NNP]
      comma-before-conjunction: NP PREP NP! COMMA CC NP  # "a jar of jam, and bread"
      # "the old cup and cracked saucer"
      shared-determiner: (NP+joined &NP[definite|indefinite, NN, ~full|joined] CC &BARE[NN])
      relative-in-conjunct: NP[~full|apposed]! COMMA CC NP[apposed]  # "Ada, and Ben, who sang"
      trailing-dots: NP! COMMA["... .. ...."]  # "a cat ... a dog"
      # "$5 in May and $6 in June"
      amount-in-conjunct: NP[amount] PREP NP[~amount]! COMMA? CC NP[amount]
      linked-noun-phrases: (NP+joined NP <COMMA? CC ADVP|NT? / COMMA NT> NP)  # "a tent and a stove"
      # "a cup of tea, a slice of pie and a bun"
      series-of-heads: NP PREP NP[~full]! COMMA NP[joined, full]
      # "Ada, owner and manager,"
      posts-in-apposition: (NP+apposed NP[NNP, ~joined] COMMA NP[person|agent, joined, NN] COMMA?)
      series: (NP+joined NP COMMA &NP[joined])  # "a tent, a stove and a map"

      # ---- Noun phrases: prepositional phrases ----
      subject-of-question: FINITE[inverted, ~reports] NT? NP! VP|ADJP  # "is the door shut"
      # "warmer in May than in June"
      than-goes-to-comparative: ADJP[JJR]|ADVP[RBR] PREP NP! PP["than"]
      # "painters Ada Roe and Ben Ito"
      name-after-role: (NP+full NP[person|agent, ~definite|indefinite] NP[NNP])
      pronoun-takes-nothing: NP[PRP|EX]! ~COMMA  # "put it in the box"
      pronoun-takes-no-appositive: NP[PRP, ~subject]! COMMA ~CC  # "ask him, the fool"
      for-example: NP! PP[parenthetic]
      # "take part in it"
      idiom: VERB[light-verb] NP["advantage place pace way refuge care part use effect"]! PP
      phrase-shared-by-conjuncts: NP[NN, ~time] CC BARE[NN]! PP["of"]  # "the size and weight of it"
      such-as: (NP+full NP[such] PP["as"])  # "such pets as cats"
      of-phrase: (NP+full HOST PP["of"])  # "the door of the barn"

      # Heads that select the preposition.
      # "sold the cart for $9"
      price-goes-to-verb: VERB[trade-verb] ~VERB|PAUSE* NP! PP["for", amount]
      # "raised the limit to $9"
      change-to-amount: VERB[change-verb] ~VERB|PAUSE* NP! PP["to from", amount]
      verb-selects:  # "borrowed a pen from Ada"
        for: [to verb-to, for verb-for, from verb-from]
        rule: VERB[%2] NP! PP["%1"]
      verb-selects-later:  # "filled a jar of clay with jam"
        for: [on verb-on, with verb-with]
        rule: VERB[%2] <NP PREP>* NP! PP["%1"]
      noun-selects:  # "the key to the shed"
        for: [to noun-to, from noun-from, in noun-in, with noun-with, at noun-at, by noun-by,
              into noun-into, over noun-over, as noun-as]
        rule: (NP+full <&NP[%2, full] / NP[%2]> PP["%1", ~when])
      post-at-firm: NP[person|agent] INO NP! PP["at for"]  # "head of sales at Acme"
      higher-noun-selects:  # "the return of the men to Lima"
        for: [to noun-to, from noun-from, in noun-in, with noun-with, at noun-at, by noun-by,
              into noun-into, over noun-over]
        rule: NP[%2] PREP NP! PP["%1", ~when]

      # Amounts and times.
      amount-at-a-time: PREP["from with"] (NP+full NP[amount] PP[when])  # "from 5% in May"
      first-amount: (NP+full NP[amount] PP) CC NP[amount, full]  # "$5 in May and $6 in June"
      # "5% in May and 6% in June"
      second-amount: NP[amount] PREP NP CC (NP+full NP[amount] PP)
      period-ended: (NP+full NP[time] VP["ended ending"])  # "the year ended in May"
      # "from $5 a year ago"
      amount-earlier: PREP["from with"] (NP+full NP[amount] ADVP[when]|NP[when])
      time-takes-nothing: PREP|NP|VERB NP[when]! PP|INF|VP[VBN|VBG]  # "left on Monday for Lima"
      # "a map of Peru on the wall"
      name-passes-up: NP[~NNP|NNPS] PREP NP[NNP|NNPS|amount]! PP[~named]
      # "the inspection of huts by guards"
      agent-of-action: NP[action] INO NP[~action]! PP["by in with"]

      # Before the verb, only a noun can take the phrase.
      subject-itself: (NP+full <&NP[subject, full] / NP[subject]> PP)  # "the key on the hook fell"
      before-any-verb: START ~VERB* (NP+full HOST PP)  # "A walk in the hills"

      # After it, the verb comes first if it needs a place, or the phrase is adverbial.
      # "is a gift to us"
      after-be: VERB[be] ADVP|NT* (NP+full HOST PP[~when, ~"because due despite"])
      verb-of-placing: >  # "put the jar on the shelf"
        VERB["put puts putting place placed keep kept spend spent set leave left base focus"] PRT?
        <NP INO>* NP! PP["in on"]
      time-goes-to-verb: NP! PP[when]  # "sold the car in May"
      circumstance-goes-to-verb: NP! PP[adverbial, ~"for"]  # "cut the cloth in this way"
      name-takes-little: NP[NNP|NNPS]! PP[~"in such", ~named]  # "met Ada for tea"
      second-phrase: NP[full]! PP[~"such than between for in"]  # "put a jar of jam on it"

      # Otherwise go by the preposition, unless the noun is an unlikely head.
      in-after-plural: VERB NP[NNS, ~action|indefinite]! PP["in", ~bare]  # "grew beans in the yard"
      in-a-named-place: VERB NP[~action|agent]! PP["in", named]  # "bought a hat in Lima"
      # "held the pen like a knife"
      like-goes-to-verb: VERB[~be] NP[definite]! PP["like about against"]
      # "cut bread with a knife"
      with-after-object: VERB NP[~action|indefinite|agent|person]! PP["with"]
      # "wrote a note in pencil"
      singular-object-and-in: VERB NP[NN, ~action|agent|somebody]! PP["in"]
      # "cut it off the loaf with a knife"
      definite-takes-little: NP[NN, definite, ~action]! PP["with"]
      own-place: NP[definite, place]! PP[~"between"]  # "left my room in a hurry"
      after-motion: VERB[motion] PRT|ADVP? PREP NP[~NNS]! PP  # "went to a show with Ada"
      pronoun-goes-to-verb: NP! PP[personal, "for with on in"]  # "fix the tap for me"
      # "was sold to Ada in Leeds"
      passive-takes-it: VBN[passive] PREP NP[~indefinite|action]! PP["in for"]
      of-object-passes-for: NP INO NP[~action|NNS]! PP["for"]  # "a cup of tea for Ada"
      change-from: (NP+full NP[noun-in, indefinite] PP["from"])  # "a dip from Monday's level"
      amount-takes-little: NP[amount]! PP["for"]  # "saved $5 for a hat"
      # "a book about bees"
      usually-nominal: >
        (NP+full HOST PP["for in on with about between among against such like per than regarding
        over around concerning including"])
      phrase-after-action: (NP+full NP[action] PP["by over from"])  # "an inspection by guards"
      origin: (NP+full NP[~amount|NNP] PP["from", named])  # "a wine from Chile"

      # ---- Noun phrases: clauses and participles ----
      noun-and-that-clause: (NP+full &NP[clause-noun, ~full] THAT)  # "the fact that it fits"
      # "a way for us to meet"
      noun-and-for-clause: (NP+full NP[infinitive-noun|purpose-noun] SBAR["for"])
      # "use a key to open it"
      purpose-after-verb: VERB["use used uses using take took takes taken do did"] NP! INF
      infinitive-after-phrase: (NP+full &NP[infinitive-noun] INF)  # "a chance to win"
      infinitive-relative: (NP+full NP[purpose-noun] (WH INF))  # "a way to win"
      infinitive-in-subject: (NP+full NP[subject] (WH INF))  # "the man to ask is Ben"

      # A relative clause passes over a noun that is an unlikely antecedent, or does not agree.
      relative-after-definite: NP[definite] INO BARE! WH|VP[VBN]|S  # "the cup of tea that I spilt"
      # "a test of nerve, a trial"
      appositive-like-head: NP[indefinite] PREP NP! COMMA NP[indefinite]
      which-after-of: NP INO NP[~NNP]! COMMA WH["which"]  # "a jar of jam, which broke"
      # "the owner of the shop, who"
      person-antecedent: NP[person|agent|NNP] PREP NP[~person|agent|NNS]! COMMA? WH["who whose"]
      # "jars of jam that leak"
      plural-antecedent: NP[NNS] PREP NP[NN|NNP, ~joined]! COMMA? WH[plural]
      # "a box of pens that leaks"
      singular-antecedent: NP[NN|NNP] PREP NP[NNS]! COMMA? WH[singular]
      # "a map of Peru that tore"
      name-is-no-antecedent: NP[~NNP] PREP NP[NNP]! WH["that"]|VP[VBN|VBG]
      apposed-antecedent: NP[NNP] COMMA NP! COMMA WH  # "Ada, a pilot, who"
      relative-clause: (NP+full HOST WH[~"what how"])  # "the dog that barked"
      told-that: VERB[tell-verb] NP! THAT|S  # "told Ada it was late"
      fronted-without-comma: FRONT PREP NP[~subject]! S ~COMMA  # "In May we left"
      fronted-time: BOUNDARY NP[when]! S  # "Last week we left"
      zero-relative: (NP+full <&NP[full, ~joined] / NP[~NNP]> (WH S[~root]))  # "the dog we found"

      # Participles, adjectives and parentheses.
      # "saw Ada leaving"
      small-clause: VERB[complex-verb|perception|"remember"]|IN["with without"] NP! VP[VBG]|ADJP
      object-of-participle: >  # "got it mended"
        VERB[perception|"get gets got getting want wants keep kept leave left"] NP! VP[VBN]
      using-goes-to-verb: VERB ~STOP* NP! VP["using"]  # "cut the cloth using shears"
      gerund-after-motion: >  # "sat by the fire reading"
        VERB[motion|"spend spends spent spending"] PRT|ADVP? <PREP? NP>* PREP? NP! VP[VBG]
      absolute: >  # "fell, her hat flying"
        VERB ~STOP|COMMA* COMMA (NONFINITE+absolute NP[~indefinite|NNP] VP[VBG|VBN]) .|END|COMMA
      # "had fun swimming"
      trouble-doing: VERB[have] NP["trouble difficulty fun time problem problems luck"]! VP[VBG]
      reduced-relative: (NP+full HOST VP[VBN|VBG])  # "a hut built of stone"
      negated-participle: (NP+full HOST (VP NT ^&VP[VBN|VBG]))  # "mail not sent"
      postposed-adjective: (NP+full NP ADJP["outstanding available due"])
      adjective-after-pronoun: (NP+full NP[somebody] ADJP)  # "something odd"
      adjective-after-noun: (NP+full HOST ADJP[full])
      # "bees see colour (Ito, 2004)."
      citation-ends-clause: VERB ~STOP* NP! PRN[citation|statistic|clausal-aside] PAUSE
      # "we left the dog (it was ill)."
      parenthesis-ends-clause: VERB ~STOP* NP[~NNP]! PRN[~short] .|END
      noun-and-parenthesis: (NP+full HOST PRN[~reports])  # "the mill (a ruin)"
      subject-and-time: (NP+full NP[subject] NP[when]) PP  # "the vote Monday on it"
      # "the storm last month was bad"
      time-after-subject: (NP+full NP[subject, ~PRP|NNP|when] NP[when, ~TMP]) FINITE_VP
      adverb-after-noun: (NP+full NP ADVP["alone apiece"])  # "the fee alone"

      # ---- Noun phrases: after a comma ----
      # The first rules pass an appositive up to an earlier head.
      age: NP[NNP] COMMA NP[CD]! COMMA  # "Ada Roe, 41, ..."
      comma-before-main-subject: NP! COMMA NP[root]  # "When it came to tea, the men left"
      bare-object-takes-no-appositive: PREP BARE! COMMA NP[~listed|joined]  # "in truth, the cook"
      sum-is-no-appositive: NP[~amount|NNP]! COMMA NP[amount, ~CD]  # "sold the farm, $5 an acre"
      # "Ada, the pilot, today resigned"
      time-after-comma: NP[~when]! COMMA NP[TMP|"month week year", when]
      adjective-after-of: NP INO NP! COMMA ADJP  # "a jar of jam, full of seeds"
      state-takes-nothing: NP[NNP] COMMA NP[NNP, ~full]! COMMA NP[~NNP]|VP  # "Lima, Peru, a city"
      # "Ada Roe of Lima, a pilot"
      apposition-to-name: NP[NNP] INO NP[NNP]! COMMA NP[definite|indefinite]
      when-after-date: PREP (NP+apposed NP[when] COMMA SBAR["when"])  # "in May, when it rained"
      # "a day when it rains"
      time-when: (NP+full NP[time|"age point", ~NNP|CD, indefinite] SBAR["when"])
      adverb-in-apposition: >  # "pets, especially cats"
        (NP+apposed NP COMMA (NP ADVP["particularly especially notably primarily mostly mainly
        largely now once"] ^&NP) COMMA?)
      # "the head of the firm, Ada Roe"
      title-then-name: NP[definite|indefinite, ~NNP] INO NP[~NNP]! COMMA NP[NNP]
      # "a run of luck, the first in years"
      appositive-after-of: NP[~NNP] INO NP[~NNP]! COMMA NP[definite|indefinite, ~joined|listed]
      # "in May, the rest left"
      no-appositive-when-fronted: BOUNDARY PREP NP[~subject]! COMMA NP ~COMMA|STOP* FINITE_VP
      no-appositive-to-a-bare-noun: >  # "took up chess, a hard game"
        VERB ~STOP|COMMA* BARE! COMMA NP[definite|indefinite|single, ~joined|listed]
      # "Ada, the pilot, waved"
      closed-apposition: (NP+apposed NP <COMMA NP|WH|ADJP>+ COMMA) FINITE_VP|PP|ADVP|INF
      # "salt, two eggs, some milk"
      list-without-conjunction: (NP+apposed+listed NP COMMA &NP[listed])
      two-in-a-list: (NP+apposed+listed NP COMMA NP[~apposed]) ~COMMA  # "Ada, the pilot"
      apposition: (NP+apposed NP <COMMA NP|WH|ADJP>+)  # "Ada, who waved"
      # "two tools: a saw and a file"
      after-colon: VERB (NP+apposed NP[NNS|indefinite] COLON[":"] NP) STOP
      # "lots of food, including cake"
      example-after-of: NP PREP NP[~NNS]! COMMA PP["such including"]
      example: (NP+apposed NP COMMA PP["such including like"] COMMA?)  # "pets, such as cats"
      # "sat in the hall, lost in thought"
      participle-after-phrase: VERB ~STOP* PREP NP[~NNP]! COMMA VP[VBN]
      # "left for Lima, driven by Ben"
      participle-after-verb: VERB[~be] ~STOP* PREP NP[NNP|when]! COMMA VP[VBN]
      # "the hut, built of stone, ..."
      inserted-participle: (NP+apposed NP COMMA VP[VBN, ~causal-participle|shared]|PP["of"] COMMA?)
      clause-with-insert: >  # "Ada, in the end, left"
        (S~subject NP[subject] <ADVP|NT|PRN|PP|NP / COMMA FRONTED+ COMMA?>* COMMA? FINITE_VP)

      # ---- Clauses ----
      reduced-clause-first: CS[~"that"]|WHADVP VP[VBG|VBN]|ADJP! COMMA  # "When asked, ..."
      # "and, in May, we left"
      fronted-after-conjunction: CC[clausal] COMMA (S <FRONTED COMMA?>+ ^&S[~joined|reports])
      fronted-after-comma: >  # "I know, if it rains we stay"
        FINITE ~STOP* COMMA (S SBAR["if when although while"] COMMA? ^&S[~joined|reports])
      fronted-phrases: BOUNDARY (S <FRONTED COMMA?>+ ^&S[~joined|reports])  # "In May, we left"
      fronted-after-verb: >  # "think if it rains we stay"
        VERB[clause-verb, ~passive] (S <SBAR["if when because although while unless once"] COMMA? /
        ADVP[sentence-adverb] COMMA?>+ ^&S[~joined|reports|root])
      # "that, in May, we left"
      fronted-after-that: CS COMMA (S <FRONTED COMMA?>+ ^&S[~joined|reports])
      adverb-opens-clause: (S ADVP[opening] ^&S)  # "..., so we left"
      fronted-question:  # "Well, did it work?"
        for: [SQ, SBARQ]
        rule: BOUNDARY (%1 <FRONTED COMMA?>+ ^&%1)
      linked-quoted-clauses: >  # "said, 'I came, I saw'"
        COMMA[quoting]|COLON[quoting] (S+joined S <COMMA|COLON|. CC? S[~reports]|SQ|SBARQ>+)
      quoted-clause-and-aside: COMMA[quoting] (S &S COMMA ASIDE)  # "said, 'Sit down, Ada'"
      # "if it rains and the road floods"
      linked-inner-clauses: CS|VERB|WHX|COMMA[quoting] (S+joined S CC S[~reports])
