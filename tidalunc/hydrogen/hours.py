"""One pass of dispatch through a run of hours. Powers are in kW and outputs in kg/h.

It goes in steps, each a loop of its own, so that all but the store's vectorise.
"""

from typing import NamedTuple

from tidalunc.arrays import Array
from tidalunc.compiled import inner, summing_inner
from tidalunc.hydrogen import plant as key
from tidalunc.hydrogen.plant import LHV_KWH_PER_KG

# The means that a pass adds up. A name ending in _value is a power times its hour's price.
TOTALS = (
    *("generated_kw", "demand_kw", "plant_kw", "export_kw", "import_kw", "hydrogen_kg_per_hour"),
    *("running", "demand_value", "export_value", "import_value", "unmet_kg_per_hour"),
    *("starts_per_hour", "stacks"),
)
GENERATED, DEMAND, PLANT, EXPORT, IMPORT, HYDROGEN, RUNNING = range(7)
DEMAND_VALUE, EXPORT_VALUE, IMPORT_VALUE, UNMET, STARTS, STACKS = range(7, 13)


class Hours(NamedTuple):
    """`weight` is each step's share of `span_h`. `price` is all zeros unless `is_priced`."""

    weight: Array
    demand: Array
    price: Array
    span_h: float
    is_priced: bool


class Flows(NamedTuple):
    """What each step decided. `plant_kw` feeds the electrolyser and the compressor."""

    spare_kw: Array
    plant_kw: Array
    hydrogen_kg_per_hour: Array
    store_kg: Array
    unmet_kg_per_hour: Array


@inner
def dispatch(
    flows: Flows,
    power: Array,
    scale: float,
    hours: Hours,
    plant: Array,
    rated_kg: float,
    curve: Array,
) -> None:
    """Local demand first; then export, in an hour dear enough; then the plant; then export."""
    most_kw = draw_at_load(1.0, plant, rated_kg, curve)
    least_kw = draw_at_load(plant[key.MINIMUM_LOAD], plant, rated_kg, curve)
    held_kw = max(draw_at_load(plant[key.IMPORT_TO_LOAD], plant, rated_kg, curve), least_kw)
    demand_kw, export_kw, import_kw = (
        plant[key.DEMAND],
        plant[key.EXPORT_LIMIT],
        plant[key.IMPORT_LIMIT],
    )
    price_factor, sell_above = plant[key.PRICE_FACTOR], plant[key.SELL_ABOVE]
    spare, drawn, made = flows.spare_kw, flows.plant_kw, flows.hydrogen_kg_per_hour
    demand, price, kg_per_kwh = hours.demand, hours.price, rated_kg * curve[1, -1] / most_kw
    for hour in range(power.size):
        left = max(power[hour] * scale - demand[hour] * demand_kw, 0.0)
        topped_up = max(left, min(held_kw, left + import_kw))
        offered = left - export_kw if price[hour] * price_factor > sell_above else topped_up
        taken = min(offered, most_kw) if offered >= least_kw else 0.0
        spare[hour], drawn[hour], made[hour] = left, taken, taken * kg_per_kwh
    if curve.shape[1] > 2:
        _follow_curve(made[: power.size], drawn, plant, rated_kg, curve)


@inner
def _follow_curve(made: Array, drawn: Array, plant: Array, rated_kg: float, curve: Array) -> None:
    """Output is linear in the power drawn between the curve's points."""
    for point in range(1, curve.shape[1]):
        low_kw = draw_at_load(curve[0, point - 1], plant, rated_kg, curve)
        width_kw = draw_at_load(curve[0, point], plant, rated_kg, curve) - low_kw
        slope = rated_kg * (curve[1, point] - curve[1, point - 1]) / width_kw
        for hour in range(made.size):
            below = made[hour] if point > 1 else 0.0
            made[hour] = below + slope * min(max(drawn[hour] - low_kw, 0.0), width_kw)


@inner
def draw_at_load(load: float, plant: Array, rated_kg: float, curve: Array) -> float:
    output = _interpolated(load, curve[0], curve[1])
    return load * plant[key.RATING] + plant[key.COMPRESSION] * rated_kg * output


@inner
def _interpolated(x: float, xs: Array, ys: Array) -> float:
    point = 1
    while point < xs.size - 1 and x > xs[point]:
        point += 1
    return ys[point] + (x - xs[point]) * (ys[point] - ys[point - 1]) / (xs[point] - xs[point - 1])


@inner
def run_store(
    flows: Flows, level_kg: float, hours: Hours, plant: Array, rated_kg: float, curve: Array
) -> float:
    """A full store turns the electrolyser down, or off below its minimum. Gives the last level."""
    capacity_kg, offtake = plant[key.STORE], plant[key.OFFTAKE]
    made, weight = flows.hydrogen_kg_per_hour, hours.weight
    load_at_offtake = _interpolated(offtake / rated_kg, curve[1], curve[0])
    for hour in range(weight.size):
        step_h = weight[hour] * hours.span_h
        after_kg = level_kg + (made[hour] - offtake) * step_h
        if after_kg > capacity_kg:
            output, load = offtake, load_at_offtake
            if level_kg < capacity_kg:
                output += (capacity_kg - level_kg) / step_h
                load = _interpolated(output / rated_kg, curve[1], curve[0])
            after_kg = capacity_kg
            if load < plant[key.MINIMUM_LOAD]:
                output, load, after_kg = 0.0, 0.0, level_kg - offtake * step_h
            made[hour] = output
            flows.plant_kw[hour] = load * plant[key.RATING] + plant[key.COMPRESSION] * output
        flows.unmet_kg_per_hour[hour] = -after_kg / step_h if after_kg < 0 else 0.0
        flows.store_kg[hour] = level_kg = max(after_kg, 0.0)
    return level_kg


@inner
def traded_kw(
    spare_kw: float, plant_kw: float, price: float, limit_kw: float
) -> tuple[float, float]:
    """Export and import. At a negative price, power is curtailed instead of sold."""
    exported = min(max(spare_kw - plant_kw, 0.0), limit_kw) if price >= 0 else 0.0
    return exported, max(plant_kw - spare_kw, 0.0)


@summing_inner
def add_totals(
    totals: Array,
    share: float,
    flows: Flows,
    power: Array,
    scale: float,
    hours: Hours,
    plant: Array,
) -> None:
    spare, drawn, made = flows.spare_kw, flows.plant_kw, flows.hydrogen_kg_per_hour
    weight, price, limit_kw = hours.weight, hours.price, plant[key.EXPORT_LIMIT]
    generated = served = used = exported = imported = output = running = 0.0
    for hour in range(power.size):
        sold, bought = traded_kw(spare[hour], drawn[hour], price[hour], limit_kw)
        generated += weight[hour] * power[hour]
        served += weight[hour] * (power[hour] * scale - spare[hour])
        used += weight[hour] * drawn[hour]
        exported += weight[hour] * sold
        imported += weight[hour] * bought
        output += weight[hour] * made[hour]
        running += weight[hour] if drawn[hour] > 0 else 0.0
    for place, mean in enumerate(
        (generated * scale, served, used, exported, imported, output, running)
    ):
        totals[place] += share * mean
    if hours.is_priced:
        served = exported = imported = 0.0
        for hour in range(power.size):
            sold, bought = traded_kw(spare[hour], drawn[hour], price[hour], limit_kw)
            served += weight[hour] * price[hour] * (power[hour] * scale - spare[hour])
            exported += weight[hour] * price[hour] * sold
            imported += weight[hour] * price[hour] * bought
        for place, mean in enumerate((served, exported, imported)):
            totals[DEMAND_VALUE + place] += share * mean * plant[key.PRICE_FACTOR]
    if plant[key.OFFTAKE] > 0:
        unmet, short = 0.0, flows.unmet_kg_per_hour
        for hour in range(power.size):
            unmet += weight[hour] * short[hour]
        totals[UNMET] += share * unmet


@inner
def count_starts(plant_kw: Array) -> int:
    """The run of hours repeats, so its first follows its last."""
    before, after = plant_kw[:-1], plant_kw[1:]
    starts = int((plant_kw[0] > 0) & (plant_kw[-1] == 0))
    for hour in range(after.size):
        starts += (after[hour] > 0) & (before[hour] == 0)
    return starts


@inner
def rated_kg_per_hour(plant: Array, age_hours: float) -> float:
    worn = 1 - plant[key.DEGRADATION] * age_hours
    return plant[key.RATING] * plant[key.EFFICIENCY] * worn / LHV_KWH_PER_KG
