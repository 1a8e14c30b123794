"""Doing a chapter in its page with the model answers, and trying its experiments at their ends.

Python takes far longer to start than to check a chapter. So the site's own worker runs in a second
tab, where it outlives the chapters, and each of them talks to it in place of a worker of its own.
"""

from contextlib import contextmanager

from hazen_utils.course.exercise_files import FOLDER
from tests.browser.answering import Box, model_code
from tests.browser.visiting import Tab
from tests.live.in_a_notebook import ends_of, experiment
from tests.the_course import CHAPTERS, COURSE, JOINED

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

MOVE = """async (element, [places, expected]) => {
    const sliders = element.querySelectorAll("input");
    sliders.forEach((slider, n) => (slider.value = places[n]));
    sliders[0].dispatchEvent(new Event("input"));
    const part = (name) => element.querySelector(`.hazen-${name}`);
    const failed = () => /could not/.test(part("activity").textContent);
    while (element.ariaBusy === "true" && !failed()) await new Promise((go) => setTimeout(go, 5));
    const numbers = (html) => html.match(/\\d+(\\.\\d+)?/g).map(Number);
    const copy = Object.assign(document.createElement("div"), { innerHTML: expected });
    const [ours, theirs] = [part("chart"), copy].map((x) => numbers(x.innerHTML));
    const areNear = ours.every((x, n) => Math.abs(x - theirs[n]) < 0.011); // the last digit drawn
    const words = part(failed() ? "activity" : "readout").textContent;
    return [ours.length === theirs.length && areNear, words];
}"""


@contextmanager
def with_one_python(browser, served):
    """Yield a tab. Call ``keep_python_running`` before each chapter is done in it."""
    with Tab(browser, served) as tab:
        tab.page.add_init_script(IN_EACH_CHAPTER)
        second = tab.page.context.new_page()
        tab.watch(second)
        second.goto(f"{served}{FOLDER}/exercises.css")  # any address beside the worker's
        tab.page.bring_to_front()  # behind another, it is seldom drawn, and each click waits
        yield tab


def keep_python_running(tab):
    """If an earlier chapter had to end the worker, the next one gets another."""
    _, second = tab.page.context.pages
    if not second.workers:
        with second.expect_worker() as started:
            second.evaluate(IN_THE_SECOND_TAB)
        started.value.evaluate(IN_THE_WORKER)


def assert_the_model_answers_pass(page, chapter):
    for exercise in CHAPTERS[chapter]:
        verdict = Box(page, exercise.id).check_at_once(model_code(exercise.id))
        assert verdict.startswith("✓ Right"), f"{exercise.id}: {verdict}"
    joined = [each for name, each in JOINED.items() if name[:2] == chapter[:2]]
    buttons = page.locator("button.hazen-main", has_text="Put it together").all()
    for assembly, button in zip(joined, buttons, strict=True):
        button.click()
        verdict = button.locator("../..").locator(".hazen-check").inner_text()
        assert verdict.startswith("✓ Right")
        assert f"gives {assembly.published} " in verdict
    for id_ in COURSE.chapters[chapter].experiments:
        assert_agrees_with_the_library(page.locator(f'[data-experiment="{id_}"]'), experiment(id_))


def assert_agrees_with_the_library(element, live):
    assert 1 <= len(live.sliders) <= 3
    assert element.locator(".hazen-readout").text_content() == live.at(live.base_case)[1]
    drawn = set()
    for places in [*ends_of(live), live.base_case]:
        chart, words = live.at(places)
        assert element.evaluate(MOVE, [places, chart]) == [True, words], places
        drawn.add(words)
    assert len(drawn) > 1
