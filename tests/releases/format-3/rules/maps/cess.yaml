# The EAGLES tags of the CESS treebanks mapped to universal tags. What else a tag says becomes
# FEATS, so rules refine this corpus and a CoNLL-U file alike: {tag: VERB, feats: VerbForm=Fin, ...}.
name: CESS

tags: ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X

# The first pattern that fits counts. In a pattern, ? is any one character.
aliases:
  nc???0*: NOUN
  np?????*: PROPN
  a?0???*: ADJ
  dn0???*: NUM
  d?????*: DET
  pn0?????*: NUM
  p???????*: PRON
  vm?????*: VERB
  v??????*: AUX         # haber and ser
  rg: ADV
  rn: ADV
  sp???*: ADP
  cc: CCONJ
  cs: SCONJ
  I: INTJ
  W: NOUN               # a date
  Zm: NOUN              # a currency
  Z*: NUM
  Y: X
  F*: PUNCT

refine:
  - {tag: VERB, to: AUX, lemmas: estar poder deber}

# Every pattern that fits a tag adds its features.
features:
  v?i*: VerbForm=Fin Mood=Ind
  v?s*: VerbForm=Fin Mood=Sub
  v?m*: VerbForm=Fin Mood=Imp
  v?n*: VerbForm=Inf
  v?g*: VerbForm=Ger
  v?p*: VerbForm=Part
  aq0??p*: VerbForm=Part
  v??p*: Tense=Pres
  v??i*: Tense=Imp
  v??s*: Tense=Past
  v??f*: Tense=Fut
  v???1*: Person=1
  v???2*: Person=2
  v???3*: Person=3
  v????s*: Number=Sing
  v????p*: Number=Plur
  v?????m*: Gender=Masc
  v?????f*: Gender=Fem

  ncm*: Gender=Masc
  ncf*: Gender=Fem
  nc?s*: Number=Sing
  nc?p*: Number=Plur
  a??m*: Gender=Masc
  a??f*: Gender=Fem
  a???s*: Number=Sing
  a???p*: Number=Plur
  ao*: NumType=Ord

  da*: PronType=Art Definite=Def
  dd*: PronType=Dem
  di*: PronType=Ind
  dp*: PronType=Prs Poss=Yes
  dt*: PronType=Int
  de*: PronType=Exc
  dn*: NumType=Card
  d??m*: Gender=Masc
  d??f*: Gender=Fem
  d???s*: Number=Sing
  d???p*: Number=Plur

  pr*: PronType=Rel
  pt*: PronType=Int
  pe*: PronType=Exc
  pd*: PronType=Dem
  pi*: PronType=Ind
  pn*: NumType=Card
  px*: PronType=Prs Poss=Yes
  pp*: PronType=Prs
  p?1*: Person=1
  p?2*: Person=2
  p?3*: Person=3
  p??m*: Gender=Masc
  p??f*: Gender=Fem
  p???s*: Number=Sing
  p???p*: Number=Plur
  pp???n*: Case=Nom
  pp???o*: Case=Acc PrepCase=Pre
  # Clitics have PrepCase=Npr, as in Universal Dependencies.
  p0*: PronType=Prs Reflex=Yes Case=Acc,Dat PrepCase=Npr
  pp?c?000*: Case=Acc,Dat PrepCase=Npr
  pp???a*: Case=Acc PrepCase=Npr
  pp???d*: Case=Dat PrepCase=Npr

  cs: ConjType=Sub          # never the relative que, which some UD treebanks tag SCONJ
  rn: Polarity=Neg
  spc*: AdpType=Preppron    # with its article: al, del
  W: AdvType=Tim
  Fp: PunctType=Peri
  Fc: PunctType=Comm
  Fd: PunctType=Colo
  Fx: PunctType=Semi
  Fg: PunctType=Dash
  Fe: PunctType=Quot
  Fp?*: PunctType=Brck      # CESS spells its parentheses -Fpa- and -Fpt-
  Fi?*: PunctType=Qest
  Fa?*: PunctType=Excl
  F?a*: PunctSide=Ini
  F?t*: PunctSide=Fin
