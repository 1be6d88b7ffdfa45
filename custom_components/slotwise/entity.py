"""Devices and base entities. Ids end in the entity's key, in every language."""

from collections.abc import Callable, Iterable

from homeassistant.core import callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity import Entity, EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN
from .data import SlotwiseConfigEntry, SlotwiseData
from .loads.announcements import Announcement
from .loads.controller import Controller
from .loads.facts import LoadFacts
from .loads.runner import Runner

EVERY_LOAD = frozenset(
    {
        "activity",
        "automatic",
        "mode",
        "next_start",
        "planned_cost",
        "planned_power",
        "run_now",
        "savings",
        "should_run",
        "status",
    }
)


def register_devices(data: SlotwiseData) -> None:
    """Keep a device for the site and one for each load, named as they are."""
    coordinator = data.coordinator
    entry = coordinator.entry
    registry = dr.async_get(coordinator.hass)

    @callback
    def register() -> None:
        site = registry.async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers={(DOMAIN, entry.entry_id)},
            entry_type=dr.DeviceEntryType.SERVICE,
            manufacturer="Slotwise",
            name=entry.title,
        )
        for load_id, runner in coordinator.loads.runners.items():
            registry.async_get_or_create(
                config_entry_id=entry.entry_id,
                config_subentry_id=load_id,
                identifiers={(DOMAIN, load_id)},
                entry_type=dr.DeviceEntryType.SERVICE,
                manufacturer="Slotwise",
                model=runner.load.model,
                name=runner.load.name,
                via_device_id=site.id,
            )

    register()
    entry.async_on_unload(
        async_dispatcher_connect(coordinator.hass, coordinator.state.signal("loads"), register)
    )


class SiteEntity(Entity):
    """An entity of the site's device."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(
        self, data: SlotwiseData, description: EntityDescription, load_id: str | None = None
    ) -> None:
        """Attach to the site's device, or to a load's."""
        self.data = data
        self.coordinator = data.coordinator
        self.entity_description = description
        self._signal = data.state.signal(load_id or "site")
        owner_id = load_id or data.state.entry.entry_id
        self._attr_unique_id = f"{owner_id}_{description.key}"
        self._attr_translation_key = description.key
        self._attr_device_info = dr.DeviceInfo(identifiers={(DOMAIN, owner_id)})

    @property
    def suggested_object_id(self) -> str:
        """Use the key, not the translated name."""
        return self.entity_description.key

    async def async_added_to_hass(self) -> None:
        """Follow the coordinator."""
        self.async_on_remove(async_dispatcher_connect(self.hass, self._signal, self._on_update))

    @callback
    def _on_update(self, news: Iterable[Announcement] = ()) -> None:
        self.async_write_ha_state()


class LoadEntity(SiteEntity):
    """An entity of a load's device. It outlives edits, which replace the load's runner."""

    def __init__(self, data: SlotwiseData, description: EntityDescription, load_id: str) -> None:
        """Attach to the load's device."""
        super().__init__(data, description, load_id)
        self._load_id = load_id
        self._runner = data.loads.runners[load_id]

    @property
    def runner(self) -> Runner:
        """The load's runner; the last one, while a removed load's entities are taken down."""
        self._runner = self.coordinator.loads.runners.get(self._load_id, self._runner)
        return self._runner

    @property
    def load(self) -> Controller:
        """The load."""
        return self.runner.load

    @property
    def facts(self) -> LoadFacts:
        """What the load says of itself."""
        return self.runner.facts

    async def async_change_settings(self, **changes: object) -> None:
        """Change the load's settings, so that its form shows the same value."""
        entry = self.coordinator.entry
        subentry = entry.subentries[self._load_id]
        self.hass.config_entries.async_update_subentry(
            entry, subentry, data={**subentry.data, **changes}
        )
        await self.data.async_apply_edits()


def add_load_entities[D: EntityDescription](
    entry: SlotwiseConfigEntry,
    add_entities: AddConfigEntryEntitiesCallback,
    platform: str,
    entities: Iterable[tuple[Callable[[SlotwiseData, D, str], LoadEntity], D]],
) -> None:
    """Give each load, now and later, those of these entities that fit it."""
    coordinator = entry.runtime_data.coordinator
    choices = list(entities)
    registry = er.async_get(coordinator.hass)
    added: set[str] = set()

    @callback
    def sync() -> None:
        for load_id, runner in coordinator.loads.runners.items():
            for entity_type, description in choices:
                unique_id = f"{load_id}_{description.key}"
                if description.key not in EVERY_LOAD | runner.load.entity_keys:
                    added.discard(unique_id)
                    if entity_id := registry.async_get_entity_id(platform, DOMAIN, unique_id):
                        registry.async_remove(entity_id)
                elif unique_id not in added:
                    added.add(unique_id)
                    entity = entity_type(entry.runtime_data, description, load_id)
                    add_entities([entity], config_subentry_id=load_id)

    sync()
    entry.async_on_unload(
        async_dispatcher_connect(coordinator.hass, coordinator.state.signal("loads"), sync)
    )


def add_site_entity(
    entry: SlotwiseConfigEntry,
    add_entities: AddConfigEntryEntitiesCallback,
    platform: str,
    make: Callable[[], SiteEntity],
    wanted: Callable[[], bool],
) -> None:
    """Give the site an entity for as long as its settings call for it."""
    coordinator = entry.runtime_data.coordinator
    added = False
    registry = er.async_get(coordinator.hass)

    @callback
    def sync() -> None:
        nonlocal added
        entity = make()
        if wanted() and not added:
            add_entities([entity])
        elif not wanted() and (
            entity_id := registry.async_get_entity_id(platform, DOMAIN, str(entity.unique_id))
        ):
            registry.async_remove(entity_id)
        added = wanted()

    sync()
    entry.async_on_unload(
        async_dispatcher_connect(coordinator.hass, coordinator.state.signal("loads"), sync)
    )
