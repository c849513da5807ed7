"""The tidal farm alone: what it yields and what it costs, year by year."""

from dataclasses import dataclass

from tidalunc.arrays import HOURS_PER_YEAR, Array, Floats
from tidalunc.finance.discounting import growth, in_years, level, yearly_mean
from tidalunc.model.costing import farm_costs
from tidalunc.model.data import StudyData
from tidalunc.model.economics import Ledger
from tidalunc.model.farm_yield import farm_yield
from tidalunc.study.schema import Schema


@dataclass(frozen=True)
class TidalFarm:
    """Arrays are yearly flows. `kept` is the share of a running turbine's power that arrives."""

    energy_mwh: Array
    kept: Array
    availability: Array
    ledger: Ledger
    capex: dict[str, Floats]
    level_opex: dict[str, Floats]
    uneven_opex: dict[str, Array]
    escalation: Array
    outputs: dict[str, Floats]
    warnings: list[str]

    def opex_lines(self) -> dict[str, Floats]:
        """Each line's mean over the life."""
        mean_escalation = yearly_mean(self.escalation)
        lines: dict[str, Floats] = {
            line: cost * mean_escalation for line, cost in self.level_opex.items()
        }
        return lines | {
            line: yearly_mean(at * self.escalation) for line, at in self.uneven_opex.items()
        }


def tidal_farm(case: Schema, data: StudyData) -> TidalFarm:
    losses, finance, years = case.losses, case.finance, case.finance.lifetime_years
    power = farm_yield(case, data)
    costs = farm_costs(
        case.site,
        case.turbine,
        case.farm,
        case.costs,
        case.maintenance,
        data.array.network_m,
        case.money,
    )
    availability = level(costs.availability if losses.availability is None else losses.availability)
    uneven = {
        name: in_years(cost, case.costs.replacements[name].years, years)
        for name, cost in costs.replacements.items()
    }
    kept = (
        (1 - losses.electrical) * (1 - losses.other) * growth(-losses.degradation_per_year, years)
    )
    mwh_per_kw = case.farm.turbines * HOURS_PER_YEAR / 1000
    energy_mwh = power.waked_kw * (availability * kept * mwh_per_kw)
    escalation = growth(finance.opex_escalation_per_year, years)
    opex = sum(uneven.values(), level(sum(costs.opex.values()))) * escalation
    aep_mwh = yearly_mean(energy_mwh)
    outputs: dict[str, Floats] = {
        "mean_power_kw": yearly_mean(power.lone_kw),
        "aep_mwh": aep_mwh,
        "capacity_factor": aep_mwh / (case.turbine.rated_power_kw * mwh_per_kw),
        "availability": yearly_mean(availability),
        **power.outputs(),
    }
    ledger = Ledger(sum(costs.capex.values()), opex, costs.decommissioning)
    lines = costs.capex, costs.opex, uneven
    return TidalFarm(
        energy_mwh, kept, availability, ledger, *lines, escalation, outputs, costs.warnings
    )
