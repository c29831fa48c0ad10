"""Decides whether a test may still run, and tells samples of those that may not."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable
from typing import Any

import pytest

from .link import Link, LinkLostError
from .reserve import Reserve

# While tests that must run are still to come, the others are refused one by one. This often, samples is asked again.
_SECONDS_BETWEEN_ASKS = 0.1


class Timekeeper:
    def __init__(self, link: Link) -> None:
        self._link = link
        # Held from the start, where a library that freezes the clock does not look.
        self.now: Callable[[], float] = time.perf_counter
        # In the order in which the tests come.
        self.steps: dict[pytest.Item, int] = {}
        # The steps that run whatever the time: the required ones, and those that have begun.
        self.admitted: set[int] = set()
        self._declined: set[int] = set()
        self._needs: dict[pytest.Item, list[int]] = {}
        self._reserve: Reserve | None = None
        self._last_step = float("inf")
        self._deadline: float | None = None
        self._refused: list[int] = []
        self._next_ask = float("-inf")

    def follow(self, order: dict[str, Any], items: list[pytest.Item], needs: dict[int, list[int]]) -> None:
        step_of = {index: step for step, indexes in enumerate(order["steps"]) for index in indexes}
        self.steps = {items[index]: step_of[index] for index in (sorted(step_of) if order["ownOrder"] else step_of)}
        self.admitted = set(order["required"])
        self._needs = {items[index]: [step_of[n] for n in own if n in step_of] for index, own in needs.items()}
        if order["seconds"]:
            self._reserve = Reserve(self.steps, order["seconds"])

    def admit(self, item: pytest.Item) -> bool:
        """Whether the test may run. The answer is final, and holds for the rest of its step."""
        step = self.steps.get(item)
        if step is None or step > self._last_step:
            return False
        left = self.seconds_left()
        if step not in self.admitted and step not in self._declined:
            has_time = left > 0 and (self._reserve is None or step < self._reserve.steps_in_time(item, left))
            has_needs = self._declined.isdisjoint(self._needs.get(item, ()))
            (self.admitted if has_time and has_needs else self._declined).add(step)
        return step in self.admitted

    def seconds_left(self) -> float:
        if self._deadline is None:
            left = self._link.ask("clock")["msLeft"]
            self._deadline = float("inf") if left is None else self.now() + left / 1000
        return self._deadline - self.now()

    def end_after(self, item: pytest.Item) -> None:
        """No test may run that the plan puts later than this one's step."""
        self._last_step = min(self._last_step, self.steps[item])

    def refuse(self, item: pytest.Item, index: int) -> None:
        if self.steps[item] <= self._last_step:
            self._refused.append(index)

    def may_stop(self) -> bool:
        """Whether no test that must run is left. xdist may deal out such a test after one that was refused."""
        if self.seconds_left() > 0 or self.now() < self._next_ask:
            return False
        may_stop: bool = self._ask("mayStop")["mayStop"]
        self._next_ask = self.now() + _SECONDS_BETWEEN_ASKS
        return may_stop

    def sign_off(self, trace: dict[str, Any] | None) -> None:
        """Returns once samples has heard all that this process has to say."""
        with contextlib.suppress(LinkLostError):
            self._ask("done", trace=trace)

    def _ask(self, kind: str, **fields: object) -> dict[str, Any]:
        refused, self._refused = self._refused, []
        return self._link.ask(kind, refused=refused, **fields)
