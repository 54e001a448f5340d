"""A web server on the loopback address that can be told to cut, stall, redirect and fail."""
import hashlib
import ssl
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from email.message import Message
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit


@dataclass
class Request:
    method: str
    path: str
    headers: Message
    time: float
    status: int = 0


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: "MapServer"

    def do_GET(self) -> None:
        self.record = Request(self.command, urlsplit(self.path).path, self.headers, time.monotonic())
        self.server.requests.append(self.record)
        self.body = self.server.files.get(self.record.path)
        mishaps = self.server.mishaps[self.record.path]
        try:
            (mishaps.pop(0) if mishaps else Handler.serve)(self)
        except ConnectionError:
            self.close_connection = True

    do_HEAD = do_GET

    def log_message(self, *_: object) -> None:
        pass

    def answer(self, status: int, headers: dict[str, str], body: bytes = b"", sent: int | None = None,
               with_length: bool = True) -> None:
        self.record.status = status
        self.send_response(status)
        for name, value in (headers | ({"Content-Length": str(len(body))} if with_length else {})).items():
            self.send_header(name, value)
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(body[:sent])
        self.close_connection = sent is not None

    def serve(self, sent: int | None = None, with_length: bool = True) -> None:
        body = self.body
        if body is None:
            return self.answer(404, {}, b"<html>Not found</html>")
        validators = self.server.validators_of(body)
        if {self.headers["If-None-Match"], self.headers["If-Modified-Since"]} & set(validators.values()):
            return self.answer(304, validators)
        same_version = self.headers["If-Range"] in [None, *validators.values()] or not self.server.heeds_if_range
        if not (self.headers["Range"] and self.server.serves_ranges and same_version):
            return self.answer(200, validators, body, sent, with_length)
        first, last = self.headers["Range"].removeprefix("bytes=").split("-")
        start = int(first)
        if start >= len(body):
            return self.answer(416, {})
        part = body[start:int(last or len(body)) + 1]
        content_range = {"Content-Range": f"bytes {start}-{start + len(part) - 1}/{len(body)}"}
        return self.answer(206, validators | content_range, part, sent)


# What happens to one request instead of the usual answer.
Mishap = Callable[[Handler], None]


def status(code: int, headers: dict[str, str] | None = None) -> Mishap:
    return lambda handler: handler.answer(code, headers or {}, b"<html>Sorry</html>")


def redirect(location: str) -> Mishap:
    return status(302, {"Location": location})


def content(body: bytes) -> Mishap:
    return lambda handler: handler.answer(200, {}, body)


def cut(sent: int, with_length: bool = True) -> Mishap:
    return lambda handler: handler.serve(sent, with_length)


def stall(sent: int) -> Mishap:
    """Goes silent until the client gives up."""
    def mishap(handler: Handler) -> None:
        handler.serve(sent)
        handler.rfile.read(1)
    return mishap


def meanwhile(action: Callable[[], None], sent: int | None = None) -> Mishap:
    """Serves the file as it was before the action, whole or cut."""
    def mishap(handler: Handler) -> None:
        action()
        handler.serve(sent)
    return mishap


class MapServer(ThreadingHTTPServer):
    def __init__(self, host: str = "127.0.0.1", certificate: Path | None = None) -> None:
        super().__init__((host, 0), Handler)
        self.files: dict[str, bytes] = {}
        self.mishaps: defaultdict[str, list[Mishap]] = defaultdict(list)
        self.requests: list[Request] = []
        self.validator_names = {"ETag", "Last-Modified"}
        self.serves_ranges = self.heeds_if_range = True
        self.address = f"{'https' if certificate else 'http'}://{host}:{self.server_port}"
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            self.socket = context.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()

    def handle_error(self, *_: object) -> None:
        """Clients hang up at any moment."""

    def validators_of(self, body: bytes) -> dict[str, str]:
        digest = hashlib.md5(body).hexdigest()
        both = {"ETag": f'"{digest}"', "Last-Modified": formatdate(int(digest[:7], 16), usegmt=True)}
        return {name: both[name] for name in self.validator_names}

    def statuses(self, path: str) -> list[int]:
        """Of the GET requests for one file."""
        return [request.status for request in self.requests if (request.method, request.path) == ("GET", path)]

    def paths(self) -> list[str]:
        return [request.path for request in self.requests]

    def downloads(self) -> list[str]:
        """The paths of which more than the head was sent."""
        return [request.path for request in self.requests if request.method == "GET" and request.status != 304]
