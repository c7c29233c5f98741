import math
from dataclasses import replace

import pytest

from dashboard import services
from dashboard.upload import fleet_form
from dashboard.upload.draft import draft
from dashboard.upload.preview import stop_map
from instances.fee_zone.generator import generate_zone_fee
from instances.fleet import VEHICLES
from tests.instances.fee_zone.test_files import GEOJSON, STOPS

pytestmark = pytest.mark.usefixtures("app")
CIRCLE = {"zone_shape": "circle", "zone_lat": 53.1, "zone_lon": -1, "zone_fee": 4}


def test_only_the_chosen_shape_counts_and_shows_on_the_map():
    store = services.store()
    origin = {"file": store.put_upload("stops.csv", STOPS)}
    unfinished = draft(origin, CIRCLE)
    assert (unfinished.ready, unfinished.problems, len(unfinished.wanted)) == (False, [], 1)
    form = CIRCLE | {"zone_radius_km": 2, "zone": store.put_upload("zone.json", GEOJSON)}
    circle, drawn, none = (
        draft(origin, form | {"zone_shape": s}) for s in ("circle", "file", "keep")
    )
    assert (circle.instance.fee_zone.radius_m, circle.instance.fee_zone.fee) == (2000, 4)
    assert "Clean air, £4.00" in str(stop_map(drawn))
    assert (none.ready, none.instance.fee_zone) == (True, None)


def test_a_stored_zone_takes_a_new_fee():
    instance = generate_zone_fee(3)
    made = draft({"instance": services.store().put_instance(instance)}, {"zone_fee": 9})
    assert made.instance.fee_zone == replace(instance.fee_zone, fee=9)


def test_vans_pass_through_the_editor_and_an_emptied_range_is_no_limit():
    vans = (replace(VEHICLES["electric-van"], subsidy=2), replace(VEHICLES["diesel-van"], tax=1))
    form = fleet_form.form_of(fleet_form.rows_of(vans))
    assert fleet_form.fleet_in(form, pytest.fail) == vans
    del form["fleet0_range_km"]
    assert fleet_form.fleet_in(form, pytest.fail)[0].range_km == math.inf
