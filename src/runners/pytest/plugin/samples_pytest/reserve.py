"""Where pytest's own order is kept, time is held back for the tests that the plan puts earlier."""

from __future__ import annotations

import pytest


class Reserve:
    def __init__(self, steps: dict[pytest.Item, int], seconds: list[float]) -> None:
        """`steps` is in the order in which the tests come. `seconds` is what one test of each step takes."""
        self._coming = iter(steps.items())
        self._places = {item: place for place, item in enumerate(steps)}
        self._passed = 0
        self._seconds = seconds
        # What is still to come of each step, and the sum of that for the steps before the cut.
        self._left = [0.0] * len(seconds)
        for step in steps.values():
            self._left[step] += seconds[step]
        self._cut = 0
        self._held = 0.0

    def steps_in_time(self, item: pytest.Item, seconds_left: float) -> int:
        """How many steps of the plan can begin in this time, now that the turn has come to `item`."""
        while self._passed < self._places[item]:
            _, step = next(self._coming)
            self._passed += 1
            self._left[step] -= self._seconds[step]
            if step < self._cut:
                self._held -= self._seconds[step]
        while self._cut < len(self._left) and self._held < seconds_left:
            self._held += self._left[self._cut]
            self._cut += 1
        while self._cut > 0 and self._held - self._left[self._cut - 1] >= seconds_left:
            self._cut -= 1
            self._held -= self._left[self._cut]
        return self._cut
