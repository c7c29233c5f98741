"""The example that a new store starts with, so that the first screen is never empty."""

from instances import examples
from instances.echelons.generator import generate_network
from moo.echelons.request import NetworkRequest
from moo.request import Request
from moo.store import Store

EXAMPLE = "sheffield-50"
METHODS = ("envelope", "wm", "ecm", "hm")
SECONDS = 3.0


def queue_example(store: Store) -> None:
    if store.first_time("welcome") and not store.instances():
        instance_id = store.put_instance(examples.load(EXAMPLE))
        for method in METHODS:
            store.runs.submit(instance_id, Request(method, seconds=SECONDS))


def queue_network_example(store: Store) -> None:
    """For the first visit to the page of two-echelon networks."""
    if store.first_time("networks") and not store.networks():
        store.runs.submit(
            store.put_instance(generate_network("SI2")), NetworkRequest(seconds=SECONDS)
        )
