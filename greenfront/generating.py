"""What the kinds of `generate` share: their flags, and how an instance is saved and announced."""

import argparse
from collections.abc import Callable, Iterable
from pathlib import Path

from greenfront.outputs import require_writable
from greenfront.terminal import say
from instances import kinds
from instances.echelons.model import Network
from instances.errors import InputError
from instances.kinds import AnyInstance
from instances.saving import save
from instances.wording import counted, distance_note, money
from moo.echelons.wording import outline

_OTHER_FORMATS = (".csv", ".tsv", ".xlsx", ".txt")


def configure(parser: argparse.ArgumentParser, customers: int | str) -> None:
    """`customers` is their usual number or, if that depends on other flags, the words for it."""
    add, usual = parser.add_argument, customers if isinstance(customers, int) else None
    add("--customers", type=int, default=usual, metavar="N", help=f"(default: {customers})")
    add("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    add("--out", type=Path, required=True, metavar="FILE.json", help="where to save the instance")


def deliver(make: Callable[[], AnyInstance], out: Path, inputs: Iterable[Path] = ()) -> None:
    """Save what `make` gives, and say what it is. A bad `out` is refused first."""
    if out.suffix.lower() in _OTHER_FORMATS:
        raise InputError(
            f"{out}: a generated instance is JSON. End the name in .json; `greenfront convert` "
            "then writes the other formats."
        )
    require_writable(out, inputs)
    instance = make()
    save(out, kinds.dumps(instance).encode())
    say(f"Saved {instance.name} ({', '.join(_facts(instance))}) to {out}.")
    if note := distance_note(instance):
        say(note)


def _facts(instance: AnyInstance) -> Iterable[str]:
    if isinstance(instance, Network):
        yield from outline(instance)
        return
    yield counted(len(instance.customers), "stop")
    if instance.candidates:
        yield counted(len(instance.candidates), "candidate depot")
    elif (home := instance.stops[instance.depots[0]]).lat is not None:
        yield f"around {home.name}"
    else:
        yield counted(len(instance.depots), "depot")
    if instance.fee_zone:
        yield f"a zone fee of {money(instance.fee_zone.fee, instance.prices.currency)}"
