# Stage 3: find the verb of each clause that has only an auxiliary.

report: {subordinator: SUB, wh_word: REL, verb_group: S, clause: SBAR, antecedent: NP, relative: NP}

passes:
  copulas:
    sweep: rightward
    rules:
      auxiliary: AUX! ADVP|PART|AUX|NP[PRON]* S
      after-verb: S AUX!
      copula: (S+finite AUX)
