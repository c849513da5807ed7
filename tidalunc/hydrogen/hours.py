"""One step of dispatch, for several samples at once. Powers are in kW and outputs in kg/h.

A store makes each hour wait for the last, so the loop that vectorises is that over samples. Each
sample has a lane of one flat `state`, in rows at fixed offsets, which the compiler can tell apart.
"""

import math
from typing import NamedTuple

from tidalunc.arrays import Array, aligned
from tidalunc.compiled import inlined, inner
from tidalunc.compiled.arithmetic import less, more, multiply_add
from tidalunc.hydrogen import plant as key
from tidalunc.hydrogen.plant import LHV_KWH_PER_KG

LANES = 32
# The means that a pass adds up. A name ending in _value is a power times its hour's price.
TOTALS = (
    *("generated_kw", "demand_kw", "plant_kw", "export_kw", "import_kw", "hydrogen_kg_per_hour"),
    *("running", "demand_value", "export_value", "import_value", "unmet_kg_per_hour"),
    *("starts_per_hour", "stacks"),
)
GENERATED, DEMAND, PLANT, EXPORT, IMPORT, HYDROGEN, RUNNING = range(7)
DEMAND_VALUE, EXPORT_VALUE, IMPORT_VALUE, UNMET, STARTS, STACKS = range(7, 13)
# The rows of the state after the totals. There UNMET is in kg, and STARTS is a count.
LEVEL, LAST_KW, FIRST_KW, SCALE, MOST_KW, LEAST_KW, LEAST_KG, HELD_KW = range(13, 21)
DEMAND_KW, EXPORT_KW, IMPORT_KW, PRICE_FACTOR, SELL_ABOVE, STORE, OFFTAKE, CURVE = range(21, 29)
# Then these for each segment of the curve, along which output is linear in the power drawn.
LOW_KW, WIDTH_KW, KG_PER_KWH, LOW_KG, WIDTH_KG, KWH_PER_KG, SEGMENT_ROWS = range(7)

# The parts of a step that a plant may do without: demand, imports and an export limit; hourly
# prices; a store; counting starts. Leaving out one that it lacks changes no bit.
WITH_GRID, WITH_PRICES, WITH_STORE, WITH_STARTS, FULL = 1, 2, 4, 8, 15

# The curve's loads and outputs. As tuples their length is fixed at compiling, so loops unroll.
# A long one stays in arrays and is searched, or it would take minutes to compile and to run.
Curve = tuple[tuple[float, ...] | Array, tuple[float, ...] | Array]
MOST_UNROLLED_POINTS = 32


class Hours(NamedTuple):
    """`weight` is each step's share of `span_h`. `price` is all zeros unless `is_priced`."""

    weight: Array
    demand: Array
    price: Array
    span_h: float
    is_priced: bool


class Step(NamedTuple):
    weight: float
    step_h: float
    demand: float
    price: float


def compiled_curve(curve: Array) -> Curve:
    if curve.shape[1] > MOST_UNROLLED_POINTS:
        return curve[0].copy(), curve[1].copy()
    return tuple(curve[0].tolist()), tuple(curve[1].tolist())


def new_state(curve: Curve) -> Array:
    return aligned(LANES * (CURVE + SEGMENT_ROWS * (len(curve[0]) - 1)))


@inlined
def at(row: int, lane: int) -> int:
    return row * LANES + lane


@inner
def set_plant(state: Array, lane: int, plant: Array, age_hours: float, curve: Curve) -> None:
    worn = 1 - plant[key.DEGRADATION] * age_hours
    rated_kg = plant[key.RATING] * plant[key.EFFICIENCY] * worn / LHV_KWH_PER_KG
    loads, outputs = curve
    low_kw = low_kg = 0.0
    for point in range(1, len(loads)):
        high_kg, row = rated_kg * outputs[point], CURVE + SEGMENT_ROWS * (point - 1)
        high_kw = loads[point] * plant[key.RATING] + plant[key.COMPRESSION] * high_kg
        width_kw, width_kg = high_kw - low_kw, high_kg - low_kg
        state[at(row + LOW_KW, lane)], state[at(row + LOW_KG, lane)] = low_kw, low_kg
        state[at(row + WIDTH_KW, lane)], state[at(row + WIDTH_KG, lane)] = width_kw, width_kg
        state[at(row + KG_PER_KWH, lane)] = width_kg / width_kw
        state[at(row + KWH_PER_KG, lane)] = width_kw / width_kg if width_kg else 0.0
        low_kw, low_kg = high_kw, high_kg
    least, held = plant[key.MINIMUM_LOAD], more(plant[key.IMPORT_TO_LOAD], plant[key.MINIMUM_LOAD])
    least_kg, held_kg = rated_kg * _output_at(least, curve), rated_kg * _output_at(held, curve)
    state[at(MOST_KW, lane)], state[at(LEAST_KG, lane)] = low_kw, least_kg
    state[at(LEAST_KW, lane)] = least * plant[key.RATING] + plant[key.COMPRESSION] * least_kg
    state[at(HELD_KW, lane)] = held * plant[key.RATING] + plant[key.COMPRESSION] * held_kg
    state[at(DEMAND_KW, lane)] = plant[key.DEMAND]
    state[at(EXPORT_KW, lane)] = plant[key.EXPORT_LIMIT]
    state[at(IMPORT_KW, lane)] = plant[key.IMPORT_LIMIT]
    state[at(PRICE_FACTOR, lane)] = plant[key.PRICE_FACTOR]
    state[at(SELL_ABOVE, lane)] = plant[key.SELL_ABOVE]
    state[at(OFFTAKE, lane)] = plant[key.OFFTAKE]
    state[at(STORE, lane)] = plant[key.STORE] if plant[key.OFFTAKE] > 0 else math.inf


@inner
def _output_at(load: float, curve: Curve) -> float:
    xs, ys = curve
    point = 1
    while point < len(xs) - 1 and load > xs[point]:
        point += 1
    return ys[point] + (load - xs[point]) * (ys[point] - ys[point - 1]) / (
        xs[point] - xs[point - 1]
    )


@inner
def detail_needed(plant: Array) -> int:
    has_grid = plant[key.IMPORT_LIMIT] > 0 or plant[key.EXPORT_LIMIT] < math.inf
    grid = WITH_GRID * (has_grid or plant[key.DEMAND] > 0)
    return grid + WITH_PRICES * (plant[key.SELL_ABOVE] < 0) + WITH_STORE * (plant[key.OFFTAKE] > 0)


@inlined
def step(
    state: Array,
    lane: int,
    farm_kw: float,
    now: Step,
    curve: Curve,
    detail: int,
) -> None:
    """Local demand first; then export, in an hour dear enough; then the plant; then export.

    It adds its flows, times `weight`, to the totals.
    """
    weight, step_h, demand, price = now
    offered = spare = power = farm_kw * state[at(SCALE, lane)]
    limit_kw, own_price = state[at(EXPORT_KW, lane)], price * state[at(PRICE_FACTOR, lane)]
    if detail & WITH_GRID:
        spare = more(power - demand * state[at(DEMAND_KW, lane)], 0.0)
        offered = more(spare, less(state[at(HELD_KW, lane)], spare + state[at(IMPORT_KW, lane)]))
    if detail & WITH_PRICES:
        offered = spare - limit_kw if own_price > state[at(SELL_ABOVE, lane)] else offered
    drawn = less(offered, state[at(MOST_KW, lane)])
    drawn = drawn if offered >= state[at(LEAST_KW, lane)] else 0.0
    made = _along(state, lane, drawn, LOW_KW, curve)
    if detail & WITH_STORE:
        made, is_full = _store(state, lane, made, step_h)
        turned_down = _along(state, lane, made, LOW_KG, curve)
        drawn = less(turned_down, drawn) if is_full else drawn
    sold, bought = spare - drawn, more(drawn - spare, 0.0)
    if detail & WITH_GRID:
        sold = less(more(sold, 0.0), limit_kw)
        _add(state, at(DEMAND, lane), weight, power - spare)
        _add(state, at(IMPORT, lane), weight, bought)
    if detail & WITH_PRICES:  # at a negative price, power is curtailed instead of sold
        sold *= 1.0 if price >= 0 else 0.0
    _add(state, at(GENERATED, lane), weight, power)
    _add(state, at(PLANT, lane), weight, drawn)
    _add(state, at(EXPORT, lane), weight, sold)
    _add(state, at(HYDROGEN, lane), weight, made)
    state[at(RUNNING, lane)] += weight if drawn > 0 else 0.0
    if detail & WITH_PRICES:
        _add(state, at(DEMAND_VALUE, lane), weight * own_price, power - spare)
        _add(state, at(EXPORT_VALUE, lane), weight * own_price, sold)
        _add(state, at(IMPORT_VALUE, lane), weight * own_price, bought)
    if detail & WITH_STARTS:
        state[at(STARTS, lane)] += 1.0 if (drawn > 0) & (state[at(LAST_KW, lane)] == 0) else 0.0
        state[at(LAST_KW, lane)] = drawn


@inlined
def _add(state: Array, place: int, weight: float, value: float) -> None:
    state[place] = multiply_add(weight, value, state[place])


@inlined
def _store(state: Array, lane: int, made: float, step_h: float) -> tuple[float, bool]:
    """A full store turns the electrolyser down, or off below its minimum."""
    level_kg, capacity_kg = state[at(LEVEL, lane)], state[at(STORE, lane)]
    offtake = state[at(OFFTAKE, lane)]
    idle_kg = multiply_add(-step_h, offtake, level_kg)
    after_kg = multiply_add(step_h, made - offtake, level_kg)
    fitting = multiply_add(capacity_kg - level_kg, 1 / step_h, offtake)
    is_full = after_kg > capacity_kg
    is_off = is_full & (fitting < state[at(LEAST_KG, lane)])
    after_kg, made = less(after_kg, capacity_kg), fitting if is_full else made
    after_kg, made = idle_kg if is_off else after_kg, 0.0 if is_off else made
    state[at(UNMET, lane)] -= less(after_kg, 0.0)
    state[at(LEVEL, lane)] = more(after_kg, 0.0)
    return made, is_full


@inlined
def _along(state: Array, lane: int, value: float, low: int, curve: Curve) -> float:
    """From the power drawn to the output if `low` is LOW_KW, and back if it is LOW_KG."""
    row, last = CURVE + low, len(curve[0]) - 2
    if len(curve[0]) > MOST_UNROLLED_POINTS:
        return _searched(state, lane, value, low, last)
    total = (less(value, state[at(row + 1, lane)]) if last else value) * state[at(row + 2, lane)]
    for _ in range(last):
        row += SEGMENT_ROWS
        within = less(more(value - state[at(row, lane)], 0.0), state[at(row + 1, lane)])
        total = multiply_add(within, state[at(row + 2, lane)], total)
    return total


@inner
def _searched(state: Array, lane: int, value: float, low: int, last: int) -> float:
    """As `_along`, by bisection for the segment."""
    first = 0
    while first < last:
        middle = (first + last + 1) // 2
        if value >= state[at(CURVE + low + SEGMENT_ROWS * middle, lane)]:
            first = middle
        else:
            last = middle - 1
    row = CURVE + SEGMENT_ROWS * first
    within = less(value - state[at(row + low, lane)], state[at(row + low + 1, lane)])
    start = state[at(row + LOW_KW + LOW_KG - low, lane)]
    return start + within * state[at(row + low + 2, lane)]
