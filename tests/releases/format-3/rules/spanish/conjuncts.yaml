# Stage 2: link single nouns. Phrases and clauses are linked in nomination.yaml, as they are built.

# In each stage, `report` steers the procedure of Shih & Young (1994), which `--classic` runs.
report: {conjunction: CCONJ, alike: NOM}

passes:
  nouns:
    sweep: rightward
    rules:
      two-nouns: (NOM+joined NOM[NOUN] CCONJ NOM[NOUN]) PAUSE|PREP[~of]|REL|AP  # pan y queso
