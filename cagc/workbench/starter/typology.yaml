# How `cagc init --from` reads a language off its text. Tags are universal, with punctuation divided
# as below; EDGE is either end of a sentence. Relations and features are Universal Dependencies'.

punctuation:
  PAUSE: ", ، 、 ， ፣ ၊ ՝"
  STOP: ". ? ! 。 ？ ！ ． ؟ ۔ । ॥ ። ։ ။"
  BREAK: ": ; ： ； ؛ -- – — ... …"
  HYPHEN: "- ־ ・ ·"
  OPEN: "( [ { （ -LRB- -LSB- -LCB-"
  CLOSE: ") ] } ） -RRB- -RSB- -RCB-"
  QUOTE: "\" ' `` '' ` “ ” ‘ ’ „ « » 「 」 『 』 《 》"

# Heads show the word order only if their relations are these, since other schemes choose other
# heads. `renamed` has the names of UD's first version.
relations: >
  acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det discourse
  dislocated expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan parataxis
  punct reparandum root vocative xcomp
renamed: {dobj: obj, nsubjpass: nsubj, csubjpass: csubj, auxpass: aux, mwe: fixed, name: flat, neg: advmod}

# Each kind of dependent stands before or after its head.
#   tags, heads, relations   what is counted where the text has heads
#   left, right              otherwise: the tags that can end and start what it depends on. A word
#                            counts if only one of its neighbours fits
#   skipping                 tags to pass over in looking for that neighbour
#   usual                    with too little evidence: its side if the object follows the verb, and
#                            if it precedes it (after Greenberg 1963 and Dryer 1992)
dependents:
  adposition:
    tags: ADP
    heads: &nominal NOUN PROPN PRON NUM
    relations: case
    left: NOUN PROPN PRON NUM ADJ CLOSE
    right: NOUN PROPN PRON NUM ADJ DET SYM X
    usual: before after
  adjective:
    {tags: ADJ, heads: NOUN, relations: amod, left: NOUN, right: NOUN, skipping: ADJ, usual: after before}
  determiner:
    {tags: DET, heads: NOUN, relations: det, left: NOUN, right: NOUN, skipping: ADJ NUM, usual: before before}
  numeral:
    {tags: NUM, heads: NOUN, relations: nummod, left: NOUN, right: NOUN, usual: before before}
  genitive:
    tags: NOUN PROPN
    heads: NOUN
    relations: nmod
    left: NOUN
    right: NOUN
    skipping: ADJ DET NUM
    usual: after before
  relative:       # tags alone do not show it
    {tags: VERB, heads: NOUN PROPN, relations: acl, usual: after before}
  auxiliary:
    tags: AUX
    heads: VERB
    relations: aux
    left: VERB
    right: VERB
    skipping: NOUN PROPN PRON NUM ADJ DET ADP ADV PART AUX
    usual: before after
  subordinator:
    tags: SCONJ
    heads: VERB
    relations: mark
    left: VERB AUX ADJ PART
    right: VERB NOUN PROPN PRON NUM ADJ DET ADV
    usual: before after

# The finer tags of the grammar. Each tag is divided at most this many times, by whichever word,
# lemma, feature or ending tells most about where its tokens attach.
splits:
  NOUN: 6
  PROPN: 2
  PRON: 3
  VERB: 4
  ADJ: 2
  ADV: 3
  AUX: 3
  PART: 3
  ENCLITIC: 3
  PREP: 7
  POSTP: 7
  SUB: 3
  SUBEND: 3
  DET: 1
