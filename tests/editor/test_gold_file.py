import errno
import gzip
import os

import pytest

from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.writers import format_indented
from cagc.editor import gold_file
from cagc.editor.gold_file import EditConflict, GoldFile
from cagc.support.errors import CagcError
from cagc.workbench.review import sentence_key

OWLS = Sentence(("búhos", "hoot"), ("NNS", "VBP"), (Bracket(0, 2, "S"),))
LINE = "(TOP (S (NNS búhos) (VBP hoot)))"
BETTER = OWLS.with_brackets([Bracket(0, 2, "S"), Bracket(0, 1, "NP"), Bracket(0, 1, "NOM")])
BETTER_LINE = "(TOP (S (NP (NOM (NNS búhos))) (VBP hoot)))"
OTHER = "# née\n( (S (NP-SBJ (-NONE- *))\n     (VP (VB Go))) )"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "gold.mrg"


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_tree_is_added_in_the_files_own_encoding_and_line_ends(path, encoding, newline):
    path.write_bytes(OTHER.replace("\n", newline).encode(encoding))
    GoldFile(path).save(OWLS, ["# mine"], "")
    expected = f"{OTHER}\n# mine\n{LINE}\n\n"
    assert path.read_bytes() == expected.replace("\n", newline).encode(encoding)


def test_a_tree_goes_above_the_unread_ones(path):
    path.write_text(f"{OTHER}\n# UNREAD FROM HERE\n{LINE}\n", "utf-8")
    GoldFile(path).save(BETTER, [], "")
    assert path.read_text("utf-8") == f"{OTHER}\n{BETTER_LINE}\n\n# UNREAD FROM HERE\n{LINE}\n"


@pytest.mark.parametrize("old", [LINE, format_indented(OWLS)])
def test_a_second_correction_takes_the_place_of_the_first(path, old):
    path.write_text(f"# above\n{old}\n{OTHER}\n", "utf-8")
    GoldFile(path).save(BETTER, ["# mine"], LINE)
    assert path.read_text("utf-8") == f"# above\n{BETTER_LINE}\n{OTHER}\n"


def test_a_tree_with_more_than_the_editor_shows_is_kept_and_overruled(path):
    path.write_text(old := "(TOP (S-TPC (NNS búhos) (VBP hoot)))\n", "utf-8")
    GoldFile(path).save(BETTER, [], LINE)
    assert path.read_text("utf-8") == f"{old}{BETTER_LINE}\n\n"
    assert GoldFile(path).saved(sentence_key(OWLS)) == BETTER_LINE


def test_an_outside_change_to_the_same_tree_is_replaced_only_knowingly(path):
    gold = GoldFile(path)
    path.write_text(f"{BETTER_LINE}\n", "utf-8")
    with pytest.raises(EditConflict, match="gold.mrg:1: .*changed in another") as conflict:
        gold.save(OWLS, [], "")
    assert path.read_text("utf-8") == f"{BETTER_LINE}\n"
    gold.save(OWLS, [], conflict.value.saved)
    assert path.read_text("utf-8") == f"{LINE}\n"


def test_an_outside_edit_during_the_save_is_kept(path, monkeypatch):
    edits, beside = [f"{OTHER}\n"], gold_file.temporary_beside

    def edit_first(*arguments):
        if edits:
            path.write_text(edits.pop(), "utf-8")
        return beside(*arguments)

    monkeypatch.setattr(gold_file, "temporary_beside", edit_first)
    GoldFile(path).save(OWLS, [], "")
    assert path.read_text("utf-8") == f"{OTHER}\n{LINE}\n\n"


def test_a_full_disk_leaves_the_file_whole(path, monkeypatch):
    def no_space(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path.write_text(OTHER, "utf-8")
    monkeypatch.setattr(os, "fsync", no_space)
    with pytest.raises(CagcError, match="gold.mrg: cannot be written: No space"):
        GoldFile(path).save(OWLS, [], "")
    assert (path.read_text("utf-8"), os.listdir(path.parent)) == (OTHER, ["gold.mrg"])


@pytest.mark.parametrize("label", ["NP-SBJ", "TOP", "N P", "N)"])
def test_a_tree_that_would_read_back_otherwise_is_refused(path, label):
    with pytest.raises(CagcError, match="would not read back"):
        GoldFile(path).save(OWLS.with_brackets([Bracket(0, 2, label)]), [], "")
    assert not path.exists()


def test_a_word_that_the_encoding_lacks_is_refused(path):
    path.write_bytes(OTHER.encode("cp1252"))
    with pytest.raises(CagcError, match="save it as UTF-8"):
        GoldFile(path).save(Sentence(("猫",), ("NN",), (Bracket(0, 1, "NP"),)), [], "")


@pytest.mark.parametrize(
    ("content", "is_penn"),
    [
        (OTHER.encode(), True),
        (b"# to come\n", True),
        (gzip.compress(OTHER.encode()), False),
        (b"[S [NP [N owls]] [VP [V hoot]]]\n", False),
        (b"1\tGo\tgo\tVERB\tVB\t_\t0\troot\t_\t_\n", False),
    ],
    # Gzip data holds the time, and every worker must give a test the same name.
    ids=["penn", "comment", "gzip", "square brackets", "conllu"],
)
def test_only_plain_penn_files_take_more_trees(path, content, is_penn):
    path.write_bytes(content)
    assert GoldFile(path).is_penn() == is_penn


@pytest.mark.parametrize("ending", ["", f"# UNREAD FROM HERE\n{LINE}\n"])
def test_a_long_file_is_known_after_saves_as_if_it_were_read_again(path, ending):
    def numbered(number):
        return Sentence((f"w{number}", "hoot"), OWLS.tags, OWLS.brackets)

    path.write_text("".join(f"(TOP (S (NNS x{n}) (VBP hoot)))\n" for n in range(300)) + ending)
    gold = GoldFile(path)
    for number in range(4):
        gold.save(numbered(number), ["# 1. a heading", *["# TEST SENTENCE"] * (number == 2)], "")
    better = numbered(3).with_brackets(BETTER.brackets)
    gold.save(better, [], gold.saved(sentence_key(better)))
    gold.save(numbered(4), [], "")

    def known(file):
        return [
            (t.tree.words, t.tree.brackets, t.tree.line, t.is_test) for t in file.trees.values()
        ]

    assert known(gold) == known(GoldFile(path)) and len(gold.trees) == 305
    assert [one.tree.words[0] for one in gold.trees.values() if one.is_test] == ["w2"]
