"""Which files are the project's, and which of them are opened."""

from __future__ import annotations

import functools
import os
import re
import sys
from typing import Any

_NOT_OURS = re.compile(
    r"[\\/](site-packages|dist-packages|node_modules|__pycache__|\.git|\.samples|\.pytest_cache)[\\/]"
)
_PLUGIN = os.path.dirname(os.path.realpath(__file__))


class ProjectFiles:
    def __init__(self, root: str) -> None:
        self._root = os.path.join(os.path.realpath(root), "")
        # By the test that is being followed; None while there is none.
        self.opened: set[str] | None = None
        self.opened_at_import: dict[str, set[str]] = {}
        # What the tests write is no input of theirs.
        self.written: set[str] = set()
        self.path_of = functools.cache(self._path_of)
        # The hook hears of much else, such as each `id()`, and Python is slow to call one that is a method.
        sys.addaudithook(lambda event, args: self._note_open(args) if event == "open" else None)

    def is_ours(self, file: str) -> bool:
        return self.path_of(file) is not None

    def modules(self) -> dict[str, str]:
        files = {
            name: vars(module).get("__file__")
            for name, module in list(sys.modules.items())
            if type(module) is type(sys)
        }
        paths = {name: self.path_of(file) for name, file in files.items() if isinstance(file, str)}
        return {name: path for name, path in paths.items() if path}

    def _path_of(self, file: str) -> str | None:
        path = os.path.realpath(file)
        is_ours = path.startswith(self._root) and not _NOT_OURS.search(path, len(self._root) - 1)
        is_plugin = os.path.dirname(path) == _PLUGIN
        return path if is_ours and not is_plugin and not file.startswith("<") else None

    def _note_open(self, args: tuple[Any, ...]) -> None:
        if isinstance(args[0], int):
            return
        file = os.fsdecode(args[0])
        if file.endswith((".py", ".pyc")):
            return
        try:
            path = self.path_of(os.path.abspath(file))
        except (OSError, ValueError):
            return  # The working folder is gone, or the name is none. The test's own call may say so.
        if path is None:
            return
        if args[2] & (os.O_WRONLY | os.O_RDWR):
            self.written.add(path)
        elif self.opened is not None:
            self.opened.add(path)
        else:
            self._note_importer(path)

    def _note_importer(self, path: str) -> None:
        frame: Any = sys._getframe()
        while frame is not None and frame.f_code.co_name != "<module>":
            frame = frame.f_back
        importer = frame and self.path_of(frame.f_code.co_filename)
        if importer:
            self.opened_at_import.setdefault(importer, set()).add(path)
