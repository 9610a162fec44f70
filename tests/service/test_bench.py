"""`make bench`, at a size that takes no time."""

import os
import re
import subprocess
import sys

from command_line import ROOT, CommandLineTest


class BenchTest(CommandLineTest):
    def bench(self, *flags, status=0, **variables):
        done = subprocess.run(
            [sys.executable, ROOT / "tests/bench/solvers.py", *flags],
            env=os.environ | {"PYTHONPATH": str(ROOT / "tests/service")} | variables,
            capture_output=True,
            text=True,
        )
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout

    def folder(self, **files):
        folder = self.daemon.folder / "instances"
        folder.mkdir()
        for name, text in files.items():
            (folder / name).write_text(text)
        return "--type", "bin_packing", "--folder", folder

    def test_both_peers_prove_the_same_optima_for_every_type(self):
        types = [entry["type"] for entry in self.daemon.get("/v1/problems")["problems"]]
        for peer in ("cbc", "glpsol"):
            table = self.bench("--tiny", "--seeds", "1", "--limit", "20", "--peer", peer)
            for kind in types:
                other = "no model" if kind == "sum_of_ratios" else "1/1"
                self.assertRegex(table, re.compile(rf"^{kind} +1/1 .* {other}", re.MULTILINE))

    def test_a_bad_file_is_named_and_the_others_are_solved(self):
        flags = self.folder(good="3\n100\n45\n45\n45\n", short="3\n100\n45\n")
        table = self.bench(*flags, status=1)
        self.assertIn("short: FAILED", table)
        self.assertRegex(table, r"bin_packing +1/1 .* 1/1")

    def test_a_different_optimum_fails_the_run(self):
        flags = self.folder(two_bins="3\n100\n45\n45\n45\n")
        path = f"{self.daemon.folder}:{os.environ['PATH']}"
        for bins in (1, 3):
            mock = f"#!/bin/sh\necho 'Optimal - objective value {bins}' > answer\n"
            os.chmod(self.file("cbc", mock), 0o700)
            self.assertIn("DISAGREE", self.bench(*flags, status=1, PATH=path))
