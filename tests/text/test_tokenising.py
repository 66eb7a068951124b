from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cagc.text.splitting import split_sentences
from cagc.text.tokenising import tokenise


def cut(text, newer):
    sentences = split_sentences(tokenise(text, newer))
    return "|".join(" ".join(token.spelled(newer) for token in tokens) for tokens in sentences)


@pytest.mark.parametrize("newer", [False, True])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Dr. Lee left on Jan. 5. We stayed.", "Dr. Lee left on Jan. 5 .|We stayed ."),
        ("J. K. Oro saw Fig. 2 at 3 p.m. today.", "J. K. Oro saw Fig. 2 at 3 p.m. today ."),
        ("Oro et al. (2019) ask Gov. Park.", "Oro et al. ( 2019 ) ask Gov. Park ."),
        ("Some, e.g. The Lark, sank.", "Some , e.g. The Lark , sank ."),
        ("It is No. 1. They said no. We left!", "It is No. 1 .|They said no .|We left !"),
        ("The U.S. Navy sued Acme Inc. It lost.", "The U.S. Navy sued Acme Inc.|It lost ."),
        ("Try plan B. It works. So do I. Go.", "Try plan B .|It works .|So do I .|Go ."),
        ("Figs, pears etc. Plums cost more.", "Figs , pears etc.|Plums cost more ."),
        ("R&D cost US$3.50 (£3), or 5%.", "R&D cost US$ 3.50 ( £ 3 ) , or 5 % ."),
        ("Ask Mr.\u00a0Oro at 5pm, 10km off.", "Ask Mr. Oro at 5 pm , 10 km off ."),
        ("It ran . . . and won.", "It ran ... and won ."),
        ("Oro (in Salem, Mass.), a mill.", "Oro ( in Salem , Mass. ) , a mill ."),
        ("Oro Pty. won. (It did.) So?", "Oro Pty. won .|( It did . )|So ?"),
        ("We grew E. coli (p < .05).", "We grew E. coli ( p < .05 ) ."),
        (
            "Mail a.b@c.example, or www.c.example/x?y.",
            "Mail a.b@c.example , or www.c.example/x?y .",
        ),
        ("Bring ’em the dogs’ bowls in ’99.", "Bring 'em the dogs ' bowls in '99 ."),
        (
            "I cannot, I’m gonna go, you shouldn't've",
            "I can not , I 'm gon na go , you should n't 've",
        ),
        ("i dont know. im goin' home", "i do nt know .|i m goin' home"),
        ("Late again😤😤! Sorry👍🏽", "Late again 😤 😤 !|Sorry 👍🏽"),
        ("Nice one ;-) Ask @bo_2 about #tides.", "Nice one ;-) Ask @bo_2 about #tides ."),
        ("We won!!! :D You lost?!", "We won !!! :D|You lost ?!"),
        ("A pro-U.S. envoy, c. 40 b. c. left.", "A pro-U.S. envoy , c. 40 b. c. left ."),
        ("CD4+ cells -> -5 in the 80's", "CD4+ cells -> -5 in the 80's"),
        ("We agree. 2. We sign.", "We agree .|2 . We sign ."),
        ("It sank.We swam", "It sank .|We swam"),
        ("Steps:\n1. Mix it\n2. Bake it\n- eat", "Steps :|1. Mix it|2. Bake it|- eat"),
        ("Simmer 5 mins. then add 1 tbsp. oil.", "Simmer 5 mins. then add 1 tbsp. oil ."),
        ("Pay min. £9 (est. 2001). It is art. We", "Pay min. £ 9 ( est. 2001 ) .|It is art .|We"),
        ("A 6 in. nail, obsol. now. Come in. we go", "A 6 in. nail , obsol. now .|Come in .|we go"),
        ("Wait 5 min. Stir. It is hot. 4 ate.", "Wait 5 min .|Stir .|It is hot .|4 ate ."),
        ("It sank.[2][a] We swam. [3] So", "It sank . [ 2 ] [ a ]|We swam . [ 3 ]|So"),
        (
            "Owls hunt.7,9 Bats fly.³ Rats (do).4 So",
            "Owls hunt . 7,9|Bats fly . ³|Rats ( do ) . 4|So",
        ),
        ("It rose in 1990.† Oro et al.[4] agree", "It rose in 1990 . †|Oro et al. [ 4 ] agree"),
        ("Use v2.1 Pro on 4 m² of moss¹", "Use v2.1 Pro on 4 m² of moss ¹"),
        ("It sank.\n[1] Oro", "It sank .|[ 1 ] Oro"),
        ("Bring: 1. Rope, 2. Tar and 3. Oars. Go", "Bring : 1. Rope , 2. Tar and 3. Oars .|Go"),
        ("Score: 1. We lost. They won.", "Score : 1 .|We lost .|They won ."),
        ("An exam-\r\n  ple isn't hap-\npening", "An example is n't happening"),
        ("The bar\u00ad\nge at Wex-\nford", "The barge at Wexford"),
        ("IV. Results", "IV . Results"),
        ("A cafe\u0301 in 10:30 or 1,200", "A cafe\u0301 in 10:30 or 1,200"),
    ],
)
def test_sentences_and_tokens(text, expected, newer):
    assert cut(text, newer) == expected


@pytest.mark.parametrize(
    ("text", "older", "newer"),
    [
        ('"Why?" Bo asked.', "`` Why ? '' Bo asked .", '" Why ? " Bo asked .'),
        ("“Don’t.” It’s «so»", "`` Do n't . ''|It 's `` so ''", "“ Do n't . ”|It 's « so »"),
        ("A ‘big’ dog… go", "A ` big ' dog ... go", "A ‘ big ’ dog … go"),
        ("Yes—or - no", "Yes -- or -- no", "Yes — or - no"),
        ("A well-fed co-op's X-ray", "A well-fed co-op 's X-ray", "A well - fed co-op 's X-ray"),
        ("in and/or 1/2 of 3–4", "in and/or 1/2 of 3–4", "in and / or 1/2 of 3 – 4"),
        ("A long-\nterm Anglo-\nDane", "A long-term Anglo-Dane", "A long - term Anglo - Dane"),
        ("IL-2-rich on 2001-02-03", "IL-2-rich on 2001-02-03", "IL-2 - rich on 2001-02-03"),
    ],
)
def test_the_two_conventions(text, older, newer):
    assert (cut(text, False), cut(text, True)) == (older, newer)


@given(st.lists(st.sampled_from([*"aI1s.'\"’“-/:;()[]²,2?@#_ \n…😤", "n't", "Mr", "U.S", "www."])))
def test_no_character_is_lost_or_moved(pieces):
    text = "".join(pieces)
    tokens = [token for tokens in split_sentences(tokenise(text, True)) for token in tokens]
    assert all(a.end <= b.start for a, b in pairwise(tokens))
    found = "".join(text[token.start : token.end] for token in tokens)
    if "-\n" not in text.replace(" ", ""):
        assert all(token.written == text[token.start : token.end] != "" for token in tokens)
        assert "".join(found.split()) == "".join(text.split())
    assert list(filter(str.isalnum, found)) == list(filter(str.isalnum, text))
