"""What the JSON formats of instances and networks share: their layout, version and errors."""

import json
import math
from collections import Counter
from dataclasses import make_dataclass
from typing import TYPE_CHECKING, Any

from instances.errors import InputError
from instances.wording import capped, quoted

if TYPE_CHECKING:
    from pydantic import TypeAdapter

FORMAT = 1
TWO_ECHELON = "two-echelon"
"""The `kind` of a network's file, and of its result file. Ordinary ones state no kind."""


def laid_out(document: dict[str, Any]) -> str:
    """`document` as JSON, with a line for each field and for each item of a list."""

    def lines(value: object) -> str:
        if isinstance(value, list):
            return "[\n  " + ",\n  ".join(map(_compact, value)) + "\n ]"
        return _compact(value)

    entries = (f' "{key}": {lines(value)}' for key, value in stated(document).items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def stated(values: dict[str, Any]) -> dict[str, Any]:
    """`values` without those that mean "none" or "no limit", which JSON says by omission."""
    return {key: value for key, value in values.items() if value not in (None, math.inf)}


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object. Left to itself, `json` would keep the last of two values in silence."""
    if len(data := dict(pairs)) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"{quoted(key)} is given twice in one object. Keep one.")
    return data


def fields_in(text: str | bytes, source: str) -> dict[str, Any]:
    """The fields of a file whose version can be read, without that version and without nulls."""

    def without_nulls(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        return {key: value for key, value in without_repeats(pairs).items() if value is not None}

    try:
        raw = json.loads(text, object_pairs_hook=without_nulls)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    except json.JSONDecodeError as error:
        cut = error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the JSON ends too soon. The file may have been cut short" if cut else error.msg
        raise InputError(f"{source}, line {error.lineno}, column {error.colno}: {cause}.") from None
    except (RecursionError, ValueError):
        raise InputError(
            f"{source}: the JSON is nested too deeply, or holds a huge number."
        ) from None
    if isinstance(raw, dict) and "plans" in raw:
        raise InputError(f"{source}: this is a result file. Give the instance that it solves.")
    if not isinstance(raw, dict) or "format" not in raw:
        raise InputError(f'{source}: this JSON is no greenfront instance: it lacks "format": 1.')
    if (version := raw.pop("format")) != FORMAT:
        remedy = " Upgrade it." if isinstance(version, int) and version > FORMAT else ""
        raise InputError(
            f"{source}: its format is {json.dumps(version)[:40]}, but this greenfront reads "
            f"format {FORMAT}.{remedy}"
        )
    return raw


def strict_adapter(parts: list[Any]) -> "TypeAdapter[Any]":
    """Checks an object with the fields `parts`, each a name, a type and perhaps a default."""
    from pydantic import TypeAdapter

    config = {"extra": "forbid", "strict": True, "allow_inf_nan": False}
    return TypeAdapter(make_dataclass("Document", parts, namespace={"__pydantic_config__": config}))


def validated(adapter: "TypeAdapter[Any]", raw: dict[str, Any], source: str) -> Any:
    """`raw` in the adapter's types, or an `InputError` that names every field at fault."""
    from pydantic import ValidationError

    try:
        return adapter.validate_json(json.dumps(raw), strict=True)
    except ValidationError as error:
        plainer = {
            "unexpected_keyword_argument": "there is no such field. Check its spelling",
            "missing": "this field is missing",
        }
        problems = []
        for fault in error.errors():
            path = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in fault["loc"])
            given = fault["input"]
            mistyped = isinstance(given, str) and fault["type"].endswith("_type")
            cause = fault["msg"].replace("Input", "the text " * mistyped + quoted(given), 1)
            place = f"{source}, {path.lstrip('.')}" if path else source
            problems.append(f"{place}: {plainer.get(fault['type'], cause)}.")
        raise InputError(*capped(problems)) from None


def require_no_network(raw: dict[str, Any], source: str) -> None:
    """For the fields of a file that is taken for an ordinary instance."""
    if raw.get("kind") == TWO_ECHELON:
        raise InputError(
            f"{source}: this is a two-echelon network, which has one plan of least cost and no "
            "front. Use `greenfront solve`, `check` or `export`, or the page Two echelons."
        )
    if raw.keys() & {"kind", "primary", "secondary"}:
        raise InputError(
            f'{source}: a two-echelon network states "kind": "{TWO_ECHELON}". An ordinary '
            "instance has no `kind`, `primary` or `secondary`."
        )


def _compact(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, default=lambda number: number.item())
