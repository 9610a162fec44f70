"""Searches that have to read every job do not hold up other requests."""

import select

from harness import ServiceTest, eventually, path_of
from instances import tiny

COPIES = 40_000


class LongSearchTest(ServiceTest):
    FLAGS = ("--workers", "0")

    def setUp(self):
        """The one job that a search for "zz" finds is the oldest."""
        super().setUp()
        self.job = self.daemon.cancel(self.daemon.submit(tiny(name="jazz")))
        self.daemon.stop()
        columns = ("type, sense, priority, warnings, created_at, version, state, status, seconds,"
                   " nodes, lp_iterations, columns, cuts, attempts, attempt_seq, last_seq,"
                   " solution_seq")
        self.daemon.query(
            f"INSERT INTO jobs (id, {columns}) WITH RECURSIVE counted (k) AS"
            f" (SELECT 1 UNION ALL SELECT k + 1 FROM counted WHERE k < {COPIES})"
            f" SELECT CAST(k AS text), {columns} FROM counted, jobs"
        )
        self.daemon.start(*self.FLAGS)

    def send_searches(self, count):
        """They all wait for the daemon before it begins with any."""
        with self.daemon.paused():
            return [self.daemon.send("GET", "/v1/jobs?name=zz") for _ in range(count)]

    def test_a_plain_request_overtakes_them(self):
        searches = self.send_searches(12)
        self.daemon.get(path_of(self.job, "/request"))
        answered = select.select([search.sock for search in searches], [], [], 0)[0]
        self.assertLess(len(answered), len(searches) / 2)
        for search in searches:
            page = self.daemon.receive(search).json
            self.assertEqual(([job["id"] for job in page["jobs"]], page["next"]),
                             ([self.job["id"]], None))

    def test_they_are_given_up_when_their_clients_leave(self):
        searches = self.send_searches(200)
        self.daemon.get(path_of(self.job, "/request"))
        for search in searches:
            search.close()
        eventually(lambda: self.daemon.log.read_text().count("given up: its client") > 100)

    def test_and_when_the_daemon_stops(self):
        last = self.send_searches(200)[-1]
        self.daemon.get(path_of(self.job, "/request"))
        self.daemon.stop()
        self.assert_problem(self.daemon.receive(last), 503, "stopping")
