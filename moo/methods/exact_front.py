"""The proven front of a small instance.

A plan that beats a known front lies beyond one of its ends, or below one of its outer corners.
At any price its value is then at most that corner's, and enumeration lists all such plans.
"""

from contextlib import suppress
from itertools import islice

import numpy as np

from moo.job import Job, Proof
from moo.lower_envelope import Envelope
from moo.methods.milp import head_start
from solvers.curve import Goal
from solvers.enumeration import Enumeration, Halted
from solvers.jit import Floats
from solvers.problem import price_of_share
from solvers.sites import every_choice

_PRICES = 17
_BATCH = 50


def search(job: Job) -> None:
    envelope, budget = Envelope(job.problem, [job.first_tour()], job.axis), head_start(job)
    prices = price_of_share(job.problem, np.linspace(0, 1, _PRICES), job.axis)
    for price in prices.tolist():
        envelope.add([job.searches[0].anneal(envelope.best_at(price), Goal(price), budget)])
    prices = prices.clip(job.problem.rules.least_price)
    with suppress(Halted):
        for price in prices[[0, -1]]:
            _add_all_within(job, envelope, price, envelope.values(price[None])[0])
        for price, limit in zip(prices, _limits(envelope, prices), strict=True):
            _add_all_within(job, envelope, price, limit)
        # Between two prices, a city has mixes of paths that no price gives.
        job.proof = Proof(proven=not job.problem.rules.paths)
    job.publish(envelope.sample(job.most_plans))


def _limits(envelope: Envelope, prices: Floats) -> Floats:
    """A value for each price. Each corner falls to the price at which it is nearest the best."""
    seconds, litres, _ = envelope.outline
    least = envelope.values(prices)
    corners = litres[:-1, None] + seconds[1:, None] * prices
    nearest = np.argmin(corners / np.maximum(least, 1e-12), axis=1)
    np.maximum.at(least, nearest, corners[np.arange(len(corners)), nearest])
    return least


def _add_all_within(job: Job, envelope: Envelope, price: float, limit: float) -> None:
    job.publish(envelope.sample(job.most_plans))
    if (choices := every_choice(job.problem, price)) is None:
        raise Halted
    for opened, fees in choices:
        if job.halt[0]:
            raise Halted
        if fees <= limit:
            enumeration = Enumeration(job.problem, Goal(price), job.halt, opened)
            plans = enumeration.plans_within(limit, every_order=True)
            while batch := list(islice(plans, _BATCH)):
                envelope.add(batch)
