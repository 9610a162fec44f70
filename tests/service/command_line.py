"""The real command line, through pipes or on a terminal."""

import json
import os
import pty
import select
import subprocess
from pathlib import Path

from harness import CLEAVED, ENVIRONMENT, PATIENCE, ServiceTest

CLEAVE = str(Path(CLEAVED).with_name("cleave"))
ROOT = Path(__file__).resolve().parents[2]
CUT_LIST = str(ROOT / "docs/cut-list.csv")
DONE, FAILED, BAD_INPUT, UNPROVED, INFEASIBLE, UNREACHABLE, DENIED = range(7)


class CommandLineTest(ServiceTest):
    def environment(self, **more):
        inherited = {
            key: value
            for key, value in ENVIRONMENT.items()
            if key != "NO_COLOR" and not key.lower().endswith("_proxy")
        }
        url = {"CLEAVE_URL": f"http://127.0.0.1:{self.daemon.port}"} if self.FLAGS else {}
        return {**inherited, "TERM": "xterm", **url, **more}

    def cleave(self, *words, given="", status=DONE, **variables):
        done = subprocess.run(
            [CLEAVE, *words],
            input=given if isinstance(given, str) else json.dumps(given),
            env=self.environment(**variables),
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def json(self, *words, **how):
        return json.loads(self.cleave(*words, **how).stdout)

    def file(self, name, content):
        path = self.daemon.folder / name
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return str(path)

    def on_terminal(self, *words, **variables):
        terminal = Terminal([CLEAVE, *words], self.environment(**variables))
        self.addCleanup(terminal.close)
        return terminal


class Terminal:
    def __init__(self, command, environment):
        self.screen, device = pty.openpty()
        self.process = subprocess.Popen(
            command, env=environment, stdin=device, stdout=device, stderr=device
        )
        os.close(device)
        self.shown = b""

    def read(self):
        assert select.select([self.screen], [], [], PATIENCE)[0], self.shown
        try:
            more = os.read(self.screen, 1 << 16)
        except OSError:  # the program has ended
            return False
        self.shown += more
        return bool(more)

    def type(self, keys):
        os.write(self.screen, keys)

    def wait_for(self, text):
        while text not in self.shown:
            assert self.read(), self.shown

    def finish(self):
        while self.read():
            pass
        return self.process.wait(PATIENCE)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.screen)
