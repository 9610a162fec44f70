"""Three daemons take jobs while they are killed, paused and restarted, and PostgreSQL crashes.

`make soak-cluster` sets JOBS and SOAK, and SEED picks the jobs and the faults.
"""

import collections
import http.client
import itertools
import json
import os
import random
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import postgres
from harness import ENDED, ENVIRONMENT, ServiceTest, eventually, needs_postgres, path_of
from instances import bin_packing, hard

JOBS = int(os.environ.get("JOBS", "150"))
SEED = int(os.environ.get("SEED", "1"))
CLIENTS = 6
JOBS_PER_FAULT = 40
# One job in so many runs to a time limit, so that faults find jobs under way.
LONG_EVERY = 25
CAPACITY = 100

# The database itself counts every write that ends a job or changes one that has ended.
COUNT_ENDINGS = """
    CREATE TABLE endings (id text);
    CREATE FUNCTION note_ending() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN INSERT INTO endings VALUES (new.id); RETURN NULL; END';
    CREATE TRIGGER note_ending AFTER INSERT OR UPDATE OF state ON jobs
        FOR EACH ROW WHEN (new.finished_at IS NOT NULL) EXECUTE FUNCTION note_ending()"""


def fewest_bins(sizes):
    """By dynamic programming over subsets: the fewest bins, and then the least in the last."""
    best = [(1, 0)]
    for subset in range(1, 1 << len(sizes)):
        steps = [(*best[subset ^ 1 << k], size) for k, size in enumerate(sizes) if subset >> k & 1]
        best.append(min((bins, load + size) if load + size <= CAPACITY else (bins + 1, size)
                        for bins, load, size in steps))
    return best[-1][0]


def request_of(number):
    if number % LONG_EVERY == 0:
        return hard(name=str(number), options={"time_limit": 0.5})
    sizes = random.Random(f"{SEED} {number}").choices(range(10, 80), k=8)
    return bin_packing(CAPACITY, sizes, name=str(number))


@needs_postgres
class SoakTest(ServiceTest):
    FLAGS = ("--workers", "2", "--max-attempts", "1000")

    def new_database(self):
        self.server = self.enterContext(closing(postgres.Server()))
        return self.server.url

    def setUp(self):
        super().setUp()
        self.daemons = [self.daemon, self.another(*self.FLAGS), self.another(*self.FLAGS)]
        self.daemon.query(COUNT_ENDINGS)
        self.faults = collections.Counter()

    def submit(self, number):
        """As a client behind a load balancer does: the same key to each daemon, until one says."""
        body, key = json.dumps(request_of(number)), {"Idempotency-Key": str(number)}
        for turn in range(number, number + 600):
            port = self.daemons[turn % 3].port
            with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=1)) as connection:
                with suppress(OSError, http.client.HTTPException, json.JSONDecodeError):
                    connection.request("POST", f"/v1/jobs?wait={number % 2 / 10}", body, key)
                    reply = self.daemon.receive(connection)
                    self.assertIn(reply.status, (200, 201, 503), reply.content)
                    if reply.status != 503:
                        return reply.json
            time.sleep(0.05)
        self.fail(f"no daemon took job {number}")

    def kill(self, daemon):
        daemon.kill()
        daemon.start(*self.FLAGS)

    def stop(self, daemon):
        daemon.stop()
        daemon.start(*self.FLAGS)

    def pause(self, daemon):
        with daemon.paused():
            time.sleep(2)  # past its leases

    def crash_postgres(self, _):
        with self.server.away():
            time.sleep(1)

    def submit_among_faults(self):
        """Each fault strikes while its own share of the jobs is being sent."""
        chance = random.Random(SEED)
        shares = range(0, JOBS, JOBS_PER_FAULT)
        faults = list(itertools.islice(itertools.cycle([self.kill, self.pause, self.stop]),
                                       len(shares) - 1))
        faults.insert(len(faults) // 2, self.crash_postgres)
        acknowledged = []
        with ThreadPoolExecutor(CLIENTS) as pool:
            for first, fault in zip(shares, faults):
                numbers = range(JOBS)[first : first + JOBS_PER_FAULT]
                sent = [pool.submit(self.submit, number) for number in numbers]
                sent[chance.randrange(len(sent) // 2 + 1)].result()
                fault(chance.choice(self.daemons))
                self.faults[fault.__name__] += 1
                acknowledged += [each.result() for each in sent]
        return acknowledged

    def assert_right(self, number, seen):
        job = self.daemons[number % 3].get(path_of(seen))
        request = request_of(number)
        self.assertEqual((job["name"], job["state"]), (str(number), "finished"))
        if number % LONG_EVERY == 0:
            self.assertEqual(job["bound"], 1000)
        else:
            optimum = fewest_bins([item["size"] for item in request["problem"]["items"]])
            self.assertEqual((job["status"], job["objective"]), ("optimal", optimum))
        if seen["state"] in ENDED:
            self.assertEqual(job, seen)
        self.assert_feasible(request, job)
        self.assert_sound_history(job)

    def test_every_acknowledged_job_ends_exactly_once_with_the_right_answer(self):
        acknowledged = self.submit_among_faults()
        unfinished = "SELECT count(*) FROM jobs WHERE finished_at IS NULL"
        eventually(lambda: self.daemon.query(unfinished) == [(0,)])
        for daemon in self.daemons:
            self.stop(daemon)

        ids = sorted(job["id"] for job in acknowledged)
        self.assertEqual(len(set(ids)), JOBS)
        self.assertEqual(sorted(job["id"] for job in self.daemon.all_jobs()), ids)
        self.assertEqual(sorted(id for id, in self.daemon.query("SELECT id FROM endings")), ids)
        for number, seen in enumerate(acknowledged):
            self.assert_right(number, seen)
        [(again,)] = self.daemon.query("SELECT count(*) FROM jobs WHERE attempts > 1")
        print(f"{JOBS} jobs, {again} of them taken up more than once, among {dict(self.faults)}")


@needs_postgres
@unittest.skipUnless(os.environ.get("SOAK"), "it waits for a whole lease")
class DefaultLeaseTest(ServiceTest):
    FLAGS = None

    def test_a_job_is_taken_over_within_twenty_seconds(self):
        first, second = self.daemon, self.new_daemon(self.daemon.url)
        first.environment = second.environment = ENVIRONMENT
        first.start("--workers", "1").under_way(hard())
        second.start("--workers", "1")
        first.kill()
        killed = time.monotonic()
        eventually(lambda: "started" in second.log.read_text())
        seconds = time.monotonic() - killed
        print(f"taken over after {seconds:.1f} s")
        self.assertLess(seconds, 20)
