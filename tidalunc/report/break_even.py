"""The break-even price, in a sentence and a table."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tidalunc.report.formatting import format_range, format_value
from tidalunc.report.page import Table
from tidalunc.report.wording import has_hydrogen, varies

if TYPE_CHECKING:
    from tidalunc.results.results import Results


def break_even_sentence(results: Results) -> str:
    if (found := results.summary.get("break_even")) is None:
        return ""
    percent = _percent(found["confidence"])
    article = "an" if percent.startswith(("8", "11", "18")) else "a"
    chance = f"{article} {percent} chance of a positive NPV"
    if found["price"] is None:
        return f"No price gives {chance}."
    kind = "hydrogen price" if has_hydrogen(results) else "strike price"
    price = format_value(found["price"], results.unit(found["output"]))
    if not varies(results, found["output"]):
        return f"The project breaks even at a {kind} of {price}."
    return f"A {kind} of {price} would give {chance}."


def break_even_tables(results: Results) -> list[Table]:
    found = results.summary.get("break_even")
    if found is None or not varies(results, found["output"]):
        return []
    unit = results.unit(found["output"])
    rows = [
        [
            _percent(level["confidence"]),
            "none" if level["price"] is None else format_value(level["price"], unit),
            "" if None in level["price_ci"] else format_range(*level["price_ci"], unit),
        ]
        for level in found["levels"]
    ]
    note = "The first year's price, in the study's money; it escalates as the study's price does."
    if has_hydrogen(results):
        note += " Electricity earns what the study says, and the dispatch stays as it is."
    columns = ["Chance of a positive NPV", "Price", "95% sampling interval"]
    return [Table("Break-even price", columns, rows, note)]


def _percent(share: float) -> str:
    return f"{100 * share:.3g}%"
