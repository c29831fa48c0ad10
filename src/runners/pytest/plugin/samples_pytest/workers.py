"""Keeps xdist to the order, and ends its session when the workers run out of time."""

from __future__ import annotations

from typing import Any

import pytest

from .bail import GOES_ON

# The key under which a worker says that it has left tests in its queue, for lack of time.
STOPPED_KEY = "samples_stopped"


class Workers:
    def __init__(self, config: pytest.Config) -> None:
        self._dealer: Any = config.pluginmanager.get_plugin("dsession")
        self._stopped = False
        # xdist deals out long stretches of the list and sorts files by size, which spends the budget out of order.
        if getattr(config.option, "maxschedchunk", None) is None:
            config.option.maxschedchunk = 1
        config.option.loadscopereorder = False

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if getattr(report, GOES_ON, False):
            self._dealer.maxfail = 0

    def pytest_testnodedown(self, node: Any) -> None:
        if not getattr(node, "workeroutput", {}).get(STOPPED_KEY):
            return
        self._stopped = True
        self._dealer.triggershutdown()
        # xdist would take the tests in this worker's queue for the sign of a crash.
        scheduler = self._dealer.sched
        remove = scheduler.remove_node
        scheduler.remove_node = lambda other: None if other is node else remove(other)

    def pytest_testnodeready(self) -> None:
        # To replace a worker that has crashed, xdist calls off its shutdown.
        if self._stopped:
            self._dealer.triggershutdown()
