"""What an operator sees: the metrics and the log."""

import re

from harness import ServiceTest, eventually, path_of
from instances import hard, tiny


class MetricsTest(ServiceTest):
    def metrics(self):
        lines = self.daemon.call("GET", "/metrics").content.decode().splitlines()
        samples = [line.rsplit(" ", 1) for line in lines if not line.startswith("#")]
        self.assertTrue(all(name.startswith("cleave_") for name, _ in samples))
        return {name.removeprefix("cleave_"): float(value) for name, value in samples}

    def events(self, job):
        return re.findall(rf"job {job['id']} ([a-z ]+)", self.daemon.log.read_text())

    def test_each_job_event_is_counted_and_logged_once(self):
        quick = self.daemon.solve(tiny())
        running = self.daemon.under_way(hard())
        dropped, waiting = self.daemon.submit(tiny()), self.daemon.submit(tiny())
        for job in (dropped, dropped, quick):
            self.daemon.cancel(job)
        self.daemon.call("DELETE", path_of(quick))
        ended = 'jobs_ended_total{{type="bin_packing",state="{}",stop_reason="{}"}}'.format
        expected = {
            "queue_depth": 1,
            'jobs{state="queued"}': 1,
            'jobs{state="running"}': 1,
            "jobs_submitted_total": 4,
            ended("finished", "proved"): 1,
            ended("cancelled", "cancelled"): 1,
            "job_wait_seconds_count": 2,
            'job_solve_seconds_bucket{le="+Inf"}': 1,
            'http_requests_total{method="POST",route="/v1/jobs",code="201"}': 4,
            "http_body_bytes": 0,
        }
        metrics = self.metrics()
        self.assertEqual({name: metrics.get(name) for name in expected}, expected)
        self.daemon.stop()
        self.assertEqual(self.events(quick), ["submitted", "started", "finished", "deleted"])
        self.assertEqual(self.events(running), ["submitted", "started", "queued again"])
        self.assertEqual(self.events(dropped), ["submitted", "cancelled"])
        self.assertEqual(self.events(waiting), ["submitted"])
        self.daemon.start("--workers", "0")
        eventually(lambda: self.metrics()["queue_depth"] == 2)

    def test_requests_cannot_invent_labels(self):
        for k in range(3):
            self.daemon.call(f"VERB{k}", f"/path{k}")
            self.daemon.call("GET", f"/v1/jobs/id{k}")
        self.assertEqual(
            {name: count for name, count in self.metrics().items() if "route=" in name},
            {
                'http_requests_total{method="other",route="other",code="404"}': 3,
                'http_requests_total{method="GET",route="/v1/jobs/*",code="404"}': 3,
            },
        )

    def test_text_from_users_stays_on_its_line(self):
        self.daemon.solve(tiny(name="a\nb\x1b[2J\u2028\\%s"))
        self.daemon.call("GET", "/v1/jobs?x%0Ay=1")
        log = self.daemon.log.read_text()
        self.assertIn(r"name a\x0ab\x1b[2J\xe2\x80\xa8\x5c%s", log)
        self.assertIn("refused 422 from 127.0.0.1: GET /v1/jobs: ", log)
        for line in log.splitlines():
            self.assertRegex(line, r"^\d{4}-\S+Z [ -~]+$")
