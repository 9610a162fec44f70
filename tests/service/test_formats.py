"""Databases of released formats, which every later version must open whole.

fixtures/format-N.sqlite has jobs of every type and state, as a daemon that was killed left them.
format-N.json has the replies that its version gave on opening it. format-N.sql.gz is a dump
of the same jobs in PostgreSQL. None of these files ever changes.
"""

import gzip
import json
import shutil
import subprocess
from pathlib import Path
from urllib.parse import urlencode

import postgres
from harness import ENDED, ServiceTest, needs_postgres, path_of
from instances import tiny

FIXTURES = Path(__file__).parent / "fixtures"


def narrowed(value, model):
    """The value without the fields that were added since the model was recorded."""
    if isinstance(value, dict) and isinstance(model, dict):
        return {key: narrowed(value[key], model[key]) for key in model}
    if isinstance(value, list) and isinstance(model, list) and len(value) == len(model):
        return list(map(narrowed, value, model))
    return value


class ReleasedFormat:
    """What holds for every format."""

    FLAGS = None

    def setUp(self):
        super().setUp()
        if self.daemon.url:
            dump = gzip.decompress((FIXTURES / f"format-{self.FORMAT}.sql.gz").read_bytes())
            command = ["psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", self.daemon.url]
            subprocess.run(command, input=dump, capture_output=True, check=True)
        else:
            shutil.copy(FIXTURES / f"format-{self.FORMAT}.sqlite", self.daemon.database)
        self.replies = json.loads((FIXTURES / f"format-{self.FORMAT}.json").read_text())
        self.jobs = self.replies["/v1/jobs"]["jobs"]

    def test_everything_reads_as_it_did(self):
        states = self.daemon.query("SELECT DISTINCT state FROM jobs")
        self.assertEqual({state for state, in states}, ENDED | {"queued", "running"})
        self.assertEqual(len({job["type"] for job in self.jobs}), self.TYPES)
        self.daemon.start("--workers", "0")
        for job in self.jobs:
            self.daemon.until(job, lambda seen: seen["state"] == job["state"])
        for path, recorded in self.replies.items():
            self.assertEqual(narrowed(self.daemon.get(path), recorded), recorded, path)

    def test_old_jobs_are_found_by_name(self):
        self.daemon.start("--workers", "0")
        names = {job["name"] for job in self.jobs} - {None}
        self.assertTrue(names)
        for name in names:
            wanted = [job["id"] for job in self.jobs if name in (job["name"] or "")]
            self.assertEqual(self.daemon.ids(urlencode({"name": name.upper()})), wanted)

    def test_an_idempotency_key_still_finds_its_job(self):
        self.daemon.start("--workers", "0")
        job = self.daemon.expect(200, "POST", "/v1/jobs", tiny(), {"Idempotency-Key": "order 1"})
        self.assertEqual(job["id"], self.jobs[-1]["id"])

    def test_old_jobs_have_no_questions(self):
        self.daemon.start("--workers", "0")
        self.assertEqual([job["questions"] for job in self.daemon.all_jobs()],
                         [[]] * len(self.jobs))

    def test_unfinished_jobs_are_solved_and_stored_solutions_hold(self):
        self.daemon.start()
        for stored in self.jobs:
            job = self.daemon.wait(stored)
            if stored["state"] == "queued":
                self.assertEqual(job["state"], "finished")
            if job["solution"]:
                self.assert_feasible(self.daemon.get(path_of(job, "/request")), job)


class Format1Test(ReleasedFormat, ServiceTest):
    FORMAT = 1
    TYPES = 10

    @needs_postgres
    def test_a_daemon_of_format_1_finds_only_the_requests_that_it_can_read(self):
        count = "SELECT count(*) FROM requests"
        before = postgres.query(self.daemon.url, count)
        self.daemon.start("--workers", "0").submit(tiny(labels={"order": "1"}))
        (visible,), = postgres.query(self.daemon.url, count)
        self.assertTrue(0 < visible <= before[0][0])
        newest = "SELECT job FROM requests WHERE job = (SELECT max(number) FROM jobs)"
        self.assertEqual(postgres.query(self.daemon.url, newest), [])

    def test_a_key_still_finds_a_list_that_was_stored_without_its_unit(self):
        self.daemon.start("--workers", "0")
        key = {"Idempotency-Key": "order 2"}
        items = [{"length": 900, "quantity": 2}]
        stored = {"problem": {"type": "cutting_stock", "stock": [{"length": 6000}], "items": items}}
        job = self.daemon.expect(201, "POST", "/v1/jobs", stored, key)
        body = b"Bar mark,Material,Length (mm),Qty\nB1,oak,900,2\n"
        self.assertEqual(self.daemon.expect(200, "POST", "/v1/jobs?stock=6000", body, key), job)
        self.daemon.expect(409, "POST", "/v1/jobs?stock=6000&unit=mm", body, key)


class Format2Test(ReleasedFormat, ServiceTest):
    FORMAT = 2
    TYPES = 11

    @needs_postgres
    def test_a_daemon_of_format_2_gets_an_error_for_a_request_that_it_would_fail(self):
        self.daemon.start("--workers", "0")
        read = "SELECT length(request) > 0 FROM all_requests ORDER BY job DESC LIMIT 1"
        problem = {"type": "makespan", "machines": 2, "items": [{"duration": 0.5}]}
        self.daemon.submit({"problem": problem, "name": '"duration":0,'})
        self.assertEqual(postgres.query(self.daemon.url, read), [(True,)])
        self.daemon.submit({"problem": problem | {"items": [{"duration": 0}]}})
        with self.assertRaisesRegex(AssertionError, "needs a newer daemon"):
            postgres.query(self.daemon.url, read)

    @needs_postgres
    def test_a_daemon_of_format_2_still_stores_its_requests(self):
        self.daemon.start("--workers", "0")
        job = self.daemon.submit(tiny())
        number = "(SELECT max(number) FROM jobs)"
        self.daemon.query(f"DELETE FROM requests WHERE job = {number}")
        postgres.query(self.daemon.url, f"INSERT INTO all_requests SELECT {number}, '{{}}'::bytea")
        self.assertEqual(self.daemon.get(path_of(job, "/request")), {})

    def test_a_key_still_finds_a_list_that_was_stored_without_its_ids(self):
        self.daemon.start("--workers", "0")
        key = {"Idempotency-Key": "order 2"}
        path = "/v1/jobs?stock=6000:::rack"
        job = self.daemon.expect(201, "POST", path, b"Length (mm),Qty\n900,2\n", key)
        body = b"Name,Length (mm),Qty\nrail,900,2\n"
        self.assertEqual(self.daemon.expect(200, "POST", path, body, key), job)
        self.daemon.expect(409, "POST", path, body.replace(b"900", b"901"), key)
        self.daemon.expect(409, "POST", "/v1/jobs?stock=6000:::yard", body, key)
