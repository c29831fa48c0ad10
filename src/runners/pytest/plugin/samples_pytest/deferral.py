"""What pytest makes of a test that is left for a later run. None of its fixtures is built."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any

import pytest

from .timekeeper import Timekeeper

OUT_OF_TIME = "deferred by samples: the time budget is spent"
OVER_LIMIT = "deferred by samples: the limit is reached"


def tear_down_before_deferred(session: pytest.Session, time: Timekeeper) -> None:
    """pytest keeps the fixtures that the next test shares with this one. Here that is the next test that will run.

    No hook will do: one after pytest's own is not called if a fixture raises, and finds PYTEST_CURRENT_TEST gone.
    """
    state: Any = session._setupstate
    tear_down = state.teardown_exact
    items = list(session.items)
    places = {item: place for place, item in enumerate(items)}

    def next_to_run(deferred: pytest.Item) -> pytest.Item | pytest.Session | None:
        if hasattr(session.config, "workerinput"):
            # An xdist worker cannot know which tests will come to it.
            return session if time.seconds_left() > 0 else None
        return next((items[at] for at in range(places[deferred], len(items)) if time.admit(items[at])), None)

    def teardown_exact(nextitem: pytest.Item | None) -> None:
        tear_down(nextitem if nextitem is None or time.admit(nextitem) else next_to_run(nextitem))

    state.teardown_exact = teardown_exact


def sum_up(out_of_time: int, over_limit: int) -> str:
    total = out_of_time + over_limit
    causes = {"the time budget is spent": out_of_time, "the limit is reached": over_limit}
    reason = " and ".join(cause for cause, count in causes.items() if count)
    return f"{total:,} {'test' if total == 1 else 'tests'} deferred by samples: {reason}"


def report_as_skipped(item: pytest.Item, reason: str) -> None:
    """As pytest-samples did, so only under --samples: it takes a good part of the time that a quick test would."""
    hook, nodeid, location = item.ihook, item.nodeid, item.location
    keywords: dict[str, Any] = dict.fromkeys(item.keywords, 1)
    skip = (str(item.path), (location[1] or 0) + 1, f"Skipped: {reason}")
    hook.pytest_runtest_logstart(nodeid=nodeid, location=location)
    for report in (
        pytest.TestReport(nodeid, location, keywords, "skipped", skip, "setup", samples_deferred=True),
        pytest.TestReport(nodeid, location, keywords, "passed", None, "teardown", samples_deferred=True),
    ):
        hook.pytest_runtest_logreport(report=report)
    hook.pytest_runtest_logfinish(nodeid=nodeid, location=location)


class LastFailedKeeper:
    """pytest's --lf forgets a failure once the test is skipped. A deferred test has not been mended."""

    def __init__(self, last_failed: dict[Any, bool]) -> None:
        self._last_failed = last_failed

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> Generator[None, Any, None]:
        key = getattr(report, "id", report.nodeid)  # The latest pytest keys its failures by an object.
        keep = getattr(report, "samples_deferred", False) and key in self._last_failed
        yield
        if keep:
            self._last_failed[key] = True
