"""Synthetic results with chosen draws, for shapes of result that a real study rarely gives."""

import numpy as np
import pandas as pd

from tidalunc.results.results import Results

LCOE = "lcoe_per_mwh"
OUTPUTS = {
    LCOE: ("Levelised cost of energy", "EUR/MWh"),
    "aep_mwh": ("Annual energy", "MWh/year"),
    "capex": ("Capital cost", "EUR"),
    "opex_per_year": ("Operating cost", "EUR/year"),
    "npv": ("Net present value", "EUR"),
    "irr": ("Internal rate of return", "fraction"),
    "payback_years": ("Discounted payback", "years"),
}
QUANTILES = {"q05": 0.05, "q10": 0.1, "q50": 0.5, "q90": 0.9, "q95": 0.95}


def synthetic_results(lcoe=None, labels=("Bias", "Rate", "Steel"), ranks=None, priced=True):
    """By default the LCoE is even from 100 to 300, and the price of 250 covers three quarters."""
    lcoe = np.linspace(100, 300, 1001) if lcoe is None else np.asarray(lcoe, dtype=float)
    draws = _draws(lcoe, priced)
    inputs = {
        f"inputs.x_{i}": {"label": label, "unit": "fraction", "base": 0.05}
        for i, label in enumerate(labels)
    }
    ranks = range(1, len(labels) + 1) if ranks is None else ranks
    outputs = {name: _statistics(draws[name].to_numpy()) for name in draws}
    summary = {
        "name": "Synthetic farm",
        "currency": "EUR",
        "price_year": 2024,
        "samples": lcoe.size,
        "detail_samples": min(lcoe.size, 512),
        "seed": 0,
        "method": "sobol",
        "synthetic_resource": True,
        "notes": ["A synthetic note."],
        "warnings": ["A synthetic warning."],
        "names": inputs
        | {k: {"label": label, "unit": unit} for k, (label, unit) in OUTPUTS.items()},
        "inputs": inputs,
        "outputs": outputs,
        "base": {name: statistics["q50"] for name, statistics in outputs.items()},
        "chance_of_positive_npv": {"value": (draws["npv"] > 0).mean()} if priced else None,
        "sensitivity": {LCOE: _indices(inputs, ranks)} if inputs else {},
        "sensitivity_info": {"method": "sobol", "model_runs": 4096, "outputs": {}},
    }
    provenance = {
        "created": "2025-01-02T03:04:05+00:00",
        "versions": {"numpy": "2.0"},
        "files": {"currents.csv": "ab" * 32},
    }
    tables = {
        "tornado": _tornado(inputs),
        "convergence": _convergence(outputs),
        "yearly": _yearly(priced),
        "assumptions": _assumptions(inputs),
        **_fixed_tables(),
    }
    return Results(draws=draws, summary=summary, tables=tables, study={}, provenance=provenance)


def _draws(lcoe, priced):
    energy = 1e7 / lcoe
    draws = {LCOE: lcoe, "aep_mwh": energy, "capex": 9e7, "opex_per_year": 2e6}
    if priced:
        draws["npv"] = 10 * (250 * energy - 1e7)
        draws["irr"] = np.where(lcoe < 290, 20 / lcoe, -np.inf)
        draws["payback_years"] = np.where(lcoe < 250, lcoe / 10, np.inf)
    return pd.DataFrame(draws)


def _statistics(values):
    finite = np.isfinite(values)
    found = {key: np.quantile(values, q, method="lower") for key, q in QUANTILES.items()}
    return {
        **{key: float(value) if np.isfinite(value) else None for key, value in found.items()},
        "mean": values.mean() if finite.all() else None,
        "standard_error": 0.5 if finite.all() else None,
        "non_finite": int((~finite).sum()),
        "quantile_errors": dict.fromkeys(QUANTILES, 0.7),
    }


def _indices(inputs, ranks):
    indices = {}
    for i, (name, rank) in enumerate(zip(inputs, ranks, strict=True)):
        total, first = 0.6 / (i + 1), 0.5 / (i + 1)
        indices[name] = {"first": first, "total": total, "rank": rank}
        indices[name] |= {"first_ci": [first - 0.02, first + 0.02]}
        indices[name] |= {"total_ci": [total - 0.01, total + 0.03]}
    return indices


def _tornado(inputs):
    columns = "output input input_low input_high input_low_text input_high_text"
    columns += " output_low output_high output_base"
    rows = [
        [LCOE, name, 0.04, 0.11, "", "", 190.0 - 5 * i, 220.0 + 9 * i, 200.0]
        for i, name in enumerate(inputs)
    ]
    return pd.DataFrame(rows, columns=columns.split())


def _convergence(outputs):
    rows = [
        [output, n, name, value + 64 / n, value - 64 / n, value + 192 / n]
        for output in (LCOE, "aep_mwh")
        for name in ("mean", "q10", "q50", "q90")
        for n in (64, 128, 256, 512)
        for value in [np.inf if outputs[output][name] is None else outputs[output][name]]
    ]
    return pd.DataFrame(rows, columns=["output", "samples", "statistic", "value", "low", "high"])


def _yearly(priced):
    series = "cumulative_discounted_cash_flow" if priced else "cumulative_discounted_cost"
    years = np.arange(26)
    gains = {"mean": 5, "q025": 2, "q10": 3, "q25": 4, "q50": 5, "q75": 6, "q90": 7, "q975": 8}
    flows = {name: 1e6 * (gain * years - 90) for name, gain in gains.items()}
    return pd.DataFrame({"series": series, "year": years, **flows})


def _assumptions(inputs):
    rows = [
        ["site", "site.depth_m", "Default depth", "40", "m", "Our assumption: deep", False, True],
        ["losses", "losses.cable", "Cable loss", "0.025", "fraction", "A survey", False, False],
    ]
    rows += [
        ["inputs", key, entry["label"], "uniform, 0 to 0.1", "fraction", "A quote", True, False]
        for key, entry in inputs.items()
    ]
    columns = ["section", "key", "label", "value", "unit", "source", "uncertain", "is_default"]
    return pd.DataFrame(rows, columns=columns)


def _fixed_tables():
    costs = [
        ["capex", "cable", "Cables", 3e7, 3e7, 2e7, 3e7, 4e7],
        ["capex", "rotor", "Rotors", 6e7, 6e7, 5e7, 6e7, 8e7],
        ["capex", "pile", "Piles", 0.0, 0.0, 0.0, 0.0, 0.0],
        ["opex", "repair", "Repairs", 2e6, 2e6, 1e6, 2e6, 3e6],
    ]
    histogram = {"low_m_s": [0.0, 1, 2], "high_m_s": [1.0, 2, 3]}
    histogram |= {"share_of_time": [0.5, 0.3, 0.2], "share_of_energy": [0, 0.25, 0.75]}
    return {
        "cost_breakdown": pd.DataFrame(
            costs, columns=["kind", "line", "label", "base", "mean", "q10", "q50", "q90"]
        ),
        "speed_histogram": pd.DataFrame(histogram),
        "power_curve": pd.DataFrame({"speed_m_s": [0, 1, 2.5, 4], "power_kw": [0, 0, 1e3, 1e3]}),
    }


def charts_of(page):
    return [chart for section in (*page.summary, *page.sections) for chart in section.charts]
