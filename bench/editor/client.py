"""A small editor. It counts columns in bytes, and holds a document as its lines."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from types import TracebackType
from typing import Any

from bench.measure import Failed

Json = dict[str, Any]

BYTE_ORDER_MARK = b"\xef\xbb\xbf"
CAPABILITIES = {
    "general": {"positionEncodings": ["utf-8"]},
    "textDocument": {"completion": {"completionItem": {"snippetSupport": True}}},
    "workspace": {"workspaceEdit": {"resourceOperations": ["rename"]}},
}


def read_lines(path: Path) -> list[bytes]:
    """With their line ends."""
    return path.read_bytes().removeprefix(BYTE_ORDER_MARK).splitlines(keepends=True)


def place(path: Path, line: int, column: int) -> Json:
    position = {"line": line, "character": column}
    return {"textDocument": {"uri": path.as_uri()}, "position": position, "range": {"start": position, "end": position}}


class Editor:
    def __init__(self, senf: Path, folder: Path, game_api: Path) -> None:
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the server)
        self.server = subprocess.Popen([senf, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log)
        # Numbers requests and versions.
        self.counter = 0
        # Both are known once the server has ended.
        self.peak_bytes = 0
        self.panics: list[str] = []
        options = {"gameApi": str(game_api)}
        start = {"rootUri": folder.as_uri(), "capabilities": CAPABILITIES, "initializationOptions": options}
        self.request("initialize", start)
        self.notify("initialized", {})

    def __enter__(self) -> "Editor":
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None) -> None:
        if error:
            self.server.kill()
        else:
            self.request("shutdown", {})
            self.notify("exit", {})
        _pid, status, usage = os.wait4(self.server.pid, 0)
        self.server.returncode = os.waitstatus_to_exitcode(status)
        self.peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        self.log.seek(0)
        self.panics = [line for line in self.log.read().decode(errors="replace").splitlines() if "panicked" in line]
        self.log.close()

    def send(self, message: Json) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self, is_wanted: Callable[[Json], bool]) -> Json:
        """Drop all before the message that is wanted."""
        assert self.server.stdout
        while header := self.server.stdout.readline():
            self.server.stdout.readline()
            message: Json = json.loads(self.server.stdout.read(int(header.split(b":")[1])))
            if is_wanted(message):
                return message
        raise Failed("the server has ended")

    def notify(self, method: str, params: Json) -> None:
        self.send({"method": method, "params": params})

    def request(self, method: str, params: Json) -> Json:
        """Return the whole response, with its `result` or its `error`."""
        self.counter += 1
        self.send({"id": self.counter, "method": method, "params": params})
        return self.receive(lambda message: message.get("id") == self.counter)

    def open(self, path: Path) -> list[bytes]:
        """Return its lines. As in any editor, they are valid UTF-8."""
        text = b"".join(read_lines(path)).decode(errors="replace")
        self.counter += 1
        document = {"uri": path.as_uri(), "languageId": "", "version": self.counter, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": document})
        return text.encode().splitlines(keepends=True)

    def close(self, path: Path) -> None:
        self.notify("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})

    def replace(self, path: Path, start: tuple[int, int], end: tuple[int, int], text: bytes) -> None:
        """Both ends are a line and a column."""
        self.counter += 1
        ends = {"start": place(path, *start)["position"], "end": place(path, *end)["position"]}
        document = {"uri": path.as_uri(), "version": self.counter}
        changes = [{"range": ends, "text": text.decode()}]
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": changes})

    def diagnostics(self) -> list[Json]:
        """Of the document that the last message has opened or changed."""
        published = self.receive(lambda message: message.get("params", {}).get("version") == self.counter)
        found: list[Json] = published["params"]["diagnostics"]
        return found
