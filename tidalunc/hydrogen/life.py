"""The plant's whole life, year by year, as its stack ages and is replaced."""

import math
from typing import NamedTuple

import numpy as np

from tidalunc.arrays import HOURS_PER_YEAR, Array, Indices, aligned
from tidalunc.batch import parameter_rows
from tidalunc.compiled import inlined, inner, kernel
from tidalunc.compiled.threads import in_blocks
from tidalunc.hydrogen import hours as row
from tidalunc.hydrogen import plant as key
from tidalunc.hydrogen.hours import (
    LANES,
    TOTALS,
    Curve,
    Hours,
    Step,
    at,
    compiled_curve,
    new_state,
    set_plant,
    step,
)
from tidalunc.hydrogen.plant import Plant

# A number of running turbines less likely than this is left out.
NEGLIGIBLE_CHANCE = 1e-9


class Supply(NamedTuple):
    """The farm's power. Any axis of samples or years may have length one, and then serves all.

    power_kw: (samples, cases), with every turbine running.
    hour_cases: (years, 2, hours); an hour's power is the mean of its two cases'.
    case_weight: (years, cases), to dispatch cases instead of hours; no rows if order matters.
    scale, chance: (samples, years, 3); the share of that power which arrives, and how often.
    """

    power_kw: Array
    hour_cases: Indices
    case_weight: Array
    scale: Array
    chance: Array


def dispatch_life(
    supply: Supply, hours: Hours, plant: Plant, curve: Array, years: int
) -> dict[str, Array]:
    """Each of `hours.TOTALS` as (years, samples). Starts are counted in the first year alone.

    A sample whose selling price is NaN is not wanted: it takes no time, and its totals are NaN.
    """
    plants = parameter_rows(*plant)
    samples = max(map(len, (plants, supply.power_kw, supply.scale)))
    is_wanted = np.broadcast_to(~np.isnan(plants[:, key.SELL_ABOVE]), samples)

    def wanted(rows: Array) -> Array:
        return rows if len(rows) == 1 or is_wanted.all() else rows[is_wanted]

    supply = supply._replace(
        power_kw=wanted(supply.power_kw), scale=wanted(supply.scale), chance=wanted(supply.chance)
    )
    found = np.zeros((is_wanted.sum(), years, len(TOTALS)))
    _dispatch_all(found, supply, hours, wanted(plants), compiled_curve(curve))
    totals = found
    if len(found) < samples:
        totals = np.full((samples, years, len(TOTALS)), np.nan)
        totals[is_wanted] = found
    return dict(zip(TOTALS, totals.T, strict=True))


class _Work(NamedTuple):
    """One thread's scratch space. All but the state have a column for each lane."""

    state: Array
    power_kw: Array  # halved, and flat, case by case
    levels_kg: Array  # a store for each number of running turbines
    ages_h: Array  # the stack's age, the hours that it ran last year, and a year's chance


def _dispatch_all(totals: Array, supply: Supply, hours: Hours, plants: Array, curve: Curve) -> None:
    cases = supply.power_kw.shape[1]
    plain = Hours(np.empty(0), np.ones(cases), np.zeros(cases), hours.span_h, False)
    each_case = np.tile(np.arange(cases), (2, 1))

    def block(first: int, last: int) -> None:
        work = _Work(new_state(curve), aligned(cases * LANES), *np.empty((2, 3, LANES)))
        _dispatch_block(totals, supply, hours, plain, each_case, plants, curve, work, first, last)

    in_blocks(block, len(totals), fewest=8)


@kernel(error_model="numpy")
def _dispatch_block(
    totals: Array,
    supply: Supply,
    hours: Hours,
    plain: Hours,
    each_case: Indices,
    plants: Array,
    curve: Curve,
    work: _Work,
    start: int,
    last: int,
) -> None:
    years = totals.shape[1]
    ages_h, run_h = work.ages_h[0], work.ages_h[1]
    for first in range(start, last, LANES):
        lanes, wears = min(LANES, last - first), years > 1 or len(supply.case_weight) > 0
        detail = row.WITH_PRICES * hours.is_priced
        if first == start or len(supply.power_kw) > 1:
            _lay_in_lanes(work.power_kw, supply.power_kw, first, lanes)
        for lane in range(lanes):
            detail |= row.detail_needed(plants[_at(plants, first + lane)])
            ages_h[lane] = run_h[lane] = 0.0
            wears |= plants[_at(plants, first + lane), key.DEGRADATION] > 0

        # Year -1 has a new stack, and counts the starts and the hours by which the stack ages.
        for year in range(-1, years):
            own = max(year, 0)
            steps, order = hours, supply.hour_cases[_at(supply.hour_cases, own)]
            if year >= 0 and len(supply.case_weight):
                weight = supply.case_weight[_at(supply.case_weight, year)]
                steps = Hours(weight, plain.demand, plain.price, plain.span_h, False)
                order = each_case
            if year < 0 or wears:
                for lane in range(lanes):
                    plant = plants[_at(plants, first + lane)]
                    mean_age = _mean_age(ages_h[lane], run_h[lane], plant[key.STACK_LIFE])
                    set_plant(work.state, lane, plant, mean_age, curve)
                    for total in range(row.STARTS):
                        totals[first + lane, own, total] = 0.0
                    for running in range(3 if year <= 0 else 0):
                        work.levels_kg[running, lane] = 0.0
                _year(totals, supply, first, lanes, year, detail, steps, order, curve, work)
            for lane in range(lanes):
                run_h[lane] = totals[first + lane, own, row.RUNNING] * HOURS_PER_YEAR
                if year >= 0:
                    life_h = plants[_at(plants, first + lane), key.STACK_LIFE]
                    stacks, ages_h[lane] = divmod(ages_h[lane] + run_h[lane], life_h)
                    totals[first + lane, year, row.STACKS] = stacks


@inner
def _lay_in_lanes(by_lane: Array, power_kw: Array, first: int, lanes: int) -> None:
    """A few cases at a time, so that both sides stay in the processor's cache."""
    for start in range(0, power_kw.shape[1], 128):
        for lane in range(lanes):
            own_kw = power_kw[_at(power_kw, first + lane), start : start + 128]
            for case in range(own_kw.size):
                by_lane[(start + case) * LANES + lane] = own_kw[case] / 2


@inner
def _year(
    totals: Array,
    supply: Supply,
    first: int,
    lanes: int,
    year: int,
    detail: int,
    hours: Hours,
    order: Indices,
    curve: Curve,
    work: _Work,
) -> None:
    """A year at each number of running turbines, each with a store of its own."""
    state, own, chances = work.state, max(year, 0), work.ages_h[2]
    column = min(own, supply.scale.shape[1] - 1)
    for running in range(3):
        is_likely = False
        for lane in range(lanes):
            sample = _at(supply.scale, first + lane)
            chances[lane] = supply.chance[sample, column, running]
            is_likely |= chances[lane] >= NEGLIGIBLE_CHANCE
            for total in range(row.LEVEL):
                state[at(total, lane)] = 0.0
            state[at(row.SCALE, lane)] = supply.scale[sample, column, running]
            state[at(row.LEVEL, lane)] = work.levels_kg[running, lane]
        if not is_likely:
            continue
        _any_pass(state, work.power_kw, lanes, hours, order, curve, detail, year < 0)
        for lane in range(lanes):
            if chances[lane] >= NEGLIGIBLE_CHANCE:
                work.levels_kg[running, lane] = state[at(row.LEVEL, lane)]
                state[at(row.UNMET, lane)] /= hours.span_h
                state[at(row.STARTS, lane)] /= hours.span_h
                for total in range(row.STACKS if year < 0 else row.STARTS):
                    totals[first + lane, own, total] += chances[lane] * state[at(total, lane)]


@inner
def _any_pass(
    state: Array,
    power_kw: Array,
    lanes: int,
    hours: Hours,
    order: Indices,
    curve: Curve,
    detail: int,
    counts_starts: bool,
) -> None:
    """A constant in each call, so that each loop holds only what it needs."""
    given = state, power_kw, lanes, hours, order, curve
    grid, prices, store = row.WITH_GRID, row.WITH_PRICES, row.WITH_STORE
    if counts_starts and detail <= grid:
        _counting_pass(*given, grid | row.WITH_STARTS)
    elif counts_starts:
        _counting_pass(*given, row.FULL)
    elif detail <= grid:
        _quick_pass(*given, grid)
    elif detail < store:
        _quick_pass(*given, grid | prices)
    elif detail == store:
        _quick_pass(*given, store)
    elif detail == store | grid:
        _quick_pass(*given, store | grid)
    else:
        _quick_pass(*given, store | grid | prices)


@inlined
def _counting_pass(
    state: Array,
    power_kw: Array,
    lanes: int,
    hours: Hours,
    order: Indices,
    curve: Curve,
    detail: int,
) -> None:
    for lane in range(lanes):
        state[at(row.LAST_KW, lane)] = 1.0
    for hour in range(hours.weight.size):
        now, cases = _hour(hours, order, hour)
        for lane in range(min(lanes, LANES)):
            step(state, lane, _power(power_kw, cases, lane), now, curve, detail)
        for lane in range(lanes if hour == 0 else 0):
            state[at(row.FIRST_KW, lane)] = state[at(row.LAST_KW, lane)]
    # The run of hours repeats, so its first follows its last.
    for lane in range(lanes):
        if state[at(row.FIRST_KW, lane)] > 0 and state[at(row.LAST_KW, lane)] == 0:
            state[at(row.STARTS, lane)] += 1


@inlined
def _quick_pass(
    state: Array,
    power_kw: Array,
    lanes: int,
    hours: Hours,
    order: Indices,
    curve: Curve,
    detail: int,
) -> None:
    """Three hours at a time, through which a lane's state stays in registers."""
    for hour in range(0, hours.weight.size, 3):
        first, first_cases = _hour(hours, order, hour)
        second, second_cases = _hour(hours, order, hour + 1)
        third, third_cases = _hour(hours, order, hour + 2)
        for lane in range(min(lanes, LANES)):
            second_kw, third_kw = (
                _power(power_kw, second_cases, lane),
                _power(power_kw, third_cases, lane),
            )
            step(state, lane, _power(power_kw, first_cases, lane), first, curve, detail)
            step(state, lane, second_kw, second, curve, detail)
            step(state, lane, third_kw, third, curve, detail)


@inlined
def _hour(hours: Hours, order: Indices, hour: int) -> tuple[Step, tuple[int, int]]:
    """One past the end has no weight, and changes nothing."""
    last = min(hour, hours.weight.size - 1)
    weight = hours.weight[last] * (hour == last)
    now = Step(weight, weight * hours.span_h, hours.demand[last], hours.price[last])
    return now, (order[0, last] * LANES, order[1, last] * LANES)


@inlined
def _power(power_kw: Array, cases: tuple[int, int], lane: int) -> float:
    # Unsigned, as a test for a negative index would stop the loop from vectorising.
    return power_kw[np.uint64(cases[0] + lane)] + power_kw[np.uint64(cases[1] + lane)]


@inner
def _mean_age(age_hours: float, run_hours: float, life_hours: float) -> float:
    """The stack's mean age over the coming running hours, in which it may be replaced."""
    end = age_hours + run_hours
    if end <= life_hours:
        return age_hours + run_hours / 2
    lives = math.floor(end / life_hours)
    return (lives * life_hours**2 + (end % life_hours) ** 2 - age_hours**2) / (2 * run_hours)


@inner
def _at(rows: Array, index: int) -> int:
    return min(index, len(rows) - 1)
