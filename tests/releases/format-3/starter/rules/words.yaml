# Word classes, guessed from your text. List words or lemmas; a pattern tests one as PREP[adnominal].

classes:
  # Adpositions whose phrase mostly modifies a noun. Any other's goes to the verb.
  adnominal: ""
