"""A reader's advice, taken from its message and followed as a flag, a key and an argument."""

import ast
import re
import shlex
import zipfile

import pytest
from typer.testing import CliRunner

import cagc
from cagc.bracketer.auto import load_bracketer
from cagc.cli.app import _as_flag, app
from cagc.corpus.writers import format_tree
from cagc.pipeline.config.loading import as_corpus_key, load_config
from cagc.pipeline.stages.bracketing import auto_trees
from cagc.pipeline.stages.corpus import load_corpus
from cagc.support.errors import CagcError, CagcWarning, setting_syntax
from tests.running import ROOT, written

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")


def conllu(*tokens):
    return "".join(f"{n}\t{token}\t_\t0\tdep\t_\t_\n" for n, token in enumerate(tokens, 1)) + "\n"


def by_flags(path, rules, settings, capsys):
    arguments = ["bracket", str(path), "--rules", str(rules), "--jobs", "1"]
    with setting_syntax(_as_flag):
        app(arguments + shlex.split(" ".join(settings)), standalone_mode=False)
    return capsys.readouterr().out.splitlines()[0]


def by_keys(path, rules, settings, capsys):
    lines = [f"path: {path.name}", *(setting[len("'corpus.") : -1] for setting in settings)]
    config = load_config(written(path.with_name("c.yaml"), "\n  ".join(["corpus:", *lines])))
    with setting_syntax(as_corpus_key):
        text = load_corpus(config.corpus, print).train
        return format_tree(next(auto_trees(text, load_bracketer(rules), 1)))


def by_arguments(path, rules, settings, capsys):
    given = {name: ast.literal_eval(value) for name, value in (s.split("=", 1) for s in settings)}
    return cagc.bracket(cagc.read(path, **given), rules=rules)[0].pformat(margin=999)


SETTING = {
    by_flags: r"--(?:upos|(?:format|map-tags) [^\s;]+)",
    by_keys: r"'corpus\.\w+: [^']+'",
    by_arguments: r"\w+=(?:True|'[^']+')",
}
# The text, the rules, and what the first advice makes of it.
CASES = {
    "Brown": ("We/ppss had/hvd rowed/vbn home/nr ./.\n", "", "(VP (VBD had) (VP (VBN rowed)"),
    "a little Brown": ("The/at tide/nn was/bedz high/jj ./.\n", "", "(VP (VBD was)"),
    "CESS": ("Las/da0fp0 olas/ncfp000 rompen/vmip3p0\n", "universal", "(DET Las) (NOUN olas))"),
    "Penn": ("The/DT tide/NN rose/VBD\n", "universal", "(NP (DET The) (NOUN tide))"),
    "no XPOS": (conllu("Rain\t_\tNN\t_", "fell\t_\tVBD\t_"), "", "(VP (VBD fell))"),
    "other XPOS": (conllu("Rain\t_\tNN\tn1", "fell\t_\tVBD\tv2"), "", "(VP (VBD fell))"),
    "prose": ("The tide rose, and we left.\n", "", "left)"),
    "later brackets": ("DT NN VBD\n" * 201 + "(DT NN) VBD\n", "", "(NP (DT DT) (NN NN))"),
    "brackets or tokens": ("( DT NN ) VBD\n", "", "(NP (DT DT) (NN NN))"),
}


@pytest.mark.parametrize("front", SETTING)
@pytest.mark.parametrize("name", CASES)
def test_advice_works(tmp_path, capsys, name, front):
    text, rules, expected = CASES[name]
    path, rules = written(tmp_path / "text", text * 4), ROOT / "rules" / rules
    with pytest.raises(CagcError) as refusal:
        front(path, rules, [], capsys)
    advised = re.search(SETTING[front], str(refusal.value))[0]
    assert expected in front(path, rules, [advised], capsys)


@pytest.mark.parametrize(
    ("front", "name", "setting"),
    [
        (by_flags, "--columns", "--columns word=2,tag=3"),
        (by_keys, "'corpus.columns'", "'corpus.columns: word=2,tag=3'"),
        (by_keys, "'corpus.columns'", "'corpus.columns: {word: 2, tag: 3}'"),
        (by_arguments, "columns=...", "columns='word=2,tag=3'"),
    ],
)
def test_columns_mend_a_wrong_guess(tmp_path, capsys, front, name, setting):
    path = written(tmp_path / "glossed.csv", "Regen,Rain,NN\nfiel,fell,VBD\n,,\n" * 4)
    with pytest.warns(CagcWarning, match=f"words from column 1.*give {re.escape(name)}"):
        assert "(NN Regen)" in front(path, ROOT / "rules", [], capsys)
    assert "(NN Rain)" in front(path, ROOT / "rules", [setting], capsys)


def test_treetagger_needs_no_advice(tmp_path):
    path = written(tmp_path / "text", "It\tPP\tit\nhas\tVHZ\thave\nrained\tVVN\train\n.\tSENT\t.")
    assert "(VP (VHZ has) (VP (VVN rained)))" in by_arguments(path, None, [], None)


@pytest.mark.parametrize(
    ("members", "name"),
    [
        ({"[Content_Types].xml": "", "xl/workbook.xml": ""}, r"\.xlsx.*save it as CSV"),
        ({"[Content_Types].xml": "", "word/document.xml": ""}, r"\.docx.*plain text"),
        ({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}, r"\.ods"),
        (b"%PDF-1.7\n%\xe2\xe3\n", "PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", r"\.xls or \.doc"),
        (b"{\\rtf1 Rain/NN}", r"\.rtf"),
    ],
)
@pytest.mark.parametrize("format", [None, "table"])
def test_documents_are_refused_by_name(tmp_path, members, name, format):
    path = tmp_path / "file"
    if isinstance(members, bytes):
        path.write_bytes(members)
    else:
        with zipfile.ZipFile(path, "w") as archive:
            for member, text in members.items():
                archive.writestr(member, text)
    with pytest.raises(CagcError, match=name):
        cagc.read(path, format=format)


def test_a_folder_of_like_files_gets_few_warnings(tmp_path):
    for number in range(9):
        written(tmp_path / f"{number}.csv", "Rain,NN\nfell,VBD")
    with pytest.warns(CagcWarning) as caught:
        assert len(cagc.read(tmp_path)) == 9
    assert ["not said again" in str(warning.message) for warning in caught] == [False, False, True]


@pytest.mark.parametrize(
    ("front", "name", "setting"),
    [
        (by_flags, "--encoding", "--encoding {}"),
        (by_keys, "'corpus.encoding'", "'corpus.encoding: {}'"),
        (by_arguments, "encoding=...", "encoding='{}'"),
    ],
)
def test_naming_the_encoding_mends_a_refusal_and_a_guess(tmp_path, capsys, front, name, setting):
    path, rules = tmp_path / "text", ROOT / "rules"
    path.write_text("雨、/NN fell/VBD\n" * 4, "shift_jis")
    with pytest.raises(CagcError, match=f"name the encoding with {re.escape(name)}"):
        front(path, rules, [], capsys)
    assert "(NN 雨、)" in front(path, rules, [setting.format("shift_jis")], capsys)
    path.write_text("дождь/NN fell/VBD\n" * 4, "koi8-r")
    with pytest.warns(CagcWarning, match=f"if that is wrong, give {re.escape(name)}"):
        front(path, rules, [], capsys)
    assert "(NN дождь)" in front(path, rules, [setting.format("koi8-r")], capsys)


def test_eval_offers_no_tag_map_that_it_would_ignore():
    shown = [CliRunner().invoke(app, [name, "--help"]).stdout for name in ("eval", "bracket")]
    assert ["--map-tags" in text for text in shown] == [False, True]


def test_a_document_is_refused_as_prose_before_a_tagger_is_loaded(tmp_path, monkeypatch):
    monkeypatch.setattr("cagc.text.prose.english_tagger", None)
    with pytest.raises(CagcError, match="PDF"):
        cagc.read(written(tmp_path / "paper", "%PDF-1.7"), format="text")


def test_a_parser_of_other_tags_advises_a_grammar_and_not_rules():
    sentence = [("Owls", "NOUN"), ("hoot", "VERB")]
    with pytest.raises(CagcError, match="name a grammar") as refusal:
        cagc.Parser(cagc.load("english")).parse(sentence)
    advised = cagc.build(str(refusal.value).split()[-1])
    assert cagc.Parser(advised).parse_one(sentence).pos() == sentence
