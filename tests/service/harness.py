"""The real daemon on a free loopback port, and a client for it."""

import http.client
import json
import math
import os
import re
import signal
import sqlite3
import subprocess
import tempfile
import time
import unittest
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import postgres

CLEAVED = os.path.abspath(os.environ.get("CLEAVED", "build/cleaved"))
ENVIRONMENT = {key: value for key, value in os.environ.items() if not key.startswith("CLEAVE_")}
# How long a test waits for something that takes milliseconds, before it fails.
PATIENCE = 20
ENDED = {"finished", "cancelled", "failed"}
# So that a test need not wait long for the jobs of a daemon that it has killed.
SHORT_LEASE = {"CLEAVE_LEASE": "1s"}

needs_postgres = unittest.skipUnless(postgres.URL, "make test-postgres runs it")
about_sqlite = unittest.skipIf(postgres.URL, "it is about SQLite's file")


def eventually(probe):
    """The first true value that the probe gives."""
    deadline = time.monotonic() + PATIENCE
    while not (value := probe()):
        if time.monotonic() > deadline:
            raise AssertionError("the awaited condition never held")
        time.sleep(0.005)
    return value


def run_cleaved(*flags, env=None):
    """For a daemon that is expected to exit by itself."""
    return subprocess.run(
        [CLEAVED, *flags],
        env={**ENVIRONMENT, **(env or {})},
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )


def path_of(job, tail=""):
    return f"/v1/jobs/{job['id']}{tail}"


class Reply(NamedTuple):
    status: int
    headers: Any
    content: bytes

    @property
    def json(self):
        return json.loads(self.content.decode())


class Message(NamedTuple):
    """A server-sent event. A comment has the name ":"."""

    name: str
    id: Any
    data: Any


def messages(response):
    fields = {}
    for line in response:
        name, _, value = line.decode().rstrip("\n").partition(": ")
        if line != b"\n":
            fields[name] = value
        elif "" in fields:
            yield Message(":", None, fields.pop(""))
        else:
            seq = int(fields["id"]) if "id" in fields else None
            yield Message(fields["event"], seq, json.loads(fields["data"]))
            fields = {}


class Daemon:
    def __init__(self, folder, url=None):
        """Its jobs are in the PostgreSQL database at the URL, or else in a file in the folder."""
        self.folder = Path(folder)
        self.url = url
        self.database = url or self.folder / "jobs.db"
        self.environment = ENVIRONMENT | (SHORT_LEASE if url else {})
        self.log = self.folder / "log"
        self.process = None
        self.connections = []

    def start(self, *flags):
        return self.launch(["--listen", "127.0.0.1:0", "--db", self.database, *flags])

    def launch(self, flags, env=None):
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                [CLEAVED, *flags], env=self.environment | (env or {}), cwd=self.folder, stderr=log
            )
        self.port = eventually(self.announced_port)
        return self

    def announced_port(self):
        assert self.process.poll() is None, self.log.read_text()
        found = re.search(r"listening on https?://127\.0\.0\.1:(\d+),", self.log.read_text())
        return found and int(found[1])

    def stop(self, how=signal.SIGTERM, status=0):
        """The daemon must exit cleanly, which under the sanitizers means without a leak."""
        process, self.process = self.process, None
        process.send_signal(how)
        try:
            actual = process.wait(PATIENCE)
        finally:
            process.kill()
        assert actual == (-how if how == signal.SIGKILL else status), self.log.read_text()

    def kill(self):
        self.stop(signal.SIGKILL)

    @contextmanager
    def paused(self):
        self.process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.process.send_signal(signal.SIGCONT)

    def close(self):
        for connection in self.connections:
            connection.close()
        if self.process:
            self.stop()

    def assert_intact(self):
        """PostgreSQL looks after its own files."""
        if not self.url:
            assert self.query("PRAGMA integrity_check") == [("ok",)]
            assert self.query("PRAGMA foreign_key_check") == []

    def query(self, sql):
        if self.url:
            return postgres.query(self.url, re.sub(r"\brequests\b", "stored_requests", sql))
        with closing(sqlite3.connect(self.database)) as database, database:
            return database.execute(sql).fetchall()

    def send(self, method, path, body=None, headers=None):
        """Send a request, and return the connection from which to take the reply."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        self.connections.append(connection)
        content = json.dumps(body).encode() if isinstance(body, dict) else body
        connection.request(method, path, content, headers or {})
        return connection

    @staticmethod
    def receive(connection):
        response = connection.getresponse()
        reply = Reply(response.status, response.headers, response.read())
        connection.close()
        return reply

    def call(self, method, path, body=None, headers=None):
        return self.receive(self.send(method, path, body, headers))

    def expect(self, status, method, path, body=None, headers=None):
        reply = self.call(method, path, body, headers)
        assert reply.status == status, reply
        return reply.json

    def get(self, path):
        return self.expect(200, "GET", path)

    def submit(self, request, query=""):
        return self.expect(201, "POST", f"/v1/jobs?{query}", request)

    def solve(self, request, query=""):
        job = self.submit(request, f"wait={PATIENCE}&{query}")
        assert job["state"] in ENDED, job
        return job

    def wait(self, job):
        job = self.get(path_of(job, f"?wait={PATIENCE}"))
        assert job["state"] in ENDED, job
        return job

    def cancel(self, job):
        return self.expect(200, "POST", path_of(job, "/cancel"))

    def until(self, job, condition):
        """The job, once it meets the condition."""
        return eventually(lambda: condition(seen := self.get(path_of(job))) and seen)

    def under_way(self, request):
        """Submit a job, and return it once it shows a solution and a bound."""
        job = self.until(self.submit(request), lambda job: job["gap"] is not None)
        assert job["state"] == "running", job["state"]
        return job

    def history(self, job, kind):
        rows = []
        while True:
            page = self.get(path_of(job, f"/{kind}?after={rows[-1]['seq'] if rows else 0}"))[kind]
            if not page:
                return rows
            rows += page

    def events(self, job, query="", headers=None):
        response = self.send("GET", path_of(job, f"/events{query}"), None, headers).getresponse()
        assert (response.status, response.headers["Content-Type"]) == (200, "text/event-stream")
        return messages(response)

    def all_jobs(self):
        page = {"next": 2**62}
        while page["next"]:
            page = self.get(f"/v1/jobs?limit=1000&cursor={page['next']}")
            yield from page["jobs"]

    def ids(self, query=""):
        return [job["id"] for job in self.get(f"/v1/jobs?{query}")["jobs"]]


class ServiceTest(unittest.TestCase):
    """Each test has a daemon of its own, started with FLAGS unless they are None."""

    FLAGS = ("--workers", "1")

    def setUp(self):
        self.daemon = self.new_daemon(self.new_database())
        if self.FLAGS is not None:
            self.daemon.start(*self.FLAGS)

    def new_database(self):
        """The URL of an empty database, or None for SQLite."""
        return postgres.URL and self.enterContext(postgres.database(postgres.URL))

    def new_daemon(self, url):
        folder = self.enterContext(tempfile.TemporaryDirectory(prefix="cleave-test-"))
        return self.enterContext(closing(Daemon(folder, url)))

    def another(self, *flags):
        """A further daemon on the same database."""
        return self.new_daemon(self.daemon.url).start(*flags)

    def restart(self, *flags):
        self.daemon.stop()
        self.daemon.start(*flags)

    def assert_problem(self, reply, status, words=""):
        self.assertEqual(reply.status, status, reply.content)
        self.assertEqual(reply.headers["Content-Type"], "application/problem+json")
        self.assertEqual(reply.json["status"], status)
        self.assertTrue(reply.json["title"])
        self.assertIn(words, reply.json["detail"])

    def assert_feasible(self, request, found):
        """`found` is a job or an incumbent."""
        question = {"problem": request["problem"], "solution": found["solution"]}
        self.assertEqual(
            self.daemon.expect(200, "POST", "/v1/check", question),
            {"feasible": True, "objective": found["objective"], "violations": []},
        )

    def assert_sound_history(self, job):
        """What holds for the history of any job that has ended with a solution."""
        points = self.daemon.history(job, "progress")
        incumbents = self.daemon.history(job, "incumbents")
        events = sorted(points + incumbents, key=lambda event: event["seq"])
        self.assertEqual(len({event["seq"] for event in events}), len(events))
        seconds = [event["seconds"] for event in events]
        self.assertEqual(seconds, sorted(seconds))
        sign = 1 if job["sense"] == "min" else -1
        bounds = [-math.inf if p["bound"] is None else sign * p["bound"] for p in points]
        costs = [sign * incumbent["objective"] for incumbent in incumbents]
        self.assertEqual(bounds, sorted(bounds))
        self.assertEqual(costs, sorted(set(costs), reverse=True))
        self.assertLessEqual(bounds[-1], costs[-1])
        for field in ("objective", "solution"):
            self.assertEqual(incumbents[-1][field], job[field])
        for field in ("objective", "bound", "gap"):
            self.assertEqual(points[-1][field], job[field])
        for field in ("seconds", "nodes"):
            self.assertEqual(points[-1][field], job["stats"][field])
