"""The queue: order, listing, limits, cancelling and deleting."""

import time

from harness import ServiceTest, path_of
from instances import cut_list, hard, largest, tiny


class QueueTest(ServiceTest):
    def test_higher_priority_runs_first_and_then_arrival(self):
        blocker = self.daemon.under_way(hard())
        priorities = {"d": 0, "b": 5, "f": -1, "e": 0, "a": 9, "c": 5}
        jobs = {
            name: self.daemon.submit(hard(name=name, priority=priority))
            for name, priority in priorities.items()
        }
        self.daemon.cancel(blocker)
        for name in "abcdef":
            self.daemon.until(jobs[name], lambda job: job["state"] == "running")
            self.assertEqual(self.daemon.ids("state=running"), [jobs[name]["id"]])
            self.daemon.cancel(jobs[name])

    def test_as_many_jobs_run_as_there_are_workers(self):
        self.restart("--workers", "2")
        jobs = [self.daemon.under_way(hard()), self.daemon.under_way(hard())]
        third = self.daemon.submit(tiny(), "wait=0.1")
        self.assertEqual(third["state"], "queued")
        self.daemon.cancel(jobs[0])
        self.assertEqual(self.daemon.wait(third)["status"], "optimal")
        self.assertEqual(self.daemon.ids("state=running"), [jobs[1]["id"]])

    def test_a_list_is_filtered_and_newest_first(self):
        done = self.daemon.solve(tiny())
        self.restart("--workers", "0")
        bars, bins = (self.daemon.submit(request)["id"] for request in (cut_list(), tiny()))
        for query, ids in [
            ("state=&type=&limit=&cursor=", [bins, bars, done["id"]]),
            ("state=queued", [bins, bars]),
            ("type=bin_packing", [bins, done["id"]]),
            ("state=queued&type=cutting_stock", [bars]),
            ("state=failed", []),
        ]:
            self.assertEqual(self.daemon.ids(query), ids, query)
        del done["solution"]
        self.assertEqual(self.daemon.get("/v1/jobs?state=finished"), {"jobs": [done], "next": None})

    def test_pages_hold_still_while_jobs_come_and_go(self):
        ids = [self.daemon.submit(tiny())["id"] for _ in range(6)][::-1]
        seen, cursors = [], [""]
        while cursors[-1] is not None:
            page = self.daemon.get(f"/v1/jobs?limit=2&cursor={cursors[-1]}")
            seen += [job["id"] for job in page["jobs"]]
            cursors.append(page["next"])
            self.daemon.call("DELETE", path_of(page["jobs"][-1]))
            self.daemon.submit(tiny())
        self.assertEqual((seen, len(cursors)), (ids, 4))

    def test_wait_holds_the_reply_until_its_time_or_the_end(self):
        began = time.monotonic()
        job = self.daemon.submit(hard(), "wait=0.2")
        self.assertEqual(self.daemon.get(path_of(job, "?wait=0.2"))["state"], "running")
        self.assertGreaterEqual(time.monotonic() - began, 0.4)
        waiters = [self.daemon.send("GET", path_of(job, "?wait=60")) for _ in range(50)]
        self.daemon.send("GET", path_of(job, "?wait=60")).close()
        cancelled = self.daemon.cancel(job)
        for waiter in waiters:
            self.assertEqual(self.daemon.receive(waiter).json, cancelled)


class StopTest(ServiceTest):
    def assert_stopped(self, request, job, state, reason):
        self.assertEqual((job["state"], job["stop_reason"]), (state, reason))
        self.assertEqual(job["status"], "feasible")
        self.assertLess(job["bound"], job["objective"])
        self.assertAlmostEqual(job["gap"], 1 - job["bound"] / job["objective"])
        self.assert_feasible(request, job)
        self.assert_sound_history(job)

    def test_each_limit_keeps_the_solution_and_the_bound(self):
        for query, reason in [
            ("time_limit=0.3", "time_limit"),
            ("gap=0.5", "gap"),
            ("method=heuristic", "heuristic"),
        ]:
            with self.subTest(query):
                self.assert_stopped(hard(), self.daemon.solve(hard(), query), "finished", reason)

    def test_job_memory_ends_only_the_job(self):
        self.restart("--job-memory", "16K")
        job = self.daemon.solve(hard())
        self.assertEqual((job["state"], job["stop_reason"]), ("finished", "memory_limit"))

    def test_cancelling_a_running_job(self):
        job = self.daemon.cancel(self.daemon.under_way(hard()))
        self.assert_stopped(hard(), job, "cancelled", "cancelled")
        self.assertEqual(self.daemon.cancel(job), job)
        self.assertEqual(self.daemon.solve(tiny())["status"], "optimal")

    def test_cancelling_the_largest_job(self):
        request = largest()
        job = self.daemon.cancel(self.daemon.under_way(request))
        self.assert_stopped(request, job, "cancelled", "cancelled")

    def test_a_job_cancelled_in_the_queue_never_runs(self):
        blocker = self.daemon.under_way(hard())
        job = self.daemon.cancel(self.daemon.submit(tiny()))
        self.assertEqual((job["state"], job["stop_reason"]), ("cancelled", "cancelled"))
        self.assertEqual((job["status"], job["started_at"]), ("unknown", None))
        self.assertIsNotNone(job["finished_at"])
        self.daemon.cancel(blocker)
        self.daemon.solve(tiny())
        self.assertEqual(self.daemon.get(path_of(job)), job)

    def test_cancelling_a_finished_job_changes_nothing(self):
        job = self.daemon.solve(tiny())
        self.assertEqual(self.daemon.cancel(job), job)

    def test_deleting_a_job_in_any_state(self):
        jobs = [self.daemon.solve(tiny()), self.daemon.under_way(hard())]
        jobs.append(self.daemon.submit(hard()))
        waiters = [self.daemon.send("GET", path_of(job, "?wait=60")) for job in jobs[1:]]
        for job in reversed(jobs):
            reply = self.daemon.call("DELETE", path_of(job))
            self.assertEqual((reply.status, reply.content), (204, b""))
            self.assert_problem(self.daemon.call("GET", path_of(job)), 404)
        for waiter in waiters:
            self.assert_problem(self.daemon.receive(waiter), 404)
        # The worker is free again, and the new job inherits nothing from those before it.
        job = self.daemon.solve(cut_list())
        self.assert_sound_history(job)
        self.assertEqual(self.daemon.ids(), [job["id"]])
