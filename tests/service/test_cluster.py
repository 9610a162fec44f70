"""Several daemons on one PostgreSQL look like one to their clients."""

from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

from harness import PATIENCE, ServiceTest, eventually, needs_postgres, path_of, run_cleaved
from instances import cut_list, hard, tiny


@needs_postgres
class StartTest(ServiceTest):
    FLAGS = None

    def refusal(self, url):
        done = run_cleaved("--listen", "127.0.0.1:0", "--db", url)
        self.assertEqual(done.returncode, 1, done.stderr)
        return done.stdout + done.stderr

    def test_daemons_start_at_once_on_an_empty_database(self):
        daemons = [self.new_daemon(self.daemon.url) for _ in range(6)]
        with ThreadPoolExecutor(len(daemons)) as pool:
            list(pool.map(lambda daemon: daemon.start("--workers", "1"), daemons))
        ids = [daemon.solve(tiny())["id"] for daemon in daemons]
        for daemon in daemons:
            self.assertEqual(daemon.ids(), ids[::-1])

    def test_a_start_leaves_the_jobs_of_other_daemons_running(self):
        job = self.daemon.start("--workers", "1").under_way(hard())
        self.another("--workers", "1").stop()
        self.assertEqual(self.daemon.get(path_of(job))["state"], "running")
        self.assertEqual(self.daemon.query("SELECT attempts, crashes FROM jobs"), [(1, 0)])

    def test_a_newer_format_is_refused(self):
        self.daemon.start().stop()
        self.daemon.query("UPDATE cleave_format SET version = 1000")
        self.assertIn("newer", self.refusal(self.daemon.url))
        self.assertEqual(self.daemon.query("SELECT version FROM cleave_format"), [(1000,)])

    def test_the_log_names_the_database_without_its_password(self):
        parts = urlsplit(self.daemon.url)
        in_query = self.daemon.url.replace(f":{parts.password}", "") + f"?password={parts.password}"
        for url in (self.daemon.url, in_query):
            log = self.new_daemon(url).start().log.read_text()
            self.assertIn(parts.path[1:], log)
            self.assertNotIn(parts.password, log)

    def test_no_refusal_repeats_the_password(self):
        url, password = self.daemon.url, urlsplit(self.daemon.url).password
        self.assertIn("does not exist", self.refusal(url + "_absent"))
        for wrong in [
            url + "_absent",
            url + "?no_such_option=1",
            url + "?sslmode",
            url.replace(password, password + "x"),
            url.replace(password, password + "%zz"),
            url.replace("@", "@["),
        ]:
            self.assertNotIn(password, self.refusal(wrong))


@needs_postgres
class FrontEndTest(ServiceTest):
    """Clients talk to `daemon`, and `worker` does all the solving."""

    FLAGS = ("--workers", "0")

    def setUp(self):
        super().setUp()
        self.worker = self.another("--workers", "1")

    def test_a_front_end_waits_for_the_result(self):
        job = self.daemon.solve(cut_list())
        self.assertEqual((job["status"], job["objective"]), ("optimal", 2))
        self.assertEqual(self.worker.get(path_of(job)), job)
        self.assert_sound_history(job)

    def test_progress_shows_and_a_cancellation_frees_the_worker(self):
        job = self.daemon.under_way(hard())
        self.assert_feasible(hard(), job)
        self.daemon.until(job, lambda later: later["stats"]["seconds"] > job["stats"]["seconds"])
        waiter = self.worker.send("GET", path_of(job, f"?wait={PATIENCE}"))
        cancelled = self.daemon.cancel(job)
        self.assertEqual(cancelled["state"], "cancelled")
        self.assertEqual(self.worker.receive(waiter).json, cancelled)
        self.assertEqual(self.daemon.solve(tiny())["status"], "optimal")
        self.assertEqual(self.worker.get(path_of(job)), cancelled)
        self.assert_sound_history(cancelled)

    def test_a_deletion_frees_the_worker_and_ends_its_streams(self):
        job = self.daemon.under_way(hard())
        stream = self.worker.events(job)
        self.assertEqual(self.daemon.call("DELETE", path_of(job)).status, 204)
        self.assertNotIn("end", [message.name for message in stream])
        self.assert_problem(self.worker.call("GET", path_of(job)), 404)
        self.assertEqual(self.daemon.solve(tiny())["status"], "optimal")

    def test_events_stream_from_another_daemon(self):
        blocker = self.daemon.under_way(hard())
        job = self.daemon.submit(hard())
        stream = (message for message in self.daemon.events(job) if message.name != ":")
        self.worker.cancel(blocker)
        seen = [next(stream)]
        ended = self.worker.cancel(job)
        *seen, last = *seen, *stream
        self.assertEqual((last.name, last.data["state"]), ("end", "cancelled"))
        numbers = [message.id for message in seen]
        self.assertEqual(numbers, sorted(set(numbers)))
        for kind in ("progress", "incumbents"):
            self.assertLessEqual({row["seq"] for row in self.worker.history(ended, kind)},
                                 set(numbers))

    def test_one_key_sent_to_every_daemon_at_once_makes_one_job(self):
        def post(daemon, key, request=tiny()):
            return daemon.call("POST", "/v1/jobs?wait=20", request, {"Idempotency-Key": key})

        for key in "abcde":
            with ThreadPoolExecutor(8) as pool:
                replies = list(pool.map(post, [self.daemon, self.worker] * 4, key * 8))
            self.assertEqual(sorted(reply.status for reply in replies), [200] * 7 + [201])
            self.assertEqual(len({reply.json["id"] for reply in replies}), 1)
            self.assertEqual({reply.json["state"] for reply in replies}, {"finished"})
        self.assertEqual(len(self.daemon.ids()), 5)
        self.assert_problem(post(self.worker, "a", cut_list()), 409)

    def test_jobs_are_claimed_by_priority_and_then_by_age(self):
        blocker = self.daemon.under_way(hard())
        daemons = [self.daemon, self.worker] * 2
        jobs = [each.submit(hard(priority=rank)) for each, rank in zip(daemons, (0, 5, 5, 9))]
        self.daemon.cancel(blocker)
        for k in (3, 1, 2, 0):
            self.assertEqual(eventually(lambda: self.daemon.ids("state=running")), [jobs[k]["id"]])
            self.daemon.cancel(jobs[k])

    def test_a_busy_daemon_leaves_its_jobs_to_an_idle_one(self):
        self.worker.under_way(hard())
        self.another("--workers", "1")
        self.assertEqual(self.worker.solve(tiny())["status"], "optimal")

    def test_every_daemon_reports_the_depth_of_the_whole_queue(self):
        self.daemon.under_way(hard())
        for daemon in (self.daemon, self.worker, self.daemon):
            daemon.submit(tiny())
        for daemon in (self.daemon, self.worker):
            eventually(lambda: b"cleave_queue_depth 3\n" in daemon.call("GET", "/metrics").content)
