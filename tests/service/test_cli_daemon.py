"""The command line against the real daemon."""

import http.server
import json
import re
import signal
import subprocess
import threading
from pathlib import Path

from command_line import (
    BAD_INPUT,
    CLEAVE,
    CUT_LIST,
    DENIED,
    FAILED,
    INFEASIBLE,
    ROOT,
    UNPROVED,
    UNREACHABLE,
    CommandLineTest,
)
from harness import PATIENCE, path_of
from instances import cut_list, hard, tiny


def untimed(text):
    return re.sub(r"\([\d.]+ s\)", "", text)


class RemoteTest(CommandLineTest):
    def assert_same_here_and_there(self, request, status=0):
        job = self.daemon.solve(request)
        for flags in [[], ["--csv"]]:
            here = self.cleave("solve", "-", *flags, given=request, status=status).stdout
            there = self.cleave("get", job["id"], *flags, status=status).stdout
            self.assertEqual(untimed(here), untimed(there))
        self.assertEqual(self.json("get", job["id"], "--json", status=status), job)
        local = self.json("solve", "-", "--json", given=request, status=status)
        local["stats"]["seconds"] = job["stats"]["seconds"]
        dates = ("created_at", "started_at", "finished_at")
        queued = {name: job[name] for name in ("id", "batch", "callback", *dates)}
        self.assertEqual(local | queued, job)

    def test_a_short_id_stands_for_its_job(self):
        job = self.daemon.solve(tiny())
        self.daemon.expect(201, "POST", "/v1/batches", {"jobs": [tiny()] * 1000})
        self.assertEqual(self.json("get", job["id"][-8:], "--json"), job)
        self.cleave("delete", job["id"][-8:])
        self.assertIn("no job", self.cleave("get", job["id"][-8:], status=BAD_INPUT).stderr)

    def test_a_batch_of_files_with_labels(self):
        files = [self.file(f"order {k}.csv", f"length,quantity\n900,{k}\n") for k in (2, 7)]
        flags = ["--stock", "6000", "--label", "run=7", "--label", "day=mon"]
        batch = self.cleave("batch", *files, *flags).stdout.strip()
        jobs = self.json("watch", batch, "--json")["jobs"]
        self.assertEqual([(job["name"], job["objective"]) for job in jobs],
                         [("order 2.csv", 1), ("order 7.csv", 2)])
        self.assertEqual(jobs[0]["labels"], {"run": "7", "day": "mon"})
        self.assertEqual(len(self.cleave("get", batch).stdout.splitlines()), 3)
        found = self.json("list", *flags[2:], "--name", "ORDER 7", "--json")["jobs"]
        self.assertEqual([job["id"] for job in found], [jobs[1]["id"]])
        bad = self.file("bad.csv", "length\n7000\n")
        self.assertIn("bad.csv", self.cleave("batch", *files, bad, *flags, status=BAD_INPUT).stderr)
        self.assertEqual(len(self.daemon.ids()), 2)
        endless = self.cleave("batch", self.file("hard.json", hard())).stdout.strip()
        self.assertIn("cancelled", self.cleave("cancel", endless).stdout)

    def test_solve_gives_the_job_that_the_daemon_gives(self):
        for problem in self.daemon.get("/v1/problems")["problems"]:
            with self.subTest(type=problem["type"]):
                self.assertEqual(self.json("example", problem["type"]), problem["example"])
                self.assert_same_here_and_there(problem["example"])
        self.assert_same_here_and_there(cut_list(quantity=1), INFEASIBLE)
        pole = self.json("example", "sum_of_ratios")
        pole["problem"]["ratios"][0]["denominator"] = {"coefficients": [1, 0], "constant": -1}
        self.assert_same_here_and_there(pole, FAILED)

    def test_a_job_from_submission_to_deletion(self):
        name = "R&D = 100% \u00e4\x1b"
        job = {"id": self.cleave("submit", "-", "--name", name, given=hard()).stdout.strip()}
        self.assertEqual(self.daemon.until(job, lambda job: job["solution"])["name"], name)
        self.assertIn("Running: best", self.cleave("get", job["id"], status=UNPROVED).stdout)
        row = self.cleave("list", "--state", "running").stdout.splitlines()[1]
        self.assertTrue(row.startswith(job["id"]) and row.endswith(name[:-1]), row)
        self.assertIn("Cancelled: best", self.cleave("cancel", job["id"]).stdout)
        self.cleave("delete", job["id"])
        self.assertIn("no job", self.cleave("get", job["id"], status=BAD_INPUT).stderr)
        self.assertEqual(self.json("list", "--json")["jobs"], [])

    def test_no_command_lets_users_text_steer_a_terminal_or_changes_it_in_a_pipe(self):
        controls = "\x1b\x07\x7f\x90\x9b\x9d\u061c\u200e\u200f\u202e\u2066"
        text = f"oak{controls}end"
        request = cut_list(id=text) | {"name": text, "labels": {"order": text}}
        request["problem"]["items"][0] |= {"id": text, "material": text}
        path = self.file("request.json", request)
        batch = self.daemon.expect(201, "POST", "/v1/batches?wait=20", {"jobs": [request]})
        job = batch["jobs"][0]["id"]
        on_jobs = [["solve", path], ["submit", path, "--watch"], ["get", job], ["watch", job]]
        others = [["submit", path], ["batch", path], ["batch", path, "--watch"], ["list"],
                  ["cancel", job], ["get", batch["id"]], ["cancel", batch["id"]]]
        as_json = [[*words, "--json"] for words in on_jobs + others]
        as_json.append(["solve", path, "--dry-run"])
        as_csv = [[*words, "--csv"] for words in on_jobs]
        for words in on_jobs + others + as_json + as_csv:
            with self.subTest(words=words):
                terminal = self.on_terminal(*words, TERM="dumb")
                self.assertEqual(terminal.finish(), 0)
                shown = terminal.shown.decode()
                self.assertNotRegex(shown, f"[{controls}]")
                if words in as_json:
                    exact = json.dumps(text)
                    self.assertIn(exact, json.dumps(json.loads(shown[shown.index("{"):])))
                    self.assertIn(json.dumps(text, ensure_ascii=False), self.cleave(*words).stdout)
                elif words in as_csv:
                    self.assertIn(text, self.cleave(*words).stdout)

    def test_a_key_makes_submit_safe_to_repeat(self):
        words = ["submit", CUT_LIST, "--stock", "6000", "--key", "order 7"]
        self.assertEqual(self.cleave(*words).stdout, self.cleave(*words).stdout)
        self.cleave(*words, "--kerf", "1", status=BAD_INPUT)
        self.assertEqual(len(self.daemon.ids()), 1)

    def test_a_batch_that_is_too_large_or_has_lost_jobs(self):
        self.restart("--workers", "0", "--max-queue", "2")
        path = self.file("tiny.json", tiny())
        self.assertIn("split it", self.cleave("batch", path, path, path, status=BAD_INPUT).stderr)
        words = ["batch", path, path, "--key", "run 7"]
        self.assertEqual(self.cleave(*words).stderr, "")
        self.cleave("delete", self.daemon.ids()[0])
        self.assertIn("lost 1 of its 2 jobs", self.cleave(*words).stderr)

    def test_watch_outlasts_a_crash(self):
        self.restart("--workers", "0")
        terminal = self.on_terminal("submit", CUT_LIST, "--stock", "6000", "--watch")
        terminal.wait_for(b"queued")
        self.daemon.kill()
        terminal.wait_for(b"away")
        address = f"127.0.0.1:{self.daemon.port}"
        self.daemon.launch(["--listen", address, "--db", self.daemon.database, "--workers", "1"])
        self.assertEqual(terminal.finish(), 0)
        self.assertIn(b"objective 7", terminal.shown)

    def test_ctrl_c_leaves_a_watched_job_running(self):
        job = self.daemon.submit(hard())
        terminal = self.on_terminal("watch", job["id"])
        terminal.wait_for(b"gap")
        terminal.process.send_signal(signal.SIGINT)
        self.assertEqual(terminal.finish(), UNPROVED)
        self.assertIn(b"Pattern 1", terminal.shown)
        self.assertEqual(self.daemon.get(path_of(job))["state"], "running")

    def test_a_daemon_that_is_gone(self):
        self.daemon.stop()
        done = self.cleave("submit", "-", "--retry", "0", given=tiny(), status=UNREACHABLE)
        self.assertIn(str(self.daemon.port), done.stderr)

    def test_verbose_logs_each_better_solution_and_bound(self):
        request = self.json("generate", "quadratic_spanning_tree", "--vertices", "14")
        for command in ("solve", "submit"):
            done = self.cleave(command, "-", "--verbose", "--json", given=request)
            lines = re.findall(r"^([* ]) +[\d.]+ +\d+ +(\S+) +(\S+)", done.stderr, re.MULTILINE)
            solutions = [float(best) for star, best, _ in lines if star == "*"]
            bounds = [float(bound) for _, _, bound in lines if bound != "-"]
            self.assertEqual(solutions, sorted(set(solutions), reverse=True))
            self.assertEqual(bounds, sorted(bounds))
            self.assertGreater(len(set(bounds)), 1)
            self.assertEqual({solutions[-1], bounds[-1]}, {json.loads(done.stdout)["objective"]})

    def test_the_commands_of_the_manual_run_as_written(self):
        blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/cli.md").read_text(), re.DOTALL)
        (self.daemon.folder / "docs").symlink_to(ROOT / "docs")
        environment = self.environment()
        environment["PATH"] = f"{Path(CLEAVE).parent}:{environment['PATH']}"
        done = subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", "".join(blocks)],
            cwd=self.daemon.folder,
            env=environment,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        shown = re.search(r"```text\n(.*?)```", (ROOT / "docs/cli.md").read_text(), re.DOTALL)[1]
        self.assertIn(untimed(shown), untimed(done.stdout))

    def gateway(self):
        """Stands before the daemon, wants a token, and loses the first reply."""
        daemon, relayed = self.daemon, []

        class Relay(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                status, answer = 401, {"detail": "a token is needed"}
                if self.headers["Authorization"] == "Bearer sesame":
                    key = {"Idempotency-Key": self.headers["Idempotency-Key"]}
                    reply = daemon.call("POST", self.path, json.loads(body), key)
                    status, answer = reply.status, reply.json
                    relayed.append(status)
                    if len(relayed) == 1:
                        return
                self.send_response(status)
                self.end_headers()
                self.wfile.write(json.dumps(answer).encode())

            def log_message(self, *_):
                pass

        server = http.server.HTTPServer(("127.0.0.1", 0), Relay)
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return f"http://127.0.0.1:{server.server_port}/", relayed

    def test_tokens_and_a_lost_reply(self):
        url, relayed = self.gateway()
        words = ["submit", self.file("tiny.json", tiny()), "--url", url]
        self.cleave(*words, status=DENIED)
        first = self.cleave(*words, CLEAVE_TOKEN="sesame").stdout.strip()
        self.assertEqual((relayed, self.daemon.ids()), ([201, 200], [first]))
        self.cleave(*words, "--token-file", self.file("token", "sesame write\n"), CLEAVE_TOKEN="x")
        self.assertEqual(relayed, [201, 200, 201])
