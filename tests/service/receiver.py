"""A receiver of webhooks on a free loopback port, and a test whose daemon may post to it."""

import base64
import json
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, NamedTuple

from harness import ServiceTest, eventually

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "clients/python"))

SECRET = "whsec_" + base64.b64encode(b"a key for the tests alone, 32 B.").decode()
SILENCE = "silence"


class Delivery(NamedTuple):
    path: str
    headers: Any
    body: bytes
    time: float

    @property
    def job(self):
        return json.loads(self.body)["data"]


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        size = int(self.headers["Content-Length"])
        body = self.rfile.read(size)
        if len(body) < size:
            return
        answer = server.answers.pop(0) if server.answers else server.usual_answer
        server.deliveries.append(Delivery(self.path, self.headers, body, time.monotonic()))
        if answer == SILENCE:
            server.closing.wait()
            return
        self.send_response(answer)
        self.send_header("Location", f"{server.url}/elsewhere")
        self.send_header("Content-Length", "0")
        if server.retry_after:
            self.send_header("Retry-After", server.retry_after)
        self.end_headers()

    def log_message(self, *_):
        pass


class Receiver(ThreadingHTTPServer):
    """It gives `answers` in turn, and then `usual_answer`. Each is a status or SILENCE."""

    request_queue_size = 128

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        self.retry_after = None
        self.answers = []
        self.usual_answer = 204
        self.deliveries = []
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def handle_error(self, *_):
        """Daemons are killed in the middle of deliveries."""

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def heard(self, count):
        eventually(lambda: len(self.deliveries) >= count)
        return self.deliveries


class WebhookTest(ServiceTest):
    FLAGS = None

    def setUp(self):
        super().setUp()
        self.receiver = self.enterContext(Receiver())
        self.other = self.enterContext(Receiver())
        self.secret_file = self.daemon.folder / "secret"
        self.secret_file.write_text(SECRET + "\n")
        self.flags = ["--workers", "2", "--webhook-secret-file", self.secret_file,
                      "--webhook-allow", self.receiver.url, "--webhook-allow", self.other.url]
