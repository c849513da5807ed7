"""Every flow of every hour, for one sample with a new stack."""

import numpy as np

from tidalunc.arrays import Array
from tidalunc.batch import parameter_rows
from tidalunc.compiled import kernel
from tidalunc.hydrogen import plant as key
from tidalunc.hydrogen.hours import Flows, Hours, dispatch, rated_kg_per_hour, run_store, traded_kw
from tidalunc.hydrogen.plant import Plant


def hourly_record(power_kw: Array, hours: Hours, plant: Plant, curve: Array) -> dict[str, Array]:
    """Without an offtake, the store and the unmet offtake are left out."""
    flows, traded = Flows(*np.zeros((5, len(power_kw)))), np.zeros((2, len(power_kw)))
    _record(flows, traded, power_kw, hours, parameter_rows(*plant)[0], curve)
    compressor_kw = plant.compression_kwh_per_kg * flows.hydrogen_kg_per_hour
    record = {
        "generated_kw": power_kw,
        "demand_kw": np.minimum(power_kw, hours.demand * plant.demand_kw),
        "electrolyser_kw": flows.plant_kw - compressor_kw,
        "compressor_kw": compressor_kw,
        "export_kw": traded[0],
        "curtailed_kw": np.maximum(flows.spare_kw - flows.plant_kw, 0) - traded[0],
        "import_kw": traded[1],
        "hydrogen_kg_per_hour": flows.hydrogen_kg_per_hour,
    }
    if plant.offtake_kg_per_hour > 0:
        record |= {"store_kg": flows.store_kg, "unmet_kg_per_hour": flows.unmet_kg_per_hour}
    return record


@kernel()
def _record(
    flows: Flows, traded: Array, power: Array, hours: Hours, plant: Array, curve: Array
) -> None:
    rated_kg, limit_kw = rated_kg_per_hour(plant, 0.0), plant[key.EXPORT_LIMIT]
    dispatch(flows, power, 1.0, hours, plant, rated_kg, curve)
    if plant[key.OFFTAKE] > 0:
        run_store(flows, 0.0, hours, plant, rated_kg, curve)
    for hour in range(power.size):
        spare_kw, plant_kw = flows.spare_kw[hour], flows.plant_kw[hour]
        traded[0, hour], traded[1, hour] = traded_kw(
            spare_kw, plant_kw, hours.price[hour], limit_kw
        )
