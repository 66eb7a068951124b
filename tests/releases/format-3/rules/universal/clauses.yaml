# Stage 3: find the clauses, by pairing each finite verb with a subject.
# ENGLISH ORDER throughout: the subject precedes its verb, and an auxiliary its main verb.

report:
  subordinator: SCONJ|THAT
  wh_word: WHX
  verb_group: V
  clause: SBAR
  antecedent: NP
  relative: NP

# "!" leaves an item as it is, and keeps the later rules of the pass from it.
passes:
  # Universal tags do not say which verbs are finite. If your tags do, one rule is enough here.
  finite-verbs:
    sweep: rightward
    rules:
      after-auxiliary: TO|AUX ADVP|PART* V!
      linked-to-nonfinite: TO|AUX ADVP|PART* VERB ~V|OPENER|EDGE* CCONJ ADVP? VERB[~says]!
      passive: VERB[participle]! ADP[agentive]
      no-room-for-subject: VERB|PREP|SCONJ|START VERB!
      finite: V[~gerund|nonfinite]=+finite

  second-verbs:
    sweep: rightward
    rules:
      # ENGLISH WORDS: what looks like a past tense is a participle if the clause has its verb.
      # "We ate bread baked at home."
      after-object: >
        FINITE[~says] ~OPENER|EDGE|PAUSE|CCONJ|ADP[clausal]* NP[~nominative]
        VERB[participle, ~says]=~finite PREP|TO|ADVP|NP[time]|EDGE
      after-comma: >
        START ~WHX|FINITE* FINITE[~says] ~OPENER|EDGE|PAUSE* PAUSE
        VERB[participle, ~says]=~finite PREP|TO|ADVP
      # "It rained, she said." "It rained, said Nora."
      after-quotation: FINITE ANY* PAUSE <NP PLAIN*>? VERB[says, finite]=+reports <EDGE|PAUSE / NP ~FINITE* END>

  subjects:
    sweep: rightward
    rules:
      relative-pronoun: WHNP=+subject ADVP? FINITE
      pronoun: NP[nominative]=+subject
      inside-subject: WAITING NP|CCONJ|ADP!
      preposition-opens-clause: ~START ADP[clausal]=SCONJ NP PLAIN* FINITE
      conjunction-opens-clause: FINITE ANY* CCONJ=+linking ADVP? NP TO_VERB
      first-noun-phrase: BOUNDARY <ADVP PAUSE?>* NP=+subject ~EDGE* FINITE

      # A clause can also start with no word to mark it.
      after-comma: PAUSE ADVP? NP=+subject TO_VERB                        # at dawn, | the owls left
      after-verb-of-saying: VERB[says] NP[time]? NP[~time]=+subject TO_VERB
      after-noun-phrase: NP|ADVP|ADJP NP=+subject PLAIN* FINITE           # the boat | Omar built
      after-other-verb: VERB NP=+subject ADVP? FINITE[~participle]
