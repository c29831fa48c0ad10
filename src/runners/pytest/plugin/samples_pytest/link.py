"""The line to the samples command: JSON Lines over a local socket. See link.ts for the messages."""

from __future__ import annotations

import contextlib
import io
import json
import socket
import sys
from typing import Any

PROTOCOL = 3


class LinkLostError(Exception):
    """The samples command has ended."""


class Link:
    def __init__(self, address: str) -> None:
        self.address = address
        try:
            self._stream = _connect(address)
        except OSError as error:
            raise LinkLostError from error
        self._reader = io.BufferedReader(self._stream)
        self._held = b""
        # Held from the start, because tests may patch the json module.
        self._encode = json.JSONEncoder(separators=(",", ":")).encode
        self._decode = json.JSONDecoder().decode

    def send(self, kind: str, **fields: object) -> None:
        self._write(f"{self._encode({'type': kind, **fields})}\n".encode())

    # The two messages of each test are spelt out, as encoding them would slow a suite of quick tests.
    def started(self, test: int) -> None:
        self._write(b'{"type":"started","test":%d}\n' % test)

    def finished(self, test: int, outcome: str, ms: float, *, flaky: bool) -> None:
        """Goes out with the next message, or at `flush`."""
        fields = (test, outcome.encode(), ms, b"true" if flaky else b"false")
        self._held += b'{"type":"finished","test":%d,"outcome":"%b","ms":%.1f,"flaky":%b}\n' % fields

    def flush(self) -> None:
        self._write(b"")

    def ask(self, kind: str, **fields: object) -> dict[str, Any]:
        self.send(kind, **fields)
        try:
            line = self._reader.readline()
        except OSError as error:
            raise LinkLostError from error
        if not line:
            raise LinkLostError
        answer: dict[str, Any] = self._decode(line.decode())
        return answer

    def close(self) -> None:
        with contextlib.suppress(LinkLostError):
            self.flush()
        self._reader.close()

    def _write(self, message: bytes) -> None:
        data, self._held = self._held + message, b""
        try:
            while data:
                data = data[self._stream.write(data) :]
        except OSError as error:
            raise LinkLostError from error


def _connect(address: str) -> io.FileIO:
    """A plain file, which plugins that block or fake sockets leave alone."""
    if sys.platform == "win32":
        return io.FileIO(address, "r+")
    with socket.socket(socket.AF_UNIX) as connection:
        connection.setblocking(True)
        # A few hundred writes fill the default buffer, and the tests would then wait while samples saves.
        with contextlib.suppress(OSError):
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 20)
        connection.connect(address)
        return io.FileIO(connection.detach(), "r+")
