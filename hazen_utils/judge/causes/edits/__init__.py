"""Small edits to a function, each of which would mend one kind of slip.

Tried on a wrong answer, an edit that makes it right shows where the slip is. Tried on a right
answer, the edits test an exercise's inputs. The idea is from Singh, Gulwani and Solar-Lezama,
"Automated feedback generation for introductory programming assignments", PLDI 2013.
"""

from collections import defaultdict
from collections.abc import Collection

from hazen_utils.judge.causes.edits import brackets, expressions, statements
from hazen_utils.judge.causes.edits.edit import Edit, Scope
from hazen_utils.judge.causes.edits.kinds import Kind
from hazen_utils.judge.causes.program import Program


def edits_of(program: Program, words: Collection[str], supplied: Collection[str]) -> list[Edit]:
    """List the edits, the most telling first. ``words`` are the names that the exercise uses."""
    edits: list[Edit] = []
    for name, definition in program.definitions.items():
        if name == program.name or name not in supplied:
            scope = Scope(definition, set(program.variables) - set(supplied), words)
            for source in (statements, brackets, expressions):
                edits += source.edits_in(scope)
            edits += expressions.exchanges_in(scope)
    # Someone who makes a slip once often makes it wherever they can.
    alike = defaultdict(list)
    for number, edit in enumerate(edits):
        for habit in filter(None, edit.habits):
            alike[edit.kind, edit.function, habit].append(number)
    groups = dict.fromkeys(tuple(numbers) for numbers in alike.values() if numbers[1:])
    edits += [Edit.together([edits[number] for number in group]) for group in groups]
    order = list(Kind)
    return sorted(edits, key=lambda edit: order.index(edit.kind))
