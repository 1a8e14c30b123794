"""Doing exercises in a page, as a reader does."""

from tests.grading.classroom import answered, blank, place_of
from tests.the_course import EXERCISES, STEM

CHECK_AT_ONCE = """async (box, code) => {
    const [editor, button] = ["textarea", "button.hazen-main"].map((x) => box.querySelector(x));
    if (!editor.checkVisibility() || !button.checkVisibility()) return "It cannot be seen.";
    editor.value = code;
    editor.dispatchEvent(new Event("input"));
    button.click();
    const verdict = () => box.querySelector("[aria-live] .hazen-check");
    while (!verdict()) await new Promise((resume) => setTimeout(resume, 10));
    return verdict().innerText;
}"""


def page_of(exercise_id):
    return f"chapters/{STEM[exercise_id]}.html"


def model_code(exercise_id):
    cells = answered(STEM[exercise_id])
    return cells[place_of(EXERCISES[exercise_id].function, cells)]


def blank_code(exercise_id):
    cells = blank(STEM[exercise_id])
    return cells[place_of(EXERCISES[exercise_id].function, cells)]


def keep_python_waiting(tab):
    """Touching an editor starts Python, which takes seconds. Here it stays as if still loading."""
    tab.page.context.add_init_script("window.Worker = class { postMessage() {} }")


class Box:
    def __init__(self, page, exercise_id):
        self.element = page.locator(f'[data-exercise="{exercise_id}"]')
        self.editor = self.element.get_by_role("textbox")
        self.verdict = self.element.locator("[aria-live] .hazen-check")
        self.printed = self.element.locator(".hazen-printed")

    def press(self, name):
        self.element.get_by_role("button", name=name).click()

    def check(self, code):
        """Return the verdict's text. Pressing the button takes the last verdict away at once."""
        self.editor.fill(code)
        self.press("Check")
        return self.verdict.inner_text()

    def check_at_once(self, code):
        """The same, by script. Scrolling, typing and pointing take longer than most checks."""
        return self.element.evaluate(CHECK_AT_ONCE, code)

    @property
    def code(self):
        return self.editor.input_value()


def saved(page, press, folder):
    """Return the file that pressing something downloads."""
    with page.expect_download() as download:
        press.click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def downloaded(page, folder, button="Download my work"):
    return saved(page, page.get_by_role("button", name=button), folder)


def load(page, path, choice=None):
    """Load a file, answer the question if one is expected, and return what the page then says."""
    page.get_by_label("Load my work").set_input_files(path)
    if choice:
        page.get_by_role("dialog").get_by_role("button", name=choice).click()
    status = page.locator(".hazen-summary [role=status]")
    return status.filter(has_not_text="Reading").inner_text()


def clear_computer(page, choice="Delete my answers"):
    page.get_by_role("button", name="Clear this computer").click()
    page.get_by_role("dialog").get_by_role("button", name=choice).click()
    page.locator(".hazen-dialog").wait_for(state="detached")
