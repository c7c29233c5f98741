import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from moo.archive import Archive, thin
from solvers.alns.search import Found

points = st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), max_size=12)


def found(pairs):
    return [Found(float(litres), float(seconds), 0.0, None) for litres, seconds in pairs]


@given(points, points)
def test_an_archive_holds_each_undominated_point_once(some, more):
    archive, seen = Archive(), set(some + more)
    archive.add(found(some))
    archive.add(found(more))
    best = [p for p in seen if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in seen)]
    assert [plan[:2] for plan in archive.plans] == sorted(best)


def test_totals_that_differ_by_rounding_are_one_point():
    archive = Archive()
    archive.add(found([(100, 50), (100 + 1e-12, 50 - 1e-12), (100 + 2e-12, 40)]))
    assert [plan.seconds for plan in archive.plans] == [40]


def test_a_plan_that_burns_nothing_has_no_litres_left_over():
    archive = Archive()
    archive.add(found([(-4e-15, 50), (4e-15, 40)]))
    assert [plan[:2] for plan in archive.plans] == [(0, 40)]


def test_thinning_keeps_the_ends_and_spreads_the_rest():
    litres = np.r_[np.linspace(0, 10, 500), np.arange(11, 101)]
    kept = thin(found(zip(litres, 100 - litres, strict=True)), 5)
    assert [plan.litres for plan in kept] == [0, 25, 50, 75, 100]
