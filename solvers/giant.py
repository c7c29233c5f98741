"""Giant tours for genetic algorithms: all customers in one order, and then a speed gene.

The gene runs from 0 to 1, and stands for a price of time from nothing to the axis's last.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers import sites
from solvers.axis import HOURS, Axis
from solvers.driving import drive
from solvers.fuel import cruising_pace
from solvers.jit import Floats, Integers, Records, entry, kernel, layout, records
from solvers.problem import SLACK, Problem, price_of_share
from solvers.speed import lay_arrival, lay_departure
from solvers.tour import Tour, scratch

_LABEL = layout("start kind site routes excess", "value load litres seconds")
_NEAR = 10


class Decoded(NamedTuple):
    points: Floats
    """Litres, seconds and price for each genome; infinite totals if it has no plan."""
    excess: Integers
    """How many of its routes lack a vehicle or room at their depot; 1 if it has no plan."""
    tours: Tour
    lengths: Integers


class _Space(NamedTuple):
    legs: Records
    labels: Records
    used: Floats
    """For each label, its routes of each vehicle type, and then its load from each open depot."""
    cruises: Floats
    homes: Integers
    """The home rows of the open depots."""


class Decoder:
    """Splits giant tours into routes, with depots, vehicles and exact speeds. One for each thread.

    The depots that are open are those of the tour `like`. The split is optimal unless it runs out
    of vehicles of some type, or of a depot's capacity.
    """

    def __init__(self, problem: Problem, axis: Axis = HOURS, like: Tour | None = None) -> None:
        self._problem, self._axis, types = problem, axis, problem.rules.types
        opened = sites.open_sites(problem, np.zeros(0, np.int32) if like is None else like)
        self._openings, self._needy = (
            sites.openings(problem, opened),
            sites.to_serve(problem, opened),
        )
        prefixes, homes = len(self._needy) + 1, types * np.flatnonzero(opened)
        labels, used = records(prefixes, _LABEL), np.zeros((prefixes, types + len(homes)))
        self._space = _Space(scratch(problem), labels, used, np.zeros(types), homes)

    def decode(self, genomes: Floats, halt: NDArray[np.bool_]) -> Decoded:
        """Genomes that are left when `halt` turns true get no plan."""
        return self.split(genomes, price_of_share(self._problem, genomes[:, -1], self._axis), halt)

    def split(self, genomes: Floats, prices: Floats | float, halt: NDArray[np.bool_]) -> Decoded:
        """As `decode`, at `prices` and not at those of the genes."""
        count, orders = len(genomes), genomes[:, :-1].astype(np.int64, order="C")
        if orders.shape[1] > len(self._needy):
            orders = orders[np.isin(orders, self._needy)].reshape(count, len(self._needy))
        points = np.full((count, 3), np.inf)
        points[:, 2] = prices
        tours = np.zeros((count, len(self._openings) + 2 * orders.shape[1]), np.int32)
        tours[:, : len(self._openings)] = self._openings
        lengths = np.full(count, len(self._openings))
        decoded = Decoded(points, np.ones(count, np.int64), tours, lengths)
        _decode(self._problem, self._space, orders, decoded, halt)
        points[:, 1] += self._problem.fleet["fee"][-1 - self._openings].sum()
        return decoded


def order_of(problem: Problem, visits: Tour) -> Floats:
    """A genome with `visits` first, then the customers who need none, and a gene of 0."""
    return np.concatenate([visits, np.setdiff1d(problem.customers, visits), [0.0]])


def cross(problem: Problem, parents: Floats, random: np.random.Generator) -> Floats:
    """Two children for each pair: order crossover on the tours, and a blend of the genes."""
    mothers = np.ascontiguousarray(parents.reshape(-1, parents.shape[2]))
    fathers = np.ascontiguousarray(parents[::-1].reshape(mothers.shape))
    cuts = np.sort(random.integers(mothers.shape[1], size=(len(mothers), 2)))
    children = mothers.copy()
    _order_crossover(children, fathers, cuts, np.zeros(len(problem.stops), np.bool_))
    children[:, -1] += random.uniform(-0.25, 0.5, len(children)) * (fathers - mothers)[:, -1]
    children[:, -1] = children[:, -1].clip(0, 1)
    return children.reshape(parents.shape)


def mutate(problem: Problem, genomes: Floats, random: np.random.Generator) -> Floats:
    """Bring a customer next to a neighbour by a move, a swap or a reversal; nudge the gene."""
    mutants, count = np.array(genomes, np.float64, order="C"), len(genomes)
    places = random.integers(mutants.shape[1] - 1, size=count)
    ranks = random.integers(min(_NEAR, problem.near.shape[1]), size=count)
    neighbours = problem.near[mutants[np.arange(count), places].astype(np.int64), ranks]
    others = np.argmax(mutants[:, :-1] == neighbours[:, None], axis=1)
    _rearrange(mutants, places, others, random.integers(3, size=count))
    mutants[:, -1] = (mutants[:, -1] + random.normal(0, 0.05, count)).clip(0, 1)
    return mutants


@entry
def _order_crossover(
    children: Floats, fathers: Floats, cuts: Integers, inherited: NDArray[np.bool_]
) -> None:
    """Each child keeps what lies between its cuts, and takes the rest in its father's order."""
    for row in range(len(children)):
        child, low, high, place = children[row], cuts[row, 0], cuts[row, 1], 0
        for i in range(low, high):
            inherited[int(child[i])] = True
        for customer in fathers[row, :-1]:
            if not inherited[int(customer)]:
                place = high if place == low else place
                child[place] = customer
                place += 1
            inherited[int(customer)] = False


@entry
def _rearrange(genomes: Floats, places: Integers, others: Integers, moves: Integers) -> None:
    for row in range(len(genomes)):
        genome, place, other = genomes[row], places[row], others[row]
        step = 1 if other > place else -1
        if moves[row] == 0:
            for i in range(place, other, step):
                genome[i], genome[i + step] = genome[i + step], genome[i]
        elif moves[row] == 1:
            genome[place], genome[other] = genome[other], genome[place]
        else:
            for i in range(abs(other - place) // 2):
                one, two = place + step * (i + 1), other - step * i
                genome[one], genome[two] = genome[two], genome[one]


@entry
def _decode(
    problem: Problem, space: _Space, orders: Integers, decoded: Decoded, halt: NDArray[np.bool_]
) -> None:
    labels = space.labels
    whole = labels[len(labels) - 1]
    for row in range(len(orders)):
        if halt[0]:
            break
        price = decoded.points[row, 2]
        _split(problem, space, orders[row], price, 0.0, 0.0)
        if whole.value == math.inf:
            continue
        toll = whole.value
        if whole.excess > 0 and len(problem.fleet) > 1:
            _split(problem, space, orders[row], price, 0.0, toll)
        if whole.excess > 0:
            _split(problem, space, orders[row], price, toll, toll)
        decoded.points[row, 0], decoded.points[row, 1] = whole.litres, whole.seconds
        decoded.excess[row] = whole.excess
        end = len(labels) - 1
        decoded.lengths[row] += end + whole.routes
        length = decoded.lengths[row]
        while end > 0:
            start = labels[end].start
            length -= end - start + 1
            decoded.tours[row, length] = -1 - labels[end].kind
            for i in range(start, end):
                decoded.tours[row, length + 1 + i - start] = orders[row, i]
            end = start


@kernel
def _split(
    problem: Problem, space: _Space, order: Integers, price: float, toll: float, fine: float
) -> None:
    """Label each prefix of `order` with its best routes.

    Each route pays `toll` on top, and `fine` too if no vehicle of its type is left, or
    its depot is full.
    """
    legs, labels, used, cruises, homes = space
    types = len(cruises)
    for kind in range(types):
        cruises[kind] = cruising_pace(problem.rules, problem.fleet[kind], price)
    for i in range(1, len(labels)):
        labels[i].value = math.inf
    for start in range(len(order)):
        before = labels[start]
        if start:
            for column in range(used.shape[1]):
                used[start, column] = used[before.start, column]
            used[start, before.kind % types] += 1
            used[start, types + before.site] += before.load
        for site in range(len(homes)):
            lay_departure(problem, legs[0], homes[site])
            load, stock = 0.0, problem.fleet[homes[site]].stock - used[start, types + site]
            for size in range(1, len(order) - start + 1):
                on_time = lay_arrival(problem, legs[size - 1], legs[size], order[start + size - 1])
                load += legs[size].demand
                if not on_time or load > problem.rules.payload + SLACK:
                    break
                if not lay_arrival(problem, legs[size], legs[size + 1], legs[0].stop):
                    continue
                for kind in range(homes[site], homes[site] + types):
                    vehicle, label = problem.fleet[kind], labels[start + size]
                    if load > vehicle.payload + SLACK:
                        continue
                    cruise = cruises[vehicle.type]
                    litres, seconds = drive(problem, vehicle, legs, 0, size + 1, cruise, price)
                    beyond = used[start, vehicle.type] >= vehicle.count or load > stock + SLACK / 2
                    value = before.value + litres + price * seconds + toll + fine * beyond
                    if value < label.value:
                        label.start, label.kind, label.value = start, kind, value
                        label.site, label.load = site, load
                        label.routes, label.excess = before.routes + 1, before.excess + beyond
                        label.litres = before.litres + litres
                        label.seconds = before.seconds + seconds
