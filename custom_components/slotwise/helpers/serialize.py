"""Turn dataclasses with datetimes into JSON for the Store, and back."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import UTC, datetime
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

_hints = cache(get_type_hints)


def encode(value: object) -> Any:
    """Return a JSON value that shares nothing with the original."""
    if is_dataclass(value):
        return {field.name: encode(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, list | tuple):
        return [encode(item) for item in value]
    return value.isoformat() if isinstance(value, datetime) else value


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
    if hasattr(kind, "fromisoformat"):
        return datetime.fromisoformat(data).astimezone(UTC)
    if get_origin(kind) is list and isinstance(data, list):
        return [_decode(get_args(kind)[0], item) for item in data]
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(data, Mapping):
        hints = _hints(kind)
        return kind(**{key: _decode(hints[key], data[key]) for key in hints if key in data})
    if hasattr(kind, "_fields"):
        return kind(*(_decode(*pair) for pair in zip(_hints(kind).values(), data, strict=True)))
    if isinstance(data, int | float if kind is float else kind):
        return data
    raise ValueError(f"expected {kind.__name__}, not {data!r:.40}")
