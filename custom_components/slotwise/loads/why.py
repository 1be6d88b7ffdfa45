"""A reason, as a key with its figures."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any


@dataclass(frozen=True)
class Why:
    """A reason with its figures. One without figures is a status reason.

    The end of a figure's name says how it is written: `_at`, `_price`, `_c`, or plainly.
    The card does the same in the viewer's locale.
    """

    key: str
    figures: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, key: str, **figures: datetime | float | str) -> Why:
        """Keep the figures as JSON values."""
        return cls(key, {name: _stored(value) for name, value in figures.items()})


def _stored(value: datetime | float | str) -> float | str:
    if isinstance(value, datetime):
        return round(value.timestamp())
    return value if isinstance(value, str) else round(float(value), 4)
