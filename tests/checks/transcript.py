"""The self-check's verdicts word for word, so that a change of wording shows as a diff."""

from functools import cache
from pathlib import Path
from textwrap import indent

from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.judge.showing import as_text
from tests.checks.notebook_code import model_answer, notebook_names
from tests.judge.answering import judged
from tests.the_course import EXERCISES, STEM, assess

PATH = Path(__file__).with_suffix(".txt")
HOW = "If the change is meant, run `uv run python -m tests.checks.transcript` and read the diff."

# One or two for each way in which the judge finds a cause, or fails to.
WRONG = {
    "c1.probability": [
        "print(1 - math.exp(-yearly_rate / 12))",
        "1 - math.exp(-yearly_rate / 12)\nx = 1",
        "return 1 - math.e ^ (-yearly_rate / 12)",
        "return 1 - exp(-yearly_rate / 12)",
        "return 100 * (1 - math.exp(-yearly_rate / 12))",
        "from hazen_utils import rate_to_probability as p\nreturn p(yearly_rate, 1 / 12)",
    ],
    "c1.expected": [
        "return sum(probabilities[i] * quality[i] for i in range(len(quality)))",
        "for s in probabilities:\n    return probabilities[s] * quality[s]",
        "t = 0\nfor s in probabilities:\n    t =+ probabilities[s] * quality[s]\nreturn t",
    ],
    "c3.death": [
        "alive = 1\nfor risk in risks:\n    alive *= 1 + risk\nreturn 1 - alive",
        "alive = 1\nwhile risks:\n    alive *= 1 - risks.pop()\nreturn 1 - alive",
        "return round(1 - math.prod(1 - risk for risk in risks), 2)",
        "return round(1 - math.prod(1 - risk for risk in risks), 6)",
        "return [1 - math.prod(1 - risk for risk in risks), 0]",
        "return math.sin(sum(risks)) ** 3 / 7",
    ],
    "c4.trace": [
        "return np.array([start, start * matrix])",
        "first = np.eye(len(start))[0]\n"
        "return [first @ np.linalg.matrix_power(matrix, n) for n in range(cycles + 1)]",
    ],
    "c4.quality_months": ["return trace[:-1].sum(axis=0) * quality / 12"],
    "f2.valve": ["return 22_000, 6.5"],
}


@cache
def verdicts_on(exercise):
    answers = {
        "blank": notebook_names("chapters", STEM[exercise.id])[exercise.function],
        "solution": model_answer(exercise),
    }
    if published := exercise.target.published:
        answers["published number"] = lambda *_: published.value
    found = {name: assess(exercise, each, SELF_CHECK_SEED) for name, each in answers.items()}
    return found | {body: judged(exercise.id, body) for body in WRONG.get(exercise.id, [])}


def section_for(exercise):
    """The published number's evidence is left out: it is only a long list of inputs."""
    said = {
        name: as_text(verdict).partition("\n")[0]
        if name == "published number"
        else as_text(verdict)
        for name, verdict in verdicts_on(exercise).items()
    }
    said |= {
        f"mistake: {m.name}": m.explanation for m in key_for(exercise, SELF_CHECK_SEED).mistakes
    }
    entries = "".join(f"{indent(name, '>>> ')}\n{text}\n\n" for name, text in said.items())
    return f"=== {exercise.id}\n\n{entries}=== end of {exercise.id}\n\n"


if __name__ == "__main__":
    PATH.write_text("".join(map(section_for, EXERCISES.values())), "utf-8", newline="\n")
