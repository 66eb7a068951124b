"""One short text, as spreadsheets, data frames and taggers write it."""

import csv
import io
import re
import warnings

import pytest

from cagc.support.errors import CagcError, CagcWarning
from tests.corpus.reading_helpers import read, tokens

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")

TEXT = [
    "The|DT|DET|the barges|NNS|NOUN|barge carried|VBD|VERB|carry 1,200|CD|NUM|1,200 "
    "bricks|NNS|NOUN|brick .|.|PUNCT|.",
    '"|``|PUNCT|" Is|VBZ|AUX|be it|PRP|PRON|it late|JJ|ADJ|late ?|.|PUNCT|? "|\'\'|PUNCT|" '
    "she|PRP|PRON|she asked|VBD|VERB|ask ,|,|PUNCT|, yawning|VBG|VERB|yawn .|.|PUNCT|.",
    "Nobody|NN|PRON|nobody knew|VBD|VERB|know ;|:|PUNCT|; we|PRP|PRON|we left|VBD|VERB|leave "
    "!|.|PUNCT|!",
]
SENTENCES = [[token.split("|") for token in sentence.split()] for sentence in TEXT]
RIGHT = [" ".join(f"{word}|{tag}" for word, tag, _, _ in sentence) for sentence in SENTENCES]


def rows(fields, gap=None):
    """`gap` is the row that follows each sentence."""
    count = 0
    for number, sentence in enumerate(SENTENCES, 1):
        for place, (word, tag, upos, lemma) in enumerate(sentence, 1):
            cells = dict(  # noqa: C408
                word=word, tag=tag, upos=upos, lemma=lemma, lower=word.lower(), shape="Xxxx",
                s=number, s0=number - 1, float=f"{number}.0", name=f"talk_s{number}",
                n=place, n0=place - 1, row=count, id=f"t{count}", flag=place == 1,
                once=f"Sentence: {number}" * (place == 1), speaker="AB"[number % 2],
                text=" ".join(token[0] for token in sentence), none="", _="_", part=0,
                doc="news/a_01", docs=f"text{number}", of_doc=1,
                head=place * 3 % 5, dep=("ROOT", "nsubj", "det", "obj")[place % 4],
                ner="B-ORG" if place == 2 else "O", bit=("*)", "(NP*", "*")[place % 3],
                roles="\t".join(["A0" if place == 1 else "_"] * number**2),
                note="odd, check\nthis" * (count == 2),
            )  # fmt: skip
            yield [cells[field] for field in fields.split()]
            count += 1
        if gap is not None:
            yield gap


def sheet(fields, *heading, gap=None, **dialect):
    out = io.StringIO()
    writer = csv.writer(out, **{"lineterminator": "\n", **dialect})
    writer.writerows([*(line.split("|") for line in heading), *rows(fields, gap)])
    return out.getvalue()


def printed(fields, *heading, gap=(), delimiter="\t"):
    lines = (delimiter.join(map(str, row)) for row in rows(fields, gap))
    return "\n".join([*heading, *lines])


SHEETS = {
    "empty rows": ("word tag", ["word|tag"], ["", ""]),
    "blank lines": ("word tag", ["Token|Part of speech"], []),
    "no header": ("word tag", [], []),
    "no header or breaks": ("word tag", [], None),
    "header in capitals": ("word tag", ["WORD|POS"], None),
    "unheard-of header": ("word tag", ["Eintrag|Klasse"], []),
    "header in another script": ("word tag", ["词|词性"], None),
    "title": ("word tag", ["Harbour texts, spring term|", "|", "Word|Tag"], ["", ""]),
    "title of one cell": ("s word tag", ["Corpus", "", "Nr|Beleg|Annotation"], None),
    "title and no header": ("word tag", ["My tagged text|", "|"], None),
    "tag first": ("tag word", ["POS|Word"], None),
    "tag first, no header": ("tag word", [], []),
    "sentence number": ("s word tag", ["sentence_id|word|pos"], None),
    "sentence number, no header": ("s0 word tag", [], None),
    "sentence number last": ("word tag float", ["form|xpos|which"], None),
    "sentence name": ("name word tag", [], None),
    "sentence named once": ("once word tag ner", ["Sentence #|Word|POS|Tag"], None),
    "sentence's text": ("text word tag", ["sentence|word|tag"], None),
    "token number": ("n word tag", ["#|Word|Tag"], None),
    "token identifier": ("id word tag", [], None),
    "pandas": ("row word tag", ["|word|tag"], None),
    "pandas with no names": ("row word tag", ["|0|1"], None),
    "spaCy": ("word lemma upos tag dep shape flag", ["text|lemma_|pos_|tag_|dep_|shape_|x"], None),
    "udpipe": (
        "doc s text n word lemma upos tag head dep",
        ["doc_id|sentence_id|sentence|token_id|token|lemma|upos|xpos|head_token_id|dep_rel"],
        None,
    ),
    "a sentence a document": ("docs of_doc word tag", ["doc_id|sentence_id|token|pos"], None),
    "lemma first": ("lemma word tag", [], []),
    "speakers": ("speaker s word tag", ["Who|Unit|Said|Class"], None),
    "notes of two lines": ("word tag note", ["word|tag|notes"], None),
    "empty columns": ("none word none tag none", ["|Word||Tag|"], [""] * 5),
    "header repeated": ("word tag", ["word|tag"], ["word", "tag"]),
}


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("name", SHEETS)
def test_spreadsheets(name, delimiter, quoting):
    fields, heading, gap = SHEETS[name]
    text = sheet(fields, *heading, gap=gap, delimiter=delimiter, quoting=quoting)
    assert tokens(text) == tokens(text, "table") == RIGHT


def vertical(opening, closing):
    blocks = printed("word tag lemma").split("\n\n")
    body = "".join(f"{opening}{block.strip()}\n{closing}" for block in blocks)
    return f'<?xml version="1.0"?>\n<doc id="a" title="At sea">\n{body}</doc>'.replace(
        "bricks\tNNS\tbrick\n", "bricks\tNNS\tbrick\n<g/>\n"
    )


PROGRAMS = {
    "CoreNLP": printed("n word lemma tag ner head dep"),
    "CoreNLP with tags only": printed("n word _ tag _ _ _"),
    "CoNLL-2009": printed("n word lemma lemma tag tag _ _ head head dep dep _ _ roles"),
    "CoNLL-2009, predicted": printed("n word _ lemma _ tag _ _ _ head _ dep _ _"),
    "OntoNotes": printed(
        "doc part n0 word tag bit _ _ _ speaker bit roles",
        "#begin document (a); part 0",
        delimiter="   ",
    ).replace("\t", " ")
    + "\n#end document",
    "CoNLL-U under a header": printed(
        "n word lemma upos tag _ head dep _ _", "\t".join(["Col"] * 10)
    ),
    "CoNLL-U Plus": printed("n word tag", "# global.columns = ID FORM XPOS"),
    "numbered, with spaces": printed("n word tag", delimiter=" "),
    "numbered, with no breaks": printed("n0 word tag", gap=None),
    "tag first, with spaces": printed("tag word", delimiter=" "),
    "lemma before the tag": printed("word lemma tag"),
    "lemma before the tag, with spaces": printed("word lemma tag", gap=None, delimiter=" "),
    "names before the tag": printed("word ner tag"),
    "vertical": vertical('<s n="1" lang="en">\n', "</s>\n"),
    "vertical, <s> tagged": vertical("<s>\tSYM\t<unknown>\n", "</s>\tSYM\t<unknown>\n"),
    "vertical, no sentences": vertical("", ""),
    "comments between sentences": printed("word tag", gap=["# next, please"]),
    "commas that nothing quotes": printed("word tag", delimiter=",").replace("1,200", '"1,200"'),
    "semicolons that nothing quotes": printed("s word tag", gap=None, delimiter=";"),
    "a space after each comma": sheet("word tag", "word|tag", delimiter="\t")
    .replace("\t", "; ")
    .replace(";;", '";";'),
    "Excel's sep=": "sep=;\n" + sheet("word tag", "word|tag", delimiter=";"),
    "csv on Windows": sheet("word tag", "word|tag", lineterminator="\n\n"),
    "csv on Windows, with empty rows": sheet("word tag", gap=[], lineterminator="\n\n"),
    "R's write.table": sheet("row word tag", "word|tag", delimiter=" ", quoting=csv.QUOTE_ALL),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_programs(name):
    assert tokens(PROGRAMS[name]) == tokens(PROGRAMS[name], "table") == RIGHT


def tagged(sentence, separator="/"):
    return [word + separator + tag for word, tag, _, _ in sentence]


CELLS = {
    "after a number": lambda n, s: [n, " ".join(tagged(s))],
    "between others": lambda n, s: [f"s_{n}", "news", " ".join(tagged(s, "_")), "checked"],
    "first": lambda n, s: [" ".join(tagged(s)), "news"],
    "before empty cells": lambda n, s: [" ".join(tagged(s)), "", ""],
    "alone": lambda n, s: [" ".join(tagged(s))],
    "beside the plain text": lambda n, s: [" ".join(t[0] for t in s), " ".join(tagged(s))],
    "a token a cell": lambda n, s: [n, *tagged(s)],
    "printed lists": lambda n, s: [n, *([t[i] for t in s] for i in (0, 1))],
    "words, then tags": lambda n, s: [n, *(" ".join(t[i] for t in s) for i in (0, 1))],
}


@pytest.mark.parametrize("has_header", [False, True])
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("name", CELLS)
def test_a_sentence_a_row(name, delimiter, has_header):
    out = io.StringIO()
    table = [CELLS[name](*numbered) for numbered in enumerate(SENTENCES, 1)]
    header = [["Sentence", "Source", "Annotated", "State"][: len(table[0])]] * has_header
    csv.writer(out, delimiter=delimiter, lineterminator="\n").writerows(header + table)
    assert tokens(out.getvalue()) == RIGHT


def test_sentences_in_cells_that_nothing_quotes():
    lines = [f"{number},{' '.join(tagged(s))}" for number, s in enumerate(SENTENCES, 1)]
    assert tokens("\n".join(lines)) == tokens("\n".join(lines), columns="word=2,tag=2") == RIGHT


def test_a_tagged_word_a_row():
    lines = [f"{n}\t{token}" for n, s in enumerate(SENTENCES, 1) for token in tagged(s)]
    assert tokens("\n".join(lines)) == RIGHT


@pytest.mark.parametrize(
    "text",
    [
        "1,200/CD bricks/NNS fell/VBD",
        "Well/UH ,/, no/UH\nYes/UH ,/, please/UH\nOh/UH ,/, well/UH",
        '"/" Hello/UH ./. "/"',
        "Ja/PTKANT ,/$, gut/ADJD\nNein/PTKANT ,/$, nie/ADV",
        "\tHe/pps left/vbd ./.\n\tShe/pps stayed/vbd ,/,",
        "The/DT\tdog/NN\nA/DT\tcat/NN",
    ],
)
def test_tagged_text_is_no_table(text):
    with warnings.catch_warnings(action="error"):
        assert tokens(text) == [
            " ".join("|".join(token.rsplit("/", 1)) for token in line.split())
            for line in text.split("\n")
        ]


@pytest.mark.parametrize(
    "text",
    [
        'text,tag\nWe,PRP\n" ",_SP\nall,DT\n"\n",_SP\nleft,VBD\n.,.\n"\n\n",_SP\nGo,VB',
        'pos,text\nPRP,We\nSPACE," "\nDT,all\nSPACE,"\n"\nVBD,left\n.,.\n,\nVB,Go',
        "We\tPRP\n \t_SP\nall\tDT\n\n\t_SP\nleft\tVBD\n.\t.\n\nGo\tVB",
        "We\tPRP\twe\nall\tDT\tall\n\n\t_SP\t\n\nleft\tVBD\tleave\n.\t.\t.\n\nGo\tVB\tgo",
        "We PRP\n  _SP\nall DT\n\n _SP\nleft VBD\n. .\n\nGo VB",
        "We/PRP  /_SP all/DT left/VBD ./.\n/_SP\nGo/VB",
        "We_PRP  __SP all_DT left_VBD ._.\nGo_VB",
        "".join(
            f"{n}\t{word}\t{word}\tX\t{tag}\t_\t0\tdep\t_\t_\n"
            for n, word, tag in zip(
                "123451",
                ["We", " ", "all", "left", ".", "Go"],
                ["PRP", "_SP", "DT", "VBD", ".", "VB"],
                strict=True,
            )
        ),
    ],
)
def test_spacys_white_space_is_no_token(text):
    assert tokens(text) == ["We|PRP all|DT left|VBD .|.", "Go|VB"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Wort;Wortart\nDer;ART\nKahn;NN\nsank;VVFIN\n.;$.", "Der|ART Kahn|NN sank|VVFIN .|$."),
        ("ART\tDer\nNN\tKahn\nVVFIN\tsank", "Der|ART Kahn|NN sank|VVFIN"),
        (
            "1\tDer\tder\tART\n2\tKahn\tKahn\tNN\n3\tsank\tsinken\tVVFIN",
            "Der|ART Kahn|NN sank|VVFIN",
        ),
        ("El el DA0MS0 1\nbarco barco NCMS000 1\nzarpó zarpar VMIS3S0 0.9", None),
        ("le,det\nbateau,nom\npart,verbe", "le|det bateau|nom part|verbe"),
        ("Unité,Nature\nle,det\nmât,nom commun\ntombe,verbe", "le|det mât|nom commun tombe|verbe"),
        ("1,船,名詞\n1,が,助詞\n1,出る,動詞\n1,。,記号", "船|名詞 が|助詞 出る|動詞 。|記号"),
        ("Le\tDET:ART\tle\nbateau\tNOM\tbateau\n.\tSENT\t.", "Le|DET:ART bateau|NOM .|SENT"),
        ("Ann\tB-PER\nleft\tO\nDover\tB-LOC", "Ann|B-PER left|O Dover|B-LOC"),
        ("the\t17\nboat\t4\nsank\t9", "the|17 boat|4 sank|9"),
        ("Word\tNN\nspread\tVBD", "Word|NN spread|VBD"),
        ("'s\tPOS\nboat\tNN", "'s|POS boat|NN"),
        ("@ann\tUSR\nleft\tVBD", "@ann|USR left|VBD"),
    ],
)
def test_other_tagsets(text, expected):
    assert tokens(text) == [expected or "El|DA0MS0 barco|NCMS000 zarpó|VMIS3S0"]


def test_treetagger_ends_sentences_within_paragraphs():
    paragraph = "It\tPP\tit\nsank\tVVD\tsink\n.\tSENT\t.\nGo\tVV\tgo\n!\tSENT\t!\n"
    for text in (f"{paragraph}\n{paragraph}", f"<p>\n{paragraph}</p>\n<p>\n{paragraph}</p>"):
        assert tokens(text) == ["It|PP sank|VVD .|SENT", "Go|VV !|SENT"] * 2


def test_a_files_own_breaks_come_before_its_stops():
    both = "Oh|UH !|. Go|VB .|."
    assert tokens("Oh UH\n! .\nGo VB\n. .\n\nNo UH") == [both, "No|UH"]
    assert tokens("sent,word,tag\n1,Oh,UH\n1,!,.\n1,Go,VB\n1,.,.") == [both]
    assert tokens("Oh,UH,1\n!,SENT,1\nGo,VB,1", columns="sentence=3") == ["Oh|UH !|SENT Go|VB"]
    assert tokens("<s>\nOh\tUH\n!\t.\nGo\tVB\n.\t.\n</s>") == [both]


def test_a_stray_empty_row():
    text = sheet("s word tag", "sent|word|tag")
    assert tokens(text.replace("\n1,barges", "\n,,\n1,barges")) == RIGHT
    text = sheet("word tag") * 2
    assert tokens(text.replace("\nbarges", "\n\nbarges", 1))[2:] == RIGHT[1:] + RIGHT
    assert tokens("1, Go/VB on/RP\n  \n2, We/PRP did/VBD") == ["Go|VB on|RP", "We|PRP did|VBD"]
    assert tokens("sentence_id,word,pos") == []


def test_upos_chooses_between_two_columns_of_tags():
    text = sheet("word upos tag", "text|pos|tag")
    assert read(text, upos=True)[0].tags[:2] == ("DET", "NOUN")
    assert read(text)[0].tags[:2] == ("DT", "NNS")


@pytest.mark.parametrize(
    "columns",
    ["word=4,tag=1,sentence=3", "word=Said, as heard,tag=class,sentence=Starts", "word=4"],
)
def test_columns_settle_any_layout(columns):
    text = sheet("tag lower flag word", "A title", "Class|Word|Starts|Said, as heard")
    assert tokens(text, columns=columns) == RIGHT


def test_given_columns_are_believed():
    text = printed("n word lemma upos tag _ head dep _ _")
    assert read(text, columns="word=3,tag=8")[0].words[:2] == ("the", "barge")
    assert read("(S (NN a) (NN b))", columns="word=3,tag=8")[0].words == ("a", "b")


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        (printed("word tag ner"), []),
        (printed("word tag", "word\tpos"), []),
        (printed("word tag", gap=None), ["in:7: .*end at final punctuation"]),
        (PROGRAMS["OntoNotes"], ["read with words from column 4, tags from column 5; if"]),
        (sheet("s word tag", "Nr|Beleg|Art"), [r"column 2 \('Beleg'\).*by column 1.*heading"]),
        ("a DT\nb NN\n" * 300, ["where the first sentence ends"]),
    ],
)
def test_what_was_guessed_is_said(text, notes):
    with warnings.catch_warnings(record=True, action="always", category=CagcWarning) as caught:
        read(text)
    assert len(caught) == len(notes)
    for warning, note in zip(caught, notes, strict=True):
        assert re.search(note, str(warning.message))


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("word,tag\nWe,PRP\npaid,\nit,PRP", None, "in:3: .*column is empty"),
        ("word,tag\nWe,PRP\n1,200,CD\nit,PRP", None, "in:3: .*holds ',' in double quotes"),
        ("tag,word\nPRP,We\nCD,1,200\nPRP,it", None, "in:3: .*3 columns where others have 2"),
        ('word,tag\nWe,PRP\n"paid up,VBD\nit,PRP', None, "in:3: a quoted cell here does not end"),
        ("1\tBoats\tboat\n2\tsailed\tsail", None, "in:1: no column seems to hold the tags"),
        ('id,text\n1,Boats sail.\n2,"Yes, they do."', None, "no column seems to hold the tags"),
        ("text,mood\nBoats sail.,glad\nWe sank.,sad", None, "no column seems to hold the tags"),
        ("id,text\n1,\"[('Go', 'VB')]\"\n2,\"[('No', 'UH')]\"", None, "no column seems"),
        ("sent\tpos\tword\n1\tDT\t\n1\tNN\t", None, "in:2: .*column is empty"),
        ("1,DT\n1,NN\n2,DT\n2,NN", "tag=2", "no column seems to hold the words"),
        ("<s>\nBoats\nsailed\n</s>", None, "in:2: .*tag"),
        ("1,We/PRP left/VBD\n2,They/PRP all/DT then/RB stayed/VBD on", None, "'on' has no tag"),
        ("1,We left,PRP VBD\n2,Go on,VB RP\n3,No more,DT", None, "in:3: .*2 words and 1 tags"),
        ("word,tag\nWe,PRP", "word=1,tag=3", "no column '3' for the tag; this row has 1 'word'"),
        ("word,tag\nWe,PRP", "word=word,tag=pos", "no column 'pos' for the tag"),
        ("word,tag\nWe,PRP", "word=0,tag=1", "number from 1"),
        ("word,tag\nWe,PRP", "1,2", "write them as in columns='word=1,tag=2'"),
        ("word,tag\nWe,PRP", "word=1,word=2", "once each"),
    ],
)
def test_broken_tables_are_refused(text, columns, message):
    with pytest.raises(CagcError, match=message):
        read(text, columns=columns)


def test_lemmas_may_come_before_the_words():
    text = "the\tDT\tThe\ndog\tNNS\tdogs\nbark\tVBD\tbarked\n.\t.\t."
    with pytest.warns(CagcWarning, match="words from column 3"):
        assert tokens(text) == ["The|DT dogs|NNS barked|VBD .|."]
    lower_case = "i\tPP\tI\nliked\tVVD\tlike\nrome\tNP\tRome"
    assert tokens(lower_case) == ["i|PP liked|VVD rome|NP"]


def test_a_quoted_first_cell_may_hold_the_delimiter():
    text = "\n".join(f'"Well , dogs bark",{row}' for row in ("Well,UH", "dogs,NNS", "bark,VBP"))
    with pytest.warns(CagcWarning, match="words from column 2"):
        assert tokens(text) == ["Well|UH dogs|NNS bark|VBP"]


def test_lemmas_that_tell_two_words_apart_are_still_lemmas():
    rows = [f"{word}\t名詞\t{word}" for word in "山川海空雨雪花鳥風月星"]
    text = "\n".join([*rows, "はし\t名詞\t橋", "と\t助詞\tと", "はし\t名詞\t箸", "だ\t助動詞\tだ"])
    assert read(text)[0].words[-4:] == ("はし", "と", "はし", "だ")


def test_a_header_that_names_only_the_words_is_heeded():
    text = "Base,Token,Class\nwe,we,PRP\nsee,saw,VBD\nit,it,PRP"
    assert tokens(text) == ["we|PRP saw|VBD it|PRP"]


@pytest.mark.parametrize("has_row_names", [False, True])
@pytest.mark.parametrize("delimiter", " ,\t")
def test_r_writes_a_quotation_mark_after_a_backslash(delimiter, has_row_names):
    lines = [['"sentence"', '"word"', '"tag"']]
    for count, (number, word, tag) in enumerate(rows("s word tag"), 1):
        cells = [str(number), '"' + word.replace('"', '\\"') + '"', f'"{tag}"']
        lines.append([f'"{count}"', *cells] if has_row_names else cells)
    assert tokens("\n".join(map(delimiter.join, lines))) == RIGHT


def test_other_backslashes_stay_in_their_words():
    text = 'word,tag\n"3\\"",CD\nc:\\d,NN\n"\\",SYM'
    assert tokens(text) == ['3"|CD c:\\d|NN \\|SYM']


JAPANESE = [["船 名詞", "が 助詞", "出る 動詞"], ["雨 名詞", "も 助詞", "降る 動詞-一般"]]
JAPANESE_TOKENS = [" ".join(row.replace(" ", "|") for row in rows) for rows in JAPANESE]


@pytest.mark.parametrize("count", [1, 2])
def test_japanese_tags_between_spaces(count):
    assert tokens("\n\n".join(map("\n".join, JAPANESE[:count]))) == JAPANESE_TOKENS[:count]


@pytest.mark.parametrize("ids", [["１", "２"], ["文１", "文２"], ["1", "２"]])
def test_sentence_ids_may_have_full_width_digits(ids):
    lines = [f"{n} {row}" for n, rows in zip(ids, JAPANESE, strict=True) for row in rows]
    assert tokens("\n".join(lines).replace(" ", ",")) == JAPANESE_TOKENS


def test_a_line_break_in_a_word_is_a_space():
    assert read('word,tag\n"tug\nboats",NNS\nsail,VBP')[0].words == ("tug boats", "sail")
