"""What the store keeps about instances, uploads and runs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, TypeVar

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationError

from moo.echelons.request import NetworkRequest
from moo.request import Request

MOST_BATCH_LETTERS = 200

Status = Literal["queued", "running", "done", "cancelled", "interrupted", "failed"]
Amount = Annotated[float, Field(ge=0, lt=1e11)]
"""Finite, and as a time within the calendar."""
Id = Annotated[str, Field(pattern=r"^\w+$")]
Lane = Annotated[str, Field(max_length=MOST_BATCH_LETTERS)]

SINGLE = ""
"""The lane of the queue for runs that were asked for one at a time."""

_Record = TypeVar("_Record")


class Upload(NamedTuple):
    """A file as it was dropped into the page."""

    name: str
    data: bytes


@dataclass(frozen=True)
class InstanceRecord:
    """Enough of an instance to list it without loading its distances."""

    id: str
    name: str
    customers: int
    estimated: bool
    added: Amount
    """Seconds since 1970, as are a run's times."""
    two_echelon: bool = False
    variation: bool = False
    """Whether a study made it from another."""


def _of_its_kind(request: object) -> object:
    is_for_network = isinstance(request, dict) and "schemes" in request
    return checked(NetworkRequest, request) if is_for_network else request


@dataclass(frozen=True)
class Run:
    """One request on one instance, and what has become of it."""

    id: Id
    instance_id: Id
    request: Annotated[Request, BeforeValidator(_of_its_kind)]
    solver_version: str
    submitted: Amount
    status: Status = "queued"
    worker: str | None = None
    cancelling: bool = False
    fraction: Amount = 0.0
    """How much of the budget is spent."""
    seconds: Amount = 0.0
    points: int = 0
    revision: int = 0
    """How many times its result was written; 0 while there is none."""
    problems: tuple[str, ...] = ()
    lanes: tuple[Lane, ...] = (SINGLE,)
    """Who asked for it: the names of batches, and `SINGLE`."""
    taken_for: str | None = None
    """The batch whose own worker took it; None for a common worker."""
    attempts: int = 0
    """How many times a worker has taken it."""
    core_share: Amount | None = None
    """The processor time that its search got for each second on the clock."""

    @property
    def active(self) -> bool:
        return self.status in ("queued", "running")

    @property
    def crowded(self) -> bool:
        """Whether its budget was in seconds, and it lost a fifth of them to other work."""
        timed = self.request.iterations is None and self.seconds >= 1
        return timed and self.core_share is not None and self.core_share < 0.8


def fields_of(run: Run) -> dict[str, Any]:
    return vars(run) | {"request": vars(run.request)}


def checked(kind: type[_Record], fields: object) -> _Record:
    """`fields` as a `kind`, or a `ValueError` that names the first field at fault."""
    try:
        return _adapter(kind).validate_python(fields)
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"])) or "its content"
        raise ValueError(f"{place}: {fault['msg']}") from None


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)
