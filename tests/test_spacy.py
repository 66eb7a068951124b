import pickle

import pytest

from cagc import CagcError
from tests.running import written

spacy = pytest.importorskip("spacy", reason="spaCy is not installed; it is the extra 'spacy'")


@pytest.fixture(scope="module")
def nlp():
    import cagc.spacy_component  # noqa: F401 (a checkout need not have the entry point installed)

    nlp = spacy.blank("en")
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("cagc")
    return nlp


def tagged(nlp, text, tags):
    doc = nlp.make_doc(text)
    for token, tag in zip(doc, tags.split(), strict=True):
        token.tag_ = tag
    return nlp(doc)


def listed(spans):
    return [(span.label_, span.text) for span in spans]


def test_each_sentence_is_parsed_from_spacys_tags(nlp):
    doc = tagged(nlp, "The  tide turned. Ducks fly.", "DT _SP NN VBD . NNS VBP .")
    first, second = doc.sents
    wanted = [("S", "The  tide turned."), ("NP", "The  tide"), ("VP", "turned")]
    assert listed(first._.constituents) == wanted
    assert listed(doc.spans["constituents"]) == wanted + listed(second._.constituents)
    assert ("VP", "fly") in listed(second._.constituents)
    other = tagged(nlp, "Ducks fly.", "VB NN .")
    assert ("NP", "fly") in listed(other.spans["constituents"])


def test_text_with_no_tags_is_tagged_and_the_spans_are_saved(nlp):
    back = spacy.tokens.Doc(nlp.vocab).from_bytes(nlp("We saw the old mill.").to_bytes())
    assert ("NP", "the old mill") in listed(back.spans["constituents"])
    assert not nlp("").spans["constituents"] and not nlp(" \n").spans["constituents"]


def test_another_tagset_is_refused(nlp):
    with pytest.raises(CagcError, match="another tagset"):
        tagged(nlp, "Der Hund bellt", "ART SUBST VVFIN")


def test_the_model_is_saved_with_the_pipeline(nlp, tmp_path):
    own = spacy.blank("en")
    grammar = written(tmp_path / "g.cfg", "Hiss -> 'NNS' 'VBP'")
    own.add_pipe("cagc", config={"model": str(grammar)})
    own.to_disk(tmp_path / "pipeline")
    data, pickled = own.to_bytes(), pickle.dumps(own.get_pipe("cagc"))
    grammar.unlink()
    rebuilt = spacy.util.load_model_from_config(own.config).from_bytes(data)
    for back in (spacy.load(tmp_path / "pipeline"), rebuilt):
        doc = tagged(back, "Geese hiss", "NNS VBP")
        assert listed(doc.spans["constituents"]) == [("Hiss", "Geese hiss")]
    spacy.tokens.Span.remove_extension("constituents")  # as in a new process
    assert listed(pickle.loads(pickled)(doc)[:]._.constituents) == [("Hiss", "Geese hiss")]


def test_another_packages_extension_is_left_alone(nlp):
    spacy.tokens.Span.set_extension("constituents", getter=lambda span: "theirs", force=True)
    try:
        span = nlp("Geese are loud.")[:]
        assert span._.constituents == "theirs"
        assert ("NP", "Geese") in listed(span._.cagc_constituents)
    finally:
        spacy.tokens.Span.remove_extension("constituents")
