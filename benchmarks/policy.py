"""Electric vans: Table 7.4's accounts, proven optima with a zone fee, and a whole policy sweep."""

import csv
import math
import os
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from benchmarks.inputs import command, side_by_side
from benchmarks.policy_table import SCENARIOS
from benchmarks.report import Row
from instances import json_format
from instances.fee_zone.generator import Recipe, generate_zone_fee
from instances.model import Instance
from moo.policy.accounts import Accounts
from moo.policy.rates import Rates
from moo.request import Request
from moo.result import Result
from moo.run import run as run_search
from solvers.itinerary import plan_of

_SIZES = (6, 6, 7, 7, 9, 10, 11, 12, 13, 14, *[15] * 10)
_MOST_FOR_MILP = 7
_PROOF_S = 60
_ROUNDING = 1e-6


def run(quick: bool) -> list[Row]:
    return [*_accounts(), *_optima(range(0, len(_SIZES), 5 if quick else 1)), _sweep(quick)]


def _accounts() -> list[Row]:
    found = [scenario.worked_out(Accounts()) for scenario in SCENARIOS.values()]
    printed = [scenario.printed for scenario in SCENARIOS.values()]
    miss = max(abs(a.revenue - b.revenue) for a, b in zip(found, printed, strict=True))
    dearer = [s.worked_out(Accounts(zone_congestion_eur_per_km=0.25)) for s in SCENARIOS.values()]
    revenues = [", ".join(f"{each.revenue:z.2f}" for each in row) for row in (printed, found)]
    damages = [
        ", ".join(f"{e.external_cost:z.2f}" for e in row) for row in (printed, found, dearer)
    ]
    return [
        Row("ΔR from Table 7.4's fleets", f"{revenues[0]}, to 0.02", revenues[1], miss <= 0.02),
        Row(
            f"ΔEC, which it prints as {damages[0]}",
            "",
            f"{damages[1]}; with €0.25 a km of congestion in the zone, {damages[2]}",
            None,
        ),
    ]


def _instance(number: int) -> Instance:
    """Fees of £5 to £20, one or two depots, and now and then a subsidy or a tax."""
    recipe = Recipe(
        depots=1 + number % 2,
        zone_fee=5.0 * (1 + number // 2 % 4),
        subsidy=3.0 * (number % 3 == 1),
        tax=3.0 * (number % 3 == 2),
    )
    return generate_zone_fee(_SIZES[number], number, recipe)


def _solve(number: int) -> dict[str, Result]:
    instance, proof = _instance(number), Request("exact", "cost", _PROOF_S)
    endless = tuple(replace(kind, range_km=math.inf) for kind in instance.vehicles)
    free = Rates.of(instance)._replace(zone_fee=0.0).imposed_on(instance)
    results = {
        "alns": run_search(instance, Request("alns", "cost", 2)),
        "exact": run_search(instance, proof),
        "no fee": run_search(free, proof),
        "no range": run_search(replace(instance, vehicles=endless), proof),
    }
    if _SIZES[number] <= _MOST_FOR_MILP:
        results["milp"] = run_search(instance, replace(proof, method="milp"))
    return results


def _optima(numbers: range) -> list[Row]:
    solved = side_by_side(_solve, numbers)

    def optimal(results: dict[str, Result], method: str) -> bool:
        gap = results[method].plans[0].cost - results["exact"].plans[0].cost
        return results["exact"].proven and abs(gap) < _ROUNDING

    hits = sum(optimal(each, "alns") for each in solved)
    small = [each for each in solved if "milp" in each]
    agreed = sum(optimal(each, "milp") and each["milp"].proven for each in small)
    mixed = ranged = moved = 0
    for number, each in zip(numbers, solved, strict=True):
        best, unaware = each["exact"].plans[0], each["no fee"].plans[0]
        mixed += len({route.vehicle for route in best.routes}) > 1
        ranged += each["no range"].plans[0].cost < best.cost - _ROUNDING
        moved += plan_of(_instance(number), unaware.routes).cost > best.cost + _ROUNDING
    return [
        Row(
            "Zone-fee instances of 6 to 15 customers, 2 s, one core",
            "every proven optimum",
            f"{hits} of {len(solved)}",
            hits == len(solved),
        ),
        Row(
            "Of those optima",
            "",
            f"{mixed} mix both vans, the range binds in {ranged}, and the fee changes {moved}",
            None,
        ),
        Row(
            f"The MILP, up to {_MOST_FOR_MILP} customers",
            "proves the same optima",
            f"{agreed} of {len(small)}",
            agreed == len(small),
        ),
    ]


def _sweep(quick: bool) -> Row:
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, GREENFRONT_HOME=folder):
        file, table = Path(folder, "vans.json"), Path(folder, "policy.csv")
        json_format.write(generate_zone_fee(100), file)
        fewer = ("--rates", "3") * quick
        seconds, _ = command("study", "policy", file, "--workers", 2, "--out", table, *fewer)
        rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    done = sum(row["status"] == "done" for row in rows)
    what = f"`study policy`, {len(rows)} scenarios, 100 customers, two cores"
    return Row(what, "under 120 s", f"{seconds:.0f} s", seconds < 120 and done == len(rows))
