"""With --preempt, an urgent job pauses a running one."""

import re
import time

from harness import ServiceTest, eventually, needs_postgres, path_of
from instances import hard, tiny


class PreemptionTest(ServiceTest):
    FLAGS = ("--workers", "1", "--preempt")

    def paused(self):
        metrics = self.daemon.call("GET", "/metrics").content.decode()
        return int(re.search(r"^cleave_jobs_paused (\d+)", metrics, re.MULTILINE)[1])

    def seconds_of(self, job):
        return self.daemon.get(path_of(job))["stats"]["seconds"]

    def assert_waits(self, request):
        job = self.daemon.submit(request, "wait=0.2")
        self.assertEqual(job["state"], "queued")
        return job

    def test_only_a_higher_priority_pauses_a_job_and_only_under_the_flag(self):
        slow = self.daemon.under_way(hard(priority=3))
        self.assertEqual(self.daemon.solve(tiny(priority=4))["status"], "optimal")
        self.assert_waits(tiny(priority=3))
        self.restart("--workers", "1")
        self.daemon.until(slow, lambda job: job["state"] == "running")
        self.assert_waits(tiny(priority=9))

    def test_a_paused_job_stays_running_and_its_clock_stands_still(self):
        slow = self.daemon.under_way(hard(options={"time_limit": 1.5}))
        urgent = self.daemon.under_way(hard(priority=1))
        self.daemon.until(urgent, lambda job: job["stats"]["seconds"] > 1.6)
        self.assertEqual((self.daemon.get(path_of(slow))["state"], self.paused()), ("running", 1))
        self.daemon.cancel(urgent)
        ended = self.daemon.wait(slow)
        self.assertEqual((ended["stop_reason"], self.paused()), ("time_limit", 0))
        self.assertLess(ended["stats"]["seconds"], 3)
        self.assertNotIn("queued again", self.daemon.log.read_text())
        self.assert_sound_history(ended)

    def test_the_lowest_priority_is_paused(self):
        self.restart("--workers", "2", "--preempt")
        low, middle, _ = (self.daemon.under_way(hard(priority=k)) for k in (0, 1, 2))
        time.sleep(0.5)
        before = self.seconds_of(low), self.seconds_of(middle)
        eventually(lambda: self.seconds_of(middle) > before[1] + 0.3)
        self.assertEqual(self.seconds_of(low), before[0])

    def test_no_more_are_paused_than_there_are_workers(self):
        slow, urgent = (self.daemon.under_way(hard(priority=k)) for k in (0, 1))
        third = self.assert_waits(tiny(priority=2))
        cancelled = self.daemon.cancel(slow)
        self.assertEqual((cancelled["state"], cancelled["status"]), ("cancelled", "feasible"))
        self.assertEqual(self.daemon.wait(third)["status"], "optimal")
        self.daemon.cancel(urgent)
        self.assertEqual(self.paused(), 0)
        self.daemon.under_way(hard())
        self.assert_waits(tiny())

    def test_a_paused_job_survives_a_restart(self):
        for stop in (self.daemon.stop, self.daemon.kill):
            slow, urgent = (self.daemon.under_way(hard(priority=k)) for k in (0, 1))
            stop()
            self.daemon.start(*self.FLAGS)
            self.daemon.cancel(urgent)
            seconds = self.seconds_of(slow)
            self.daemon.until(slow, lambda job: job["stats"]["seconds"] > seconds + 0.1)
            self.assertLessEqual(self.daemon.cancel(slow)["objective"], slow["objective"])

    def test_a_paused_job_goes_on_before_a_queued_one_of_its_priority(self):
        slow = self.daemon.under_way(hard())
        queued = self.assert_waits(tiny())
        self.daemon.solve(tiny(priority=1))
        eventually(lambda: self.paused() == 0)
        self.assertEqual(self.daemon.get(path_of(queued))["state"], "queued")
        self.assertEqual(self.daemon.call("DELETE", path_of(slow)).status, 204)
        self.assertEqual(self.daemon.wait(queued)["status"], "optimal")


@needs_postgres
class ClusterPreemptionTest(ServiceTest):
    FLAGS = ("--workers", "1", "--preempt")

    def setUp(self):
        """The first daemon is busy, and the second is idle."""
        super().setUp()
        self.daemon.under_way(hard())
        self.second = self.another(*self.FLAGS)
        self.second.get("/readyz")

    def pauses(self):
        return (self.daemon.log.read_text() + self.second.log.read_text()).count(" paused for ")

    def test_an_idle_daemon_takes_the_job_and_none_is_paused(self):
        for _ in range(5):
            self.assertEqual(self.daemon.solve(tiny(priority=1))["status"], "optimal")
            self.second.get("/readyz")
        self.assertEqual(self.pauses(), 0)

    def test_only_the_job_that_it_has_no_worker_for_pauses_one(self):
        self.daemon.expect(201, "POST", "/v1/batches", {"jobs": [hard(priority=1)] * 2})
        eventually(lambda: len(self.daemon.ids("state=running")) == 3)
        self.assertEqual(self.pauses(), 1)

    def test_a_frozen_daemon_is_not_waited_for_long(self):
        with self.second.paused():
            self.assertEqual(self.daemon.solve(tiny(priority=1))["status"], "optimal")

    def test_of_two_busy_daemons_only_one_pauses_a_job(self):
        self.second.under_way(hard())
        front = self.another("--workers", "0")
        for count in range(1, 9):
            front.solve(tiny(priority=1))
            self.assertEqual(self.pauses(), count)
