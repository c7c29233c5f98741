"""The Download menu of a network and its plan."""

from dash import Input, Output, State, callback
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.components.downloads import Offer, download_menu
from dashboard.echelons import reading
from dashboard.exports import file_name
from dashboard.exports.network import NETWORK_KINDS, NetworkKind
from instances.errors import InputError
from moo import kinds

_RESULT = NetworkKind("Result file", "result.json", lambda _, result: kinds.to_bytes(result))
_OF_THE_PLAN = NETWORK_KINDS | {"result": _RESULT}
_NETWORK = "network.json"


def menu() -> Component:
    groups = {
        "The plan": [Offer(name, kind.label, kind.ending) for name, kind in _OF_THE_PLAN.items()],
        "The network": [Offer(_NETWORK, "Network file, to edit", _NETWORK)],
    }
    return download_menu("echelon-menu", "echelon-download", groups)


@callback(
    Input("echelon-download", "data"),
    State("echelon-network", "data"),
    State("echelon-shown", "data"),
    running=[(Output("echelon-menu", "loading"), True, False)],
    prevent_initial_call=True,
)
def _download(name: object, network_id: str, run_id: str | None) -> None:
    store, network = services.store(), reading.placed(network_id).network
    if name == _NETWORK:
        shell.send_file(file_name(network.name, _NETWORK), store.instance_file(network_id))
        return
    if not (kind := _OF_THE_PLAN.get(str(name))):
        raise InputError("There is no such download.")
    if not (result := reading.result(network, store.runs.get(run_id) if run_id else None)):
        raise InputError("There is no plan to download yet. Run a method.")
    shell.send_file(file_name(network.name, kind.ending), kind.make(network, result))
