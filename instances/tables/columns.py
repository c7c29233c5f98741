"""Works out from a table's headings which column holds what, and in which unit."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from instances.errors import InputError
from instances.tables.sheets import Cell, shown
from instances.units import KILOGRAMS, SECONDS
from instances.wording import quoted

Choices = Mapping[str, str | int]
"""The user's own say: a field, such as "lat" or "demand_t", to a heading or a column's number.

Columns are counted from 1. An empty heading leaves the field unused.
"""

# Headings before the bar are sure. Those after it count only where there is no sure one.
_HEADINGS = {
    "name": "name stopname customername sitename locationname clientname nom naam nombre nome"
    " | customer client stop site location place company store kunde town city label address"
    " description id stopid customerid ref reference code",
    "lat": "lat latitude gpslat gpslatitude breitengrad breite latitud latitudine breedtegraad",
    "lon": "lon lng long longitude gpslon gpslng gpslong gpslongitude langengrad laengengrad"
    " lange longitud longitudine lengtegraad",
    "position": "| latlon latlng latlong latitudelongitude coordinates coords gps",
    "demand": "demand weight load mass orderweight deliveryweight grossweight totalweight gewicht"
    " poids peso | quantity qty payload menge",
    "ready": "ready readytime open opens opening openingtime opentime opensat earliest"
    " earliesttime earliestarrival windowstart windowopen windowopens windowfrom twstart twopen"
    " timewindowstart timefrom readyfrom notbefore | from start starttime after von ab",
    "due": "due duetime duedate dueby close closes closing closingtime closetime closesat latest"
    " latesttime latestarrival windowend windowclose windowcloses windowto twend twclose deadline"
    " timewindowend timeto notafter | to until end endtime before bis",
    "window": "| window timewindow deliverywindow slot timeslot openinghours zeitfenster",
    "service": "service servicetime serviceduration unloading unloadingtime unload unloadtime dwell"
    " dwelltime stoptime stopduration timeonsite servicezeit | duration handling dauer",
    "depot": "depot isdepot | type kind role stoptype locationtype category",
    "cost": "openingcost openingcosts costtoopen opencost depotcost depotcosts depotrent"
    " depotopeningcost | cost costs fixedcost fixedcosts rent setupcost fixkosten",
    "capacity": "depotcapacity warehousecapacity | capacity cap maxcapacity throughput kapazitat",
}
FIELDS = tuple(_HEADINGS)
UNITS: dict[str, Mapping[str, float]] = {
    **dict.fromkeys(("demand", "capacity"), KILOGRAMS),
    **dict.fromkeys(("ready", "due", "window", "service"), SECONDS),
}
_MEANINGS = {
    heading: (field, tier * (1 + rank * (field == "name")))
    for field, tiers in _HEADINGS.items()
    for tier, headings in enumerate(tiers.split("|"))
    for rank, heading in enumerate(headings.split())
}
"""Each heading's field, and how doubtful it is. Only names are ranked within their tier."""
_HARMLESS = re.compile(
    r"\b(in|hh? mm( ss)?|24 ?h|am pm|deg|degrees?|decimal|dd|wgs ?84|optional|required|y n)\b"
)
_DAILY_MONEY = re.compile(r"\b(gbp|eur|usd|chf|pounds|euros?|dollars|daily|((per|a) )?day)\b")
_OTHER_PERIOD = re.compile(r"\b((per|a) )?(week|month|year)(ly)?\b|\bannual\b")
_DEPOT_WORDS = ("depot", "warehouse", "hub", "base", "dc", "lager")
_A_DEPOT = "|".join([*_DEPOT_WORDS, "site"])
_CANDIDATE = re.compile(
    rf"(candidate|kandidat)( ({_A_DEPOT}))?|(optional|possible|potential) ({_A_DEPOT})"
    r"|depot candidate"
)
_YES = ("1", "x", "y", "yes", "true", "ja", "oui", "si", "wahr", "vrai", "✓", "✔")
_FOREIGN_UNITS = re.compile(
    r"\b(tons?|oz|cwt|pallets?|cases|boxes|crates|units|pcs|m3|l|litres|liters|rad|radians|ms?)$"
)


class Column(NamedTuple):
    position: int
    """Counted from 0."""
    unit: str = ""


_Claims = dict[str, list[tuple[tuple[int, int], Column]]]
"""For each field, the columns that could hold it, after how doubtful and how vague they are."""


class Meaning(NamedTuple):
    field: str
    doubt: int
    unit: str


def words(heading: str) -> str:
    plain = unicodedata.normalize("NFKD", heading.replace("\n", " "))
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", plain.lower()))


@lru_cache(maxsize=4096)
def meaning(heading: str) -> Meaning | None:
    """What a heading names. Its unit may be one that we do not know."""
    whole = _HARMLESS.sub("", words(heading)).strip()
    period = _OTHER_PERIOD.search(whole)
    amount = _OTHER_PERIOD.sub("", _DAILY_MONEY.sub("", whole)).replace(" ", "")
    if _MEANINGS.get(amount, ("", 0))[0] == "cost":
        return Meaning(*_MEANINGS[amount], period[0] if period else "")
    splits = [(whole.replace(" ", ""), "")]
    # One letter is a unit only where it stands apart: "weights" are not in seconds.
    apart = whole[-2:-1] == " " or re.search(r"[a-z][A-Z]$", heading)
    for unit in (*KILOGRAMS, *SECONDS):
        if whole.endswith(unit) and (len(unit) > 1 or apart):
            splits.append((whole.removesuffix(unit).replace(" ", ""), unit))
    if foreign := _FOREIGN_UNITS.search(whole):
        splits.append((whole[: foreign.start()].replace(" ", ""), foreign[0]))
    for stem, unit in splits:
        if stem in _MEANINGS:
            field, doubt = _MEANINGS[stem]
            if field in ("name", "depot"):
                return Meaning(field, doubt + bool(unit), "")
            return Meaning(field, doubt, unit)
    outside, inside = [*re.split(r"[(\[]", heading, maxsplit=1), None][:2]
    if inside is not None and (found := meaning(outside or "")):
        remark = _HARMLESS.sub("", words(inside)).strip()
        if found.field in ("name", "depot"):
            return found._replace(doubt=found.doubt + 1)
        if not found.unit:
            return found._replace(unit=remark)
        units = UNITS.get(found.field, {})
        at_odds = remark in units and units[remark] != units.get(found.unit)
        return found._replace(unit=f"{found.unit} or {remark}") if at_odds else found
    return Meaning("demand", 1, whole) if whole in KILOGRAMS and len(whole) > 1 else None


def merit(cells: Sequence[Cell], choices: Choices) -> int:
    """How many fields a row names, were it the header."""
    headings = [cell for cell in cells[:200] if isinstance(cell, str) and 0 < len(cell) < 100]
    chosen = {words(heading) for heading in choices.values() if isinstance(heading, str)}
    meanings = (meaning(heading) for heading in headings if not heading[0].isdigit())
    fields = {found.field for found in meanings if found}
    return len(fields) + len(chosen & set(map(words, headings)) - {""})


def understand(
    headings: Sequence[str], body: Sequence[Sequence[Cell]], choices: Choices
) -> tuple[dict[str, Column], list[str]]:
    """The column of each field, and what keeps the headings from being understood."""
    chosen = dict(_chosen(key, heading, headings) for key, heading in choices.items())
    columns = {field: column for field, column in chosen.items() if column}
    taken = [column.position for column in columns.values()]
    problems = [
        f"column {quoted(headings[position])} is chosen for two fields. Choose it for one."
        for position in sorted({position for position in taken if taken.count(position) > 1})
    ]
    claims: _Claims = {}
    for position, heading in enumerate(headings):
        found = meaning(heading)
        if not found or found.field in chosen or position in taken:
            continue
        if found.field != "depot" or not found.doubt or _names_a_depot(body, position):
            vagueness = 0 if found.unit in UNITS.get(found.field, ()) else 1 + bool(found.unit)
            claim = (found.doubt, vagueness), Column(position, found.unit)
            claims.setdefault(found.field, []).append(claim)
    if not _about_depots(columns, claims, body):
        for field in ("cost", "capacity"):
            if field in claims and min(claims[field])[0][0]:
                del claims[field]
    for field, rivals in claims.items():
        (doubt, column), *others = sorted(rivals)
        if not others or others[0][0] > doubt or field == "name":
            columns[field] = column
        else:
            first, second = (quoted(headings[c.position]) for c in (column, others[0][1]))
            problems.append(
                f"both {first} and {second} could be the {field} column. Choose one, or rename "
                "the other."
            )
    for joint, parts in (("position", {"lat", "lon"}), ("window", {"ready", "due"})):
        for field in parts if chosen.get(joint) else {joint} if parts & columns.keys() else ():
            columns.pop(field, None)
    for field, (position, unit) in columns.items():
        if unit and unit not in UNITS.get(field, ()):
            usual = "kg, t or lb" if UNITS.get(field) is KILOGRAMS else "min, h or s"
            if field not in UNITS:
                usual = "a cost for one day" if field == "cost" else "degrees"
            problems.append(
                f"the unit of column {quoted(headings[position])} is unknown or ambiguous. "
                f"Use {usual}."
            )
    return columns, problems


def is_depot_word(cell: Cell) -> bool:
    return words(shown(cell)) in _DEPOT_WORDS


def is_candidate_word(cell: Cell) -> bool:
    return bool(_CANDIDATE.fullmatch(words(shown(cell))))


def marks_depot(cell: Cell) -> bool:
    return is_depot_word(cell) or is_candidate_word(cell) or shown(cell).lower().strip(" '") in _YES


def _column_of(body: Sequence[Sequence[Cell]], position: int) -> list[Cell]:
    return [cells[position] for cells in body if position < len(cells)]


def _names_a_depot(body: Sequence[Sequence[Cell]], position: int) -> bool:
    return any(is_depot_word(c) or is_candidate_word(c) for c in _column_of(body, position))


def _about_depots(
    chosen: Mapping[str, Column], claims: _Claims, body: Sequence[Sequence[Cell]]
) -> bool:
    """Whether a plain "cost" or "capacity" is a depot's. With one depot, it may be anything."""
    best = {field: min(rivals) for field, rivals in claims.items()}
    if any(f in chosen or (f in best and not best[f][0][0]) for f in ("cost", "capacity")):
        return True
    column = chosen.get("depot") or (best["depot"][1] if "depot" in best else None)
    return column is not None and sum(map(marks_depot, _column_of(body, column.position))) > 1


def _chosen(key: str, heading: str | int, headings: Sequence[str]) -> tuple[str, Column | None]:
    field, _, unit = key.strip().lower().partition("_")
    if field not in FIELDS or (unit and unit not in UNITS.get(field, ())):
        raise InputError(
            f"There is no field {quoted(key)}. Choose from {', '.join(FIELDS)}, with a unit "
            "where it has one, as in demand_t or service_min."
        )
    if heading == "":
        return field, None
    wanted = words(heading) if isinstance(heading, str) else None
    matches = [position for position, other in enumerate(headings) if words(other) == wanted]
    if not matches and str(heading).isdecimal() and 1 <= int(heading) <= len(headings):
        matches = [int(heading) - 1]
    if len(matches) != 1:
        raise InputError(
            f"There is {'more than one' if matches else 'no'} column {quoted(heading)}. Give its "
            f"number, or one of: {', '.join(map(quoted, headings[:30]))}."
        )
    found, last = meaning(headings[matches[0]]), words(headings[matches[0]]).rpartition(" ")[2]
    stated = last if last in UNITS.get(field, ()) else ""
    if found and field in UNITS and UNITS.get(found.field) is UNITS[field]:
        stated = found.unit
    return field, Column(matches[0], unit or stated)
