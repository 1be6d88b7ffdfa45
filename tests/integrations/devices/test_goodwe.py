"""A GoodWe ET behind the real core integration, as Modbus registers."""

import asyncio
from collections import defaultdict
import struct

from goodwe.protocol import UdpInverterProtocol
import homeassistant.components.goodwe  # noqa: F401 - before the clock is frozen
import pytest

from dev.simulation.host import MINUTE
from tests.integrations.devices.batteries import BatteryCases, Cells
from tests.integrations.devices.cloud import Cloud

LOWEST_PCT = 45356
READ = 3


class GoodWe(Cloud):
    domain = "goodwe"

    def __init__(self, home):
        super().__init__(home)
        self.cells = Cells(self)
        self.refusals = 0
        self.registers = defaultdict(int, {35001: 5000, 35184: 1, LOWEST_PCT: 10})
        # Its clock shows a year and month, and a day and hour.
        self.registers.update({35100: 0x1A0B, 35101: 0x090C})
        self.registers.update(enumerate(struct.unpack(">8H", b"95000ETU000W0000"), 35003))

    async def set_up(self):
        await self.load({"host": "inverter", "port": 8899, "model_family": "ET"}, version=2)
        # Writing its hundred sensors every ten seconds would take most of a test's time.
        self.entry.runtime_data.coordinator.update_interval = MINUTE

    def settings(self):
        return self.registers[LOWEST_PCT]

    def wanted_kw(self, spare_kw):
        return spare_kw if self.cells.level_pct > self.registers[LOWEST_PCT] else max(spare_kw, 0)

    def return_to_self_use(self):
        self.house.advance()
        self.registers[LOWEST_PCT] = 10

    def start_holding(self):
        self.house.advance()
        self.registers[LOWEST_PCT] = 100

    def exchange(self, request):
        self.house.advance()
        _, function, address, value = struct.unpack(">BBHH", request[:6])
        if function == READ:
            watts = struct.pack(">i", round(-1000 * self.cells.power_kw))
            self.registers.update(enumerate(struct.unpack(">2H", watts), 35182))
            self.registers[37007] = round(self.cells.level_pct)
            words = (self.registers[address + offset] for offset in range(value))
            return bytes(5) + struct.pack(f">{value}H", *words) + bytes(2)
        if self.refusals:
            self.refusals -= 1
            raise ConnectionRefusedError
        self.registers[address] = value
        return bytes(2) + request


class TestGoodWe(BatteryCases):
    # The integration reads its settings only once, so a hold set elsewhere never shows.
    after_own_hold_kw = 0

    @pytest.fixture(autouse=True)
    def transport(self, monkeypatch):
        async def send_request(protocol, command):
            answer = asyncio.get_running_loop().create_future()
            answer.set_result(self.cloud.exchange(command.request))
            return answer

        monkeypatch.setattr(UdpInverterProtocol, "send_request", send_request)

    def make(self, home):
        self.cloud = GoodWe(home)
        return self.cloud
