"""A small client of the Language Server Protocol, for the tests and the benchmark."""
import json
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

Json = dict[str, Any]


class Refused(Exception):
    def __init__(self, error: Json) -> None:
        super().__init__(error["message"])
        self.code: int = error["code"]


def framed(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n" % len(body) + body


def span(line: int, start: int, end: int) -> Json:
    return {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}


class Client:
    def __init__(self, command: Sequence[str | Path], env: Mapping[str, str] | None = None,
                 cwd: Path | None = None) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env, cwd=cwd)
        assert self.process.stdin is not None and self.process.stdout is not None
        self.requests, self.replies = self.process.stdin, self.process.stdout
        self.diagnostics: dict[str, list[Json]] = {}  # The latest, by URI.
        self.log: list[str] = []
        self.asked: list[Json] = []  # The server's own requests.
        self.count = 0

    def write(self, data: bytes) -> None:
        self.requests.write(data)
        self.requests.flush()

    def notify(self, method: str, params: object = None, **members: object) -> None:
        self.write(framed(json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **members}).encode()))

    def receive(self) -> Json:
        header = self.replies.readline()
        if not header.startswith(b"Content-Length: ") or self.replies.readline() != b"\r\n":
            raise EOFError(f"expected a message, but got {header!r}")
        message: Json = json.loads(self.replies.read(int(header.split()[1])))
        if message.get("method") == "textDocument/publishDiagnostics":
            self.diagnostics[message["params"]["uri"]] = message["params"]["diagnostics"]
        elif message.get("method") == "window/logMessage":
            self.log.append(message["params"]["message"])
        elif "method" in message and "id" in message:
            self.asked.append(message)
            self.write(framed(json.dumps({"jsonrpc": "2.0", "id": message["id"], "result": None}).encode()))
        return message

    def request(self, method: str, params: object = None) -> Any:
        self.count += 1
        self.notify(method, params, id=self.count)
        while "method" in (message := self.receive()):
            pass
        assert message["id"] == self.count, message
        if "error" in message:
            raise Refused(message["error"])
        return message["result"]

    def initialize(self, capabilities: Json | None = None, root: str | None = None) -> Any:
        result = self.request("initialize", {"processId": None, "rootUri": root, "capabilities": capabilities or {}})
        self.notify("initialized", {})
        return result

    def await_diagnostics(self, uri: str, version: int) -> list[Json]:
        while True:
            params = self.receive().get("params", {})
            if params.get("uri") == uri and params.get("version") == version:
                return self.diagnostics[uri]

    def open(self, uri: str, text: str, language: str = "") -> list[Json]:
        self.count += 1
        document = {"uri": uri, "languageId": language, "version": self.count, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": document})
        return self.await_diagnostics(uri, self.count)

    def change(self, uri: str, *changes: Json) -> list[Json]:
        self.count += 1
        document = {"uri": uri, "version": self.count}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": changes})
        return self.await_diagnostics(uri, self.count)

    def ask(self, method: str, uri: str, line: int = 0, character: int = 0, **params: object) -> Any:
        position = {"line": line, "character": character}
        return self.request(f"textDocument/{method}", {"textDocument": {"uri": uri}, "position": position, **params})

    def close(self) -> None:
        self.process.kill()
        self.process.communicate()
