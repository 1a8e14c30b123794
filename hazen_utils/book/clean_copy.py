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
    # Whatever takes one of these names, outside the answer's own cell, may be what broke it.
    reserved = {*vars(builtins), *given}.union(*(each.sets for each in supplied))
    answers = [s for s in own if s.is_definition and s.sets & {*wanted} - reserved]
    own = [s for s in own if not s.sets <= reserved or any(s.cell is a.cell for a in answers)]
    imports = [s for s in [*supplied, *own] if s.is_import]
    definitions = [s for s in own if s.is_definition]
    taken = reserved.union(*(each.sets for each in [*imports, *definitions]))
    helpers = [s for s in definitions if s not in answers]
    variables = [s for s in own if s.sets - taken]
    rest = [s for s in supplied if not s.is_import]
    # Helpers again after the variables, for one whose default argument needs a variable.
    copy = needed([*imports, *rest, *helpers, *variables, *helpers, *answers], wanted)
    if {*wanted}.union(*(s.reads for s in copy)) <= taken.union(*(s.sets for s in copy)):
        return [s for s in copy if ANY_NAME not in s.sets]  # numpy's `max` is not Python's
    return copy
