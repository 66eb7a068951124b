"""report.html in a real browser."""

import pytest

from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.random_and_treebank import random_grammar
from cagc.report.web.page import render_page
from cagc.report.web.page_data import SystemTrees
from cagc.scoring.parseval import score
from tests.browser import find_chromium
from tests.report.runs import CROSSED, PLAIN, SHORT, run_of, toy_run
from tests.running import QUICK_CONFIG, ROOT, written

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")


@pytest.fixture
def visit(browser):
    """Opens a page, which must raise no error and ask for no other file."""
    page, faults = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda asked: "/report.html" in asked.url or faults.append(asked.url))

    def opened(folder, fragment=""):
        page.goto((folder / "report.html").as_uri() + fragment)
        return page

    yield opened
    page.close()
    assert not faults


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    return run_of(tmp_path_factory.mktemp("demo"), QUICK_CONFIG)


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    return toy_run(tmp_path_factory.mktemp("toy"), "brackets=none", train=(PLAIN, SHORT, CROSSED))


def column(page, listing, number):
    return page.locator(f"#{listing} tbody td:nth-child({number})").all_text_contents()


def attributes(page, selector, name):
    return page.locator(selector).evaluate_all(f"all => all.map(e => e.getAttribute('{name}'))")


def selected(page):
    return page.text_content("#trees figcaption a")


def rule_list(page):
    page.click("nav a[href='#rules']")
    page.wait_for_selector("#rule-list tbody tr")
    return page.locator("#rule-list")


def test_crossing_and_missing_brackets_are_marked(visit, toy):
    page = visit(toy.path, "#sentence-3")
    assert sorted(attributes(page, ".node.crossing", "data-span")) == ["0-2", "2-5"]
    assert sorted(attributes(page, "[data-name=Gold] .missing", "data-span")) == ["0-3", "1-3"]
    assert "F1 50.0, 2 crossings" in page.text_content("[data-name=Grammar] .name")


def test_every_bracket_of_the_three_trees_is_drawn(visit, demo):
    page = visit(demo.path, "#sentence-20")
    for name in ("Gold", "AUTO", "Grammar"):
        trees = demo.examples.sentences(name)
        spans = attributes(page, f"[data-name={name}] .node", "data-span")
        assert sorted(spans) == sorted(f"{b.start}-{b.end}" for b in trees[19].brackets)
        words = page.locator(f"[data-name={name}] .word").all_text_contents()
        assert tuple(words) == trees[19].words


def test_without_gold_trees_auto_is_the_reference(visit, tmp_path):
    text = written(tmp_path / "text.txt", "The/DT tide/NN turned/VBD at/IN noon/NN ./.\n" * 8)
    page = visit(run_of(tmp_path, QUICK_CONFIG, f"corpus.path={text}").path)
    assert attributes(page, ".tree", "data-name") == ["AUTO", "Grammar"]


def test_sentences_sort_by_their_scores(visit, demo):
    trees = map(demo.examples.sentences, ("Gold", "Grammar"))
    page, tallies = visit(demo.path), score(*trees, "geig").tallies
    page.click("#sentence-list th >> text=Crossings")
    most = sorted((tally.crossings for tally in tallies), reverse=True)[:8]
    assert list(map(int, column(page, "sentence-list", 5))) == most
    page.click("#sentence-list th >> text='geig F1'")
    least = sorted(round(tally.f1, 1) for tally in tallies if tally.parsed)
    shown = [float(f1) for f1 in column(page, "sentence-list", 4) if f1 != "-"]
    assert shown and shown == least[: len(shown)]


def test_the_keyboard_searches_and_moves(visit, toy):
    page = visit(toy.path)
    page.keyboard.type("jjk")
    assert selected(page) == "Sentence 2"
    page.keyboard.type("/the/dt")
    assert column(page, "sentence-list", 1) == ["1", "2"] and selected(page) == "Sentence 1"
    page.keyboard.press("ArrowDown")
    assert selected(page) == "Sentence 2"
    page.keyboard.type(" zebra")
    assert page.text_content("#sentence-list output") == "Nothing matches"
    assert not page.is_visible("#trees")


def test_errors_lead_to_their_sentences(visit, toy):
    page = visit(toy.path)
    for link in ("#wrong tbody th a", "#missing tbody th a"):
        page.fill("#sentence-list input", "")
        page.click(link)
        assert column(page, "sentence-list", 1) == ["3"]
    page.fill("#sentence-list input", "birds")
    page.click("#missing >> text='owls hunt'")
    page.wait_for_selector("#trees >> text='Sentence 3'")


def test_a_bracket_leads_to_its_rule_and_a_rule_to_its_mistakes(visit, demo):
    examples, page = demo.examples, visit(demo.path)
    worst = examples.rules[0]
    page.click(f"#blame-list a >> text='{worst.name}'")
    numbers = sorted({sentence + 1 for sentence, _, _ in worst.cases})
    assert list(map(int, column(page, "sentence-list", 1))) == numbers[:8]
    assert page.locator(".highlight").count() == sum(c[0] + 1 == numbers[0] for c in worst.cases)
    start, end, _ = examples.trees["AUTO"][numbers[0] - 1][-1]
    maker = examples.rules[examples.makers[numbers[0] - 1][-1]]
    page.locator(f"[data-name=AUTO] .node[data-span='{start}-{end}'] text").first.click()
    assert column(page, "blame-list", 2) == [maker.place]


def test_rules_are_searched_and_opened_up(visit, toy):
    page = visit(toy.path)
    rules = rule_list(page)
    rules.locator("input").fill("n2 -> det[plu=?n]")
    assert column(page, "rule-list", 1) == ["N2 -> DET[plu=?n] N1[plu=?n]"]
    assert float(column(page, "rule-list", 5)[0]) == pytest.approx(5, abs=0.1)
    rules.locator("tbody button").click()
    assert column(page, "rule-list", 1) == ["N2[plu=pl] -> DET[plu=pl] N1[plu=pl]"]


def test_a_legend_picks_out_its_curve(visit, demo):
    plot = visit(demo.path).locator("#length .plot").first
    plot.locator("li", has_text="AUTO").hover()
    assert plot.locator(".series:not(.faded)").get_attribute("class") == "series auto"


def test_users_text_stays_text(visit, tmp_path):
    words = ["</script><img/src=x/onerror=document.title=1>", "<!--<script>", '"><b>&amp;{{7*7}}']
    tree = f"(S (<i> (DT {words[0]}) (</svg> (NNS {words[1]}) (VBP {words[2]}))))"
    run = toy_run(tmp_path, "title=</title><img src=x>", "brackets=none", train=(tree,))
    page = visit(run.path)
    assert page.locator("[data-name=Gold] .word").all_text_contents() == words
    assert page.text_content("h1") == "</title><img src=x>"
    assert "</svg>" in page.text_content("#missing") and words[2] in page.text_content("#missing")
    assert page.locator("img").count() == 0 and page.locator("script").count() == 3


def test_a_narrow_page_does_not_scroll_sideways(visit, demo):
    page = visit(demo.path)
    page.set_viewport_size({"width": 360, "height": 700})
    rule_list(page)
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_many_sentences_many_rules_and_a_deep_tree(visit, toy, tmp_path):
    deep = Sentence(("a", "b"), ("A", "B"), (Bracket(0, 2, "X"),) * 9000)
    grammar = random_grammar(47, "ab")
    trees = [SystemTrees("Grammar", [*toy.parses * 333, deep])]
    written(tmp_path / "report.html", render_page(toy.metrics, trees, grammar, None))
    page = visit(tmp_path)
    rules = rule_list(page)
    assert rules.locator("output").text_content() == f"1–20 of {47**3 + 47 * 2:,}"
    rules.locator("input").fill("X47 -> X1 X2")
    assert len(column(page, "rule-list", 1)) == 11  # X2, and X20 to X29
    assert page.evaluate("document.querySelectorAll('*').length") < 3000
    page.evaluate("location.hash = '#sentence-1000'")
    page.wait_for_selector("#trees >> text='Sentence 1000'")
    assert page.locator(".node").count() == 9000


def test_the_tree_drawing_needs_no_other_script(browser):
    page = browser.new_page(offline=True)
    page.add_script_tag(path=ROOT / "cagc/report/web/templates/trees.js")
    trees = [
        {
            "name": "T",
            "summary": "",
            "brackets": [{"start": 0, "end": 2, "label": "NP[plu=pl]", "mark": "wrong"}],
        }
    ]
    page.evaluate("t => document.body.append(drawTrees(['a', 'b'], ['A', 'B'], t, 'serif'))", trees)
    assert page.locator("svg text").all_text_contents() == ["T", "+NP", "a", "A", "b", "B"]
    page.close()


@pytest.mark.parametrize("ci, outcome", [("true", pytest.fail), ("", pytest.skip)])
def test_a_missing_browser_fails_in_ci_and_skips_elsewhere(monkeypatch, tmp_path, ci, outcome):
    monkeypatch.setenv("CI", ci)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises((pytest.fail.Exception, pytest.skip.Exception), match="PATH") as raised:
        find_chromium()
    assert raised.type is outcome.Exception
