"""Lets samples choose which tests pytest runs. It holds no ordering logic, and needs only pytest.

PYTEST_DONT_REWRITE
"""

from __future__ import annotations

import os
import sys
from pathlib import Path

import pytest

from .bridge import Bridge
from .collection import Collection
from .controller import WORKER_KEY, Controller
from .deferral import LastFailedKeeper
from .footprints import Footprints
from .link import Link, LinkLostError
from .options import ORIGINAL_IS_INSTALLED, add_options, given_options, is_original_installed
from .rotation import Rotation
from .workers import Workers

_ADDRESS_VARIABLE = "SAMPLES_PYTEST_ADDRESS"
_RUNS_NO_TEST = ("collectonly", "setuponly", "setupplan", "showfixtures", "show_fixtures_per_test", "cacheshow")


def pytest_addoption(parser: pytest.Parser) -> None:
    if not is_original_installed():
        add_options(parser)


def pytest_load_initial_conftests(args: list[str]) -> None:
    if any(argument.partition("=")[0] == "--samples" for argument in args) and is_original_installed():
        raise pytest.UsageError(ORIGINAL_IS_INSTALLED)


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session: pytest.Session) -> None:
    config = session.config
    dry_run = any(config.getoption(name, False) for name in _RUNS_NO_TEST)
    is_distributing = config.pluginmanager.has_plugin("dsession")
    try:
        if hasattr(config, "workerinput"):
            address, trace_root = config.workerinput.get(WORKER_KEY, (None, None))
            link = _connect(config, address)
        else:
            link, trace_root = _begin(config, dry_run=dry_run, workers=len(config.option.tx) if is_distributing else 1)
    except LinkLostError:
        raise pytest.UsageError("samples could not start, or cannot be reached from here") from None
    if link is None:
        return
    if config.getoption("stepwise", False):
        raise pytest.UsageError(
            "--stepwise takes the tests before the last failure for passed, and samples changes which those are. "
            "Use -x instead: samples puts failed tests first."
        )

    last_failed = config.pluginmanager.get_plugin("lfplugin")
    if _shows_skips(config) and last_failed is not None and last_failed.lastfailed:
        config.pluginmanager.register(LastFailedKeeper(last_failed.lastfailed))
    if is_distributing:
        config.pluginmanager.register(Workers(config))
    else:
        _undo_injection()
        collection = Collection(config)
        config.pluginmanager.register(collection)
        footprints = Footprints(trace_root) if trace_root and not dry_run else None
        if footprints is not None:
            config.pluginmanager.register(footprints)
        config.pluginmanager.register(
            Rotation(link, collection, footprints, dry_run=dry_run, shows_skips=_shows_skips(config))
        )


def _begin(config: pytest.Config, *, dry_run: bool, workers: int) -> tuple[Link | None, str | None]:
    """Joins the `samples run` that started pytest, or starts samples if --samples asks for it."""
    options = given_options(config)
    # Removed, so that a pytest which a test starts takes no part.
    address = os.environ.pop(_ADDRESS_VARIABLE, None)
    if address is None and "mode" in options:
        if options["mode"] == "stateful" and "db" not in options:
            raise pytest.UsageError("--samples=stateful needs --samples-db-path")
        bridge = Bridge(config)
        config.add_cleanup(bridge.close)
        config.pluginmanager.register(bridge)
        address = bridge.read_address()
    link = _connect(config, address)
    if link is None:
        return None, None
    if is_original_installed():
        print(f"samples: warning: {ORIGINAL_IS_INSTALLED}", file=sys.stderr)
    controller = Controller(link, sums_up=not dry_run and not _shows_skips(config))
    controller.greet(config, options, dry_run=dry_run, workers=workers)
    config.pluginmanager.register(controller)
    return link, controller.trace_root


def _shows_skips(config: pytest.Config) -> bool:
    """A command line of pytest-samples gets its report, with a skip for each deferred test."""
    return "mode" in given_options(config)


def _connect(config: pytest.Config, address: str | None) -> Link | None:
    if address is None:
        return None
    link = Link(address)
    config.add_cleanup(link.close)
    return link


def _undo_injection() -> None:
    """Gives the tests the environment that they would have without samples."""
    folder = str(Path(__file__).parent.parent)
    for variable, separator, added in (("PYTEST_PLUGINS", ",", __name__), ("PYTHONPATH", os.pathsep, folder)):
        entries = os.environ.get(variable, "").split(separator)
        if entries == [added]:
            del os.environ[variable]
        elif entries[-1] == added:
            os.environ[variable] = separator.join(entries[:-1])
