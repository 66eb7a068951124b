# Stage 4: build the phrases and clauses.

report: {verb_group: VFIN, sentence: S, subject: NP, predicate: S, object: NP}

# The sweep runs from right to left, so when a word's turn comes, all that follows it is built. A
# modifier is offered to the nearest head first. `+closed` or `!` passes it to one further left.
passes:
  phrases:
    sweep: leftward
    rules:
      parentheses: (PRN OPEN ~OPEN|CLOSE+ CLOSE)
      dashes: ~START|BREAK|DASH (PRN DASH[~clausal] ~DASH|STOP+ DASH)

      # ---- Adjectives and adverbs ----
      adjective-to: (AP+full &AP[adjective-to] PP[to])                          # fiel a su amo
      adjective-of: (AP+full &AP PP[of])                                        # lleno de arena
      detached-adjective: COMMA|CCONJ (AP+full &AP PP)
      compared-adjective: (AP+full AP[compared] PP["que como"]|THAT)            # más alta que tú
      compared-adverb: (ADVP ADVP["más menos antes mejor tanto"] PP["que"])
      relational-adverb: (ADVP &ADVP[relational] PP[of|to])                     # lejos del puerto
      linked-adjectives: (AP+joined AP|PARTC AND AP|PARTC|PP)
      adjective-list: (AP AP|PARTC INNER &AP[joined])
      linked-adverbs: (ADVP ADVP AND ADVP|PP)
      focus: {for: [NP, PP], rule: "~V (%1 ADVP[focus] ^%1)"}                   # incluso los niños
      both: {for: [NP, PP], rule: '(%1 ADVP["tanto"] ^%1 PP["como"])'}

      # ---- What a noun passes on ----
      # A name takes little: la torre de Lugo que visitamos.
      name-passes: NOM IN NOM[PROPN]=+closed <PP[~of]|AP / COMMA? RELC|PARTC>
      name-passes-of: NOM OF NOM[PROPN]=+closed PP[of, ~named]
      # Nor does the second half of a compound: el libro de cocina de mi tía.
      compound-passes: NOM PREP["de"] NOM[NOUN, ~full|action]=+closed PP["del"]|PP[of, ~bare]|PP[named]|AP
      compound-passes-name: NOM PREP["de"] NOM[NOUN]=+closed NP[PROPN, bare]
      compound-passes-clause: NOM PREP["de"] NOM[NOUN, ~full, Number=Sing]=+closed RELC|PARTC
      # An apposition is to the whole: la alcaldesa de Soria, Eva Gil.
      name-after-title: NOM[NOUN] OF NOM[PROPN]=+closed COMMA NP[PROPN, bare]
      name-after-person: NOM[person] <IN NOM>* IN NOM[~person]=+closed COMMA NP[PROPN, bare]
      description: NOM OF NOM=+closed COMMA NP[~PROPN] PAUSE
      list-after-colon: NOM IN NOM=+closed BREAK
      comment-on-clause: NOM=+closed COMMA NP["lo"]                             # llovió barro, lo que asustó
      # A higher noun wants the preposition: el viaje de los novios a Roma.
      higher-noun-selects:
        for: &selections [to noun-to, with noun-with, in noun-in, for noun-for, by noun-by]
        rule: NOM[%2] <OF NOM>* OF NOM[~%2]=+closed PP[%1]
      higher-action: NOM[action] OF NOM[~action]=+closed PP[~of]
      disagreement:                                                             # la caja de clavos oxidada
        for: [Gender=Masc Gender=Fem, Gender=Fem Gender=Masc, Number=Sing Number=Plur, Number=Plur Number=Sing]
        rule: NOM IN NOM[%1, ~joined]=+closed COMMA? AP[%2]|PARTC[%2]
      # What belongs to the verb.
      verb-selects-of: V[verb-of] IN? D? NOM=+closed PP["de", verbal]           # acusó al gato de robar
      from-to: PREP["desde"] D? <NOM OF>* NOM=+closed PP[to]|PP["hasta"]
      time-takes-nothing: NOM[time|AdvType=Tim]=+closed PP[~of]
      time-goes-to-verb: V ANY* NOM=+closed PP[when, ~of]

      # ---- What a noun takes ----
      aside: (NOM &NOM PRN)
      before-any-verb: START|SUB|ANY[clausal|fronting] ~V* (NOM+full &HOST[~PRON] PP)
      of: (NOM+full &HOST PP[of])
      selected: {for: *selections, rule: "(NOM+full &HOST[%2] PP[%1])"}
      adnominal: (NOM+full &HOST[~PROPN] PP[adnominal])                         # un café sin azúcar
      after-action: (NOM+full &HOST[action] PP[in|with|for|by])
      for-something: (NOM+full &HOST[NOUN] PP[for, ~verbal])                    # pienso para las cabras
      adverb: (NOM &HOST ADVP["más menos así"])                                 # un plato más
      adjective: (NOM &HOST AP)
      name: (NOM &HOST[NOUN] NP[PROPN, bare])
      relative-or-participle: (NOM+full &HOST RELC|PARTC)
      after-comma: (NOM+apposed &HOST INNER RELC|PARTC|AP|PP["como"])
      apposition: (NOM+apposed &HOST INNER NP[~joined]) PAUSE|END
      after-colon: (NOM+apposed &HOST BREAK[":"] NP) STOP|END
      closing-comma: (NOM &NOM[apposed] INNER) LIGHT* VFIN|S|PP
      shared-determiner: (NOM+joined NOM[~full] AND NP[bare, ~full])            # sus primos y sobrinos
      bare-list: (NOM+joined NOM[~full] INNER &NP[bare, joined])

      # ---- Noun phrases ----
      bare-noun: ~D (NP+bare &NOM)
      noun-phrase: (NP~bare D ^NOM)
      no-noun: (NP+full D (NOM PP[of]|RELC))                                    # la de Marta, lo que sobra
      lone-determiner: (NP D)
      ago: (NP+when AGO NP|ADVP)                                                # hace dos inviernos
      # A conjunct passes to a noun further left that is more like it.
      conjunct-with-complement: NOM OF NP[~full]! COMMA? CCONJ NP[full, ~bare]
      conjunct-with-determiner: NOM OF NP[bare]! COMMA? CCONJ NP[~bare]
      conjunct-not-a-name: NOM[NOUN] OF NP[PROPN]! COMMA? CCONJ NP[NOUN]
      conjunct-after-comma: NOM IN NP! COMMA CCONJ NP
      linked-nouns: (NP+joined NP COMMA? AND ADVP|NEG? NP)
      list-of-heads: NOM OF NP[~full]! COMMA NP[joined, ~bare]
      list: (NP NP INNER &NP[joined])

      # ---- Prepositional phrases ----
      time-phrase: (PP+when PREP NP[time|AdvType=Tim|when])
      named-phrase: (PP+named PREP NP[PROPN])
      bare-phrase: (PP+bare PREP NP[bare])
      phrase: (PP PREP NP|AP|ADVP|PP|PARTC)
      verbal-phrase: (PP+verbal PREP INFC|THAT|ADVC)                            # sin mirar, para que vengas
      same-preposition:
        for: &prepositions [of, to, in, with, for, by]
        rule: (PP+joined PP[%1] COMMA? AND ADVP|NEG? PP[%1])
      other-preposition: PREP D? NOM PP[of]! COMMA? CCONJ ADVP|NEG? PP
      linked-phrases: (PP+joined PP COMMA? AND ADVP|NEG? PP)
      phrase-list: {for: *prepositions, rule: "(PP PP[%1] INNER &PP[%1, joined])"}

      # ---- Clauses with no finite verb ----
      infinitive: (INFC VINF NP|PP|AP|ADVP|INFC|GERC|PARTC|THAT|PRN|RELC*)
      negative-infinitive: (INFC NEG ^&INFC)
      adverb-and-infinitive: PREP|CCONJ (INFC ADVP ^&INFC)
      infinitive-list: (INFC INFC COMMA &INFC[joined])
      gerund: (GERC VGER COMPLEMENT*)
      absolute: COMMA|START (PARTC VPART NP PP*) PAUSE                          # cerrada la puerta,
      participle: (PARTC VPART PP|ADVP|NP[when|time|AdvType=Tim]|GERC|INFC*)
      adverb-and-participle: NOM|COMMA (PARTC ADVP ^&PARTC)
      linked-alike: {for: [INFC, GERC, THAT, RELC, ADVC], rule: "(%1+joined %1 COMMA? AND %1)"}

      # ---- Finite clauses ----
      # A verb takes what follows it. Before the main verb, a single comma ends its clause.
      early-verb: START ~FREE* (S VFIN[embedded] <COMPLEMENT / INNER COMPLEMENT INNER COMPLEMENT>*)
      verb: (S VFIN <INNER* COMPLEMENT>*)
      # What precedes it joins once the start of the clause is reached.
      first-conjunct: OPENER (S FRONTED+ ^&S[~joined]) COMMA? CCONJ S[embedded]
      shared-opener: OPENER (S+joined S COMMA? CCONJ S[embedded])
      complement-clause: (THAT SUB["que"] FRONTED* &S)
      adverbial-clause: (ADVC SUB|WH FRONTED* &S)
      relative-clause: (RELC REL|RELP <FRONTED* &S / &INFC>)
      clause: <START|BREAK CCONJ? / ANY[clausal]|OPEN> (S FRONTED+ ^&S)
