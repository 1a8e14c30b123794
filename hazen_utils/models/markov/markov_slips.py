"""Warnings for a Markov model whose rewards or horizon do not fit its transitions."""

import math
from collections.abc import Sequence

import numpy as np

from hazen_utils.models.inputs.slips import warn
from hazen_utils.models.markov.matrices import Matrix, mean_matrix
from hazen_utils.models.markov.rewards import Rewards
from hazen_utils.models.markov.transitions import Written


def rewards_on_odd_moves(matrices: Sequence[Matrix], written: Written, rewards: Rewards) -> None:
    """Warn of a reward on a move that the model does not have, or on staying dead.

    A move that is written with a 0 has been switched off, as a test, and its amount is right.
    """

    def possible(i: int, j: int) -> bool:
        return any(np.any(matrix[i, j]) for matrix in matrices)

    paid = {move for moves in rewards.moves for move, amount in moves.items() if np.any(amount)}
    for i, j in sorted(paid):
        move = (rewards.states[i], rewards.states[j])
        if i == j and not any(left == i != reached for left, reached in written.moves):
            warn(
                f"on_transition has an amount for {move!r}. Nobody leaves {move[0]!r}, so it is "
                "earned again in every cycle. To earn it once, on arrival, remove that pair."
            )
        elif (i, j) not in written.moves and not possible(i, j):
            backwards = possible(j, i) and (j, i) not in paid
            if backwards or i not in written.padded:  # among many zeros, any may be a test
                warn(
                    f"on_transition has an amount for {move!r}, a move that cannot happen, so it "
                    "is never earned. "
                    + (f"A key is (from, to): did you mean {move[::-1]!r}? " if backwards else "")
                    + "If the pair is right, add that move to the model, even with a 0."
                )


def yearly_tables(
    matrices: Sequence[Matrix], cycles: int | None, cycles_per_year: float | None = None
) -> None:
    """Warn of a table for each year of age in a model whose cycles are shorter.

    A short list is sound in itself, since its last table goes on. So the list must also have the
    mark of a life table: a risk of death that rises faster and faster.
    """
    per_year, count = cycles_per_year or 12, len(matrices)
    one_a_year = cycles in (count * per_year, (count - 1) * per_year) and count >= 5
    far_too_few = cycles_per_year and count >= 30 and (cycles is None or cycles > 2 * count)
    if per_year < 2 or not (one_a_year or far_too_few):
        return
    dead = np.diag(mean_matrix(matrices[-1])) == 1

    def risk(part: float) -> float:
        """Return the mean risk of death, this far through the list."""
        place = part * (count - 1)
        either = [mean_matrix(matrices[n]) for n in (math.floor(place), math.ceil(place))]
        risks = [matrix[~dead][:, dead].sum() / max(1, (~dead).sum()) for matrix in either]
        return float(np.interp(place % 1, [0, 1], risks))

    # The ends are left out: the risk falls in infancy, and levels off at about 100.
    first, middle, late = risk(0.15), risk(0.4), risk(0.65)
    if not (0 < first < middle < late < risk(0.9) and late - middle > 1.02 * (middle - first)):
        return
    # Where the horizon gives no clue, the risk must also multiply as it does with age, by over 3%
    # a table, and many must outlive the list.
    early_growth, later_growth = math.log(middle / first), math.log(late / middle)
    like_age = later_growth > max(0.6 * early_growth, 0.03 * count / 4)
    if one_a_year or (like_age and count * (first + late + risk(0.9)) / 3 < 2.5):
        warn(
            f"The {count} tables look like one for each year, but a list gives one for each cycle. "
            f"If a year has {per_year:g} cycles, patients age {per_year:g} times too fast and then "
            f"stop. Repeat each table: [t for t in tables for _ in range({round(per_year)})]."
        )
