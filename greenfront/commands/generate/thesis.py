"""The 13 sets of Table 4.2 in Demir's thesis."""

import argparse
from pathlib import Path

from greenfront.outputs import require_writable
from greenfront.reading_flags import print_warning
from greenfront.terminal import say
from instances import json_format
from instances.errors import InputError
from instances.limits import require_between
from instances.thesis_sets import SETS, generate_thesis
from instances.wording import counted

_SET_SIZE, _LARGEST_SET = 10, 1000


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--customers", type=int, metavar="N", help="(default: 100, or all of --roads if fewer)")
    add("--seed", type=int, default=1, metavar="N", help="of the first instance (default: 1)")
    which = "from 1 to 13, or several, as in 1,5,13 (default: 1 for a file, all for a folder)"
    add("--set", type=_numbers, metavar="N", help=which)
    size = f"instances in each set (default: 1 for a file, {_SET_SIZE} for a folder)"
    add("--count", type=int, metavar="N", help=size)
    roads = "take the towns and distances from this PRPLIB file (default: bundled towns)"
    add("--roads", type=Path, metavar="FILE", help=roads)
    add(
        "--out",
        type=Path,
        required=True,
        metavar="FILE.json|FOLDER",
        help="where to save one, or several",
    )


def run(arguments: argparse.Namespace) -> None:
    from instances.reading import read

    out: Path = arguments.out
    single = out.suffix.lower() == ".json"
    sets = arguments.set or ([1] if single else list(SETS))
    count = (1 if single else _SET_SIZE) if arguments.count is None else arguments.count
    require_between("count", count, 1, _LARGEST_SET)
    if single and len(sets) * count > 1:
        raise InputError(f"{out}: a file holds one instance. Give --out a folder for several.")
    if not single and out.exists() and not out.is_dir():
        raise InputError(f"{out}: this is no folder. Give --out a folder, or a name ending .json.")
    roads = read(arguments.roads, warn=print_warning) if arguments.roads else None
    for number in sets:
        for seed in range(arguments.seed, arguments.seed + count):
            instance = generate_thesis(number, seed, customers=arguments.customers, roads=roads)
            if not single:
                out.mkdir(parents=True, exist_ok=True)
            path = out if single else out / f"{_file_name(instance.name)}.json"
            require_writable(path, inputs=[arguments.roads] if roads else [])
            json_format.write(instance, path)
    saved = instance.name if single else counted(len(sets) * count, "instance")
    say(f"Saved {saved} to {out}.", instance.distance_note)


def _file_name(name: str) -> str:
    """The name of the roads is part of it, and a JSON file may give them any."""
    return "".join(letter if letter.isalnum() or letter == "-" else "_" for letter in name)[-120:]


def _numbers(text: str) -> list[int]:
    known = {str(number): number for number in SETS}
    try:
        return sorted({known[word.strip().lstrip("0")] for word in text.split(",")})
    except KeyError:
        raise argparse.ArgumentTypeError(f"the sets are 1 to 13, not {text!r}") from None
