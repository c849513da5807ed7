"""The same farm under every cost model, and the reported costs of real projects."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from tidalunc.analysis.real_projects import far_below, real_projects
from tidalunc.arrays import Array, Floats
from tidalunc.cautions import Caution
from tidalunc.errors import InputError
from tidalunc.keys.distributions import Distribution, parse_distribution
from tidalunc.model.added_inputs import capex_lines
from tidalunc.model.model import Model
from tidalunc.model.outcome import Outcome
from tidalunc.results.summaries import EvaluationSummary, RealityCheck, Reported
from tidalunc.results.warned import warned
from tidalunc.uncertainty.statistics import RANGE, if_finite, quantiles

if TYPE_CHECKING:
    import pandas as pd

MEASURES = ("capex", "capex_per_mw", "lcoe_per_mwh")
CURVE_SHARES = np.arange(1, 100) / 100
# Each model simulates the lives afresh, so it gets one draw in this many, but at least the fewest.
SHARE_OF_LIVES, FEWEST_LIVES = 8, 256
LEVEL_DRAWS = 1024  # where the study has no doubt of its own
OWN_COSTS = ("costs.capex", "costs.opex", "costs.lines", "costs.replacements")


@dataclass(frozen=True)
class Held:
    """A study held to one cost model. `facts` open its entry in the output."""

    name: str
    model: Model
    facts: dict[str, Any]
    levels: dict[str, Distribution]  # that model's doubts, where the study lacks them

    def base_inputs(self) -> dict[str, Array]:
        return {path: np.array([at.base_value]) for path, at in self.levels.items()}

    def inputs(self, drawn: Mapping[str, Array], count: int) -> dict[str, Array]:
        """The study's draws, with the levels by Latin hypercube."""
        count = count if drawn else LEVEL_DRAWS
        rng, unit = np.random.default_rng(self.model.schema.sampling.seed), np.arange(count) + 0.5
        own = {path: at.ppf(rng.permutation(unit / count)) for path, at in self.levels.items()}
        return {**drawn, **own}


def base_cases(model: Model, own_warnings: Collection[str]) -> dict[str, dict[str, Any]]:
    """Each model's base case, with the warnings that the study's own model does not give."""
    entries = {}
    for view in _views(model):
        entry = entries[view.name] = view.facts | dict.fromkeys((*MEASURES, "reason"))
        entry |= warned([])
        try:
            outcome = view.model.outcome(view.base_inputs())
        except InputError as error:
            entry["reason"] = str(error)
            continue
        measures = _measures(view.model, {}, outcome)
        entry |= {name: if_finite(np.ravel(values)[0]) for name, values in measures.items()}
        entry |= warned(text for text in outcome.warnings if text not in own_warnings)
    return entries


def compare_models(
    model: Model, inputs: Mapping[str, Array], base: EvaluationSummary
) -> tuple[RealityCheck, dict[str, pd.DataFrame]]:
    """Summary keys and tables. Every model meets the same draws; `base` is the evaluation."""
    import pandas as pd

    entries: dict[str, dict[str, Any]] = {}
    rows, curves = [], []
    count = max(map(len, inputs.values()), default=1)
    if model.schema.maintenance.model == "simulated":
        count = min(count, max(FEWEST_LIVES, count // SHARE_OF_LIVES))
        inputs = {path: draws[:count] for path, draws in inputs.items()}
    for view in _views(model):
        entries[view.name] = base["cost_models"][view.name] | dict.fromkeys(MEASURES)
        entry = entries[view.name]
        entry["is_used"] = entry["is_used"] and not _is_ruled_out(view, model, inputs)
        row = {"model": view.name, "label": entry["label"]}
        try:
            outcome = view.model.outcome(view.inputs(inputs, count), details=False)
            measures = _measures(view.model, inputs, outcome)
        except InputError as error:
            entry["reason"] = str(error)
            continue
        for name, values in measures.items():
            levels = quantiles(np.ravel(values), list(RANGE.values()))
            numbers = {"base": base["cost_models"][view.name][name]}
            entry[name] = numbers | dict(zip(RANGE, map(if_finite, levels), strict=True))
            rows.append(row | {"is_used": int(entry["is_used"]), "output": name} | entry[name])
        lcoe = quantiles(np.ravel(measures["lcoe_per_mwh"]), CURVE_SHARES)
        curves.append(pd.DataFrame(row | {"share_below": CURVE_SHARES, "lcoe_per_mwh": lcoe}))
    summary: RealityCheck = {
        "cost_models": entries,
        "cost_model_samples": count,
        "real_projects": real_projects(model.schema.money, _base_mw(model)),
        "reported_capex": base["reported_capex"],
        "reported_capex_per_mw": base["reported_capex_per_mw"],
    }
    tables = {
        "cost_models": pd.DataFrame(rows).astype(dict.fromkeys(("base", *RANGE), float)),
        "cost_model_lcoe": pd.concat(curves, ignore_index=True),
    }
    return summary, tables


def reported_capex(model: Model) -> Reported:
    capex = model.schema.costs.reported_capex
    per_mw = None if capex is None else capex / _base_mw(model)
    return {"reported_capex": capex, "reported_capex_per_mw": per_mw}


def base_far_below(model: Model, entries: Mapping[str, Mapping[str, Any]]) -> list[Caution]:
    """`entries` are the `base_cases`."""
    per_mw = next(at["capex_per_mw"] for at in entries.values() if at["is_base"])
    return _far_below("The base case's CapEx", per_mw, model)


def median_far_below(
    model: Model, inputs: Mapping[str, Array], outputs: Mapping[str, Array]
) -> list[Caution]:
    capex = outputs["capex"] - outputs.get("hydrogen_capex", 0.0)
    per_mw = float(np.median(capex / _capacity_mw(model, inputs)))
    return _far_below("The median CapEx", per_mw, model)


def _far_below(what: str, per_mw: float | None, model: Model) -> list[Caution]:
    is_forecast = model.schema.costs.cost_model.follows_projects
    return [*far_below(what, per_mw, _base_mw(model), model.schema.money, is_forecast)]


def _base_mw(model: Model) -> float:
    return float(np.ravel(_capacity_mw(model, {}))[0])


def _is_ruled_out(view: Held, model: Model, inputs: Mapping[str, Array]) -> bool:
    """Observations can leave a turbine model of the study's choice in almost no draws."""
    choice, name = model.options.get("costs.turbine_model"), view.model.schema.costs.turbine_model
    if choice is None or name not in choice.values or not model.schema.observations:
        return False
    return bool(np.mean(inputs["costs.turbine_model"] == choice.values.index(name)) < 0.01)


def _views(model: Model) -> Iterator[Held]:
    """Of the tidal farm alone, which is what the cost models and the real projects cover."""
    model = model.farm_alone()
    costs = model.schema.costs
    used = [
        costs.models[whole].view(turbine)
        for whole in model.choices("costs.model", costs.model)
        for turbine in model.choices("costs.turbine_model", costs.turbine_model)
    ]
    foundation = model.schema.farm.foundation
    beside = [view for at in costs.models.values() for view in at.shown_beside(foundation)]
    # The papers' own order, with any other model of the study's before or after.
    first = [view for view in used if view.turbine_model is None]
    for view in dict.fromkeys([*first, *sorted(beside, key=lambda at: at.model), *used]):
        values: dict[str, Any] = {
            "costs.model": view.model,
            "costs.turbine_model": view.turbine_model,
        }
        if costs.cost_model.is_own_lines and view not in used:
            values |= {path: {} for path in OWN_COSTS}
        is_base = view == costs.cost_model.view(costs.turbine_model)
        facts = {"label": view.label, "is_used": view in used, "is_base": is_base}
        levels = {
            path: parse_distribution(level.distribution)
            for path, level in costs.models[view.model].levels(capex_lines).items()
            if model.study[path] is None
        }
        yield Held(view.name, model.fixed(values), facts, levels)


def drawn_models(model: Model, draws: pd.DataFrame) -> list[str]:
    """The label of each draw's cost model."""
    costs = model.schema.costs
    wholes = draws.get("costs.model", [costs.model] * len(draws))
    turbines = draws.get("costs.turbine_model", [costs.turbine_model] * len(draws))
    forms = list(zip(wholes, turbines, strict=True))
    labels = {form: costs.models[form[0]].view(form[1]).label for form in set(forms)}
    return [labels[form] for form in forms]


def _measures(model: Model, inputs: Mapping[str, Array], outcome: Outcome) -> dict[str, Floats]:
    capex = outcome.outputs["capex"]
    return {
        "capex": capex,
        "capex_per_mw": capex / _capacity_mw(model, inputs),
        "lcoe_per_mwh": outcome.outputs["lcoe_per_mwh"],
    }


def _capacity_mw(model: Model, inputs: Mapping[str, Array]) -> Floats:
    case = model.case({})
    rated_kw = inputs.get("turbine.rated_power_kw", case.turbine.rated_power_kw)
    return rated_kw * case.farm.turbines / 1000
