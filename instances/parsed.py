"""What each reader hands on to be checked."""

from collections.abc import Sequence
from typing import NamedTuple

from instances.model import Instance


class Parsed(NamedTuple):
    instance: Instance
    places: Sequence[str]
    """Where each stop stands in its file, such as "stops.csv, row 14"."""
    order: Sequence[int] | None = None
    """The stops' positions as the file lists them, where the depots were moved to the front."""
