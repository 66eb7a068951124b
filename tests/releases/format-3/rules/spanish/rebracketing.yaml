# Stage 5: join the pieces under one root.

report: {noun_phrase: NP, moved: NP}

passes:
  root:
    sweep: rightward
    rules:
      missing-verb: START (S S COMMA? CCONJ (S ~S|STOP+) STOP?) END             # yo friego y tú no
      one-clause: START (S ~S* &S ~S*) END
      quoted-clauses: START (S (S S <PAUSE|CCONJ+ S>+) PAUSE+ &S[reports] ~S*) END
      quotation: START (S ANY+ &S[reports] ~S*) END                             # es tarde, dijo Inés
      clauses: START (S ~S* S ANY*) END
