"""Submitting jobs, and what comes back."""

import json
from concurrent.futures import ThreadPoolExecutor

from harness import ServiceTest, path_of
from instances import cut_list, hard, one_bin_each, tiny

DATE = r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$"


class SubmitTest(ServiceTest):
    def test_a_solved_job_has_every_field(self):
        request = tiny(name="order 4711", priority=3)
        reply = self.daemon.call("POST", "/v1/jobs?wait=20", request)
        job = reply.json
        self.assertEqual((reply.status, reply.headers["Location"]), (201, path_of(job)))
        self.assertEqual(reply.headers["Content-Type"], "application/json")
        self.assertEqual(self.daemon.get(path_of(job)), job)
        self.assert_feasible(request, job)
        self.assert_sound_history(job)
        dates = [job.pop(f"{moment}_at") for moment in ("created", "started", "finished")]
        self.assertEqual(dates, sorted(dates))
        for date in dates:
            self.assertRegex(date, DATE)
        stats = job.pop("stats")
        self.assertEqual(
            list(stats),
            ["method", "seconds", "nodes", "threads", "lp_iterations", "glpk_iterations",
             "columns", "cuts"]
        )
        self.assertEqual(stats["method"], "branch_cut_price")
        self.assertIn("subset_row", stats["cuts"])
        del job["id"], job["solution"]
        expected = dict(name="order 4711", type="bin_packing", sense="min", priority=3)
        expected |= dict(state="finished", status="optimal", stop_reason="proved")
        expected |= dict(objective=2, bound=2, gap=0, warnings=[], shortage=None, error=None)
        expected |= dict(labels={}, batch=None, callback=None, questions=[])
        self.assertEqual(job, expected)

    def test_a_queued_job_has_nulls(self):
        self.restart("--workers", "0")
        job = self.daemon.submit(tiny(), "wait=0.05")
        self.assertEqual((job["state"], job["status"]), ("queued", "unknown"))
        for field in "name stop_reason objective bound gap solution started_at finished_at".split():
            self.assertIsNone(job[field], field)
        self.assertEqual(
            self.daemon.get(path_of(job, "/progress")), {"state": "queued", "progress": []}
        )
        self.assert_problem(self.daemon.call("GET", path_of(job, "/solution")), 404, "no solution")

    def test_objectives_are_in_the_users_units(self):
        job = self.daemon.solve(cut_list(cost=0.15))
        self.assertEqual((job["objective"], job["bound"]), (0.3, 0.3))
        self.assert_sound_history(job)

    def test_an_infeasible_job_has_a_point_and_no_incumbent(self):
        job = self.daemon.solve(cut_list(quantity=1))
        self.assertEqual((job["state"], job["status"]), ("finished", "infeasible"))
        self.assertEqual((job["solution"], job["bound"]), (None, None))
        self.assertIsNone(self.daemon.history(job, "progress")[-1]["bound"])
        self.assertEqual(self.daemon.history(job, "incumbents"), [])

    def test_a_file_with_fields_in_the_query(self):
        query = "type=bin_packing&name=caf%C3%A9+%26%2B%2F&priority=-2&time_limit=5"
        job = self.daemon.solve(b"3\n100\n45\n45\n45\n", query)
        self.assertEqual((job["name"], job["priority"], job["objective"]), ("café &+/", -2, 2))
        self.assertEqual(self.daemon.get(path_of(job, "/request"))["options"]["time_limit"], 5)

    def test_names_and_warnings_are_stored_as_they_are(self):
        request = tiny(name="\"'); DROP TABLE jobs; --\r\n\\ <b>%s\U0001f600")
        request["problem"]["items"][0]["size"] = "45 1/3"
        job = self.daemon.solve(request)
        self.assertEqual((job["name"], len(job["warnings"])), (request["name"], 1))
        self.restart()
        self.assertEqual(self.daemon.get(path_of(job)), job)

    def test_the_request_and_the_solution_can_be_used_again(self):
        job = self.daemon.solve(cut_list())
        request = self.daemon.get(path_of(job, "/request"))
        solution = self.daemon.get(path_of(job, "/solution?format=json"))
        self.assertEqual(solution, job["solution"])
        self.assertEqual(self.daemon.solve(request)["solution"], solution)
        self.assertEqual(self.daemon.solve(request | {"start": solution})["objective"], 2)

    def test_a_dry_run_stores_nothing(self):
        for request in (tiny(), hard()):
            understood = self.daemon.expect(200, "POST", "/v1/jobs?dry_run=true&seed=7", request)
            self.assertEqual(understood["options"]["seed"], 7)
            self.assertEqual(self.daemon.ids(), [])
        job = self.daemon.submit(hard(), "dry_run=false&seed=7")
        self.assertEqual(self.daemon.get(path_of(job, "/request")), understood)

    def test_a_start_is_the_first_incumbent(self):
        job = self.daemon.solve(tiny(start=one_bin_each(tiny())))
        first = self.daemon.history(job, "incumbents")[0]
        self.assertEqual((first["source"], first["objective"], job["objective"]), ("start", 3, 2))

    def test_check_names_violations(self):
        crowded = {"patterns": [{"items": [{"item": 0}, {"item": 1}, {"item": 2}]}]}
        answer = self.daemon.expect(200, "POST", "/v1/check", tiny(solution=crowded))
        self.assertEqual((answer["feasible"], len(answer["violations"])), (False, 1))
        self.assert_problem(self.daemon.call("POST", "/v1/check", tiny()), 422, "solution")
        self.assert_problem(self.daemon.call("POST", "/v1/jobs", tiny(start=crowded)), 422)

    def test_many_clients_each_get_their_own_answer(self):
        self.restart("--workers", "3")

        def solve(count):
            request = tiny()
            request["problem"]["items"] = [{"size": 60, "quantity": count}]
            return self.daemon.solve(request)["objective"]

        with ThreadPoolExecutor(8) as pool:
            self.assertEqual(list(pool.map(solve, range(200))), list(range(200)))


class IdempotencyTest(ServiceTest):
    def post(self, request, key="order-1", query=""):
        return self.daemon.call("POST", f"/v1/jobs?{query}", request, {"Idempotency-Key": key})

    def test_the_same_request_gives_the_first_job(self):
        first = self.post(tiny(name="a"))
        respelt = json.dumps(tiny(options={"time_limit": "60"}), indent=2).encode()
        again = self.post(respelt, query="name=a&wait=20")
        self.assertEqual((first.status, again.status), (201, 200))
        self.assertEqual(again.headers["Location"], first.headers["Location"])
        self.assertEqual(again.json["state"], "finished")
        self.assertEqual(self.daemon.ids(), [first.json["id"]])

    def test_another_request_conflicts_and_leaves_the_worker_free(self):
        first = self.post(tiny(), query="wait=20").json
        self.assert_problem(self.post(hard()), 409, "Idempotency-Key")
        second = self.post(tiny(), key="order-2", query="wait=20").json
        self.assertEqual(second["state"], "finished")
        self.assertEqual(self.daemon.ids(), [second["id"], first["id"]])

    def test_requests_at_the_same_moment_make_one_job(self):
        self.restart("--workers", "4")
        with ThreadPoolExecutor(12) as pool:
            replies = list(pool.map(lambda _: self.post(tiny(), query="wait=20"), range(24)))
        self.assertEqual(sorted(reply.status for reply in replies), [200] * 23 + [201])
        self.assertEqual({reply.json["state"] for reply in replies}, {"finished"})
        self.assertEqual(list({reply.json["id"] for reply in replies}), self.daemon.ids())

    def test_a_key_lasts_as_long_as_its_job(self):
        job = self.post(tiny()).json
        self.daemon.kill()
        self.daemon.start()
        self.assertEqual(self.post(tiny()).json["id"], job["id"])
        self.daemon.call("DELETE", path_of(job))
        self.assertEqual(self.post(cut_list()).status, 201)

    def test_a_key_of_the_wrong_length(self):
        for key in ("", "k" * 256):
            self.assert_problem(self.post(tiny(), key=key), 400, "Idempotency-Key")
        self.assertEqual(self.post(tiny(), key="k" * 255).status, 201)
