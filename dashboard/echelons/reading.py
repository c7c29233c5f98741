"""What the page and its callbacks read from the store."""

from functools import lru_cache
from typing import NamedTuple

from dashboard import services
from instances import positions
from instances.echelons.model import Network
from instances.model import Instance
from moo.echelons.result import NetworkResult, adopted
from moo.store import Run, Store


class Placed(NamedTuple):
    network: Network
    layout: positions.Layout


def placed(network_id: str) -> Placed:
    store = services.store()
    return _placed(store, network_id, store.instance_record(network_id).added)


def result(network: Network, run: Run | None) -> NetworkResult | None:
    """What `run` has found so far, checked anew against `network`."""
    found = services.store().runs.any_result(run.id) if run and run.revision else None
    return adopted(network, found, "The stored plan") if isinstance(found, NetworkResult) else None


@lru_cache(maxsize=3)
def _placed(held_in: Store, network_id: str, added: float) -> Placed:
    network = held_in.network(network_id)
    return Placed(network, positions.layout(Instance(network.name, network.stops, network.metres)))
