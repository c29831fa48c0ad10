"""What the suite and its plugins say of the order: whether pytest's own must be kept, and which tests need which."""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import pytest

# Of pytest-order, pytest-ordering and pytest-depends.
_ORDER_MARKERS = {"order", "run", "depends"}
# A shuffled order is no constraint. These are the modules of pytest-randomly and pytest-random-order.
_SHUFFLERS = ("pytest_randomly", "random_order")


def is_order_imposed(config: pytest.Config, before: list[pytest.Item], after: list[pytest.Item]) -> bool:
    """`before` and `after` are the tests around the plugins' `pytest_collection_modifyitems`."""
    kept = set(map(id, after))
    was_moved = any(a is not b for a, b in zip((item for item in before if id(item) in kept), after))
    if was_moved and not _is_shuffled_late(config):
        return True
    # A plugin that sorts has moved nothing if the tests happened to stand in its order.
    return _has_sorting_plugin(config) or any(
        marker.name in _ORDER_MARKERS for item in after for marker in item.iter_markers()
    )


def _is_shuffled_late(config: pytest.Config) -> bool:
    """From version 4, pytest-randomly shuffles in a wrapper, and so before `before` is taken."""
    return bool(config.getoption("random_order_enabled", False)) or any(
        hook.function.__module__ == "pytest_randomly" and not (hook.hookwrapper or getattr(hook, "wrapper", False))
        for hook in config.hook.pytest_collection_modifyitems.get_hookimpls()
    )


def _has_sorting_plugin(config: pytest.Config) -> bool:
    # pytest-django is often installed where it has nothing to do.
    settings = getattr(sys.modules.get("django.conf"), "settings", None)
    idle = () if getattr(settings, "configured", False) else ("pytest_django",)
    functions: list[Any] = [hook.function for hook in config.hook.pytest_collection_modifyitems.get_hookimpls()]
    return any(
        {"sort", "sorted"} & set(function.__code__.co_names)
        for function in functions
        if hasattr(function, "__code__") and not function.__module__.startswith(("_pytest", *_SHUFFLERS, *idle))
    )


def needs(items: list[pytest.Item]) -> dict[int, list[int]]:
    """For each test that cannot run alone, those that it needs, by their indexes."""
    by_name: dict[tuple[object, str], list[int]] = defaultdict(list)
    wanted: dict[int, list[tuple[object, str]]] = {}
    for index, item in enumerate(items):
        names = list(_wanted_names(item))
        if names:
            wanted[index] = names
    for index, item in enumerate(items if wanted else []):
        for name in _names(item):
            by_name[name].append(index)
    return {
        index: [other for name in names for other in by_name[name] if other != index] for index, names in wanted.items()
    }


def _wanted_names(item: pytest.Item) -> Iterator[tuple[object, str]]:
    """A name is known within a scope: a file, a class, or None for the session."""
    # The cells of a notebook build on each other, and `depends()` names its tests only as they run.
    depends = getattr(getattr(item, "module", None), "depends", None)
    if item.path.suffix == ".ipynb" or getattr(depends, "__module__", None) == "pytest_dependency":
        yield None, item.nodeid.partition("::")[0]
    for marker in item.iter_markers():
        if marker.name == "dependency":
            scope = marker.kwargs.get("scope", "module")
            within = {"module": item.path, "class": item.getparent(pytest.Class)}.get(scope)
            yield from ((within, name) for name in _as_list(marker.kwargs.get("depends")))
        elif marker.name == "depends":
            for name in _as_list(marker.kwargs.get("on")):
                yield from ((within, name) for within in (None, item.path, item.getparent(pytest.Class)))


def _names(item: pytest.Item) -> set[tuple[object, str]]:
    """All that pytest-dependency and pytest-depends may call a test, or a group that it is in."""
    markers = [marker for marker in item.iter_markers() if marker.name in ("dependency", "depends")]
    given = [name for marker in markers for name in _as_list(marker.kwargs.get("name"))]
    names: set[tuple[object, str]] = set()
    for depth, within in enumerate((None, item.path, item.getparent(pytest.Class))):
        parts = item.nodeid.partition("[")[0].split("::")[depth:]
        prefixes = ["::".join(parts[:end]) for end in range(1, len(parts) + 1)]
        names.update((within, name) for name in (*given, *prefixes, item.nodeid.split("::", depth)[-1]))
    return names


def _as_list(value: str | Iterable[str] | None) -> list[str]:
    return [value] if isinstance(value, str) else list(value or [])
