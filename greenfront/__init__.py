"""The trade-off between fuel and time in freight routing, as a whole curve.

    instance = greenfront.read("stops.csv")
    result = greenfront.front(instance, seconds=5)
    plan = greenfront.best_plan(instance, result, max_hours=40)

The names in `__all__` are the public API. Bad input raises `InputError`.
"""

from typing import TYPE_CHECKING

from greenfront.api.choosing import abatement, choose, export, savings, trade
from greenfront.api.experiments import experiment, read_front, rerun, write_experiment
from greenfront.api.files import (
    read,
    read_result,
    read_vehicles,
    read_zone,
    write_instance,
    write_result,
)
from greenfront.api.generating import (
    generate_city,
    generate_glrp,
    generate_network,
    generate_towns,
    generate_zone_fee,
    thesis_sets,
)
from greenfront.api.judging import check, compare, compare_pairs
from greenfront.api.repricing import reprice
from greenfront.api.search import best_plan, front, solve
from greenfront.api.studies import study, write_study
from instances.echelons.model import Network
from instances.errors import InfeasibleError, InputError, InputWarning
from instances.fee_zone.files import circle_zone
from instances.model import Instance, Prices, Stop, VehicleType
from instances.settings import Settings
from instances.zones import FeeZone, SpeedZone
from moo.choice import Abatement, Trade
from moo.current import Saving, Savings, Today
from moo.echelons.result import NetworkPlan, NetworkResult
from moo.experiments.imported import ImportedFront
from moo.indicators import PairScores, Scores
from moo.repricing import FuelEstimate
from moo.result import Result
from moo.studies.findings import Findings, StudyRow
from solvers.plan import Plan, Route

if TYPE_CHECKING:
    from moo.experiments.experiment import Experiment

__version__ = "0.1.0"

__all__ = [
    "Abatement",
    "Experiment",
    "FeeZone",
    "Findings",
    "FuelEstimate",
    "ImportedFront",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Instance",
    "Network",
    "NetworkPlan",
    "NetworkResult",
    "PairScores",
    "Plan",
    "Prices",
    "Result",
    "Route",
    "Saving",
    "Savings",
    "Scores",
    "Settings",
    "SpeedZone",
    "Stop",
    "StudyRow",
    "Today",
    "Trade",
    "VehicleType",
    "abatement",
    "best_plan",
    "check",
    "choose",
    "circle_zone",
    "compare",
    "compare_pairs",
    "experiment",
    "export",
    "front",
    "generate_city",
    "generate_glrp",
    "generate_network",
    "generate_towns",
    "generate_zone_fee",
    "read",
    "read_front",
    "read_result",
    "read_vehicles",
    "read_zone",
    "reprice",
    "rerun",
    "savings",
    "solve",
    "study",
    "thesis_sets",
    "trade",
    "write_experiment",
    "write_instance",
    "write_result",
    "write_study",
]


def __getattr__(name: str) -> type:
    if name != "Experiment":
        raise AttributeError(f"module 'greenfront' has no attribute {name!r}")
    # It brings the store with it, which would slow the start of every command.
    from moo.experiments.experiment import Experiment

    return Experiment
