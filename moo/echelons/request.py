"""What to search for in a network, and for how long."""

from dataclasses import dataclass

from instances.errors import InputError
from instances.wording import quoted
from moo.request import Request
from solvers.echelons.plan import METHODS, Options

LABELS = {"decomposition": "Decomposition", "exact": "Exact"}
SCHEMES = {
    "a": "No long legs",
    "b": "Close customers share a point",
    "c": "Close, remote customers share a trip",
}


@dataclass(frozen=True)
class NetworkRequest(Request):
    """A search for the plan of least cost. The last three fields are those of `Options`."""

    method: str = METHODS[0]
    objective: str | None = "cost"
    schemes: str = Options.schemes
    far: float = Options.far
    close: float = Options.close

    def __post_init__(self) -> None:
        budget = Request(
            seconds=self.seconds, iterations=self.iterations, seed=self.seed, workers=self.workers
        )
        if self.method not in METHODS:
            raise InputError(
                f"A two-echelon network has no method {quoted(self.method)}. "
                f"Choose from {', '.join(METHODS)}."
            )
        if self.objective != "cost":
            raise InputError("A two-echelon network is solved for least cost only.")
        if self.preset != budget.preset:
            raise InputError("A two-echelon network has no presets.")
        letters = {*self.schemes} - {",", " "} if isinstance(self.schemes, str) else {"?"}
        if not letters <= SCHEMES.keys():
            raise InputError(f"The schemes are any of a, b and c, not {quoted(self.schemes)}.")
        object.__setattr__(self, "schemes", "".join(sorted(letters)))
        for name, share in (("far", self.far), ("close", self.close)):
            if not (isinstance(share, int | float) and 0 < share <= 1):
                raise InputError(f"`{name}` is a share above 0 and up to 1, not {quoted(share)}.")
        if self.schemes and self.method != "exact":
            raise InputError("The reduction schemes are for the exact method only.")
        if not self.schemes and self.options != Options():
            raise InputError("`far` and `close` only bear on reduction schemes. Name some.")

    @property
    def options(self) -> Options:
        return Options(self.schemes, self.far, self.close)
