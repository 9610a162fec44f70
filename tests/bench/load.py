"""The daemon under load from wrk on loopback. Usage: load.py [PART...]; by default all parts.

Runs that are compared take turns, so that a busy spell of the machine falls on both.
"""

import os
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from harness import Daemon, eventually, path_of
from instances import bin_packing, hard, tiny, triplets

ROUNDS = 3
STREAMS = 1000
CLAIMS = 1000
SUBMIT = ("--script", str(Path(__file__).with_name("submit.lua")))
SOLVE_PATH = "/v1/jobs?wait=10"
MILLISECONDS = {"us": 1e-3, "ms": 1, "s": 1e3}


class Run(NamedTuple):
    requests: int
    rate: float
    p99: float


@contextmanager
def serving(workers: int) -> Iterator[Daemon]:
    with tempfile.TemporaryDirectory(prefix="cleave-bench-") as folder:
        with closing(Daemon(folder)) as daemon:
            yield daemon.start("--workers", str(workers))


def wrk(daemon: Daemon, path: str, *flags: str, connections: int = 64) -> Run:
    url = f"http://127.0.0.1:{daemon.port}{path}"
    command = ["wrk", "-t1", f"-c{connections}", "-d2s", "--latency", *flags, url]
    text = subprocess.run(command, check=True, capture_output=True, text=True, timeout=30).stdout
    found = re.search(r"99% +([\d.]+)(\w+)\s+(\d+) requests.*Requests/sec: +([\d.]+)", text, re.S)
    if not found or "Non-2xx" in text or "Socket errors" in text:
        sys.exit(text)
    return Run(int(found[3]), float(found[4]), float(found[1]) * MILLISECONDS[found[2]])


def compare(title: str, subject: Callable[[], float], baseline: Callable[[], float]) -> None:
    pairs = [(subject(), baseline()) for _ in range(ROUNDS)]
    rate, base = map(statistics.median, zip(*pairs))
    ratios = sorted(a / b for a, b in pairs)
    print(f"{title}: {rate:.0f}/s against {base:.0f}/s, ratios", *(f"{r:.2f}" for r in ratios))


def resident_mib(daemon: Daemon) -> float:
    pages = int(Path(f"/proc/{daemon.process.pid}/statm").read_text().split()[1])
    return pages * resource.getpagesize() / 2**20


def polls() -> None:
    with serving(2) as daemon:
        small = daemon.under_way(bin_packing(20_000, triplets(100, 20_000)))
        large = daemon.under_way(hard())

        def poll(path: str) -> float:
            run = wrk(daemon, path, connections=16)
            print(f"  p99 of {path[:8]}: {run.p99:.1f} ms")
            return run.rate

        for path in map(path_of, (small, large)):
            title = f"polls of {len(daemon.call('GET', path).content)} bytes against /healthz"
            compare(title, lambda: poll(path), lambda: poll("/healthz"))
        assert len(daemon.ids("state=running")) == 2


def streams() -> None:
    hard_limit = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard_limit, hard_limit))
    with serving(0) as daemon:
        job = daemon.submit(tiny())
        opened = [daemon.events(job) for _ in range(STREAMS)]
        memory = resident_mib(daemon)
        daemon.cancel(job)
        ended = sum(list(stream)[-1].name == "end" for stream in opened)
        print(f"streams: {ended} of {STREAMS} open at once saw the end, in {memory:.1f} MiB")


def jobs() -> None:
    with serving(2) as daemon:
        compare(
            "tiny jobs against /healthz",
            lambda: wrk(daemon, SOLVE_PATH, *SUBMIT).rate,
            lambda: wrk(daemon, "/healthz").rate,
        )


def memory() -> None:
    with serving(2) as daemon:
        print(f"idle at the start: {resident_mib(daemon):.1f} MiB")
        done, deadline = 0, time.monotonic() + 120
        for goal in (10_000, 110_000):
            while done < goal and time.monotonic() < deadline:
                done += wrk(daemon, SOLVE_PATH, *SUBMIT).requests
            time.sleep(3)  # the daemon gives memory back after two idle seconds
            print(f"idle after {done} jobs: {resident_mib(daemon):.1f} MiB")


def fill(daemon: Daemon, count: int) -> None:
    """Store copies of one solved job, with its request and events, and leave the daemon stopped."""
    daemon.solve(tiny())
    daemon.stop()
    numbers = f"WITH n(k) AS (SELECT 2 UNION ALL SELECT k + 1 FROM n WHERE k < {count})"
    fresh = {"number": "k", "job": "k", "id": "printf('%08x-0000-7000-8000-000000000000', k)"}
    for table, key in (("jobs", "number"), ("requests", "job"), ("events", "job")):
        names = [name for name, in daemon.query(f"SELECT name FROM pragma_table_info('{table}')")]
        values = ", ".join(fresh.get(name, name) for name in names)
        original = f"(SELECT * FROM {table} WHERE {key} = 1)"
        daemon.query(f"{numbers} INSERT INTO {table} SELECT {values} FROM n CROSS JOIN {original}")


def restore(daemon: Daemon, count: int) -> None:
    daemon.stop()
    for table, key in (("jobs", "number"), ("requests", "job"), ("events", "job")):
        daemon.query(f"DELETE FROM {table} WHERE {key} > {count}")


def submit_rate(daemon: Daemon, count: int) -> float:
    rate = wrk(daemon.start("--workers", "0", "--max-queue", "1000000"), "/v1/jobs", *SUBMIT).rate
    restore(daemon, count)
    return rate


def claim_rate(daemon: Daemon, count: int) -> float:
    """How fast two workers empty a queue, by the dates of its jobs."""
    daemon.start("--workers", "0")
    for _ in range(CLAIMS):
        daemon.submit(tiny())
    daemon.stop()
    daemon.start("--workers", "2")
    eventually(lambda: not daemon.ids("state=queued&limit=1") and not daemon.ids("state=running"))
    sql = f"SELECT max(finished_at) - min(started_at) FROM jobs WHERE number > {count}"
    span = daemon.query(sql)
    restore(daemon, count)
    return float(1000 * CLAIMS / span[0][0])


def list_rate(daemon: Daemon, count: int) -> float:
    path = f"/v1/jobs?state=finished&type=bin_packing&cursor={count // 2}"
    rate = wrk(daemon.start("--workers", "0"), path, connections=4).rate
    daemon.stop()
    return rate


def scale() -> None:
    with serving(1) as large, serving(1) as small:
        fill(large, 10**6)
        fill(small, 10**3)
        print(f"a million jobs take {large.database.stat().st_size / 2**20:.0f} MiB")
        for rate in (submit_rate, claim_rate, list_rate):
            title = f"{rate.__name__} with a million jobs against a thousand"
            compare(title, lambda: rate(large, 10**6), lambda: rate(small, 10**3))


PARTS = {part.__name__: part for part in (polls, streams, jobs, memory, scale)}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(f"the parts are {', '.join(PARTS)}")
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
        print(f"  load average {os.getloadavg()[0]:.1f}", flush=True)
