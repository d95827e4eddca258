"""From pydantic's findings to messages that name the key and the fix."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

_BOUNDS = {"greater_than", "greater_than_equal", "less_than", "less_than_equal"}
_KINDS = {
    "float_type": "a number",
    "int_type": "a whole number",
    "string_type": "text in quotes",
    "bool_type": "true or false",
    "list_type": "a list in square brackets",
    "model_type": "a table",
}


def explain(error: ValidationError, root: type[BaseModel]) -> list[str]:
    """One line for each fault in data that was checked against ``root``."""
    return [_explain(details, root) for details in error.errors()]


def _explain(details: ErrorDetails, root: type[BaseModel]) -> str:
    place, kind, value = details["loc"], details["type"], details["input"]
    key = ".".join(map(str, place))
    if kind == "extra_forbidden":
        return f"unknown key {key}; {_nearest(place, root)}"
    if kind == "missing":
        return f"{key} is missing; add it"
    if kind == "value_error":
        message = details["msg"].removeprefix("Value error, ")
        return f"{key}: {message}" if key else message
    given = f"{key} = {repr(value)[:60]}"
    if kind in _KINDS:
        quoted = kind in ("float_type", "int_type") and isinstance(value, str)
        return f"{given} must be {_KINDS[kind]}" + ("; write it without quotes or a unit" if quoted else "")
    if kind == "literal_error" and isinstance(value, str) and value == details["ctx"]["expected"]:
        return f"{given} must be written without quotes"
    message = f"{given} {details['msg'].replace('Input should', 'must').replace('List should', 'must')}"
    if kind in _BOUNDS:
        message += _unit_hint(key, value, details["ctx"])
    return message


def _unit_hint(key: str, value: float, bounds: dict[str, Any]) -> str:
    upper = bounds.get("le", bounds.get("lt"))
    if key.endswith("temperature_k") and -70 < value < 200:
        return f"; the unit is kelvin, so for {value:g} °C write {value + 273.15:g}"
    if "temperature_c" in key and value > 200:
        return f"; the unit is °C, so for {value:g} K write {value - 273.15:g}"
    if key.endswith("lapse_rate_k_m"):
        return f"; the unit is K/m, so for {value:g} K/km write {value / 1000:g}"
    if upper is not None and upper <= 1 <= value <= 100 and not key.endswith("_m"):
        return f"; it is a fraction, so for {value:g}% write {value / 100:g}"
    return ""


def _nearest(place: Sequence[int | str], root: type[BaseModel]) -> str:
    keys = schema_keys(root)
    table = "".join(f"{part}." for part in place[:-1] if isinstance(part, str))
    name = str(place[-1]).lower()
    siblings = [key.removeprefix(table) for key in keys if key.rpartition(".")[0] == table.rstrip(".")]
    candidates = [
        *(table + key for key in siblings if key.startswith(name)),
        *(key for key in keys if key.endswith(f".{name}")),
        *(table + key for key in get_close_matches(name, siblings)),
    ]
    return f"did you mean {candidates[0]}?" if candidates else f"the keys here are {', '.join(siblings)}"


@cache
def schema_keys(model: type[BaseModel]) -> tuple[str, ...]:
    """Every table and key under ``model``, as dotted names."""
    keys: list[str] = []
    for name, field in model.model_fields.items():
        keys.append(name)
        for table in tables_in(field.annotation):
            keys += (f"{name}.{key}" for key in schema_keys(table))
    return tuple(keys)


def tables_in(annotation: Any) -> Iterator[type[BaseModel]]:
    """The tables that a field's type holds, directly or in a list or union."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from tables_in(argument)
