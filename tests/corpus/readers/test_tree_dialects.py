import gzip
import re

import pytest

from cagc.corpus.named_corpora import load_nltk_corpus
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.writers import format_tree
from cagc.support.errors import CagcError, CagcWarning
from tests.corpus.reading_helpers import read

PSD = """\
( (CODE <P_3>))

( (IP-MAT (CONJ and)
          (NP-SBJ *con*)
          (VBD swore)
          (CP-THT (C 0)
                  (IP-SUB (NP-SBJ (NUM 0) (CODE {COM:sic}) (NS ships))
                          (NP-OB1 *T*-1) (TO *) (VBD sank)))
          (. .))
  (ID LOG,3.1))
"""
SWORE = "(IP (CONJ and) (VBD swore) (CP (IP (NP (NUM 0) (NS ships)) (VBD sank))) (. .))"
PREFACE = (
    "/*\nPREFACE:\n" + "query: (NP* exists\n" * 300 + "*/\n/~*\nand swore :)\n(LOG,3.1)\n*~/\n"
)
LEMMAS = """\
(
  (S
    (sn.e-SUJ *0*)
    (grup.verb
      (vmis3p0 Vieron ver))
    (sn-CD (espec.fs (da0fs0 la el)) (grup.nom.fs (ncfs000 barca barca)))
    (Fp . .)))
"""
VIERON = (
    "(S (grup.verb (vmis3p0 Vieron)) (sn (espec.fs (da0fs0 la)) (grup.nom.fs (ncfs000 barca)))"
    " (Fp .))"
)
CHUNKS = "(S\n  (NP A/DT 5/CD\n  %/NN)\n  ;/:\n  (/(\n  (NP and/or/CC )/))\n  (VP fell/VBD))"
CHUNKED = (
    "(S (NP (DT A) (CD 5) (NN %)) (: ;) (-LRB- -LRB-) (NP (CC and/or) (-RRB- -RRB-))"
    " (VP (VBD fell)))"
)
TREES = {
    "CorpusSearch": (PSD, SWORE),
    "CorpusSearch's output": (f"{PREFACE}{PSD}/* (1 hit */", SWORE),
    "CorpusSearch with no identifiers": (PSD.split("\n", 2)[2].replace("(ID LOG,3.1)", ""), SWORE),
    "metadata": (
        "( (VERSION (FORMAT old)))\n( (FRAG (N Rain) (LB |)) (METADATA (YEAR 1600)) (ID a,1))",
        "(FRAG (N Rain))",
    ),
    "lemmas": (LEMMAS, VIERON),
    "lemmas on one line": (" ".join(LEMMAS.split()), VIERON),
    "*0* with no lemmas": ("(S (sn-SUJ *0*) (v Llueve) (f .))", "(S (v Llueve) (f .))"),
    "features": (
        "(VROOT (S##x=y## (PPER-SB##lem=er|case=nom## Er) (VVFIN-HD##_## ruht)) ($[##lem=(## -))",
        "(S (PPER Er) (VVFIN ruht)) ($[ -)",
    ),
    "chunks": (CHUNKS, CHUNKED),
    "names": ("(S (PERSON Ann/NNP))", "(S (PERSON (NNP Ann)))"),
    "no chunk": ("(S Rain/NN fell/VBD)", "(S (NN Rain) (VBD fell))"),
    "Penn's own stars and zeros": ("(S (CD 0) (SYM *) (UH *sigh*) (ID x) (CODE y))", None),
    "Penn's own slashes": ("(NP (NN km/h))", None),
    "a slash in every word": ("(NP (NNP AC/DC) (IN w/))", None),
    "a slash in the only word": ("(NP (NNP AC/DC))", None),
    "a chunk named as a tag": ("(S Rain/NN (VB fell/VBD))", "(S (NN Rain) (VB (VBD fell)))"),
}


def written(text, format=None, **options):
    return [format_tree(tree)[5:-1] for tree in read(text, format, **options)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("format", [None, "trees"])
@pytest.mark.parametrize("name", TREES)
def test_dialects(name, format):
    text, expected = TREES[name]
    assert written(f"{text}\n{text}", format) == [expected or text] * 2


def test_evalb_sees_no_markup_either():
    assert [tree.words for tree in read(PSD, verbatim=True)] == [read(PSD)[0].words]
    assert read(LEMMAS, verbatim=True)[0].brackets[:2] == ((0, 4, ""), (0, 4, "S"))


def test_lines_keep_their_numbers():
    assert read(PREFACE + PSD)[0].line == PREFACE.count("\n") + 3


def test_lemmas_and_features_are_kept_for_refinement():
    assert read(LEMMAS)[0].annotation.lemmas == ("ver", "el", "barca", ".")
    (tree,) = read(TREES["features"][0])
    assert (tree.lemma(0), tree.features(0), tree.lemma(1)) == ("er", {"case=nom"}, "ruht")
    with pytest.warns(CagcWarning, match="word-lemma"):
        (tree,) = read("( (IP-MAT (N Sjó-menn-sjó-maður) (VBDI réru-róa) (. .-.)) (ID a,1))")
    assert (tree.words, tree.lemma(0)) == (("Sjó-menn", "réru", "."), "sjó-maður")


@pytest.mark.parametrize(
    "damaged", [LEMMAS.replace(".)))", ".))"), LEMMAS.replace(".)))", ".))))")]
)
def test_a_tree_with_lemmas_may_be_out_by_one_parenthesis(damaged):
    with pytest.warns(CagcWarning, match=r"in:\d+: .*'\)'") as caught:
        assert written(damaged + LEMMAS + damaged) == [VIERON] * 3
    assert len(caught) == 2


@pytest.mark.filterwarnings("ignore:.*words without tags")
@pytest.mark.parametrize(
    "text",
    [
        "( ( The tide ) ( turned ( at noon ) ) )",
        "((The tide) (turned (at noon)))",
        "(X (X The tide) (X turned (X at noon)))",
        "(NT-1 (NT-20 The tide) (NT-3 turned (NT-7 at noon)))",
    ],
)
def test_unlabelled_trees(text):
    (tree,) = read(text)
    assert tree.words == ("The", "tide", "turned", "at", "noon")
    assert [bracket[:2] for bracket in tree.brackets] == [(0, 5), (0, 2), (2, 5), (3, 5)]


@pytest.mark.parametrize("text", ["(Tides (turn slowly))", "( Tides ( turn slowly ) )"])
def test_right_branching_words_are_no_labels(text):
    assert read(text)[0].words == ("Tides", "turn", "slowly")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{PSD}/*\nunfinished", r"in:11: the comment that starts here lacks its '\*/'"),
        (LEMMAS.replace(".)))", ".)"), "in:1: unbalanced.*lacks 2"),
        (LEMMAS + LEMMAS.replace("la el", "la el x"), "in:13: the word 'la' has no tag"),
        ("(S (NP A/DT boat/NN) sank/VBD at/IN dawn)", "in:1: 'dawn' has no tag"),
        ("(S (NP the theory) (VP sank slowly))", r"written \(TAG word\)\n"),
        ("%% sample\n#BOS 1 0 0 1\nEr\tPPER\t--\tSB\t500\n#EOS 1", "NEGRA export"),
        ('<corpus>\n<s id="1"><graph root="a">\n<terminals>', "TIGER-XML"),
        ('<text>\n<s><w pos="NN">Rain</w></s>', "this is XML"),
        ("<!DOCTYPE html>\n<p>Rain</p>", "HTML"),
        ('{"tokens": ["Rain"], "tags": ["NN"]}', "JSON"),
        ("[('Rain', 'NN'), ('fell', 'VBD')]", "printed by Python"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(CagcError, match=message):
        read(text)


@pytest.mark.filterwarnings("ignore:.*word-lemma")
@pytest.mark.parametrize("name", ["icepahc", "keyaki"])
def test_real_corpus_search_files(shared, name):
    path = shared / "corpora" / "psd" / f"{name}.psd.gz"
    leaves = re.findall(r"\(([^\s()]+) ([^\s()]+)\)", gzip.decompress(path.read_bytes()).decode())
    spoken = [tag for tag, w in leaves if tag not in ("ID", "CODE") and w != "0" and w[0] != "*"]
    assert [tag for tree in read_sentences([path]) for tag in tree.tags] == spoken


@pytest.mark.filterwarnings("error", "ignore:.*holds only 1 of")
def test_cess_esp_by_name(tmp_path, monkeypatch):
    folder = tmp_path / "corpora" / "cess_esp"
    folder.mkdir(parents=True)
    (folder / "a.tbf").write_text(LEMMAS.replace("barca", "bahía")[:-2], encoding="latin-1")
    monkeypatch.setattr("nltk.data.path", [str(tmp_path)])
    (tree,) = load_nltk_corpus("cess_esp")
    assert tree.words == ("Vieron", "la", "bahía", ".")


@pytest.mark.parametrize("format", [None, "trees"])
def test_an_inner_label_alone_does_not_show_corpus_search(format):
    text = "(IP (NP (NN yu)) (VP (LB bei) (IP-SUB (NP (NN mao)) (VP (VV chi) (CD 0)))))"
    assert read(text, format)[0].words == ("yu", "bei", "mao", "chi", "0")


@pytest.mark.parametrize("format", [None, "trees"])
@pytest.mark.parametrize(
    "text",
    [
        "[S [NP [N owls]] [VP [V hoot(s)]] [. .]]",
        "[.S [.NP [.N owls ] ]\n  [.VP [.V hoot(s) ] ] [. . ] ]",
    ],
)
def test_square_brackets(text, format):
    expected = "(S (NP (N owls)) (VP (V hoot-LRB-s-RRB-)) (. .))"
    assert written(f"# mine\n{text}\n{text}", format) == [expected] * 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("@UTF8\n@Begin\n*CHI:\tboat gone .\n%mor:\tn|boat adj|gone .\n@End", "CHAT.*CoNLL-U"),
        ("\\_sh v3.0  400  Text\n\n\\ref a.1\n\\tx mira tolu", "Toolbox.*word/TAG"),
        ("\\ref a.1\n\\tx mira tolu\n\\ps n v", "Toolbox"),
        ('<?xml version="1.0"?>\n<ANNOTATION_DOCUMENT AUTHOR="">', "ELAN.*column for each tier"),
        ("w\tB\t0.2\t0.6\tmira\nw\tB\t0.6\t1.1\ttolu\nps\tB\t0.2\t0.6\tN", "ELAN.*each tier"),
    ],
)
def test_fieldwork_formats_are_refused_by_name(text, message):
    with pytest.raises(CagcError, match=message):
        read(text)


def test_a_word_tagged_lb_is_no_line_break():
    assert read("(IP-MAT (NN yu) (LB bei) (LB |) (VV chi))")[0].words == ("yu", "bei", "chi")
