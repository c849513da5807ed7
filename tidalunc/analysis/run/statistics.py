"""The statistics of one output's draws."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, cast

from numpy.typing import ArrayLike

from tidalunc.arrays import Array
from tidalunc.compiled.threads import side_by_side, thread_count
from tidalunc.model.outputs import is_chance
from tidalunc.results.summaries import Chance, Statistics
from tidalunc.uncertainty.statistics import QUANTILES, chance, summarise, summary_and_convergence

if TYPE_CHECKING:
    import pandas as pd

# Each holds a few copies of a column, so many would add much to the memory.
MOST_THREADS = 4


def output_statistics(name: str, draws: Array) -> Statistics:
    return _of_output(name, summarise(draws))


def statistics_and_convergence(
    outputs: Mapping[str, Array],
) -> tuple[dict[str, Statistics], pd.DataFrame]:
    import pandas as pd

    found = side_by_side(summary_and_convergence, list(outputs.values()), threads_for(outputs))
    statistics, tables = {}, {}
    for name, (summary, table) in zip(outputs, found, strict=True):
        statistics[name] = _of_output(name, summary)
        tables[name] = table[table["statistic"] == "mean"] if is_chance(name) else table
    every = pd.concat(tables, names=["output", None])
    return statistics, every.reset_index(0).reset_index(drop=True)


def chance_of(holds: ArrayLike) -> Chance:
    value, error = chance(holds)
    return {"value": value, "standard_error": error}


def threads_for(draws: Mapping[str, Array]) -> int:
    return min(thread_count(), MOST_THREADS) if any(len(at) > 2**17 for at in draws.values()) else 1


def _of_output(name: str, found: dict[str, Any]) -> Statistics:
    """A chance has no quantiles: its draws are 1 or 0."""
    if is_chance(name):
        found |= dict.fromkeys(QUANTILES) | {"quantile_errors": dict.fromkeys(QUANTILES)}
    return cast(Statistics, found)
