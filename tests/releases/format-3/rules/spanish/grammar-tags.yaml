# The tags that grammars/spanish.yaml sees: those of the rules, divided where attachment differs.
extends: tags.yaml

refine:
  - {tag: NOUN, to: TIME, feats: AdvType=Tim}
  - {tag: NOUN, to: TIME, lemmas: día semana mes año hora minuto siglo noche tarde mañana vez momento tiempo}
  - {tag: NOUN, to: ACTION, endings: ción sión ciones siones miento mientos ncia ncias}
  - {tag: PREP, to: DE, words: de}
  - {tag: PREP, to: DEL, words: del}
  - {tag: PREP, to: A, words: a al}
  - {tag: PREP, to: EN, words: en}
  - {tag: PREP, to: CON, words: con sin entre sobre contra}
  - {tag: PREP, to: PARA, words: para}
  - {tag: PREP, to: POR, words: por}
  - {tag: SUB, to: QUE, words: que}
  - {tag: SUB, to: COMO, words: como según}
  - {tag: CCONJ, to: PERO, words: pero sino sino_que mientras_que}
  - {tag: CLITIC, to: LO, words: lo}
  - {tag: ADV, to: DEGREE, words: más menos muy tan bastante demasiado poco mucho casi}
  - {tag: ADV, to: RELATIONAL, words: después antes dentro cerca lejos fuera delante detrás encima además}
  - {tag: FIN, to: FIN.AUX, lemmas: haber ser}
  - {tag: INF, to: INF.AUX, lemmas: haber ser}
  - {tag: FIN, to: FIN.MODAL, lemmas: poder deber soler estar seguir ir continuar volver llegar empezar comenzar acabar tener hacer dejar venir}
  - {tag: PPLE, to: PPLE.MODAL, words: sido podido debido estado ido vuelto tenido}
