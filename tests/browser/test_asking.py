"""Questions in the page, on a phone, with no Python."""

import nbformat
import pytest

from hazen_utils.book.asking import Reply, replies_in
from hazen_utils.book.notebooks import read_cells
from hazen_utils.judge.showing import as_text
from hazen_utils.problems import SETS, make_problem
from hazen_utils.problems.problem import Part
from tests.browser.answering import clear_computer, downloaded, load
from tests.browser.detectors import barriers
from tests.browser.visiting import PHONE, WorkingTab
from tests.grading.classroom import C1
from tests.the_course import COURSE

PAGE, QUESTIONS = f"chapters/{C1}.html", COURSE.keys[C1].questions
CHOICE = QUESTIONS["c1.infection"]
NUMBER = next(each for each in QUESTIONS.values() if not each.letters)
WRONG = next(iter(CHOICE.wrong))


class Asking:
    def __init__(self, page, question):
        self.element = page.locator(f'[data-question="{question.id}"]')
        self.verdict = self.element.locator(".hazen-check")

    def enter(self, reply):
        if (box := self.element.get_by_role("textbox")).count():
            box.fill(str(reply))
        else:
            self.element.get_by_role("radio", name=f"{reply}. ").check()

    def check(self, reply=None):
        if reply is not None:
            self.enter(reply)
        self.element.get_by_role("button", name="Check").click()
        return self.verdict.inner_text()


@pytest.fixture(scope="module")
def tab(browser, served):
    with WorkingTab(browser, served, PHONE, "dark") as tab:
        tab.open(PAGE)
        yield tab


@pytest.fixture
def page(tab):
    tab.page.evaluate("HazenAnswers.clear()")
    yield tab.page
    assert tab.problems == []
    assert not [address for address in tab.loaded if "/python/" in address]


def test_a_choice_is_made_by_keyboard_and_explained_only_when_checked(page):
    asking = Asking(page, CHOICE)
    assert "Choose an answer first" in asking.check()
    asking.element.get_by_role("radio").first.focus()
    page.keyboard.press("ArrowDown")
    assert asking.verdict.count() == 0
    page.keyboard.press("Enter")
    assert "You answered B." in asking.verdict.inner_text()
    assert "too high" in Asking(page, NUMBER).check(9e9)
    assert barriers(page) == []


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        *[(each, 0.25) for each in ("0.25", " .25", "0,25", "0,250", "1/4", "25%", "０.２５")],
        *[(each, 2500) for each in ("2,500", "£2 500", "$2,500.00", "2.5e3", "2500 months")],
        ("−3", -3),
        *[(each, None) for each in ("", "a", "1/0", "1/2/3", "1,2,3", "0x10", "1-2", "%", "1/")],
    ],
)
def test_a_number_as_people_type_it(tab, typed, read):
    assert tab.page.evaluate("text => HazenQuestion.numberIn(text, 'months')", typed) == read


def test_the_page_and_a_notebook_give_the_same_verdicts_on_every_question(tab):
    questions = [each for key in COURSE.keys.values() for each in key.questions.values()]
    questions += [part for name in SETS for part in make_problem(name, "test").parts]
    for question in questions:
        known = [question.answer, *question.wrong]
        nudges = [question.within * each for each in (0, 1, -1, 1.1, -1.1)]
        replies = question.letters or [round(each + by, 6) for each in known for by in nudges]
        if isinstance(question, Part) and not question.letters:
            replies = [round(x * by, 9) for x in known for by in (1, 1.0009, 0.998, 1.006, 1.019)]
        verdicts = tab.page.evaluate(
            """([about, all]) => {
                const question = Object.assign(Object.create(HazenQuestion.prototype), { about });
                return all.map((reply) => question.verdictOn(reply));
            }""",
            [question.as_data() | {"wrong": [list(x) for x in question.wrong.items()]}, replies],
        )
        expected = [question.verdict_on(reply) for reply in replies]
        assert verdicts == [{"status": v.status, "message": v.message} for v in expected]


def test_a_wrong_number_offers_the_answer_behind_a_click(page):
    asking = Asking(page, NUMBER)
    assert "Type one number" in asking.check("many")
    assert NUMBER.rounded(NUMBER.answer) not in asking.check(9e9)
    asking.verdict.get_by_text("Show the answer").click()
    assert f"The answer is {NUMBER.rounded(NUMBER.answer)}." in asking.verdict.inner_text()


def test_an_explanation_waits_for_the_prediction(page):
    section = page.locator("#predict-then-experiment")
    prediction = section.locator("[data-question]").first.get_attribute("data-question")
    asking, fold = Asking(page, QUESTIONS[prediction]), section.locator("> details").first
    asking.enter(next(iter(QUESTIONS[prediction].wrong)))
    assert section.locator("[data-experiment]").is_visible() and not fold.is_visible()
    asking.check()
    fold.get_by_text("What happened, and why").click()
    assert fold.locator("p").last.is_visible()


def test_replies_are_kept_downloaded_and_loaded_with_their_first_tries(tab, page, tmp_path):
    Asking(page, CHOICE).check(WRONG)
    Asking(page, CHOICE).check(CHOICE.answer)
    Asking(page, NUMBER).enter("1/8")
    tab.open(PAGE)
    right = as_text(CHOICE.verdict_on(CHOICE.answer)).replace("`", "")
    assert Asking(page, CHOICE).verdict.inner_text().split() == right.split()
    assert Asking(page, NUMBER).verdict.count() == 0  # it was never checked
    assert f"Questions: 1 of {len(QUESTIONS)} right" in page.inner_text(".hazen-summary")

    path = downloaded(page, tmp_path)
    nbformat.validate(nbformat.read(path, as_version=4))
    replies = {CHOICE.id: Reply(WRONG, CHOICE.answer), NUMBER.id: Reply(0.125, 0.125)}
    assert replies_in(read_cells(path.read_bytes())) == replies
    clear_computer(page)
    assert page.locator("[data-question] :is(.hazen-check, :checked)").count() == 0
    Asking(page, NUMBER).check(5)
    assert load(page, path, "Use the file's") == "Loaded 2 answers."
    assert Asking(page, CHOICE).verdict.inner_text().startswith("✓ Right")
    assert "You answered 0.125" in Asking(page, NUMBER).verdict.inner_text()
    Asking(page, NUMBER).element.get_by_role("button", name="Bring back").click()
    assert "You answered 5" in Asking(page, NUMBER).verdict.inner_text()


def test_without_scripts_a_question_still_reads_and_its_answer_is_folded(browser, served):
    with WorkingTab(browser, served, PHONE, java_script_enabled=False) as tab:
        tab.page.goto(served + PAGE)
        question = tab.page.locator(f'[data-question="{CHOICE.id}"]')
        assert question.locator("li:visible").count() == len(CHOICE.letters)
        fold = question.locator("+ noscript > details")
        assert "The answer is" not in fold.inner_text()
        fold.locator("summary").click()
        assert f"The answer is {CHOICE.answer}." in fold.inner_text()
        assert "This is the base case" in tab.page.locator("[data-experiment]").first.inner_text()
