"""The registry of methods. A method is a module with `search(job)`, loaded when first run."""

from dataclasses import dataclass

from instances.model import MAX_STOPS


@dataclass(frozen=True)
class Method:
    label: str
    summary: str
    module: str
    most_customers: int = MAX_STOPS
    curve: bool = False
    """Whether the plans sample a continuous curve wherever neighbours share their routes."""


FRONT_METHODS = {
    "envelope": Method(
        "Envelope", "The whole curve: the best routes at every speed.", "envelope", curve=True
    ),
    "wm": Method("Weighting", "Weighted sums of the two objectives.", "weighting"),
    "wmn": Method(
        "Normalised weighting", "Weighted sums, with both scaled to their range.", "normalised"
    ),
    "ecm": Method("Epsilon-constraint", "Least fuel under a rising bound.", "constraint"),
    "hm": Method("Hybrid", "Adaptive weights under a rising bound.", "hybrid"),
    "nsga2": Method("NSGA-II", "Genetic baseline that ranks by dominance and crowding.", "nsga2"),
    "moead": Method("MOEA/D", "Genetic baseline that splits the front by weights.", "moead"),
    "sms-emoa": Method("SMS-EMOA", "Genetic baseline that selects by hypervolume.", "sms_emoa"),
    "exact": Method(
        "Exact", "The proven front of a small instance.", "exact_front", 15, curve=True
    ),
}

SOLVE_METHODS = {
    "alns": Method("ALNS", "Large neighbourhood search with set partitioning.", "alns"),
    "hea": Method("HEA++", "A population of plans, each improved by the same search.", "hea"),
    "exact": Method("Exact", "A proven optimum, or a plan with its gap.", "exact_plan", 50),
    "milp": Method("MILP", "The mixed-integer program alone, with its gap.", "milp", 50),
    "clrsoa": Method("CLRSOA", "Depots and routes without windows, then speeds.", "clrsoa", 50),
    "ils": Method("ILS", "Iterated local search from central depots.", "ils"),
}
