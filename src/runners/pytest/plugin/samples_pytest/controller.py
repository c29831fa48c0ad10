"""The session as a whole, in the process that the user started."""

from __future__ import annotations

import contextlib
from typing import Any

import pytest

from .deferral import sum_up
from .link import PROTOCOL, Link, LinkLostError

# The key under which xdist hands its workers the address of samples.
WORKER_KEY = "samples_address"


class Controller:
    def __init__(self, link: Link, *, sums_up: bool) -> None:
        self._link = link
        self._sums_up = sums_up

    def greet(self, config: pytest.Config, options: dict[str, object], *, dry_run: bool, workers: int) -> None:
        """Returns once samples has accepted the options and the database."""
        rootdir = str(config.rootpath)
        self._link.ask("hello", protocol=PROTOCOL, rootdir=rootdir, options=options, dryRun=dry_run, workers=workers)

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput[WORKER_KEY] = self._link.address

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if not self._sums_up:
            return
        with contextlib.suppress(LinkLostError):
            deferred = self._link.ask("summary")
            if any(deferred.values()):
                terminalreporter.write_line(sum_up(deferred["outOfTime"], deferred["overLimit"]), yellow=True)

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        # pytest comes here for its own reasons too, with subclasses and with pytest.exit().
        if excinfo.type is KeyboardInterrupt:
            self._sums_up = False  # The link may hold the answer to a question that was cut short.
            with contextlib.suppress(LinkLostError):
                self._link.send("interrupted")
