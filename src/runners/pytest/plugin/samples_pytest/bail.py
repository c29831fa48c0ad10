"""`-x` and `--maxfail` where pytest's own order is kept, and would stop at the same test in every run."""

from __future__ import annotations

from collections.abc import Callable

import pytest

# Marks a failure after which xdist must not stop either.
GOES_ON = "samples_goes_on"


class PostponedBail:
    """Takes over the count of failures, so that the tests which the plan puts earlier still get their turns."""

    def __init__(self, config: pytest.Config, bail: Callable[[], None]) -> None:
        self._failures_left: int = config.option.maxfail
        self._bail = bail
        config.option.maxfail = 0

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            setattr(report, GOES_ON, True)
            self._failures_left -= 1
            if self._failures_left <= 0:
                self._bail()
