"""HTTP with retries. Every call that comes through here must be safe to repeat."""

from __future__ import annotations

import json
import os
import random
import ssl
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from email.utils import parsedate_to_datetime
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from typing import Any, NamedTuple
from urllib.parse import urlencode, urlsplit

from .errors import CleaveError, NotFound, Unavailable, Unreachable, refusal
from .models import Json

FIRST_PAUSE = 0.05
LONGEST_PAUSE = 2.0
PASSING_STATUSES = (429, 502, 503, 504)


class Call(NamedTuple):
    method: str
    path: str
    query: Mapping[str, Any] = {}
    body: bytes | None = None
    headers: Mapping[str, str] = {}


class Setback(Exception):
    """A failure that may pass, with the error to raise if it does not."""

    def __init__(self, error: CleaveError, retry_after: float = 0) -> None:
        super().__init__(error)
        self.error = error
        self.retry_after = retry_after


class Backoff:
    """Pauses that double, for `patience` seconds from the first of a run of setbacks."""

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self.reset()

    def reset(self) -> None:
        self._deadline: float | None = None
        self._pause = FIRST_PAUSE

    def bear(self, setback: Setback) -> None:
        if self._deadline is None:
            self._deadline = time.monotonic() + self._patience
        left = self._deadline - time.monotonic()
        if left <= setback.retry_after:
            raise setback.error from setback.__cause__
        # Jitter keeps the clients of a restarted daemon from all coming back at once.
        time.sleep(min(left, setback.retry_after + self._pause * random.uniform(0.5, 1)))
        self._pause = min(2 * self._pause, LONGEST_PAUSE)


def _retry_after(response: HTTPResponse) -> float:
    text = response.headers.get("Retry-After", "0").strip()
    try:
        if text.isdigit():
            return float(text)
        return max(0, parsedate_to_datetime(text).timestamp() - time.time())
    except (TypeError, ValueError):
        return 0


def decode(text: bytes) -> Json:
    try:
        members = json.loads(text)
    except ValueError:
        members = None
    if not isinstance(members, dict):
        raise CleaveError(f"the reply is not Cleave's: {text[:80]!r}")
    return members


class Transport:
    def __init__(
        self,
        url: str,
        token: str | None,
        ca_file: str | os.PathLike[str] | None,
        timeout: float,
        retry_for: float,
    ) -> None:
        parts = urlsplit(url if "://" in url else f"http://{url}")
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.username:
            raise ValueError("the URL must look like http[s]://HOST[:PORT][/PREFIX]")
        if token and not (token.isascii() and token.isprintable()):
            raise ValueError("the token must be printable ASCII, with no line end")
        self.retry_for = retry_for
        self._timeout = timeout
        self._address = parts.netloc
        self._prefix = parts.path.rstrip("/")
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}
        self._tls = None
        if parts.scheme == "https":
            self._tls = ssl.create_default_context(cafile=os.fspath(ca_file) if ca_file else None)
        self._connect(0)  # It opens no socket, but refuses a malformed port.

    def _connect(self, timeout: float) -> HTTPConnection:
        if self._tls:
            return HTTPSConnection(self._address, timeout=timeout, context=self._tls)
        return HTTPConnection(self._address, timeout=timeout)

    @contextmanager
    def attempt(self, call: Call) -> Iterator[HTTPResponse]:
        """One try. A connection that fails, even while the reply is read, is a Setback."""
        query = urlencode({k: v for k, v in call.query.items() if v is not None}, doseq=True)
        target = self._prefix + call.path + (f"?{query}" if query else "")
        connection = self._connect(self._timeout + call.query.get("wait", 0))
        try:
            try:
                connection.request(
                    call.method, target, call.body, {**self._headers, **call.headers}
                )
            except (BrokenPipeError, ConnectionResetError):
                # A body that is refused for its size is cut off, but the refusal can be read.
                if connection.sock is None:
                    raise
            with connection.getresponse() as response:
                if response.status >= 300:
                    error = refusal(response.status, response.reason, response.read())
                    passing = response.status in PASSING_STATUSES
                    raise Setback(error, _retry_after(response)) if passing else error
                yield response
        except ssl.SSLCertVerificationError as cause:
            raise Unreachable(f"{self._address} is not trusted: {cause.verify_message}") from cause
        except (OSError, HTTPException) as cause:
            raise Setback(Unreachable(f"no reply from {self._address}: {cause}")) from cause
        finally:
            connection.close()

    def fetch(self, call: Call) -> bytes:
        backoff = Backoff(self.retry_for)
        repeated = False
        while True:
            try:
                with self.attempt(call) as response:
                    body, location = response.read(), response.headers["Location"]
                    break
            except Setback as setback:
                backoff.bear(setback)
                repeated = True
            except NotFound:
                if repeated and call.method == "DELETE":
                    return b""  # The try whose reply was lost may have deleted it.
                raise
        if location and not body:
            return self.fetch_rest(location, {"solutions": call.query.get("solutions")})
        return body

    def fetch_rest(self, path: str, query: Mapping[str, Any]) -> bytes:
        """What a reply has left out, since the daemon's --reply-memory had no room for it."""
        try:
            return self.fetch(Call("GET", path, query))
        except Unavailable as error:
            detail = f"the call succeeded, but its result at {path} must wait: {error.detail}"
            raise Unavailable(error.status, detail) from error

    def fetch_json(self, call: Call) -> Json:
        return decode(self.fetch(call))
