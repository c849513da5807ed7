"""The compiled loops over samples, headings, rotors and speeds.

The innermost loops run over the speeds of one tile, so they vectorise. A sample's result does not
depend on the others: a pair that is kept for another sample's wider wake adds exactly zero.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from tidalunc.arrays import Array, Indices, aligned
from tidalunc.compiled import inlined, inner, kernel
from tidalunc.energy.flow import TILE_CASES, Cases
from tidalunc.energy.hourly import fill_power, weighted_sum
from tidalunc.energy.layout import Layout, fill_positions
from tidalunc.energy.wakes import gaussian, jensen, segura
from tidalunc.energy.wakes.models import GAUSSIAN, JENSEN, SEGURA
from tidalunc.energy.wakes.pairs import Pairs, find_pairs, find_row_pairs, match_rotors
from tidalunc.energy.wakes.thrust import fill_thrust

SCALE, EXPANSION, THRUST, RATED_SPEED, TUBE_SHARE, UNMIXED = range(6)
AXIS, FLOOD_TURN, EBB_TURN = 4, 5, 6
SHARING_PAIRS = 512  # samples that share a search for pairs, where the layout is certain
VECTOR = 8  # values in the widest of any processor


class Samples(NamedTuple):
    """Each has a row for every sample, or one row for all."""

    wake: Array
    curve: Array
    geometry: Array


class Tables(NamedTuple):
    power: Array
    generator: Array
    thrust: Array
    discs: Array


class Totals(NamedTuple):
    """A row for each sample. The last two have no columns unless they are wanted."""

    free_kw: Array
    lost_kw: Array
    by_rotor_kw: Array
    by_case_kw: Array


class Work(NamedTuple):
    """One thread's scratch space.

    `cast` holds what each rotor passes downstream, in the model's own terms, and `loss_kw` what it
    loses. A rotor that is `like` another has that one's rows.
    """

    share: Array
    edges: Indices
    summed_kw: Array
    is_source: Indices
    like: Indices
    cast: Array
    loss_kw: Array
    free_m_s: Array
    free_kw: Array
    local_m_s: Array
    local_kw: Array
    lost_kw: Array
    all_free_kw: Array


def new_work(rotors: int) -> Work:
    places, shares = np.empty((2, rotors + 1), np.int64), np.empty(rotors * (rotors - 1) // 2)
    rows = aligned((2 * rotors + 8) * (TILE_CASES + VECTOR)).reshape(-1, TILE_CASES + VECTOR)
    edges = np.empty(4, np.int64)
    return Work(shares, edges, np.empty(rotors), *places, *np.split(rows[6:], 2), *rows[:6])


@kernel(error_model="numpy")
def run(
    model: int,
    cases: Cases,
    layout: Layout,
    samples: Samples,
    tables: Tables,
    totals: Totals,
    pairs: Pairs,
    work: Work,
    order: Indices,
) -> None:
    """`order` picks the samples. If their wakes widen along it, each is much like the last."""
    rotors, shares_for = len(pairs.order), math.nan
    for place in range(rotors):
        work.like[place] = place
    for heading in range(len(cases.heading_deg)):
        for turn in range(len(order)):
            sample = order[turn]
            wake, curve = _row(samples.wake, sample), _row(samples.curve, sample)
            is_own = len(samples.geometry) > 1
            if is_own or turn % SHARING_PAIRS == 0:
                widest = 0.0
                for later in order[turn : turn + (1 if is_own else SHARING_PAIRS)]:
                    widest = max(widest, _row(samples.wake, later)[EXPANSION])
                geometry = _row(samples.geometry, sample)
                _find_pairs(pairs, model, layout, geometry, cases.heading_deg[heading], widest)
                if not len(cases.relative):
                    match_rotors(work.like[:rotors], pairs)
                shares_for = math.nan
            if wake[EXPANSION] != shares_for:
                shares_for = wake[EXPANSION]
                _fill_shares(work, model, pairs, shares_for)
            for tile in range(cases.first_tile[heading], cases.first_tile[heading + 1]):
                # Most headings are those of slack water, and the call costs more than this test.
                top_m_s = cases.speed_m_s[cases.tiles[tile, 1] - 1] * wake[SCALE]
                if len(cases.relative) or top_m_s >= curve[0]:
                    _add_tile(totals, sample, model, cases, tile, wake, curve, tables, pairs, work)


@njit(inline="always")
def _row(rows: Array, sample: int) -> Array:
    return rows[min(sample, len(rows) - 1)]


@inner
def _find_pairs(
    pairs: Pairs, model: int, layout: Layout, geometry: Array, heading_deg: float, widest: float
) -> None:
    heading_deg += geometry[EBB_TURN] if 90 <= heading_deg < 270 else geometry[FLOOD_TURN]
    if model == SEGURA:
        find_row_pairs(pairs, layout.row, math.cos(math.radians(heading_deg - geometry[AXIS])) < 0)
        return
    fill_positions(pairs.ahead, pairs.right, layout, geometry, heading_deg)
    reach, widening = jensen.reach(widest) if model == JENSEN else gaussian.reach(widest)
    find_pairs(pairs, reach, widening)


@inlined
def _fill_shares(work: Work, model: int, pairs: Pairs, expansion: float) -> None:
    """Each pair's weight, which is zero where the wake misses, and which rotors wake others."""
    for place in range(len(work.is_source)):
        work.is_source[place] = 0
    reach, widening = gaussian.reach(expansion)
    edges, found = work.edges, 0
    for place in range(len(pairs.order)):
        if work.like[place] != place:
            continue
        for pair in range(pairs.first[place], pairs.first[place + 1]):
            behind, aside = pairs.behind[pair], pairs.aside[pair]
            if model == JENSEN:
                # A wake's edge is slow to find, and a grid repeats it.
                for edge in range(found):
                    if aside == pairs.aside[edges[edge]] and behind == pairs.behind[edges[edge]]:
                        work.share[pair] = work.share[edges[edge]]
                        break
                else:
                    work.share[pair] = jensen.squared_share(behind, aside, expansion)
                    if work.share[pair] > 0 and aside > 0 and found < len(edges):
                        edges[found], found = pair, found + 1
            else:
                work.share[pair] = model == SEGURA or aside < reach + widening * behind
            if work.share[pair] > 0:
                work.is_source[work.like[pairs.source[pair]]] = 1


@inner
def _add_tile(
    totals: Totals,
    sample: int,
    model: int,
    cases: Cases,
    tile: int,
    wake: Array,
    curve: Array,
    tables: Tables,
    pairs: Pairs,
    work: Work,
) -> None:
    start, stop, year = cases.tiles[tile, 0], cases.tiles[tile, 1], cases.tiles[tile, 2]
    scale, cut_in_m_s, rotors = wake[SCALE], curve[0], len(pairs.order)
    structures, curves = len(cases.relative), (tables.power, tables.generator)
    while start < stop and _fastest_m_s(cases, start) * scale < cut_in_m_s:
        start += 1
    size, speeds = stop - start, cases.speed_m_s[start:stop]
    # Whole vectors only, as speeds that are left over go one by one.
    wide = (size + VECTOR - 1) // VECTOR * VECTOR
    free_m_s, local_m_s = work.free_m_s[:wide], work.local_m_s[:wide]
    free_kw, local_kw, lost_kw = work.free_kw[:wide], work.local_kw[:wide], work.lost_kw[:size]
    all_free_kw = work.all_free_kw[:size]
    # With one year's total alone to find, a rotor that is like another costs one addition.
    is_summed = len(cases.weight) == 1 and not totals.by_rotor_kw.size + totals.by_case_kw.size
    for case in range(size):
        free_m_s[case], lost_kw[case], all_free_kw[case] = speeds[case] * scale, 0.0, 0.0
    for case in range(size, wide):
        free_m_s[case] = 0.0
    if not structures:
        fill_power(free_kw, free_m_s, 1.0, curve, curves)
        _cast_wake(work.cast[rotors, :wide], model, free_m_s, free_kw, wake, tables)

    summed_kw = totals.lost_kw[sample, year]
    for place in range(rotors):
        like = work.like[place]
        if like == rotors:
            continue
        if is_summed and like != place:
            summed_kw += work.summed_kw[like]
            continue
        loss_kw = work.loss_kw[like, :size]
        if like == place:
            if structures:
                own = cases.relative[pairs.order[place] * structures // rotors, start:stop]
                for case in range(size):
                    free_m_s[case] = speeds[case] * scale * own[case]
                fill_power(free_kw, free_m_s, 1.0, curve, curves)
                for case in range(size):
                    all_free_kw[case] += free_kw[case]
            own_m_s, own_kw = free_m_s, free_kw
            if _fill_speeds(local_m_s, model, place, wake[EXPANSION], tables, pairs, work):
                own_m_s, own_kw = local_m_s, local_kw
                fill_power(local_kw, local_m_s, 1.0, curve, curves)
            if work.is_source[place]:
                _cast_wake(work.cast[place, :wide], model, own_m_s, own_kw, wake, tables)
            for case in range(size):
                loss_kw[case] = free_kw[case] - own_kw[case]
            if is_summed:
                work.summed_kw[place] = weighted_sum(loss_kw, cases.weight[0, start:stop])
                summed_kw += work.summed_kw[place]
                continue
        for case in range(size):
            lost_kw[case] += loss_kw[case]
        if totals.by_rotor_kw.size:
            for row in range(len(cases.weight)):
                lost = weighted_sum(loss_kw, cases.weight[row, start:stop])
                totals.by_rotor_kw[sample, pairs.order[place]] += lost / cases.years

    totals.lost_kw[sample, year] = summed_kw
    if structures:
        for case in range(size):
            free_kw[case] = all_free_kw[case] / rotors
    for row in range(len(cases.weight)):
        totals.free_kw[sample, year + row] += weighted_sum(
            free_kw[:size], cases.weight[row, start:stop]
        )
        totals.lost_kw[sample, year + row] += weighted_sum(lost_kw, cases.weight[row, start:stop])
    if totals.by_case_kw.size:
        for case in range(size):
            totals.by_case_kw[sample, start + case] = rotors * free_kw[case] - lost_kw[case]


@inlined
def _fastest_m_s(cases: Cases, case: int) -> float:
    most = 1.0
    for structure in range(len(cases.relative)):
        most = max(most, cases.relative[structure, case])
    return cases.speed_m_s[case] * most


@inlined
def _cast_wake(
    cast: Array, model: int, speeds: Array, power: Array, wake: Array, tables: Tables
) -> None:
    fill_thrust(cast, speeds, power, wake[THRUST], wake[RATED_SPEED], tables.thrust)
    if model == JENSEN:
        jensen.square_deficits(cast)
    elif model == SEGURA:
        segura.speeds_behind(cast, speeds, wake[TUBE_SHARE], wake[UNMIXED])


@inlined
def _fill_speeds(
    speeds: Array,
    model: int,
    place: int,
    expansion: float,
    tables: Tables,
    pairs: Pairs,
    work: Work,
) -> bool:
    """The speeds at one rotor, from the root sum of squared deficits. False if in free flow."""
    is_waked = False
    for pair in range(pairs.first[place], pairs.first[place + 1]):
        share = work.share[pair]
        if share == 0:
            continue
        cast = work.cast[work.like[pairs.source[pair]]]
        if model == GAUSSIAN:
            for case in range(0 if is_waked else speeds.size):
                speeds[case] = 0.0
            growth = expansion * pairs.behind[pair]
            gaussian.add_squared_deficits(speeds, cast, growth, pairs.aside[pair], tables.discs)
        elif is_waked:
            for case in range(speeds.size):
                speeds[case] += share * cast[case]
        else:
            for case in range(speeds.size):
                speeds[case] = share * cast[case]
        is_waked = True
    # Segura's one source casts the speeds themselves.
    if is_waked and model != SEGURA:
        free_m_s = work.free_m_s
        for case in range(speeds.size):
            speeds[case] = free_m_s[case] * max(1 - math.sqrt(speeds[case]), 0.0)
    return is_waked
