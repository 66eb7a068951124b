"""A project holds its text and its tag map, so that it still runs after a move."""

import re
import shutil
from pathlib import Path

import pytest

import cagc
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.tagset import load_tagset
from cagc.pipeline.config.loading import load_config
from cagc.support.errors import CagcError, CagcWarning
from cagc.workbench.starter.project import copy_shipped_files, write_project
from tests.corpus.reading_helpers import conllu
from tests.running import written

CONFIG = "configs/my-corpus.yaml"
UNIVERSAL = "mi/PRON tor/NOUN wo/ADP suru/VERB ./PUNCT\n" * 12
OWN_TAGS = "mi/Pn tor/Sub wo/Po suru/Zw ,/COMMA inu/Sub wo/Po miru/PART ./$.\n" * 12
ANSWERS = {"Pn": "PRON", "Sub": "NOUN", "Po": "ADP", "Zw": "VERB", "PART": "VERB"}


def moved(tmp_path):
    """Move the project, and delete all that lay outside it."""
    shutil.rmtree(tmp_path / "outside")
    (tmp_path / "far").mkdir()
    return (tmp_path / "project").rename(tmp_path / "far" / "away")


def test_a_moved_project_runs_with_its_text_its_map_and_a_tagger(tmp_path):
    source = written(tmp_path / "outside/texts/part/one.txt", UNIVERSAL.replace("NOUN", "Sub"))
    written(tmp_path / "outside/base/map.yaml", "tags: NOUN\naliases: {Sub: NOUN}")
    own = written(tmp_path / "outside/map.yaml", "# mine\nextends: base/map.yaml")
    write_project(tmp_path / "project", source.parents[1], None, ReadOptions(map_tags=str(own)))
    folder = moved(tmp_path)
    assert not any(str(tmp_path) in p.read_text("utf-8") for p in folder.rglob("*") if p.is_file())
    assert write_project(folder, None, None).choices["order"].value == "sov"
    metrics = cagc.run(folder / CONFIG, out=folder / "run")
    assert list(metrics["variants"]["grammar"]["test"]["scores"]) == ["unlabelled", "evalb"]
    with pytest.warns(CagcWarning, match="tagger trained on 9 sentences"):
        tree = cagc.Parser(cagc.load(folder / "run")).parse_one("mi tor wo suru.")
    assert [tag for _, tag in tree.pos()] == ["PRON", "NOUN", "ADP", "VERB", "PUNCT"]


def test_the_copy_of_a_text_is_renewed_unless_it_was_edited(tmp_path):
    source, folder = written(tmp_path / "text.txt", UNIVERSAL), tmp_path / "project"
    write_project(folder, source, None)
    write_project(folder, written(source, UNIVERSAL * 2), None)
    assert (folder / "corpus/text.txt").read_text() == UNIVERSAL * 2
    written(folder / "corpus/text.txt", UNIVERSAL * 3)
    assert "of 36 sentences" in write_project(folder, source, None).choices["order"].evidence
    with pytest.raises(CagcError, match=r"corpus.text\.txt: this is your own"):
        write_project(folder, written(source, UNIVERSAL), None)


def test_a_project_inside_its_folder_of_texts_is_not_read_as_text(tmp_path):
    written(tmp_path / "one.txt", UNIVERSAL)
    second = written(tmp_path / "two.txt", UNIVERSAL)
    write_project(tmp_path / "project", tmp_path, None)
    second.unlink()
    with pytest.warns(CagcWarning, match=r"two\.txt: this is not in"):
        choices = write_project(tmp_path / "project", tmp_path, None).choices
    assert "of 24 sentences" in choices["order"].evidence


@pytest.mark.parametrize("names_the_text_again", [False, True])
def test_a_map_is_drafted_and_then_finished(tmp_path, names_the_text_again):
    source, folder = written(tmp_path / "outside/text.txt", OWN_TAGS), tmp_path / "project"
    with pytest.raises(CagcError, match=r"(?s)drafted a map.*my-tags\.yaml\n  cagc init "):
        write_project(folder, source, None)
    if not names_the_text_again:
        source, folder = None, moved(tmp_path)
    path = folder / "rules/maps/my-tags.yaml"
    draft = path.read_text()
    assert re.search(r"Sub: +# +24  tor inu\n", draft)
    with pytest.raises(CagcError, match="unfinished") as caught:
        write_project(folder, source, None)
    lines = [draft.split("\n")[problem.line - 1] for problem in caught.value.problems]
    assert [line.split()[0] for line in lines] == ["Pn:", "Po:", "Sub:", "Zw:"]

    for tag, answer in ANSWERS.items():
        draft = re.sub(rf"(?m)^  {tag}:.*#", f"  {tag}: {answer} #", draft)
    written(path, draft)
    assert write_project(folder, source, None).choices["order"].value == "sov"
    assert path.read_text() == draft
    known = load_tagset(load_config(folder / CONFIG).corpus.map_tags).known
    assert [known(tag) for tag in ("COMMA", "$.", "PART")] == ["PUNCT", "PUNCT", "VERB"]


def test_tags_in_the_other_column_of_conllu_get_a_draft(tmp_path):
    text = conllu(*["tor/Sub/2 suru/Zw/0"] * 4)
    source = written(tmp_path / "text.conllu", re.sub(r"(Sub|Zw)\t_", r"_\t\1", text))
    with pytest.raises(CagcError, match="drafted"):
        write_project(tmp_path, source, None)
    written(tmp_path / "rules/maps/my-tags.yaml", "tags: NOUN VERB\naliases: {Sub: NOUN, Zw: VERB}")
    write_project(tmp_path, None, None)
    assert "dependencies" in (tmp_path / CONFIG).read_text()


def test_a_shipped_map_that_fits_is_copied(tmp_path):
    source = written(tmp_path / "text.txt", "The/DT dog/NN ran/VBD")
    assert "from-penn.yaml" in write_project(tmp_path, source, None).notes[0]
    assert Path(load_config(tmp_path / CONFIG).corpus.map_tags).is_relative_to(tmp_path)


def test_a_map_to_other_tags_than_the_universal_is_refused(tmp_path):
    source = written(tmp_path / "text.txt", "The/AT dog/NN ran/VBD")
    with pytest.raises(CagcError, match=r"brown\.yaml: .* this map gives DT, NN, VBD"):
        write_project(tmp_path / "new", source, None, ReadOptions(map_tags="rules/maps/brown.yaml"))
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("is_begun", [False, True])
def test_prose_gives_an_english_project(tmp_path, is_begun):
    if is_begun:
        copy_shipped_files(tmp_path / "project")
    source = written(tmp_path / "outside/notes.txt", "The kettle boiled. Nobody heard it.")
    write_project(tmp_path / "project", source, None, ReadOptions("text"))
    folder = moved(tmp_path)
    words = written(folder / "rules/words.yaml", "# mine")
    write_project(folder, None, None)
    assert words.read_text() == "# mine"
    config = load_config(folder / CONFIG)
    assert config.corpus.path == config.corpus.test == (str(folder / "corpus/notes.txt"),)
    assert config.variants["grammar"].grammar.file == str(folder / "grammars/english.yaml")
    assert (config.corpus.format, config.tagger) == ("text", False)
    with pytest.raises(CagcError, match="project for English prose"):
        write_project(folder, None, "sov")


def test_a_released_project_takes_init_again_with_its_edits(tmp_path):
    released = Path(__file__).parents[2] / "releases/format-2/starter"
    folder = shutil.copytree(released, tmp_path / "project")
    mine = written(folder / CONFIG, (folder / CONFIG).read_text() + "# mine\n").read_text()
    choices = folder / "language.yaml"
    written(choices, choices.read_text().replace("adjective: after ", "adjective: before"))
    assert "my-corpus.new.yaml" in write_project(folder, None, None).notes[0]
    assert re.search("adjective: before +# your choice", choices.read_text())
    assert (folder / CONFIG).read_text() == mine
    new = load_config(folder / "configs/my-corpus.new.yaml")
    assert new.tagger and new.variants["grammar"].parsing.learn_vote


def test_a_few_other_tags_get_a_draft_that_works_at_once(tmp_path):
    source, folder = written(tmp_path / "text.txt", UNIVERSAL.replace("ADP", "Po")), tmp_path / "p"
    assert "my-tags.yaml maps them to X" in "".join(write_project(folder, source, None).notes)
    path = folder / "rules/maps/my-tags.yaml"
    known = load_tagset(load_config(folder / CONFIG).corpus.map_tags).known
    assert [known(tag) for tag in ("Po", "NOUN")] == ["X", "NOUN"]

    edited = re.sub(r"Po: +X", "Po: ADP", path.read_text())
    written(path, edited)
    plain = write_project(tmp_path / "q", written(tmp_path / "plain.txt", UNIVERSAL), None)
    for given in (None, source):
        assert write_project(folder, given, None).choices == plain.choices
    assert path.read_text() == edited
