"""Decides whether a test may still run, and tells samples of those that may not."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable
from typing import Any

import pytest

from .link import Link, LinkLostError

# While tests that must run are still to come, the others are refused one by one. This often, samples is asked again.
_SECONDS_BETWEEN_ASKS = 0.1


class Timekeeper:
    def __init__(self, link: Link) -> None:
        self._link = link
        # Held from the start, where a library that freezes the clock does not look.
        self.now: Callable[[], float] = time.perf_counter
        self.steps: dict[pytest.Item, int] = {}
        # The steps that run whatever the time: the required ones, and those that have begun.
        self.admitted: set[int] = set()
        self._deadline: float | None = None
        self._refused: list[int] = []
        self._next_ask = float("-inf")

    def admit(self, item: pytest.Item) -> bool:
        """Whether the test may run. A yes is final, and holds for the rest of its step."""
        step = self.steps.get(item)
        if step is None:
            return False
        if self._deadline is None:
            left = self._link.ask("clock")["msLeft"]
            self._deadline = float("inf") if left is None else self.now() + left / 1000
        if self.now() < self._deadline:
            self.admitted.add(step)
        return step in self.admitted

    def refuse(self, test: int) -> None:
        self._refused.append(test)

    def may_stop(self) -> bool:
        """Whether no test that must run is left. xdist may deal out such a test after one that was refused."""
        if self.now() < self._next_ask:
            return False
        may_stop: bool = self._ask("mayStop")["mayStop"]
        self._next_ask = self.now() + _SECONDS_BETWEEN_ASKS
        return may_stop

    def sign_off(self) -> None:
        """Returns once samples has heard all that this process has to say."""
        with contextlib.suppress(LinkLostError):
            self._ask("done")

    def _ask(self, kind: str) -> dict[str, Any]:
        refused, self._refused = self._refused, []
        return self._link.ask(kind, refused=refused)
