# The Brown corpus's tags, in either case, mapped to the Penn Treebank's. Tokens stay whole, so a
# contraction ("he's", PPS+BEZ) or a possessive (NN$) has the tag of its first part.
name: Brown

# Penn's tags, and the few of Brown's that the rules at the end look at.
tags: >
  CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH
  VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $ HASH COMMA COLON . -LRB- -RRB- LQUOTE RQUOTE
  ABN AP PPSS

# The first pattern that fits counts. Its * takes in endings such as -TL, -HL, -NC, $ and +BEZ.
aliases: {
  FW-*: FW, NIL: FW,
  AB*: ABN, AP*: AP, AT*: DT, DT*: DT, CD*: CD, OD*: JJ,
  BED*: VBD, BEG*: VBG, BEM*: VBP, BEN*: VBN, BER*: VBP, BEZ*: VBZ, BE*: VB,
  DOD*: VBD, DOZ*: VBZ, DO*: VB,
  HVD*: VBD, HVG*: VBG, HVN*: VBN, HVZ*: VBZ, HV*: VB,
  VBD*: VBD, VBG*: VBG, VBN*: VBN, VBZ*: VBZ, VB*: VB, MD*: MD, TO*: TO,
  CC*: CC, CS*: IN, IN*: IN, EX*: EX, UH*: UH,
  JJR*: JJR, JJT*: JJS, JJ*: JJ,
  NNS*: NNS, NN*: NN, NPS*: NNPS, NP*: NNP, NRS*: NNS, NR*: NN, PN*: NN,
  PP$$*: PRP, PP$*: PRP$, PPSS*: PPSS, PP*: PRP,
  RBR*: RBR, RBT*: RBS, RB*: RB, RN*: RB, QL*: RB, RP*: RP,
  WDT*: WDT, WP$*: WP$, WP*: WP, WQL*: WRB, WRB*: WRB,
  "*": RB, "*-HL": RB, "*-NC": RB, "*-TL": RB,
  .*: ., ",*": COMMA, ":*": COLON, --*: COLON, (*: -LRB-, )*: -RRB-, "'": RQUOTE,
}

refine:
  # Brown has one tag for the infinitive and the plural present. PPSS is "I, we, you, they".
  - {tag: VB, to: VBP, previous: PPSS NNS NNPS WP WDT, skipping: RB}
  - {tag: PPSS, to: PRP}
  - {tag: ABN, to: PDT, next: DT PRP$}
  - {tag: ABN, to: DT}
  - {tag: AP, to: JJR, words: more less fewer}
  - {tag: AP, to: JJS, words: most least fewest}
  - {tag: AP, to: JJ}
  - {tag: IN, to: TO, words: to}
  - {tag: ., to: COLON, words: ";"}
