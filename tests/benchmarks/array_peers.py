"""The whole path of a run beside PySAM, NumPy and PyWake, which compute the yield alone."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import tidalunc
from tests.benchmarks.timing import best_by_turns, print_comparison, print_comparison_header, timed
from tests.support.studies import STUDIES, uniform
from tidalunc.analysis.prepared import prepare
from tidalunc.analysis.run.rotors import rotor_tables
from tidalunc.energy.hourly import power_kw
from tidalunc.execution.runner import LOCAL
from tidalunc.model.array.rotor import hub_speed_scale, power_curve
from tidalunc.uncertainty.sampling import unit_sample

ARRAY = {"farm.rows": 4, "wakes.expansion": uniform(0.03, 0.07)}


def punta_pezzo(changes=None):
    """With its five real-valued inputs, and one cost model."""
    changes = {"costs.turbine_model": "petri", **(changes or {})}
    return tidalunc.load_study(STUDIES / "punta_pezzo.toml", changes)


def whole_path(prepared, samples, repeats=5):
    """Sampling, yield, costs and finance with IRR."""

    def work():
        unit = unit_sample("sobol", samples, prepared.space.dimensions, 1)
        LOCAL.evaluator(prepared.model, prepared.space)(unit)

    return timed(work, samples, repeats)


def site(model):
    """The hourly speeds at the hub, the case and its power curve."""
    case = model.case({})
    speeds = model.data.currents.speed_m_s * hub_speed_scale(case, model.data)
    return speeds, case, power_curve(case, model.data)


def sam_yield(model):
    from PySAM import MhkTidal

    speeds, case, curve = site(model)
    grid = np.arange(0, 4.05, 0.05)
    sam = MhkTidal.default("MEtidalLCOECalculator")
    sam.MHKTidal.assign(
        {
            "tidal_resource_model_choice": 1,
            "tidal_power_curve": np.column_stack([grid, power_kw(curve, grid)]).tolist(),
            "number_devices": case.farm.turbines,
            "system_capacity": case.farm.turbines * case.turbine.rated_power_kw,
        }
    )

    def mean_kw(bias):
        sam.MHKTidal.tidal_velocity = (speeds * bias).tolist()
        sam.execute()
        return sam.Outputs.device_average_power

    return mean_kw


def numpy_yield(model):
    speeds, _, curve = site(model)

    def mean_kw(bias):
        speed = speeds * bias
        power = np.clip(np.polyval(curve.cubic_kw, speed), 0, curve.rated_power_kw)
        power = np.where(speed >= curve.held_from_m_s, curve.rated_power_kw, power)
        running = (speed >= curve.cut_in_m_s) & (speed <= curve.cut_out_m_s)
        return np.where(running, power, 0).mean()

    return mean_kw


def pywake_yield(model, binned):
    """The mean power of a rotor in the array. PyWake's directions are where the flow comes from."""
    from py_wake.deficit_models import NOJDeficit
    from py_wake.deficit_models.utils import ct2a_mom1d
    from py_wake.site import UniformSite
    from py_wake.superposition_models import SquaredSum
    from py_wake.wind_farm_models import PropagateDownwind
    from py_wake.wind_turbines import WindTurbine
    from py_wake.wind_turbines.power_ct_functions import PowerCtTabular

    speeds, case, curve = site(model)
    turbine, rotors = case.turbine, rotor_tables(model)["rotors"]
    grid = np.arange(0, 4.005, 0.01)
    power = power_kw(curve, grid)
    above_rated = (turbine.rated_speed_m_s / np.maximum(grid, turbine.rated_speed_m_s)) ** 3
    table = PowerCtTabular(
        grid, power, "kW", turbine.thrust_coefficient * above_rated * (power > 0)
    )
    rotor = WindTurbine("rotor", turbine.rotor_diameter_m, 50, table)
    origin_deg = np.where(model.data.currents.signed_speed_m_s >= 0, 180.0, 0.0)
    edges = np.arange(0, speeds.max() + 0.1, 0.1)
    shares = np.array([np.histogram(speeds[origin_deg == at], edges)[0] for at in (0, 180)])
    water, positions = UniformSite(ti=0.1), (rotors["x_m"].to_numpy(), rotors["y_m"].to_numpy())

    def mean_kw(bias, expansion=0.05):
        deficit = NOJDeficit(k=expansion, ct2a=ct2a_mom1d)
        farm = PropagateDownwind(water, rotor, deficit, superpositionModel=SquaredSum())
        if binned:
            watts = farm(*positions, wd=[0, 180], ws=(edges[1:] - 0.05) * bias).Power.values
            return (watts.mean(axis=0) * shares).sum() / len(speeds) / 1000
        return (
            farm(*positions, wd=origin_deg, ws=speeds * bias, time=True).Power.values.mean() / 1000
        )

    return mean_kw


def per_draw(mean_kw, draws):
    return timed(lambda: [mean_kw(bias) for bias in np.linspace(0.95, 1.05, draws)], draws, 3)


def scattered(path):
    """The rows' 16 platforms, each moved by up to 8 m, so that no two rotors have like wakes."""
    places_m = np.indices((4, 4)).reshape(2, -1).T * [75.0, 200.0]
    places_m += np.random.default_rng(0).uniform(-8, 8, places_m.shape)
    np.savetxt(path, places_m, delimiter=",", header="x_m,y_m", comments="")
    changes = ARRAY | {"farm.layout": str(path)}
    return [prepare(punta_pezzo(changes | at)) for at in ({}, {"sampling.yield_method": "hourly"})]


def main():
    lone, array = prepare(punta_pezzo()), prepare(punta_pezzo(ARRAY))
    with TemporaryDirectory() as folder:
        apart = scattered(Path(folder) / "layout.csv")
    hourly = prepare(punta_pezzo(ARRAY | {"sampling.yield_method": "hourly"}))
    one_row = partial(whole_path, lone, 2**17)
    rows = [
        ("Punta Pezzo", one_row, "PySAM `MhkTidal`", sam_yield(lone.hourly), 50, None),
        ("Punta Pezzo", one_row, "NumPy loop", numpy_yield(lone.hourly), 1000, None),
    ]
    farms = {"4 rows of 8": (array, hourly, 5000, 2000), "32 scattered": (*apart, None, None)}
    for name, (binned, by_hour, target, hourly_target) in farms.items():
        ours, theirs = partial(whole_path, binned, 2**16), pywake_yield(binned.hourly, True)
        rows.append((name, ours, "PyWake, binned", theirs, 10, target))
        ours, theirs = partial(whole_path, by_hour, 8192, 1), pywake_yield(binned.hourly, False)
        rows.append((f"{name}, hourly", ours, "PyWake, series", theirs, 2, hourly_target))
    print_comparison_header()
    for work, measure, peer, mean_kw, draws, target in rows:
        ours, theirs = best_by_turns(measure, partial(per_draw, mean_kw, draws))
        print_comparison(work, ours, peer, theirs, target)
    base = array.hourly({})
    free_kw = base["mean_power_kw"][0]
    print(
        f"\nOur rotor: {free_kw:.2f} kW alone, {free_kw * (1 - base['wake_loss'][0]):.2f} in rows"
    )
    print(", ".join(f"{peer}: {mean_kw(1.0):.2f}" for _, _, peer, mean_kw, _, _ in rows))
    print(array.check)
