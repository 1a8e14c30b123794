"""Where a learner may choose among forms of answer, a verdict is about the one that they chose."""

from hazen_utils.checks.making import SELF_CHECK_SEED
from tests.judge.answering import judged
from tests.the_course import EXERCISES, assess


def test_a_wrong_gamma_is_not_told_to_be_a_beta():
    def choose_distribution(kind, mean, sd, patients):
        error, centre = sd / patients, 1 - mean if kind == "utility" else mean
        return {"shape": centre**2 / error**2, "scale": centre / error**2}

    verdict = assess(EXERCISES["e3.distribution"], choose_distribution, SELF_CHECK_SEED)
    assert verdict.status in ("wrong", "mistake")
    assert "alpha" not in verdict.message + verdict.evidence


def test_a_repair_is_not_sure_to_keep_the_learners_choice():
    body = """
    shares = [min(p, o) for p, o in zip(pfs, overall)]
    return [[p, o - p, 1 + o] for p, o in zip(shares, overall)]
    """
    message = judged("g3.crossing", body).message
    assert "would make it right" in message
    assert "may lead to a different one" in message
