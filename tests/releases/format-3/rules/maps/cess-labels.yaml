# The phrase labels of the CESS treebanks, as the Penn Treebank would name them. Every bracket stays.
# The first pattern that fits counts; a phrase mapped to -NONE- would lose its bracket.
sn*: NP
sp*: PP
sadv*: ADVP
sa*: ADJP
s.a*: ADJP
S.F.*: SBAR         # a finite subordinate clause
S*: S
INC: PRN
relatiu*: WHNP
interjeccio: INTJ
numero: QP

# Groups that Penn's trees do not bracket.
grup.nom*: NOM
grup.verb*: VG
infinitiu*: VG
gerundi*: VG
participi*: VG
grup.adv*: ADVG
grup.a*: ADJG
espec*: SPEC
prep*: P
conj.subord*: C
coord*: CONJ
neg*: NEG
morf*: CL
