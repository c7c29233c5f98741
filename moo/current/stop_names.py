"""Finds an instance's stops by the names that people type."""

import difflib
import re
import unicodedata

from instances.model import Instance
from instances.wording import quoted

_BETWEEN_NAMES = (r"\s*(?:→|-?>|\|)\s*", r"\s*;\s*", r"\s*,\s*", r"\s+-\s+")


class StopNames:
    """A name matches exactly if it can, and else whatever its case and spacing."""

    def __init__(self, instance: Instance) -> None:
        self.stops, self.depots = instance.stops, instance.depots
        self.customers = set(instance.customers)
        self._exact: dict[str, list[int]] = {}
        self._loose: dict[str, list[int]] = {}
        for position, stop in enumerate(instance.stops):
            self._exact.setdefault(stop.name, []).append(position)
            self._loose.setdefault(_loosely(stop.name), []).append(position)

    def positions(self, name: str) -> list[int]:
        found = self._exact.get(name) or self._loose.get(_loosely(name))
        return found or (list(self.depots) if _loosely(name) == "depot" else [])

    def depot(self, name: str) -> int | None:
        """The one depot that is called `name`."""
        found = [i for i in self.positions(name) if i in self.depots] if name else []
        return found[0] if len(found) == 1 else None

    def ambiguous(self, name: str) -> str:
        count = len(self.positions(name))
        if _loosely(name) not in self._loose:
            return f"there are {count} depots. Give the name of one."
        return f"{count} stops are called {quoted(name)}. Give each its own name."

    def split(self, cell: str) -> list[str]:
        """The names in a cell, which may hold a whole route."""
        if cell and not self.positions(cell):
            for separator in _BETWEEN_NAMES:
                parts = re.split(separator, cell)
                if len(parts) > 1 and 2 * sum(bool(self.positions(p)) for p in parts) > len(parts):
                    return [part for part in parts if part]
        return [cell] if cell else []

    def unknown(self, name: str, suggest: bool) -> str:
        near = difflib.get_close_matches(_loosely(name)[:80], self._loose, 1) if suggest else []
        hint = f" Is it {quoted(self.stops[self._loose[near[0]][0]].name)}?" if near else ""
        return f"there is no stop called {quoted(name)}.{hint}"


def _loosely(name: str) -> str:
    """Also without the apostrophe that keeps a name in a CSV export from being a formula."""
    name = unicodedata.normalize("NFKC", name).replace("’", "'").replace("_", " ")
    return " ".join(name.casefold().split()).removeprefix("'")
