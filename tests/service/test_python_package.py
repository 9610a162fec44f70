"""The Python client installs with pip, offline, and works with its source deleted."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from harness import ENVIRONMENT, ServiceTest

SOURCE = Path(__file__).resolve().parents[2] / "clients/python"
OFFLINE = ("--no-index", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check")
TRIAL = """
import cleave, pathlib, sys
package = pathlib.Path(cleave.__file__).parent
job = cleave.Client(sys.argv[1]).solve({"type": "bin_packing", "capacity": 2, "items": []})
print(package.is_relative_to(sys.prefix), (package / "py.typed").exists(), job.status)
"""


class PackageTest(ServiceTest):
    def setUp(self):
        super().setUp()
        self.clone = self.daemon.folder / "clone"
        self.python = self.daemon.folder / "venv/bin/python"
        shutil.copytree(SOURCE, self.clone / "clients/python")
        # The system lends pip and setuptools, which would otherwise be downloaded.
        self.shell(sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", "venv")

    def shell(self, *command):
        plain = {"PYTHONPATH": "", "GIT_CONFIG_GLOBAL": os.devnull, "PIP_CONFIG_FILE": os.devnull}
        inherited = {k: v for k, v in ENVIRONMENT.items() if not k.startswith(("GIT_", "PIP_"))}
        done = subprocess.run(
            command, cwd=self.daemon.folder, env=inherited | plain, capture_output=True, text=True
        )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def assert_installs(self, what):
        self.shell(self.python, "-m", "pip", "install", *OFFLINE, what)
        shutil.rmtree(self.clone)
        printed = self.shell(self.python, "-c", TRIAL, f"127.0.0.1:{self.daemon.port}")
        self.assertEqual(printed, "True True optimal\n")

    def test_wheel(self):
        self.shell(self.python, "-m", "pip", "wheel", *OFFLINE, self.clone / "clients/python")
        self.assert_installs(*self.daemon.folder.glob("*-py3-none-any.whl"))

    def test_git_url(self):
        git = ("git", "-C", self.clone, "-c", "user.name=test", "-c", "user.email=test@localhost")
        for command in (["init"], ["add", "."], ["commit", "-m", "Add the client"]):
            self.shell(*git, *command)
        self.assert_installs(f"git+{self.clone.as_uri()}#subdirectory=clients/python")
