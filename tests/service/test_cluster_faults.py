"""A daemon that dies, is paused or is cut off, and a PostgreSQL that goes away."""

import signal
import subprocess
import time
from contextlib import closing
from urllib.parse import urlsplit

import postgres
from harness import ServiceTest, eventually, needs_postgres, path_of
from instances import hard, one_bin_each, tiny


@needs_postgres
class TakeoverTest(ServiceTest):
    """`daemon` is a front end that outlives the others."""

    FLAGS = ("--workers", "0")

    def await_attempt(self, job, number):
        eventually(lambda: self.daemon.query("SELECT attempts FROM jobs") == [(number,)])
        taken = self.daemon.get(path_of(job))["stats"]["seconds"]
        return self.daemon.until(job, lambda job: job["stats"]["seconds"] > taken)

    def test_a_lease_is_kept_for_as_long_as_its_daemon_lives(self):
        self.another("--workers", "1")
        job = self.daemon.under_way(hard())
        self.another("--workers", "1")
        self.daemon.until(job, lambda job: job["stats"]["seconds"] > 3)
        self.assertEqual(self.daemon.query("SELECT attempts FROM jobs"), [(1,)])

    def test_another_daemon_goes_on_from_the_stored_incumbent_and_bound(self):
        first = self.another("--workers", "1")
        before = self.daemon.under_way(hard(start=one_bin_each(hard())))
        self.another("--workers", "1")
        first.kill()
        after = self.await_attempt(before, 2)
        self.assertLessEqual(after["objective"], before["objective"])
        self.assertGreaterEqual(after["bound"], before["bound"])
        self.assertEqual(after["started_at"], before["started_at"])
        self.assert_sound_history(self.daemon.cancel(after))
        sources = [found["source"] for found in self.daemon.history(after, "incumbents")]
        self.assertEqual(sources.count("start"), 1)

    def assert_fenced(self, first, absence):
        job = first.under_way(hard())
        second = self.another("--workers", "1")
        with absence:
            self.await_attempt(job, 2)
            second.stop()
            ended = self.daemon.cancel(job)
            history = self.daemon.query("SELECT * FROM events ORDER BY seq")
        # Its one worker is free only once it has learnt that the job is no longer its own.
        later = eventually(lambda: (reply := first.call("POST", "/v1/jobs", tiny())).status == 201
                           and reply.json)
        self.assertEqual(self.daemon.wait(later)["status"], "optimal")
        self.daemon.call("DELETE", path_of(later))
        for daemon in (first, self.daemon):
            self.assertEqual(daemon.get(path_of(job)), ended)
        self.assertEqual(self.daemon.query("SELECT * FROM events ORDER BY seq"), history)
        self.assert_sound_history(ended)

    def test_a_daemon_that_was_paused_cannot_overwrite_its_successor(self):
        first = self.another("--workers", "1")
        self.assert_fenced(first, first.paused())

    def test_nor_can_one_that_was_cut_off(self):
        link = self.enterContext(closing(postgres.Link(self.daemon.url)))
        self.assert_fenced(self.new_daemon(link.url).start("--workers", "1"), link.cut())

    def test_nor_can_it_disturb_a_successor_that_is_still_running(self):
        first = self.another("--workers", "1")
        job = first.under_way(hard())
        self.another("--workers", "1")
        with first.paused():
            self.await_attempt(job, 2)
        self.assertEqual(self.daemon.solve(tiny())["status"], "optimal")
        running = "SELECT attempts FROM jobs WHERE state = 'running'"
        self.assertEqual(self.daemon.query(running), [(2,)])
        self.assert_sound_history(first.cancel(job))


@needs_postgres
class OutageTest(ServiceTest):
    def new_database(self):
        self.server = self.enterContext(closing(postgres.Server()))
        return self.server.url

    def test_clients_are_told_to_come_back_and_results_are_kept(self):
        front = self.another("--workers", "0")
        ended = front.solve(tiny())
        job = front.under_way(hard(options={"time_limit": 2}))
        with self.server.away():
            for daemon in (front, self.daemon):
                for call in [
                    ("POST", "/v1/jobs", tiny()),
                    ("GET", "/v1/jobs"),
                    ("GET", path_of(ended, "/request")),
                    ("DELETE", path_of(ended)),
                ]:
                    reply = daemon.call(*call)
                    self.assert_problem(reply, 503)
                    self.assertGreater(int(reply.headers["Retry-After"]), 0)
                    self.assertNotIn(urlsplit(self.server.url).password.encode(), reply.content)
                daemon.get("/healthz")
                self.assert_problem(daemon.call("GET", "/readyz"), 503, "database")
            time.sleep(2.5)  # past the job's time limit, and past its lease
        eventually(lambda: front.call("GET", "/v1/jobs").status == 200)
        job = eventually(lambda: front.call("GET", path_of(job, "?wait=20")).json.get("finished_at")
                         and front.get(path_of(job)))
        self.assertEqual((job["state"], job["stop_reason"]), ("finished", "time_limit"))
        self.assertEqual(front.query("SELECT attempts, crashes FROM jobs"), [(1, 0), (1, 0)])
        self.assertEqual(front.solve(tiny())["status"], "optimal")
        self.assert_sound_history(job)
        for daemon in (front, self.daemon):
            self.assertNotIn(urlsplit(self.server.url).password, daemon.log.read_text())


@needs_postgres
class SlowServerTest(ServiceTest):
    FLAGS = None

    def test_a_large_job_may_take_longer_to_send_than_a_transaction_may_idle(self):
        link = self.enterContext(closing(postgres.Link(self.daemon.url, bytes_per_second=2e6)))
        daemon = self.new_daemon(link.url).start("--workers", "0")
        items = [{"size": 1, "id": "x" * 250}] * 8000
        request = {"problem": {"type": "bin_packing", "capacity": 1, "items": items}}
        daemon.expect(201, "POST", "/v1/jobs", request, {"Idempotency-Key": "k"})

    def test_statements_that_time_out_leave_no_backend_behind(self):
        self.daemon.start("--workers", "0")
        lock = "BEGIN; LOCK TABLE jobs; SELECT pg_sleep(60)"
        holder = subprocess.Popen(["psql", "-Xqc", lock, self.daemon.url], stderr=subprocess.PIPE)
        self.addCleanup(holder.communicate)
        self.addCleanup(holder.send_signal, signal.SIGINT)
        ours = "FROM pg_stat_activity WHERE datname = current_database()"
        eventually(lambda: self.daemon.query(f"SELECT 1 {ours} AND wait_event = 'PgSleep'"))
        clients = [self.daemon.send("GET", path) for path in ("/v1/jobs", "/v1/jobs", "/readyz")]
        for client in clients:
            self.assert_problem(self.daemon.receive(client), 503, "database")
        stale = "wait_event_type = 'Lock' AND query_start < now() - interval '4 s'"
        eventually(lambda: not self.daemon.query(f"SELECT 1 {ours} AND {stale}"))

    def test_of_several_hosts_only_one_that_takes_writes_is_used(self):
        standby = self.enterContext(closing(postgres.Server()))
        parts, first = urlsplit(self.daemon.url), urlsplit(standby.url)
        postgres.query(standby.url, f"CREATE DATABASE {parts.path[1:]}")
        postgres.query(standby.url, f"ALTER ROLE cleave PASSWORD '{parts.password}'")
        read_only = "ALTER ROLE cleave SET default_transaction_read_only = on"
        postgres.query(standby.url.replace(first.password, parts.password), read_only)
        both = self.daemon.url.replace("@", f"@127.0.0.1:{first.port},")
        daemon = self.new_daemon(both).start("--workers", "1")
        job = daemon.solve(tiny())
        self.assertEqual(daemon.ids(), [job["id"]])


@needs_postgres
class DamageTest(ServiceTest):
    FLAGS = ("--workers", "0")

    def test_a_damaged_request_fails_its_job_alone(self):
        items = [{"size": 1, "id": str(hash(k / 7))} for k in range(2000)]
        problem = {"type": "bin_packing", "capacity": 1, "items": items}
        job = self.daemon.submit({"problem": problem})
        behind = self.daemon.submit(tiny())
        where = "SELECT reltoastrelid::regclass::text FROM pg_class WHERE relname = 'requests'"
        ((chunks,),) = self.daemon.query(where)
        disguise = f"UPDATE pg_class SET relkind = '%s' WHERE oid = '{chunks}'::regclass"
        for sql in (disguise % "r", f"DELETE FROM {chunks} WHERE chunk_seq = 1", disguise % "t"):
            self.daemon.query(sql)
        self.another("--workers", "1")
        self.assertEqual(self.daemon.wait(behind)["status"], "optimal")
        self.assertIn("damaged", self.daemon.wait(job)["error"]["detail"])
        self.assertEqual(self.daemon.call("DELETE", path_of(job)).status, 204)
