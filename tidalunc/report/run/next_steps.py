"""The inputs that are most worth finding out, and how."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tidalunc.report.formatting import format_value
from tidalunc.report.options import option_text
from tidalunc.report.run.measures import inputs_of, is_assumed
from tidalunc.report.wording import held_levels, levelised_costs, value_text
from tidalunc.results.results import with_levels_known
from tidalunc.study.sections.simulation import CHANCE
from tidalunc.uncertainty.statistics import quantiles

if TYPE_CHECKING:
    import pandas as pd

    from tidalunc.results.results import Results

STEPS, MOST_DRAWS, FEWEST_DRAWS = 3, 2**16, 500
COST_MODELS = ("costs.model", "costs.turbine_model")
MEANINGS = {
    "costs.forecast.level": " (real over modelled CapEx)",
    "costs.forecast.opex_level": " (real over modelled OpEx)",
    "resource.bias": " (true over recorded speed)",
    "maintenance.failure_rate_factor": " (real over assumed rates)",
}
# By the start of an input's key; the first that fits.
ACTIONS = {
    (
        "costs.forecast.opex_level",
    ): "Get a quote for a service contract, or a working farm's accounts.",
    (
        "costs.forecast.level",
        *COST_MODELS,
    ): "Get firm quotes for the turbines, their structures and their installation.",
    ("costs.vessel",): "Ask vessel owners for day rates, or agree a charter.",
    ("costs.steel",): "Get a fabricator's price for the steelwork.",
    ("costs.",): "Get a supplier's quote.",
    ("resource.",): "Measure the currents for longer, at each turbine's place and height.",
    ("site.",): "Survey the site.",
    (
        "wakes.",
        "channel.",
        "blockage.",
    ): "Measure the turbulence, and model the flow with the farm in it.",
    ("turbine.", "generator."): "Ask the maker for a measured, warranted power curve.",
    ("losses.",): "Ask for a working turbine's measured losses and availability.",
    ("maintenance.simulation.waves",): "Get a record or a hindcast of the site's waves.",
    ("maintenance.",): "Ask the maker for its fleet's record of failures, or for a warranty.",
    (
        "finance.discount_rate",
        "finance.equity_rate",
        "finance.debt",
    ): "Ask investors and lenders for their terms.",
    (
        "finance.electricity_price",
        "finance.market_price",
        "finance.contract",
    ): "Seek a contract for the output.",
    ("hydrogen.",): "Get terms from the plant's supplier and from its customers.",
}


def next_steps(results: Results) -> list[str]:
    """The cost's leading drivers, and if they are too few, those that a cost level hides.

    The NPV's leader comes first if it is none of them, as an uncertain price moves no cost.
    """
    cost = levelised_costs(results)[0]
    hidden = _ranked(with_levels_known(results), cost) if held_levels(results) else []
    names = list(dict.fromkeys([*_ranked(results, cost), *hidden]))[:STEPS]
    steps = [(name, "npv") for name in _ranked(results, "npv")[:1] if name not in names]
    steps += [(name, cost) for name in names]
    return [_step(results, name, output) for name, output in steps[:STEPS]]


def _ranked(results: Results, output: str) -> list[str]:
    indices = results.summary["sensitivity"].get(output, {})
    return [name for name, index in indices.items() if index["rank"] is not None and name != CHANCE]


def _step(results: Results, name: str, output: str) -> str:
    actions = dict.fromkeys(filter(None, map(_action, inputs_of(results, name))))
    sentences = [
        f"{results.label(name)}{MEANINGS.get(name, '')}.",
        # The opening gives each model's median, from more draws than it has here.
        "" if name in COST_MODELS else _swing(results, name, output),
        "Its range is our assumption." * is_assumed(results, name),
        *list(actions)[:STEPS],
    ]
    return " ".join(filter(None, sentences))


def _action(path: str) -> str:
    return next((text for starts, text in ACTIONS.items() if path.startswith(starts)), "")


def _swing(results: Results, name: str, output: str) -> str:
    """The median in the draws at each end of an input, with all else still uncertain."""
    import pandas as pd

    if name not in results.draws or len(results.draws) < FEWEST_DRAWS:
        return ""
    draws, unit = results.draws.iloc[:MOST_DRAWS], results.unit(name)
    column = draws[name]
    if isinstance(column.dtype, pd.CategoricalDtype):
        groups = {f"with {option_text(at)}": column == at for at in column.unique()}
    else:
        low, high = quantiles(column, [0.1, 0.9])
        groups = {
            f"if it is {format_value(low, unit)} or less": column <= low,
            f"if it is {format_value(high, unit)} or more": column >= high,
        }
    ends = sorted((_median(draws[output][rows]), when) for when, rows in groups.items())
    ((least, _, ceiling), best), ((most, floor, _), worst) = ends[0], ends[-1]
    if floor <= ceiling:  # noise could even have put them in the wrong order
        return ""
    least_text, most_text = (value_text(results, output, at) for at in (least, most))
    return f"The median {results.label(output)} is {least_text} {best}, and {most_text} {worst}."


def _median(values: pd.Series) -> tuple[float, ...]:
    """With the ends of its 84% interval: two such are apart where medians differ at 95%."""
    reach = min(0.7 / len(values) ** 0.5, 0.5)
    return tuple(quantiles(values, [0.5, 0.5 - reach, 0.5 + reach]))
