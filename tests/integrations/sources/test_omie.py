"""OMIE, which publishes a table as text."""

from tests.integrations.sources.services import (
    check_each_day_is_asked_for_once,
    entity_of,
    load,
    market_day,
    price_at,
    serve,
)

POWERS = (
    "Potencia total con bilaterales del mercado Ibérico",
    "Potencia total del mercado Ibérico",
    "Exportación de España a Portugal",
    "Importación de España desde Portugal",
    *(
        f"Potencia total de {trade} sistema {country}"
        for trade in ("compra", "venta")
        for country in ("español", "portugués")
    ),
)


def table(url, _body):
    day, month, year = url.name.removesuffix(".TXT").split("_")[-3:]
    if not (starts := market_day(f"{year}-{month}-{day}")):
        return 404
    rows = {f"{name} (MW)": [1] * len(starts) for name in POWERS}
    for country, scale in (("español", 3000), ("portugués", 1000)):
        name = f"Precio marginal en el sistema {country} (EUR/MWh)"
        rows[name] = [price_at(start) * scale for start in starts]
    lines = [
        ";".join([name, *(f"{value:.2f}".replace(".", ",") for value in values)])
        for name, values in rows.items()
    ]
    return "\n".join(["Title", "", ";Periods", *lines]).encode("iso-8859-1")


async def test_the_picked_country_is_read(home, aioclient_mock):
    serve(aioclient_mock, "omie.es", table)
    entry = await load(home, "omie")
    await check_each_day_is_asked_for_once(home, entity_of(home, entry, "pt_spot_price"))
