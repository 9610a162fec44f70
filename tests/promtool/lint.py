"""Has promtool check the metrics of a daemon that has something to show in each of them."""

import subprocess
import sys
import tempfile

from harness import Daemon
from instances import tiny

with tempfile.TemporaryDirectory() as folder:
    daemon = Daemon(folder)
    try:
        daemon.start("--workers", "1").solve(tiny())
        daemon.call("GET", "/nowhere")
        reply = daemon.call("GET", "/metrics")
    finally:
        daemon.close()
assert reply.status == 200, reply
sys.exit(subprocess.run(["promtool", "check", "metrics"], input=reply.content).returncode)
