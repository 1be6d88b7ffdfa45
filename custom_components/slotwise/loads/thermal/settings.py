"""The settings of rooms and tanks. The field names are stored keys, and never change."""

from dataclasses import dataclass

from ...devices.settings import Actions, DeviceSettings, OnOffSettings
from ...helpers.timeline import Period
from ..settings import ShortestTimes


@dataclass(frozen=True, kw_only=True)
class UnitSettings:
    """One heater or cooler."""

    type: str
    power_kw: float
    entity_id: str | None = None
    power_entity: str | None = None
    # `modulating` or `on_off`; without it, that is told by what the unit does.
    behaviour: str | None = None
    # For a curve's offset or a flow temperature: the value that it has when left alone.
    normal_value: float | None = None
    # For SG-Ready: the second contact. Its states and a select's are options.
    second_entity: str | None = None
    lowered_option: str | None = None
    normal_option: str | None = None
    raised_option: str | None = None
    lowered_actions: Actions = None
    normal_actions: Actions = None
    raised_actions: Actions = None

    @property
    def entity_ids(self) -> list[str]:
        """The entities that it is driven by."""
        return [item for item in (self.entity_id, self.second_entity) if item]

    @property
    def is_steered(self) -> bool:
        """Whether it is only told to do more or less, and takes no room temperature."""
        normal = (self.normal_value, self.normal_option, self.normal_actions)
        return any(item is not None for item in normal)


@dataclass(frozen=True, kw_only=True)
class ThermalSettings(DeviceSettings, ShortestTimes):
    """The band that a room or a tank is kept in."""

    min_c: float
    max_c: float
    temperature_entity: str | None = None

    @property
    def limits_c(self) -> tuple[float, float]:
        """The floor and the ceiling, which hold at all times."""
        return self.min_c, self.max_c

    @property
    def resting_c(self) -> float:
        """The temperature at which a thermostat is left to itself."""
        return (self.min_c + self.max_c) / 2

    @property
    def heated_m2(self) -> float | None:
        """The floor area, if it is a room."""
        return None

    @property
    def partner_id(self) -> str | None:
        """The room whose heat pump it shares."""
        return None


@dataclass(frozen=True, kw_only=True)
class RoomSettings(ThermalSettings):
    """A room, its units and its comfort."""

    units: tuple[UnitSettings, ...]
    floor_c: float = 15
    min_c: float = 19
    ideal_c: float = 20.5
    max_c: float = 22
    ceiling_c: float = 28
    periods: tuple[Period, ...] = ()
    schedule_entity: str | None = None
    away_entity: str | None = None
    window_entities: tuple[str, ...] = ()
    steering: str = "setpoint"
    area_m2: float = 20
    insulation: str = "average"
    cooling_c_per_h: float | None = None
    warming_c_per_h: float | None = None
    # The id of another room on the same heat pump.
    heated_with: str | None = None

    @property
    def limits_c(self) -> tuple[float, float]:
        """The floor and the ceiling."""
        return self.floor_c, self.ceiling_c

    @property
    def resting_c(self) -> float:
        """The ideal temperature."""
        return self.ideal_c

    @property
    def heated_m2(self) -> float:
        """The floor area."""
        return self.area_m2

    @property
    def partner_id(self) -> str | None:
        """The room whose heat pump it shares."""
        return self.heated_with

    @property
    def driven_entities(self) -> list[str]:
        """The units' entities."""
        return [entity_id for unit in self.units for entity_id in unit.entity_ids]


@dataclass(frozen=True, kw_only=True)
class TankSettings(ThermalSettings, OnOffSettings):
    """A hot water tank and its heater."""

    min_c: float = 45
    max_c: float = 65
    volume_l: float = 200
    type: str = "heater"
    power_kw: float = 3
    hygiene: bool = True
    # The id of the room whose heat pump it shares.
    shares_with: str | None = None

    @property
    def partner_id(self) -> str | None:
        """The room whose heat pump it shares."""
        return self.shares_with

    @property
    def unit(self) -> UnitSettings:
        """Its heater."""
        return UnitSettings(
            type=self.type,
            power_kw=self.power_kw,
            entity_id=self.control_entity,
            power_entity=self.power_entity,
        )
