"""What survives a stop, a crash and a full disk."""

import resource
import signal

from harness import ServiceTest, about_sqlite, path_of
from instances import hard, one_bin_each, tiny


class RestartTest(ServiceTest):
    def interrupt_and_resume(self, how):
        request = hard(start=one_bin_each(hard()))
        job = self.daemon.under_way(request)
        before = self.daemon.until(job, lambda job: job["stats"]["seconds"] > 0.2)
        points = self.daemon.history(job, "progress")
        self.daemon.stop(how)

        self.daemon.start("--workers", "0")
        queued = self.daemon.until(job, lambda job: job["state"] == "queued")
        self.assertIsNone(queued["stop_reason"])
        self.assertLessEqual(queued["objective"], before["objective"])
        self.assertGreaterEqual(queued["bound"], before["bound"])
        self.assert_feasible(request, queued)

        self.restart("--workers", "1")
        self.daemon.until(job, lambda job: job["stats"]["seconds"] > queued["stats"]["seconds"])
        after = self.daemon.cancel(job)
        self.assertEqual((after["state"], after["started_at"]), ("cancelled", before["started_at"]))
        self.assert_sound_history(after)
        self.assertEqual(self.daemon.history(job, "progress")[: len(points)], points)
        sources = [found["source"] for found in self.daemon.history(job, "incumbents")]
        self.assertEqual(sources.count("start"), 1)

    def test_a_running_job_goes_on_after_a_crash(self):
        self.interrupt_and_resume(signal.SIGKILL)
        self.assertEqual(self.daemon.query("SELECT attempts, crashes FROM jobs"), [(2, 1)])

    def test_a_running_job_goes_on_after_sigterm(self):
        self.interrupt_and_resume(signal.SIGTERM)
        self.assertEqual(self.daemon.query("SELECT attempts, crashes FROM jobs"), [(2, 0)])

    def test_a_job_goes_on_with_its_statistics_and_the_time_that_is_left(self):
        job = self.daemon.under_way(hard(options={"time_limit": 1000}))
        self.daemon.stop(signal.SIGINT)
        self.daemon.query(
            "UPDATE jobs SET seconds = 999.9, nodes = 1000000, lp_iterations = 2000000,"
            " columns = 3000000, cuts = '{\"subset_row\":4000000}'"
        )
        self.daemon.start()
        job = self.daemon.wait(job)
        stats = job["stats"]
        self.assertEqual(job["stop_reason"], "time_limit")
        self.assertGreaterEqual(stats["seconds"], 1000)
        counts = [stats["nodes"], stats["lp_iterations"], stats["columns"]]
        self.assertEqual([n // 10**6 for n in counts + [stats["cuts"]["subset_row"]]], [1, 2, 3, 4])

    def test_a_job_goes_on_from_its_stored_bound(self):
        job = self.daemon.under_way(hard())
        self.daemon.stop()
        self.daemon.query("UPDATE jobs SET bound = objective")
        self.daemon.start()
        self.assertEqual(self.daemon.wait(job)["stop_reason"], "proved")

    def test_a_job_that_cannot_be_read_back_fails_alone(self):
        job = self.daemon.under_way(hard())
        self.daemon.stop()
        self.daemon.query("UPDATE requests SET request = '{}'")
        self.daemon.start("--workers", "1")
        job = self.daemon.wait(job)
        self.assertEqual((job["state"], job["stop_reason"]), ("failed", "error"))
        self.assertIn("could not be read", job["error"]["detail"])
        self.assert_feasible(hard(), job)
        self.assertEqual(self.daemon.solve(tiny())["status"], "optimal")

    def test_a_cancellation_and_a_deletion_survive_a_crash(self):
        cancelled = self.daemon.cancel(self.daemon.under_way(hard()))
        self.daemon.call("DELETE", path_of(self.daemon.under_way(hard())))
        self.daemon.kill()
        self.daemon.start()
        self.assertEqual(self.daemon.get(path_of(cancelled)), cancelled)
        self.assertEqual(self.daemon.ids(), [cancelled["id"]])
        self.assertEqual(self.daemon.query("SELECT count(DISTINCT job) FROM events"), [(1,)])
        self.assertEqual(self.daemon.query("SELECT count(*) FROM requests"), [(1,)])

    def test_stopping_answers_those_who_wait(self):
        job = self.daemon.under_way(hard())
        waiter = self.daemon.send("GET", path_of(job, "?wait=60"))
        stream = self.daemon.events(job)
        self.daemon.get("/v1/jobs")
        self.daemon.stop()
        reply = self.daemon.receive(waiter)
        self.assertEqual((reply.status, reply.json["id"]), (200, job["id"]))
        names = {message.name for message in stream}
        self.assertEqual(names - {":"}, {"incumbent", "progress"})

    @about_sqlite
    def test_a_full_disk_refuses_changes_and_loses_nothing(self):
        running = self.daemon.under_way(hard())
        queued = self.daemon.submit(tiny())
        pid = self.daemon.process.pid
        limits = resource.prlimit(pid, resource.RLIMIT_FSIZE)
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (4096, limits[1]))
        self.assert_problem(self.daemon.call("POST", "/v1/jobs", tiny()), 507, "full")
        self.assert_problem(self.daemon.call("DELETE", path_of(running)), 507, "full")
        self.assertEqual(self.daemon.ids(), [queued["id"], running["id"]])
        resource.prlimit(pid, resource.RLIMIT_FSIZE, limits)
        self.assert_sound_history(self.daemon.cancel(running))
        self.assertEqual(self.daemon.wait(queued)["status"], "optimal")
