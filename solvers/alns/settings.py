"""The search's parameters: the ones that measure best, and the ones that papers print."""

from dataclasses import dataclass, field, replace

from solvers.alns.insertion import INSERTIONS, SEQUENTIAL
from solvers.alns.removal import REMOVALS, STRING


@dataclass(frozen=True)
class Settings:
    removals: dict[str, float] = field(
        default_factory=lambda: {
            "string": 0.62,
            "reversal and string": 0.1,
            "tail exchange and string": 0.25,
            "split and string": 0.03,
            "vehicle change and string": 0.05,
            "depot change and string": 0.06,
        }
    )
    insertions: dict[str, float] = field(default_factory=lambda: {"sequential": 1.0})
    """Starting weights. An operator that is left out is never used, nor is a change of vehicle or
    depot where there is only one."""
    segment: int = 1000
    """Iterations between two updates of the weights."""
    reaction: float = 0.1
    scores: tuple[float, float, float] = (10, 1, 1)
    """For a new best plan, a better one than the current, and a worse one that is accepted."""
    least_share: float = 0.02
    """The floor under a weight, so that no operator dies out."""

    removed_shares: tuple[float, float] = (0.04, 0.16)
    removed_range: tuple[int, int] = (4, 16)
    """The thesis's operators remove between these shares of the customers, each held within
    this range."""
    mean_removed: float = 10
    longest_string: float = 15
    blink: float = 0.02
    """The chance that sequential insertion overlooks a slot."""
    resizing_share: float = 0.15
    """The chance that routes move to smaller vehicles straight after a removal, and may take
    larger ones as they fill. The other iterations pass over full routes, and are quicker."""

    between_moves: int = 400
    """The fewest iterations between two trials of other depots."""
    mending: float = 3.0
    mending_stages: int = 5
    """A trial's first stage has `mending` iterations for each customer that it affects. So many
    more may follow, each twice as long as the last."""

    hottest: float = 0.6
    coldest: float = 0.04
    """Temperatures, in units of a typical leg's value."""
    deepest_fall: float = 1 / 6
    """A hot search cools only to this share of its first temperature before it is quenched.
    It then sees more routes, which recombine."""
    fixed_cooling: tuple[float, float] | None = None
    """In their place: the first temperature as a multiple of the first plan's value, and the
    factor that cools it at each iteration."""
    recombine: bool = True
    """Whether pooled routes are recombined by set partitioning."""


_THESIS = Settings(
    removals=dict.fromkeys(REMOVALS[:STRING], 1.0),
    insertions=dict.fromkeys(INSERTIONS[:SEQUENTIAL], 1.0),
    segment=450,
    scores=(1, 0, 5),
    least_share=0.001,
    removed_range=(2, 100),
    resizing_share=1.0,
    fixed_cooling=(100, 0.999),
    recombine=False,
)

_HALNS = replace(
    _THESIS,
    removals=_THESIS.removals | {"depot change and string": 1.0},
    removed_shares=(0.05, 0.3),
    between_moves=50,
    mending=0.0,
    mending_stages=0,
)
"""P-L-HALNS, from Table 3 of Koç, Bektaş, Jabali and Laporte (2015)."""


def settings_for(preset: str, front: bool) -> Settings:
    if preset == "thesis":
        return replace(_THESIS, segment=200) if front else _THESIS
    return _HALNS if preset == "p-l-halns" else Settings()
