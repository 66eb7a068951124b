# TreeTagger's English tags, with Sketch Engine's additions, mapped to the Penn Treebank's.
name: TreeTagger

tags: >
  CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH
  VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $ HASH COMMA COLON . -LRB- -RRB- LQUOTE RQUOTE

aliases: {
  VV: VB, VVD: VBD, VVG: VBG, VVN: VBN, VVP: VBP, VVZ: VBZ,
  VH: VB, VHD: VBD, VHG: VBG, VHN: VBN, VHP: VBP, VHZ: VBZ,     # have
  VD: VB, VDD: VBD, VDG: VBG, VDN: VBN, VDP: VBP, VDZ: VBZ,     # do
  NP: NNP, NPS: NNPS, PP: PRP, PP$: PRP$, PPZ: PRP$, IN/that: IN,
  NNZ: NN, NNSZ: NNS, NPZ: NNP, NPSZ: NNPS, CDZ: CD,            # with their possessive ending
  SENT: ., (: -LRB-, ): -RRB-, '"': RQUOTE,
}
