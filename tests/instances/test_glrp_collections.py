"""The paper's vehicles collect. Its totals follow from that, and not from delivering."""

import pytest

from benchmarks.collecting import backwards, from_depots, stepped_litres
from instances.glrp import generate_glrp
from instances.reading import read
from moo.request import Request
from moo.run import run


def test_collecting_in_steps_gives_the_papers_row_to_the_metre(data):
    problem = generate_glrp(read(data / "prplib" / "UK10_02.txt"), 1, 2)
    mirrored = backwards(from_depots(problem, [9]))
    (plan,) = run(mirrored, Request("exact", "cost", 60)).plans
    litres = sum(stepped_litres(mirrored, route) for route in plan.routes)
    assert plan.distance_km == pytest.approx(528.590)
    assert problem.depot_cost([9]) + 1.4 * litres == pytest.approx(265.07, abs=0.005)
