"""Labels, and finding jobs by them and by their names."""

import random
from urllib.parse import urlencode

from harness import ServiceTest, path_of
from instances import tiny

AWKWARD = 'a "b" \\ % _ * \' ; é=ß'


class LabelTest(ServiceTest):
    FLAGS = ("--workers", "0")

    def find(self, **query):
        """Through small pages."""
        ids, cursor = [], {}
        while True:
            page = self.daemon.get(f"/v1/jobs?{urlencode(query | cursor | {'limit': 7}, True)}")
            ids += [job["id"] for job in page["jobs"]]
            if not page["next"]:
                return ids
            cursor = {"cursor": page["next"]}

    def test_labels_stay_with_the_job_and_its_request(self):
        job = self.daemon.submit(tiny(labels={"a": "1", "b": "2"}), "label=b=3&label=c=")
        self.restart(*self.FLAGS)
        for tail in ("", "/request"):
            self.assertEqual(self.daemon.get(path_of(job, tail))["labels"],
                             {"a": "1", "b": "3", "c": ""})

    def test_their_order_does_not_matter_to_a_key(self):
        key = {"Idempotency-Key": "k"}
        self.daemon.expect(201, "POST", "/v1/jobs", tiny(labels={"a": "1", "b": "2"}), key)
        self.daemon.expect(200, "POST", "/v1/jobs", tiny(labels={"b": "2", "a": "1"}), key)
        self.daemon.expect(409, "POST", "/v1/jobs", tiny(labels={"a": "1"}), key)

    def test_refusals(self):
        for labels in ({str(k): "" for k in range(33)}, {"a": 1}, {"a=b": "c"}, {"": "c"}, ["a"]):
            reply = self.daemon.call("POST", "/v1/jobs", tiny(labels=labels))
            self.assert_problem(reply, 422)
            self.assertRegex(reply.json["pointer"], "^/labels")
        self.assert_problem(self.daemon.call("POST", "/v1/jobs?label=a", tiny()), 422, "KEY=VALUE")
        self.assert_problem(self.daemon.call("GET", "/v1/jobs?label=a"), 422, "KEY=VALUE")

    def test_long_names_are_found_before_and_after_they_are_indexed(self):
        generator = random.Random(1)
        names = [generator.randbytes(500).hex() for _ in range(300)]
        requests = [tiny(name=name, labels={"k": str(k)}) for k, name in enumerate(names)]
        jobs = self.daemon.expect(201, "POST", "/v1/batches", {"jobs": requests})["jobs"]
        self.assertEqual(self.daemon.call("DELETE", path_of(jobs[170])).status, 204)
        for stop in (self.daemon.kill, self.daemon.stop, self.daemon.stop):
            for k in (0, 100, 170, 299):
                wanted = [] if k == 170 else [jobs[k]["id"]]
                self.assertEqual(self.find(name=names[k][-20:]), wanted)
                self.assertEqual(self.find(label=f"k={k}"), wanted)
            stop()
            self.daemon.start(*self.FLAGS)
        deferred = "search WHERE terms = '{0}'" if self.daemon.url else "search('0')"
        self.assertEqual(self.daemon.query(f"SELECT count(*) FROM {deferred}"), [(0,)])
        self.daemon.assert_intact()

    def test_searches_agree_with_a_scan(self):
        generator = random.Random(1)
        words = ["Oak", "TÜR", "order 47", "order 471100", "Ольха", AWKWARD]
        requests = [
            tiny(name=" ".join(generator.sample(words, 2)) if k % 9 else None,
                 labels={key: generator.choice(words) for key in generator.sample("xyz", k % 3)})
            for k in range(200)
        ]
        jobs = self.daemon.expect(201, "POST", "/v1/batches", {"jobs": requests})["jobs"][::-1]
        for job in jobs[:40:2]:
            self.daemon.call("DELETE", path_of(job))
            jobs.remove(job)
        for name in ["", "o", "ü", "%", "tür", "R 471", "71100", "оЛЬХ", "oak oak",
                     AWKWARD.title()]:
            for labels in [{}, {"x": "Oak"}, {"x": "oak"}, {"y": AWKWARD}, dict(x="TÜR", z="Oak")]:
                wanted = [job["id"] for job in jobs if labels.items() <= job["labels"].items()
                          and name.casefold() in (job["name"] or "").casefold()]
                pairs = [f"{key}={value}" for key, value in labels.items()]
                self.assertEqual(self.find(name=name, label=pairs), wanted, (name, labels))
        self.assertEqual(self.find(name="oak", state="finished"), [])
        jobs = [self.daemon.cancel(job) if k % 5 == 0 else job for k, job in enumerate(jobs)]
        for state in ("queued", "cancelled"):
            wanted = [job["id"] for job in jobs
                      if job["state"] == state and "Oak" in (job["name"] or "")]
            self.assertEqual(self.find(name="oak", state=state, type=jobs[0]["type"]), wanted)
        self.daemon.assert_intact()
