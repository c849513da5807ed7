"""The slow, obvious twins of the dispatch kernels."""

import numpy as np

from tidalunc.hydrogen.hours import Hours


def hours_of(count, demand=None, price=None):
    demand = np.ones(count) if demand is None else demand
    prices = np.zeros(count) if price is None else price
    return Hours(np.full(count, 1 / count), demand, prices, float(count), price is not None)


def numpy_dispatch(power, demand, price, plant):
    """A year's means, without a store or a part-load curve."""
    kg_per_kwh = plant.efficiency / 33.33
    overhead = 1 + plant.compression_kwh_per_kg * kg_per_kwh
    served = np.minimum(power, demand * plant.demand_kw)
    spare = power - served
    held = max(plant.import_to_load, plant.minimum_load) * plant.electrolyser_kw * overhead
    offered = np.maximum(spare, np.minimum(held, spare + plant.import_limit_kw))
    offered = np.where(price > plant.sell_above_per_mwh, spare - plant.export_limit_kw, offered)
    load = np.minimum(offered / overhead, plant.electrolyser_kw)
    load = np.where(load >= plant.minimum_load * plant.electrolyser_kw * (1 - 1e-12), load, 0)
    left = spare - load * overhead
    running = load > 0
    return {
        "demand_kw": served.mean(),
        "hydrogen_kg_per_hour": load.mean() * kg_per_kwh,
        "export_kw": np.where(price >= 0, np.clip(left, 0, plant.export_limit_kw), 0).mean(),
        "import_kw": np.maximum(-left, 0).mean(),
        "running": running.mean(),
        "starts_per_hour": (running & ~np.roll(running, 1)).mean(),
    }
