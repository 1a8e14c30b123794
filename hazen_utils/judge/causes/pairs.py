"""Two slips at once. There are too many pairs to try, so single edits show which to try."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from hazen_utils.judge.causes.likeness import BY_PLACE, are_telling
from hazen_utils.judge.causes.sieve import Sieve, Trial
from hazen_utils.judge.key import Answer, Expected, Known
from hazen_utils.judge.marking.comparing import Reading, difference, right_labels

_LEADS, _FORECASTS = 5, 600  # how many of each are followed up
_FIGURES = 12  # of each case, for a forecast


class Pairs:
    """Tries the single edits on a second case, and keeps one for each effect that they have."""

    def __init__(self, sieve: Sieve, singles: list[Trial], cases: list[int]) -> None:
        self.sieve, self.cases = sieve, cases
        self.before = [sieve.reading((), case) for case in cases]
        found: dict[Trial, list[Answer]] = {single: [] for single in singles}
        for case in cases:
            outcomes = dict(sieve.outcomes(list(found), case))
            found = {
                single: [*found[single], outcome.reading]
                for single, outcome in outcomes.items()
                if isinstance(outcome.reading, dict)
            }
        by_effect: dict[str, Trial] = {repr(self.before): ()}
        for single, readings in found.items():
            figures = [x for each in readings for x in each.values()]
            is_own = readings != self.before and not are_telling(figures)  # alike only by luck
            by_effect.setdefault(repr([readings, single] if is_own else readings), single)
        self.effects = {single: found[single] for single in by_effect.values() if single}
        # These may still matter once the other slip is out of the way.
        self.idle = [single for single, readings in found.items() if readings == self.before]
        self.leads = sorted(self.effects, key=self._promise, reverse=True)[:_LEADS]

    def mending(self, hunches: list[Trial]) -> Trial | None:
        """Return two edits that together make the function right. ``hunches`` are tried first."""
        leads = list(dict.fromkeys([*hunches[:_LEADS], *self.leads]))
        seconds = sorted([*self.effects, *self.idle])
        followed = (lead + second for lead in leads for second in seconds)
        on_one_line = (pair for lead in leads for pair in self.sieve.prepare(inside=lead[0]))
        forecast = self._forecast()
        stages = (forecast[: _FORECASTS // 10], followed, on_one_line, forecast)
        return next((pair for stage in stages for pair in self.sieve.passing(stage)), None)

    def mending_a_part(self, before: list[Reading]) -> Trial | None:
        """Return an edit that spoils no figure, and mends one that was wrong in most cases."""
        key = self.sieve.key
        if key.cases[0].shape.kind in BY_PLACE:  # many edits mend a first row, or a length
            return None
        was_right = [set(right_labels(*each)) for each in zip(before, key.right[0], strict=True)]
        for lead in self.leads:
            after = (self.sieve.reading(lead, case) for case in range(len(before)))
            is_right = [set(right_labels(*each)) for each in zip(after, key.right[0], strict=True)]
            mended = [
                right.figures[label]
                for label in set.intersection(*is_right)
                for old, right in zip(was_right, key.right[0], strict=True)
                if label not in old
            ]
            spoils_nothing = all(map(set.issubset, was_right, is_right))
            if spoils_nothing and 2 * len(set(mended)) > max(len(before), 4):
                return lead
        return None

    def leaving_a_known_mistake(self) -> Iterator[tuple[Trial, Known]]:
        """Yield each edit after which the function makes just one known mistake."""
        for single, readings in self.effects.items():
            for known in self.sieve.key.mistakes:
                is_like = not any(map(difference, readings, self._of(known.answers)))
                if is_like and self.sieve.acts_like(single, known.answers):
                    yield single, known

    def _of(self, answers: list[Expected]) -> list[Expected]:
        return [answers[case] for case in self.cases]

    def _promise(self, single: Trial) -> float:
        """An edit that mends one slip leaves right figures, or figures that are simply wrong."""
        key, after = self.sieve.key, self.effects[single]
        promise, ratios = 0.0, []
        for old, new, want in zip(self.before, after, self._of(key.right[0]), strict=True):
            gained = len(right_labels(new, want)) - len(right_labels(old, want))
            had_its_shape = isinstance(old, dict) and old.keys() == want.figures.keys()
            promise += gained / len(want.figures or [0])
            promise += ((new.keys() == want.figures.keys()) - had_its_shape) / 4
            ratios += [new.get(label, 0) / x for label, x in want.figures.items() if x]
        is_known = any(not any(map(difference, after, self._of(k.answers))) for k in key.mistakes)
        is_scaled = bool(ratios[1:]) and all(r and math.isclose(r, ratios[0]) for r in ratios)
        # Failing all that, the nearer the better.
        nearness = 0.01 / (1 + sum(abs(ratio - 1) for ratio in ratios))
        return promise + (is_known or is_scaled) / 2 + (nearness if nearness > 0 else 0)

    def _forecast(self) -> list[Trial]:
        """List the pairs whose effects, added or multiplied, come nearest to the right answer."""
        right = self._of(self.sieve.key.right[0])
        labels = [list(each.figures)[:: len(each.figures) // _FIGURES + 1] for each in right]

        def row(readings: Sequence[Reading | None]) -> list[float]:
            answers = (each if isinstance(each, dict) else {} for each in readings)
            return [a.get(n, math.nan) for a, ns in zip(answers, labels, strict=True) for n in ns]

        singles, target = list(self.effects), np.array(row([each.figures for each in right]))
        if not singles or not target.any():
            return []
        before, after = np.array(row(self.before)), np.array([*map(row, self.effects.values())])
        scale, gaps = abs(target) + abs(target).mean(), []
        with np.errstate(all="ignore"):
            for place, one in enumerate(after):
                added, multiplied = one + after[:place] - before, one * after[:place] / before
                multiplied = np.where(before == 0, added, multiplied)
                gaps.append(
                    np.fmin(*((abs(x - target) / scale).sum(1) for x in (added, multiplied)))
                )
            # Rounded, so that the last digits do not decide between forecasts that are exact.
            nearest = np.argsort(np.concatenate(gaps).round(9), kind="stable")[:_FORECASTS]
        later, earlier = np.tril_indices(len(singles), -1)
        return [singles[earlier[n]] + singles[later[n]] for n in nearest]
