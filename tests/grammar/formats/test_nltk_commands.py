import pytest

import cagc
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.sentence import Sentence
from cagc.corpus.writers import format_tree
from cagc.model.loading import load_model
from cagc.text.read_input import read_input
from cagc.training.options import TrainingOptions

GRAMMAR = """
S -> NP[n=?n] V[n=?n]
NP[n=?n] -> D N[n=?n] | 'Ada' | 'Le Mans'
D -> 'the'
N[n=sg] -> 'owl'
N[n=pl] -> 'owls'
V[n=sg] -> 'hoots'
V[n=pl] -> 'hoot'
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "owls.fcfg").write_text(GRAMMAR)
    return tmp_path / "owls.fcfg"


def parse(path, words, tags=None, **options):
    model = load_model(path)
    sentence = Sentence(tuple(words), tuple(tags or [""] * len(words)))
    return model.parser(model.options.model_copy(update=options)).parse([sentence])[0]


def test_treebank_trees_have_bare_categories(path):
    tree = parse(path, ["the", "owl", "hoots"], trees="treebank").tree
    assert format_tree(tree) == "(TOP (S (NP (D the) (N owl)) (V hoots)))"


def test_categories_that_are_the_texts_tags_are_not_doubled(path):
    tree = parse(path, ["the", "owl", "hoots"], ["D", "N", "V"], trees="treebank").tree
    assert format_tree(tree) == "(TOP (S (NP (D the) (N owl)) (V hoots)))"


def test_a_failure_names_a_terminal_of_several_words(path):
    assert "the terminal 'Le Mans' matches one" in parse(path, ["Le", "Mans", "hoots"]).cause


def test_a_feature_grammar_trains_by_plain_em(path):
    assert load_model(path).with_training_defaults(TrainingOptions()) == TrainingOptions()
    model = cagc.train(cagc.build(path), [["the", "owls", "hoot"]])
    (tree,) = cagc.Parser(model).parse(["the", "owls", "hoot"])
    assert [part.label() for part in tree.subtrees()][-3:] == ["D", "N[n=pl]", "V[n=pl]"]


def test_a_grammar_over_words_drops_the_taggers_tags_but_not_the_users(tmp_path):
    (tmp_path / "g.cfg").write_text("S -> NP V\nNP -> 'Ada' | 'the' N\nN -> 'owl'\nV -> 'hoots'")
    (tmp_path / "prose.txt").write_text("the owl hoots.\nAda hoots\n")
    sentences = list(read_input([tmp_path / "prose.txt"], ReadOptions("lines")))
    sentences.append(Sentence(("Ada", "hoots"), ("NNP", "VBZ")))
    parses = load_model(tmp_path / "g.cfg").parser().parse(sentences)
    assert [format_tree(parse.tree) for parse in parses] == [
        "(TOP (S (NP the (N owl)) (V hoots) (. .)))",
        "(TOP (S (NP Ada) (V hoots)))",
        "(TOP (S (NP (NNP Ada)) (V (VBZ hoots))))",
    ]
