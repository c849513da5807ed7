"""Published prices, brought to one currency and one year."""

from collections.abc import Mapping
from typing import Any

from tidalunc.catalogues import load_catalogue
from tidalunc.errors import InputError, suggestion


def price_factor(currency: str, price_year: int, index: str) -> float:
    """What one unit of a currency in a given year is in 2024 euros (Petri 2025, eq. 82)."""
    table = load_catalogue("price_indices")
    series = _look_up(table["indices"], index, "price index")
    then = _look_up(series, str(price_year), f"year of the price index '{index}'")
    rate = _look_up(table["euros_per_unit"], currency, "currency")
    return rate * series[str(table["price_year"])] / then


def entry_price_factor(entry: Mapping[str, Any]) -> float:
    """The factor to 2024 euros for a catalogue entry, which states its own basis."""
    return price_factor(entry["currency"], entry["price_year"], entry["index"])


def _look_up(table: Mapping[str, Any], name: str, kind: str) -> Any:
    if name not in table:
        raise InputError(f"'{name}' is not a known {kind}. {suggestion(name, table)}")
    return table[name]
