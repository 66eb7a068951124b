import shutil

import pytest

from cagc.corpus.readers.read import read_sentences
from tests.editor.serving import User, serving
from tests.running import written


@pytest.fixture(scope="module")
def served(first_project, tmp_path_factory):
    folder = shutil.copytree(first_project, tmp_path_factory.mktemp("served") / "project")
    with serving(folder / "runs" / "mine") as server:
        yield server, folder / "gold.mrg"


@pytest.fixture
def gold(served):
    return served[1]


@pytest.fixture
def user(browser, served):
    """A user at a sentence that no test has touched."""
    user = User(browser, served[0].address)
    user.press("/")
    yield user
    assert not user.faults
    user.page.close()


def last_saved(gold):
    return list(read_sentences([gold]))[-1]


def clear(user):
    while user.brackets():
        user.click_bracket(0, "right")


def test_words_stay_text_and_nothing_comes_from_elsewhere(user, served):
    assert user.words()[-5:] == ("(", "New York", "<b>&amp;</b>", "a\\", ")")
    assert user.text("#sentence").strip() == " ".join(user.words())
    assert all(url.startswith(served[0].address) for url in user.requests)


def test_pointing_at_a_bracket_names_its_rule(user):
    notes = []
    for label in user.page.locator("#tree .node text").all():
        label.hover()
        notes.append(user.text("#message"))
    assert all("% sure; " in note for note in notes)
    assert any("AUTO's rule “" in note and ".yaml:" in note for note in notes)
    assert any("the grammar's rule “" in note for note in notes)


def test_by_keys_alone(user, gold):
    length = len(user.words())
    while brackets := user.brackets():
        user.press("Home", *["ArrowRight"] * brackets[0][0], "ArrowUp", "Delete")
    user.press("Home", "Shift+ArrowRight", *"np", "Enter")
    assert user.brackets() == [(0, 2, "NP")]
    user.press("Home", "ArrowRight", "Shift+ArrowRight", *"Own", "Enter")
    assert user.brackets() == [(1, 3, "Own")] and "is a new label" in user.text("#message")
    user.press("Control+z")
    assert user.brackets() == [(0, 2, "NP")]
    user.press("Control+y", "ArrowUp", *"adj", "Tab", "Enter")
    assert user.brackets() == [(1, 3, "ADJP")]
    user.press("Home", *"NOM", "Enter", "Shift+ArrowUp", *"NP", "Enter")
    user.press("Shift+ArrowDown", *"DP", "Enter", "Home", "ArrowDown", *"XY", "Enter")
    user.press("ArrowUp", "Shift+End")
    first = user.page.get_attribute("#choices button", "value")
    user.press("1", "Control+Enter")
    chain = [(0, 1, "NP"), (0, 1, "DP"), (0, 1, "NOM")]
    assert list(last_saved(gold).brackets) == [(0, length, first), *chain, (1, 3, "ADJP")]
    assert last_saved(gold).tags[0] == "XY"


def test_by_mouse_alone_and_back_to_an_earlier_tree(user, gold):
    clear(user)
    user.drag(0, 3)
    user.page.click("#choices [value=VP]")
    user.click("Add below")
    user.page.click("#choices [value=PP]")
    user.click_bracket(0)
    user.page.click("#choices [value=NP]")
    user.page.click(".tag-cell[data-start='1'] text")
    user.page.click("#choices [value=NNP]")
    words = user.words()
    user.click("Accept")
    assert last_saved(gold).brackets == ((0, 3, "NP"), (0, 3, "PP")) and user.words() != words
    count = gold.read_text().count("(TOP ")
    assert user.page.locator("#plot rect").count() == count
    user.click("Earlier")
    assert (user.words(), user.tags()[1]) == (words, "NNP")
    user.click_bracket(1)
    for button in ("Remove", "Undo", "Redo", "Accept"):
        user.click(button)
    assert last_saved(gold).brackets == ((0, 3, "NP"),)
    assert gold.read_text().count("(TOP ") == count


@pytest.mark.parametrize("label", ["N P", "N)", "NP-SBJ", "TOP"])
def test_a_label_that_the_file_would_not_keep_is_refused(user, label):
    before = user.brackets()
    user.give(label)
    assert user.brackets() == before and user.page.is_visible("#message.refusal")


def test_edits_outlive_the_tab_and_two_tabs_do_not_overwrite_unasked(user, browser, served, gold):
    with user.page.expect_response("**/trees"):
        user.give("FIRST")
    other = User(browser, served[0].address)
    assert other.brackets() == user.brackets() and (0, 1, "FIRST") in other.brackets()
    other.give("SECOND")
    user.press("Control+Enter")
    other.press("Control+Enter")
    assert "not saved" in other.text("#failure") and "SECOND" not in gold.read_text()
    other.press("Control+Enter")
    assert not other.page.is_visible("#failure") and "SECOND" in gold.read_text()
    other.page.close()


def test_a_failed_save_is_shown_and_can_be_tried_again(user, gold):
    before = gold.read_text() if gold.exists() else ""
    user.give("KEPT")
    shown = user.brackets()
    written(gold, before + "(TOP (NP (NN oops)\n")
    user.press("Control+Enter")
    assert "This tree is not saved" in user.text("#failure p")
    assert "unbalanced" in user.text("#failure p") and "(KEPT " in user.text("#failure code")
    written(gold, before)
    user.press("Control+Enter")
    assert list(last_saved(gold).brackets) == shown and not user.page.is_visible("#failure")


@pytest.mark.parametrize(("word", "direction"), [("ירושלים", -1), ("المدرسة", -1), ("図書館で", 1)])
def test_forty_tokens_fit_the_window_in_any_script(browser, served, gold, word, direction):
    phrases = f"(NP (JJ {word}) (NN {word})) " * 20
    written(gold, f"(TOP (S {phrases}))\n" + (gold.read_text("utf-8") if gold.exists() else ""))
    user = User(browser, served[0].address, width=1100)
    user.click(word)
    boxes = [one.bounding_box() for one in user.page.locator("#tree .word").all()]
    assert len(boxes) == 40 and (boxes[1]["x"] - boxes[0]["x"]) * direction > boxes[0]["width"]
    assert all(0 < box["x"] < 1100 - box["width"] and box["height"] > 12 for box in boxes)
    user.press("ArrowRight" if direction > 0 else "ArrowLeft")
    assert user.page.get_attribute("#tree .selected", "data-start") == "1"
    user.drag(2, 38)
    user.give("VP")
    assert user.brackets()[:3] == [(0, 40, "S"), (0, 2, "NP"), (2, 38, "VP")]
    user.page.close()
