"""An answer with only what it needs, for when the rest of the notebook is in its way.

The page and the grader both fall back on this copy, so that they agree on what is right.
"""

import builtins
from collections.abc import Collection, Sequence

from hazen_utils.book.dependencies import ANY_NAME, Statement, needed


def clean_copy(
    own: Sequence[Statement],
    wanted: Collection[str],
    supplied: Sequence[Statement] = (),
    given: Collection[str] = (),
) -> list[Statement]:
    """Return the imports, then the chapter's statements, then the learner's, that are ``wanted``.

    ``given`` names anything else that the chapter provides.
    """
    imports = [s for s in [*supplied, *own] if s.is_import]
    definitions = [s for s in own if s.is_definition]
    # A variable that takes one of these names is what broke the notebook.
    taken = {*vars(builtins), *given}.union(*(s.sets for s in [*supplied, *imports, *definitions]))
    answers = [s for s in definitions if not s.sets.isdisjoint(wanted)]
    helpers = [s for s in definitions if s not in answers]
    variables = [s for s in own if s.sets - taken]
    rest = [s for s in supplied if not s.is_import]
    # Helpers again after the variables, for one whose default argument needs a variable.
    copy = needed([*imports, *rest, *helpers, *variables, *helpers, *answers], wanted)
    if {*wanted}.union(*(s.reads for s in copy)) <= taken.union(*(s.sets for s in copy)):
        return [s for s in copy if ANY_NAME not in s.sets]  # numpy's `max` is not Python's
    return copy
