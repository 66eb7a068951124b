# Stage 3: find the clauses, by pairing each finite verb with a subject.
# ENGLISH ORDER throughout: the subject precedes its verb, and an auxiliary its main verb.

report:
  subordinator: SCONJ|THAT
  wh_word: WHX
  verb_group: V
  clause: SBAR
  antecedent: NP
  relative: NP

# "!" leaves a word as it is, and keeps the later rules of the pass from it.
passes:
  finite-verbs:
    sweep: rightward
    rules:
      after-auxiliary: TO|AUX ADVP|PART* V!
      linked-to-nonfinite: TO|AUX ADVP|PART* VERB ~V|OPENER|EDGE* CCONJ ADVP? VERB[~says]!
      passive: VERB[participle]! ADP["by"]
      after-verb: VERB|PREP|SCONJ|START VERB!
      shares-subject: CCONJ ADVP? V[~gerund|nonfinite]=+finite+shared
      finite: V[~gerund|nonfinite]=+finite

  participles:
    sweep: rightward
    rules:
      # What looks like a past tense is a participle if the clause has a better verb.
      before-main-verb: BOUNDARY ~FINITE|WHX* NP PAUSE? VERB[participle, ~says]=~finite PREP PLAIN* PAUSE? NEW_VERB
      after-main-verb: FINITE[~says] ~OPENER|EDGE|PAUSE|CCONJ* NP[~nominative] VERB[participle, ~says]=~finite PREP|TO|ADVP
      after-comma: START ~WHX|FINITE* FINITE[~says] ~OPENER|EDGE|PAUSE* PAUSE VERB[participle, ~says]=~finite PREP|TO|ADVP
      after-quotation: FINITE ANY* PAUSE <NP PLAIN*>? VERB[says, finite]=+reports <EDGE|PAUSE / NP ~FINITE* END>

  subjects:
    sweep: rightward
    rules:
      relative-pronoun: WHNP=+subject ADVP? FINITE
      pronoun: NP[nominative]=+subject
      after-opener: OPENER[~subject] NP=+subject ~EDGE* FINITE
      inside-subject: WAITING NP|CCONJ|ADP!
      preposition-opens-clause: ~START ADP[clausal]=SCONJ NP PLAIN* NEW_VERB
      conjunction-opens-sentence: START CCONJ=+linking
      conjunction-opens-clause: FINITE ANY* CCONJ=+linking ADVP? NP TO_VERB
      fronted-time: BOUNDARY NP[time]! PAUSE|NP
      first-noun-phrase: BOUNDARY <ADVP PAUSE?>* NP=+subject ~EDGE* FINITE
      after-comma: PAUSE ADVP? NP=+subject TO_VERB
      after-verb-of-saying: VERB[says] NP[time]? NP[~time]=+subject TO_VERB
      after-noun-phrase: NP|ADVP|ADJP NP=+subject PLAIN* NEW_VERB
      after-other-verb: VERB NP=+subject PLAIN* NEW_VERB
