"""Runs the tests in the order that samples gives, for as long as it allows, and reports back.

It lives in each process that runs tests: pytest itself, or every xdist worker.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any, NoReturn

import pytest

from .bail import PostponedBail
from .collection import Collection
from .deferral import OUT_OF_TIME, OVER_LIMIT, report_as_skipped, tear_down_before_deferred
from .footprints import Footprints
from .link import Link, LinkLostError
from .timekeeper import Timekeeper
from .verdict import Verdict
from .workers import STOPPED_KEY


class _OutOfTimeError(Exception):
    """Leaves the loop over the tests, be it pytest's or xdist's."""


class _Around:
    """A plugin of its own, as one plugin cannot both wrap a hook and answer it."""

    def __init__(self, wrap: Callable[[pytest.Item, pytest.Item | None], Generator[None, Any, None]]) -> None:
        self._wrap = wrap

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_protocol(self, item: pytest.Item, nextitem: pytest.Item | None) -> Generator[None, Any, None]:
        yield from self._wrap(item, nextitem)


class Rotation:
    def __init__(
        self, link: Link, collection: Collection, footprints: Footprints | None, *, dry_run: bool, shows_skips: bool
    ) -> None:
        self._link = link
        self._collection = collection
        self._footprints = footprints
        self._dry_run = dry_run
        self._shows_skips = shows_skips
        self._time = Timekeeper(link)
        self._indexes: dict[pytest.Item, int] = {}
        self._running: pytest.Item | None = None
        self._verdict: Verdict | None = None
        self._awaits_saving = False

    # Later than pytest_collection_modifyitems, so that no other plugin's order has the last word.
    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_finish(self, session: pytest.Session) -> None:
        if not self._collection.finished:
            return
        items = list(session.items)
        listing = self._collection.describe(items)
        loaded = self._footprints.loaded_files() if self._footprints else []
        try:
            order = self._link.ask("collected", **listing, loadedFiles=loaded)
        except LinkLostError:
            _give_up()
        self._indexes = {item: index for index, item in enumerate(items)}
        self._time.follow({**order, "ownOrder": order["ownOrder"] and not self._dry_run}, items, listing["needs"])
        self._awaits_saving = order["awaitSaving"]
        planned = [*self._time.steps, *(items[index] for index in order["beyondLimit"])]
        session.items[:] = planned if self._shows_skips or self._dry_run else self._time.steps
        if len(planned) < len(items):
            kept = set(planned)
            session.config.hook.pytest_deselected(items=[item for item in items if item not in kept])
        if self._dry_run:
            return
        if self._footprints is not None:
            self._footprints.want(order["learn"])
        tear_down_before_deferred(session, self._time)
        session.config.pluginmanager.register(_Around(self._around))
        if order["ownOrder"] and order["postponesBail"]:
            session.config.pluginmanager.register(PostponedBail(session.config, self._bail))

    # The innermost wrapper, so that to the others, such as pytest-cov, the loop has ended as usual.
    @pytest.hookimpl(hookwrapper=True, trylast=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Generator[None, Any, None]:
        loop = yield
        if loop.excinfo is not None and loop.excinfo[0] is _OutOfTimeError:
            loop.force_result(True)
            getattr(session.config, "workeroutput", {})[STOPPED_KEY] = True
        trace = self._footprints.describe() if self._footprints else None
        self._time.sign_off(trace)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> bool | None:
        if self._dry_run or self._verdict is not None:
            return None
        if self._shows_skips:
            report_as_skipped(item, OUT_OF_TIME if item in self._time.steps else OVER_LIMIT)
        return True

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if self._verdict is not None:
            self._verdict.add(report)

    def _around(self, item: pytest.Item, nextitem: pytest.Item | None) -> Generator[None, Any, None]:
        try:
            if self._time.admit(item):
                yield from self._observe(item, nextitem)
            else:
                self._defer(item)
                yield
        except LinkLostError:
            _give_up()

    def _observe(self, item: pytest.Item, nextitem: pytest.Item | None) -> Generator[None, Any, None]:
        index = self._indexes[item]
        if self._awaits_saving:
            self._link.ask("started", test=index)
        else:
            self._link.started(index)
        self._running = item
        verdict = self._verdict = Verdict()
        began = self._clock()
        if self._footprints is not None:
            self._footprints.begin(index)
        protocol = yield
        if self._footprints is not None:
            self._footprints.end(index, item)
        self._verdict = None
        if protocol.excinfo is None:
            self._link.finished(index, verdict.outcome, max(0, self._clock() - began) * 1000, flaky=verdict.flaky)
        if not self._starts_at_once(nextitem):
            self._link.flush()

    def _clock(self) -> float:
        """It stands still for what tracing costs, which is no part of a test's duration."""
        return self._time.now() - (self._footprints.overhead_seconds if self._footprints else 0)

    def _defer(self, item: pytest.Item) -> None:
        if item in self._time.steps:
            self._time.refuse(item, self._indexes[item])
            if not self._shows_skips and self._time.may_stop():
                raise _OutOfTimeError

    def _bail(self) -> None:
        if self._running is not None:
            self._time.end_after(self._running)

    def _starts_at_once(self, item: pytest.Item | None) -> bool:
        """Then one write can tell of both tests. An xdist worker may first wait for more work."""
        if item is None or hasattr(item.config, "workerinput") or item.session.shouldfail or item.session.shouldstop:
            return False
        return self._time.admit(item)


def _give_up() -> NoReturn:
    pytest.exit("the samples command has ended, so no result could be saved", returncode=pytest.ExitCode.INTERNAL_ERROR)
