"""The two kinds of problem, for the code that keeps or sends either as a file."""

from instances import json_format
from instances.echelons import json_format as network_format
from instances.echelons.model import Network
from instances.model import Instance

AnyInstance = Instance | Network


def dumps(instance: AnyInstance) -> str:
    if isinstance(instance, Network):
        return network_format.dumps(instance)
    return json_format.dumps(instance)


def loads(file: bytes, source: str) -> AnyInstance:
    """The inverse of `dumps`, which states a network's kind at the top."""
    if network_format.is_network(file[:100].decode("latin-1")):
        return network_format.loads(file, source)
    return json_format.loads(file, source)
