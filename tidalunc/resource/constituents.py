"""A year of current from constituents given by period, amplitude and local phase."""

import numpy as np

from tidalunc.arrays import HOURS_PER_YEAR, Array
from tidalunc.errors import InputError
from tidalunc.files.columns import Column
from tidalunc.files.table import Table
from tidalunc.files.units import angle_factor, duration_factor
from tidalunc.resource.currents import Currents
from tidalunc.resource.options import ResourceOptions
from tidalunc.resource.speeds import MAX_SPEED_M_S, in_m_s

# From the shortest period that hourly values resolve to just over the annual constituent's.
PERIOD_LIMITS_H = (2.0, 370 * 24.0)
MAX_CONSTITUENTS = 1000


def amplitude_column(table: Table) -> Column | None:
    """The column of amplitudes, if the table lists constituents."""
    names = {column.name for column in table.columns}
    if not any("phase" in name or name in ("period", "phi", "constituent") for name in names):
        return None
    return table.find("amplitude", "amp", "ampl", "a", "speed_amplitude", "velocity_amplitude")


def harmonic_sum(hours: Array, amplitude: Array, period_h: Array, phase_deg: Array) -> Array:
    """Σ A sin(2πt/T + φ), in the unit of the amplitudes (Petri 2025, section 3.1)."""
    return np.sin(2 * np.pi * hours[:, None] / period_h + np.radians(phase_deg)) @ amplitude


def read_constituents(table: Table, amplitude: Column, options: ResourceOptions) -> Currents:
    if table.find("period") is None or any("greenwich" in c.header.lower() for c in table.columns):
        raise InputError(
            f"{table.path}: constituents need a 'period (h)' and a local phase each. Names with "
            "Greenwich phases are not read; predict a series from them and use that."
        )
    if len(table) > MAX_CONSTITUENTS:
        raise InputError(
            f"{table.path} has over {MAX_CONSTITUENTS} constituents. Keep the largest."
        )
    amplitude_m_s, warnings = in_m_s(table, amplitude, table.complete_numbers(amplitude), options)
    hours = np.arange(HOURS_PER_YEAR)
    signed = harmonic_sum(hours, amplitude_m_s, _periods_h(table), _phases_deg(table))
    if np.abs(signed).max() > MAX_SPEED_M_S:
        raise InputError(
            f"{table.path}: the constituents add up to {np.abs(signed).max():.3g} m/s, too fast "
            f"for a tidal current. Check the amplitudes and {table.fmt.key('units')}."
        )
    return Currents(
        "constituents",
        np.abs(signed),
        np.full(len(hours), 1 / len(hours)),
        step_h=1.0,
        notes=(f"{len(table)} constituent(s) were summed for each hour of one year.",),
        warnings=warnings,
        signed_speed_m_s=signed,
    )


def _periods_h(table: Table) -> Array:
    column = table.require("periods", "period")
    unit_h = table.factor(column, duration_factor, "h")
    if unit_h is None:
        raise InputError(
            f"{table.path}: {column.label} has no unit. Name it 'period (h)' or 'period (days)'."
        )
    periods = table.complete_numbers(column) * unit_h
    shortest, longest = PERIOD_LIMITS_H
    wrong = (periods <= shortest) | (periods > longest)
    if wrong.any():
        row = int(wrong.argmax())
        raise table.error(
            row,
            f"a period of {periods[row]:g} h is outside {shortest:g} h to {longest / 24:g} days. "
            "Check its unit and its decimal mark.",
        )
    return periods


def _phases_deg(table: Table) -> Array:
    column = table.require("phases", "phase", "local_phase", "phase_angle", "phi")
    phases = table.complete_numbers(column)
    factor = table.factor(column, angle_factor, "deg")
    if factor is None and 0 < np.abs(phases).max() <= 2 * np.pi:
        raise InputError(
            f"{table.path}: {column.label} may be in degrees or radians. "
            "Name it 'phase (deg)' or 'phase (rad)'."
        )
    return phases * (factor or 1.0)
