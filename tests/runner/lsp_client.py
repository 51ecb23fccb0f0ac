"""A small client of `krun lsp`, for the tests and the benchmark that need to see each message."""

import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

Message = dict[str, Any]


def framed(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Client:
    def __init__(self, krun: str, *options: str) -> None:
        self.process = subprocess.Popen([krun, "lsp", *options], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self.to_server, self.from_server = self.process.stdin, self.process.stdout
        self.count = 0
        self.diagnostics: dict[str, list[Message]] = {}
        self.capabilities = self.request("initialize", {"capabilities": {}})["result"]["capabilities"]

    def send_bytes(self, data: bytes) -> None:
        self.to_server.write(data)
        self.to_server.flush()

    def notify(self, method: str, parameters: Any, **more: Any) -> None:
        self.send_bytes(framed(json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters, **more}).encode()))

    def wait_for(self, is_wanted: Callable[[Message], bool]) -> Message:
        while True:
            header = self.from_server.readline()
            assert header, f"the server has ended with status {self.process.wait()}"
            self.from_server.readline()
            message: Message = json.loads(self.from_server.read(int(header.split(b":")[1])))
            if message.get("method") == "textDocument/publishDiagnostics":
                self.diagnostics[message["params"]["uri"]] = message["params"]["diagnostics"]
            if is_wanted(message):
                return message

    def request(self, method: str, parameters: Any) -> Message:
        self.count += 1
        self.notify(method, parameters, id=self.count)
        return self.wait_for(lambda message: message.get("id") == self.count)

    def ask(self, method: str, path: Path, **parameters: Any) -> Any:
        answer = self.request(f"textDocument/{method}", {"textDocument": {"uri": path.as_uri()}, **parameters})
        assert "result" in answer, answer
        return answer["result"]

    def diagnostics_of_last_edit(self, path: Path) -> list[Message]:
        self.wait_for(lambda message: (message.get("params", {}).get("uri"), message.get("params", {}).get("version"))
                      == (path.as_uri(), self.count))
        return self.diagnostics[path.as_uri()]

    def open(self, path: Path, text: str) -> list[Message]:
        self.count += 1
        self.notify("textDocument/didOpen",
                    {"textDocument": {"uri": path.as_uri(), "languageId": "", "version": self.count, "text": text}})
        return self.diagnostics_of_last_edit(path)

    def change(self, path: Path, text: str, **more: Any) -> list[Message]:
        self.count += 1
        self.notify("textDocument/didChange", {"textDocument": {"uri": path.as_uri(), "version": self.count},
                                               "contentChanges": [{"text": text, **more}]})
        return self.diagnostics_of_last_edit(path)

    def resident_kib(self) -> int:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition("VmRSS:")[2].split()[0])

    def end(self) -> int:
        if self.process.poll() is None:
            self.request("shutdown", None)
            self.notify("exit", None)
        self.to_server.close()
        self.from_server.close()
        return self.process.wait()
