"""The session as a whole, in the process that the user started."""

from __future__ import annotations

import contextlib
from collections.abc import Generator
from typing import Any

import pytest

from .deferral import sum_up
from .link import PROTOCOL, Link, LinkLostError

# The key under which xdist hands its workers the address of samples, and the root to trace in.
WORKER_KEY = "samples"

_THRESHOLD_IS_OFF = "samples: The coverage threshold was not applied, as only part of the suite ran."


class Controller:
    def __init__(self, link: Link, *, sums_up: bool) -> None:
        self._link = link
        self.trace_root: str | None = None
        self._sums_up = sums_up
        self._threshold_is_off = False

    def greet(self, config: pytest.Config, options: dict[str, object], *, dry_run: bool, workers: int) -> None:
        """Returns once samples has accepted the options and the database."""
        rootdir = str(config.rootpath)
        self.trace_root = self._link.ask(
            "hello", protocol=PROTOCOL, rootdir=rootdir, options=options, dryRun=dry_run, workers=workers
        )["traceRoot"]

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput[WORKER_KEY] = self._link.address, self.trace_root

    # Inside pytest-cov's wrapper, which checks its threshold as the loop ends.
    @pytest.hookimpl(hookwrapper=True, trylast=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Generator[None, Any, None]:
        loop = yield
        options = getattr(session.config.pluginmanager.get_plugin("_cov"), "options", None)
        if options is None or not options.cov_fail_under or loop.excinfo is not None:
            return
        with contextlib.suppress(LinkLostError):
            if self._link.ask("summary")["isPartial"]:
                options.cov_fail_under = None
                self._threshold_is_off = True

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if self._threshold_is_off:
            terminalreporter.write_line(_THRESHOLD_IS_OFF, yellow=True)
        if not self._sums_up:
            return
        with contextlib.suppress(LinkLostError):
            deferred = self._link.ask("summary")
            if deferred["outOfTime"] or deferred["overLimit"]:
                terminalreporter.write_line(sum_up(deferred["outOfTime"], deferred["overLimit"]), yellow=True)

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        # pytest comes here for its own reasons too, with subclasses and with pytest.exit().
        if excinfo.type is KeyboardInterrupt:
            self._sums_up = False  # The link may hold the answer to a question that was cut short.
            with contextlib.suppress(LinkLostError):
                self._link.send("interrupted")
