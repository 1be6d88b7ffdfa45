"""A Powerwall behind the real Tesla Fleet integration."""

from dev.simulation.host import at
from tests.integrations.devices.batteries import BatteryCases, Cells
from tests.integrations.devices.cloud import Reply
from tests.integrations.devices.tesla import TeslaCloud

NO_GRID = "disallow_charge_from_grid_with_solar_installed"


class Powerwall(TeslaCloud):
    def __init__(self, home):
        super().__init__(home)
        self.cells = Cells(self)
        self.mode = "self_consumption"
        self.no_grid = False
        self.refusals = 0

    def settings(self):
        return self.mode, self.no_grid

    def wanted_kw(self, spare_kw):
        if self.mode != "backup":
            return spare_kw
        return max(spare_kw, 0 if self.no_grid else 3.3)

    def return_to_self_use(self):
        self.house.advance()
        self.mode = "self_consumption"

    def start_holding(self):
        self.house.advance()
        self.mode = "backup"
        self.no_grid = True

    def components(self):
        return {"battery": True, "solar": True, NO_GRID: self.no_grid}

    def product(self):
        return {"energy_site_id": 7, "site_name": "Home", "components": self.components()}

    def answer(self, method, path, body):
        if method == "POST" and self.refusals:
            self.refusals -= 1
            return Reply({"error": "timeout"}, 504)
        return super().answer(method, path, body)

    def respond(self, endpoint, body):
        if endpoint == "live_status":
            return {
                "percentage_charged": self.cells.level_pct,
                "battery_power": round(-1000 * self.cells.power_kw),
            }
        if endpoint == "site_info":
            return {"default_real_mode": self.mode, "components": self.components()}
        if endpoint == "operation":
            self.mode = body["default_real_mode"]
        elif endpoint == "grid_import_export":
            self.no_grid = body[NO_GRID]
        else:
            return {"time_series": [{"timestamp": self.house.now.isoformat()}]}
        return {"code": 201, "message": "Updated"}


class TestPowerwall(BatteryCases):
    make = Powerwall

    async def test_charges_from_the_grid(self, home, inverter):
        await self.add(home, inverter)
        await home.until(at("14:55"))
        assert inverter.cells.level_pct > 95
