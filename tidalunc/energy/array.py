"""The power that an array loses to wakes, for a batch of samples."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tidalunc.arrays import Array, Floats
from tidalunc.batch import parameter_rows
from tidalunc.compiled.threads import in_blocks, thread_count
from tidalunc.energy import array_kernel
from tidalunc.energy.array_kernel import Samples, Tables, Totals
from tidalunc.energy.export_limit import ExportLimit, clipped_kw, rows_of
from tidalunc.energy.flow import Cases
from tidalunc.energy.layout import Layout, Spacing, positions_diameters, surveyed_layout
from tidalunc.energy.power_curve import PowerCurve
from tidalunc.energy.wakes import gaussian, jensen
from tidalunc.energy.wakes.gaussian import disc_average_table
from tidalunc.energy.wakes.models import JENSEN, SEGURA, WAKE_MODELS
from tidalunc.energy.wakes.pairs import empty_pairs, has_pairs

MOST_VALUES = 2_000_000  # 16 MB


@dataclass(frozen=True)
class Wakes:
    """`flood_turn_deg` turns the headings around 0°, and `ebb_turn_deg` those around 180°."""

    model: str
    layout: Layout
    spacing: Spacing
    thrust_coefficient: Floats
    rated_speed_m_s: Floats
    expansion: Floats = 0.0
    tube_share: Floats = 0.0
    unmixed: Floats = 0.0
    flood_turn_deg: Floats = 0.0
    ebb_turn_deg: Floats = 0.0
    thrust_table: Array = field(default_factory=lambda: np.empty((2, 0)))

    def geometry(self) -> Array:
        return parameter_rows(*self.spacing, self.flood_turn_deg, self.ebb_turn_deg)


class ArrayPower(NamedTuple):
    """Mean powers as (years, samples): of the mean rotor in free flow, and lost by all together.

    On request, each sample's loss by rotor, and the whole array's power by case.
    """

    free_kw: Array
    lost_kw: Array
    lost_by_rotor_kw: Array
    by_case_kw: Array


def array_power(
    curve: PowerCurve,
    wakes: Wakes,
    cases: Cases,
    scale: Floats,
    *,
    by_rotor: bool = False,
    by_case: bool = False,
    part: slice = slice(None),
) -> ArrayPower:
    """Each speed is multiplied by the sample's `scale`. `part` picks some of the samples."""
    samples = Samples(*(rows_of(rows, part) for rows in _samples(curve, wakes, scale)))
    count = max(map(len, samples))
    totals = Totals(
        np.zeros((count, cases.years)),
        np.zeros((count, cases.years)),
        np.zeros((count, len(wakes.layout.row) * by_rotor)),
        np.zeros((count, len(cases.speed_m_s) * by_case)),
    )
    discs = (
        disc_average_table() if WAKE_MODELS[wakes.model].averages_over_disc else np.empty((0, 0))
    )
    tables = Tables(*curve.tables(), wakes.thrust_table, discs)
    rotors, model = len(wakes.layout.row), WAKE_MODELS[wakes.model].code
    order = np.argsort(np.broadcast_to(samples.wake[:, array_kernel.EXPANSION], count))

    def block(first: int, last: int) -> None:
        scratch = empty_pairs(rotors), array_kernel.new_work(rotors)
        own = order[first:last]
        array_kernel.run(model, cases, wakes.layout, samples, tables, totals, *scratch, own)

    fewest = 200_000 // (rotors * len(cases.speed_m_s))
    in_blocks(block, count, fewest=fewest, most=max(array_kernel.SHARING_PAIRS, 400 * fewest))
    return ArrayPower(totals.free_kw.T, totals.lost_kw.T, totals.by_rotor_kw, totals.by_case_kw)


def limited_power(
    curve: PowerCurve, wakes: Wakes | None, cases: Cases, scale: Floats, limit: ExportLimit
) -> tuple[Array, Array, Array]:
    """A free rotor's mean power, and the array's losses to wakes and to the limit.

    Each is (years, samples). The samples go in parts, as each holds the power of every case.
    """
    turbines, placed = limit.structures * limit.turbines_per_structure, wakes or _apart(cases)
    powers = max(map(len, _samples(curve, placed, scale)))
    step = max(MOST_VALUES // max(len(cases.speed_m_s), turbines), thread_count())
    parts, power = [], None
    for start in range(0, max(powers, limit.samples), step):
        part = slice(start, start + step)
        if power is None or powers > 1:
            power = array_power(curve, placed, cases, scale, by_case=True, part=part)
        farm_kw = power.by_case_kw * (turbines / len(placed.layout.row))
        clipped = clipped_kw(limit, farm_kw, cases, part)
        parts.append(np.broadcast_arrays(power.free_kw, power.lost_kw, clipped))
    free_kw, lost_kw, clipped = (np.hstack(each) for each in zip(*parts, strict=True))
    return free_kw, lost_kw, clipped


def _samples(curve: PowerCurve, wakes: Wakes, scale: Floats) -> Samples:
    rotor = (wakes.thrust_coefficient, wakes.rated_speed_m_s, wakes.tube_share, wakes.unmixed)
    return Samples(
        parameter_rows(scale, wakes.expansion, *rotor),
        parameter_rows(*curve.parameters()),
        wakes.geometry(),
    )


def _apart(cases: Cases) -> Wakes:
    """A rotor for each current. They stand on one spot, where none is behind another."""
    spot = np.zeros(max(len(cases.relative), 1))
    return Wakes("jensen", surveyed_layout(spot, spot, 1), Spacing(1, 1, 1, 0, 0), 0.0, 1.0)


def lone_power(curve: PowerCurve, cases: Cases, scale: Floats, by_case: bool = False) -> ArrayPower:
    """Of one rotor in free flow: the mean over the structures, if their currents differ."""
    power = array_power(curve, _apart(cases), cases, scale, by_case=by_case)
    if len(cases.relative):
        power.by_case_kw[:] /= len(cases.relative)
    return power


def may_interact(wakes: Wakes, cases: Cases) -> bool:
    """False only if no rotor is in a wake in any sample, so that the loss is exactly zero."""
    geometry, model = wakes.geometry(), WAKE_MODELS[wakes.model].code
    if len(geometry) > 1:
        return True
    if model == SEGURA:
        return bool(np.ptp(wakes.layout.row))
    north, east = positions_diameters(wakes.layout, geometry[0], 0.0)
    is_ebb = (cases.heading_deg >= 90) & (cases.heading_deg < 270)
    turns_deg = np.where(is_ebb, wakes.ebb_turn_deg, wakes.flood_turn_deg)
    shape = jensen if model == JENSEN else gaussian
    reach = shape.reach.py_func(float(np.max(wakes.expansion)))
    return has_pairs(north + 1j * east, cases.heading_deg + turns_deg, *reach)
