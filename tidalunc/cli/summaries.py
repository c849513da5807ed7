"""Short accounts of an evaluation and of a run."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

from tidalunc.analysis.evaluation import Evaluation, summary_of_evaluation
from tidalunc.analysis.run.hydrogen import ENERGY_USES, LCOH_PARTS
from tidalunc.cli.terminal import say, show_table
from tidalunc.model.costing import line_label
from tidalunc.model.outputs import OUTPUTS
from tidalunc.operations.jobs import COST_LINES
from tidalunc.report.formatting import Scale, format_number, format_value, join_words, scale_for
from tidalunc.report.peaks import BETWEEN, median_is_between_groups
from tidalunc.report.run.chance_facts import chance_sentences, is_simulated, misses_chance
from tidalunc.report.run.financing import SOURCES, USES, loan_sentence
from tidalunc.report.run.headline import headline
from tidalunc.report.run.measures import interactions_text, measure_scale, method_of
from tidalunc.report.run.model_facts import REPORTED, figures_of, is_choice, models_of
from tidalunc.report.wording import (
    LCOE,
    LCOH,
    NET_LCOH,
    absent_statistic,
    absent_word,
    drivers_text,
    has_hydrogen,
    held_levels,
    levelised_costs,
    yield_check_text,
)
from tidalunc.results.results import Results, with_levels_known
from tidalunc.results.summaries import EvaluationSummary, RunSummary

if TYPE_CHECKING:
    import pandas as pd

MAIN_OUTPUTS = (
    *(LCOH, NET_LCOH, "hydrogen_kg_per_year", "unmet_offtake"),
    *(LCOE, "aep_mwh", "capex", "opex_per_year", "npv", "irr", "payback_years"),
    *("equity_irr", "equity_npv", "lowest_cover_ratio"),
)
SIMULATED_OUTPUTS = ("availability", "energy_availability", "installation_days")
# Each output that may not exist, and one that does wherever the study asks for it.
ASKED_WITH = {
    LCOE: "aep_mwh",
    **dict.fromkeys(("irr", "roi", "payback_years"), "npv"),
    **dict.fromkeys((LCOH, NET_LCOH), "hydrogen_capex"),
    "equity_irr": "equity_npv",
    "lowest_cover_ratio": "debt",
}
MOST_DRIVERS = 5
MARKS = {"is_base": " (above)", "is_used": " (used)"}


def show_evaluation(evaluation: Evaluation) -> None:
    summary = summary_of_evaluation(evaluation)
    currency = summary["currency"]
    say(f"{summary['name']}: the base case, in {summary['price_year']} {currency}", "bold")
    rows = []
    for name, output in OUTPUTS.items():
        if output.is_chance:  # one case has none
            continue
        if evaluation.get(name) is not None:
            unit = output.unit_in(currency)
            rows.append((output.label, format_value(evaluation[name], unit)))
        elif name in ASKED_WITH and evaluation[ASKED_WITH[name]] is not None:
            rows.append((output.label, absent_word(name)))
    show_table(("", ""), rows, left=2)
    _show_lines("CapEx", summary["capex_breakdown"], currency)
    _show_lines("OpEx", summary["opex_breakdown"], f"{currency}/year")
    if loan := summary["loan"]:
        _show_parts("Sources of funds", loan["sources"], SOURCES, f"{currency}, nominal")
        _show_parts("Uses of funds", loan["uses"], USES, f"{currency}, nominal")
        breaks = " The base case breaks the covenant." * bool(evaluation["below_covenant"])
        say(f"\n{loan_sentence(loan, currency)}{breaks}")
    title = "Cost model"
    if summary["energy_use_mwh"] is not None and summary["lcoh_breakdown"] is not None:
        _show_parts("Energy by use", summary["energy_use_mwh"], ENERGY_USES, "MWh/year")
        _show_parts("LCoH by part", summary["lcoh_breakdown"], LCOH_PARTS, f"{currency}/kg")
        title = "Tidal farm alone, by cost model"
    models = summary["cost_models"]
    _show_models(title, models, summary, "is_base")
    if is_choice(models):
        say("A run draws among several of these models. The base case takes one.")


def _show_models(
    title: str,
    models: Mapping[str, Mapping[str, Any]],
    study: EvaluationSummary | RunSummary,
    mark: str,
    between_groups: Collection[str] = (),
) -> None:
    """`mark` is the key that flags the study's own models.

    `between_groups` names the outputs for which those have no typical value.
    """
    currency, reported = study["currency"], study["reported_capex"]
    costed = [entry for entry in models.values() if not entry["reason"]]
    capex = scale_for([reported, *(entry["capex"] for entry in costed)], currency)
    lcoe = scale_for([entry[LCOE] for entry in costed], f"{currency}/MWh")

    def cell(entry: Mapping[str, Any], output: str, scale: Scale) -> str:
        if entry[mark] and output in between_groups:
            return BETWEEN
        return absent_word(output) if entry[output] is None else scale.number(entry[output])

    rows = [
        (
            entry["label"] + (MARKS[mark] if entry[mark] else ""),
            cell(entry, "capex", capex),
            cell(entry, LCOE, lcoe),
        )
        for entry in costed
    ]
    if reported is not None:
        rows.append((REPORTED, capex.number(reported), ""))
    show_table((title, capex.heading("CapEx"), lcoe.heading("LCoE")), rows)
    for entry in models.values():
        if entry["reason"]:
            say(f"{entry['label']} cannot cost this farm: {entry['reason']}")


def _show_lines(title: str, costs: Mapping[str, float | None], unit: str) -> None:
    lines = {line: cost for line, cost in costs.items() if cost is not None}
    scale, total = scale_for(lines.values(), unit), sum(lines.values())
    rows = [
        (line_label(line), scale.number(cost), f"{cost / total:.0%}")
        for line, cost in sorted(lines.items(), key=lambda item: -item[1])
        if cost and total
    ]
    if rows:
        show_table((title, scale.unit, "Share"), rows)


def _show_parts(
    title: str, parts: Mapping[str, float | None], labels: Mapping[str, str], unit: str
) -> None:
    scale = scale_for(parts.values(), unit)
    if rows := [(labels[part], scale.number(value)) for part, value in parts.items() if value]:
        show_table((title, scale.unit), rows)


def show_run(results: Results) -> None:
    summary = results.summary
    say(f"{summary['name']}: {summary['samples']:,} draws, seed {summary['seed']}", "bold")
    say(" ".join(headline(results, beside_tables=True)))
    shown = MAIN_OUTPUTS + (SIMULATED_OUTPUTS if is_simulated(results) else ())
    rows = [_quantile_row(results, name) for name in shown if name in summary["outputs"]]
    show_table(("", "10% below", "Median", "90% below"), rows)
    medians = {
        name: entry
        | {key: at["q50"] for key in ("capex", LCOE) if (at := figures_of(results, entry, key))}
        for name, entry in models_of(results).items()
    }
    if medians:
        whose = "Tidal farm's medians" if has_hydrogen(results) else "Medians"
        # One model's draws are the run's own. Among several, the groups may be the models.
        own = () if is_choice(medians) else ("capex", LCOE)
        between = [name for name in own if median_is_between_groups(results, name)]
        _show_models(f"{whose} by cost model", medians, summary, "is_used", between)
    cost = levelised_costs(results)[0]
    _show_drivers(results, cost)
    if held_levels(results):
        _show_drivers(with_levels_known(results), cost, ", cost levels known")
    for name in ("equity_npv", "lowest_cover_ratio"):
        if drivers := drivers_text(results, name):
            say(f"\n{results.label(name)} is driven most by {drivers}.")
    if loan := summary.get("loan"):
        say(f"\n{loan_sentence(loan, summary['currency'])}")
    for sentence in chance_sentences(results):
        say(f"\n{sentence}")
    _show_horizons(results)
    if check := summary.get("yield_check"):
        say(f"\nYield: {yield_check_text(check).lower()}.")


def _show_horizons(results: Results) -> None:
    """For a study that has a lender, or asks for the yield's budget."""
    study, assessment = results.study, results.summary.get("yield_assessment")
    if assessment and ("budget" in study.get("losses", {}) or "debt" in study.get("finance", {})):
        horizons = list(assessment["horizons"].values())
        scale = scale_for(horizons[0]["all"].values(), results.unit("aep_mwh"))
        rows = [(at["label"], *map(scale.number, at["all"].values())) for at in horizons]
        show_table((scale.heading("Net energy"), *map(str.upper, horizons[0]["all"])), rows)


def _show_drivers(results: Results, cost: str, given: str = "") -> None:
    method, scale = method_of(results), measure_scale(results, cost)
    in_units = method.has_unit
    drivers = [
        (
            str(index["rank"]),
            results.label(factor),
            scale.number(index[method.main]) if in_units else f"{index[method.main]:.2f}",
        )
        for factor, index in results.summary["sensitivity"].get(cost, {}).items()
        if index["rank"] is not None
    ]
    if drivers:
        heading = scale.heading(method.heading) if in_units else method.heading
        title = f"Drivers of {results.label(cost)}{given}{', luck aside' * misses_chance(results)}"
        show_table(("", title, heading), drivers[:MOST_DRIVERS], left=2)
    if sentence := interactions_text(results, cost):
        say(f"\n{sentence}")


def show_events(log: pd.DataFrame, title: str, currency: str) -> None:
    """The whole life's totals by job."""
    say(title, "bold")
    costs = log.filter(like="_cost")
    figures = log[["lost_turbine_hours", "lost_mwh"]].assign(count=1, cost=costs.sum(axis=1))
    totals = figures.groupby(log["job"]).sum().sort_values("lost_mwh", ascending=False)
    totals.loc["all"] = figures.sum()
    scale = scale_for(totals["cost"], currency)
    headings = ("Job", "Times", "Turbine-days lost", "MWh lost", scale.heading("Cost"))
    rows = [
        (
            line_label(str(job)),
            f"{total['count']:,.0f}",
            format_number(total["lost_turbine_hours"] / 24),
            format_number(total["lost_mwh"]),
            scale.number(total["cost"] if len(costs.columns) else None),
        )
        for job, total in totals.iterrows()
    ]
    show_table(headings, rows)
    if absent := [line for line in COST_LINES if f"{line}_cost" not in log]:
        say(f"\nQuoted or custom costs belong to no job. The log leaves out {join_words(absent)}.")


def _quantile_row(results: Results, name: str) -> list[str]:
    values = [results.summary["outputs"][name][key] for key in ("q10", "q50", "q90")]
    scale = scale_for(values, results.unit(name))
    cells = [
        absent_statistic(results, name, key) if value is None else scale.number(value)
        for key, value in zip(("q10", "q50", "q90"), values, strict=True)
    ]
    if median_is_between_groups(results, name):
        cells[1] = BETWEEN
    return [scale.heading(results.label(name)), *cells]
