"""The Python client against the real daemon, and against a stand-in for what it cannot yet do."""

import io
import json
import pickle
import socket
import ssl
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from unittest import mock

from harness import PATIENCE, ServiceTest, eventually
from instances import TWO_LENGTHS, UNREADABLE_ROWS, bin_packing, hard, tiny

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "clients/python"))
import cleave  # noqa: E402


class ClientTest(ServiceTest):
    def setUp(self):
        super().setUp()
        self.client = cleave.Client(f"127.0.0.1:{self.daemon.port}", retry_for=PATIENCE)


class QuestionsTest(ClientTest):
    def test_an_answer_is_passed_as_fields(self):
        job = self.client.solve(TWO_LENGTHS, stock=6000)
        self.assertEqual(self.client.preview(TWO_LENGTHS, stock=6000)["questions"], job.questions)
        other = job.questions[0]["answers"][1]["parameters"]
        job = self.client.solve(TWO_LENGTHS, stock=6000, strict=True, **other)
        self.assertEqual(job.questions, [])
        self.assertEqual(self.client.request(job)["problem"]["items"][0]["length"], 1000)

    def test_a_refusal_has_its_questions(self):
        for source, strict, status in ((TWO_LENGTHS, True, 422), (UNREADABLE_ROWS, False, 400)):
            with self.assertRaises(cleave.InvalidRequest) as caught:
                self.client.solve(source, stock=6000, strict=strict)
            error = pickle.loads(pickle.dumps(caught.exception))
            self.assertEqual((error.status, len(error.questions)), (status, 1))

    def test_without_any_they_are_an_empty_list(self):
        with self.assertRaises(cleave.NotFound) as caught:
            self.client.get("nothing")
        self.assertEqual(caught.exception.questions, [])
        of_older_daemon = vars(self.client.solve(tiny())).copy()
        del of_older_daemon["questions"]
        self.assertEqual(cleave.models.build(cleave.Job, of_older_daemon).questions, [])


class CallsTest(ClientTest):
    def test_solve_check_and_delete(self):
        problem = bin_packing(Decimal("0.3"), [Fraction(1, 10)] * 4)["problem"]
        job = self.client.solve(problem, name="größe & co", cuts=[])
        self.assertEqual((job.status, job.objective, job.name), ("optimal", 2, "größe & co"))
        self.assertEqual(vars(job), self.daemon.get(f"/v1/jobs/{job.id}"))
        self.assertEqual(self.client.get(job.id), job)
        self.assertEqual(self.client.request(job)["options"]["cuts"], [])
        self.assertEqual(self.client.check(problem, job.solution), cleave.Verdict(True, 2, []))
        self.assertFalse(self.client.check(problem, {"patterns": []}).feasible)
        self.client.delete(job)
        for call in (self.client.get, self.client.delete, lambda it: next(self.client.events(it))):
            self.assertRaises(cleave.NotFound, call, job)

    def test_files(self):
        path = ROOT / "docs/cut-list.csv"
        short = {"material": "oak", "length": "3 m", "cost": 33, "quantity": 4}
        fields = {"stock": ["oak=6000:58", short, {"length": 6000, "cost": 60}], "kerf": 3.2}
        self.assertEqual(len(self.client.preview(path, **fields)["problem"]["stock"]), 3)
        self.assertEqual(self.daemon.ids(), [])
        for source in (path, str(path), path.read_bytes(), io.StringIO(path.read_text())):
            job = self.client.solve(source, **fields)
            self.assertEqual(job.objective, 4 * 58 + 33 + 2 * 60)
        self.assertIn(b"mullion", self.client.solution_csv(job))
        job = self.client.solve(path, stock={"length": 6000}, material_column=["Label", 2])
        self.assertEqual(job.solution["patterns"][0]["material"], "jamb oak")
        job = self.client.solve(path, stock=[short, "steel=6000:41"])
        self.assertEqual([entry["material"] for entry in job.shortage], ["oak"])
        self.assertRaises(TypeError, self.client.solve, path, stock={"lenght": 1})

    def test_lengths_are_shown_with_their_unit(self):
        lengths = [(14.1875, "in"), (0.5, "in"), (96, "in"), (14.2, "in"), (2.4, "m"), (100, None)]
        shown = [cleave.format_length(*length) for length in lengths]
        self.assertEqual(shown, ['14 3/16"', '1/2"', '96"', '14.2"', "2.4 m", "100"])

    def test_errors_name_their_place(self):
        with self.assertRaises(cleave.InvalidRequest) as caught:
            self.client.submit(bin_packing(10, [5, -1]))
        self.assertEqual(caught.exception.pointer, "/problem/items/1/size")
        with self.assertRaises(cleave.InvalidRequest) as caught:
            self.client.submit(b"size\n4\nfive\n", type="bin_packing", capacity=10)
        self.assertEqual(caught.exception.line, 3)
        first = self.client.submit(tiny(), idempotency_key="k")
        self.assertEqual(self.client.submit(tiny(), idempotency_key="k").id, first.id)
        self.assertRaises(cleave.Conflict, self.client.submit, tiny(name="x"), idempotency_key="k")

    def test_body_that_is_too_large(self):
        self.restart("--max-body", "1K")
        with self.assertRaises(cleave.InvalidRequest) as caught:
            cleave.Client(f"127.0.0.1:{self.daemon.port}", retry_for=0).submit(b" " * 2**24)
        self.assertEqual(caught.exception.status, 413)

    def test_a_batch_that_has_lost_jobs_comes_with_a_warning(self):
        whole = self.client.submit_batch([tiny()] * 3, idempotency_key="k")
        self.assertEqual(whole.deleted, 0)
        self.client.delete(whole.jobs[0])
        with self.assertWarnsRegex(UserWarning, "lost 1 of its 3 jobs"):
            again = self.client.submit_batch([tiny()] * 3, idempotency_key="k")
        for call in (self.client.get_batch, self.client.wait_batch, self.client.cancel_batch):
            for known in (whole, again):
                with self.assertWarnsRegex(UserWarning, "lost 1 of its 3 jobs"):
                    self.assertEqual(call(known).deleted, 1)

    def test_timeout_cancel_and_list(self):
        with self.assertRaises(cleave.WaitTimeout) as caught:
            self.client.solve(hard(), timeout=0.05)
        job = caught.exception.job
        queued = [self.client.submit(tiny()).id for _ in range(101)]
        self.assertEqual([each.id for each in self.client.list(state="queued")], queued[::-1])
        self.assertEqual(self.client.cancel(job).state, "cancelled")
        self.assertEqual(self.client.wait(queued[0]).status, "optimal")


class RestartTest(ClientTest):
    def revive(self, workers):
        self.daemon.launch([
            "--listen", f"127.0.0.1:{self.daemon.port}", "--db", self.daemon.database,
            "--workers", workers,
        ])

    def test_kill_between_commit_and_reply(self):
        self.daemon.kill()
        self.revive("0")
        with ThreadPoolExecutor() as pool:
            solving = pool.submit(self.client.solve, tiny(), timeout=PATIENCE)
            stored = eventually(self.daemon.ids)
            self.daemon.kill()
            self.revive("1")
            job = solving.result()
        self.assertEqual((job.status, [job.id], self.daemon.ids()), ("optimal", stored, stored))

    def test_kills_under_load(self):
        enough = threading.Event()

        def plan(planner):
            jobs = []
            while not enough.is_set():
                jobs.append(self.client.solve(tiny(name=f"{planner} {len(jobs)}")))
            return jobs

        with ThreadPoolExecutor() as pool:
            planners = [pool.submit(plan, planner) for planner in range(4)]
            try:
                for _ in range(4):
                    newest = self.daemon.ids("limit=5")
                    eventually(lambda: not set(newest) & set(now := self.daemon.ids("limit=5"))
                               and now)
                    self.daemon.kill()
                    self.revive("1")
            finally:
                enough.set()
        solved = [(job.name, job.id, "optimal") for each in planners for job in each.result()]
        stored = [(job.name, job.id, job.status) for job in self.client.list()]
        self.assertEqual(sorted(stored), sorted(solved))

    def test_events_go_on_after_a_kill(self):
        job = self.client.submit(hard())
        events = self.client.events(job)
        seen = [next(events)]
        self.daemon.kill()
        self.revive("1")
        self.client.cancel(job)
        seen += events
        for kind, model in (("progress", cleave.Progress), ("incumbents", cleave.Incumbent)):
            self.assertEqual(
                [vars(event) for event in seen if isinstance(event, model)],
                self.daemon.history(vars(job), kind),
            )


class Scripted(BaseHTTPRequestHandler):
    """Gives the server's `replies` in turn. A status of None hangs up."""

    def answer(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.heard.append(self.headers)
        status, headers = self.server.replies.pop(0)
        if status:
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(json.dumps({"id": "a"}).encode() if status < 300 else b"<html>")

    do_GET = do_POST = do_DELETE = answer

    def log_message(self, *_):
        pass


class StandInTest(unittest.TestCase):
    def serve(self, *replies, tls=None):
        self.server = HTTPServer(("127.0.0.1", 0), Scripted)
        self.server.replies, self.server.heard = list(replies), []
        if tls:
            self.server.socket = tls.wrap_socket(self.server.socket, server_side=True)
        threading.Thread(target=self.server.serve_forever, args=[0.01]).start()
        self.addCleanup(self.server.server_close)
        self.addCleanup(self.server.shutdown)
        return f"{'https' if tls else 'http'}://127.0.0.1:{self.server.server_port}"

    def test_retries_keep_key_and_token_and_back_off(self):
        url = self.serve((429, {"Retry-After": "7"}), (None, {}), (503, {}), (201, {}))
        with mock.patch.object(time, "sleep") as sleep:
            self.assertEqual(cleave.Client(url, token="secret").submit(tiny()).id, "a")
        told, second, third = (call.args[0] for call in sleep.call_args_list)
        self.assertTrue(told >= 7 and 0 < second <= third < 1)
        sent = {(each["Idempotency-Key"], each["Authorization"]) for each in self.server.heard}
        self.assertEqual([(bool(key), token) for key, token in sent], [(True, "Bearer secret")])

    def test_what_is_not_retried(self):
        client = cleave.Client(self.serve((401, {}), (429, {"Retry-After": "3600"})))
        self.assertRaises(cleave.AccessDenied, client.get, "a")
        self.assertRaises(cleave.Unavailable, client.get, "a")

    def test_delete_whose_reply_was_lost(self):
        cleave.Client(self.serve((None, {}), (404, {}))).delete("a")
        self.assertEqual(len(self.server.heard), 2)

    def test_giving_up_tells_the_key(self):
        with socket.socket() as deaf, self.assertRaises(cleave.Unreachable) as caught:
            deaf.bind(("127.0.0.1", 0))
            cleave.Client(f"127.0.0.1:{deaf.getsockname()[1]}", retry_for=0.1).solve(tiny())
        self.assertTrue(caught.exception.idempotency_key)

    def test_ca_file(self):
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(
                "openssl req -x509 -newkey ed25519 -nodes -keyout key -out ca -subj /CN=test "
                "-addext subjectAltName=IP:127.0.0.1".split(),
                cwd=folder, check=True, capture_output=True,
            )
            tls.load_cert_chain(f"{folder}/ca", f"{folder}/key")
            url = self.serve((200, {}), tls=tls)
            self.assertRaisesRegex(cleave.Unreachable, "not trusted", cleave.Client(url).get, "a")
            self.assertEqual(cleave.Client(url, ca_file=Path(folder, "ca")).get("a").id, "a")
