import json
from dataclasses import replace

import pytest

from benchmarks.serving import wait_for
from instances.echelons.generator import generate_network
from instances.errors import InputError
from moo import kinds
from moo.echelons.request import NetworkRequest
from moo.echelons.result import result_faults
from moo.request import Request
from moo.store import Store, home
from moo.store.backup import save
from moo.store.restore import restore
from moo.workers.duty import execute
from moo.workers.worker import search_here
from tests.mutation import survives
from tests.two_echelons import NETWORK, RESULT, edited


@pytest.fixture
def store():
    return Store(home())


@pytest.fixture
def executed(store):
    """Makes the next run as a worker does, calling `watch` with it at each report."""

    def run(watch=lambda run: None):
        report = store.runs.report

        def reported(run_id, *progress):
            report(run_id, *progress)
            watch(store.runs.get(run_id))

        store.runs.report = reported
        with store.roster.enlist() as worker:
            claimed = wait_for(lambda: store.runs.claim(worker))
            execute(store, claimed, search_here(store))
        return store.runs.get(claimed.id)

    return run


def test_a_result_comes_back_as_it_was_written():
    result = replace(RESULT, bound=300.0, gap=0.1, schemes="ab", far=0.5, close=0.1, seed=0)
    assert kinds.from_dict(json.loads(kinds.to_bytes(result)), "plan.json") == result


@pytest.mark.parametrize("total", ["cost", "fuel_l", "time_h", "distance_km"])
def test_a_misreported_total_is_a_fault(total):
    stated = 1.001 * getattr(RESULT.plans[0], total)
    result = kinds.from_dict(edited(kinds.to_dict(RESULT), f"plans.0.{total}", stated), "")
    (fault,) = result_faults(NETWORK, result)
    assert fault.startswith(f"Its {total} is ")


def test_mutated_results():
    def is_judged(result):
        sound = not result_faults(NETWORK, result)
        assert not sound or result.plans[0].cost == pytest.approx(345)

    def parse(data):
        return kinds.from_dict(data, "plan.json")

    survives(parse, [kinds.to_dict(RESULT)], 500, use=is_judged, naming="plan.json")


def test_networks_are_kept_apart_from_instances(store, tiny):
    network_id, instance_id = store.put_instance(NETWORK), store.put_instance(tiny)
    assert [record.id for record in store.networks()] == [network_id]
    assert [record.id for record in store.instances()] == [instance_id]
    assert store.network(network_id).fingerprint == network_id
    with pytest.raises(InputError, match="valley is a network"):
        store.instance(network_id)


def test_a_worker_solves_a_network_and_a_backup_restores_the_run(store, executed, tmp_path):
    network_id, request = store.put_instance(NETWORK), NetworkRequest("exact", schemes="c,b")
    store.runs.submit(network_id, request)
    run = executed()
    assert (run.status, run.request, run.request.schemes) == ("done", request, "bc")
    assert store.runs.submit(network_id, request).id == run.id
    assert store.runs.submit(network_id, NetworkRequest("exact")).id != run.id

    save(store.folder, tmp_path / "all.backup")
    restore(tmp_path / "other", tmp_path / "all.backup")
    other = Store(tmp_path / "other")
    result = other.runs.any_result(run.id)
    assert other.runs.get(run.id) == run
    assert result.plans[0].cost == pytest.approx(345)
    assert result_faults(other.network(network_id), result) == []


def test_a_cancelled_run_keeps_its_plan(store, executed):
    network = generate_network()
    store.runs.submit(store.put_instance(network), NetworkRequest(seconds=3600))
    run = executed(lambda run: run.points and store.runs.cancel(run.id))
    assert run.status == "cancelled"
    assert result_faults(network, store.runs.any_result(run.id)) == []


def test_a_request_of_the_other_kind_fails_with_the_cause(store, executed):
    store.runs.submit(store.put_instance(NETWORK), Request())
    assert executed().problems == ("valley: the search is for another kind of problem.",)
