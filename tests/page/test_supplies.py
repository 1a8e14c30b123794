"""What a chapter shows above an exercise is there in the page, which has only numpy."""

import io
import json
import subprocess
import sys
import zipfile

import pytest

import hazen_utils
from hazen_utils.book.dependencies import statements
from hazen_utils.course import exercise_files, supplies
from hazen_utils.judge.running.plain import plain
from hazen_utils.page import lesson
from tests.the_course import COURSE, EXERCISES

NEEDS_A_NOTEBOOK = ("pandas", "scipy", "hazen_utils.plots", "hazen_utils.models.economics")
# Each is tried after the chapter's last step, and must give what it gives in a notebook.
USES = {
    "b1": ["costs['Heparin']", "tree.expected_by_option('qaly')", "table['icer'].max()"],
    "b2": ["model.total(cost, 'Well', 10)", "trace.loc[3]", "MarkovModel(model.matrix()).states"],
    "c2": ["totals.std() / len(totals) ** 0.5", "model.simulate(quality, 'Well', 3, seed=1)"],
    "c4": ["trace.loc[:12].sum()", "model.trace('Well', 2)", "model.matrix()"],
    "c5": ["by_age.loc[60]", "life_table('white_male_1989_91')", "model.value(quality)"],
    "c6": ["model.value_iteration(quality, 2)"],
    "c7": ["relapse.mean()", "tree.rollback(cancer_aids.ERLANG_AT_55)"],
    "d1": ["tree.total(tree.quality, 'Well')", "tree.rollback()", "tree.value_iteration(2)"],
    "d2": ["published.gap(woman, cutoff=42)", "survival_curve(men, 100)"],
    "d3": ["risk.hazard([0, 4])", "tree.rollback_by_stage(rebleeding.Erlang(2, 0.01))"],
    "e1": ["hiv_therapy.markov_model(2).total(hiv_therapy.costs(), 'A', 20)"],
    "e2": ["benefit_draws.mean()", "analysis(base)", "analysis(dict(draws.head(3).items()))"],
    "f1": ["treatment_choice.lead(cancer=0.01)"],
    "f2": ["heart.total({'Ill': 1, 'Dead': 0}, 'Ill')", "briefs.valve()"],
    "f3": ["with_hazard_ratio(steps['6-MP'].head(3), 2)", "trial.weeks('Placebo')"],
    "f4": ["their_model(audit.inputs(), 'A')['cost']"],
}
IN_THE_PAGE = """
import base64, json, pickle, sys
sys.modules.update(pandas=None, scipy=None, matplotlib=None)
import hazen_utils
from hazen_utils.judge.running.plain import plain
assert hazen_utils.__path__[0].startswith(sys.argv[1])

def load(steps, uses):
    names, found = {}, {}
    for task, supplies in steps:
        for name in supplies["absent"]:
            names.pop(name, None)
        for name, value in supplies["values"].items():
            names[name] = pickle.loads(base64.b64decode(value))
            repr(names[name])
        for source in supplies["code"].values():
            exec(source, names)
        found[task["id"]] = list(names)
    return found, [plain(eval(use, names)) for use in uses]

json.dump({label: load(*given) for label, given in json.load(sys.stdin).items()}, sys.stdout)
"""
KEYS = {key.chapter.label: key for key in COURSE.keys.values() if key.exercises}


@pytest.fixture(scope="module")
def notebooks():
    """Return each chapter's steps, and the names that the notebook had when it gave the last."""
    found, give = {}, supplies.Notebook.supplies

    def noting(notebook):
        names.update(notebook._names)
        return give(notebook)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(supplies.Notebook, "supplies", noting)
        for label, key in KEYS.items():
            names = {}
            steps = exercise_files.lesson_file(key)[f"{key.chapter.stem}.json"]
            found[label] = steps.decode(), names
    return found


@pytest.fixture(scope="module")
def pages(notebooks, tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    zipfile.ZipFile(io.BytesIO(exercise_files.library())).extractall(folder)
    given = {label: (json.loads(notebooks[label][0]), USES.get(label, [])) for label in KEYS}
    command = [sys.executable, "-c", IN_THE_PAGE, folder.resolve()]
    return json.loads(
        subprocess.check_output(command, input=json.dumps(given).encode(), cwd=folder)
    )


def home_of(value):
    return value.__name__ if isinstance(value, type(sys)) else getattr(value, "__module__", "")


@pytest.mark.parametrize("label", KEYS)
def test_each_name_that_is_shown_above_an_exercise_is_in_the_page(notebooks, pages, label):
    chapter, (_, names), (found, _) = KEYS[label].chapter, notebooks[label], pages[label]
    answers = {check.answer.id for check in chapter.checks}
    for check in (check for check in chapter.checks if check.id in EXERCISES):
        above = chapter.exercise_cells[: check.answer.number]
        shown = statements(c for c in above if "hide-input" not in c.tags and c.id not in answers)
        imported = {name for each in shown if each.is_import for name in each.sets}
        excused = {name for name in imported if home_of(names[name]).startswith(NEEDS_A_NOTEBOOK)}
        excused |= {name for name in names if str(home_of(names[name])).startswith("scipy")}
        wanted = {name for each in shown for name in each.sets} - excused - {"ask", "check"}
        assert wanted and wanted <= set(found[check.id]), check.id


@pytest.mark.parametrize("label", USES)
def test_the_page_computes_what_a_notebook_does(notebooks, pages, label):
    def rounded(results):
        return json.loads(json.dumps(results), parse_float=lambda text: f"{float(text):.9g}")

    here = [plain(eval(use, notebooks[label][1])) for use in USES[label]]
    assert rounded(pages[label][1]) == rounded(here)


@pytest.mark.parametrize("label", KEYS)
def test_every_exercise_has_an_editor(notebooks, label):
    chapter, steps = KEYS[label].chapter, lesson.from_json(notebooks[label][0])
    for check in (check for check in chapter.checks if check.id in EXERCISES):
        assert not (EXERCISES[check.id].needs or supplies.lacked_by(chapter, check, steps))


def test_only_the_economics_of_the_library_is_left_out_and_none_of_it_loads_at_the_start():
    homes = {name: home_of(getattr(hazen_utils, name)) for name in hazen_utils.__all__}
    wanted = [name for name in homes if not homes[name].startswith(NEEDS_A_NOTEBOOK)]
    script = f"""
import sys; sys.modules.update(pandas=None, scipy=None, matplotlib=None)
import hazen_utils.page.checking
assert not any(part in name for name in sys.modules for part in ("cases", "markov", "stand_in"))
from hazen_utils import {", ".join(name for name in wanted if name != "check")}"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
