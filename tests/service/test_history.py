"""Progress, incumbents and the stream of events."""

from itertools import islice

from harness import ServiceTest, path_of
from instances import hard, one_bin_each, tiny


def without_comments(stream):
    return [message for message in stream if message.name != ":"]


class HistoryTest(ServiceTest):
    def listed_events(self, job):
        rows = [("progress", row) for row in self.daemon.history(job, "progress")]
        rows += [("incumbent", row) for row in self.daemon.history(job, "incumbents")]
        return sorted(((name, row["seq"], row) for name, row in rows), key=lambda event: event[1])

    def test_one_seq_counts_points_and_incumbents(self):
        job = self.daemon.solve(tiny(start=one_bin_each(tiny())))
        events = self.listed_events(job)
        self.assertEqual([seq for _, seq, _ in events], list(range(1, len(events) + 1)))
        fields = {
            "progress": ["seq", "seconds", "objective", "bound", "gap", "nodes"],
            "incumbent": ["seq", "seconds", "objective", "source", "solution"],
        }
        for name, _, row in events:
            self.assertEqual(list(row), fields[name])
        for after in range(len(events) + 2):
            later = [row for name, seq, row in events if name == "progress" and seq > after]
            page = self.daemon.get(path_of(job, f"/progress?after={after}"))
            self.assertEqual(page, {"state": "finished", "progress": later})

    def test_a_running_job_shows_its_history(self):
        request = hard(start=one_bin_each(hard()))
        job = self.daemon.until(self.daemon.under_way(request), lambda job: job["gap"] < 0.5)
        self.assertEqual(self.daemon.get(path_of(job, "/progress"))["state"], "running")
        points = self.daemon.history(job, "progress")
        incumbents = self.daemon.history(job, "incumbents")
        self.assertGreaterEqual(len(incumbents), 2)
        for found in (job, *incumbents[:3]):
            self.assert_feasible(request, found)
        self.daemon.cancel(job)
        self.assertEqual(self.daemon.history(job, "progress")[: len(points)], points)
        self.assertEqual(self.daemon.history(job, "incumbents")[:2], incumbents[:2])

    def test_the_stream_of_an_ended_job_is_its_history(self):
        job = self.daemon.solve(tiny(start=one_bin_each(tiny())))
        events = self.listed_events(job) + [("end", None, job)]
        self.assertEqual(list(self.daemon.events(job)), events)
        for seq in range(len(events)):
            resumed = self.daemon.events(job, "?after=1", {"Last-Event-ID": str(seq)})
            self.assertEqual(list(resumed), events[seq:])
        self.assertEqual(list(self.daemon.events(job, "?after=2")), events[2:])
        reply = self.daemon.call("GET", path_of(job, "/events"), headers={"Last-Event-ID": "x"})
        self.assert_problem(reply, 400, "Last-Event-ID")

    def test_streams_follow_a_job_from_the_queue_to_its_end(self):
        blocker = self.daemon.under_way(hard())
        job = self.daemon.submit(hard())
        first, *others = (self.daemon.events(job) for _ in range(20))
        self.daemon.cancel(blocker)
        live = next(message for message in first if message.name == "incumbent")
        self.assertEqual(self.daemon.get(path_of(job))["state"], "running")
        job = self.daemon.cancel(job)
        for stream in others:
            received = without_comments(stream)
            self.assertIn(live, received)
            self.assertEqual(received[-1], ("end", None, job))
            seqs = [message.id for message in received[:-1]]
            self.assertEqual(seqs, sorted(set(seqs)))
        for event in self.listed_events(job):
            self.assertIn(event, received)

    def test_a_quiet_stream_has_heartbeats_and_closes_on_deletion(self):
        self.restart("--workers", "0")
        job = self.daemon.submit(tiny())
        stream = self.daemon.events(job)
        self.assertEqual(list(islice(stream, 2)), [(":", None, "heartbeat")] * 2)
        self.daemon.call("DELETE", path_of(job))
        self.assertEqual(without_comments(stream), [])
