"""The known mistakes in the methods of the seven challenges."""

from hazen_utils.problems.problem import Slip

RATE = Slip(
    "rate used as a probability",
    "you use a yearly rate divided by 12 as a monthly probability. Use 1 - exp(-rate / 12).",
)
YEARLY = Slip(
    "yearly probability divided by 12",
    "you divide a yearly probability by 12. Divide the rate by 12, and then convert it.",
)
ADDED = Slip(
    "probabilities not chained",
    "you give each event its full probability. An event can happen only if no earlier one has, "
    "so multiply along the path.",
)
BOTH = Slip(
    "two diseases in one month",
    "you let both diseases start in one month, as in C1. Here, the first event ends the month.",
)
MISSED = Slip(
    "path to Dead missed",
    "you leave out death from other causes wherever a disease can kill. That risk applies in "
    "every living state.",
)
NO_UTILITIES = Slip("utilities ignored", "you count months alive, and leave out the utilities.")
IN_YEARS = Slip("years given for months", "you give years. The question asks for months.")
FIRST = Slip(
    "first month left out",
    "you leave out the first month. Each month counts in the state in which it starts.",
)
ONE_MORE = Slip("one cycle too many", "you run one cycle too many.")
ONE_FEWER = Slip("one cycle too few", "you run one cycle too few.")
PERCENTAGE = Slip("percentage given", "you give a percentage, and not a number between 0 and 1.")
TRANSPOSED = Slip(
    "matrix transposed",
    "you multiply the wrong way round. A row of the matrix is the state that a patient comes from.",
)
ALL_WELL = Slip("starting mix ignored", "you start the whole cohort in Well.")
SHORT = Slip("too short a horizon", "you stop after ten years, while many are still alive.")
WEIGHTED = Slip("utility applied", "you multiply the months by the state's utility.")
KEPT = Slip(
    "other causes counted twice",
    "you keep the constant rate of death from other causes. The Erlang stages replace it.",
)
CONSTANT = Slip("ageing left out", "you use the constant rate, and not the Erlang stages.")
ONE_STAGE = Slip(
    "last stage given", "you give the value in the last stage. The patient starts in the first."
)
IN_MONTHS = Slip("months given for years", "you give months. The question asks for years.")
