# Stage 2: link conjuncts. Phrases and clauses are linked in nomination.yaml, as they are built.

# In each stage, `report` steers the procedure of Shih & Young (1994), which `--classic` runs.
report: {conjunction: CCONJ, alike: NP}

passes:
  lists:
    sweep: rightward
    rules:
      list: (NP &NP <PAUSE NP>+ LINK NP) PAUSE|STOP|END
