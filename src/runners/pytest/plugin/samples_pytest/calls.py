"""Sees which code is called, in the cheapest way that this Python has. Neither way is one that coverage.py uses."""

from __future__ import annotations

import cProfile
import sys
import threading
import time
from collections.abc import Callable
from types import CodeType, FrameType
from typing import Any

# The two that Python has not set aside for a kind of tool.
_FINDER, _WATCHER = 3, 4
# To silence a function and wake it again costs about as much as to hear it so many times.
_OFTEN = 30

# A function by its file and first line, and a module's code by line 0.
Place = tuple[str, int]


def _place_of(code: CodeType) -> Place:
    return code.co_filename, 0 if code.co_name == "<module>" else code.co_firstlineno


class Monitor:
    """From Python 3.12. A function that is called often falls silent until the next `take`."""

    overhead_seconds = 0.0

    def __init__(self, is_ours: Callable[[str], bool]) -> None:
        self._monitoring: Any = getattr(sys, "monitoring")  # noqa: B009 - Older Pythons lack it.
        self._start: int = self._monitoring.events.PY_START
        self._is_ours = is_ours
        self._calls: dict[Place, int] = {}
        self._silent: list[CodeType] = []
        for tool, callback in ((_FINDER, self._find), (_WATCHER, self._watch)):
            self._monitoring.use_tool_id(tool, "samples")
            self._monitoring.register_callback(tool, self._start, callback)
        self._monitoring.set_events(_FINDER, self._start)

    def resume(self) -> None:
        self.take()

    def pause(self) -> None:
        """Whatever is called falls silent by itself."""

    def take(self) -> set[Place]:
        calls, self._calls = self._calls, {}
        while self._silent:
            self._monitoring.set_local_events(_WATCHER, self._silent.pop(), self._start)
        return set(calls)

    def _find(self, code: CodeType, _offset: int) -> object:
        if self._is_ours(code.co_filename):
            self._calls.setdefault(_place_of(code), 1)
            self._silent.append(code)
        return self._monitoring.DISABLE

    def _watch(self, code: CodeType, _offset: int) -> None:
        place, calls = _place_of(code), self._calls
        count = calls[place] = calls.get(place, 0) + 1
        if count >= _OFTEN:
            self._monitoring.set_local_events(_WATCHER, code, 0)
            self._silent.append(code)


class Profiler:
    """Before Python 3.12, the profiler that is written in C. It counts the calls, and so tells what it has cost."""

    def __init__(self, is_ours: Callable[[str], bool]) -> None:
        self._is_ours = is_ours
        self._profile = cProfile.Profile(subcalls=False, builtins=False)
        self._in_threads: list[dict[int, CodeType]] = [{}]
        self._seconds_per_call = self._calibrate()
        self.overhead_seconds = 0.0
        threading.setprofile(self._watch_thread)

    def resume(self) -> None:
        self._in_threads[0] = {}
        self._profile.enable()

    def pause(self) -> None:
        self._profile.disable()

    def take(self) -> set[Place]:
        entries = self._profile.getstats()
        self._profile.clear()
        self.overhead_seconds += self._seconds_per_call * sum(entry.callcount for entry in entries)
        in_threads, self._in_threads[0] = self._in_threads[0], {}
        called = [*(entry.code for entry in entries), *list(in_threads.values())]
        return {_place_of(code) for code in called if isinstance(code, CodeType) and self._is_ours(code.co_filename)}

    def _watch_thread(self, frame: FrameType, event: str, _arg: object) -> None:
        if event == "call":
            self._in_threads[0][id(frame.f_code)] = frame.f_code

    def _calibrate(self, calls: int = 2000) -> float:
        def nothing() -> None:
            pass

        def seconds() -> float:
            began = time.perf_counter()
            for _ in range(calls):
                nothing()
            return time.perf_counter() - began

        plain = min(seconds() for _ in range(3))
        self._profile.enable()
        profiled = min(seconds() for _ in range(3))
        self._profile.disable()
        self._profile.clear()
        return max(0.0, profiled - plain) / calls


def watch_calls(is_ours: Callable[[str], bool]) -> Monitor | Profiler | None:
    """None if another tool has taken the means."""
    monitoring = getattr(sys, "monitoring", None)
    if monitoring is None:
        return Profiler(is_ours) if sys.getprofile() is None else None
    return None if monitoring.get_tool(_FINDER) or monitoring.get_tool(_WATCHER) else Monitor(is_ours)
