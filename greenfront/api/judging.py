"""How far results can be trusted, and which is the better."""

from collections.abc import Iterable

from greenfront.api.files import require_one_echelon, sound, sound_network
from instances.echelons.model import Network
from instances.errors import InputError
from instances.model import Instance
from moo import indicators
from moo.audit import result_faults
from moo.echelons import result as networks
from moo.echelons.result import NetworkPlan, NetworkResult
from moo.experiments.imported import ImportedFront
from moo.indicators import Front, PairScores, Scores
from moo.result import Result
from solvers.checker import faults
from solvers.plan import Plan

OTHER_KIND = (
    "{} does not fit {}: only one of them has two echelons. Give the file that was searched."
)


def check(
    instance: Instance | Network, result: Result | Plan | NetworkResult | NetworkPlan
) -> list[str]:
    """Re-drive a result or one plan, and return a line for each fault; none if it is sound."""
    if isinstance(result, NetworkResult | NetworkPlan):
        if not isinstance(instance, Network):
            raise InputError(OTHER_KIND.format("The result", instance.name))
        if isinstance(result, NetworkPlan):
            return networks.plan_faults(sound_network(instance), result)
        return networks.result_faults(sound_network(instance), result)
    if isinstance(instance, Network):
        raise InputError(OTHER_KIND.format("The result", instance.name))
    sound(instance)
    return faults(instance, result) if isinstance(result, Plan) else result_faults(instance, result)


def network_result(network: Network, result: object, name: str = "The result") -> NetworkResult:
    """`result`, or an `InputError` if it is no sound plan for `network`."""
    if not isinstance(result, NetworkResult):
        raise InputError(OTHER_KIND.format(name, network.name))
    return networks.adopted(sound_network(network), result, name)


def compare(results: Iterable[Result | ImportedFront]) -> list[Scores]:
    """The indicators of each result against the best plans of them all.

    Results of different instances, or against different objectives, raise `InputError`.
    """
    return indicators.score(_fronts(list(results)))


def compare_pairs(results: Iterable[Result | ImportedFront]) -> list[list[PairScores]]:
    """Epsilon and coverage: row i, column j holds result i measured against result j."""
    return indicators.pairwise(_fronts(list(results)))


def _fronts(results: list[Result | ImportedFront]) -> list[Front]:
    require_one_echelon(*results)
    indicators.require_one_instance(results, [f"results[{i}]" for i in range(len(results))])
    return [result.points for result in results]
