# Stage 1: verb groups, specifiers, and each noun with the adjectives beside it.
# `&` drops a phrase's own bracket as it grows, and `^` marks the head.

before:
  words:
    sweep: rightward
    rules:
      long-name: (PROPN PROPN PROPN+)
      participle-before-noun: DET|PREP PPLE=ADJ N                               # el llamado oro verde
      con-la-que: (RELP PREP (RELP DET|CLITIC ^REL|SUB["que"]))
      con-quien: (RELP PREP ^REL)
      whose: (RELP REL["cuyo cuya cuyos cuyas"] NOUN)
      neuter-article: CLITIC["lo"]=DET REL|SUB|ADJ|PREP|ADV|PPLE                # lo mejor
      ago: FIN["hace hacía"]=AGO DET|NUM|ADV|ADJ|PREP["de"]* NOUN[time]|ADV["poco mucho"]
      enclitic: {for: [VINF INF, VGER GER], rule: (%1 %2 CLITIC+) ~CLITIC|FIN}    # where decirlo is split
      verb: {for: [VFIN FIN, VINF INF, VGER GER, VPART PPLE], rule: (%1 %2)}

  # A group has the form of its first verb, and the meaning of its last.
  verb-groups:
    sweep: leftward
    rules:
      perfect-or-passive:                                                       # ha sido vendida
        for: &forms [VFIN, VINF, VGER, VPART]
        rule: (%1 &%1[auxiliary] ^&VPART[~ADJ])
      modal: {for: *forms, rule: "(%1 &%1[modal] ADV? ^VINF)"}                  # suele madrugar
      progressive: {for: *forms, rule: "(%1 &%1[before-gerund] ADV? ^VGER)"}    # sigue nevando
      ir-a: {for: *forms, rule: '(%1 &%1[before-a] PREP["a"] ^VINF)'}
      acabar-de: {for: *forms, rule: '(%1 &%1[before-de] PREP["de"] ^VINF)'}
      tener-que: {for: *forms, rule: '(%1 &%1[before-que] SUB["que"] ^VINF)'}

  modifiers:
    sweep: leftward
    rules:
      more-than: (SPEC DET? ADV["más menos cerca alrededor"] PREP["de"] ^NUM)   # más de cien
      about: (SPEC DET? ADV[approximate] ^NUM)                                  # casi doce
      two-numbers: (SPEC NUM CCONJ NUM) NOUN
      determiners: (SPEC DET DET|NUM) N|AP|VPART                                # todas mis llaves
      more-determiners: (SPEC DET &SPEC)
      quantifier: ~N|ADJ|DET ADV["más menos"]=DET NOUN                          # menos sal
      adjective: (AP ADJ)
      comparative: (AP+compared ADV["más menos tan"] ^&AP)
      modified-adjective: (AP ADV ^&AP)                                         # apenas tibio
      modified-participle: (VPART ADV[degree] ^&VPART)                          # recién pintado
      adverb: (ADVP ADV)
      modified-adverb: (ADVP &ADVP[degree] ^&ADVP)                              # muy despacio
      two-adverbs: (ADVP &ADVP ADVP) PAUSE                                      # ahí abajo
      linked-adjectives: (AP+joined AP CCONJ["y e o u ni"] AP) ~N
      linked-before-noun: D (AP AP CCONJ AP) N                                  # su larga y fría noche
      adjective-and-participle: (AP+joined AP CCONJ VPART) PAUSE
      adjective-list: N (AP AP COMMA &AP[joined])

  sides:
    sweep: rightward
    rules:
      numeral: ~D NUM=DET AP? NOUN                                              # tres gatos
      after-noun: N AP=+after-noun+                                             # el poeta chileno Soto

# Any number of optional elements and then a key element. The longest is taken.
constituents:
  noun: {phrase: NOM, optional: "AP[~after-noun]", key: N|NUM}
  pronoun: {phrase: NOM, key: PRON}

after:
  nouns:
    sweep: leftward
    rules:
      # `!` leaves an adjective for nomination.yaml, since it has a complement or another noun.
      other-gender: {for: [Masc Fem, Fem Masc], rule: "NOM[Gender=%1]! AP[Gender=%2]"}
      other-number: NOM[Number=Sing]! AP[Number=Plur]                           # botas de agua nuevas
      with-complement: <NOM! AP[adjective-to] PREP[to] / NOM! AP[adjective-of] PREP[of]>
      noun-and-adjective: (NOM &NOM[~PRON] AP)
      name-after-compound: NOM PREP["de"] NOM[NOUN]! NOM[PROPN]                 # el barco de vela Alba
      noun-and-name: (NOM &NOM[NOUN] NOM[PROPN|NUM])                            # el río Tajo
      compound: (NOM &NOM[NOUN] NOM[NOUN, ~time])                               # un coche cama
      last-year: (NOM &NOM[time|AdvType=Tim] VPART["pasado pasada"])
      emphatic: (NOM &NOM DET) PAUSE|VFIN|PREP                                  # él mismo
      named-day: (ADVP ADVP["hoy ayer mañana anoche"] COMMA NOM[time|AdvType=Tim]) PAUSE
      adjective-as-noun: D (NOM AP|VPART)                                       # los verdes
