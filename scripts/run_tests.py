"""Run the given cmocka programs, then the tests of the daemon in CLEAVED, two at a time.

Python modules among the arguments narrow the tests of the daemon to those.
The last line counts the tests of both kinds.
"""

import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable, NamedTuple

PROGRAMS_AT_ONCE = 2
SECONDS_ALLOWED = 600
SERVICE_TESTS = Path("tests/service")


class Tally(NamedTuple):
    passed: int
    failed: int
    skipped: int = 0


def tally_cmocka(output: str) -> Tally:
    started, passed, skipped = (
        len(re.findall(rf"\[ +{word} +\] \w+$", output, re.MULTILINE))
        for word in ("RUN", "OK", "SKIPPED")
    )
    # A skipped test is named twice: when it ends, and in the summary.
    return Tally(passed, started - passed - skipped // 2)


def tally_unittest(output: str) -> Tally:
    summary = re.search(r"^Ran (\d+) tests? in .*\n\n(.*)", output, re.MULTILINE)
    if not summary:
        return Tally(0, 0)
    counts = {kind: int(count) for kind, count in re.findall(r"(\w[\w ]*)=(\d+)", summary[2])}
    failed = counts.get("failures", 0) + counts.get("errors", 0)
    skipped = counts.get("skipped", 0)
    return Tally(max(0, int(summary[1]) - failed - skipped), failed, skipped)


def run(name: str, command: list[str], count: Callable[[str], Tally]) -> Tally:
    """Run one suite. A crash, a leak, a hang or a suite without tests counts as a failure."""
    began = time.monotonic()
    done = subprocess.run(
        ["timeout", str(SECONDS_ALLOWED), *command],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    tally = count(done.stdout)
    if done.returncode == 0 and tally.passed > 0:
        print(f"ok    {name}: {tally.passed} in {time.monotonic() - began:.1f} s", flush=True)
        return Tally(tally.passed, 0)
    if done.returncode == 0 and tally.skipped > 0:
        print(f"skip  {name}: {tally.skipped} for the other store", flush=True)
        return tally
    print(f"{done.stdout}\nFAIL  {name}: exit status {done.returncode}", flush=True)
    return Tally(tally.passed, max(tally.failed, 1))


def run_module(module: Path) -> Tally:
    discover = [sys.executable, "-m", "unittest", "discover", "-s", str(module.parent)]
    return run(str(module), [*discover, "-p", module.name], tally_unittest)


def main(arguments: list[str]) -> int:
    programs = [name for name in arguments if not name.endswith(".py")]
    modules = [Path(name) for name in arguments if name.endswith(".py")]
    with ThreadPoolExecutor(PROGRAMS_AT_ONCE) as pool:
        suites = [pool.submit(run, program, [program], tally_cmocka) for program in programs]
        for module in modules or sorted(SERVICE_TESTS.glob("test_*.py")):
            suites.append(pool.submit(run_module, module))
    tallies = [suite.result() for suite in suites]
    failed = sum(tally.failed for tally in tallies)
    print(f"{sum(tally.passed for tally in tallies)} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
