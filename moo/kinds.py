"""The two kinds of result, for the code that runs, keeps or reads either."""

import threading
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from instances.echelons.model import Network
from instances.errors import InputError
from instances.json_text import TWO_ECHELON, laid_out
from instances.kinds import AnyInstance
from instances.limits import file_bytes
from instances.saving import save
from moo import result_file
from moo.echelons import result_file as network_file
from moo.echelons.request import NetworkRequest
from moo.echelons.result import NetworkResult
from moo.request import Request
from moo.result import Result

if TYPE_CHECKING:
    from moo.echelons.run import NetworkProgress
    from moo.run import Progress

AnyResult = Result | NetworkResult
Watch = Callable[["Progress | NetworkProgress"], None]


def run(
    instance: AnyInstance, request: Request, watch: Watch, cancel: threading.Event
) -> AnyResult:
    if isinstance(instance, Network) and isinstance(request, NetworkRequest):
        from moo.echelons.run import run as run_network

        return run_network(instance, request, watch, cancel)
    if isinstance(instance, Network) or isinstance(request, NetworkRequest):
        raise InputError(f"{instance.name}: the search is for another kind of problem.")
    from moo.run import run as run_instance

    return run_instance(instance, request, watch, cancel)


def to_dict(result: AnyResult) -> dict[str, Any]:
    if isinstance(result, NetworkResult):
        return network_file.to_dict(result)
    return result_file.to_dict(result)


def to_bytes(result: AnyResult) -> bytes:
    if isinstance(result, NetworkResult):
        return laid_out(network_file.to_dict(result)).encode(errors="replace")
    return result_file.to_bytes(result)


def from_dict(data: object, source_name: str) -> AnyResult:
    if isinstance(data, dict) and data.get("kind") == TWO_ECHELON and "plans" in data:
        return network_file.from_dict(data, source_name)
    return result_file.from_dict(data, source_name)


def read_result(path: str | Path) -> AnyResult:
    """Read a result file, or raise `InputError` with the place and the cause."""
    return from_dict(result_file.json_in(file_bytes(Path(path)), str(path)), str(path))


def write_result(result: AnyResult, path: str | Path) -> None:
    """Write `result` as JSON. A failure leaves any earlier file at `path` as it was."""
    save(path, to_bytes(result))
