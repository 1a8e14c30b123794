"""A student's tests are handed models in the kernel, and judged outside it."""


def test_the_grader_says_which_fault_slipped_through(marks_of):
    free_and_useless = """
import numpy as np
def strategies_pass(model, p):
    p = p | {"c_A": 0, "c_B": 0, "u_sick_on_A": p["u_sick"], "hr_worsen_on_B": 1}
    runs = [model(p, name) for name in ("Standard care", "A", "B", "AB")]
    return all(np.isclose(run[x], runs[0][x]) for run in runs for x in ("cost", "qalys"))
"""
    verdict = marks_of([free_and_useless], "f4_auditing_a_model").verdicts["f4.strategies"]
    assert verdict.mistake == "missed: one drug is charged at the other's price"
