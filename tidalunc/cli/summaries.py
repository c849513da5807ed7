"""Short accounts of an evaluation and of a run."""

from collections.abc import Mapping

from tidalunc.analysis.evaluation import Evaluation
from tidalunc.cli.terminal import say, show_table
from tidalunc.model.costing import line_label
from tidalunc.model.outputs import OUTPUTS
from tidalunc.report.formatting import format_value, scale_for
from tidalunc.report.headline import headline
from tidalunc.report.wording import LCOE, absent_word, yield_check_text
from tidalunc.results.results import Results

MAIN_OUTPUTS = (LCOE, "aep_mwh", "capex", "opex_per_year", "npv", "irr", "payback_years")
MOST_DRIVERS = 5


def show_evaluation(evaluation: Evaluation) -> None:
    currency = evaluation["currency"]
    say(f"{evaluation['name']}: the base case, in {evaluation['price_year']} {currency}", "bold")
    rows = []
    for name, output in OUTPUTS.items():
        if evaluation.get(name) is not None:
            unit = output.unit.format(currency=currency)
            rows.append((output.label, format_value(evaluation[name], unit)))
        elif name == LCOE or (name in evaluation and evaluation["npv"] is not None):
            rows.append((output.label, absent_word(name)))
    show_table(("", ""), rows, left=2)
    _show_lines("CapEx", evaluation["capex_breakdown"], currency)
    _show_lines("OpEx", evaluation["opex_breakdown"], f"{currency}/year")


def _show_lines(title: str, lines: Mapping[str, float], unit: str) -> None:
    scale, total = scale_for(lines.values(), unit), sum(lines.values())
    rows = [
        (line_label(line), scale.number(cost), f"{cost / total:.0%}")
        for line, cost in sorted(lines.items(), key=lambda item: -item[1])
        if cost and total
    ]
    if rows:
        show_table((title, scale.unit, "Share"), rows)


def show_run(results: Results) -> None:
    summary = results.summary
    say(f"{summary['name']}: {summary['samples']:,} draws, seed {summary['seed']}", "bold")
    say(" ".join(headline(results)))
    rows = [_quantile_row(results, name) for name in MAIN_OUTPUTS if name in summary["outputs"]]
    show_table(("", "10% below", "Median", "90% below"), rows)
    drivers = [
        (str(index["rank"]), results.label(factor), f"{index['total']:.3f}")
        for factor, index in summary["sensitivity"].get(LCOE, {}).items()
        if index["rank"] is not None
    ]
    if drivers:
        show_table(("", "Drivers of LCoE", "Total Sobol index"), drivers[:MOST_DRIVERS], left=2)
    if check := summary.get("yield_check"):
        say(f"\nYield: {yield_check_text(check).lower()}.")


def _quantile_row(results: Results, name: str) -> list[str]:
    values = [results.summary["outputs"][name][key] for key in ("q10", "q50", "q90")]
    scale = scale_for(values, results.unit(name))
    cells = [absent_word(name) if value is None else scale.number(value) for value in values]
    return [scale.heading(results.label(name)), *cells]
