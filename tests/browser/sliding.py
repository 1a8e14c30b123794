"""Working a slider by keyboard, wherever it is shown."""

STATE = """slider => {
    const shown = [...slider.querySelectorAll('img')].filter(image => image.checkVisibility());
    const handle = slider.querySelector('input'), box = slider.getBoundingClientRect();
    return {
        name: slider.querySelector('.hazen-frame-name').textContent,
        spoken: handle.getAttribute('aria-valuetext'),
        pictures: shown.filter(image => image.naturalWidth).map(image => image.src),
        shape: [box.height, handle.getBoundingClientRect().top - box.top].map(Math.round),
    };
}"""


def step_through(slider):
    """Check that the keys show each frame in turn and nothing jumps. Return the frames' names."""
    names = slider.locator(".hazen-frame").evaluate_all("all => all.map(x => x.dataset.name)")
    slider.locator("input").focus()

    def press(key):
        slider.page.keyboard.press(key)
        return slider.evaluate(STATE)

    states = [slider.evaluate(STATE), *(press("ArrowRight") for _ in names[1:])]
    assert [state["name"] for state in states] == [state["spoken"] for state in states] == names
    assert [len(state["pictures"]) for state in states] == [1] * len(names)
    assert len({state["pictures"][0] for state in states}) == len(names) > 1
    assert [state["shape"] for state in states] == [states[0]["shape"]] * len(names)
    keys = ("ArrowDown", "Home", "ArrowUp", "ArrowLeft", "End")
    assert [press(key)["name"] for key in keys] == [names[i] for i in (-2, 0, 1, 0, -1)]
    return names
