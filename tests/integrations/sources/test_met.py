"""Met.no, whose forecast begins with the next hour."""

from dev.simulation.host import HOUR, at
from tests.flows.test_site import go
from tests.integrations.sources.services import (
    load,
    serve,
    utc_text,
)
from tests.sources.test_forecasts import outdoor_c


def forecast(_url, _body):
    def entry(moment):
        details = {"air_temperature": 0 if moment < at("06:00", 1) else 10, "wind_speed": 2}
        later = {"summary": {"symbol_code": "cloudy"}, "details": {"precipitation_amount": 0}}
        return {
            "time": utc_text(moment),
            "data": {"instant": {"details": details}, "next_1_hours": later},
        }

    return {"properties": {"timeseries": [entry(at("12:00") + n * HOUR) for n in range(72)]}}


async def test_a_mild_tomorrow_does_not_make_today_colder(home, aioclient_mock):
    serve(aioclient_mock, "api.met.no", forecast)
    await load(home, "met", {"track_home": True})
    await go(home, {"import_tariff": "fixed"}, {"price": 0.3})
    assert "0 to 10 °C" in home.summary
    moments = at("12:00"), at("13:00"), at("22:00"), at("12:00", 1)
    assert await outdoor_c(home, *moments) == [0, 0, 0, 10]
