"""Which corrected trees are kept for testing, and which slips in them get a warning."""

import shutil
import warnings

import pytest

from cagc.bracketer.auto import load_bracketer
from cagc.corpus.readers.options import DETECTED
from cagc.corpus.readers.read import parse_lines
from cagc.pipeline.config.schema import CorpusConfig
from cagc.pipeline.corrected.bare_files import read_training_trees
from cagc.pipeline.reference_trees import gold_trees
from cagc.pipeline.stages.corpus import load_corpus
from cagc.report.review import review_lines
from cagc.workbench.review import DisputedTree, interleaved
from tests.running import ROOT, written

NOUNS = [
    "owls",
    "bats",
    "cats",
    "dogs",
    "hens",
    "cows",
    "pigs",
    "rats",
    "ants",
    "bees",
    "elks",
    "eels",
    "yaks",
    "apes",
    "emus",
    "gnus",
]


def tree(noun):
    return f"(TOP (S (NP (DT the) (JJ old) (NNS {noun})) (VP (VBP sleep)) (. .)))"


def offered(nouns, test=()):
    trees = parse_lines(map(tree, nouns), "")
    disputes = [DisputedTree(one, (), (), one.words[2] in test) for one in trees]
    return "\n".join(review_lines(disputes)) + "\n"


def told_by(call):
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        return call(), [str(warning.message) for warning in told]


def loaded(folder, gold, nouns=NOUNS, text=None, **keys):
    """Return the corpus, whose every fourth noun is in a test sentence, and the warnings."""
    text = text or "".join(f"the/DT old/JJ {noun}/NNS sleep/VBP ./.\n" for noun in nouns)
    paths = {"path": written(folder / "text", text), "gold": written(folder / "gold", gold)}
    config = CorpusConfig(**{key: str(path) for key, path in paths.items()}, **keys)
    return told_by(lambda: load_corpus(config, print))


def nouns_of(trees):
    return [one.words[2] for one in trees]


def line_of(text, piece):
    return text[: text.index(piece)].count("\n") + 1


def test_every_fourth_offer_is_a_test_sentence_until_a_part_runs_out():
    sentences = list(parse_lines(map(tree, NOUNS), ""))
    offers = interleaved(sentences[:7], sentences[7:11])
    assert [place for place, offer in enumerate(offers) if offer.is_test] == [3, 7, 9, 10]
    assert sorted(nouns_of(offer.sentence for offer in offers)) == sorted(NOUNS[:11])


def test_trees_of_the_test_part_are_for_testing_only(tmp_path):
    corpus, told = loaded(tmp_path, "\n".join(map(tree, NOUNS[:5])))
    assert nouns_of(corpus.corrected_test) == ["dogs"] and not told
    assert nouns_of(gold_trees(corpus)) == ["owls", "bats", "cats", "hens"]


def test_trees_keep_their_roles_when_new_text_shifts_the_split(tmp_path):
    corpus, _ = loaded(tmp_path, offered(NOUNS[:4], ["dogs"]), ["foxes", *NOUNS, "dogs"])
    assert nouns_of(corpus.corrected) == ["owls", "bats", "cats"]
    assert nouns_of(corpus.corrected_test) == ["dogs"]
    assert "dogs" not in nouns_of(corpus.train)


def test_an_unmarked_copy_of_a_test_tree_is_not_learned_from(tmp_path):
    gold = offered(["owls", "bats"], ["owls"]).replace(
        "\n# UNREAD FROM HERE\n", "\n" + tree("owls")
    )
    corpus, _ = loaded(tmp_path, gold)
    assert nouns_of(corpus.corrected) == ["bats"]
    notes = []
    trees = read_training_trees([tmp_path / "gold"], DETECTED, load_bracketer(), notes.append)
    assert nouns_of(trees) == ["bats"]
    assert "Skipped 2 trees of test sentences" in notes[0] and "1 of 1 tree" in notes[1]


def test_the_mark_of_a_deleted_tree_does_not_pass_to_the_next(tmp_path):
    gold = offered(["dogs", "owls"], ["dogs"])
    gold = gold[: gold.index("(TOP")] + gold[gold.index("# 2. ") :]
    assert nouns_of(loaded(tmp_path, gold)[0].corrected) == ["owls"]


@pytest.mark.parametrize(
    ("old", "new", "place", "cause"),
    [
        ("(JJ old) (NNS owls)", "(NNS owls)", "(TOP", "this tree lacks 'old'"),
        ("(NNS owls)", "(NNS owls) (NNS too)", "(TOP", "this tree adds 'too'"),
        ("(NP", "(Np", "(TOP", "the label 'Np' is only on 'the old owls'; did you mean 'NP'?"),
        ("(NNS owls))", "(NNS owls))  # not sure", "# not sure", "'# not sure' is read as words"),
        ("(NNS owls))", "(NNS owls) # hm)", "# hm", "'# hm' is read as words"),
    ],
)
def test_a_slip_is_named_with_its_line(tmp_path, old, new, place, cause):
    gold = offered(NOUNS[:3]).replace(old, new, 1)
    corpus, told = loaded(tmp_path, gold)
    assert any(f"gold:{line_of(gold, place)}: {cause}" in warning for warning in told), told
    assert corpus.facts.unchanged == 2


def test_a_new_label_is_no_slip(tmp_path):
    assert not loaded(tmp_path, offered(NOUNS[:3]).replace("(NP", "(QP", 1))[1]


@pytest.mark.parametrize(("protocol", "lost"), [("full", " (. .)"), ("report", " (JJ old)")])
def test_a_test_tree_that_lost_a_word_is_still_not_learned_from(tmp_path, protocol, lost):
    gold = tree("owls") + "\n" + tree("dogs").replace(lost, "")
    corpus, _ = loaded(tmp_path, gold, protocol=protocol)
    assert nouns_of(corpus.corrected) == ["owls"]


def test_two_trees_for_one_sentence_get_a_warning(tmp_path):
    gold = offered(["owls", "bats", "owls"]).replace("(VP (VBP sleep))", "(VBP sleep)", 1)
    assert (
        f"another tree at {tmp_path / 'gold'}:{line_of(gold, '(TOP')}"
        in loaded(tmp_path, gold)[1][0]
    )


@pytest.mark.parametrize(("edited", "is_told"), [(4, True), (12, False)])
def test_a_long_unchanged_tail_gets_a_warning(tmp_path, edited, is_told):
    gold = offered(NOUNS).replace("(VP (VBP sleep))", "(VBP sleep)", edited)
    corpus, told = loaded(tmp_path, gold)
    assert corpus.facts.unchanged == len(NOUNS) - edited
    line = line_of(gold, "# 5. ") + 2
    assert [f"gold:{line}: the 12 trees from here" in one for one in told] == [True] * is_told


def test_labels_are_mapped_unless_review_wrote_them(tmp_path):
    labels = {"sn": "NP", "V*": "XP"}
    own = tree("owls").replace("(NP", "(sn")
    for gold, verb_phrase in [(own, "XP"), (offered(["owls"]).replace("(NP", "(sn"), "VP")]:
        corpus, _ = loaded(tmp_path, gold, map_labels=labels)
        assert [b.label for b in corpus.corrected[0].brackets] == ["S", "NP", verb_phrase]


def test_trees_of_both_parts_take_feats_and_lemmas_from_the_corpus(tmp_path):
    def conllu(noun):
        tokens = zip(
            ["the", "old", noun, "sleep", "."], ["DT", "JJ", "NNS", "VBP", "."], strict=True
        )
        rows = (
            f"{n}\t{w}\t{w[:3]}\tX\t{t}\tN={n}\t_\t_\t_\t_\n" for n, (w, t) in enumerate(tokens, 1)
        )
        return "".join(rows) + "\n"

    gold = offered(NOUNS[:4], ["dogs"])
    corpus, _ = loaded(tmp_path, gold, text="".join(map(conllu, NOUNS)), train_size=1)
    trees = corpus.corrected + corpus.corrected_test
    assert [one.lemma(2) for one in trees] == ["owl", "bat", "cat", "dog"]
    assert all(one.features(2) == {"N=3"} for one in trees)


@pytest.mark.parametrize("tests_feats", [False, True])
def test_a_bare_file_gets_a_warning_if_the_rules_test_what_it_lacks(tmp_path, tests_feats):
    rules = shutil.copytree(ROOT / "rules", tmp_path / "rules")
    if tests_feats:
        refinement = "\nrefine:\n  - {tag: NNS, feats: Number=Sing, to: NN}\n"
        tags = (rules / "tags.yaml").read_text(encoding="utf-8")
        written(rules / "tags.yaml", tags.replace("\nrefine:\n", refinement))
    gold, bracketer = written(tmp_path / "gold", offered(["owls"])), load_bracketer(rules)
    _, told = told_by(lambda: read_training_trees([gold], DETECTED, bracketer, print))
    assert ["the rules test FEATS" in warning for warning in told] == [True] * tests_feats
