"""Solve named variations of an instance, such as each vehicle type alone, and compare them."""

import argparse
import textwrap
from pathlib import Path

from greenfront import batches, reading_flags
from greenfront.api.studies import require_study_file, study, write_study
from greenfront.outputs import reading_inputs
from greenfront.terminal import Exit, ProgressLine, say, table
from instances.errors import InputError
from moo.request import DEFAULT_SECONDS
from moo.studies import STUDIES, study_named
from moo.studies.findings import Findings

_OPTIONS = ("seconds", "iterations", "seed", "workers", "scheduler")
_OWN_OPTIONS = {option.name: option for each in STUDIES.values() for option in each.options}
_ABOUT = {
    "rates": "what `policy` tries as subsidy, zone fee and tax, for a van and a day",
    "subsidies": "other rates for the subsidy",
    "zone_fees": "other rates for the zone fee",
    "taxes": "other rates for the vehicle tax",
    "rate": "the one rate of all three in `policy-cases`",
    "euro_rate": "what a euro is worth in the instance's currency",
    "zone_emission_factor": "how many times the harm emissions do inside the zone",
    "fuel_tax_per_l": "the tax within the price of a litre",
    "electricity_tax_per_kwh": "the tax within the price of a kWh",
    "climate_eur_per_l": "a litre's harm to the climate",
    "climate_eur_per_kwh": "a kWh's harm to the climate",
    "air_eur_per_l": "a litre's harm to the air",
    "air_eur_per_kwh": "a kWh's harm to the air",
    "congestion_eur_per_km": "the congestion that a km causes outside the zone",
    "zone_congestion_eur_per_km": "the same inside the zone",
}
_VEHICLE_FLAGS = ("fleet", "vehicle", "vehicles", "payload_kg", "curb_kg", "vehicle_count")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("name", metavar="STUDY", nargs="?", help=f"{', '.join(STUDIES)}; none lists them")
    add("file", metavar="FILE", nargs="?", type=Path, help="a stop table or an instance")
    saved = "the table as .csv, or the chart as .pdf or .svg; repeatable"
    add("--out", type=Path, action="append", default=[], metavar="FILE", help=saved)
    group = parser.add_argument_group("runs")
    budget = group.add_mutually_exclusive_group().add_argument
    others = (f"{s.name}: {s.seconds:g}" for s in STUDIES.values() if s.seconds != DEFAULT_SECONDS)
    usual = "; ".join([f"{DEFAULT_SECONDS:g}", *others])
    budget("--seconds", type=float, metavar="S", help=f"of a run (default: {usual})")
    budget("--iterations", type=int, metavar="N", help="of a run; repeatable exactly")
    group.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    batches.configure_workers(group)
    add = parser.add_argument_group("the policy studies").add_argument
    for name, option in _OWN_OPTIONS.items():
        words = f"{_ABOUT.get(name, option.label)} (default: {option.usual_text.lower()})"
        add(f"--{name.replace('_', '-')}", metavar="LIST" if option.most > 1 else "X", help=words)
    reading_flags.configure(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.name is None:
        say(*table([[each.name, each.question] for each in STUDIES.values()], 2))
        say("", "Run one with: greenfront study STUDY FILE")
        return Exit.OK
    name = study_named(arguments.name).name
    if arguments.file is None:
        raise InputError(f"Name the instance too: greenfront study {name} FILE")
    for path in arguments.out:
        require_study_file(path, reading_inputs(arguments))
    instance = reading_flags.instance_from(arguments.file, arguments)
    stated = any(getattr(arguments, flag) is not None for flag in _VEHICLE_FLAGS)
    options = {option: getattr(arguments, option) for option in _OPTIONS}
    own = {key: text for key in _OWN_OPTIONS if (text := getattr(arguments, key)) is not None}
    fleet = instance.vehicles if stated else None
    try:
        with batches.watching(ProgressLine(), arguments.scheduler) as watch:
            findings = study(instance, name, fleet=fleet, options=own, watch=watch, **options)
    except KeyboardInterrupt:
        return batches.interrupted()
    say(*_described(findings))
    for path in arguments.out:
        write_study(findings, path)
        say(f"Saved to {path}.")
    if not (base := findings.rows[0]).plan:
        raise InputError(f"{arguments.file}: the base has no plan. {base.problem or base.status}")
    return Exit.OK


def _described(findings: Findings) -> list[str]:
    setup = findings.setup
    columns = setup.study.columns
    headings = [findings.label(column.label).partition(" (") for column in columns]
    rows = [
        ["Variation", *(words for words, _, _ in headings)],
        ["", *(unit.removesuffix(")") for _, _, unit in headings)],
        *([row.name, *(findings.shown(row, c) or "-" for c in columns)] for row in findings.rows),
    ]
    remarks = [
        *(f"{row.name}: {row.status}. {row.problem}" for row in findings.rows if not row.plan),
        findings.notes,
        *findings.cautions,
    ]
    return [
        *(f"{setup.study.title}: {setup.outline}", setup.study.question, ""),
        *table(rows, 1 + sum(column.decimals is None for column in columns)),
        "",
        *(line for remark in remarks for line in textwrap.wrap(remark, 100)),
    ]
