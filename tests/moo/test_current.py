import io
import math
import re
from dataclasses import replace

import numpy as np
import pytest
from openpyxl import Workbook

from dashboard.exports import KINDS, Dossier
from instances.errors import InputError
from instances.settings import Settings
from moo.current import savings, today_from_bytes
from moo.result import Result
from moo.result_file import to_bytes
from solvers.checker import faults
from solvers.itinerary import plan_of
from solvers.plan import Route

CLEAN = "route,stop\nA,East1\nA,East2\nB,West1\nB,West2\n"
CROSSED = "route,stop\nA,East1\nA,West2\nB,West1\nB,East2\n"


def read(instance, content):
    data = content.encode() if isinstance(content, str) else content
    return today_from_bytes(instance, "today.csv", data, lambda _: None)


def stops_of(today):
    return [route.stops for route in today.plan.routes]


def with_stop(instance, position, **changes):
    stops = list(instance.stops)
    stops[position] = replace(stops[position], **changes)
    return replace(instance, stops=tuple(stops))


def result_of(instance, *speeds):
    routes = ([Route(stops, (kmh,) * 3) for stops in ((1, 2), (3, 4))] for kmh in speeds)
    return Result("tiny", "wm", 1.0, tuple(plan_of(instance, each) for each in routes))


def test_routes_without_speeds_are_placed_at_the_limit(tiny):
    today = read(tiny, CLEAN)
    assert stops_of(today) == [(1, 2), (3, 4)]
    assert today.plan.time_h * 3600 == pytest.approx((7200 + 1200) + (3600 + 1200 + 3600))
    assert (today.faults, today.speeds_assumed) == ((), True)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-16"),
        b"Touren f\xfcr Mai\r\n\r\nTour;Kunde\r\n1; east1 \r\n1;EAST2\r\n;\r\n2;West1\r\n2;West2",
        "Vehicle\tCustomer name\nA\tEast1\nB\tWest1\na\tEast2\nB\tWest2\nTotal\t4\n",
        "route,stop\nA,East1\n,East2\nB,West1\n,West2\n",
        "route,stop\nA,Depot\nA,East1\nA,East2\nA,Depot\nB,West1\nB,West2\nC,Depot\n",
        "route,stop,name\nA,2,East2\nA,1,East1\nB,1,West1\nB,2,West2\n",
        "route,sequence,name\nA,100,East2\nA,20,East1\nB,10,West1\nB,20,West2\n",
        "Route,Stop 1,Stop 2,Stop 3\nA,East1,East2,\nB,West1,West2\n",
        'route,stops\nA,East1 > East2\nB,"Depot, West1, West2, Depot"\n',
        "name,lat,lon,route\nDepot,0,0,\nEast1,0,1,A\nEast2,0,2,A\nWest1,0,3,B\nWest2,0,4,B\n",
    ],
    ids=[
        *("utf-16", "title and semicolons", "interleaved with a total", "merged cells"),
        *("depot rows", "numbered", "sequence", "a row a route", "a cell a route", "stop table"),
    ],
)
def test_tables_as_people_save_them_give_the_same_routes(tiny, content):
    assert read(tiny, content) == read(tiny, CLEAN)


def test_a_workbook_with_numbers_for_names_is_read(tiny):
    numbered = replace(
        tiny, stops=tuple(replace(s, name=str(100 + i)) for i, s in enumerate(tiny.stops))
    )
    book, file = Workbook(), io.BytesIO()
    sheet = book.create_sheet("Today")
    for row in (("Route", "Stop"), (1, 101), (1, 102), (2, 103), (2, 104)):
        sheet.append(row)
    book.save(file)
    assert stops_of(read(numbered, file.getvalue())) == [(1, 2), (3, 4)]


@pytest.mark.parametrize("kind", ["legs", "workbook", "result"])
def test_our_own_exports_come_back_with_their_speeds(tiny, kind):
    tiny = with_stop(with_stop(tiny, 1, name="=1+1"), 2, name="West1")
    result = result_of(tiny, 61.5)
    dossier = Dossier(tiny, result.plans[0], [result], ["run"])
    today = read(tiny, to_bytes(result) if kind == "result" else KINDS[kind].make(dossier))
    assert (today.plan, today.speeds_assumed) == (result.plans[0], False)


def test_a_speed_is_that_of_the_leg_to_its_stop(tiny):
    today = read(
        tiny, "route;stop;speed (mph)\nA;East1;37,5\nA;East2;\nA;Depot;80 km/h\nB;West1\nB;West2"
    )
    assert today.plan.routes[0].speeds_kmh == pytest.approx((60.3504, 90, 80))


def test_the_limit_is_each_legs_own(tiny):
    capped = replace(tiny, least_seconds=np.full((5, 5), 3600.0))
    assert read(capped, CLEAN).plan.routes[0].speeds_kmh == (30, 60, 90)


@pytest.mark.parametrize(("due_s", "leaves_s"), [(36_000, 3000), (2000, 800)])
def test_with_free_departure_a_route_waits_at_home_as_windows_allow(tiny, due_s, leaves_s):
    # Leaving at 0, it is at East1 at 1,200 s, and at East2 at 4,200 s.
    free = replace(with_stop(with_stop(tiny, 1, due_s=due_s), 2, ready_s=7200), free_departure=True)
    today = read(free, CLEAN)
    assert [route.departure_s for route in today.plan.routes] == [leaves_s, 2400]
    assert today.faults == ()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "today.csv: the file is empty"),
        ("a,b\n1,2\n", "today.csv: no header with the columns route and stop"),
        (CLEAN.replace("West2", "Wset2"), "row 5: there is no stop called 'Wset2'. Is it 'West2'?"),
        (CLEAN.replace("B,West2\n", ""), "today.csv: No route serves West2 (stop 4)."),
        (CLEAN + "B,East1\n", "serves East1 (stop 1) more than once"),
        (CLEAN.replace("B,West2", ",West2"), "row 5: the stop has no route"),
        (CLEAN.replace("A,East2", "A,Depot\nA,East2"), "row 3: the route calls at the depot"),
        ("route,stop,speed\nA,East1,fast\n", "row 2: 'fast' is no speed"),
        ("route,stop,order\nA,East1,9071\nA,East2,4410\n", "is 'order' the order of the visits?"),
        ("route,stop,seq\nA,East1,2\nA,East2,1\nA,West1,1\n", "needs its own 'seq'"),
        ("plan,route,stop\n1,A,East1\n2,A,East1\n", "it holds several plans"),
    ],
    ids=lambda value: value[-24:],
)
def test_what_cannot_be_placed_is_refused_with_its_cause(tiny, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(tiny, content)


def test_a_name_that_two_stops_share_is_refused(tiny):
    with pytest.raises(InputError, match="row 2: 2 stops are called 'East1'"):
        read(with_stop(tiny, 2, name="East1"), CLEAN)


def test_a_whole_front_is_not_todays_routes(tiny):
    with pytest.raises(InputError, match="it holds 2 plans"):
        read(tiny, to_bytes(result_of(tiny, 60, 90)))


def test_a_route_over_a_missing_road_is_refused(tiny):
    tiny.metres[1, 2] = math.inf
    with pytest.raises(InputError, match="where there is no road"):
        read(tiny, CLEAN)


def test_speeds_alone_save_the_haste_before_a_wait_and_rerouting_saves_more(tiny):
    found = savings(tiny, read(tiny, CROSSED), result_of(tiny, 60))
    speeds, routes, cheap_speeds, cheap_routes = (option.plan for option in found.options)
    today = found.today.plan
    assert speeds.route_set == cheap_speeds.route_set == today.route_set
    assert speeds.routes[1].speeds_kmh[0] == pytest.approx(55.2, abs=0.1)
    assert speeds.time_h == pytest.approx(today.time_h)
    assert (today.distance_km, routes.distance_km) == (420, 300)
    assert routes.fuel_l < speeds.fuel_l < today.fuel_l
    assert cheap_routes.cost < cheap_speeds.cost < today.cost
    assert found.options[0].trade.fuel_saved_l == today.fuel_l - speeds.fuel_l
    assert [faults(tiny, plan) for plan in found.curve] == [[]] * 25


def test_rerouting_is_never_worse_than_keeping_todays_routes(tiny):
    worse = Result("tiny", "wm", 1.0, (read(tiny, CROSSED).plan,))
    options = savings(tiny, read(tiny, CLEAN), worse).options
    assert (options[1].plan, options[3].plan) == (options[0].plan, options[2].plan)


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (CROSSED, "Route 1 reaches West2 (stop 4) 6.7 min late."),
        ("route,stops\nA,East1 > West1\nB,West2 > East2", "Route 1 carries 4,000 kg"),
    ],
    ids=["late", "overloaded"],
)
def test_routes_that_break_a_limit_are_placed_but_only_rerouting_is_offered(tiny, content, fault):
    tight = with_stop(with_stop(tiny, 4, due_s=5000), 3, ready_s=0)
    found = savings(tight, read(tight, content), result_of(tight, 90))
    assert found.today.faults[0].startswith(fault)
    assert [option.label[:14] for option in found.options] == ["New routes too"] * 2
    assert found.curve == ()
    assert "No speeds make today's routes keep every limit, so they must change." in found.notes


def vehicles_of(today):
    return [route.vehicle for route in today.plan.routes]


@pytest.mark.parametrize(
    "text",
    [
        "route,stop,vehicle\nA,East1,Heavy\nA,East2,\nB,West1,medium\nB,West2,medium\n",
        "vehicle,stop,vehicle type\nK1,East1,heavy\nK1,East2,\nK2,West1,medium\nK2,West2,\n",
        "vehicle,stop\nheavy,East1\nheavy,East2\nmedium,West1\nmedium,West2\n",
    ],
)
def test_a_column_may_say_which_type_drives_each_route(tiny, text):
    today = read(Settings(fleet="light,medium,heavy").apply(tiny), text)
    assert (vehicles_of(today), today.vehicles_assumed) == (["heavy", "medium"], False)
    assert today.plan.vehicle_cost == pytest.approx(93.92 + 59.90)


def test_routes_without_a_type_take_the_cheapest_spare_one_that_carries_them(tiny):
    # Each route carries 3,000 kg, and a light vehicle 2,585. Registrations are no types.
    mixed = Settings(fleet="light,heavy,medium:1").apply(tiny)
    today = read(mixed, "route,stop,vehicle\nA,East1,K1\nA,East2,K1\nB,West1,K2\nB,West2,K2\n")
    assert (vehicles_of(today), today.faults) == (["medium", "heavy"], ())
    notes = savings(mixed, today, Result("tiny", "wm", 1.0, (today.plan,))).notes
    assert notes[1].endswith("In all: 1 × heavy, 1 × medium.")
    stated = read(mixed, "route,stop,vehicle\nA,East1,\nA,East2,\nB,West1,medium\nB,West2,\n")
    assert vehicles_of(stated) == ["heavy", "medium"]


@pytest.mark.parametrize(
    ("second", "cause"),
    [("bus", "the fleet has no vehicle 'bus'"), ("medium", "the route's vehicle changes")],
)
def test_an_unknown_or_second_type_on_a_route_is_named(tiny, second, cause):
    text = f"route,stop,vehicle\nA,East1,heavy\nA,East2,{second}\nB,West1,\nB,West2,\n"
    with pytest.raises(InputError, match=f"row 3: {cause}"):
        read(Settings(fleet="medium,heavy").apply(tiny), text)
