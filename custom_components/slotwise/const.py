"""Names that several parts share. Stored keys and public names never change."""

from datetime import timedelta
import logging

DOMAIN = "slotwise"
LOGGER = logging.getLogger(__package__)

# How long before a slot starts it is planned again; a slot with less left is not changed.
PLAN_LEAD = timedelta(seconds=30)

# Where the form leaves the prices that it has read, for the site to start from.
TRIED_PRICES = f"{DOMAIN}_tried_prices"

# The types of subentry that are no loads.
CIRCUIT = "circuit"
LIMIT = "limit"
TARIFF = "tariff"

CONF_IMPORT = "import_tariff"
CONF_EXPORT = "export_tariff"
CONF_PV = "pv_entities"
# The user has turned the sign of the grid meter round.
CONF_GRID_REVERSED = "grid_reversed"
CONF_EXPORT_POWER = "export_power_entity"
CONF_PHASE_ENTITIES = ("l1_entity", "l2_entity", "l3_entity")
CONF_MAIN_FUSE = "main_fuse"
CONF_OUTDOOR = "outdoor_entity"
CONF_OUTDOOR_SENSOR = "outdoor_sensor"
CONF_PV_POWER = "pv_power_entity"
CONF_HOUSE_POWER = "house_power_entity"
CONF_GRID_POWER = "grid_power_entity"
CONF_SLOT_MINUTES = "slot_minutes"
CONF_HORIZON_H = "horizon_h"
CONF_IMPORT_LIMIT_KW = "import_limit_kw"
CONF_BASE_LOAD_KW = "base_load_kw"
CONF_PV_COST = "pv_cost"
CONF_EXPORT_LIMIT_KW = "export_limit_kw"
CONF_CURTAIL = "curtail"
CONF_PEAK_PRICE = "peak_price"

CONF_CONTROL = "control_entity"
CONF_POWER_KW = "power_kw"
CONF_POWER_ENTITY = "power_entity"
CONF_READY_BY = "ready_by"
CONF_NOT_BEFORE = "not_before"
# A new load with this key begins with `automatic` off.
CONF_WATCH = "watch"
CONF_WEEKDAYS = "weekdays"
CONF_TARGET_LEVEL = "target_level"
