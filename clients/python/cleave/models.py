"""What the daemon answers. Problems and solutions stay dictionaries, typed in problems.py."""

from __future__ import annotations

import builtins
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict, TypeVar, cast

Json = dict[str, Any]
State = Literal["queued", "running", "finished", "cancelled", "failed"]
Status = Literal["unknown", "feasible", "optimal", "infeasible"]
_Model = TypeVar("_Model")
_Solution = TypeVar("_Solution")


class _Answer(TypedDict):
    label: str
    parameters: dict[str, str]


class Answer(_Answer, total=False):
    """Pass its `parameters` as fields of the next submission. `assumed` marks the one taken."""

    assumed: bool


class _Question(TypedDict):
    detail: str
    answers: list[Answer]


class Question(_Question, total=False):
    """A doubt about a reading that would change the plan. The likeliest answer is the first."""

    line: int


@dataclass(frozen=True)
class Job:
    """A job as it stood when it was fetched."""

    id: str
    name: str | None
    type: str
    sense: Literal["min", "max"]
    priority: int
    state: State
    status: Status
    stop_reason: str | None
    objective: float | None
    bound: float | None
    gap: float | None
    solution: Json | None = field(repr=False)
    warnings: list[str]
    error: Json | None
    stats: Json = field(repr=False)
    created_at: str
    started_at: str | None
    finished_at: str | None
    shortage: list[Json] | None = None
    labels: dict[str, str] = field(default_factory=dict)
    batch: str | None = None
    callback: Json | None = None
    questions: list[Question] = field(default_factory=list)

    def __post_init__(self) -> None:
        # An older daemon leaves them out.
        object.__setattr__(self, "questions", self.questions or [])

    @property
    def ended(self) -> bool:
        return self.state not in ("queued", "running")

    def solution_as(self, kind: builtins.type[_Solution]) -> _Solution:
        """The same dictionary as `solution`, typed, such as problems.CuttingStockSolution."""
        if kind.__name__ != f"{self.type.title().replace('_', '')}Solution":
            raise TypeError(f"a job of type {self.type} has no {kind.__name__}")
        if self.solution is None:
            raise ValueError(f"the job comes with no solution: its status is {self.status}")
        return cast(_Solution, self.solution)


@dataclass(frozen=True)
class Batch:
    """Jobs that were submitted together, in their order, and their `counts` by state.

    `deleted` jobs are known to be missing, so that `jobs` no longer lines up with the requests.
    """

    id: str
    jobs: list[Job] = field(repr=False)
    counts: dict[State, int]
    deleted: int = 0

    @property
    def ended(self) -> bool:
        return all(job.ended for job in self.jobs)


@dataclass(frozen=True)
class Progress:
    """The objective and the bound after `seconds` of solving."""

    seq: int
    seconds: float
    objective: float | None
    bound: float | None
    gap: float | None
    nodes: int


@dataclass(frozen=True)
class Incumbent:
    """A solution that is better than all before it."""

    seq: int
    seconds: float
    objective: float
    source: str
    solution: Json = field(repr=False)


@dataclass(frozen=True)
class Verdict:
    """What the checker says of a solution."""

    feasible: bool
    objective: float | None
    violations: list[str]


def build(model: type[_Model], members: Json) -> _Model:
    """Members that a later daemon adds are passed over."""
    return model(**{name: members.get(name) for name in model.__annotations__})


def build_batch(members: Json, size: int) -> Batch:
    """`size` is how many jobs it is known to have had."""
    jobs = [build(Job, job) for job in members["jobs"]]
    return build(Batch, {**members, "jobs": jobs, "deleted": max(0, size - len(jobs))})
