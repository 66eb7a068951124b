import pytest

from cagc.corpus.conllu_writer import ConlluWriter
from cagc.corpus.readers.read import parse_lines
from cagc.corpus.sentence import Annotation, Sentence
from cagc.support.errors import CagcError, CagcWarning
from cagc.text.conventions import learn_conventions
from cagc.text.morphology import learn_morphology
from cagc.text.prose import ProseReader
from cagc.text.scripts import check_spaces
from cagc.text.tagger.model import train_tagger


def sentence(text):
    """Read words, among which `del=de+el` is a multiword token."""
    rows, number = [], 0
    for token in text.split():
        form, _, parts = token.partition("=")
        words = parts.split("+") if parts else [form]
        if parts:
            rows.append(f"{number + 1}-{number + len(words)}\t{form}" + "\t_" * 8)
        for word in words:
            number += 1
            rows.append(f"{number}\t{word}\t_\tX\tX\t_\t0\tdep\t_\t_")
    return next(parse_lines([*rows, ""], "corpus"))


TEXTS = (
    "sale del=de+el mar , sr. Gil .",
    "quiere lavarse=lavar+se , peinarse=peinar+se y sentarse=sentar+se .",
    "lo como yo , como tú , como=co+mo él .",
    "vio l' agua el 3. día .",
    "habla Ana Del Río .",
)


@pytest.fixture(scope="module")
def reader():
    corpus = list(map(sentence, TEXTS))
    with pytest.warns(CagcWarning, match="or give text that is already tagged$"):
        return ProseReader(train_tagger(corpus, "it"), conventions=learn_conventions(corpus))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Del mar, DEL mar", "De el mar , DE EL mar"),
        ("como Lavarse y secarse", "como Lavar se y secar se"),
        ("¿Del Dr. Del Río?", "¿ De el Dr. Del Río ?"),
        ("im cant ive Ana's", "im cant ive Ana's"),
        ('L\'olmo "alto"', 'L\' olmo " alto "'),
        ("al sr. Gil el 12. Mayo va.", "al sr. Gil el 12. Mayo va ."),
    ],
)
def test_prose_is_divided_as_the_corpus_was(reader, text, words):
    assert reader.sentence(text).words == tuple(words.split())


def test_the_words_of_a_contraction_keep_their_places_and_get_a_multiword_row(reader):
    text = "Vio. Del mar, a lavarse."
    _, found = reader.text([text], "prose")
    written = [text[start:end] for start, end in found.source.offsets]
    assert written == ["Del", "Del", "mar", ",", "a", "lavar", "se", "."]
    lines = ConlluWriter(lambda s: s.tags).format(found).splitlines()
    assert "# text = Del mar, a lavarse." in lines
    rows = [line.split("\t") for line in lines if line[0] != "#"]
    ranges = [(row[0], row[1], row[9]) for row in rows if "-" in row[0]]
    assert ranges == [("1-2", "Del", "_"), ("6-7", "lavarse", "SpaceAfter=No")]


def test_english_keeps_its_own_rules():
    assert learn_conventions([sentence("the cat and the dog do n't agree")]) is None


def test_feats_are_guessed_from_the_word_or_else_its_ending():
    words, tags = ("cantar", "saltar", "canta", "salta", "mira", "va"), ("VERB",) * 6
    feats = ("VerbForm=Inf",) * 2 + ("VerbForm=Fin",) * 4
    annotation = Annotation.of_tags(tags)._replace(feats=feats, lemmas=(*"_____", "ir"))
    learned = learn_morphology([Sentence(words, tags, annotation=annotation)])
    found = learned.annotated(Sentence(("Va", "nadar", "mar"), ("VERB", "VERB", "NOUN")))
    assert found.annotation.feats == ("VerbForm=Fin", "VerbForm=Inf", "_")
    assert found.lemma(0) == "ir"


@pytest.mark.parametrize("text", ["猫が庭で静かに寝ている。", "我爱猫。", "แมวนอนหลับอยู่ในสวน"])
@pytest.mark.parametrize("layout", ["text", "lines", "tokens"])
def test_a_script_without_spaces_is_refused(reader, text, layout):
    with pytest.raises(CagcError, match=r"prose:2: .*no spaces between its words"):
        list(getattr(reader, layout)(["", text], "prose"))


@pytest.mark.parametrize(
    "text", ["猫 が 庭 で 寝 て いる 。", "แมว นอน อยู่ ใน สวน", "See กรุงเทพมหานคร"]
)
def test_text_with_spaces_is_read(reader, text):
    check_spaces(text, "")
    assert reader.sentence(text).words == tuple(text.split())
