"""What the pages draw and say of depots, streets and vans."""

import math

import pytest

from dashboard import breakdowns, theme
from dashboard.figures.front import Measure, Series, front_figure
from dashboard.figures.map import route_map
from instances import examples
from instances.positions import layout
from moo.methods import FRONT_METHODS, SOLVE_METHODS
from moo.trade_offs import telling_plane
from solvers.itinerary import drive, plan_of
from tests.hand_worked import FROM_MILL, FROM_OLD, THROUGH_AND_ROUND, VAN_ROUTES, city, sites, vans


def drawn(instance, routes):
    legs, types = [drive(instance, r) for r in routes], [r.vehicle for r in routes]
    return route_map(instance, layout(instance), legs, vehicles=types)


def key(figure):
    return [trace["name"] for trace in figure["data"] if trace.get("showlegend", True)]


def test_a_citys_map_has_its_zones_and_the_streets_driven():
    figure = drawn(city(), [THROUGH_AND_ROUND])
    lines = [list(zip(t["x"], t["y"], strict=True)) for t in figure["data"]]
    streets = [(1000, 4000), (9000, 4000), (9000, 3000), (1000, 3000), (1000, 4000)]
    assert [*streets, (None, None)] in lines
    assert {"10 km/h", "50 km/h"} <= {note["text"] for note in figure["layout"]["annotations"]}


def test_a_map_tells_a_closed_depot_from_the_open_ones():
    figure = drawn(sites(), [FROM_OLD, FROM_MILL])
    squares = [t for t in figure["data"] if t.get("marker", {}).get("symbol") == "square"]
    assert {t["marker"]["color"]: t["x"] for t in squares if "hovertext" in t} == {
        theme.PAPER: [100_000],
        theme.INK: [0, 60_000],
    }
    assert key(figure) == ["Open depot", "Not opened"]


def test_a_map_draws_the_fee_zone_and_names_each_kind_of_van_once():
    figure = drawn(vans(), VAN_ROUTES)
    assert key(figure) == ["2 × diesel", "1 × electric", "Town, £5.00"]
    (wash,) = (trace for trace in figure["data"] if trace.get("fill"))
    rim = [(x, y) for x, y in zip(wash["x"], wash["y"], strict=True) if x is not None]
    assert [math.dist(at, (20_000, 0)) for at in rim] == pytest.approx([10_000] * len(rim))


def test_the_plan_card_splits_co2_at_the_zones_edge():
    shares = breakdowns.co2_shares(vans(), plan_of(vans(), VAN_ROUTES))
    # 4 L inside and 10 L outside, at 2.67 kg each.
    assert shares == {"CO₂ by zone": [("Inside Town", "10.7 kg"), ("Outside Town", "26.7 kg")]}


def test_a_tag_that_would_hide_another_is_left_out():
    tags = {(100, 0): ["0 electric"], (99, 1): ["1 electric"], (0, 100): ["2 electric"]}
    front = Series("Envelope", "envelope", sorted(tags), ["a", "b", "c"])
    figure = front_figure([front], Measure("Fuel", "L", 1), "", tags=tags)
    assert [n["text"] for n in figure["layout"]["annotations"]] == [
        "<b>0 electric</b>",
        "<b>2 electric</b>",
    ]


@pytest.mark.parametrize(
    ("name", "plane"),
    [("oxford-15", "time"), ("depots-40", "cost"), ("city-50", "cost"), ("electric-40", "cost")],
)
def test_an_instance_opens_on_the_trade_that_it_has(name, plane):
    assert telling_plane(examples.load(name)).name == plane


def test_every_method_has_a_colour_of_its_own():
    methods = {*FRONT_METHODS, *SOLVE_METHODS}
    assert len({theme.method_look(m).colour for m in methods} - {theme.MUTED}) == len(methods)
