"""Write a plan as a workbook, a report, driver sheets, GeoJSON or CSV."""

import argparse
from pathlib import Path

from dashboard.exports import KINDS, Dossier
from dashboard.exports.network import NETWORK_KINDS, kind_named
from greenfront import choosing, network_summary, reading_flags, summary
from greenfront.api.choosing import road_shapes
from greenfront.api.judging import network_result
from greenfront.outputs import require_writable
from greenfront.terminal import Exit, say
from instances.echelons.model import Network
from instances.errors import InputError
from instances.model import Instance
from instances.saving import save
from moo.audit import adopted
from moo.indicators import require_one_instance
from moo.kinds import read_result as read_any_result
from moo.result_file import read_result

Made = tuple[dict[Path, bytes], list[str]]
"""The content of each file, and what to say about them."""

_NETWORKS_ONLY = {name: kind for name, kind in NETWORK_KINDS.items() if name not in KINDS}
_PICKING = ("pick", "plan", "max_hours", "max_litres", "max_cost", "today")


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("what to write (one or more)")
    for name, kind in KINDS.items():
        group.add_argument(f"--{name}", type=Path, metavar=kind.ending, help=kind.summary)
    for name, table in _NETWORKS_ONLY.items():
        words = f"{table.label} of a two-echelon plan, a row for each"
        group.add_argument(f"--{name}", dest=name, type=Path, metavar=table.ending, help=words)
    choosing.configure(parser)
    parser.add_argument(
        "--compare",
        type=Path,
        action="append",
        default=[],
        metavar="OTHER.json",
        help="another result to show and score beside this one; repeatable",
    )
    reading_flags.configure(parser)


def run(arguments: argparse.Namespace) -> int:
    flags = [*KINDS, *_NETWORKS_ONLY]
    paths: dict[str, Path] = {name: path for name in flags if (path := getattr(arguments, name))}
    if not paths:
        raise InputError(f"Say what to write, with one or more of --{', --'.join(flags)}.")
    if len({path.resolve() for path in paths.values()}) < len(paths):
        raise InputError("Two exports have the same file name. Give each its own.")
    for path in paths.values():
        require_writable(path, [*choosing.inputs(arguments), *arguments.compare])
    instance = reading_flags.any_instance_from(arguments.file, arguments)
    if isinstance(instance, Network):
        contents, lines = _of_network(instance, paths, arguments)
    else:
        contents, lines = _of_instance(instance, paths, arguments)
    # All are made before any is saved, so that a refusal leaves no half of a set behind.
    for path, content in contents.items():
        save(path, content)
    say(*lines, f"Saved {', '.join(map(str, contents))}.")
    return Exit.OK


def _of_network(network: Network, paths: dict[str, Path], arguments: argparse.Namespace) -> Made:
    if arguments.compare or any(getattr(arguments, name) is not None for name in _PICKING):
        raise InputError("A two-echelon result has one plan, with none to pick or compare.")
    name = str(arguments.result)
    result = network_result(network, read_any_result(arguments.result), name)
    contents = {path: kind_named(kind).make(network, result) for kind, path in paths.items()}
    return contents, network_summary.describe(network, result)


def _of_instance(instance: Instance, paths: dict[str, Path], arguments: argparse.Namespace) -> Made:
    if strangers := [name for name in paths if name not in KINDS]:
        raise InputError(f"--{strangers[0]} is for two-echelon networks. Try --legs.")
    _, result, plan, label, savings = choosing.chosen(arguments, instance)
    others = [adopted(instance, read_result(path), str(path)) for path in arguments.compare]
    names = [path.name for path in (arguments.result, *arguments.compare)]
    require_one_instance([result, *others], names)
    has_map = any(KINDS[name].has_map for name in paths)
    roads = road_shapes(instance, plan, reading_flags.print_warning) if has_map else {}
    dossier = Dossier(instance, plan, [result, *others], names, savings, roads)
    contents = {path: KINDS[name].make(dossier) for name, path in paths.items()}
    lines = [*summary.chosen(instance, result, plan, label), "", *summary.assumptions(instance)]
    return contents, lines
