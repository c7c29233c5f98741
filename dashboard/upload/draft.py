"""Reads a file as far as it goes, so that the page can show it beside its problems."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import PureWindowsPath

from dashboard import services
from dashboard.upload import form as forms
from dashboard.upload.form import Form
from instances import reading
from instances.errors import InputError, MissingUnitsError
from instances.model import Instance, Stop
from instances.options import Options, Roads
from instances.parsed import Parsed
from instances.roads.estimate import Estimate
from instances.roads.matrices import Matrices
from instances.roads.osrm import Osrm
from instances.tables import assembly
from instances.tables.stops import Entry
from instances.tables.table import Table, find_table
from instances.zones import FeeZone

Origin = dict[str, str]
"""Either {"file": an upload's id} or {"instance": a stored instance's id}."""


@dataclass
class Draft:
    source: str
    name: str
    kind: str = ""
    """The file's format; "stored" for a stored instance; empty for a file that is not text."""
    table: Table | None = None
    entries: list[Entry] = field(default_factory=list)
    """The table's stops. There are none until its columns are understood."""
    instance: Instance | None = None
    """It may be impossible to serve; `problems` then say why."""
    problems: list[str] = field(default_factory=list)
    wanted: list[str] = field(default_factory=list)
    """What the user has yet to state. That is no fault of the file."""
    warnings: list[str] = field(default_factory=list)
    own_zone: FeeZone | None = None
    """The one that the file came with."""
    zone: FeeZone | None = None
    """The form's, with its fee."""

    @property
    def stops(self) -> Sequence[Stop]:
        own = self.instance.stops if self.instance else ()
        return [entry.stop for entry in self.entries] or own

    @property
    def depots(self) -> Sequence[int]:
        own = self.instance.depots if self.instance else ()
        return [index for index, entry in enumerate(self.entries) if entry.is_depot] or own

    @property
    def candidates(self) -> list[int]:
        stops = self.stops
        return [index for index in self.depots if stops[index].opening_cost is not None]

    @property
    def ready(self) -> bool:
        return self.instance is not None and not self.problems and not self.wanted


def draft(origin: Origin, form: Form, *, online: bool = False) -> Draft:
    """Only when `online` is an OSRM server asked. Until then straight lines stand in for it."""
    data = stored = None
    if "file" in origin:
        source, data = services.store().upload(origin["file"])
        made = Draft(source, PureWindowsPath(source).stem)
    else:
        stored = services.instance(origin["instance"])
        made = Draft(stored.name, f"{stored.name} (variant)", "stored")
    options = _options(made, form, online)
    # The fee's control is hidden while there is no zone, so what it holds must not count.
    fee, zone = options.settings.zone_fee, _zone(made, form)
    made.zone = zone and replace(zone, fee=fee or 0.0)
    settings = replace(options.settings, zone=zone, zone_fee=fee if zone else None)
    options = replace(options, settings=settings)
    try:
        if stored:
            parsed = Parsed(stored, [f"{made.source}, stop {n}" for n in range(len(stored.stops))])
        else:
            parsed = _parse(made, data or b"", options)
        made.instance = parsed.instance if not made.table else None
        made.own_zone = parsed.instance.fee_zone
        if made.own_zone and not made.zone:
            options = replace(options, settings=replace(options.settings, zone_fee=fee))
        made.instance = reading.complete(parsed, options, made.warnings.append)
        reading.require_usable(made.instance, made.source, parsed.places)
    except MissingUnitsError as error:
        made.wanted += error.problems
    except InputError as error:
        made.problems += error.problems
    if made.table and "detour" in form and "roads" not in form:
        # A factor that was kept from an earlier file applies only if this one is a table.
        return draft(origin, form | {"roads": "estimate"})
    return made


def _options(made: Draft, form: Form, online: bool) -> Options:
    """As much of the form as is valid. A slip in one setting must not hide the preview."""
    try:
        options = forms.options(form, made.warnings.append)
    except InputError as error:
        made.problems += error.problems
        reading_keys = ("_column", "_in", "sheet", "encoding", "swapped")
        options = forms.options({key: form[key] for key in form if key.endswith(reading_keys)})
    roads: Roads | None = None
    try:
        roads = forms.roads(form)
    except InputError as error:
        made.wanted += error.problems
    if isinstance(roads, Osrm) and not online:
        roads = Estimate(1.0)
    if not isinstance(roads, Matrices) and form.get("roads"):
        options = replace(options, units=Options().units)
    return replace(options, roads=roads)


def _zone(made: Draft, form: Form) -> FeeZone | None:
    try:
        return forms.zone(form, made.warnings.append)
    except forms.UnfinishedError as error:
        made.wanted += error.problems
    except InputError as error:
        made.problems += error.problems
    return None


def _parse(made: Draft, data: bytes, options: Options) -> Parsed:
    warn = made.warnings.append
    content = reading.content_of(made.source, data, options, warn)
    made.kind = reading.format_of(content)
    if made.kind != "table":
        parsed = reading.parse(content, made.source, options, warn)
        made.name = parsed.instance.name
        return parsed
    made.table = find_table(content, made.source, options.columns, options.sheet, warn)
    made.entries, problems = assembly.stops_in(made.table, options, warn)
    return assembly.assemble(made.table, made.entries, problems, made.name, options, warn)
