"""Each chapter, done in its page with the model answers.

Python takes far longer to start than to check a chapter. So the site's own worker runs in a second
tab, where it outlives the chapters, and each of them talks to it in place of a worker of its own.
"""

import pytest

from hazen_utils.course.exercise_files import FOLDER
from tests.browser.answering import Box, model_code
from tests.browser.visiting import Tab
from tests.the_course import CHAPTERS, JOINED

IN_THE_SECOND_TAB = """() => {
    const worker = new Worker("python.worker.js", { type: "module" });
    new BroadcastChannel("end").onmessage = () => worker.terminate();
}"""
IN_THE_WORKER = """async () => {
    while (!self.onmessage) await new Promise((resume) => setTimeout(resume, 10));
    const channel = new BroadcastChannel("python");
    let settings; // a page's first message, which the worker keeps
    self.postMessage = (data) => channel.postMessage(data);
    channel.onmessage = ({ data }) => {
        if (data.chapter && settings) {
            Object.assign(settings, data);
            postMessage({ reply: "ready" });
        } else {
            settings ??= data;
            onmessage({ data });
        }
    };
}"""
IN_EACH_CHAPTER = """{
    const OwnWorker = Worker;
    window.Worker = class extends BroadcastChannel {
        constructor() { super("python"); }
        terminate() {
            new BroadcastChannel("end").postMessage("");
            window.Worker = OwnWorker;
        }
    };
}"""


@pytest.fixture(scope="module")
def tabs(browser, served):
    with Tab(browser, served) as tab:
        tab.page.add_init_script(IN_EACH_CHAPTER)
        second = tab.page.context.new_page()
        tab.watch(second)
        second.goto(f"{served}{FOLDER}/exercises.css")  # any address beside the worker's
        tab.page.bring_to_front()  # behind another, it is seldom drawn, and each click waits
        yield tab, second


@pytest.fixture
def tab(tabs):
    """If an earlier chapter had to end the worker, the next one gets another."""
    tab, second = tabs
    if not second.workers:
        with second.expect_worker() as started:
            second.evaluate(IN_THE_SECOND_TAB)
        started.value.evaluate(IN_THE_WORKER)
    return tab


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_model_answers_pass(tab, chapter):
    page = tab.open(f"chapters/{chapter}.html")
    for exercise in CHAPTERS[chapter]:
        verdict = Box(page, exercise.id).check(model_code(exercise.id))
        assert verdict.startswith("✓ Right"), f"{exercise.id}: {verdict}"
    joined = [each for name, each in JOINED.items() if name[:2] == chapter[:2]]
    buttons = page.get_by_role("button", name="Put it together").all()
    for assembly, button in zip(joined, buttons, strict=True):
        button.click()
        verdict = button.locator("../..").locator(".hazen-check").inner_text()
        assert verdict.startswith("✓ Right")
        assert f"gives {assembly.published} " in verdict
    assert tab.problems == []
