"""The length of the queue, and how long ended jobs are kept."""

import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from harness import ServiceTest, about_sqlite, eventually, path_of
from instances import hard, tiny


class QueueLimitTest(ServiceTest):
    FLAGS = ("--workers", "0", "--max-queue", "3")

    def room(self):
        """Fill the queue from many clients at once, and count the jobs that it took."""
        with ThreadPoolExecutor(8) as pool:
            replies = list(pool.map(self.daemon.call, ["POST"] * 8, ["/v1/jobs"] * 8, [tiny()] * 8))
        refusals = [reply for reply in replies if reply.status != 201]
        for reply in refusals:
            self.assert_problem(reply, 429, "--max-queue is 3")
            self.assertEqual(reply.headers["Retry-After"], "1")
        return len(replies) - len(refusals)

    def test_a_repeat_gets_its_job_from_a_full_queue(self):
        key = {"Idempotency-Key": "first"}
        job = self.daemon.expect(201, "POST", "/v1/jobs", tiny(), key)
        self.assertEqual(self.room(), 2)
        self.assertEqual(self.daemon.expect(200, "POST", "/v1/jobs", tiny(), key), job)
        self.assertEqual(len(self.daemon.ids()), 3)

    def test_every_way_out_of_the_queue_makes_room(self):
        self.daemon.submit(hard())
        cancelled, deleted = self.daemon.submit(tiny()), self.daemon.submit(tiny())
        self.daemon.cancel(cancelled)
        self.daemon.call("DELETE", path_of(deleted))
        self.daemon.call("DELETE", path_of(cancelled))
        self.assertEqual(self.room(), 2)
        self.restart("--workers", "1", "--max-queue", "3")
        eventually(lambda: self.daemon.ids("state=running"))
        self.assertEqual(self.room(), 1)


class RetentionTest(ServiceTest):
    def test_old_ended_jobs_go_and_the_file_shrinks(self):
        ended = [self.daemon.solve(tiny())]
        running = self.daemon.under_way(hard())
        ended += [self.daemon.cancel(self.daemon.submit(hard())) for _ in range(20)]
        queued = self.daemon.submit(tiny())
        self.restart("--workers", "0", "--retention", "1h")
        self.daemon.cancel(self.daemon.submit(tiny()))
        self.assertEqual(len(self.daemon.ids()), len(ended) + 3)
        size = None if self.daemon.url else self.daemon.database.stat().st_size

        self.restart("--workers", "0", "--retention", "1s")
        eventually(lambda: self.daemon.ids() == [queued["id"], running["id"]])
        self.assert_problem(self.daemon.call("GET", path_of(ended[0])), 404)
        if size:
            eventually(lambda: self.daemon.database.stat().st_size < size / 2)
        self.daemon.assert_intact()

    @about_sqlite
    def test_a_reader_only_delays_the_shrinking(self):
        for _ in range(20):
            self.daemon.cancel(self.daemon.submit(hard()))
        self.restart("--workers", "0")
        database = self.daemon.database
        size = database.stat().st_size
        with closing(sqlite3.connect(database)) as reader:
            reader.execute("BEGIN")
            reader.execute("SELECT count(*) FROM jobs").fetchall()
            self.restart("--workers", "0", "--retention", "1s")
            eventually(lambda: not self.daemon.ids())
            time.sleep(0.3)
        eventually(lambda: database.stat().st_size < size / 2)

    def test_nothing_goes_by_default(self):
        job = self.daemon.solve(tiny())
        self.daemon.stop()
        self.daemon.query("UPDATE jobs SET finished_at = 1")
        self.daemon.start().solve(tiny())
        self.assertIn(job["id"], self.daemon.ids())
