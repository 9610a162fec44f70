"""What a developer's machine has, and a fresh one or another C library may lack."""

import re
import shutil
import subprocess
import tomllib
from unittest import mock

from command_line import ROOT
from harness import CLEAVED, ENVIRONMENT, ServiceTest, run_cleaved


class FreshMachineTest(ServiceTest):
    FLAGS = None

    def test_threads_do_not_depend_on_the_default_stack(self):
        """glibc takes its default from this limit. musl's is always this small."""
        wrapper = self.daemon.folder / "cleaved"
        wrapper.write_text(f'#!/bin/sh\nulimit -s 128\nexec "{CLEAVED}" "$@"\n')
        wrapper.chmod(0o755)
        with mock.patch("harness.CLEAVED", str(wrapper)):
            self.daemon.start()
        nested = b'{"problem":' + b'{"a":' * 2000 + b"1" + b"}" * 2001
        for padding in b"", b" " * 2**20:  # a large body is parsed on another thread
            self.assert_problem(self.daemon.call("POST", "/v1/jobs", nested + padding), 422)

    def test_the_product_builds_from_what_the_image_is_given(self):
        """Container engines differ in how they read a pattern, so each entry is a plain path."""
        copy = self.daemon.folder / "copy"
        copy.mkdir()
        for name in re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
            self.assertFalse(name.startswith("tests"))
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, copy / name)
        plan = subprocess.run(
            ["make", "--dry-run", "-C", copy, "all"],
            env=ENVIRONMENT | {"MAKEFLAGS": "", "BUILD": "build"},
            capture_output=True,
            text=True,
        )
        self.assertEqual((plan.returncode, plan.stderr), (0, ""))
        self.assertIn("link build/cleaved", plan.stdout)

    def test_the_image_has_certificates_for_webhooks(self):
        last_stage = (ROOT / "deploy/Dockerfile").read_text().rpartition("FROM ")[2]
        self.assertRegex(last_stage, r"apt-get install .* ca-certificates")

    def test_the_python_client_has_the_daemons_version(self):
        project = tomllib.loads((ROOT / "clients/python/pyproject.toml").read_text())["project"]
        self.assertEqual(project["version"], run_cleaved("--version").stdout.split()[1])
