"""Time the exercises and the experiments in Chromium, beside bare Pyodide with numpy.

    uv run hazen build && uv run python benchmarks/page.py

The site is served from this computer, and every start has an empty cache. A bare start is a worker
that loads the site's own Pyodide and imports numpy. A first verdict is timed from pressing Check,
with no head start, on C4's second exercise. The two take turns, and their medians are compared.
Later verdicts are each exercise's model answer, checked for the first time once Python is running.
Then each slider of each experiment is moved to up to eleven evenly spaced stops. A move is timed
from the input to the next frame after its result.
"""

import argparse
import shutil
import statistics
import sys
import threading
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from hazen_utils.book.chapters import Book
from hazen_utils.book.dependencies import defines
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.exercise import Exercise
from hazen_utils.course import runtime, serving

ROUNDS = 5
FIRST_LIMIT, LATER_LIMIT = 1.5, 1.0  # times the bare start, and seconds
MOVE_LIMIT = 0.1  # seconds, for nine moves in ten
SIMULATIONS = {"c2.simulate"}

BARE = """async (folder) => {
    const { pyodide, numpy } = await (await fetch(`${folder}runtime.json`)).json();
    const code = `
        import { loadPyodide } from "${folder}${pyodide}pyodide.js";
        import createPyodideModule from "${folder}${pyodide}pyodide.asm.js";
        const plain = fetch; // the site keeps numpy's wheel under another name
        self.fetch = (url, how) => plain(String(url).replace(/whl$/, "whl.zip"), how);
        const options = { indexURL: "${folder}${pyodide}", packages: ["${folder}${numpy}"] };
        (await loadPyodide({ ...options, createPyodideModule })).runPython("import numpy");
        postMessage("ready");`;
    const start = performance.now();
    const script = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
    await new Promise((done) => (new Worker(script, { type: "module" }).onmessage = done));
    return (performance.now() - start) / 1000;
}"""
CHECK = """async ([id, code]) => {
    const box = document.querySelector(`[data-exercise="${id}"]`);
    const editor = Object.assign(box.querySelector("textarea"), { value: code });
    const start = performance.now();
    editor.dispatchEvent(new Event("input"));
    box.querySelector(".hazen-main").click();
    while (!box.querySelector(".hazen-check")) await new Promise((go) => setTimeout(go, 5));
    return [(performance.now() - start) / 1000, box.querySelector(".hazen-check").innerText];
}"""
MOVES = """async (element) => {
    const seconds = [];
    for (const slider of element.querySelectorAll("input")) {
        const stops = Array.from({ length: 11 }, (_, n) => Math.round((n * slider.max) / 10));
        for (const stop of new Set(stops.filter((each) => each != slider.defaultValue))) {
            const start = performance.now();
            Object.assign(slider, { value: stop }).dispatchEvent(new Event("input"));
            while (element.ariaBusy === "true") await new Promise((go) => setTimeout(go));
            await new Promise(requestAnimationFrame);
            seconds.push((performance.now() - start) / 1000);
        }
        slider.value = slider.defaultValue;
    }
    return seconds;
}"""
COURSE = Catalogue(Book.course())


def model_answer(chapter: str, exercise: Exercise) -> str:
    return next(
        c.source for c in COURSE.chapters[chapter].cells if defines(c.source, exercise.function)
    )


def opened(browser: Browser, site: str, chapter: str) -> Page:
    page = browser.new_page()
    page.goto(f"{site}chapters/{chapter}.html")
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    return page


def verdict_seconds(page: Page, chapter: str, exercise: Exercise) -> float:
    seconds, verdict = page.evaluate(CHECK, [exercise.id, model_answer(chapter, exercise)])
    if not verdict.startswith("✓"):
        sys.exit(f"{exercise.id}: {verdict}")
    return float(seconds)


def starts(browser: Browser, site: str) -> tuple[float, float]:
    chapter, bare, first = "c4_markov_model", [], []
    for _ in range(ROUNDS):
        with opened(browser, site, chapter) as page:
            bare.append(page.evaluate(BARE, f"{site}{runtime.FOLDER}/"))
        with opened(browser, site, chapter) as page:
            first.append(verdict_seconds(page, chapter, COURSE.exercises_of(chapter)[1]))
    return statistics.median(bare), statistics.median(first)


def later_times(browser: Browser, site: str) -> tuple[dict[str, float], dict[str, list[float]]]:
    """Return the seconds of each exercise's verdict, and of each experiment's moves."""
    seconds, moves = {}, {}
    for chapter in filter(COURSE.exercises_of, COURSE.chapters):
        with opened(browser, site, chapter) as page:
            page.evaluate(CHECK, [COURSE.exercises_of(chapter)[0].id, ""])
            seconds |= {
                e.id: verdict_seconds(page, chapter, e)
                for e in COURSE.keys[chapter].exercises
                if not e.needs
            }
            for id_ in COURSE.chapters[chapter].experiments:
                element = page.locator(f'[data-experiment="{id_}"]')
                element.scroll_into_view_if_needed()
                moves[id_] = element.evaluate(MOVES)
    return seconds, moves


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("site", nargs="?", type=Path, default=Path("_build", "html"))
    with serving.server_for(parser.parse_args().site, 0) as server, sync_playwright() as driver:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        site = f"http://{serving.LOOPBACK}:{server.server_port}/"
        program = shutil.which("chromium") or shutil.which("chromium-headless-shell")
        browser = driver.chromium.launch(executable_path=program)
        (bare, first), (later, moves) = starts(browser, site), later_times(browser, site)
        server.shutdown()

    print(f"Bare start:    {bare:.2f} s")
    print(f"First verdict: {first:.2f} s, {first / bare:.2f} times that (target: {FIRST_LIMIT})")
    print(f"Later, median of {len(later)}: {statistics.median(later.values()):.2f} s. The slowest:")
    for name in sorted(later, key=later.get, reverse=True)[:6]:
        print(f"  {name} {later[name]:.2f} s")
    slowest = max(seconds for name, seconds in later.items() if name not in SIMULATIONS)
    every = [seconds for each in moves.values() for seconds in each]
    ninth = statistics.quantiles(every, n=10)[-1]
    print(f"Of {len(every)} moves, the median took {1000 * statistics.median(every):.0f} ms.")
    print(f"Nine in ten took up to {1000 * ninth:.0f} ms (target: {1000 * MOVE_LIMIT:.0f}).")
    for name in sorted(moves, key=lambda name: -statistics.median(moves[name]))[:4]:
        print(f"  {name}: a median of {1000 * statistics.median(moves[name]):.0f} ms")
    return int(first > FIRST_LIMIT * bare or slowest >= LATER_LIMIT or ninth > MOVE_LIMIT)


if __name__ == "__main__":
    sys.exit(main())
