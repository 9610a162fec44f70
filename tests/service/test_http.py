"""Methods, headers, parameters and errors."""

import http.client
import json

from harness import PATIENCE, ServiceTest, path_of
from instances import tiny


class HttpTest(ServiceTest):
    def test_one_connection_serves_many_requests(self):
        job = self.daemon.solve(tiny())
        connection = self.daemon.send("GET", "/healthz")
        self.assertEqual(json.load(connection.getresponse()), {"status": "ok"})
        socket = connection.sock
        for method, path, status in [
            ("POST", "/v1/jobs?wait=20", 201),
            ("GET", "/nowhere", 404),
            ("HEAD", path_of(job), 200),
            ("GET", path_of(job, "/events"), 200),
            ("DELETE", path_of(job), 204),
            ("GET", "/v1/jobs", 200),
        ]:
            connection.request(method, path, json.dumps(tiny()) if method == "POST" else None)
            response = connection.getresponse()
            response.read()
            self.assertEqual((response.status, connection.sock), (status, socket), path)

    def test_head_has_the_headers_of_get(self):
        job = self.daemon.solve(tiny())
        for path in ("/healthz", "/v1/jobs", path_of(job), path_of(job, "/events"), "/nowhere"):
            head, get = (self.daemon.call(method, path) for method in ("HEAD", "GET"))
            self.assertEqual(head.status, get.status)
            for name in ("Content-Type", "Content-Length", "ETag"):
                self.assertEqual(head.headers[name], get.headers[name])

    def test_a_wrong_method_is_told_the_right_ones(self):
        for method, path, allowed in [
            ("PUT", "/v1/jobs", "GET, HEAD, POST"),
            ("POST", "/v1/jobs/x", "GET, HEAD, DELETE"),
            ("GET", "/v1/jobs/x/cancel", "POST"),
            ("DELETE", "/healthz", "GET, HEAD"),
        ]:
            reply = self.daemon.call(method, path)
            self.assert_problem(reply, 405, method)
            self.assertEqual(reply.headers["Allow"], allowed)

    def test_an_unknown_job_or_route(self):
        for tail in ("", *"?wait=20 /progress /incumbents /events /request /solution".split()):
            self.assert_problem(self.daemon.call("GET", f"/v1/jobs/none{tail}"), 404, "no job")
        self.assert_problem(self.daemon.call("POST", "/v1/jobs/none/cancel"), 404, "no job")
        self.assert_problem(self.daemon.call("DELETE", "/v1/jobs/none"), 404, "no job")
        job = self.daemon.solve(tiny())
        for tail in ("0", "%00", "%2Fprogress", "/progress/more", "/"):
            self.assert_problem(self.daemon.call("GET", path_of(job, tail)), 404)

    def test_the_etag_changes_with_the_job(self):
        self.restart("--workers", "0")
        job = self.daemon.submit(tiny())
        etag = self.daemon.call("GET", path_of(job)).headers["ETag"]
        self.restart("--workers", "0")
        for known in (etag, f'"other", W/{etag}', "*"):
            reply = self.daemon.call("GET", path_of(job), headers={"If-None-Match": known})
            self.assertEqual((reply.status, reply.headers["ETag"]), (304, etag))
        self.daemon.cancel(job)
        reply = self.daemon.call("GET", path_of(job), headers={"If-None-Match": etag})
        self.assertEqual((reply.status, reply.json["state"]), (200, "cancelled"))
        self.assertNotEqual(reply.headers["ETag"], etag)

    def test_bad_parameters_are_named(self):
        job = path_of(self.daemon.solve(tiny()))
        for path, words in [
            (f"{job}?wiat=1", 'did you mean "wait"'),
            (f"{job}?wait=61", "0 to 60"),
            (f"{job}?wait=-1", "0 to 60"),
            (f"{job}?wait=nan", "0 to 60"),
            (f"{job}?wait=%FF%22", "0 to 60"),
            (f"{job}?wait=1&wait=2", "twice"),
            (f"{job}/progress?after=1.5", "after"),
            (f"{job}/solution?format=xml", "json"),
            ("/v1/jobs?state=runing", 'did you mean "running"'),
            ("/v1/jobs?type=binpacking", 'did you mean "bin_packing"'),
            ("/v1/jobs?limit=0", "1 to 1000"),
            ("/v1/jobs?limit=1001", "1 to 1000"),
            ("/v1/jobs?cursor=x", "cursor"),
            ("/v1/problems?%C3=1", "unknown query parameter"),
        ]:
            with self.subTest(path):
                self.assert_problem(self.daemon.call("GET", path), 422, words)

    def test_a_refused_submission_names_its_place_and_stores_nothing(self):
        oversized = tiny()
        oversized["problem"]["items"][1]["size"] = 101
        for query, body, status, words, place in [
            ("", b"", 400, "", {}),
            ("", b'{\n"problem": oops}', 400, "", {"line": 2}),
            ("", b'{"name": "a", "name": "b"}', 400, "", {"line": 1}),
            ("", oversized, 422, "101", {"pointer": "/problem/items/1/size"}),
            ("", tiny(priorty=1), 422, '"priority"', {"pointer": "/priorty"}),
            ("dryrun=true", tiny(), 422, '"dry_run"', {}),
            ("dry_run=maybe", tiny(), 422, "true or false", {}),
            ("wait=soon", tiny(), 422, "wait", {}),
            ("name=a%00b", tiny(), 400, "NUL", {}),
        ]:
            with self.subTest(query=query, body=body):
                reply = self.daemon.call("POST", f"/v1/jobs?{query}", body)
                self.assert_problem(reply, status, words)
                self.assertLessEqual(place.items(), reply.json.items())
        self.assertEqual(self.daemon.ids(), [])


class BodyLimitTest(ServiceTest):
    FLAGS = ("--max-body", "1K")

    def test_the_limit_is_exact(self):
        body = json.dumps(tiny()).encode()
        self.daemon.submit(body.ljust(1024))
        self.assert_problem(self.daemon.call("POST", "/v1/jobs", body.ljust(1025)), 413, "1024")

    def test_a_large_body_is_drained_so_that_the_reply_arrives(self):
        megabyte = b" " * 2**20
        for body in (megabyte * 8, iter([megabyte] * 8)):
            self.assert_problem(self.daemon.call("POST", "/v1/jobs", body), 413, "--max-body")

    def test_a_client_that_asks_first_or_has_far_too_much_is_refused_at_once(self):
        asking = {"Content-Length": 2000, "Expect": "100-continue"}
        for headers in (asking, {"Content-Length": 2**40}):
            connection = http.client.HTTPConnection("127.0.0.1", self.daemon.port, PATIENCE)
            connection.request("POST", "/v1/jobs", headers=headers)
            self.assert_problem(self.daemon.receive(connection), 413)
