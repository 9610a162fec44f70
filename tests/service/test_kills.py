"""kill -9 at random moments under load. `make soak` sets KILLS, and SEED picks the moments."""

import http.client
import itertools
import os
import random
import time
from concurrent.futures import ThreadPoolExecutor

from harness import ENDED, ServiceTest, eventually, path_of
from instances import hard, tiny

KILLS = int(os.environ.get("KILLS", "4"))
SEED = int(os.environ.get("SEED", "1"))


def until_killed(step, *arguments):
    try:
        while True:
            step(*arguments)
    except (OSError, http.client.HTTPException):
        pass


class KillTest(ServiceTest):
    FLAGS = ("--workers", "2", "--max-attempts", "1000")

    def setUp(self):
        super().setUp()
        self.names = map(str, itertools.count())
        self.acknowledged = {}
        self.unanswered = set()

    def submit(self, name, query):
        self.unanswered.add(name)
        key = {"Idempotency-Key": name}
        reply = self.daemon.call("POST", f"/v1/jobs?{query}", tiny(name=name), key)
        if "Content-Length" not in reply.headers:
            raise http.client.IncompleteRead(reply.content)
        self.assertIn(reply.status, (200, 201), reply.content)
        self.acknowledged[name] = reply.json
        self.unanswered.remove(name)

    def submit_next(self, query):
        self.submit(next(self.names), query)

    def watch_long_job(self):
        job = self.daemon.get(path_of(self.long_job))
        self.assertGreaterEqual(job["bound"], self.long_job["bound"])
        self.assertLessEqual(job["objective"], self.long_job["objective"])
        self.assertGreaterEqual(job["stats"]["seconds"], self.long_job["stats"]["seconds"])
        self.long_job = job
        time.sleep(0.01)

    def kill_under_load(self, delay):
        with ThreadPoolExecutor(5) as pool:
            clients = [pool.submit(until_killed, self.watch_long_job)]
            for query in ("", "", "wait=20", "wait=20"):
                clients.append(pool.submit(until_killed, self.submit_next, query))
            time.sleep(delay)
            self.daemon.kill()
            for client in clients:
                client.result()
        self.daemon.close()
        self.daemon.connections.clear()

    def recover(self):
        self.daemon.start(*self.FLAGS)
        self.daemon.assert_intact()
        self.watch_long_job()
        for name in list(self.unanswered):
            self.submit(name, "")

    def test_no_job_is_lost_or_doubled_and_no_bound_goes_back(self):
        moments = random.Random(SEED)
        for kill in range(KILLS):
            # A job that has been in two crashes runs alone, so each long one sees only three.
            if kill % 3 == 0:
                self.long_job = self.daemon.under_way(hard())
            self.kill_under_load(moments.uniform(0, 0.25))
            self.recover()
            if kill % 3 == 2 or kill == KILLS - 1:
                self.assert_sound_history(self.daemon.cancel(self.long_job))
        # A lapsed job goes from running to queued, so two listings could both miss it.
        eventually(lambda: all(job["state"] in ENDED for job in self.daemon.all_jobs()))

        jobs = [job for job in self.daemon.all_jobs() if job["name"]]
        self.assertTrue(jobs)
        self.assertEqual(sorted(job["name"] for job in jobs), sorted(self.acknowledged))
        for job in jobs:
            seen = self.acknowledged[job["name"]]
            self.assertEqual(job["id"], seen["id"])
            self.assertEqual((job["status"], job["objective"]), ("optimal", 2), job)
            if seen["state"] in ENDED:
                self.assertEqual(job | {"solution": None}, seen | {"solution": None})
        self.daemon.assert_intact()
        print(f"{KILLS} kills, {len(jobs)} jobs")
