"""An integer program, its text in the LP format, and the two general solvers that read it."""

import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

MAX_VARIABLES = 500_000
# How long a solver may overrun its limit before it is killed.
GRACE_SECONDS = 2

Terms = Iterable[tuple[float, str]]


class TooLarge(Exception):
    """The model would have more than MAX_VARIABLES."""


class Outcome(NamedTuple):
    proved: bool  # optimal, or infeasible if there is no objective
    objective: float | None
    seconds: float
    mebibytes: float


def total(variables: Iterable[str], factor: float = 1) -> list[tuple[float, str]]:
    return [(factor, variable) for variable in variables]


def expression(terms: Terms) -> str:
    """The format has no empty sum, so the variable `zero` stands in."""
    return "\n".join(f" {factor:+.17g} {variable}" for factor, variable in terms) or " 0 zero"


class Model:
    """Its variables are not negative. It is written as a minimisation of gain times sign."""

    def __init__(self, sense: str) -> None:
        self.sign = 1 if sense == "min" else -1
        self.costs: list[tuple[float, str]] = []
        self.rows: list[str] = []
        self.bounds: list[str] = []
        self.integers: list[str] = []

    def real(self, gain: float = 0, upper: float | None = None) -> str:
        if len(self.costs) >= MAX_VARIABLES:
            raise TooLarge
        name = f"x{len(self.costs)}"
        self.costs.append((self.sign * gain, name))
        if upper is not None:
            self.bounds.append(f" 0 <= {name} <= {upper}")
        return name

    def integer(self, gain: float = 0, upper: float | None = None) -> str:
        self.integers.append(self.real(gain, upper))
        return self.integers[-1]

    def binary(self, gain: float = 0) -> str:
        return self.integer(gain, 1)

    def require(self, terms: Terms, relation: str, side: float) -> None:
        self.rows.append(f" r{len(self.rows)}:{expression(terms)} {relation} {side:.17g}")

    def text(self) -> str:
        parts = ["Minimize", " cost:" + expression([(0, "zero"), *self.costs])]
        parts += ["Subject To", " fixed: zero = 0", *self.rows, "Bounds", *self.bounds]
        parts += ["General", " zero", *(f" {name}" for name in self.integers), "End", ""]
        return "\n".join(parts)


def read_cbc(answer: str) -> tuple[bool, float | None]:
    verdict, _, cost = answer.partition("\n")[0].partition(" - objective value ")
    infeasible = verdict in ("Infeasible", "Integer infeasible")
    found = verdict == "Optimal" or (verdict.startswith("Stopped") and "no integer" not in verdict)
    return infeasible or verdict == "Optimal", float(cost) if found else None


def read_glpsol(answer: str) -> tuple[bool, float | None]:
    line = re.search(r"^s mip \d+ \d+ (\w) (\S+)", answer, re.MULTILINE)
    if not line:
        return False, None
    return line[1] in "on", float(line[2]) if line[1] in "of" else None


class Peer(NamedTuple):
    command: str
    read: Callable[[str], tuple[bool, float | None]]


PEERS = {
    "cbc": Peer("cbc model.lp timeMode elapsed seconds {} solve solution answer", read_cbc),
    "glpsol": Peer("glpsol --lp model.lp --tmlim {} --write answer", read_glpsol),
}


def solve(model: Model, peer: Peer, limit: int) -> Outcome:
    """GNU time reports the memory, since a child of this process would count Python's too."""
    watch = f"time -f %M -o memory timeout --foreground -s KILL {limit + GRACE_SECONDS}"
    with tempfile.TemporaryDirectory(prefix="cleave-bench-") as name:
        folder = Path(name)
        (folder / "model.lp").write_text(model.text())
        command = f"{watch} {peer.command.format(limit)}".split()
        began = time.monotonic()
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        seconds = time.monotonic() - began
        mebibytes = int((folder / "memory").read_text().split()[-1]) / 1024
        if seconds >= limit + GRACE_SECONDS or done.returncode > 128:  # killed, or crashed
            return Outcome(False, None, seconds, mebibytes)
        if not (folder / "answer").exists():
            raise RuntimeError(f"{peer.command.split()[0]} failed:\n{done.stdout}{done.stderr}")
        proved, cost = peer.read((folder / "answer").read_text())
    return Outcome(proved, None if cost is None else model.sign * cost, seconds, mebibytes)
