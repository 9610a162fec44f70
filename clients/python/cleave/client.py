"""The calls of the API."""

from __future__ import annotations

import builtins
import json
import math
import os
import time
import uuid
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import IO, Any, Union
from urllib.parse import quote

from .errors import BatchTimeout, CleaveError, Unreachable, WaitTimeout
from .models import Batch, Incumbent, Job, Json, Progress, State, Verdict, build, build_batch
from .transport import Backoff, Call, Setback, Transport, decode

DEFAULT_URL = "http://localhost:8080"
# Short enough for proxies, which drop a connection that is silent for a minute.
LONG_POLL = 25.0
STOCK_PARTS = ("length", "cost", "quantity", "id")
JOINED_BY_COMMAS = (
    "cuts", "material_column", "skip_lines", "keep_lines", "capacities", "dimensions",
)

Source = Union[Mapping[str, Any], str, "os.PathLike[str]", bytes, IO[bytes], IO[str]]


def _plain(value: object) -> object:
    """Exact numbers travel as strings, and NumPy's values as Python's."""
    if isinstance(value, (Decimal, Fraction)):
        return str(value)
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"{type(value).__name__} cannot be part of a request")


def _request(source: Mapping[str, Any]) -> Mapping[str, Any]:
    return {"problem": source} if "type" in source and "problem" not in source else source


def _body(source: Source) -> bytes:
    if isinstance(source, Mapping):
        return json.dumps(_request(source), default=_plain, allow_nan=False).encode()
    if isinstance(source, (str, os.PathLike)):
        return Path(source).read_bytes()
    content = source if isinstance(source, bytes) else source.read()
    return content.encode() if isinstance(content, str) else content


def _stock(kind: object) -> object:
    """A kind of stock as its parameter, [MATERIAL=]LENGTH[:COST[:QUANTITY[:ID]]]."""
    if not isinstance(kind, Mapping):
        return kind
    unknown = set(kind) - {"material", *STOCK_PARTS}
    if unknown:
        raise TypeError(f"a kind of stock has no {', '.join(sorted(unknown))}")
    parts = ("" if kind.get(name) is None else str(kind[name]) for name in STOCK_PARTS)
    return f"{kind.get('material') or ''}={':'.join(parts)}".removeprefix("=").rstrip(":")


def _parameter(name: str, value: Any) -> object:
    if name == "stock":
        return list(map(_stock, value)) if isinstance(value, (list, tuple)) else _stock(value)
    if name in JOINED_BY_COMMAS and isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return json.dumps(value) if isinstance(value, bool) else value


def _labels(labels: Mapping[str, str] | None) -> list[str]:
    if any("=" in key for key in labels or ()):
        raise ValueError('the key of a label cannot hold "="')
    return [f"{key}={value}" for key, value in (labels or {}).items()]


def _submission(source: Source, fields: Json, headers: Mapping[str, str]) -> Call:
    query = {name: _parameter(name, value) for name, value in fields.items()}
    if "labels" in query:
        query["label"] = _labels(fields["labels"])
        del query["labels"]
    kind = "application/json" if isinstance(source, Mapping) else "application/octet-stream"
    return Call("POST", "/v1/jobs", query, _body(source), {"Content-Type": kind, **headers})


@contextmanager
def _keyed(idempotency_key: str | None) -> Iterator[str]:
    """A key for a submission, which any error then carries, so that it can be sent again."""
    key = idempotency_key or str(uuid.uuid4())
    try:
        yield key
    except CleaveError as error:
        error.idempotency_key = key
        raise


def _batch_path(batch: Batch | str, tail: str = "") -> str:
    return f"/v1/batches/{quote(batch.id if isinstance(batch, Batch) else batch, safe='')}{tail}"


def _size(batch: Batch | str) -> int:
    return len(batch.jobs) + batch.deleted if isinstance(batch, Batch) else 0


def _path(job: Job | str, tail: str = "") -> str:
    return f"/v1/jobs/{quote(job.id if isinstance(job, Job) else job, safe='')}{tail}"


def _deadline(timeout: float | None) -> float:
    return math.inf if timeout is None else time.monotonic() + timeout


def _poll_seconds(deadline: float) -> float:
    return round(max(0, min(LONG_POLL, deadline - time.monotonic())), 3)


def _messages(lines: Iterable[bytes]) -> Iterator[dict[bytes, bytes]]:
    """The fields of each server-sent event. One that is cut short is dropped."""
    fields: dict[bytes, bytes] = {}
    for line in lines:
        if line == b"\n":
            yield fields
            fields = {}
        else:
            name, _, value = line.partition(b":")
            fields[name] = value.strip()


class Client:
    """A daemon at `url`. It holds no connection, and threads may share it.

    `url`, `token` and `ca_file` default to CLEAVE_URL, CLEAVE_TOKEN and CLEAVE_CA_FILE. A call
    fails after `timeout` seconds of silence, and is tried again for `retry_for` seconds.
    """

    def __init__(
        self,
        url: str | None = None,
        *,
        token: str | None = None,
        ca_file: str | os.PathLike[str] | None = None,
        timeout: float = 30,
        retry_for: float = 60,
    ) -> None:
        self._transport = Transport(
            url or os.environ.get("CLEAVE_URL") or DEFAULT_URL,
            token or os.environ.get("CLEAVE_TOKEN"),
            ca_file or os.environ.get("CLEAVE_CA_FILE"),
            timeout,
            retry_for,
        )

    def solve(
        self,
        source: Source,
        *,
        timeout: float | None = None,
        idempotency_key: str | None = None,
        **fields: Any,
    ) -> Job:
        """Submit a job and wait for its end."""
        deadline = _deadline(timeout)
        with _keyed(idempotency_key) as key:
            job = self.submit(source, idempotency_key=key, wait=_poll_seconds(deadline), **fields)
            return job if job.ended else self._wait_until(job, deadline)

    def submit(self, source: Source, *, idempotency_key: str | None = None, **fields: Any) -> Job:
        """Queue a request, a bare problem, or a file by its path, as bytes or open.

        `fields` replace those of the request: `time_limit=5`, `type="bin_packing"`. With
        `strict=True`, a question about the reading raises InvalidRequest and no answer is assumed.
        """
        if "dry_run" in fields:
            raise TypeError("a dry run makes no job: call preview()")
        with _keyed(idempotency_key) as key:
            return self._job(_submission(source, fields, {"Idempotency-Key": key}))

    def preview(self, source: Source, **fields: Any) -> Json:
        """The request as the daemon would read it, with any "questions". Nothing is stored."""
        return self._transport.fetch_json(_submission(source, {**fields, "dry_run": "true"}, {}))

    def get(self, job: Job | str) -> Job:
        """The job as it is now."""
        return self._job(Call("GET", _path(job)))

    def wait(self, job: Job | str, timeout: float | None = None) -> Job:
        """The job once it has ended, however it did, or WaitTimeout."""
        return self._wait_until(job, _deadline(timeout))

    def events(self, job: Job | str, after: int = 0) -> Iterator[Incumbent | Progress]:
        """Each incumbent and progress point with a `seq` above `after`, until the job ends."""
        backoff = Backoff(self._transport.retry_for)
        while True:
            try:
                call = Call("GET", _path(job, "/events"), {"after": after})
                with self._transport.attempt(call) as response:
                    for message in _messages(response):
                        backoff.reset()
                        name = message.get(b"event")
                        if name == b"end":
                            return
                        if name in (b"incumbent", b"progress"):
                            members = decode(message[b"data"])
                            after = members["seq"]
                            if name == b"incumbent":
                                yield build(Incumbent, members)
                            else:
                                yield build(Progress, members)
                raise Setback(Unreachable("the stream of events closed before the job ended"))
            except Setback as setback:
                backoff.bear(setback)

    def list(
        self,
        *,
        state: State | None = None,
        type: str | None = None,
        name: str | None = None,
        labels: Mapping[str, str] | None = None,
    ) -> Iterator[Job]:
        """Jobs, newest first and without solutions. Pages are fetched as they are needed.

        `name` is a part of the name in any letter case, and a job must have all of `labels`.
        """
        query = {"state": state, "type": type, "name": name, "label": _labels(labels)}
        while True:
            page = self._transport.fetch_json(Call("GET", "/v1/jobs", query))
            yield from (build(Job, members) for members in page["jobs"])
            if page["next"] is None:
                return
            query["cursor"] = page["next"]

    def cancel(self, job: Job | str) -> Job:
        """Stop the job. It keeps its best solution and bound."""
        return self._job(Call("POST", _path(job, "/cancel")))

    def delete(self, job: Job | str) -> None:
        """Stop the job if need be, and forget it."""
        self._transport.fetch(Call("DELETE", _path(job)))

    def submit_batch(
        self,
        requests: Iterable[Mapping[str, Any]],
        *,
        idempotency_key: str | None = None,
        **fields: Any,
    ) -> Batch:
        """Queue up to 1,000 requests or bare problems, all or none. `fields` apply to each."""
        body = {"jobs": [_request(request) for request in requests]}
        with _keyed(idempotency_key) as key:
            call = _submission(body, fields, {"Idempotency-Key": key})
            return self._batch(call._replace(path="/v1/batches"), len(body["jobs"]))

    def get_batch(self, batch: Batch | str, *, solutions: bool = True) -> Batch:
        """The batch as it is now."""
        call = Call("GET", _batch_path(batch), {"solutions": json.dumps(solutions)})
        return self._batch(call, _size(batch))

    def wait_batch(self, batch: Batch | str, timeout: float | None = None) -> Batch:
        """The batch once all its jobs have ended, or BatchTimeout."""
        deadline = _deadline(timeout)
        while True:
            call = Call("GET", _batch_path(batch), {"wait": _poll_seconds(deadline)})
            batch = self._batch(call, _size(batch))
            if batch.ended:
                return batch
            if time.monotonic() >= deadline:
                raise BatchTimeout(batch)

    def cancel_batch(self, batch: Batch | str) -> Batch:
        """Stop all its jobs."""
        return self._batch(Call("POST", _batch_path(batch, "/cancel")), _size(batch))

    def check(self, problem: Mapping[str, Any], solution: Mapping[str, Any]) -> Verdict:
        """Whether a solution is feasible, and its objective."""
        body = _body({"problem": problem, "solution": solution})
        call = Call("POST", "/v1/check", body=body, headers={"Content-Type": "application/json"})
        return build(Verdict, self._transport.fetch_json(call))

    def request(self, job: Job | str) -> Json:
        """The job's request as it was understood, fit to submit again."""
        return self._transport.fetch_json(Call("GET", _path(job, "/request")))

    def solution_csv(self, job: Job | str) -> bytes:
        """The best solution as a file for a spreadsheet."""
        return self._transport.fetch(Call("GET", _path(job, "/solution"), {"format": "csv"}))

    def problems(self) -> builtins.list[Json]:
        """Each type of problem with its methods, JSON Schema and example."""
        return list(self._transport.fetch_json(Call("GET", "/v1/problems"))["problems"])

    def _with_solution(self, job: Json) -> Json:
        if "solution" in job or job.get("objective") is None:
            return job
        return decode(self._transport.fetch_rest(_path(job["id"]), {}))

    def _job(self, call: Call) -> Job:
        return build(Job, self._with_solution(self._transport.fetch_json(call)))

    def _batch(self, call: Call, size: int) -> Batch:
        members = self._transport.fetch_json(call)
        if call.query.get("solutions") != "false":
            members["jobs"] = [self._with_solution(job) for job in members["jobs"]]
        batch = build_batch(members, size)
        if batch.deleted:
            loss = f"batch {batch.id} has lost {batch.deleted} of its {size} jobs to deletion"
            warnings.warn(loss, stacklevel=3)
        return batch

    def _wait_until(self, job: Job | str, deadline: float) -> Job:
        while True:
            job = self._job(Call("GET", _path(job), {"wait": _poll_seconds(deadline)}))
            if job.ended:
                return job
            if time.monotonic() >= deadline:
                raise WaitTimeout(job)
