"""What can go wrong in a call."""

from __future__ import annotations

import json

from .models import Batch, Job, Question


class CleaveError(Exception):
    """The base of the client's errors.

    If a submission raised it, repeating that with `idempotency_key` cannot double the job.
    """

    idempotency_key: str | None = None


class Unreachable(CleaveError):
    """No usable reply came, for as long as the client was told to try."""


class WaitTimeout(CleaveError):
    """The job has not ended in the time given. It goes on, and `job` is how it stood."""

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self.job = job

    def __str__(self) -> str:
        return f"job {self.job.id} is still {self.job.state}"


class BatchTimeout(CleaveError):
    """Some jobs of the batch have not ended yet, and go on."""

    def __init__(self, batch: Batch) -> None:
        super().__init__(batch)
        self.batch = batch

    def __str__(self) -> str:
        return f"batch {self.batch.id} has not ended yet"


class InvalidWebhook(CleaveError):
    """A delivery is not the daemon's, or is too old to trust."""


class ApiError(CleaveError):
    """A refusal. `pointer` (a JSON Pointer) or `line` is the place in the body to blame.

    An answer to each of its `questions` may mend it.
    """

    def __init__(
        self,
        status: int,
        detail: str,
        pointer: str | None = None,
        line: int | None = None,
        questions: list[Question] | None = None,
    ) -> None:
        super().__init__(status, detail, pointer, line)
        self.status = status
        self.detail = detail
        self.pointer = pointer
        self.line = line
        self.questions = questions or []

    def __str__(self) -> str:
        return f"{self.detail} (HTTP {self.status})"


class InvalidRequest(ApiError):
    """400, 413 or 422: the request cannot be read, is too large or is not valid."""


class AccessDenied(ApiError):
    """401 or 403: the token is missing, unknown or may only read."""


class NotFound(ApiError):
    """404: there is no such job or solution."""


class Conflict(ApiError):
    """409: the idempotency key belongs to another request."""


class Unavailable(ApiError):
    """429, 502, 503, 504 or 507: the service cannot take the call just now."""


_KINDS: dict[int, type[ApiError]] = {
    **dict.fromkeys((400, 413, 422), InvalidRequest),
    **dict.fromkeys((401, 403), AccessDenied),
    404: NotFound,
    409: Conflict,
    **dict.fromkeys((429, 502, 503, 504, 507), Unavailable),
}


def refusal(status: int, reason: str, body: bytes) -> ApiError:
    """The error for a reply, which need not be JSON if a proxy gave it."""
    kind = _KINDS.get(status, ApiError)
    try:
        problem = json.loads(body)
        detail = problem["detail"]
        return kind(status, detail, *map(problem.get, ("pointer", "line", "questions")))
    except (ValueError, LookupError, TypeError):
        return kind(status, reason)
