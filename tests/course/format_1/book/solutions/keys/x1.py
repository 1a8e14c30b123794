"""What the notebook cannot say: points, inputs and known mistakes. It has the answer itself."""

from hazen_utils.checks import Exercise, Mistake

EXERCISES = [
    Exercise(
        id="x1.alive",
        points=1,
        example={"p_die": 0.1, "years": 5},
        # More inputs, the simplest first. Grading draws other numbers than the self-check does.
        made_up=lambda rng: [
            {"p_die": round(rng.uniform(0.05, 0.3), 2), "years": years} for years in (1, 2, 10)
        ],
        mistakes=[
            Mistake(
                "probabilities added",
                "You add up the yearly probabilities, which lets a patient die twice. Each "
                "year's probability applies only to the patients who are still alive.",
                lambda p_die, years: 1 - p_die * years,
            ),
        ],
    ),
]
