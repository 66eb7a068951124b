# Stage 5: join the pieces under one root.

report: {noun_phrase: NP, moved: NP}

passes:
  root:
    sweep: rightward
    rules:
      one-phrase: {for: [NP, PP], rule: "START (%1 &%1 STOP|BREAK?) END"}
      first-clause: START (S ~FINITE* &FINITE ANY*) END
