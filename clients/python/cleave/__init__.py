"""The client of Cleave, an exact optimisation service."""

from . import problems
from .client import Client
from .errors import (
    AccessDenied,
    ApiError,
    BatchTimeout,
    CleaveError,
    Conflict,
    InvalidRequest,
    InvalidWebhook,
    NotFound,
    Unavailable,
    Unreachable,
    WaitTimeout,
)
from .lengths import format_length
from .models import Answer, Batch, Incumbent, Job, Progress, Question, Verdict
from .webhooks import verify_webhook

__all__ = [
    "AccessDenied",
    "Answer",
    "ApiError",
    "Batch",
    "BatchTimeout",
    "CleaveError",
    "Client",
    "Conflict",
    "Incumbent",
    "InvalidRequest",
    "InvalidWebhook",
    "Job",
    "NotFound",
    "Progress",
    "Question",
    "Unavailable",
    "Unreachable",
    "Verdict",
    "WaitTimeout",
    "format_length",
    "problems",
    "verify_webhook",
]
