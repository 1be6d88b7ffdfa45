"""Turn dataclasses into JSON for the Store and back, and read settings into them."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import UTC, date, datetime, time
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeAliasType, get_args, get_origin, get_type_hints

_hints = cache(get_type_hints)


def stored_as(key: str) -> dict[str, str]:
    """Return the metadata of a field whose stored key, which never changes, is not its name."""
    return {"key": key}


@cache
def _keys(kind: Any) -> dict[str, str]:
    """Return the stored key of each field."""
    return {field.name: field.metadata.get("key", field.name) for field in fields(kind)}


def encode(value: object) -> Any:
    """Return a JSON value that shares nothing with the original."""
    if isinstance(value, int | float | str | NoneType):
        return value
    if is_dataclass(value):
        kind: Any = type(value)
        return {key: encode(getattr(value, name)) for name, key in _keys(kind).items()}
    if isinstance(value, list | tuple):
        return [encode(item) for item in value]
    if isinstance(value, Mapping):
        return {key: encode(item) for key, item in value.items()}
    return value.isoformat() if isinstance(value, date | time) else value


def decode[T](kind: type[T], data: object) -> T:
    """Rebuild a record. Missing keys take their defaults; a wrong type raises ValueError."""
    try:
        record: T = _decode(kind, data)
    except TypeError as err:
        raise ValueError(str(err)) from err
    return record


def _decode(kind: Any, data: Any) -> Any:
    if isinstance(kind, UnionType):
        if data is None:
            return None
        (kind,) = (option for option in get_args(kind) if option is not NoneType)
    if isinstance(kind, TypeAliasType):
        kind = kind.__value__
    if kind is Any or kind is object:
        return data
    if get_origin(kind) is not None:
        return _decode_collection(kind, data)
    if is_dataclass(kind) and isinstance(kind, type) and isinstance(data, Mapping):
        hints = _hints(kind)
        present = {name: data[key] for name, key in _keys(kind).items() if key in data}
        return kind(**{name: _decode(hints[name], item) for name, item in present.items()})
    if hasattr(kind, "_fields"):
        return kind(*(_decode(*pair) for pair in zip(_hints(kind).values(), data, strict=True)))
    return _decode_scalar(kind, data)


def _decode_collection(kind: Any, data: Any) -> Any:
    origin = get_origin(kind)
    if origin is dict and isinstance(data, Mapping):
        return {key: _decode(get_args(kind)[1], item) for key, item in data.items()}
    if origin in (list, tuple) and isinstance(data, list | tuple):
        return origin(_decode(get_args(kind)[0], item) for item in data)
    raise ValueError(f"expected {origin.__name__}, not {data!r:.40}")


def _decode_scalar(kind: Any, data: Any) -> Any:
    if kind in (time, date):
        return kind.fromisoformat(data)
    if hasattr(kind, "fromisoformat"):
        return datetime.fromisoformat(data).astimezone(UTC)
    if kind is int and isinstance(data, float) and data.is_integer():
        # A form's number box gives a float.
        return int(data)
    if isinstance(data, int | float if kind is float else kind):
        return data
    raise ValueError(f"expected {kind.__name__}, not {data!r:.40}")
