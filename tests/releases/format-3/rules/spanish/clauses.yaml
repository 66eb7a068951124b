# Stage 3: say which finite verbs are subordinate, and where clauses start. Subjects are no guide,
# since they are often missing or after the verb.

report: {subordinator: SUB, wh_word: REL, verb_group: VFIN, clause: ADVC, antecedent: NOM, relative: NOM}

passes:
  openers:
    sweep: rightward
    rules:
      direct-question: START DASH* CCONJ? WH=ADV
      por-qué: (WH PREP ^WH)
      como-with-verb: SUB["como según"]! <LIGHT* VFIN / SUB>                    # como ya sabes
      como-as-preposition: SUB["como según al_igual_que"]=PREP                  # como un roble
      than: AP[compared]|ADVP["más menos"] SUB["que"]=PREP D? NOM|ADVP|PREP ~VFIN
      verbless: SUB=PREP ~VFIN* END
      # For taggers that call every que a conjunction.
      que-after-saying: V[says] ~V|OPENER* SUB["que"]!
      que-after-noun: NOM|AP|VPART|CLOSE|DET COMMA? SUB["que", ~ConjType=Sub]=REL

  # From the right, so that inner clauses take their verbs first.
  subordinate-verbs:
    sweep: leftward
    rules:
      nearest-verb: OPENER! ~FREE|BREAK* FREE=+embedded

  # A verb after y shares the last subordinator if it is like that clause's verb.
  shared-openers:
    sweep: rightward
    rules:
      same-tense:                                                               # que entró y se sentó
        for: [Tense=Pres, Tense=Past, Tense=Imp]
        rule: VFIN[embedded, %1] ~VFIN|PAUSE* CCONJ[~contrast] LIGHT* FREE[%1, ~says]=+embedded
      not-narrative: VFIN[embedded] ~VFIN|BREAK* ~COMMA CCONJ LIGHT* FREE[~says|Tense=Past]=+embedded
      still-reported: >                                                         # dijo que llueve y el río crece
        FREE[says, Tense=Past] ~FREE|BREAK* VFIN[embedded] ~VFIN|BREAK* CCONJ ~VFIN|OPENER*
        FREE[~Tense=Past]=+embedded

  boundaries:
    sweep: rightward
    rules:
      after-quotation: VFIN ANY* COMMA|DASH=+clausal DASH? LIGHT* FREE[says]=+reports ~VFIN|SUB["que"]
      between-subordinates: VFIN[embedded] ~OPENER|VFIN* CCONJ=+clausal ~OPENER|VFIN|CCONJ* VFIN[embedded]
      strong-conjunction: FREE ~OPENER* <COMMA CCONJ=+clausal / CCONJ[contrast]=+clausal> ANY* FREE
      last-conjunction: FREE ~FREE|ANY[clausal]* CCONJ=+clausal ~FREE|CCONJ|BREAK|COMMA* FREE[~reports]
      comma-between-clauses: FREE ~FREE|ANY[clausal]|BREAK* COMMA=+clausal <D? NOM <IN NOM>*>? LIGHT* FREE
      end-of-fronted: >                                                         # tras la cena, el tío canta
        START|BREAK|SUB|ANY[clausal] CCONJ? <ADVP COMMA?>? COMMA? PREP|SUB|ADVP|VGER|VPART
        ~FREE|COMMA|ANY[clausal]* COMMA=+fronting D|NOM|VFIN|CLITIC|NEG
