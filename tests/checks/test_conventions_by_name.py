"""Where a learner may choose among forms of answer, a verdict is about the one that they chose."""

from hazen_utils.checks.making import SELF_CHECK_SEED
from tests.the_course import EXERCISES, assess


def test_a_wrong_gamma_is_not_told_to_be_a_beta():
    def choose_distribution(kind, mean, sd, patients):
        error, centre = sd / patients, 1 - mean if kind == "utility" else mean
        return {"shape": centre**2 / error**2, "scale": centre / error**2}

    verdict = assess(EXERCISES["e3.distribution"], choose_distribution, SELF_CHECK_SEED)
    assert verdict.status in ("wrong", "mistake")
    assert "alpha" not in verdict.message + verdict.evidence
