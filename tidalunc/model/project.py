"""One pass through the model: yield, costs, then finance."""

from tidalunc.arrays import HOURS_PER_YEAR, Floats
from tidalunc.finance.discounting import growth, in_years, level, with_both_ends, yearly_mean
from tidalunc.model import economics
from tidalunc.model.checks import doubts
from tidalunc.model.costing import farm_costs
from tidalunc.model.data import StudyData
from tidalunc.model.farm_yield import farm_yield
from tidalunc.model.outcome import Outcome
from tidalunc.study.schema import Schema


def project_outcome(case: Schema, data: StudyData, details: bool) -> Outcome:
    """`case` is a study whose distributions have been replaced by samples."""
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
    availability = costs.availability if losses.availability is None else losses.availability

    kept = availability * (1 - losses.electrical) * (1 - losses.other)
    as_new_mwh = power.waked_kw * kept * (case.farm.turbines * HOURS_PER_YEAR / 1000)
    energy_mwh = as_new_mwh * growth(-losses.degradation_per_year, years)
    escalation = growth(finance.opex_escalation_per_year, years)
    uneven = {
        name: in_years(cost, case.costs.replacements[name].years, years) * escalation
        for name, cost in costs.replacements.items()
    }
    ledger = economics.Ledger(
        capex=sum(costs.capex.values()),
        opex=sum(uneven.values(), level(sum(costs.opex.values())) * escalation),
        decommissioning=costs.decommissioning,
    )
    price = finance.electricity_price_per_mwh
    revenue = None if price is None else economics.sales(energy_mwh, price, finance)

    aep_mwh = yearly_mean(energy_mwh)
    rated_mwh = case.turbine.rated_power_kw * (case.farm.turbines * HOURS_PER_YEAR / 1000)
    outputs: dict[str, Floats] = {
        "mean_power_kw": yearly_mean(power.lone_kw),
        "aep_mwh": aep_mwh,
        "capacity_factor": aep_mwh / rated_mwh,
        "availability": availability,
        **power.outputs(),
        "capex": ledger.capex,
        "opex_per_year": yearly_mean(ledger.opex),
        "decommissioning": ledger.decommissioning,
        "lcoe_per_mwh": economics.levelised_cost(ledger, energy_mwh, finance),
        **({} if revenue is None else economics.returns(ledger, revenue, finance)),
        "co2_avoided_t_per_year": aep_mwh * finance.co2_t_per_mwh,
    }
    if not details:
        return Outcome(outputs, [])
    flows = {"energy_mwh": energy_mwh, "opex": ledger.opex}
    return Outcome(
        outputs,
        warnings=[*doubts(case, data), *costs.warnings],
        capex=costs.capex,
        opex={line: cost * yearly_mean(escalation) for line, cost in costs.opex.items()}
        | {line: yearly_mean(flow) for line, flow in uneven.items()},
        yearly={name: with_both_ends(flow, 0.0, 0.0, years) for name, flow in flows.items()}
        | economics.balances(ledger, revenue, finance),
    )
