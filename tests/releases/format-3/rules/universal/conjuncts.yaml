# Stage 2: link conjuncts. Whole phrases are linked in nomination.yaml, as it builds them.

# In each stage, `report` steers the procedure of Shih & Young (1994), which `--classic` runs.
report:
  conjunction: CCONJ
  alike: NP

passes:
  words:
    sweep: rightward
    rules:
      verbs-with-one-object: (VERB VERB CCONJ VERB) NP
