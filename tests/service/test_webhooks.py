"""Webhooks: who may get them, how they are signed, and that they arrive."""

import base64
import hmac
import json
import ssl
import subprocess
import time
from email.utils import formatdate

from harness import about_sqlite, eventually, needs_postgres, path_of, run_cleaved
from instances import hard, tiny
from receiver import SECRET, SILENCE, Receiver, WebhookTest

import cleave


class DeliveryTest(WebhookTest):
    def setUp(self):
        super().setUp()
        self.daemon.start(*self.flags)

    def submit(self, receiver=None, path="/hook"):
        return self.daemon.submit(tiny(callback_url=(receiver or self.receiver).url + path))

    def delivered(self, job):
        return self.daemon.until(job, lambda seen: seen["callback"]["state"] == "delivered")

    def attempted(self, job):
        return self.daemon.until(job, lambda seen: seen["callback"]["attempts"] > 0)

    def test_a_delivery_is_the_signed_job_without_its_solution(self):
        job = self.delivered(self.submit(path="/hook?a=1"))
        self.assertEqual(job["callback"], {"state": "delivered", "attempts": 1})
        delivery, = self.receiver.deliveries
        self.assertEqual(delivery.path, "/hook?a=1")
        self.assertEqual(delivery.headers["Content-Type"], "application/json")
        del job["solution"]
        event = json.loads(delivery.body)
        event["data"]["callback"] = job["callback"]
        self.assertEqual(event, {"type": "job.ended", "timestamp": job["finished_at"], "data": job})
        signed = "{webhook-id}.{webhook-timestamp}.".format_map(delivery.headers).encode()
        digest = hmac.digest(base64.b64decode(SECRET[6:]), signed + delivery.body, "sha256")
        self.assertEqual(delivery.headers["webhook-signature"],
                         f"v1,{base64.b64encode(digest).decode()}")

    def test_the_client_refuses_what_is_forged_or_old(self):
        job = self.submit()
        _, headers, body, _ = self.receiver.heard(1)[0]
        self.assertEqual(cleave.verify_webhook(SECRET, headers, body).id, job["id"])
        for arguments in [
            (SECRET, headers, body + b" "),
            ("whsec_" + "A" * 32, headers, body),
            (SECRET, {**headers, "webhook-id": "other"}, body),
            (SECRET, {**headers, "webhook-signature": "v1,é"}, body),
            (SECRET, {}, body),
            (SECRET, headers, body, -1),
        ]:
            self.assertRaises(cleave.InvalidWebhook, cleave.verify_webhook, *arguments)

    def test_each_key_signs_while_keys_are_changed(self):
        keys = [SECRET, "whsec_" + "B" * 32]
        self.secret_file.write_text("\n".join(keys))
        self.restart(*self.flags)
        job = self.submit()
        _, headers, body, _ = self.receiver.heard(1)[0]
        for key in keys:
            self.assertEqual(cleave.verify_webhook(key, headers, body).id, job["id"])

    def test_cancelled_jobs_are_reported_too(self):
        request = hard(callback_url=self.receiver.url)
        jobs = [self.daemon.under_way(request) for _ in range(2)] + [self.submit()]
        for job in reversed(jobs):
            self.daemon.cancel(job)
        heard = {each.job["id"]: each.job["state"] for each in self.receiver.heard(3)}
        self.assertEqual(heard, {job["id"]: "cancelled" for job in jobs})

    def test_errors_and_redirects_bring_retries_under_one_id(self):
        self.receiver.answers = [500, 307]
        job = self.delivered(self.submit(path="/hook?token=hush"))
        self.assertEqual(job["callback"]["attempts"], 3)
        deliveries = self.receiver.deliveries
        self.assertEqual([each.path for each in deliveries], ["/hook?token=hush"] * 3)
        self.assertEqual(len({each.headers["webhook-id"] for each in deliveries}), 1)
        self.assertGreater(deliveries[1].time - deliveries[0].time, 0.5)
        for secret in ("hush", SECRET[6:]):
            self.assertNotIn(secret, self.daemon.log.read_text())
        metrics = self.daemon.call("GET", "/metrics").content.decode()
        self.assertIn('cleave_webhook_attempts_total{state="pending"} 2', metrics)
        self.assertIn('cleave_webhook_attempts_total{state="delivered"} 1', metrics)

    def test_the_last_attempt_fails_for_good(self):
        self.receiver.usual_answer = 500
        job = self.daemon.until(self.submit(), lambda seen: seen["callback"]["attempts"] == 1)
        self.daemon.stop()
        self.daemon.query("UPDATE jobs SET callback_attempts = 35, callback_due = 1")
        self.daemon.start(*self.flags)
        job = self.daemon.until(job, lambda seen: seen["callback"]["state"] == "failed")
        self.assertEqual((job["callback"]["attempts"], job["status"]), (36, "optimal"))

    def test_gone_ends_the_attempts(self):
        self.receiver.answers = [410]
        job = self.attempted(self.submit())
        self.assertEqual(job["callback"], {"state": "failed", "attempts": 1})

    def test_retry_after_lengthens_the_pause_up_to_a_day(self):
        self.receiver.usual_answer = 429
        in_two_hours = formatdate(time.time() + 7200, usegmt=True)
        for asked, pause in [("600", 600), (in_two_hours, 7200), ("9" * 12, 86400)]:
            self.receiver.retry_after = asked
            job = self.attempted(self.submit())
            (due,), = self.daemon.query(f"SELECT callback_due FROM jobs WHERE id = '{job['id']}'")
            self.assertTrue(pause - 60 < int(due) / 1000 - time.time() < 1.11 * pause, asked)

    def test_a_private_authority_is_trusted_by_its_flag(self):
        subprocess.run(
            "openssl req -x509 -newkey ed25519 -nodes -keyout key -out ca -subj /CN=test "
            "-addext subjectAltName=IP:127.0.0.1".split(),
            cwd=self.daemon.folder, check=True, capture_output=True,
        )
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(self.daemon.folder / "ca", self.daemon.folder / "key")
        private = self.enterContext(Receiver(tls))
        flags = [*self.flags, "--webhook-allow", private.url]
        self.restart(*flags)
        job = self.attempted(self.submit(private))
        self.assertEqual(private.deliveries, [])
        self.restart(*flags, "--webhook-ca-file", "ca")
        self.delivered(job)
        for name, cause in [("key", "no valid certificate"), ("absent", "No such file")]:
            done = run_cleaved("--listen", "127.0.0.1:0", "--db", self.daemon.database,
                               "--webhook-ca-file", self.daemon.folder / name)
            self.assertEqual(done.returncode, 1)
            self.assertIn(cause, done.stderr)

    def test_a_silent_receiver_holds_up_no_job_and_no_other_receiver(self):
        self.receiver.usual_answer = SILENCE
        requests = {"jobs": [tiny(callback_url=self.receiver.url)] * 300}
        batch = self.daemon.expect(201, "POST", "/v1/batches?wait=20", requests)
        self.assertEqual(batch["counts"]["finished"], 300)
        self.receiver.heard(1)
        self.delivered(self.submit(self.other))
        first = self.daemon.get(path_of(batch["jobs"][0]))
        self.assertEqual(first["callback"], {"state": "pending", "attempts": 0})

    def test_a_delivery_that_a_crash_cut_off_is_made_again(self):
        self.receiver.answers = [SILENCE]
        job = self.submit()
        self.receiver.heard(1)
        self.daemon.kill()
        self.daemon.start(*self.flags)
        self.delivered(job)
        self.assertEqual([each.job["id"] for each in self.receiver.deliveries], [job["id"]] * 2)

    def test_retention_waits_for_the_delivery(self):
        self.restart(*self.flags, "--retention", "0.05")
        self.receiver.answers = [500]
        self.submit()
        self.receiver.heard(2)
        eventually(lambda: not self.daemon.ids())

    def test_proxies_of_the_environment_are_not_used(self):
        self.daemon.environment |= {"http_proxy": self.other.url, "ALL_PROXY": self.other.url,
                                    "no_proxy": "", "NO_PROXY": ""}
        self.restart(*self.flags)
        self.delivered(self.submit())
        self.assertEqual((len(self.receiver.deliveries), self.other.deliveries), (1, []))

    def test_an_origin_that_is_no_longer_allowed_gets_nothing(self):
        self.restart(*self.flags, "--workers", "0")
        job = self.submit(self.other)
        self.restart(*self.flags[:-2])
        self.daemon.wait(job)
        self.delivered(self.submit())
        self.assertEqual(self.other.deliveries, [])

    @about_sqlite
    def test_webhooks_fail_once_their_origin_is_no_longer_allowed(self):
        self.receiver.usual_answer = self.other.usual_answer = 503
        kept = self.attempted(self.submit())
        requests = {"jobs": [tiny(callback_url=self.other.url)] * 300}
        jobs = self.daemon.expect(201, "POST", "/v1/batches?wait=20", requests)["jobs"]
        running = self.daemon.under_way(hard(callback_url=self.other.url))
        self.restart(*self.flags[:-2])
        self.daemon.cancel(running)
        for job in (*jobs, running):
            self.daemon.until(job, lambda seen: seen["callback"]["state"] == "failed")
        self.assertIn(f"{self.other.url}, which --webhook-allow", self.daemon.log.read_text())
        self.assertEqual(self.daemon.get(path_of(kept))["callback"]["state"], "pending")
        self.restart("--retention", "0.05")
        eventually(lambda: not self.daemon.ids())

    @needs_postgres
    def test_a_webhook_waits_a_day_for_a_daemon_that_allows_its_origin(self):
        self.restart(*self.flags, "--workers", "0")
        old, recent = self.submit(), self.submit()
        self.restart("--workers", "1")
        for job in (old, recent):
            self.daemon.wait(job)
        self.daemon.query(f"UPDATE jobs SET finished_at = finished_at - 3600000 * "
                          f"CASE id WHEN '{old['id']}' THEN 25 ELSE 23 END")
        self.assertEqual(self.attempted(old)["callback"]["state"], "failed")
        self.another(*self.flags)
        self.assertEqual(self.delivered(recent)["callback"]["attempts"], 1)
        self.assertEqual([each.job["id"] for each in self.receiver.deliveries], [recent["id"]])

    @needs_postgres
    def test_of_several_daemons_one_delivers(self):
        self.daemon.environment["CLEAVE_LEASE"] = "20s"
        self.restart(*self.flags)
        for _ in range(2):
            self.another(*self.flags, "--lease", "20s")
        requests = {"jobs": [tiny(callback_url=self.receiver.url)] * 100}
        jobs = self.daemon.expect(201, "POST", "/v1/batches", requests)["jobs"]
        for job in jobs:
            self.delivered(job)
        self.assertCountEqual([each.job["id"] for each in self.receiver.deliveries],
                              [job["id"] for job in jobs])


class AdmissionTest(WebhookTest):
    def preview(self, url):
        """A preview refuses as a submission does, and posts nothing anywhere."""
        return self.daemon.call("POST", "/v1/preview", tiny(callback_url=url))

    def test_by_default_there_are_no_webhooks(self):
        reply = self.daemon.start().call("POST", "/v1/jobs", tiny(callback_url=self.receiver.url))
        self.assert_problem(reply, 422, "--webhook-allow")
        self.assertEqual((reply.json["pointer"], self.daemon.ids()), ("/callback_url", []))

    def test_origins_are_compared_after_parsing(self):
        self.daemon.start(*self.flags[:4], "--webhook-allow", "https://Plan.invalid")
        for url in ("https://plan.invalid", "HTTPS://PLAN.invalid:443/a?b#c"):
            self.assertEqual(self.preview(url).status, 200, url)
        for url in ("http://plan.invalid", "https://plan.invalid:444", "https://plan.invalid.test",
                    "https://plan.invalid@other.invalid", "https://user:hush@plan.invalid",
                    "https://other.invalid/#@plan.invalid", "https://plan.invalid/\r\nA: b",
                    "ftp://plan.invalid", "plan.invalid", ""):
            self.assertEqual(self.preview(url).status, 422, url)
        self.assertNotIn("hush", self.daemon.log.read_text())

    def test_a_short_key_gets_a_warning(self):
        keys = ["whsec_" + base64.b64encode(b"k" * size).decode() for size in (24, 23)]
        self.secret_file.write_text("\n".join(keys))
        log = self.daemon.start(*self.flags).log.read_text()
        self.assertIn("line 2: the key has 23 bytes", log)
        self.assertNotIn("line 1", log)

    def test_a_key_that_cannot_be_used_stops_the_start(self):
        place = ["--listen", "127.0.0.1:0", "--db", self.daemon.database]
        self.assertIn("--webhook-secret-file", run_cleaved(*place, *self.flags[4:]).stderr)
        for key in ("", "whsec_aHVzaA==", "whsec_hush hush hush hush hush !"):
            self.secret_file.write_text(key)
            done = run_cleaved(*place, *self.flags)
            self.assertNotEqual(done.returncode, 0)
            self.assertIn("whsec_", done.stderr)
            self.assertNotIn("hush", done.stderr)
