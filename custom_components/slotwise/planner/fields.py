"""Read and write the values of a problem file, naming the one that is wrong."""

from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
import math
from typing import Any

import numpy as np

# Far above any real price or power, and far below what the solver takes for infinity.
LARGEST = 1e9


class ProblemError(ValueError):
    """A problem is malformed; the message says where and why."""


class Fields:
    """One JSON object, with its place in the file for error messages."""

    def __init__(self, data: object, where: str) -> None:
        """Wrap `data`, which must be an object."""
        if not isinstance(data, Mapping):
            raise ProblemError(f"{where} must be an object")
        self._data: Mapping[str, Any] = data
        self.where = where

    def __contains__(self, key: str) -> bool:
        """Tell whether an optional key has a value."""
        return self._data.get(key) is not None

    def error(self, key: str, cause: str) -> ProblemError:
        """Describe a fault in one key."""
        return ProblemError(f"{self.where}: {key} {cause}")

    def optional[T](self, key: str, read: Callable[..., T], **limits: float) -> T | None:
        """Read a key with one of the other methods, if it is there."""
        return read(key, **limits) if key in self else None

    def text(self, key: str) -> str:
        """Read a string that is not empty."""
        value = self._get(key)
        if not isinstance(value, str) or not value:
            raise self.error(key, f"must be text, not {value!r:.40}")
        return value

    def texts(self, key: str) -> tuple[str, ...]:
        """Read a list of strings, each once."""
        values = self._list(key)
        if not all(isinstance(value, str) for value in values):
            raise self.error(key, "must be a list of text")
        return tuple(dict.fromkeys(map(str, values)))

    def flag(self, key: str) -> bool:
        """Read an optional true or false."""
        if not isinstance(value := self._data.get(key, False), bool):
            raise self.error(key, f"must be true or false, not {value!r:.40}")
        return value

    def number(self, key: str, low: float = -LARGEST, high: float = LARGEST) -> float:
        """Read a finite number within limits."""
        return self._number(key, self._get(key), low, high)

    def whole(self, key: str, low: float = 0, high: float = LARGEST) -> int:
        """Read a whole number within limits."""
        return self._whole(key, self.number(key, low, high))

    def numbers(self, key: str, low: float = -LARGEST, high: float = LARGEST) -> tuple[float, ...]:
        """Read a list of numbers."""
        return tuple(
            self._number(f"{key}[{index}]", value, low, high)
            for index, value in enumerate(self._list(key))
        )

    def wholes(self, key: str, high: float = LARGEST) -> tuple[int, ...]:
        """Read an optional list of whole numbers."""
        values = self.numbers(key, 0, high) if key in self else ()
        return tuple(self._whole(key, value) for value in values)

    def series(self, key: str, slots: int, low: float = -LARGEST) -> tuple[float, ...]:
        """Read one number for each slot."""
        values = self.numbers(key, low)
        if len(values) != slots:
            raise self.error(key, f"has {len(values)} values for {slots} slots")
        return values

    def limit(self, key: str, slots: int) -> float | tuple[float, ...] | None:
        """Read an optional limit, which is one number or has one for each slot."""
        if key not in self:
            return None
        return self.series(key, slots, 0) if self.is_list(key) else self.number(key, 0)

    def is_list(self, key: str) -> bool:
        """Tell whether a key has a list."""
        return isinstance(self._data.get(key), list)

    def span(self, slots: int) -> tuple[int, int]:
        """Read `start` and `end`, cut to the horizon."""
        start = self.whole("start")
        return min(start, slots), min(self.whole("end", start), slots)

    def child(self, key: str) -> Fields:
        """Read an object."""
        return Fields(self._get(key), f"{self.where}: {key}")

    def objects(self, key: str) -> list[Fields]:
        """Read a list of objects."""
        return [
            Fields(item, f"{self.where}: {key}[{index}]")
            for index, item in enumerate(self._list(key))
        ]

    def _get(self, key: str) -> object:
        if key not in self:
            raise self.error(key, "is missing")
        return self._data[key]

    def _list(self, key: str) -> list[object]:
        value = self._get(key)
        if not isinstance(value, list):
            raise self.error(key, f"must be a list, not {value!r:.40}")
        return value

    def _number(self, key: str, value: object, low: float, high: float) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise self.error(key, f"must be a number, not {value!r:.40}")
        if isinstance(value, float) and not math.isfinite(value):
            raise self.error(key, f"must be finite, not {value}")
        if not low <= value <= high:
            raise self.error(key, f"must be from {low:g} to {high:g}, not {value!r:.40}")
        return float(value)

    def _whole(self, key: str, value: float) -> int:
        if not value.is_integer():
            raise self.error(key, f"must be a whole number, not {value}")
        return int(value)


def to_json(value: object) -> Any:
    """Turn dataclasses into JSON values, leaving out optional fields that are empty."""
    if is_dataclass(value):
        return {
            field.name: to_json(item)
            for field in fields(value)
            if (item := getattr(value, field.name)) is not None
            and not (field.default == () and len(item) == 0)
        }
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: to_json(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [to_json(item) for item in value]
    return value
