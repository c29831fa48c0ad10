"""Notes what pytest collects, and how much of the suite that is."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any

import pytest

from .ordering import is_order_imposed, needs

# The settings that decide which tests of a file are collected, and those that decide which files.
_OF_TESTS = ("python_classes", "python_functions", "collect_imported_tests", "addopts")
_OF_FILES = ("python_files", "testpaths", "norecursedirs")


class Collection:
    def __init__(self, config: pytest.Config) -> None:
        self.finished = False
        self._config = config
        # By identity, since a test's hash follows its node id, to which xdist adds the group.
        self._collected: dict[int, tuple[pytest.Item, str]] = {}
        self._unsorted: list[pytest.Item] = []
        self._paths: dict[str, str] = {}
        self._read: set[str] = set()
        self._hindered: set[str] = set()

    def pytest_collectstart(self, collector: pytest.Collector) -> None:
        if isinstance(collector, pytest.File):
            self._paths[collector.nodeid] = str(collector.path)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.passed:
            self._read.add(report.nodeid)
        else:
            self._hindered.add(report.nodeid.partition("::")[0])

    def pytest_itemcollected(self, item: pytest.Item) -> None:
        self._collected[id(item)] = item, _full_id(item)

    @pytest.hookimpl(hookwrapper=True, trylast=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> Generator[None, Any, None]:
        # Not reached if the collection was interrupted, unlike pytest_collection_finish.
        self.finished = True
        self._unsorted = list(items)
        yield

    def describe(self, items: list[pytest.Item]) -> dict[str, Any]:
        selected = set(map(id, items))
        whole = self._read - self._hindered if self._sees_whole_files() else set()
        return {
            "tests": [
                self._collected[id(item)][1] if id(item) in self._collected else _full_id(item) for item in items
            ],
            "deselected": [test for key, (_, test) in self._collected.items() if key not in selected],
            "wholeFiles": [path for node, path in self._paths.items() if node in whole],
            "complete": self._sees_whole_files() and not self._hindered and not self._is_narrowed(),
            "imposesOrder": is_order_imposed(self._config, self._unsorted, items),
            "needs": needs(items),
            "bails": bool(self._config.getoption("maxfail")),
        }

    def _sees_whole_files(self) -> bool:
        config = self._config
        names_tests = any("::" in str(argument) for argument in config.args)
        has_other_settings = config.getoption("inifilename", None) or self._overrides(_OF_TESTS)
        return not (names_tests or has_other_settings or config.getoption("lf", False))

    def _is_narrowed(self) -> bool:
        config = self._config
        is_elsewhere = config.invocation_params.dir != config.rootpath or config.getoption("rootdir", None)
        has_paths = any(self._for_this_run(name) for name in ("file_or_dir", "ignore", "ignore_glob"))
        return bool(is_elsewhere or has_paths or self._overrides(_OF_FILES))

    def _overrides(self, settings: tuple[str, ...]) -> bool:
        return any(value.partition("=")[0] in settings for value in self._for_this_run("override_ini"))

    def _for_this_run(self, option: str) -> list[str]:
        """The option's values, but for those in `addopts`, which are part of what the suite is."""
        always = {spelling for word in self._config.getini("addopts") for spelling in (word, word.partition("=")[2])}
        return [str(value) for value in self._config.getoption(option, None) or [] if str(value) not in always]


def _full_id(item: pytest.Item) -> str:
    """The node id with an absolute path, which samples makes relative to its own root."""
    _, separator, name = item.nodeid.partition("::")
    return f"{item.path}{separator}{name}"
