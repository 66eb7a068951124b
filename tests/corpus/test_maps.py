import pytest

from cagc.corpus.maps import with_mapped_labels, with_mapped_tags
from cagc.corpus.tagset import Tagset, load_tagset
from cagc.corpus.writers import format_tree
from cagc.pipeline.config.loading import format_config, load_config
from cagc.pipeline.stages.corpus import load_corpus
from cagc.support.errors import CagcError
from tests.corpus.reading_helpers import read
from tests.running import written

TREE = "(S (sn-SUJ (grup.nom.fp (ncfp000 Olas))) (grup.verb (vmip3p0 rompen)) (Fp .))"


def mapped(text, path):
    (sentence,) = with_mapped_tags(read(text, "tagged"), str(path))
    return sentence


@pytest.mark.parametrize(
    "text",
    [
        "aliases: {nc*: N, v?i*: FIN, v*: V}",
        "tags: N FIN V\naliases: {nc*: N, v?i*: FIN, v*: V}",
        "refine: [{tag: nc*, to: N}, {tag: v*, to: FIN, previous: n*}, {tag: v*, to: V}]",
        "tags: n* v* x\nrefine: [{tag: ncfp, to: N}, {tag: v?i*, to: FIN}, {tag: v*, to: V}]",
    ],
)
def test_wildcards(tmp_path, text):
    path, line = written(tmp_path / "map.yaml", text), "a/ncfp b/vmip c/vmn0 d/x"
    assert mapped(line, path).tags == ("N", "FIN", "V", "x")
    stored = Tagset.from_data(load_tagset(path).to_data())
    assert stored.refine(read(line)[0]) == ("N", "FIN", "V", "x")


def test_a_declared_tag_may_have_a_star_of_its_own(tmp_path):
    text = 'tags: "* MD MD* X"\nrefine: [{tag: "*", to: NOT}, {tag: MD*, to: CANT}]'
    path = written(tmp_path / "map.yaml", text)
    assert mapped("a/* b/MD c/MD* d/X", path).tags == ("NOT", "MD", "CANT", "X")


@pytest.mark.parametrize(
    ("name", "pairs"),
    [
        ("treetagger", "PP:PRP VHZ:VBZ VVN:VBN NPS:NNPS PPZ:PRP$ VBD:VBD SENT:."),
        ("brown", "ppss:PRP *:RB vb:VBP to:TO vb:VB abn:PDT at:DT nns$-tl:NNS fw-nn:FW .-hl:."),
        ("brown", "PPS+BEZ:PRP BEDZ*:VBD MD*:MD VB:VB NP-TL:NNP JJT:JJS CS:IN PP$$:PRP OD:JJ"),
        ("cess", "da0fs0:DET ncfs000:NOUN np0000l:PROPN aq0fsp:ADJ vsip3s0:AUX vmn0000:VERB"),
        ("cess", "p0300000:PRON dn0cp0:NUM spcms:ADP Zm:NOUN Zp:NUM i:INTJ Fpa:PUNCT NOUN:NOUN"),
    ],
)
def test_shipped_maps(name, pairs):
    old, new = zip(*(pair.split(":") for pair in pairs.split()), strict=True)
    assert mapped(" ".join(f"w/{tag}" for tag in old), f"rules/maps/{name}.yaml").tags == new


def test_what_a_tag_says_can_still_be_refined(tmp_path):
    rules = """
    tags: VERB PRON
    refine:
      - {tag: VERB, to: FINITE, feats: VerbForm=Fin}
      - {tag: PRON, to: RELATIVE, feats: PronType=Rel}
      - {tag: PRON, to: CLITIC, feats: PrepCase=Npr}
    """
    text = "que/pr0cn000 ella/pp3fs000 se/p0000000 lo/pp3msa00 deja/vmip3s0 ver/vmn0000"
    tagset = load_tagset(written(tmp_path / "tags.yaml", rules))
    refined = tagset.refine(mapped(text, "rules/maps/cess.yaml"))
    assert refined == ("RELATIVE", "PRON", "CLITIC", "CLITIC", "FINITE", "VERB")


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("rules/maps/cess-labels.yaml", ["S", "NP", "NOM", "VG"]),
        ("{grup.*: -NONE-, sn: NP, grup.verb: VP}", ["S", "NP", "VP"]),
    ],
)
def test_a_config_maps_tags_and_labels(tmp_path, labels, expected):
    written(tmp_path / "trees", f"{TREE}\n" * 4)
    text = f"corpus:\n path: trees\n map_tags: rules/maps/cess.yaml\n map_labels: {labels}"
    config = load_config(written(tmp_path / "config.yaml", text))
    again = load_config(written(tmp_path / "again.yaml", format_config(config, tmp_path)))
    corpus = load_corpus(again.corpus, print)
    for tree in (corpus.train[0], corpus.test_gold[0]):
        assert [bracket.label for bracket in tree.brackets] == expected
    assert corpus.test[0].tags == ("NOUN", "VERB", "PUNCT")
    assert "(Fp .)" in format_tree(corpus.test_gold[0])


@pytest.mark.parametrize("text", ["- sn", "sn: [NP]", "sn: NP\nsp: P P"])
def test_a_faulty_map_of_labels(tmp_path, text):
    with pytest.raises(CagcError, match=r"labels.yaml:\d.*'sn\*: NP'"):
        with_mapped_labels([], str(written(tmp_path / "labels.yaml", text)))
