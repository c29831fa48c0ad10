"""Learns what tests use: the project's functions that they and their fixtures call, and the files that they open."""

from __future__ import annotations

import os
from collections.abc import Generator
from typing import Any, Optional

import pytest

from .calls import Monitor, Profiler, watch_calls
from .project_files import ProjectFiles

# A place in the code, or a data file with no line.
_Used = tuple[str, Optional[int]]


class Footprints:
    def __init__(self, root: str) -> None:
        self._files = ProjectFiles(root)
        self._calls: Monitor | Profiler | None = None
        self._wanted: set[int] = set()
        self._learnt: dict[int, set[_Used]] = {}
        self._of_fixtures: dict[object, set[_Used]] = {}
        # Of the test that is being followed.
        self._used: set[_Used] | None = None
        self._fixtures: list[object] = []

    @property
    def overhead_seconds(self) -> float:
        return self._calls.overhead_seconds if self._calls else 0.0

    def loaded_files(self) -> list[str]:
        return list(self._files.modules().values())

    def want(self, tests: list[int]) -> None:
        """Nothing is traced in a run with nothing to learn."""
        self._calls = watch_calls(self._files.is_ours) if tests else None
        self._wanted = set(tests) if self._calls else set()

    def begin(self, test: int) -> None:
        if test in self._wanted:
            self._resume()

    def end(self, test: int, item: pytest.Item) -> None:
        if test not in self._wanted:
            return
        used = self._pause()
        # A wider fixture is built for the first test that needs it, and counts for all.
        for fixture in self._fixtures:
            used |= self._of_fixtures.get(fixture, set())
        self._fixtures = []
        own = str(item.path)
        self._learnt[test] = used | {(own, 0 if own.endswith(".py") else None)}

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_teardown(self, item: pytest.Item) -> None:
        # This has those that were asked for by name as the test ran, too.
        self._fixtures = list(getattr(getattr(item, "_request", None), "_fixture_defs", {}).values())

    @pytest.hookimpl(hookwrapper=True)
    def pytest_fixture_setup(self, fixturedef: Any) -> Generator[None, Any, None]:
        if not self._wanted or fixturedef.scope == "function":
            yield
            return
        around = None if self._used is None else self._pause()
        self._resume()
        yield
        own = self._pause()
        self._of_fixtures.setdefault(fixturedef, set()).update(own)
        if around is not None:
            self._resume(around | own)

    def describe(self) -> dict[str, Any] | None:
        if not self._learnt:
            return None
        files = self._files
        everything = set().union(*self._learnt.values())
        paths = {file: files.path_of(file) or os.path.realpath(file) for file in {file for file, _ in everything}}
        kept = {file for file, path in paths.items() if path not in files.written and os.path.isfile(path)}
        inputs = [used for used in everything if used[0] in kept]
        indexes = {used: index for index, used in enumerate(inputs)}
        return {
            "used": [(paths[file], line) for file, line in inputs],
            "tests": {test: sorted(indexes[u] for u in own if u in indexes) for test, own in self._learnt.items()},
            "modules": files.modules(),
            "openedAtImport": {file: sorted(data - files.written) for file, data in files.opened_at_import.items()},
        }

    def _resume(self, used: set[_Used] | None = None) -> None:
        self._used = used or set()
        self._files.opened = set()
        if self._calls:
            self._calls.resume()

    def _pause(self) -> set[_Used]:
        used, self._used = self._used or set(), None
        if self._calls:
            self._calls.pause()
            used.update(self._calls.take())
        used.update((file, None) for file in self._files.opened or ())
        self._files.opened = None
        return used
