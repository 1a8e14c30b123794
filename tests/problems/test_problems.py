"""Seeded problems: whether they are fair, and whether copying can be told from honest mistakes."""

import contextlib
import functools
import io
import json
import math
import re
from collections import Counter
from xml.etree import ElementTree

import pytest

from hazen_utils import MarkovModel
from hazen_utils.problems import SETS, make_problem, rate_diagram, worksheet
from hazen_utils.problems.figures import in_words
from hazen_utils.problems.problem import Problem
from tests.problems.simulated_class import copied, flagged, honest

SEEDS = 250  # of each set


@functools.cache
def problems(set_name, count=SEEDS):
    more = range(min(count, SEEDS), count) if count > SEEDS else range(count)
    made = [make_problem(set_name, f"test {seed}") for seed in more]
    return problems(set_name) + made if count > SEEDS else made


def printed_by(code):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(code, {"InMonthlyCycles": InMonthlyCycles})
    return [line.rpartition(" ") for line in output.getvalue().splitlines()]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("set_name", SETS)
def test_the_library_gets_the_same_answers_from_the_printed_figures(set_name):
    """The generator has solvers of its own. The worked solution uses only the library's."""
    for problem in problems(set_name):
        lines, numbers = printed_by(problem.solution), [p for p in problem.parts if not p.letters]
        found = [float(number) for _, _, number in lines[: len(numbers)]]
        assert found == pytest.approx([part.answer for part in numbers], rel=1e-5)
        for choice in problem.parts[len(numbers) :]:
            (worse, _), (better, letter) = sorted((float(x), t[0]) for t, _, x in lines[-2:])
            assert (letter, better > 1.01 * worse) == (choice.answer, True)


class InMonthlyCycles:
    """Stands in for the worked solution's stochastic tree."""

    def __init__(self, rates, utility):
        self.model = MarkovModel.from_rates(rates, cycle_length=1 / 12)

    def total(self, yearly, start, yearly_discount, units_per_year):
        monthly = {state: amount / 12 for state, amount in yearly.items()}
        conventions = {"rewards_at": "half-cycle", "yearly_discount": yearly_discount}
        return self.model.total(monthly, start, cycles_per_year=12, **conventions)


def test_cycles_are_within_the_tolerance_too():
    for problem in problems("economics")[:50]:
        code = problem.solution.replace("return StochasticTree(", "return InMonthlyCycles(")
        assert code != problem.solution
        for part, (_, _, number) in zip(problem.parts, printed_by(code), strict=True):
            assert part.verdict_on(number).status == "right"


@pytest.mark.parametrize("set_name", SETS)
def test_the_tolerance_leaves_out_each_known_mistake_and_names_it(set_name):
    for problem in problems(set_name):
        for part in problem.parts:
            assert part.wrong
            for value, name in zip(part.wrong, part.names, strict=True):
                assert (part.verdict_on(value).status, part.mistake_in(value)) == ("mistake", name)
            if not part.letters:
                assert f"{100 * part.share:g}%" in problem.brief
                near = [part.answer * (1 + x * part.share) for x in (-1.01, -0.99, 0.99, 1.01)]
                is_right = [part.verdict_on(each).status == "right" for each in near]
                assert is_right == [False, True, True, False]


@pytest.mark.parametrize("set_name", SETS)
def test_every_figure_of_a_rate_is_in_the_brief(set_name):
    for problem in problems(set_name):
        rates = re.search(r"^r = \{.*?^\}", problem.code, re.MULTILINE | re.DOTALL)[0]
        numbers = re.findall(r"\d+(?:\.\d+)?%?", problem.brief)
        given = {round(float(x.rstrip("%")) / (100 if "%" in x else 1), 9) for x in numbers}
        given |= {n for n in range(11) if f" {in_words(n)} years" in problem.brief}
        figures = re.findall(r"(?:: |\* |1 - |log\(2\) / \(?)([\d.]+)(?! \*)\b", rates)
        assert len(figures) >= rates.count(":")
        assert set(map(float, figures)) <= given
        assert not re.search(r"[{}]|  |\bNone\b|\bnan\b", problem.brief)


@pytest.mark.parametrize("set_name", SETS)
def test_briefs_differ_in_structure_and_are_of_one_size(set_name):
    def shape(problem):
        """Each state's events: whether a hazard ratio applies, and where they can lead."""
        exec(problem.code[problem.code.index("r = {") :].partition("def tree_for")[0], names)
        events = names["events"](dict.fromkeys(names["r"], 1))
        place = {state: n for n, state in enumerate([*events, "Dead"])}
        return str(
            [sorted((x != 1, [*map(place.get, to)]) for x, to in e) for e in events.values()]
        )

    names = {"math": math}

    shapes = Counter(map(shape, problems(set_name)))
    assert len(shapes) >= 10
    assert max(shapes.values()) < 0.25 * SEEDS
    assert len({len(problem.rates) for problem in problems(set_name)}) == 1
    words = [len(problem.brief.split()) for problem in problems(set_name)]
    assert max(words) < 1.5 * min(words)


def test_neither_treatment_is_a_good_guess():
    choices = [problem.parts[-1] for problem in problems("challenges")]
    assert 0.4 < sum(choice.answer == "A" for choice in choices) / SEEDS < 0.6
    by_knife = [c for c in choices if "operation" in c.text.partition(f"**{c.answer}.**")[2][:40]]
    assert 0.4 < len(by_knife) / SEEDS < 0.6


@pytest.mark.parametrize("set_name", SETS)
def test_a_problem_is_the_same_for_its_seed_and_after_it_is_stored(set_name):
    problem = problems(set_name)[0]
    assert make_problem(set_name, "test 0") == problem != problems(set_name)[1]
    assert Problem.from_data(json.loads(json.dumps(problem.as_data()))) == problem


@pytest.mark.parametrize("set_name", SETS)
def test_the_diagram_has_an_arrow_for_each_rate(set_name):
    for problem in problems(set_name)[:20]:
        picture = ElementTree.fromstring(rate_diagram.svg(problem.rates))
        rates = [f"{rate:.4g}" for exits in problem.rates.values() for rate in exits.values()]
        labels = [each.text for each in picture if each.tag.endswith("text")]
        assert sorted(labels) == sorted([*problem.rates, "Dead", "Dead", *rates])
        assert sum("marker-end" in each.attrib for each in picture) == len(rates)


def test_an_early_weeks_feedback_has_no_code_for_later_weeks():
    problem = problems("challenges")[0]
    assert (problem.on(["c1", "c2"]).code, problem.on(["c6", "c7"]).code) == ("", problem.code)


def test_practice_has_what_the_handout_lacks():
    shown = worksheet.for_practice("challenges", "test 0")
    answers = [part.answer for part in problems("challenges")[0].parts]
    assert [question["answer"] for question in shown["questions"]] == answers
    sealed = worksheet.for_the_page(problems("challenges")[0])
    assert {question["answer"] for question in sealed["questions"]} == {0, ""}


SEVEN = [f"c{n}" for n in range(1, 8)]


@pytest.mark.parametrize(
    ("set_name", "size", "chapters", "digits"),
    [
        ("challenges", 1000, SEVEN, 3),
        ("challenges", 1000, SEVEN[:4], 4),
        ("challenges", 30, SEVEN[:2], 5),
        ("challenges", 3, SEVEN[:1], 6),
        ("economics", SEEDS, ["f2"], 3),
        ("economics", 3, ["f2"], 3),
    ],
)
def test_only_the_student_who_copied_is_flagged(set_name, size, chapters, digits):
    everyone = problems(set_name, max(size, SEEDS))[:size]

    answers = honest(everyone, chapters)
    answers[0] = copied(everyone, chapters, digits, size)[0]
    found = flagged(everyone, answers, chapters)
    assert list(found) == [0]
    assert f"set for s{size - 1}. That does not show how it happened" in found[0][0]


def test_answers_that_just_miss_are_not_taken_for_anyones():
    everyone = problems("challenges")[:20]
    answers = [
        {p.id: p.answer if p.letters else 1.00101 * p.answer for p in e.parts} for e in everyone
    ]
    assert flagged(everyone, answers, SEVEN) == {}


def test_one_number_is_no_evidence_in_a_large_class():
    everyone = problems("challenges", 1000)
    assert flagged(everyone, honest(everyone, ["c3"]), ["c3"]) == {}
