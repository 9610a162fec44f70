"""Run Redocly's linter on the document that the daemon in CLEAVED serves."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import Daemon

HERE = Path(__file__).resolve().parent
OFFLINE = {"REDOCLY_TELEMETRY": "off", "REDOCLY_SUPPRESS_UPDATE_NOTICE": "true"}

with tempfile.TemporaryDirectory(prefix="cleave-openapi-") as folder:
    document = Path(folder, "openapi.json")
    daemon = Daemon(folder)
    try:
        document.write_bytes(daemon.start().call("GET", "/openapi.json").content)
    finally:
        daemon.close()
    linter = [HERE / "node_modules/.bin/redocly", "lint", "--format=stylish", document]
    sys.exit(subprocess.run(linter, cwd=HERE, env={**os.environ, **OFFLINE}).returncode)
