import pytest

from cagc.corpus.conllu_writer import ConlluWriter
from cagc.corpus.dependencies import heads_of, with_subtrees
from cagc.corpus.sentence import Sentence
from cagc.corpus.writers import from_nltk, to_nltk
from cagc.support.errors import CagcError
from tests.corpus.reading_helpers import conllu, read

TEXT = """\
# newdoc id = d
# sent_id = s1
# text = Vamos al río.
1\tVamos\tir\tVERB\tv\tMood=Ind|Person=1\t0\troot\t0:root\t_
2-3\tal\t_\t_\t_\t_\t_\t_\t_\tGloss=to.the
2\ta\ta\tADP\ts\t_\t4\tcase\t4:case\t_
3\tel\tel\tDET\td\tCase=Acc,Nom\t4\tdet\t4:det\t_
3.1\tgran\t_\t_\t_\t_\t_\t_\t4:amod\t_
4\trío\trío\tNOUN\tn\t_\t1\tobl\t1:obl\tSpaceAfter=No
5\t.\t.\tPUNCT\tf\t_\t1\tpunct\t1:punct\t_
"""
WRITTEN = """\
# newdoc id = d
# sent_id = s1
# text = Vamos al río.
1\tVamos\tir\tVERB\tv\tMood=Ind|Person=1\t2\tdep\t_\t_
2-3\tal\t_\t_\t_\t_\t_\t_\t_\tGloss=to.the
2\ta\ta\tADP\ts\t_\t0\troot\t_\t_
3\tel\tel\tDET\td\tCase=Acc,Nom\t2\tdep\t_\t_
4\trío\trío\tNOUN\tn\t_\t3\tdep\t_\tSpaceAfter=No
5\t.\t.\tPUNCT\tf\t_\t2\tdep\t_\t_
"""
HEADS = [1, -1, 1, 2, 1]


def writer():
    return ConlluWriter(lambda s: [{"NNP": "PROPN", "(": "PUNCT"}.get(t, t) for t in s.tags])


def test_only_the_analysis_is_replaced():
    assert writer().format(read(TEXT)[0], HEADS) == WRITTEN


def test_the_text_is_rebuilt_and_identifiers_stay_unique():
    first, second = read(TEXT + "\n" + TEXT.replace("# text = Vamos al río.\n", ""))
    both = writer()
    both.format(first, HEADS)
    assert both.format(second, HEADS) == WRITTEN.replace("= s1", "= s1-2")


def test_other_text_gets_universal_tags_and_a_root():
    sentence = Sentence(("(", "New York", "zzz"), ("(", "NNP", "odd"))
    assert writer().format(sentence).splitlines() == [
        "# sent_id = 1",
        "# text = ( New York zzz",
        "1\t(\t_\tPUNCT\t(\t_\t2\tdep\t_\t_",
        "2\tNew York\t_\tPROPN\tNNP\t_\t0\troot\t_\t_",
        "3\tzzz\t_\tX\todd\t_\t2\tdep\t_\t_",
    ]
    assert writer().format(Sentence((), ())) == ""


def test_columns_follow_their_words():
    sentence = from_nltk(to_nltk(read(TEXT)[0].with_brackets(())))
    assert (sentence.lemma(0), sentence.features(2)) == ("ir", {"Case=Acc", "Case=Nom"})
    shorter = sentence.keeping([True, False, True, False, True])
    assert (shorter.lemma(1), heads_of(shorter)) == ("el", [-1, 0, 0])


@pytest.mark.parametrize(
    ("text", "spans"),
    [
        ("a/DET/2 b/NOUN/3 c/VERB/0 d/NOUN/3 ./PUNCT/3", [(0, 4), (0, 2)]),
        ("a/NOUN/2 b/VERB/0 c/ADJ/1", [(0, 3)]),  # a ... c is broken
        ("a/ADJ/3 ,/PUNCT/4 b/NOUN/4 c/VERB/0", [(0, 4), (0, 3)]),
        ("a/NOUN/0 and/CCONJ/4 the/DET/4 b/NOUN/1", [(0, 4), (2, 4)]),
        ("a/NOUN/_ b/NOUN/_", []),
    ],
)
def test_subtrees(text, spans):
    assert [b[:2] for b in with_subtrees(read(conllu(text), upos=True)[0]).brackets] == spans


@pytest.mark.parametrize(
    ("text", "message"),
    [("a/X/2 b/X/1 c/X/0", "in:1: .*'a' run in a circle"), ("a/X/0 b/X/7", "HEAD of 'b' is '7'")],
)
def test_bad_heads_are_refused_only_when_used(text, message):
    (sentence,) = read(conllu(text), upos=True)
    with pytest.raises(CagcError, match=message):
        with_subtrees(sentence)


def test_conll_x_is_written_as_valid_conllu():
    text = (
        "1\tOwls\towl\tN\tNNP\tnum=pl|Number=Plur|Case=Nom\t2\tSBJ\t2\tSBJ\n"
        "2\thoot\thoot\tVERB\tVBP\tpres\t0\tROOT\t0\tROOT\n"
    )
    assert writer().format(read(text)[0], [1, -1]).splitlines()[2:] == [
        "1\tOwls\towl\tPROPN\tNNP\tCase=Nom|Number=Plur\t2\tdep\t_\t_",
        "2\thoot\thoot\tVERB\tVBP\t_\t0\troot\t_\t_",
    ]


def test_what_the_validator_would_refuse_is_mended_in_writing():
    rows = [
        "1-2 cannot _ X _ _ 3 _ _ _",
        "1 can _ AUX MD _ _ _ _ SpaceAfter=No",
        "2 not _ PART RB Case=Nom,Acc|Case=Dat|Abbr=Yes,|odd _ _ _ SpaceAfter=Yes",
    ]
    text = "# sent_id = a/b/c\n# text = other\n" + "\n".join(rows).replace(" ", "\t")
    lines = ConlluWriter(lambda s: s.tags).format(read(text, upos=True)[0]).splitlines()
    assert [line.replace("\t", " ") for line in lines] == [
        "# sent_id = a_b_c",
        "# text = cannot",
        "1-2 cannot _ _ _ _ _ _ _ _",
        "1 can _ AUX MD _ 0 root _ _",
        "2 not _ PART RB Abbr=Yes|Case=Acc,Dat,Nom 1 dep _ _",
    ]
