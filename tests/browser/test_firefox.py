"""One chapter in a second browser."""

import json
import os
import subprocess
from pathlib import Path

from tests.browser.answering import model_code, page_of
from tests.browser.contents import REPOSITORY
from tests.browser.visiting import PATIENCE, dead_end, serve
from tests.grading.classroom import C1
from tests.programs import program
from tests.the_course import COURSE

PUPPETEER = "puppeteer-core@24.43.1"


def packages():
    """Playwright drives only a Firefox of its own, so fetch Puppeteer, once."""
    folder = REPOSITORY / "_build" / "work" / PUPPETEER
    if not (folder / "node_modules" / ".package-lock.json").exists():
        options = ["--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund"]
        subprocess.run([program("npm"), "install", *options, PUPPETEER], check=True)
    return folder / "node_modules"


def test_the_first_challenge_is_done_saved_and_loaded(site, tmp_path):
    answers = {exercise.id: model_code(exercise.id) for exercise in COURSE.exercises_of(C1)}
    with serve(site) as server, dead_end() as proxy:
        task = {
            "executablePath": program("firefox", "firefox-esr"),
            "address": server.url + page_of("c1.paths"),
            "proxy": proxy.server_port,
            "answers": answers,
            "notebook": str(tmp_path / "work.ipynb"),
            "patience": PATIENCE,
        }
        command = [program("node"), Path(__file__).with_name("in_firefox.cjs")]
        variables = os.environ | {"NODE_PATH": str(packages())}
        printed = subprocess.check_output(command, input=json.dumps(task).encode(), env=variables)
    said = json.loads(printed)
    assert [verdict[:7] for verdict in said["verdicts"]] == ["✓ Right"] * 4
    assert "matches the published" in said["verdicts"][-1]
    assert "0 of 3 exercises right" in said["cleared"]
    assert "3 of 3 exercises right" in said["loaded"]
