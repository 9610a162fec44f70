"""Batches: all or none, in their order."""

from concurrent.futures import ThreadPoolExecutor

from harness import ServiceTest, needs_postgres, path_of
from instances import bin_packing, hard, tiny


def batch_path(batch, tail=""):
    return f"/v1/batches/{batch['id']}{tail}"


class BatchTest(ServiceTest):
    def send(self, requests, query="", key=None):
        headers = {"Idempotency-Key": key} if key else {}
        return self.daemon.call("POST", f"/v1/batches?{query}", {"jobs": requests}, headers)

    def test_jobs_come_back_in_their_order(self):
        requests = [bin_packing(9, [5] * (1 + k % 7), priority=k % 3) for k in range(1000)]
        reply = self.send(requests, "wait=20&label=run=7")
        batch = reply.json
        self.assertEqual((reply.status, reply.headers["Location"]), (201, batch_path(batch)))
        self.assertEqual([job["objective"] for job in batch["jobs"]],
                         [1 + k % 7 for k in range(1000)])
        self.assertEqual(batch["counts"],
                         dict(queued=0, running=0, finished=1000, cancelled=0, failed=0))
        last = batch["jobs"][-1]
        self.assertEqual((last["batch"], last["labels"]), (batch["id"], {"run": "7"}))
        self.assertEqual(self.daemon.get(path_of(last)), last)
        self.assert_sound_history(last)
        self.assertEqual(self.daemon.get(batch_path(batch)), batch)
        bare = self.daemon.get(batch_path(batch, "?solutions=false"))
        self.assertNotIn("solution", bare["jobs"][0])

    def test_a_waiting_batch_keeps_the_order_of_priorities(self):
        first, urgent = self.send([hard(), hard(priority=1)], "wait=0.1").json["jobs"]
        self.assertEqual((first["state"], urgent["state"]), ("queued", "running"))
        behind = self.send([tiny()], "wait=0.1").json
        self.assertEqual(behind["counts"]["queued"], 1)

    def test_a_slow_job_among_quick_ones_goes_on_after_the_commit(self):
        self.restart("--workers", "2")
        jobs = self.send([tiny(), hard(), *[tiny()] * 50], "wait=0.1").json["jobs"]
        self.assertEqual(self.daemon.wait(jobs[-1])["status"], "optimal")
        self.daemon.until(jobs[1], lambda job: job["gap"] is not None)
        self.assert_sound_history(self.daemon.cancel(jobs[1]))
        self.assertEqual(self.daemon.ids()[::-1], [job["id"] for job in jobs])

    def test_a_refusal_points_into_its_job_and_stores_none(self):
        for requests, pointer in [
            ([tiny(), bin_packing(9, [4, -1])], "/jobs/1/problem/items/1/size"),
            ([tiny(), tiny(), 7], "/jobs/2"),
            ([tiny(callback_url="https://plan.invalid")], "/jobs/0/callback_url"),
            ([tiny()] * 1001, "/jobs"),
            ([], "/jobs"),
        ]:
            reply = self.send(requests)
            self.assertEqual((reply.status, reply.json["pointer"]), (422, pointer))
        self.assert_problem(self.daemon.call("POST", "/v1/batches", b"{"), 400)
        self.assert_problem(self.daemon.call("POST", "/v1/batches", tiny()), 422)
        self.assertEqual(self.daemon.ids(), [])

    def test_the_queue_takes_all_or_none(self):
        self.restart("--workers", "0", "--max-queue", "3")
        self.assertEqual(self.send([tiny()] * 2).status, 201)
        self.assert_problem(self.send([tiny()] * 2), 429)
        self.assertEqual(len(self.daemon.ids()), 2)

    def test_a_batch_that_can_never_fit_is_not_told_to_retry(self):
        self.send([tiny()] * 4, key="earlier")
        self.restart("--workers", "0", "--max-queue", "3")
        reply = self.send([tiny()] * 4)
        self.assert_problem(reply, 422, "4 jobs, but --max-queue lets only 3")
        self.assertEqual((reply.json["pointer"], reply.headers["Retry-After"]), ("/jobs", None))
        self.assertEqual(self.send([tiny()] * 4, key="earlier").status, 200)

    def test_a_repeated_batch_counts_its_deleted_jobs(self):
        first = self.send([tiny()] * 3, "wait=20", "k").json
        self.daemon.call("DELETE", path_of(first["jobs"][0]))
        again = self.send([tiny()] * 3, key="k").json
        self.assertEqual((again["jobs"], again["deleted"]), (first["jobs"][1:], 1))

    def test_a_key_finds_its_batch_again(self):
        requests = [tiny(name="a"), tiny(name="b")]
        with ThreadPoolExecutor(4) as pool:
            replies = list(pool.map(lambda _: self.send(requests, "wait=20", "k"), range(4)))
        self.assertEqual(sorted(reply.status for reply in replies), [200, 200, 200, 201])
        self.daemon.kill()
        self.daemon.start()
        self.assertEqual(self.send(requests, key="k").json, replies[0].json)
        self.assert_problem(self.send(requests[::-1], key="k"), 409)
        self.assertEqual(len(self.daemon.ids()), 2)

    def test_a_cancel_stops_what_has_not_ended(self):
        batch = self.send([tiny(), hard(), tiny()]).json
        self.daemon.until(batch["jobs"][1], lambda job: job["objective"])
        self.assertEqual(self.daemon.get(batch_path(batch, "?wait=0.05"))["counts"]["queued"], 1)
        waiting = self.daemon.send("GET", batch_path(batch, "?wait=60"))
        jobs = self.daemon.expect(200, "POST", batch_path(batch, "/cancel"))["jobs"]
        self.assertEqual([job["state"] for job in jobs], ["finished", "cancelled", "cancelled"])
        self.assertEqual(self.daemon.receive(waiting).json["jobs"], jobs)

    def test_a_batch_goes_with_its_last_job(self):
        self.restart("--workers", "0")
        batch = self.send([tiny()] * 2).json
        waiting = self.daemon.send("GET", batch_path(batch, "?wait=60"))
        self.daemon.call("DELETE", path_of(batch["jobs"][1]))
        self.assertEqual(self.daemon.get(batch_path(batch))["jobs"], batch["jobs"][:1])
        self.daemon.call("DELETE", path_of(batch["jobs"][0]))
        self.assert_problem(self.daemon.receive(waiting), 404, "no batch")
        self.assert_problem(self.daemon.call("POST", batch_path(batch, "/cancel")), 404)

    @needs_postgres
    def test_a_front_end_waits_for_and_cancels_the_jobs_of_others(self):
        self.restart("--workers", "0")
        self.another("--workers", "2")
        self.assertEqual(self.send([tiny()] * 50, "wait=20").json["counts"]["finished"], 50)
        batch = self.send([hard()] * 3).json
        self.daemon.until(batch["jobs"][0], lambda job: job["objective"])
        cancelled = self.daemon.expect(200, "POST", batch_path(batch, "/cancel"))
        self.assertEqual(cancelled["counts"]["cancelled"], 3)
