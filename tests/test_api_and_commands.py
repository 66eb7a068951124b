"""Each call of the API gives what its command gives."""

import json

import pytest
from nltk import Tree
from typer.testing import CliRunner

import cagc
from cagc.cli.app import app
from tests.corpus.reading_helpers import conllu
from tests.running import DEMO, RANDOM_CONFIG, written

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")

PROSE = "Book the (old) ferry.\x0cIt’s well-run.\r\n\r\nThe govern-\r\nment can't pay $5."
TAGGED = "The/DT ferry/NN (/( a/DT barge/NN )/) left/VBD ./.\nGeese/NNS hiss/VBP"
HEADED = "a/DET/3 b/ADJ/3 c/NOUN/6 d/ADP/5 e/NOUN/6 f/VERB/0"


def command(*arguments):
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout.splitlines()


def trees(*arguments):
    return list(map(Tree.fromstring, command(*arguments, "--jobs", 1)))


@pytest.fixture(scope="module")
def english():
    return cagc.Parser(cagc.load("english"))


@pytest.mark.parametrize("classic", [False, True])
def test_read_and_bracket(tmp_path, classic):
    flags = ["--classic"] if classic else []
    for text, format in ((TAGGED, "tagged"), (PROSE, "text")):
        path = written(tmp_path / "text", text)
        found = cagc.bracket(cagc.read(path, format=format), classic=classic)
        assert found == trees("bracket", path, "--format", format, *flags)


@pytest.mark.parametrize(
    "options", [{}, {"trees": "derivation", "decode": "viterbi"}, {"beam": 0}], ids=str
)
def test_parse_tagged_text(tmp_path, options):
    path = written(tmp_path / "text", TAGGED)
    parser = cagc.Parser(cagc.load("english"), **options)
    flags = [f"--{name}={value}" for name, value in options.items()]
    assert list(map(parser.parse_one, cagc.read(path))) == trees("parse", "english", path, *flags)


def test_parse_prose_and_list_its_phrases(tmp_path, english):
    path = written(tmp_path / "text", text := PROSE.replace("\r", ""))
    arguments = "parse", "english", path, "--format", "text"
    parsed = [next(found) for found in english.parse_sents(text)]
    assert parsed == [next(found) for found in english.parse_sents(path)] == trees(*arguments)
    records = map(json.loads, command(*arguments, "--to", "jsonl", "--jobs", 1))
    assert [list(map(list, tree.offsets)) for tree in parsed] == [r["offsets"] for r in records]
    lines = command(*arguments, "--phrases", "NP,VP", "--to", "jsonl", "--jobs", 1)
    assert english.phrases(path, ["NP", "VP"]) == list(map(json.loads, lines))
    phrases = english.phrases(PROSE, "NP")
    assert all(PROSE[p["start"] : p["end"]] == p["text"] for p in phrases)
    assert "The govern-\r\nment" in [phrase["text"] for phrase in phrases]


@pytest.mark.parametrize("format", ["lines", "tokens"])
def test_parse_a_sentence_of_words(tmp_path, english, format):
    lines = ["Book a ferry.", "2006", ":)", "To :", "in", "Cash flows"]
    path = written(tmp_path / "text", "\n".join(lines))
    given = lines if format == "lines" else map(str.split, lines)
    wanted = trees("parse", "english", path, "--format", format)
    assert list(map(english.parse_one, given)) == wanted


def test_bare_tags_are_still_tags(english):
    for tags in (["DT", "NN", "VBD", "."], ["TO", ":"]):
        assert [tag for _, tag in english.parse_one(tags).pos()] == tags


@pytest.mark.parametrize(
    "given",
    [["It sank.", "We swam."], ["Stop!", "we swam"], [["It", "sank", "."]], [None], None, 5],
    ids=str,
)
def test_what_is_no_sentence_is_refused(english, given):
    with pytest.raises(cagc.CagcError, match="sentence"):
        english.parse_one(given)
    with pytest.raises(cagc.CagcError, match="sentence"):
        list(english.parse_sents(["We row.", given]))


@pytest.mark.parametrize("profile", ["geig", "evalb", "unlabelled", "compatible", "subtrees"])
def test_score(tmp_path, profile):
    if profile == "subtrees":
        gold = written(tmp_path / "gold", conllu(HEADED))
        test = written(tmp_path / "test", conllu(HEADED.replace("DET/3", "DET/6")))
    else:
        gold = written(tmp_path / "gold", "\n".join(map(str, cagc.read(DEMO)[:20])))
        test = written(tmp_path / "test", "\n".join(command("bracket", gold, "--jobs", 1)))
    for other in (test, gold):
        (line,) = command("eval", gold, other, "--profile", profile, "--json")
        pair = (cagc.read(path, upos=profile == "subtrees") for path in (gold, other))
        assert cagc.score(*pair, profile) == json.loads(line)


def test_build_train_save_and_load(tmp_path):
    grammar = written(tmp_path / "g.cfg", "S -> S S | 'a' | 'b' | S 'b'")
    text, theirs = written(tmp_path / "text", "(a b) b\na (a b)\na a"), tmp_path / "theirs.json"
    command("train", grammar, text, "--format", "symbols", "--iterations", 2, "--out", theirs)
    model = cagc.train(cagc.build(grammar), cagc.read(text, format="symbols"), iterations=2)
    model.save(tmp_path / "ours.json")
    cagc.load(theirs).save(tmp_path / "again.json")
    assert len({path.read_text(encoding="utf-8") for path in tmp_path.glob("*.json")}) == 1


def test_run(tmp_path):
    config = written(tmp_path / "c.yaml", RANDOM_CONFIG)
    settings = {"training.iterations": 1, "corpus.longest": 8, "corpus.encoding": None}
    flags = [f"--set={key}={json.dumps(value)}" for key, value in settings.items()]
    command("run", config, "--out", tmp_path / "theirs", "--jobs", 1, *flags)
    metrics = cagc.run(config, out=tmp_path / "ours", settings=settings)
    ours, theirs = (tmp_path / name for name in ("ours", "theirs"))
    assert metrics == json.loads((ours / "metrics.json").read_bytes())
    for name in ("model.json", "test.parsed"):
        assert (ours / name).read_bytes() == (theirs / name).read_bytes()
