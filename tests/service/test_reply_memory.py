"""Submissions and cancellations while other clients' unread replies fill --reply-memory."""

import json
import re
import socket
import sys

from command_line import ROOT, UNREACHABLE, CommandLineTest
from harness import PATIENCE, eventually, path_of
from instances import tiny

sys.path.insert(0, str(ROOT / "clients/python"))
import cleave  # noqa: E402


def wordy(count):
    """Its solution repeats the ids, and so takes about 300 bytes for each item."""
    items = [{"size": 1, "id": f"{k:0250}"} for k in range(count)]
    return {"problem": {"type": "bin_packing", "capacity": count, "items": items}}


class ReplyMemoryTest(CommandLineTest):
    FLAGS = ("--workers", "1", "--reply-memory", "1M")

    def fill_memory(self):
        """Returns the connection that holds it, with a reply that passes the socket's buffers."""
        self.large = self.daemon.solve(wordy(25_000))
        return self.unread("GET", path_of(self.large))

    def unread(self, method, path):
        peer = self.enterContext(socket.socket())
        peer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        peer.settimeout(PATIENCE)
        eventually(lambda: method != "GET" or self.held() == 0)
        peer.connect(("127.0.0.1", self.daemon.port))
        peer.sendall(f"{method} {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
        self.assertEqual(peer.recv(12), b"HTTP/1.1 200")
        return peer

    def held(self):
        metrics = self.daemon.call("GET", "/metrics").content
        return int(re.search(rb"\ncleave_http_reply_bytes (\d+)", metrics)[1])

    def test_unread_cancellations_take_no_more(self):
        self.fill_memory()
        held = self.held()
        for _ in range(5):
            self.unread("POST", path_of(self.large, "/cancel"))
        self.assertEqual(self.held(), held)

    def test_a_job_comes_without_its_solution(self):
        self.fill_memory()
        for status in (201, 200):
            reply = self.daemon.call(
                "POST", "/v1/jobs?wait=20", wordy(400), {"Idempotency-Key": "k"})
            self.assertEqual((reply.status, reply.json["objective"]), (status, 1))
            self.assertEqual(reply.headers["Location"], path_of(reply.json))
            self.assertNotIn("solution", reply.json)
        self.assertIn("solution", self.daemon.solve(tiny()))
        done = self.cleave("cancel", self.large["id"], "--json")
        self.assertEqual(json.loads(done.stdout)["state"], "finished")
        self.assertIn("no room for 1 solution", done.stderr)

    def test_a_batch_comes_without_solutions_or_else_without_a_body(self):
        self.fill_memory()
        batch = self.daemon.expect(201, "POST", "/v1/batches?wait=20", {"jobs": [wordy(200)] * 2})
        self.assertEqual(["solution" in job for job in batch["jobs"]], [False, False])
        reply = self.daemon.call("POST", "/v1/batches", {"jobs": [tiny()] * 200})
        self.assertEqual((reply.status, reply.content), (201, b""))
        path = reply.headers["Location"]
        reply = self.daemon.call("POST", f"{path}/cancel")
        self.assertEqual((reply.status, reply.headers["Location"], reply.content), (200, path, b""))

    def test_the_clients_fetch_the_rest_and_tell_that_the_call_took_effect(self):
        holder = self.fill_memory()
        client = cleave.Client(f"127.0.0.1:{self.daemon.port}", retry_for=0)
        self.assertRaisesRegex(cleave.Unavailable, "succeeded", client.cancel, self.large["id"])
        self.assertRaisesRegex(cleave.Unavailable, "succeeded", client.submit_batch, [tiny()] * 200)
        files = [self.file("tiny.json", tiny())] * 200
        done = self.cleave("batch", *files, "--retry=0", status=UNREACHABLE)
        self.assertIn(": done", done.stderr)
        terminal = self.on_terminal("batch", *files)
        terminal.wait_for(b"busy")
        holder.close()
        self.assertEqual(terminal.finish(), 0)
        batch = client.get_batch(terminal.shown.split()[-1].decode())
        self.assertEqual(len(batch.jobs), 200)

    def test_the_client_fetches_the_solutions_that_a_batch_leaves_out(self):
        client = cleave.Client(f"127.0.0.1:{self.daemon.port}")
        batch = client.wait_batch(client.submit_batch([wordy(1000)] * 3))
        self.assertEqual([job.solution is not None for job in batch.jobs], [True] * 3)
        self.assertIsNone(client.get_batch(batch, solutions=False).jobs[0].solution)
